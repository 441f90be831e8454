"""Block convolution

Filter a long signal one block at a time, in both of the standard ways.

Keep the functions' names and arguments. To check your work, run

    dftcheck check block-convolution.yaml block-convolution.py
"""

import numpy as np


def overlap_add(u: np.ndarray, h: np.ndarray, B: int) -> np.ndarray:
    """Overlap-add (5 points).

    u: the signal, a sequence of L real numbers
    h: the filter, a sequence of P real numbers
    B: the number of new input samples in a block, a positive whole number
    Returns a sequence of L + P - 1 real numbers.

    The cases have L from 1 to 128, P from 1 to 115, B from 1 to 80. Any length may occur,
    odd and prime ones too. The result must not come from a library version of this task,
    such as scipy.signal.oaconvolve. It must work block by block, and never transform the
    whole signal. You may use a library's FFT or convolution on each block.

    Example: overlap_add([2, 3, 1, 4, 5], [2, 1], 2) gives [4, 8, 5, 9, 14, 5]
    """
    raise NotImplementedError


def overlap_save(u: np.ndarray, h: np.ndarray, B: int) -> np.ndarray:
    """Overlap-save (5 points).

    u: the signal, a sequence of L real numbers
    h: the filter, a sequence of P real numbers
    B: the size of a block's DFT, a positive whole number
    Returns a sequence of L + P - 1 real numbers.

    The cases have L from 1 to 128, P from 1 to 43, B from 1 to 80. You may assume that B >=
    P. The result must not come from a library version of this task, such as
    scipy.signal.oaconvolve. It must work block by block, and never transform the whole
    signal. You may use a library's FFT or convolution on each block.

    Example: overlap_save([2, 3, 1, 4, 5], [2, 1], 3) gives [4, 8, 5, 9, 14, 5]
    """
    raise NotImplementedError
