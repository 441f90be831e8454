import numpy as np
import pytest
import scipy.linalg
from support.dftref_arguments import assert_close

import dftref

pytestmark = pytest.mark.parametrize("bits", range(7))


def test_the_stages_multiply_to_the_dft_matrix(bits):
    product = dftref.bit_reversal_matrix(2**bits)
    for stage in dftref.stage_matrices(2**bits):
        product = stage @ product
    assert_close(product, scipy.linalg.dft(2**bits))


def test_bit_reversal_reads_the_binary_digits_backwards(bits):
    expected = [int(f"{n:0{bits}b}"[::-1], 2) for n in range(2**bits)]
    assert dftref.bit_reversal(2**bits).tolist() == expected


def test_the_radix2_counts_are_those_of_the_stage_matrices(bits):
    stages = dftref.stage_matrices(2**bits)
    assert len(stages) == bits
    assert all(set(np.count_nonzero(stage, axis=1)) == {2} for stage in stages)
    # A row of two entries is one addition, and two such rows share a multiplication.
    rows = sum(len(stage) for stage in stages)
    assert dftref.butterfly_count(2**bits) == rows // 2
    assert dftref.radix2_cost(2**bits) == dftref.OperationCount(rows // 2, additions=rows)


def test_the_direct_counts_are_those_of_a_full_matrix(bits):
    matrix = np.ones((bits + 1, bits + 1))
    expected = dftref.OperationCount(matrix.size, additions=matrix[:, 1:].size)
    assert dftref.direct_cost(bits + 1) == expected
