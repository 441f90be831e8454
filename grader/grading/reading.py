"""Reading a function's replies leniently, and measuring them against the expected values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from grader.grading.plan import Call, Plan
from grader.laws.arithmetic import Value
from grader.laws.compare import norm, relative_error
from grader.runner.failure import Failure
from grader.runner.replies import Replies

STOPS = ("timeout", "memory", "crashed", "too-large")
"""Failures that may end the batch they occur in."""

Answer = Value | Failure

NOTES = {
    "column": "Your result is a row or a column of a matrix, and was read as a sequence.",
    "pair": "Your result was read as a pair of real and imaginary parts.",
    "trailing-zeros": "Your result has zeros after its end, which were ignored.",
    "in-place": "Your function returns nothing, so the argument that it overwrites was graded.",
}


@dataclass
class Outcome:
    """An answer and an error for each call of a plan. An untried call has an error of zero."""

    plan: Plan
    answers: Replies | list[Answer]
    errors: Value
    failures: dict[int, Failure]
    notes: set[str] = field(default_factory=set)
    untried: frozenset[int] = frozenset()
    pair_axis: int | None = None
    libraries: frozenset[str] | None = None
    """The library transforms and convolutions that were called, where that is known."""

    @cached_property
    def right(self) -> Value:
        return self.errors <= self.plan.task.tolerance

    @cached_property
    def returned(self) -> Value:
        """Which calls gave numbers."""
        mask = np.ones(len(self.errors), bool)
        mask[[*self.failures, *self.untried]] = False
        return mask

    @cached_property
    def wrong(self) -> list[int]:
        """The calls that gave wrong numbers, smallest first."""
        numbers: list[int] = np.flatnonzero(self.returned & ~self.right).tolist()
        return numbers

    @property
    def stopped(self) -> int | None:
        """The first call that ran past a limit or crashed."""
        return min((i for i, f in self.failures.items() if f.kind in STOPS), default=None)

    def answer(self, number: int) -> Value:
        """Return what a call gave: an array where it ``returned``, and otherwise its failure."""
        return self.answers[number]


def measure(
    plan: Plan, replies: Replies | list[Answer], untried: frozenset[int] = frozenset()
) -> Outcome:
    """Compare one answer for each of the plan's calls."""
    if not isinstance(replies, Replies):
        return _one_by_one(plan, replies, untried)
    if replies.shapes == plan.shapes:
        with np.errstate(all="ignore"):
            gaps = np.abs(replies.flat - plan.flat) ** 2
            errors = np.sqrt(np.add.reduceat(gaps, plan.starts)) / plan.scales
        outcome = Outcome(plan, replies, np.where(np.isnan(errors), np.inf, errors), {})
    else:
        outcome = _one_by_one(plan, list(replies), untried)
    outcome.libraries = replies.libraries
    if replies.in_place:
        outcome.notes.add("in-place")
    return outcome


def _one_by_one(plan: Plan, replies: list[Answer], untried: frozenset[int]) -> Outcome:
    reader = Reader(plan, _pair_axis(plan, replies))
    answers = list(map(reader.read, replies, plan.calls))
    failures = {i: a for i, a in enumerate(answers) if isinstance(a, Failure) and i not in untried}
    errors = np.array(list(map(_error, answers, plan.calls)))
    errors[list(untried)] = 0
    return Outcome(plan, answers, errors, failures, reader.notes, untried, reader.pair_axis)


def _error(answer: Answer, call: Call) -> float:
    """Return an answer's relative error: infinite for a failure or another shape."""
    if isinstance(answer, Failure):
        return np.inf
    return relative_error(answer, call.expected, call.scale)


def _pair_axis(plan: Plan, answers: Sequence[Answer]) -> int | None:
    """Find (re, im) pairs from all the answers, since a 2 by 2 one could be read either way."""
    arrays = [
        (answer, shape)
        for answer, shape in zip(answers, plan.shapes, strict=False)
        if not isinstance(answer, Failure)
    ]
    first = sum(answer.shape == (2, *shape) for answer, shape in arrays)
    last = sum(answer.shape == (*shape, 2) for answer, shape in arrays)
    if 2 * max(first, last) <= len(arrays) or not plan.flat.imag.any():
        return None
    if any(answer.imag.any() for answer, _ in arrays):
        return None
    return 0 if first >= last else -1


class Reader:
    """Undoes the harmless ways to package a result. It never broadcasts."""

    def __init__(self, plan: Plan, pair_axis: int | None) -> None:
        self.plan = plan
        self.notes: set[str] = set()
        self.pair_axis = pair_axis

    def read(self, answer: Answer, call: Call) -> Answer:
        """Return ``answer`` in the shape of the expected value, if that is what it means."""
        shape = np.shape(call.expected)
        if isinstance(answer, Failure) or answer.shape == shape:
            return answer
        axis = self.pair_axis
        if axis is not None and answer.ndim > len(shape) and answer.shape[axis] == 2:
            self.notes.add("pair")
            answer = np.asarray(answer.take(0, axis) + 1j * answer.take(1, axis))
        if _squeezed(answer.shape) == _squeezed(shape):
            if answer.ndim > len(shape) and answer.size > 1:
                self.notes.add("column")
            return answer.reshape(shape)
        if len(shape) == 1 and answer.ndim > 1 and len(_squeezed(answer.shape)) <= 1:
            answer = answer.ravel()
        task = self.plan.task
        runs_on = task.operation.entry.kind == "block" and answer.ndim == 1 and answer.shape > shape
        if runs_on and norm(answer[shape[0] :]) <= task.tolerance * call.scale:
            self.notes.add("trailing-zeros")
            return answer[: shape[0]]
        return answer


def _squeezed(shape: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(side for side in shape if side != 1)
