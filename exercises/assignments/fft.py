"""The radix-2 FFT

Write a fast transform and its inverse, for lengths that are powers of two.

Keep the functions' names and arguments. To check your work, run

    dftcheck check fft.yaml fft.py
"""

import numpy as np


def fft(x: np.ndarray) -> np.ndarray:
    """Fast Fourier transform (7 points).

    x: a sequence of N complex numbers
    Returns a sequence of N complex numbers.

    The cases have N from 1 to 512. You may assume that N is a power of two. The result must
    not come from a library version of this task, such as numpy.fft.fft, numpy.fft.ifft or
    scipy.linalg.dft. Its work must grow as N log N, which is measured at lengths up to
    4096. A direct sum is not an FFT.

    Example: fft([4, 3, 2, 1]) gives [10, 2-2j, 2, 2+2j]
    """
    raise NotImplementedError


def ifft(X: np.ndarray) -> np.ndarray:
    """Inverse fast Fourier transform (3 points).

    X: a sequence of N complex numbers
    Returns a sequence of N complex numbers.

    The cases have N from 1 to 512. You may assume that N is a power of two. The result must
    not come from a library version of this task, such as numpy.fft.fft, numpy.fft.ifft or
    scipy.linalg.dft. Its work must grow as N log N, which is measured at lengths up to
    4096. A direct sum is not an FFT. You may call your own fft. A mistake there is charged
    only once.

    Example: ifft([2, 1, 3, 4]) gives [2.5, -0.25-0.75j, 0, -0.25+0.75j]
    """
    raise NotImplementedError
