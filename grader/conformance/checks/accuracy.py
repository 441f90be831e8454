"""Length by length: whether a transform is right, and to how many digits."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from grader.conformance.calls import Call
from grader.conformance.cases import Case
from grader.conformance.certified import Certified, mirrored
from grader.conformance.checks.lengths import Measured, judge_lengths
from grader.conformance.effort import TRIGONOMETRIC_LADDER
from grader.conformance.judge import error_limit
from grader.conformance.model import Numbers
from grader.conformance.results import Curve
from grader.conformance.trial import Trial

_SWEEP_TIME_LIMITS = 3
_STOPS = 3
_LARGE = 2048


def check_accuracy(trial: Trial, certified: Certified) -> None:
    for precision in trial.function.precisions:
        aspect = f"accuracy.{precision}"
        measured: list[Measured] = []
        for levels in _variants(trial, precision):
            sweep = list(_Sweep(trial, certified, aspect, levels).run())
            if levels.get("type", "2") != "2" and all(outcome.is_refused for _, outcome in sweep):
                trial.tallies[aspect].note(f"It refuses type {levels['type']}.")
            else:
                measured += sweep
        trial.curves += _curve(trial, precision, measured)
        judge_lengths(
            trial, aspect, measured, is_optional=precision != trial.function.precisions[0]
        )


def _variants(trial: Trial, precision: Numbers) -> list[dict[str, str]]:
    function = trial.function
    dtype = function.dtype_in(precision)
    levels = {} if dtype == function.dtype else {"dtype": dtype}
    if "type" in function.arguments:
        return [{**levels, "type": kind} for kind in "2134"]
    return [levels]


@dataclass
class _Sweep:
    """Climbs through the lengths, and stops short of those that would take too long."""

    trial: Trial
    certified: Certified
    aspect: str
    levels: Mapping[str, str]
    seconds: float = 0.0
    stops: int = 0

    def run(self) -> Iterator[Measured]:
        effort = self.trial.effort
        times: list[tuple[int, float]] = []
        yield from self._climb(tuple(range(1, effort.every_length + 1)), times)
        slowest = max(times[-8:], key=lambda time: time[1], default=None)
        for ladder in self._ladders():
            rungs = tuple(size for size in ladder if size > effort.every_length)
            yield from self._climb(rungs, [slowest] if slowest else [])

    def _ladders(self) -> list[tuple[int, ...]]:
        effort, member = self.trial.effort, self.trial.function.family
        if not member.is_trigonometric or not effort.longest_trigonometric:
            return list(effort.ladders)
        first, *others = (
            tuple(n for n in ladder if n <= TRIGONOMETRIC_LADDER) for ladder in effort.ladders
        )
        extra = (self.levels.get("type") == "1") * (1 if member.kind == "cosine" else -1)
        return [(*first, 16384 + extra, effort.longest_trigonometric + extra), *others]

    def _climb(self, sizes: tuple[int, ...], times: list[tuple[int, float]]) -> Iterator[Measured]:
        trial, tally = self.trial, self.trial.tallies[self.aspect]
        limit = trial.session.target.file.seconds
        for size in sizes:
            case = self._case(size)
            call = trial.call_for(replace(case, data="zeros")) if case else None
            if case is None or call is None or self.stops >= _STOPS:
                continue
            if _is_too_slow(times, size, limit) or self.seconds > _SWEEP_TIME_LIMITS * limit:
                tally.note(
                    f"Length {size:,} and longer ones of its kind would take too long to try."
                )
                return
            outcome = trial.run_call(
                self._certifiable(call, size),
                trial.session.target.file.accuracy,
                self.certified.dft,
            )
            if outcome.reply.manner == "memory" and size > _LARGE:
                tally.note(f"Length {size:,} needs more memory than it was given.")
                return
            self.stops += outcome.reply.manner in ("hang", "crash")
            self.seconds += outcome.reply.seconds
            times.append((size, outcome.reply.seconds))
            yield case, outcome

    def _case(self, size: int) -> Case | None:
        function, levels = self.trial.function, dict(self.levels)
        is_ambiguous = not function.needs_length and function.traits.spectrum == "half"
        if function.family.kind == "to-real" and size % 2 and is_ambiguous:
            if "n" not in function.arguments:
                return None
            levels["n"] = "same"
        return Case((size,), levels, seed=self.trial.seed)

    def _certifiable(self, call: Call, size: int) -> Call:
        """Return the call on the signal whose DFT is certified."""
        member, dtype = call.function.family, call.inputs[0].dtype
        x = (
            self.certified.fourier_signal(size)
            if member.is_fourier
            else self.certified.signal(size)
        )
        if member.kind == "to-real":
            half = ((x + mirrored(x).conj()) / 2)[: size // 2 + 1]
            return replace(call, inputs=(half.astype(dtype),))
        return replace(call, inputs=((x if member.takes_complex else x.real).astype(dtype),))


def _is_too_slow(times: list[tuple[int, float]], size: int, limit: float) -> bool:
    """Extend the growth between the last two lengths, as at least linear and at most square."""
    if not times:
        return False
    last, seconds = times[-1]
    power = 2.0
    if len(times) > 1 and min(seconds, times[-2][1]) > 0 and last > 1.5 * times[-2][0]:
        power = math.log(seconds / times[-2][1]) / math.log(last / times[-2][0])
    foretold = seconds * min(size / last, 5) ** min(max(power, 1.2), 2)
    # A direct sum gains nothing from length but cost, so it is let off sooner.
    return bool(foretold > limit * (0.05 if power > 1.7 and size > _LARGE / 2 else 0.3))


def _curve(trial: Trial, precision: str, measured: list[Measured]) -> list[Curve]:
    worst: dict[int, float] = {}
    for case, outcome in measured:
        if outcome.error is not None:
            worst[case.shape[0]] = max(outcome.error, worst.get(case.shape[0], 0.0))
    function, lengths = trial.function, tuple(sorted(worst))
    errors = tuple(float(f"{worst[size]:.3g}") for size in lengths)
    limits = tuple(error_limit(trial.session.target.file.accuracy, size) for size in lengths)
    return (
        [Curve(function.name, function.operation, precision, lengths, errors, limits)]
        if worst
        else []
    )
