"""Convolution and correlation as direct sums. Real inputs give a real result."""

import numpy as np
from numpy.typing import ArrayLike

from dftref._arguments import Signal, as_signal
from dftref._kernel import weighted_sums
from dftref.sequences import time_alias


def circular_convolve(x1: ArrayLike, x2: ArrayLike) -> Signal:
    """Return ``y[n] = sum(x1[m] * x2[(n - m) % N])`` for two sequences of one length.

    >>> circular_convolve([1, 2, 3], [1, 1, 0])
    array([4., 3., 5.])
    """
    first, second = _of_one_length(x1, x2)
    N = len(first)
    return weighted_sums(lambda n, m: second[(n - m) % N], first, N)


def circular_correlate(x1: ArrayLike, x2: ArrayLike) -> Signal:
    """Return ``y[n] = sum(x1[m] * conj(x2[(m - n) % N]))`` for two sequences of one length.

    >>> circular_correlate([1, 2, 3], [1, 1, 0])
    array([3., 5., 4.])
    """
    first, second = _of_one_length(x1, x2)
    N = len(first)
    return weighted_sums(lambda n, m: second[(m - n) % N].conj(), first, N)


def linear_convolve(u: ArrayLike, h: ArrayLike) -> Signal:
    """Return all ``L + P - 1`` samples of ``y[n] = sum(h[m] * u[n - m])``.

    >>> linear_convolve([1, 2, 3], [1, 1])
    array([1., 3., 5., 3.])
    """
    # Convolution commutes, so the loop can run over the shorter of the two.
    short, long = sorted((as_signal(u, "u"), as_signal(h, "h")), key=len)
    y = np.zeros(len(short) + len(long) - 1, np.result_type(short, long))
    for m, gain in enumerate(short):
        y[m : m + len(long)] += gain * long
    return y


def periodic_response(h: ArrayLike, x: ArrayLike) -> Signal:
    """Return one period of the output of the filter ``h``, given one period of its input.

    >>> periodic_response([1, 1, 1], [1, 0])
    array([2., 1.])
    """
    h, x = as_signal(h, "h"), as_signal(x, "x")
    return circular_convolve(time_alias(h, len(x)), x)


def _of_one_length(x1: ArrayLike, x2: ArrayLike) -> tuple[Signal, Signal]:
    first, second = as_signal(x1, "x1"), as_signal(x2, "x2")
    if len(first) != len(second):
        raise ValueError(
            f"x1 and x2 must have the same length, not {len(first)} and {len(second)}; "
            "zero_pad lengthens a sequence"
        )
    return first, second
