"""Turn what a caller passes into double-precision arrays and integers, or say what is wrong."""

import operator
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Signal = NDArray[np.inexact[Any]]
"""An array of float64 or of complex128."""

Integers = NDArray[np.int64]


def as_numbers(value: ArrayLike, name: str) -> Signal:
    """Return a float64 or complex128 copy of ``value``, of any shape."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be an array whose rows are all one length") from error
    if array.dtype.kind == "c":
        return array.astype(np.complex128)
    if array.dtype.kind in "biuf":
        return array.astype(np.float64)
    raise TypeError(f"{name} must hold real or complex numbers, not {array.dtype.name}")


def as_signal(value: ArrayLike, name: str) -> Signal:
    """Return ``value`` as a sequence of one sample or more."""
    return _with_axes(value, name, 1)


def as_image(value: ArrayLike, name: str) -> Signal:
    """Return ``value`` as a two-dimensional array of one sample or more."""
    return _with_axes(value, name, 2)


def _with_axes(value: ArrayLike, name: str, axes: int) -> Signal:
    array = as_numbers(value, name)
    if array.ndim != axes:
        raise ValueError(f"{name} must be {axes}-dimensional, but its shape is {array.shape}")
    if not array.size:
        raise ValueError(f"{name} must hold at least one sample, but it is empty")
    return array


def require_real(array: Signal, name: str) -> Signal:
    """Return ``array`` as float64. A complex type is accepted if every imaginary part is zero."""
    if array.imag.any():
        raise ValueError(f"{name} must be real, but it has an imaginary part")
    return array.real


def as_integer(value: SupportsIndex, name: str) -> int:
    """Return ``value`` as a Python integer."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None


def as_size(value: SupportsIndex, name: str) -> int:
    """Return ``value`` as an integer that is 1 or more."""
    size = as_integer(value, name)
    if size < 1:
        raise ValueError(f"{name} must be 1 or more, not {size}")
    return size


def real_if_inputs_are(result: Signal, *inputs: Signal) -> Signal:
    """Drop the imaginary part, which is only rounding error, when all the inputs are real."""
    return result if any(np.iscomplexobj(array) for array in inputs) else result.real.copy()
