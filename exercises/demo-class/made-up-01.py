# A made-up submission: all right, with plain loops.
import numpy as np


def dft(x):
    N = len(x)
    X = np.zeros(N, dtype=complex)
    for k in range(N):
        for n in range(N):
            X[k] += x[n] * np.exp(-2j * np.pi * k * n / N)
    return X


def idft(X):
    k = np.arange(len(X))
    return np.exp(2j * np.pi * np.outer(k, k) / len(X)) @ X / len(X)


def circular_convolve(x1, x2):
    N = len(x1)
    return [sum(x1[m] * x2[(n - m) % N] for m in range(N)) for n in range(N)]


def overlap_add(u, h, B):
    y = np.zeros(len(u) + len(h) - 1)
    for start in range(0, len(u), B):
        piece = np.convolve(u[start : start + B], h)
        y[start : start + len(piece)] += piece
    return y
