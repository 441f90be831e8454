"""A variant's problems as a quiz needs them: each answer with the wrong ones that mistakes give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from grader.laws.arithmetic import Value
from grader.laws.exact.arithmetic import tidy
from grader.laws.exact.concrete import exact_evaluator, floating
from grader.laws.operations import Definitions
from grader.laws.parse import FormulaError
from grader.laws.tree import Name
from grader.sheets.composing import Composer, shown
from grader.sheets.estimates import alike, wrong_answer
from grader.sheets.model import Part
from grader.sheets.paper import Item, Paper, Section, Spans
from grader.sheets.solving import Answer, Kind, Problem
from grader.sheets.working import Filler

FEWEST_WRONG = 3
MOST_WRONG = 4

# Almost any operation can have these, so the mistakes that are a problem's own come first.
_GENERAL = ("scale", "magnitude-only", "real-output", "index-origin")


@dataclass(frozen=True)
class Option:
    """An answer. ``message`` says what leads to a wrong one, if a known mistake does."""

    spans: Spans
    value: Value
    message: str = ""


@dataclass(frozen=True)
class QuizPart:
    item: Item
    kind: Kind
    unit: str
    right: Option
    wrong: tuple[Option, ...]


@dataclass(frozen=True)
class QuizProblem:
    variant: str
    section: Section
    parts: tuple[QuizPart, ...]


def quiz_problems(
    composer: Composer, solutions: Paper, problems: Sequence[Problem]
) -> tuple[QuizProblem, ...]:
    """Return the problems of the variant whose ``solutions`` these are."""
    return tuple(
        QuizProblem(
            solutions.recipient.id,
            section,
            tuple(_parts(section, problem, composer.filler(problem))),
        )
        for section, problem in zip(solutions.sections, problems, strict=True)
    )


def _parts(section: Section, problem: Problem, filler: Filler) -> Iterator[QuizPart]:
    for index, (item, answer) in enumerate(zip(section.items, problem.answers, strict=True)):
        if answer.kind == "truth":
            right, wrong = (Option((str(v),), v) for v in (answer.value, not answer.value))
            yield QuizPart(item, answer.kind, "", right, (wrong,))
            continue
        part = problem.template.parts[index]
        options = [Option(shown(part, answer.exact, filler), answer.value)]
        for most, candidates in (
            (MOST_WRONG, _mistaken(problem, part)),
            (FEWEST_WRONG, ((value, "") for value in _altered(answer))),
        ):
            fresh = (
                c for c in candidates if not any(alike(floating(c[0]), o.value) for o in options)
            )
            for value, message in islice(fresh, max(most + 1 - len(options), 0)):
                options.append(Option(shown(part, value, filler), floating(value), message))
        yield QuizPart(item, answer.kind, part.entry.unit, options[0], tuple(options[1:]))


def _mistaken(problem: Problem, part: Part) -> Iterator[tuple[Value, str]]:
    """Yield exact wrong answers: one for each mistake, and then the mistakes' other forms."""
    template = problem.template
    known = {name: problem.evaluate(Name(name)) for name in (*problem.draw, *template.given)}
    pitfalls = [pitfall for pitfall in part.pitfalls if pitfall.avoided]
    ids = [pitfall.id for pitfall in pitfalls]
    for index in sorted(range(len(ids)), key=lambda i: (ids[:i].count(ids[i]), ids[i] in _GENERAL)):
        right = Definitions(template.spec, exact_evaluator(template.spec, {}, {}).numbers)
        try:
            value = wrong_answer(template, part, pitfalls[index], known, right)
        except FormulaError:
            continue
        if value is not None:
            yield tidy(value), pitfalls[index].message


def _altered(answer: Answer) -> Iterator[Value]:
    """Yield plausible wrong answers, for where too few mistakes are known."""
    value = answer.exact
    if answer.kind == "indices":
        yield from (
            value + shift if len(value) else np.array([shift], object) for shift in (1, 2, 3)
        )
        return
    if np.ndim(value):
        yield from (np.roll(value, 1), value[::-1], np.roll(value, -1))
    yield from (tidy(2 * value), tidy(-value), tidy(value + 1), tidy(value - 1), tidy(value + 2))
