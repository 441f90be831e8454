# A made-up submission: a syntax error in one function, and a sum that is never reset.
import numpy as np


def dft(x):
    N = len(x)
    X, total = [], 0
    for k in range(N):
        total += sum(x * np.exp(-2j * np.pi * k * np.arange(N) / N))
        X.append(total)
    return X


def idft(X):
    k = np.arange(len(X))
    return np.exp(2j * np.pi * np.outer(k, k) / len(X)) @ X / len(X)


def circular_convolve(x1, x2)
    N = len(x1)
    return [sum(x1[m] * x2[(n - m) % N] for m in range(N)) for n in range(N)]


def overlap_add(u, h, B):
    y = np.zeros(len(u) + len(h) - 1)
    for start in range(0, len(u), B):
        piece = np.convolve(u[start : start + B], h)
        y[start : start + len(piece)] += piece
    return y
