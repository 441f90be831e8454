# A made-up submission: no 1/N, and no wrapping round.
import numpy as np


def dft(x):
    N = len(x)
    W = np.exp(-2j * np.pi / N)
    n = np.arange(N)
    return [np.sum(x * W ** (k * n)) for k in range(N)]


def idft(X):
    k = np.arange(len(X))
    return np.exp(2j * np.pi * np.outer(k, k) / len(X)) @ X


def circular_convolve(x1, x2):
    return np.convolve(x1, x2)[: len(x1)]


def overlap_add(u, h, B):
    size = B + len(h) - 1
    H = np.fft.fft(h, size)
    y = np.zeros(len(u) + size)
    for start in range(0, len(u), B):
        y[start : start + size] += np.fft.ifft(np.fft.fft(u[start : start + B], size) * H).real
    return y[: len(u) + len(h) - 1]
