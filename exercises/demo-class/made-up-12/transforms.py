# A made-up submission in two files: this dft is right for powers of two only.
import numpy as np


def dft(x):
    N = len(x)
    if N == 1:
        return np.array(x, dtype=complex)
    even, odd = dft(x[0::2]), dft(x[1::2])
    turned = np.exp(-2j * np.pi * np.arange(N // 2) / N) * odd
    return np.concatenate([even + turned, even - turned])


def idft(X):
    return np.conj(dft(np.conj(X))) / len(X)
