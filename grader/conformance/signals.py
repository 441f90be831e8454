"""The data that goes into a call."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from grader.conformance.calls import Array, Call

SIMPLE = ("impulse", "delayed impulse", "constant", "ramp", "digits")
"""Data that a person can check, the simplest first."""
SPARSE = SIMPLE[:2]
SPECIAL = (*SIMPLE, "zeros", "alternating", "real", "imaginary", "symmetric", "tiny", "huge")
"""Data that tempts a library to take a short cut, or to round what looks like noise."""
_PATTERNS: dict[str, Callable[[Array], Array]] = {
    "impulse": lambda index: index == 0,
    "delayed impulse": lambda index: index == min(1, len(index) - 1),
    "constant": np.ones_like,
    "ramp": lambda index: index + 1,
    "zeros": np.zeros_like,
    "alternating": lambda index: 1 - 2 * (index % 2),
}


def signal(data: str, shape: tuple[int, ...], dtype: str, seed: int) -> Array:
    """Return an array of the named kind of data."""
    size, kind = math.prod(shape), np.dtype(dtype).kind
    if data in _PATTERNS:
        values = _PATTERNS[data](np.arange(size))
    else:
        values = _shaped(
            data, np.random.default_rng(seed).uniform(-1, 1, 2 * size).view(complex), dtype
        )
    if kind != "c":
        values = abs(values.real) if kind == "u" else values.real
    return np.asarray((values + 0).astype(dtype).reshape(shape))


def _shaped(data: str, x: Array, dtype: str) -> Array:
    """Make the named kind of data from the random values ``x``."""
    kind = np.dtype(dtype).kind
    if data == "random":
        return x if kind in "fc" else _whole(x.real, dtype)
    # Within single precision's range, so that a cast to it counts as lost digits and no more.
    extreme = 2.0 ** (80 if dtype in ("float64", "complex128") else 40)
    kinds: dict[str, Array] = {
        "digits": np.round(4 * x),
        "real": x.real,
        "imaginary": 1j * x.imag if kind == "c" else -abs(x),
        "symmetric": x + x[-np.arange(len(x))].conj(),
        "tiny": x / extreme,
        "huge": x * extreme,
    }
    return kinds[data]


def _whole(x: Array, dtype: str) -> Array:
    """Scale to integers large enough for sums to overflow the narrow types."""
    return x > 0 if dtype == "bool" else np.round(x * (255 if dtype == "uint8" else 25))


def make_consistent(call: Call) -> Call:
    """Make the input the half spectrum of a real signal: libraries differ on any other."""
    *others, real_axis = call.axes
    *sizes, length = call.sizes
    whole, first = call.inputs[0].copy(), [real_axis, *others]
    x = whole.transpose([*first, *(axis for axis in range(whole.ndim) if axis not in first)])
    for edge in (0, length // 2) if length % 2 == 0 and length // 2 < len(x) else (0,):
        plane = x[edge, ...]
        shape = plane.shape[: len(others)]
        for index in product(*map(range, map(min, shape, sizes))):
            twin = tuple(-i % size for i, size in zip(index, sizes, strict=True))
            if twin == index:
                plane[index] = plane[index].real
            elif any(i >= size for i, size in zip(twin, shape, strict=True)):
                plane[index] = 0
            elif twin < index:
                plane[index] = np.conj(plane[twin])
    return replace(call, inputs=(whole,))
