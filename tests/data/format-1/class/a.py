import numpy as np


def dft(x):
    n = np.arange(len(x))
    return np.exp(-2j * np.pi * np.outer(n, n) / len(x)) @ x / len(x)


def idft(X):
    return np.conj(dft(np.conj(X)))


def energy(x):
    return sum(x**2)


def turn(m, x):
    return np.roll(x, m)


def dct(x):
    n = np.arange(len(x))
    return 2 * np.cos(np.pi * np.outer(n, n + 0.5) / len(x)) @ x
