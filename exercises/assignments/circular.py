"""Circular shift and convolution

Treat each sequence as if its samples stood on a circle.

Keep the functions' names and arguments. To check your work, run

    dftcheck check circular.yaml circular.py
"""

import numpy as np


def circular_shift(x: np.ndarray, m: int) -> np.ndarray:
    """Circular shift (3 points).

    x: a sequence of N complex numbers
    m: the shift, a whole number, which may be negative or large
    Returns a sequence of N complex numbers.

    The cases have N from 1 to 128. Any length may occur, odd and prime ones too. The result
    must not come from a library version of this task, such as numpy.roll.

    Example: circular_shift([4, 3, 2, 1], 1) gives [1, 4, 3, 2]
    """
    raise NotImplementedError


def circular_convolve(x1: np.ndarray, x2: np.ndarray) -> np.ndarray:
    """Circular convolution (7 points).

    x1: a sequence of N real numbers
    x2: a sequence of N real numbers
    Returns a sequence of N real numbers.

    The cases have N from 1 to 128. Any length may occur, odd and prime ones too. The result
    must not come from a library version of this task, such as scipy.ndimage.convolve. You
    may call your own circular_shift. A mistake there is charged only once. You may use a
    library's FFT.

    Example: circular_convolve([2, 4, 3, 1], [4, 3, 2, 1]) gives [21, 27, 29, 23]
    """
    raise NotImplementedError
