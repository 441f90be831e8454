"""What each function of the family should return, worked out from the defining sums.

Nothing here calls a library's FFT. The sums run in the platform's widest floats.
"""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from grader.conformance.calls import Array, Call

Kernel = Callable[[Array], Array]
"""The unscaled forward DFT along the last axis."""

_TABULATED = 64
_TURN = 8 * np.arctan(np.longdouble(1))
# Type: twice the offsets of n and k in cos(pi (n + a)(k + b) / M), M - N, and the halved ends.
_COSINES = {1: (0, 0, -1, (0, -1)), 2: (1, 0, 0, ()), 3: (0, 1, 0, (0,)), 4: (1, 1, 0, ())}
_SINES = {1: (2, 2, 1, ()), 2: (1, 2, 0, ()), 3: (2, 1, 0, (-1,)), 4: (1, 1, 0, ())}
_TRANSPOSED = {1: 1, 2: 3, 3: 2, 4: 4}


def _roots(powers: Array, order: int) -> Array:
    # Reduce first, or the angle's rounding error grows with the power.
    angles = (powers % order).astype(np.longdouble) * (_TURN / order)
    return np.asarray(np.cos(angles) - 1j * np.sin(angles))


@lru_cache(maxsize=128)
def _circle(order: int) -> Array:
    return _roots(np.arange(order), order)


@lru_cache(maxsize=_TABULATED)
def _matrix(size: int) -> Array:
    return np.asarray(_circle(size)[np.outer(range(size), range(size)) % size])


def direct_dft(x: Array) -> Array:
    """The defining sum. Zeros cost nothing, so a long impulse is cheap."""
    size = x.shape[-1]
    if size <= _TABULATED:
        return np.asarray(x @ _matrix(size))
    used = np.flatnonzero(x.reshape(-1, size).any(axis=0))
    return np.asarray(x[..., used] @ _circle(size)[np.outer(used, np.arange(size)) % size])


def expected(call: Call, kernel: Kernel = direct_dft) -> Array:
    """Return the right result under the function's sign and scale, before any packing."""
    member = call.function.family
    if member.kind == "bins":
        return _frequencies(call)
    wide = [x.astype(np.clongdouble if x.dtype.kind == "c" else np.longdouble) for x in call.inputs]
    if member.kind == "convolution":
        return _convolution(wide[0], wide[1], call.options.get("mode", "full"))
    if member.kind == "shift":
        return _shifted(wide[0], call.axes, member.inverse)
    return (_fourier if member.is_fourier else _trigonometric)(call, wide[0], kernel)


def resized(x: Array, size: int) -> Array:
    """Cut the last axis, or pad it with zeros."""
    if x.shape[-1] >= size:
        return x[..., :size]
    result = np.zeros((*x.shape[:-1], size), x.dtype)
    result[..., : x.shape[-1]] = x
    return result


