import math

import numpy as np
import pytest
from flint import acb, ctx

import dftref

LONG = [127, 128, 257, 1000, 1024, 4097, 8192, 65536, 65537]


def error_in_eps(result, exact):
    """Return the relative 2-norm error, with the subtraction done in ball arithmetic."""
    pairs = zip(result.tolist(), exact, strict=True)
    errors = [complex(acb(value) - ball) for value, ball in pairs]
    return np.linalg.norm(errors) / np.linalg.norm(result) / np.finfo(float).eps


def assert_accurate(transform, N, inverse):
    x = np.random.default_rng(N).normal(size=(N, 2)) @ [1, 1j]
    with ctx.workprec(100):
        exact = acb.dft(x.tolist(), inverse)
        assert error_in_eps(transform(x), exact) <= 4 * math.sqrt(math.log2(N)), N


@pytest.mark.parametrize(
    ("transform", "inverse"),
    [(dftref.fft, False), (dftref.ifft, True), (dftref.dft, False), (dftref.idft, True)],
)
def test_every_short_length_is_within_the_bound(transform, inverse):
    for N in range(2, 101):
        assert_accurate(transform, N, inverse)


@pytest.mark.parametrize("N", LONG)
def test_a_long_fft_is_within_the_bound(N):
    assert_accurate(dftref.fft, N, inverse=False)


def test_quarter_turns_are_exact():
    assert dftref.dft_matrix(12)[3, :4].tolist() == [1, -1j, -1, 1j]
