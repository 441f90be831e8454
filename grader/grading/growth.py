"""Telling N log N from N squared.

When N grows 8 times, an FFT's work grows about 11 times and a direct sum's 64 times. Lines run
are counted exactly. Work inside numpy shows only in CPU time, which a busy machine disturbs, so
a time far past an FFT's counts only when the memory, or a second pair of sizes, bears it out.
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
    """Return the evidence of quadratic work; nothing for an FFT's, and None if in doubt."""
    evidence = []
    for short, long in _TIMED:
        small, large = _cost(caller, short), _cost(caller, long)
        if not isinstance(small, Cost) or large is None:
            return None
        if isinstance(large, Failure):
            return _past_limit(caller, small, short, large, long)
        if (large.peak_bytes or 0) >= 4 * long**2:
            return f"at N = {long:,} it holds {(large.peak_bytes or 0) >> 20} MB, an N by N array"
        ratio = large.cpu_seconds / max(small.cpu_seconds, 1e-6)
        if ratio <= _FAST:
            return ""
        filled = (large.allocated_bytes or 0) / max(small.allocated_bytes or 0, 1)
        if ratio >= _SLOW or filled >= 2 * _SLOW:
            evidence.append(f"N = {long:,} takes {ratio:.0f} times as long as N = {short}")
        if ratio >= _SLOW and filled >= 2 * _SLOW:
            evidence.append(f"fills {filled:.0f} times the memory")
        if len(evidence) >= 2:
            return f"{' and '.join(evidence)}, where an FFT would take about 11 times"
    return None


def _past_limit(caller: Caller, cost: Cost, short: int, failure: Failure, long: int) -> str | None:
    if failure.kind == "memory":
        return f"at N = {long:,} it {failure.message}"
    # It may be a slow FFT, so its growth is taken from shorter lengths.
    tiny = _cost(caller, short // 8)
    if failure.kind != "timeout" or not isinstance(tiny, Cost):
        return None
    ratio = cost.cpu_seconds / max(tiny.cpu_seconds, 1e-6)
    growth = f"N = {short} takes {ratio:.0f} times as long as N = {short // 8}"
    return f"{growth}, and at N = {long:,} it {failure.message}" if ratio >= _SLOW else None


def _cost(caller: Caller, size: int) -> Cost | Failure | None:
    plan = caller.plan
    samples = draw_array(plan.seed, "x", (size,), "random", 0, plan.task.real, True)
    call = plan.call_for((samples,))
    if call is None:
        return None
    return caller.session.cost(caller.function.key, caller.arguments(call), caller.style.container)
