"""A made-up FFT library with three faults planted on purpose, to show what a report looks like."""

import numpy as np

__version__ = "0.1"


def _radix2(x):
    size = x.shape[-1]
    if size & (size - 1) or size == 1:
        return np.fft.fft(x)
    even, odd = np.fft.fft(x[..., 0::2]), np.fft.fft(x[..., 1::2])
    # Fault: each twiddle factor is made from the one before, so rounding errors pile up.
    steps = np.full(size // 2, np.exp(-2j * np.pi / size))
    turned = odd * np.cumprod(steps) / steps
    return np.concatenate([even + turned, even - turned], axis=-1)


def fft(x):
    return _radix2(np.asarray(x, dtype=complex))


def ifft(x):
    x = np.asarray(x, dtype=complex)
    # Fault: the caller's array is conjugated, and left that way.
    x = np.conjugate(x, out=x if x.flags.writeable else None)
    return np.fft.fft(x).conj() / x.shape[-1]


def rfft(x, n=None, norm=None):
    # Fault: with both n and norm, n is forgotten.
    return np.fft.rfft(x, None if norm == "ortho" else n, norm=norm)
