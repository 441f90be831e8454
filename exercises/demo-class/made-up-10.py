# A made-up submission: placeholders that compute nothing.
import numpy as np


def dft(x):
    return np.zeros(len(x), dtype=complex)


def idft(X):
    return X


def circular_convolve(x1, x2):
    return 1
