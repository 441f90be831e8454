# A made-up submission: a rough pi, and the short last block is dropped.
import numpy as np


def dft(x):
    n = np.arange(len(x))
    return np.exp(-2j * 3.1416 * np.outer(n, n) / len(x)) @ x


def idft(X):
    return np.conj(dft(np.conj(X))) / len(X)


def circular_convolve(x1, x2):
    N = len(x1)
    return [sum(x1[m] * x2[(n - m) % N] for m in range(N)) for n in range(N)]


def overlap_add(u, h, B):
    y = np.zeros(len(u) + len(h) - 1)
    for start in range(0, len(u) - B + 1, B):
        piece = np.convolve(u[start : start + B], h)
        y[start : start + len(piece)] += piece
    return y
