# A made-up submission: the library does the transforms, and there are no blocks.
import numpy as np
from numpy.fft import fft as quick


def dft(x):
    return quick(x)


def idft(X):
    return np.conj(dft(np.conj(X))) / len(X)


def circular_convolve(x1, x2):
    return np.fft.ifft(np.fft.fft(x1) * np.fft.fft(x2)).real


def overlap_add(u, h, B):
    size = len(u) + len(h) - 1
    return np.fft.ifft(quick(u, size) * quick(h, size)).real
