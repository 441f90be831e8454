"""Degenerate inputs that a function may turn down, as many textbooks' versions do."""

import re
from collections.abc import Mapping

import numpy as np

from grader.grading.plan import Call, Plan
from grader.runner.failure import Failure

_ON_PURPOSE = re.compile(r"\b(raise|assert|error)\b")


def excused(plan: Plan, failures: Mapping[int, Failure]) -> frozenset[int]:
    """Return the calls whose errors cost nothing. A task's ``where`` says exactly what it asks."""
    if plan.task.entry.where or len(failures) == len(plan.calls):
        return frozenset()
    kind = plan.task.operation.entry.kind
    return frozenset(
        number
        for number, failure in failures.items()
        if failure.kind == "raised" and _may_refuse(kind, plan.calls[number], failure)
    )


def _may_refuse(kind: str, call: Call, failure: Failure) -> bool:
    if kind == "fast":
        return bool(np.size(call.expected) == 1)
    if kind != "block" or not {"B", "P", "L"} <= call.values.keys():
        return False
    block, taps, length = (call.values[name] for name in "BPL")
    return bool(_ON_PURPOSE.search(failure.source_line or "")) and (block <= taps or length < taps)
