# A made-up submission: the wrong sign in dft, which idft calls.
import numpy as np


def dft(x):
    n = np.arange(len(x))
    return np.exp(2j * np.pi * np.outer(n, n) / len(x)) @ x


def idft(X):
    return np.conj(dft(np.conj(X))) / len(X)


def circular_convolve(x1, x2):
    return np.fft.ifft(np.fft.fft(x1) * np.fft.fft(x2)).real


def overlap_add(u, h, B):
    y = np.zeros(len(u) + len(h) - 1)
    for start in range(0, len(u), B):
        piece = np.convolve(u[start : start + B], h)
        y[start : start + len(piece)] += piece
    return y
