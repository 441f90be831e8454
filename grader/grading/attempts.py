"""Getting a function's best showing: in the style that suits it, and past a call that hangs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from grader.grading.calling import Caller, Style
from grader.grading.parts import Parts
from grader.grading.reading import Answer, Outcome, measure
from grader.laws.compare import relative_error
from grader.runner.failure import Failure

_SAMPLE = 12
_SMALLEST_SLOW_SIZE = 8


def best_attempt(caller: Caller, styles: Sequence[Style], parts: Parts) -> tuple[Caller, Outcome]:
    """Try the styles in turn until one is right on everything, and return the best."""
    best = replace(caller, style=styles[0])
    outcome = _attempt(best, parts)
    for style in styles[1:]:
        if outcome.right.all() or outcome.stopped is not None:
            break
        other = replace(caller, style=style)
        if _behaves_otherwise(other, outcome):
            rival = _attempt(other, parts)
            if _merit(rival) > _merit(outcome):
                best, outcome = other, rival
    return best, outcome


def _merit(outcome: Outcome) -> tuple[bool, bool, int, int]:
    """Being right counts most. Among faulty showings, one with results can be diagnosed."""
    right, returned = int(outcome.right.sum()), int(outcome.returned.sum())
    total = len(outcome.right)
    return right == total, 2 * returned > total, right, returned


def _behaves_otherwise(caller: Caller, outcome: Outcome) -> bool:
    """Sample the failing calls, so that a plainly wrong function is not run in full again."""
    failing = np.flatnonzero(~outcome.right).tolist()
    failing = failing[: max(len(failing) * 3 // 4, 1)]
    sample = failing[:: max(len(failing) // _SAMPLE, 1)]
    replies = caller.run([caller.plan.calls[number] for number in sample])
    for number, reply in zip(sample, replies, strict=True):
        before = outcome.answer(number)
        if isinstance(reply, Failure):
            continue
        if isinstance(before, Failure) or relative_error(reply, before, 1.0) > 1e-9:
            return True
    return False


def _attempt(caller: Caller, parts: Parts) -> Outcome:
    replies = caller.run()
    outcome = measure(caller.plan, replies)
    culprit = outcome.stopped
    if culprit is None:
        return outcome
    plan = caller.plan
    later = [i for i, failure in outcome.failures.items() if failure.kind == "not-run"]
    slow = (
        outcome.failures[culprit].kind == "timeout" and plan.sizes[culprit] >= _SMALLEST_SLOW_SIZE
    )
    if slow:
        # The time may have gone on the earlier calls, so go on with one call of each size.
        again = sorted({plan.calls[i].size: i for i in reversed([culprit, *later])}.values())
    else:
        ordinary = parts.ordinary_beside(culprit)
        again = [i for i in later if ordinary[i]]
    if not again:
        return outcome
    answers: list[Answer] = list(replies)
    for number, reply in zip(again, caller.run([plan.calls[i] for i in again]), strict=True):
        answers[number] = reply
    if not slow or isinstance(answers[culprit], Failure):
        return measure(plan, answers)
    unfinished = ("timeout", "not-run")
    untried = [i for i in later if isinstance(a := answers[i], Failure) and a.kind in unfinished]
    return measure(plan, answers, frozenset(untried))