def completed(half: Array, size: int) -> Array:
    """Extend the last axis to the conjugate-symmetric sequence of length ``size``."""
    half = resized(half, size // 2 + 1)
    return np.concatenate([half, half[..., 1 : (size + 1) // 2][..., ::-1].conj()], axis=-1)


def _norm(call: Call) -> str:
    return str(call.options.get("norm") or call.function.traits.scale)


def _divisor(call: Call, size: int) -> np.longdouble:
    if _norm(call) == "ortho":
        return np.longdouble(np.sqrt(np.longdouble(size)))
    scaled = "backward" if call.function.family.inverse else "forward"
    return np.longdouble(size if _norm(call) == scaled else 1)


def _fourier(call: Call, x: Array, kernel: Kernel) -> Array:
    member = call.function.family
    plus = member.inverse != (call.function.traits.sign > 0)
    for axis, size in zip(call.axes, call.sizes, strict=True):
        is_real_axis = axis == call.axes[-1]
        x = np.swapaxes(x, axis, -1)
        x = completed(x, size) if member.kind == "to-real" and is_real_axis else resized(x, size)
        x = (kernel(x.conj()).conj() if plus else kernel(x)) * (1 / _divisor(call, size))
        if member.kind == "from-real" and is_real_axis:
            x = x[..., : size // 2 + 1]
        x = np.swapaxes(x, axis, -1)
    return x.real if member.kind == "to-real" else x


def _trigonometric(call: Call, x: Array, kernel: Kernel) -> Array:
    if x.dtype.kind == "c":
        parts = _trigonometric(call, x.real, kernel), _trigonometric(call, x.imag, kernel)
        return parts[0] + 1j * parts[1]
    for axis, size in zip(call.axes, call.sizes, strict=True):
        along = _trigonometric_sum(call, resized(np.swapaxes(x, axis, -1), size), kernel)
        x = np.swapaxes(along, axis, -1)
    return x


def _trigonometric_sum(call: Call, x: Array, kernel: Kernel) -> Array:
    """Twice the sum of x[n] cos(pi (n + a)(k + b) / M), or of the sines, by a 2M-point DFT."""
    member, size, kind = call.function.family, x.shape[-1], call.options.get("type", 2)
    kind = _TRANSPOSED[kind] if member.inverse else kind
    table = _COSINES if member.kind == "cosine" else _SINES
    a, b, extra, ends = table[kind]
    period, index = 2 * (size + extra), np.arange(size)
    turned = x * _roots(index, 2 * period) if b % 2 else x
    sums = kernel(resized(turned, period))[..., index + b // 2]
    sums = sums * _roots(a * (2 * index + b), 4 * period)
    is_ortho, root_half = _norm(call) == "ortho", np.sqrt(np.longdouble(0.5))
    # The ends are weighted afterwards, so that several types can share one certified DFT.
    for end in ends:
        term = x[..., end, None] * _roots((2 * (end % size) + a) * (2 * index + b), 4 * period)
        sums = sums - (1 - root_half if is_ortho else 0.5) * term
    result: Array = 2 * (sums.real if member.kind == "cosine" else -sums.imag)
    if is_ortho:
        result[..., list(table[_TRANSPOSED[kind]][3])] *= root_half
    return result / _divisor(call, period)


def usual_weights(call: Call, size: int) -> tuple[Array, Array]:
    """Return weights for the input and the result along an axis that undo the library's scale.

    With them a DFT has 1/N in its inverse, and a DCT is orthonormal, as in the spec.
    """
    member, before, after = call.function.family, np.ones(size), np.ones(size)
    if member.is_fourier:
        return before[:1], after[:1] * float(_divisor(call, size)) / (size if member.inverse else 1)
    if member.kind != "cosine" or _norm(call) == "ortho":
        return before[:1], after[:1]
    kind = call.options.get("type", 2)
    kind = _TRANSPOSED[kind] if member.inverse else kind
    period = 2 * (size + _COSINES[kind][2])
    before[list(_COSINES[kind][3])] = np.sqrt(2)
    after[list(_COSINES[_TRANSPOSED[kind]][3])] = np.sqrt(0.5)
    return before, after * float(_divisor(call, period)) / np.sqrt(period)


def _shifted(x: Array, axes: tuple[int, ...], inverse: bool) -> Array:
    for axis in axes:
        size = x.shape[axis]
        x = np.take(x, (np.arange(size) + (size // 2) * (1 if inverse else -1)) % size, axis)
    return x


def _frequencies(call: Call) -> Array:
    (size,) = call.sizes
    if call.function.operation == "rfftfreq":
        bins = np.arange(size // 2 + 1)
    else:
        bins = (np.arange(size) + size // 2) % size - size // 2
    return np.asarray(bins / (size * np.longdouble(call.options.get("d", 1))))


def _convolution(first: Array, second: Array, mode: str) -> Array:
    shape = np.add(first.shape, second.shape) - 1
    full = np.zeros(shape, np.result_type(first, second))
    for start in np.ndindex(*second.shape):
        full[tuple(map(slice, start, np.add(start, first.shape)))] += second[start] * first
    overlap = abs(np.subtract(first.shape, second.shape)) + 1
    kept = {"full": shape, "same": np.array(first.shape), "valid": overlap}[mode]
    skipped = (shape - kept) // 2
    return np.asarray(full[tuple(map(slice, skipped, skipped + kept))])


def blank_result(call: Call) -> Array:
    """Return an array of the result's shape and kind, without the cost of the sums."""
    return expected(call, lambda x: x + 0j)
