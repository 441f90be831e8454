"""The data that goes into a call."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from grader.conformance.calls import Array, Call

SIMPLE = ("impulse", "delayed impulse", "constant", "ramp", "digits")
"""Data that a person can check, the simplest first."""
SPARSE = SIMPLE[:2]
SPECIAL = (*SIMPLE, "zeros", "alternating", "real", "imaginary", "symmetric", "tiny", "huge")
"""Data that tempts a library to take a short cut, or to round what looks like noise."""


def signal(data: str, shape: tuple[int, ...], dtype: str, seed: int) -> Array:
    """Return an array of the named kind of data."""
    size, kind = math.prod(shape), np.dtype(dtype).kind
    index, x = np.arange(size), np.random.default_rng(seed).uniform(-1, 1, 2 * size).view(complex)
    # Within single precision's range, so that a cast to it counts as lost digits and no more.
    extreme = 2.0 ** (80 if dtype in ("float64", "complex128") else 40)
    makers: dict[str, Callable[[], Array]] = {
        "random": lambda: x if kind in "fc" else _whole(x.real, dtype),
        "impulse": lambda: index == 0,
        "delayed impulse": lambda: index == min(1, size - 1),
        "constant": lambda: np.ones(size),
        "ramp": lambda: index + 1,
        "digits": lambda: np.round(4 * x),
        "zeros": lambda: np.zeros(size),
        "alternating": lambda: 1 - 2 * (index % 2),
        "real": lambda: x.real,
        "imaginary": lambda: 1j * x.imag if kind == "c" else -abs(x),
        "symmetric": lambda: x + x[-index].conj(),
        "tiny": lambda: x / extreme,
        "huge": lambda: x * extreme,
    }
    values = makers[data]()
    if kind != "c":
        values = abs(values.real) if kind == "u" else values.real
    return np.asarray((values + 0).astype(dtype).reshape(shape))


def _whole(x: Array, dtype: str) -> Array:
    """Scale to integers large enough for sums to overflow the narrow types."""
    return x > 0 if dtype == "bool" else np.round(x * (255 if dtype == "uint8" else 25))


def make_consistent(call: Call) -> Call:
    """Make the input the half spectrum of a real signal: libraries differ on any other."""
    *others, real_axis = call.axes
    *sizes, length = call.sizes
    x = np.moveaxis(call.inputs[0], [real_axis, *others], range(len(call.axes))).copy()
    for edge in {0, length // 2 if length % 2 == 0 else 0} & set(range(len(x))):
        plane = x[edge, ...]
        shape = plane.shape[: len(others)]
        for index in np.ndindex(*map(min, shape, sizes)):
            twin = tuple(-i % size for i, size in zip(index, sizes, strict=True))
            if twin == index:
                plane[index] = plane[index].real
            elif any(i >= size for i, size in zip(twin, shape, strict=True)):
                plane[index] = 0
            elif twin < index:
                plane[index] = np.conj(plane[twin])
    restored = np.moveaxis(x, range(len(call.axes)), [real_axis, *others])
    return replace(call, inputs=(np.ascontiguousarray(restored),))
