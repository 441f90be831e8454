"""Holding one reply against the right result: shape first, then finiteness, then values."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from grader.conformance.calls import Array, Call
from grader.conformance.session import Reply

Symptom = Literal["failed", "wrong", "unfilled", "inaccurate", "input-changed", "overwritten"]

WRONG = 1e-3
"""A relative error above this is no loss of digits."""
WRONG_PEAK = 0.03
"""Nor is one element off by this share of the typical size, which a long result's norm hides."""


@dataclass(frozen=True)
class Outcome:
    """``symptoms`` holds a clause for each thing amiss. ``error`` and ``limit`` are in eps."""

    call: Call
    expected: Array
    reply: Reply
    symptoms: dict[Symptom, str] = field(default_factory=dict)
    error: float | None = None
    limit: float = 0.0
    eps: float = 0.0
    history: tuple[Call, ...] = ()
    """What the process had been given, up to and with this call. Kept only after a symptom."""

    @property
    def fault(self) -> Symptom | None:
        """What is amiss with the result itself."""
        faults: tuple[Symptom, ...] = ("failed", "wrong", "unfilled", "inaccurate")
        return next((symptom for symptom in faults if symptom in self.symptoms), None)

    @property
    def is_refused(self) -> bool:
        """Whether the library said, on purpose, that it does not do this."""
        return self.reply.manner in ("signature", "unsupported", "declined", "deliberate")


def error_limit(factor: float, size: int) -> float:
    """Return the error, in eps, that an accurate transform of this length stays under."""
    return factor * math.sqrt(max(math.log2(size), 1))


def judge(call: Call, expected: Array, reply: Reply, factor: float) -> Outcome:
    """``expected`` is in the library's own form, and ``factor`` goes to `error_limit`."""
    if reply.manner:
        return Outcome(call, expected, reply, {"failed": reply.message})
    symptoms, result = _side_effects(call, reply), reply.result
    if complaint := _misshapen(call, expected, result):
        return Outcome(call, expected, reply, {"wrong": complaint, **symptoms})
    assert not isinstance(result, str)
    eps = float(np.finfo(np.float32 if _is_single(call, result) else np.float64).eps)
    limit = error_limit(
        factor, math.prod(call.sizes) if call.function.member else expected.size or 1
    )
    error, is_wrong = _distance(call, expected, result)
    if is_wrong:
        symptoms["wrong"] = "returned wrong values"
    elif error > limit * eps:
        precision = (
            " It returned single precision." if result.dtype.char in "fF" and eps < 1e-9 else ""
        )
        symptoms["inaccurate"] = (
            f"is off by {error / eps:,.0f} eps, where {limit:.1f} is the limit.{precision}".rstrip(
                "."
            )
        )
    if reply.out is not None and not is_wrong and not _holds(call, expected, reply.out):
        is_untouched = np.isnan(reply.out).all()
        symptoms["unfilled"] = (
            "left `out` untouched" if is_untouched else "left other values in `out`"
        )
    return Outcome(call, expected, reply, symptoms, error / eps, limit, eps)


def _side_effects(call: Call, reply: Reply) -> dict[Symptom, str]:
    traits = call.function.traits
    symptoms: dict[Symptom, str] = {}
    is_invited = call.options.get("overwrite_x") or call.options.get("out") == "input"
    if reply.input_changed and not (traits.overwrites_input or is_invited):
        symptoms["input-changed"] = "changed its input"
    if reply.earlier_changed and not traits.reuses_result:
        symptoms["overwritten"] = "overwrote the result of an earlier call"
    return symptoms


def _misshapen(call: Call, expected: Array, result: Array | str) -> str | None:
    if isinstance(result, str):
        return f"returned no array of numbers, but a value of type {result}"
    if result.shape != expected.shape:
        return f"returned shape {result.shape} in place of {expected.shape}"
    if not np.isfinite(result).all():
        return "returned NaN or infinity"
    member = call.function.member
    if member and member.kind == "to-real" and result.dtype.kind == "c":
        return "returned complex numbers in place of real ones"
    return None


def _is_single(call: Call, result: Array) -> bool:
    """Floats set the precision that is owed. For integers, the library may choose."""
    if any(np.asarray(x).dtype.kind in "fc" for x in call.inputs):
        return call.is_single
    return result.dtype.char in "efF" or "double" not in call.function.numbers


def magnitude(call: Call, expected: Array) -> float:
    """Return the size that errors are measured against: a convolution may cancel to nothing."""
    size, member = _norm(expected), call.function.member
    if member and member.kind == "convolution":
        return max(size, math.prod(map(_norm, call.inputs)))
    return size if member else max([size, *(_norm(np.asarray(x)) for x in call.inputs)])


def _norm(x: Array) -> float:
    values = x.astype(complex, copy=False)
    return math.sqrt(np.vdot(values, values).real)


def _distance(call: Call, expected: Array, result: Array) -> tuple[float, bool]:
    """Return the relative error in the 2-norm, and whether it is more than a loss of digits."""
    with np.errstate(over="ignore"):
        difference = np.subtract(result, expected, dtype=np.clongdouble).astype(complex)
    if not difference.any():
        return 0.0, False
    size = magnitude(call, expected)
    error = _norm(difference) / size if size else math.inf
    if not error <= WRONG:
        return (error if math.isfinite(error) else math.inf), True
    if error * math.sqrt(expected.size) <= WRONG_PEAK:
        return error, False
    typical = max(size / math.sqrt(expected.size), np.abs(expected).max() / 10)
    return error, bool(np.abs(difference).max() > WRONG_PEAK * typical)


def _holds(call: Call, expected: Array, out: Array) -> bool:
    is_whole = out.shape == expected.shape and np.isfinite(out).all()
    return bool(is_whole) and not _distance(call, expected, out)[1]
