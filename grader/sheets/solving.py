"""A drawn problem's exact answers, each confirmed by a second route."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from grader.errors import DftcheckError, InputError
from grader.laws.arithmetic import Value
from grader.laws.display import values
from grader.laws.evaluate import Evaluator
from grader.laws.exact.arithmetic import tidy
from grader.laws.exact.concrete import equal, exact_evaluator, floating
from grader.laws.exact.number import Inexact
from grader.laws.model import Law
from grader.laws.parse import FormulaError
from grader.laws.tree import Name, Number
from grader.sheets.estimates import Estimates, alike
from grader.sheets.model import Draw, Part, Template
from grader.sheets.notation import plain_text

Kind = Literal["number", "sequence", "matrix", "indices", "truth"]


@dataclass(frozen=True)
class Answer:
    """``value`` is ``exact`` in floating point. Both are a bool for a statement."""

    kind: Kind
    exact: Value
    value: Value

    @property
    def text(self) -> str:
        if self.kind == "truth":
            return "true" if self.value else "false"
        text = plain_text(self.exact)
        return text.strip("[]") or "none" if self.kind == "indices" else text


@dataclass(frozen=True)
class Problem:
    template: Template
    draw: Draw
    evaluate: Evaluator
    answers: tuple[Answer, ...]

    @property
    def statements(self) -> tuple[Law, ...]:
        """The laws that a true-or-false problem asks about."""
        return _statements(self.template, self.draw)

    def record(self) -> dict[str, Any]:
        """Return what results.json holds of it. Several parts' answers go by their letters."""
        given = {name: _stored(floating(self.evaluate(Name(name)))) for name in self.template.given}
        if self.statements:
            given["statements"] = [law.id for law in self.statements]
        fields = {
            "answer": [a.value if a.kind == "truth" else _stored(a.value) for a in self.answers],
            "answer_text": [answer.text for answer in self.answers],
            "answer_kind": [answer.kind for answer in self.answers],
        }
        letters = self.template.letters
        by_part = {
            key: dict(zip(letters, items, strict=True)) if letters[0] else items[0]
            for key, items in fields.items()
        }
        return {"template": self.template.id, "given": given, **by_part}


def _stored(value: Value) -> Any:
    """Return plain numbers, which are all complex if one is, and whole where they can be."""
    numbers = [complex(number) for number in np.ravel(value)]
    pairs = [[_plain(number.real), _plain(number.imag)] for number in numbers]
    items: list[Any] = pairs if any(im for _, im in pairs) else [re for re, _ in pairs]
    if np.ndim(value) < 2:
        return items if np.ndim(value) else items[0]
    return [items[start : start + len(value[0])] for start in range(0, len(items), len(value[0]))]


def _plain(part: float) -> int | float:
    return round(part) if abs(part - round(part)) < 1e-14 else part


def _statements(template: Template, draw: Draw) -> tuple[Law, ...]:
    places = (node.value for node in draw.values() if isinstance(node, Number))
    return tuple(template.laws[int(place)] for place in places) if template.laws else ()


def solve(template: Template, draw: Draw) -> Problem:
    """Work out the answers from the definitions, and hold them against dftref's."""
    evaluate = exact_evaluator(template.spec, {}, {**template.lets, **draw})
    estimates = Estimates.of(template, draw)
    answers = [Answer("truth", law.expect, law.expect) for law in _statements(template, draw)]
    for part in template.parts:
        try:
            answers.append(_answer(part, evaluate, estimates))
        except FormulaError as error:
            raise InputError(f'in "{template.id}": {explained(error)}', part.place) from None
    return Problem(template, draw, evaluate, tuple(answers))


def explained(error: FormulaError) -> str:
    """Return the error's message, which for ``Inexact`` only names what was asked for."""
    if isinstance(error, Inexact):
        return f"a sheet's values are exact, and exact arithmetic cannot express {error.message}."
    return error.message


def _answer(part: Part, evaluate: Evaluator, estimates: Estimates) -> Answer:
    exact = tidy(evaluate(part.answer))
    value = floating(exact)
    if not alike(estimates.right(part), value):
        raise DftcheckError(
            f"{part.place}: the exact answer is {values(value)}, but in floating point with "
            f"dftref it is {values(estimates.right(part))}. No sheet was written for these numbers."
        )
    if part.check and not equal(exact, other := evaluate(part.check)):
        raise FormulaError(
            f"the answer is {values(value)}, but check gives {values(floating(other))}."
        )
    if not part.entry.indices:
        kinds: tuple[Kind, ...] = ("number", "sequence", "matrix")
        return Answer(kinds[np.ndim(value)], exact, value)
    if np.ndim(value) != 1 or not all(type(index) is int and index >= 0 for index in exact):
        raise FormulaError("with indices, the answer must be a sequence of whole numbers from 0.")
    return Answer("indices", exact, value)
