"""Telling N log N from N squared.

When N grows 8 times, an FFT's work grows about 11 times and a direct sum's 64 times. Lines run
are counted exactly. Work inside numpy shows only in CPU time, which a busy machine disturbs, so
a time must be far past an FFT's, at two pairs of sizes, before it counts against anyone.
"""

from grader.grading.calling import Caller
from grader.grading.results import Finding, review
from grader.grading.verdict import named
from grader.laws.samples import draw_array
from grader.runner.evidence import Cost
from grader.runner.failure import Failure

_COUNTED = (64, 256)
_QUADRATIC_LINES = 12
"""Between the 5.3 of N log N and the 16 of N squared."""

_TIMED = ((256, 2048), (512, 4096))
_FAST, _SLOW = 18, 26
_MEASURABLE_SECONDS = 0.001


def slow_work(caller: Caller) -> list[Finding]:
    """Measure how the function's work grows with N."""
    evidence = _counted(caller) or _timed(caller)
    if evidence is None:
        return [review("Its growth with N could not be told from an FFT's or a direct sum's.")]
    if not evidence:
        return []
    return [named(caller.plan.task, "not-fast", f"Its work grows as N²: {evidence}.")]


def _counted(caller: Caller) -> str:
    small, large = (_cost(caller, size) for size in _COUNTED)
    if not (isinstance(small, Cost) and isinstance(large, Cost) and small.lines and large.lines):
        return ""
    if large.lines < max(_QUADRATIC_LINES * small.lines, _COUNTED[1] ** 2 // 8):
        return ""
    return (
        f"it runs {small.lines:,} lines at N = {_COUNTED[0]} and {large.lines:,} at "
        f"N = {_COUNTED[1]}, where an FFT would need about 5 times as many"
    )


def _timed(caller: Caller) -> str | None:
    """Return the evidence of quadratic time; nothing for an FFT's, and None if in doubt."""
    evidence = []
    for short, long in _TIMED:
        small, large = _cost(caller, short), _cost(caller, long)
        if not isinstance(small, Cost):
            return None
        if isinstance(large, Cost):
            ratio = large.cpu_seconds / max(small.cpu_seconds, 1e-6)
            if ratio <= _FAST or large.cpu_seconds < _MEASURABLE_SECONDS * long / 4096:
                return ""
            if ratio >= _SLOW:
                evidence.append(f"N = {long:,} takes {ratio:.0f} times as long as N = {short}")
        elif large and large.kind in ("timeout", "memory"):
            if (
                large.kind == "timeout"
                and small.cpu_seconds * 4 * _SLOW > caller.plan.task.file.limits.seconds
            ):
                return _sampled(caller, small, short)
            return " and ".join([*evidence, f"at N = {long:,} it {large.message}"])
    if len(evidence) < len(_TIMED):
        return None
    return f"{' and '.join(evidence)}, where an FFT takes about 11 times"


def _sampled(caller: Caller, cost: Cost, size: int) -> str | None:
    """Judge a function that is too slow for the long size from an eighth of the short one."""
    tiny = _cost(caller, size // 8)
    if isinstance(tiny, Cost) and (ratio := cost.cpu_seconds / max(tiny.cpu_seconds, 1e-6)) > 40:
        return f"N = {size} takes {ratio:.0f} times as long as N = {size // 8}"
    return None


def _cost(caller: Caller, size: int) -> Cost | Failure | None:
    plan = caller.plan
    samples = draw_array(plan.seed, "x", (size,), "random", 0, plan.task.real, True)
    call = plan.call_for((samples,))
    if call is None:
        return None
    return caller.session.cost(caller.function.key, caller.arguments(call), caller.style.container)
