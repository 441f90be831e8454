"""The orthonormal discrete cosine transforms, as direct sums. A real sequence stays real."""

import math

import numpy as np
from numpy.typing import ArrayLike

from dftref._arguments import Integers, Signal, as_image, as_integer, as_signal
from dftref._kernel import twiddle, weighted_sums


def dct(x: ArrayLike, type: int = 2) -> Signal:
    """Return the orthonormal DCT of type 1, 2, 3 or 4. Type 1 needs two samples or more.

    >>> dct([1, 2, 3, 4], 2)[:2].round(3)
    array([ 5.  , -2.23])
    """
    return _transform(as_signal(x, "x"), _as_type(type))


def idct(X: ArrayLike, type: int = 2) -> Signal:
    """Return the sequence whose DCT of this type is ``X``.

    >>> idct([2, 0, 0, 0], 2)
    array([1., 1., 1., 1.])
    """
    # The inverse of an orthonormal matrix is its transpose, and types 1 and 4 are symmetric.
    transposed = {1: 1, 2: 3, 3: 2, 4: 4}
    return _transform(as_signal(X, "X"), transposed[_as_type(type)])


def dct2(g: ArrayLike) -> Signal:
    """Return the type 2 DCT of each column of ``g``, and then of each row of that.

    >>> dct2([[1, 2], [3, 5]]).round(9)
    array([[ 5.5, -1.5],
           [-2.5,  0.5]])
    """
    return _transform(_transform(as_image(g, "g"), 2).T, 2).T


def idct2(G: ArrayLike) -> Signal:
    """Return the array whose two-dimensional DCT is ``G``.

    >>> idct2([[5.5, -1.5], [-2.5, 0.5]]).round(9)
    array([[1., 2.],
           [3., 5.]])
    """
    return _transform(_transform(as_image(G, "G"), 3).T, 3).T


def _as_type(type: int) -> int:
    if as_integer(type, "type") not in (1, 2, 3, 4):
        raise ValueError(f"type must be 1, 2, 3 or 4, not {type}")
    return int(type)


def _transform(x: Signal, type: int) -> Signal:
    N = len(x)
    if type == 1 and N == 1:
        raise ValueError("a DCT of type 1 needs at least 2 samples, but was given 1")
    weight = {1: _type1, 2: _type2, 3: _type3, 4: _type4}[type]
    return weighted_sums(lambda k, n: weight(N, k, n), x, N)


def _type1(N: int, k: Integers, n: Integers) -> Signal:
    ends = _edge_gain(k % (N - 1)) * _edge_gain(n % (N - 1))
    return math.sqrt(2 / (N - 1)) * ends * _cos_pi(k * n, N - 1)


def _type2(N: int, k: Integers, n: Integers) -> Signal:
    return math.sqrt(2 / N) * _edge_gain(k) * _cos_pi(k * (2 * n + 1), 2 * N)


def _type3(N: int, k: Integers, n: Integers) -> Signal:
    return _type2(N, n, k)


def _type4(N: int, k: Integers, n: Integers) -> Signal:
    return math.sqrt(2 / N) * _cos_pi((2 * k + 1) * (2 * n + 1), 4 * N)


def _edge_gain(index: Integers) -> Signal:
    """Return ``1/sqrt(2)`` where the index is 0, and 1 elsewhere."""
    return np.where(index == 0, math.sqrt(0.5), 1.0)


def _cos_pi(numerator: Integers, denominator: int) -> Signal:
    """Return ``cos(pi * numerator / denominator)``."""
    return twiddle(2 * denominator, numerator).real
