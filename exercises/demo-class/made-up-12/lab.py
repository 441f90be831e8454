# A made-up submission in two files.
import numpy as np
from transforms import dft, idft


def circular_convolve(x1, x2):
    return idft(dft(x1) * dft(x2)).real


def overlap_add(u, h, B):
    y = np.zeros(len(u) + len(h) - 1)
    for start in range(0, len(u), B):
        piece = np.convolve(u[start : start + B], h)
        y[start : start + len(piece)] += piece
    return y
