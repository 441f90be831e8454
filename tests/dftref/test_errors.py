import re

import numpy as np
import pytest

import dftref

BAD_VALUES = [
    ("dft", [[]], "x must hold at least one sample"),
    ("fft", [3], "x must be 1-dimensional, but its shape is ()"),
    ("idft", [[[1, 2]]], "X must be 1-dimensional, but its shape is (1, 2)"),
    ("dft2", [[1, 2]], "g must be 2-dimensional, but its shape is (2,)"),
    ("dft2", [[[1, 2], [3]]], "g must be an array whose rows are all one length"),
    ("convolve2", [[[1]], [[]]], "g2 must hold at least one sample"),
    ("rfft", [[1, 1j]], "xr must be real"),
    ("irfft", [[1, 2], 4], "X must hold N//2 + 1 = 3 bins for N = 4, not 2"),
    ("irfft", [[1, 2, 3], 3], "X must hold N//2 + 1 = 2 bins for N = 3, not 3"),
    ("time_alias", [[1], 0], "N must be 1 or more, not 0"),
    ("downsample", [[1], -1], "M must be 1 or more, not -1"),
    ("zero_pad", [[1, 2], 1], "N must be at least the length of u, 2, not 1"),
    ("circular_convolve", [[1], [1, 2]], "must have the same length, not 1 and 2"),
    ("circular_correlate", [[1, 2], [1]], "must have the same length, not 2 and 1"),
    ("overlap_save", [[1], [1, 2, 3], 2], "B must be at least the length of h, 3, not 2"),
    ("overlap_add_stream", [[], [1], 0], "B must be 1 or more, not 0"),
    ("overlap_save_stream", [[], [], 4], "h must hold at least one sample"),
    ("dtft", [[1], 1j], "w must be real"),
    ("ztransform", [[1, 2], [1, 0]], "z must not be 0"),
    ("frequency_response", [[1], [1, -1], [1, 0]], "w falls on a pole"),
    ("bin_frequencies", [2, [1, 2]], "fs must be one number"),
    ("dct", [[1, 2], 5], "type must be 1, 2, 3 or 4, not 5"),
    ("idct", [[1], 1], "type 1 needs at least 2 samples"),
    ("stage_matrices", [6], "N must be a power of two for radix 2, not 6"),
    ("stage_matrix", [8, 4], "s must be at most log2(N), 3, not 4"),
]
BAD_TYPES = [
    ("dft", [["1", "2"]], "x must hold real or complex numbers"),
    ("dft", [None], "x must hold real or complex numbers"),
    ("circular_shift", [[1], 1.5], "m must be an integer, not 1.5"),
    ("dft_matrix", [4.0], "N must be an integer, not 4.0"),
    ("dct", [[1], "II"], "type must be an integer, not 'II'"),
]


@pytest.mark.parametrize(("name", "arguments", "message"), BAD_VALUES)
def test_a_bad_value_is_named(name, arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        getattr(dftref, name)(*arguments)


@pytest.mark.parametrize(("name", "arguments", "message"), BAD_TYPES)
def test_a_bad_type_is_named(name, arguments, message):
    with pytest.raises(TypeError, match=re.escape(message)):
        getattr(dftref, name)(*arguments)


def test_a_stream_refuses_a_chunk_of_several_channels():
    with pytest.raises(ValueError, match="a chunk must be 1-dimensional"):
        next(dftref.overlap_add_stream([np.ones((4, 2))], [1], 2))
