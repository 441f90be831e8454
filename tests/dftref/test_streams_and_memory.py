import tracemalloc
from collections import deque
from itertools import count, islice, repeat

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.dftref_arguments import assert_close, samples

import dftref

either_stream = pytest.mark.parametrize(
    "stream", [dftref.overlap_add_stream, dftref.overlap_save_stream]
)


def peak_bytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@either_stream
@settings(max_examples=40)
@given(u=samples(), h=samples(), spare=st.integers(0, 9), cuts=st.lists(st.integers(0, 140)))
def test_how_the_stream_is_cut_makes_no_difference(stream, u, h, spare, cuts):
    output = list(stream(np.split(u, sorted(cuts)), h, len(h) + spare))
    assert_close(np.concatenate(output), np.convolve(u, h))
    assert all(len(block) for block in output)


@either_stream
def test_a_stream_may_turn_complex(stream):
    output = np.concatenate(list(stream([[1, 2, 3], [1j], [4, 5, 6, 7]], [1, 2, 3], 3)))
    assert_close(output, np.convolve([1, 2, 3, 1j, 4, 5, 6, 7], [1, 2, 3]))


@pytest.mark.parametrize(
    ("stream", "step"), [(dftref.overlap_add_stream, 4), (dftref.overlap_save_stream, 3)]
)
def test_an_endless_stream_is_read_no_further_than_needed(stream, step):
    source = count()
    output = np.concatenate(list(islice(stream(source, [1, 1], 4), 2)))
    assert_close(output, [0, *range(1, 4 * step - 1, 2)])
    assert next(source) == 2 * step


@either_stream
def test_the_caller_may_overwrite_its_buffer_and_the_blocks_it_gets(stream):
    def refilled():
        buffer = np.zeros(3)
        for start in range(0, 12, 3):
            buffer[:] = range(start, start + 3)
            yield buffer

    output = []
    for block in stream(refilled(), [1, 2, 3], 4):
        output.extend(block)
        block[:] = np.nan
    assert_close(output, np.convolve(range(12), [1, 2, 3]))


@either_stream
def test_memory_does_not_grow_with_the_stream(stream):
    def drain(chunks):
        return lambda: deque(stream(repeat(np.ones(1000), chunks), np.ones(25), 1024), maxlen=0)

    assert peak_bytes(drain(200)) < 1.5 * peak_bytes(drain(10))


@pytest.mark.parametrize(
    "direct_sum",
    [dftref.dft, dftref.dct, lambda x: dftref.circular_convolve(x, x), lambda x: dftref.dtft(x, x)],
)
def test_a_direct_sum_never_holds_its_whole_matrix(direct_sum):
    x = np.ones(2000)
    assert peak_bytes(lambda: direct_sum(x)) < x.nbytes * len(x) / 4
