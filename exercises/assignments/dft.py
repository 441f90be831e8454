"""The DFT and its inverse

Write both transforms from their definitions, for complex sequences of any length.

Keep the functions' names and arguments. To check your work, run

    dftcheck check dft.yaml dft.py
"""

import numpy as np


def dft(x: np.ndarray) -> np.ndarray:
    """Discrete Fourier transform (6 points).

    x: a sequence of N complex numbers
    Returns a sequence of N complex numbers.

    The cases have N from 1 to 128. Any length may occur, odd and prime ones too. The result
    must not come from a library version of this task, such as numpy.fft.fft, numpy.fft.ifft
    or scipy.linalg.dft.

    Example: dft([4, 3, 2, 1]) gives [10, 2-2j, 2, 2+2j]
    """
    raise NotImplementedError


def idft(X: np.ndarray) -> np.ndarray:
    """Inverse discrete Fourier transform (4 points).

    X: a sequence of N complex numbers
    Returns a sequence of N complex numbers.

    The cases have N from 1 to 128. Any length may occur, odd and prime ones too. The result
    must not come from a library version of this task, such as numpy.fft.fft, numpy.fft.ifft
    or scipy.linalg.dft. You may call your own dft. A mistake there is charged only once.

    Example: idft([2, 1, 3, 4]) gives [2.5, -0.25-0.75j, 0, -0.25+0.75j]
    """
    raise NotImplementedError
