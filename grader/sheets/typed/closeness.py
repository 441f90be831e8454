"""Whether typed numbers are a value, given the rounding that their digits show."""

from collections.abc import Sequence
from enum import IntEnum

from grader.sheets.typed.expression import Figures

EXACT = 1e-9
# Shares of the answer's largest magnitude. Working with 0.71 for 1/√2 is 0.4% off.
CARRIED = 0.005
NEARLY = 0.025


class Closeness(IntEnum):
    APART = 0
    NEAR = 1
    """Too coarse to accept and too close to reject, so a person decides."""
    SAME = 2


def closeness(figures: Figures, values: Sequence[complex]) -> Closeness:
    """Compare each real and imaginary part, and return the worst."""
    if len(figures) != len(values):
        return Closeness.APART
    parts = [part for value in values for part in (value.real, value.imag)]
    # An answer with roots in it is worked out from rounded roots, whose errors add up.
    rounded_working = any(abs(part * 64 - round(part * 64)) > 1e-6 for part in parts)
    peak = min(max(3, *map(abs, values)), 20) if rounded_working else 0.0
    decimals = any(figure.slack for figure in figures)
    return min(
        _part(typed, true, figure.slack, peak * decimals)
        for figure, value in zip(figures, values, strict=True)
        for typed, true in ((figure.value.real, value.real), (figure.value.imag, value.imag))
    )


def _part(typed: float, true: float, slack: float, peak: float) -> Closeness:
    error = abs(typed - true)
    if error <= EXACT * max(abs(true), 1):
        return Closeness.SAME
    if not slack:
        return _without_decimals(typed, true, peak)
    cut_off = error < 1.999 * slack and abs(typed) < abs(true)
    if cut_off or error <= max(slack * (1 + EXACT), CARRIED * max(peak, 1)):
        return Closeness.SAME
    return Closeness.NEAR if error <= max(NEARLY * max(peak, 1), 1.999 * slack) else Closeness.APART


def _without_decimals(typed: float, true: float, peak: float) -> Closeness:
    error = abs(typed - true)
    if abs(true - round(true)) < EXACT:
        return Closeness.APART
    if error <= CARRIED * peak:
        return Closeness.SAME
    if abs(typed - round(typed)) > EXACT:
        return Closeness.NEAR if error <= NEARLY * abs(true) else Closeness.APART
    if abs(true) >= 100 and (error < 1 or typed == float(f"{true:.3g}")):
        return Closeness.SAME
    return Closeness.NEAR if error <= 0.5 + EXACT else Closeness.APART
