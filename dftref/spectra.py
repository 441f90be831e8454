"""Transforms at any frequency, and the frequency axis of the DFT."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dftref._arguments import Integers, Signal, as_numbers, as_signal, as_size, require_real
from dftref._kernel import weighted_sums
from dftref.fast import fft
from dftref.sequences import circular_shift


class LineSpectrum(NamedTuple):
    """The impulses in one period of a Fourier transform."""

    frequencies: Signal
    """Where each impulse stands, in radians a sample."""
    weights: Signal
    """The area of each impulse."""


def dtft(u: ArrayLike, w: ArrayLike) -> Signal:
    """Return ``sum(u[n] * exp(-j*w*n))``, in the shape of ``w``: a number or an array of radians.

    >>> abs(dtft([1, 1], [0, np.pi / 2, np.pi])).round(3)
    array([2.   , 1.414, 0.   ])
    """
    u, w = as_signal(u, "u"), require_real(as_numbers(w, "w"), "w")
    return _at_each(w, lambda w, n: np.exp(-1j * w * n), u)


def ztransform(u: ArrayLike, z: ArrayLike) -> Signal:
    """Return ``sum(u[n] * z**(-n))``, in the shape of ``z``: a number or an array.

    >>> complex(ztransform([1, 2, 4], 2))
    (3+0j)
    """
    u, z = as_signal(u, "u"), as_numbers(z, "z").astype(np.complex128)
    if not z.all():
        raise ValueError("z must not be 0, where a delay 1/z has no value")
    return _at_each(z, lambda z, n: z**-n, u)


def _at_each(points: Signal, weight: Callable[[Signal, Integers], Signal], u: Signal) -> Signal:
    flat = points.ravel()
    sums = weighted_sums(lambda i, n: weight(flat[i], n), u, len(flat))
    # Indexing by () turns an array with no axes into a scalar, and leaves any other alone.
    return sums.reshape(points.shape)[()]


def frequency_response(b: ArrayLike, a: ArrayLike, w: ArrayLike) -> Signal:
    """Return the complex gain at ``w`` of the system ``sum(a[r]*y[n-r]) == sum(b[r]*x[n-r])``.

    For a finite impulse response ``h``, ``b`` is ``h`` and ``a`` is ``[1]``.

    >>> abs(frequency_response([1], [1, -0.5], [0, np.pi])).round(3)
    array([2.   , 0.667])
    """
    numerator, denominator = dtft(as_signal(b, "b"), w), dtft(as_signal(a, "a"), w)
    if not denominator.all():
        raise ValueError("w falls on a pole of the system: the DTFT of a is 0 there")
    return numerator / denominator


def line_spectrum(x: ArrayLike) -> LineSpectrum:
    """Return the Fourier transform of the periodic sequence that has ``x`` as one period.

    It is an impulse of weight ``2*pi*X[k]/N`` at each ``w = 2*pi*k/N``.

    >>> frequencies, weights = line_spectrum([1, -1])
    >>> frequencies / np.pi, weights.real / np.pi
    (array([0., 1.]), array([0., 2.]))
    """
    X = fft(x)
    N = len(X)
    return LineSpectrum(bin_frequencies(N, 2 * np.pi), 2 * np.pi * X / N)


def bin_frequencies(N: int, fs: float) -> Signal:
    """Return ``k*fs/N`` for ``k = 0..N-1``, in the unit of the sampling rate ``fs``.

    >>> bin_frequencies(4, 8000)
    array([   0., 2000., 4000., 6000.])
    """
    N, rate = as_size(N, "N"), require_real(as_numbers(fs, "fs"), "fs")
    if rate.ndim:
        raise ValueError(f"fs must be one number, but its shape is {rate.shape}")
    frequencies: Signal = np.arange(N) * rate / N
    return frequencies


def centre(X: ArrayLike) -> Signal:
    """Reorder the bins so that they run from ``-(N//2)`` upward, with bin 0 in the middle.

    >>> centre([0, 1, 2, -2, -1])
    array([-2., -1.,  0.,  1.,  2.])
    """
    X = as_signal(X, "X")
    return circular_shift(X, len(X) // 2)
