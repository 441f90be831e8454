# A made-up submission: idft is a copy of dft, and the convolution is a correlation.
import numpy as np


def dft(x):
    n = np.arange(len(x))
    return np.exp(-2j * np.pi * np.outer(n, n) / len(x)) @ x


def idft(x):
    n = np.arange(len(x))
    return np.exp(-2j * np.pi * np.outer(n, n) / len(x)) @ x


def circular_convolve(x1, x2):
    N = len(x1)
    return [sum(x1[m] * x2[(n + m) % N] for m in range(N)) for n in range(N)]


def overlap_add(u, h, B):
    size = B + len(h) - 1
    H = np.fft.fft(h, size)
    y = np.zeros(len(u) + size)
    for start in range(0, len(u), B):
        y[start : start + size] += np.fft.ifft(np.fft.fft(u[start : start + B], size) * H).real
    return y[: len(u) + len(h) - 1]
