"""Drawing a problem's numbers: small, not degenerate, and such that mistakes show."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random

import numpy as np

from grader.errors import InputError
from grader.laws.arithmetic import FLOATING, Undefined, Value
from grader.laws.evaluate import Evaluator
from grader.laws.functions import integer, shape_of
from grader.laws.operations import Reference
from grader.laws.parse import FormulaError
from grader.laws.tree import Binary, Items, Name, Node, Number, Unary
from grader.sheets.estimates import Estimates, alike
from grader.sheets.model import Draw, Source, Template

MOST_TRIES = 2000
MOST_WORK = 3_000_000
"""The evaluator's steps that one problem's rejected draws may take: a few seconds."""
MOST_SAMPLES = 64
PROBES = 12


def literal(real: int, imaginary: int = 0) -> Node:
    """Return the formula of a whole number, which may have an imaginary part."""
    node: Node = Unary("-", Number(-real)) if real < 0 else Number(real)
    return Binary("+", node, Binary("*", literal(imaginary), Name("j"))) if imaginary else node


def draw(template: Template, random: Random) -> Draw:
    """Return numbers for a problem, on which each avoided mistake gives a wrong answer."""
    if template.laws:
        return _statements(template, random)
    refusals: Counter[str] = Counter()
    for estimates in _candidates(template, random, refusals):
        hidden = (
            pitfall.id
            for part in template.parts
            for pitfall in part.pitfalls
            if pitfall.avoided and alike(estimates.wrong(part, pitfall), estimates.right(part))
        )
        if (mistake := next(hidden, None)) is None:
            return estimates.draw
        refusals[f'the mistake "{mistake}" gave the right answer'] += 1
    raise _impossible(template, refusals)


def probed(template: Template) -> Template:
    """Find which mistakes the template's inputs can show, as draws need avoid only those.

    No real input shows a dropped imaginary part, for one.
    """
    if template.laws:
        return template
    refusals: Counter[str] = Counter()
    probes = list(islice(_candidates(template, Random(template.id), refusals), PROBES))
    if not probes:
        raise _impossible(template, refusals)
    parts = []
    for part in template.parts:
        pitfalls = []
        for pitfall in part.pitfalls:
            tried = probes if pitfall.by_hand else []
            wrongs = [(probe.wrong(part, pitfall), probe.right(part)) for probe in tried]
            shown = sum(wrong is not None and not alike(wrong, right) for wrong, right in wrongs)
            pitfalls.append(replace(pitfall, avoided=2 * shown > len(probes)))
        parts.append(replace(part, pitfalls=tuple(pitfalls)))
    return replace(template, parts=tuple(parts))


def _impossible(template: Template, refusals: Counter[str]) -> InputError:
    reason, count = refusals.most_common(1)[0]
    return InputError(
        f'the template "{template.id}" found no usable numbers in {refusals.total()} draws: in '
        f"{count} of them, {reason}. Widen the ranges under draw, or loosen where.",
        template.place,
    )


def _candidates(template: Template, random: Random, refusals: Counter[str]) -> Iterator[Estimates]:
    """Yield the draws that meet the template's condition and are not degenerate."""
    work = 0
    for _ in range(MOST_TRIES):
        evaluate = Evaluator({}, template.lets, Reference(template.spec))
        try:
            estimates = Estimates(template, _drawn(template, evaluate, random), evaluate)
            reason = _flaw(estimates)
        except Undefined:
            reason = "a formula divided by zero"
        except FormulaError as error:
            raise InputError(f'in "{template.id}": {error.message}', template.place) from None
        if reason:
            refusals[reason] += 1
        else:
            yield estimates
        if (work := work + evaluate.work) > MOST_WORK:
            return


def _flaw(estimates: Estimates) -> str | None:
    template, evaluate = estimates.template, estimates.evaluate
    arrays = [evaluate.values[name] for name, source in template.sources.items() if source.shape]
    if any(array.size > 2 and _is_constant(array) for array in arrays):
        return "a drawn sequence was constant"
    if any(
        alike(array, other)
        for i, array in enumerate(arrays)
        for other in arrays[:i]
        if array.size > 1
    ):
        return "two drawn sequences were equal"
    if not evaluate.holds(template.where):
        return "the condition under where did not hold"
    givens = [value for name in template.given if shape_of(value := evaluate(Name(name)))]
    for part in template.parts:
        answer = estimates.right(part)
        if not np.all(np.isfinite(answer)):
            return "a formula divided by zero"
        if np.size(answer) > 2 and _is_constant(answer):
            return "the answer was a constant sequence"
        if any(alike(answer, value) for value in givens):
            return "the answer was one of the givens"
    return None


def _is_constant(values: Value) -> bool:
    return bool(np.abs(values - values.flat[0]).max() < 1e-9)


def _drawn(template: Template, evaluate: Evaluator, random: Random) -> Draw:
    drawn = {}
    for name, source in template.sources.items():
        drawn[name] = _value(name, source, evaluate, random)
        evaluate.values[name] = evaluate(drawn[name])
    return drawn


def _value(name: str, source: Source, evaluate: Evaluator, random: Random) -> Node:
    shape = [integer(FLOATING, evaluate(size), f"the length of {name}", 1) for size in source.shape]
    if math.prod(shape) > MOST_SAMPLES:
        raise FormulaError(
            f"{name} would have over {MOST_SAMPLES} samples, too many to do by hand."
        )
    low, high = (
        integer(FLOATING, evaluate(end), f"the range of {name}")
        for end in (source.low, source.high)
    )
    if not source.choices and (low > high or (low == high == 0 and not source.entry.zeros)):
        raise FormulaError(f"there is nothing to draw for {name} from {low} to {high}.")

    def number() -> Node:
        if source.choices:
            return random.choice(source.choices)
        while True:
            real = random.randint(low, high)
            imaginary = random.randint(low, high) if source.entry.complex else 0
            if real or imaginary or source.entry.zeros:
                return literal(real, imaginary)

    def filled(sizes: list[int]) -> Node:
        return Items(tuple(filled(sizes[1:]) for _ in range(sizes[0]))) if sizes else number()

    return filled(shape)


def _statements(template: Template, random: Random) -> Draw:
    """Pick laws by their place in the template's list, with both kinds among them if possible."""
    count = len(template.letters)
    order = random.sample(range(len(template.laws)), len(template.laws))
    # A false statement beside its correction, or beside its twin, would give itself away.
    roots = [template.laws[place].corrected or template.laws[place].id for place in order]
    apart = [place for index, place in enumerate(order) if roots[index] not in roots[:index]]
    order = apart if len(apart) >= count else order
    firsts = {template.laws[place].expect: place for place in reversed(order)}
    mixed = list(firsts.values()) if count > 2 else []
    picked = list(dict.fromkeys(mixed + order))[:count]
    random.shuffle(picked)
    return {f"s{index}": Number(place) for index, place in enumerate(picked)}
