# A made-up submission: a real buffer, and block results that overwrite each other.
import numpy as np


def dft(x):
    n = np.arange(len(x))
    X = np.zeros(len(x))
    for k in n:
        X[k] = np.sum(x * np.exp(-2j * np.pi * k * n / len(x)))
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
        y[start : start + len(piece)] = piece
    return y
