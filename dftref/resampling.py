"""Changing the sampling rate by a whole factor. A real sequence stays real."""

import numpy as np
from numpy.typing import ArrayLike

from dftref._arguments import Signal, as_signal, as_size, real_if_inputs_are
from dftref.fast import forward, inverse


def upsample(u: ArrayLike, M: int) -> Signal:
    """Put ``M - 1`` zeros after each sample.

    >>> upsample([1, 2], 3)
    array([1., 0., 0., 2., 0., 0.])
    """
    u, M = as_signal(u, "u"), as_size(M, "M")
    y = np.zeros(len(u) * M, u.dtype)
    y[::M] = u
    return y


def downsample(u: ArrayLike, M: int) -> Signal:
    """Keep every ``M``-th sample, starting with sample 0. Nothing is filtered first.

    >>> downsample([1, 2, 3, 4, 5], 2)
    array([1., 3., 5.])
    """
    return as_signal(u, "u")[:: as_size(M, "M")].copy()


def interpolate(x: ArrayLike, M: int) -> Signal:
    """Return ``M*N`` samples of the band-limited periodic signal that passes through ``x``.

    The spectrum is padded with zeros between its positive and negative frequencies.

    >>> interpolate([3, 1], 2)
    array([3., 2., 1., 2.])
    """
    x, M = as_signal(x, "x"), as_size(M, "M")
    N = len(x)
    X = forward(x)
    if N % 2 == 0:
        # The middle bin is both frequency N/2 and frequency -N/2, so each gets half of it.
        X[N // 2] /= 2
    k = np.arange(-(N // 2), N // 2 + 1)
    Y = np.zeros(M * N, np.complex128)
    # Unlike +=, this adds both halves when M = 1 sends them back to one bin.
    np.add.at(Y, k, X[k])
    return real_if_inputs_are(M * inverse(Y), x)
