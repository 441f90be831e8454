"""Linear convolution a block at a time, of a whole signal or of a stream that need never end."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from dftref._arguments import Signal, as_numbers, as_signal, as_size, real_if_inputs_are
from dftref.fast import forward, inverse, next_power_of_two
from dftref.sequences import padded


def overlap_add(u: ArrayLike, h: ArrayLike, B: int) -> Signal:
    """Return ``linear_convolve(u, h)``, computed from disjoint blocks of ``B`` input samples.

    >>> overlap_add([1, 2, 3, 4, 5], [1, 1], 2)
    array([1., 3., 5., 7., 9., 5.])
    """
    return np.concatenate(list(overlap_add_stream([as_signal(u, "u")], h, B)))


def overlap_save(u: ArrayLike, h: ArrayLike, B: int) -> Signal:
    """Return ``linear_convolve(u, h)``, computed from overlapping blocks with a ``B``-point DFT.

    >>> overlap_save([1, 2, 3, 4, 5], [1, 1], 4)
    array([1., 3., 5., 7., 9., 5.])
    """
    return np.concatenate(list(overlap_save_stream([as_signal(u, "u")], h, B)))


def overlap_add_stream(chunks: Iterable[ArrayLike], h: ArrayLike, B: int) -> Iterator[Signal]:
    """Filter a stream by overlap-add, in memory that does not grow with the stream's length.

    A chunk is one sample or a sequence of any length. ``B`` samples come out as soon as ``B``
    have gone in. If the stream ends, the rest of the convolution follows.

    >>> list(overlap_add_stream([[1, 2, 3], 4], [1, 1], 2))
    [array([1., 3.]), array([5., 7.]), array([4.])]
    """
    return _add_overlaps(iter(chunks), as_signal(h, "h"), as_size(B, "B"))


def overlap_save_stream(chunks: Iterable[ArrayLike], h: ArrayLike, B: int) -> Iterator[Signal]:
    """Filter a stream by overlap-save, in memory that does not grow with the stream's length.

    A chunk is one sample or a sequence of any length. ``B - P + 1`` samples come out as soon as
    that many have gone in. If the stream ends, the rest of the convolution follows.

    >>> list(overlap_save_stream([[1, 2, 3], 4], [1, 1], 4))
    [array([1., 3., 5.]), array([7., 4.])]
    """
    h, B = as_signal(h, "h"), as_size(B, "B")
    if len(h) > B:
        raise ValueError(f"B must be at least the length of h, {len(h)}, not {B}")
    return _save_overlaps(iter(chunks), h, B)


def _add_overlaps(chunks: Iterable[ArrayLike], h: Signal, B: int) -> Iterator[Signal]:
    overlap = len(h) - 1
    H = forward(padded(h, next_power_of_two(B + overlap)))
    tail: Signal = np.zeros(overlap)
    for block in _in_blocks(chunks, B):
        length = len(block) + overlap
        y = _circular_filter(block, h, H)[:length] + padded(tail, length)
        tail = y[len(block) :]
        yield y[: len(block)]
    if overlap:
        yield tail


def _save_overlaps(chunks: Iterable[ArrayLike], h: Signal, B: int) -> Iterator[Signal]:
    overlap = len(h) - 1
    H = forward(padded(h, B))
    saved: Signal = np.zeros(overlap)
    # Zeros after the last chunk push the end of the convolution out of the filter.
    for block in _in_blocks(chain(chunks, [np.zeros(overlap)]), B - overlap):
        window = np.concatenate([saved, block])
        saved = window[len(block) :]
        yield _circular_filter(window, h, H)[overlap : len(window)]


def _circular_filter(block: Signal, h: Signal, H: Signal) -> Signal:
    """Convolve ``block`` circularly with ``h``, at the length of its DFT ``H``."""
    return real_if_inputs_are(inverse(forward(padded(block, len(H))) * H), block, h)


def _in_blocks(chunks: Iterable[ArrayLike], size: int) -> Iterator[Signal]:
    """Cut a stream into blocks of ``size`` samples. Only the last may be shorter."""
    pending: Signal = np.zeros(0)
    for chunk in chunks:
        samples = np.atleast_1d(as_numbers(chunk, "a chunk"))
        if samples.ndim != 1:
            raise ValueError(f"a chunk must be 1-dimensional, but its shape is {samples.shape}")
        pending = np.concatenate([pending, samples])
        while len(pending) >= size:
            yield pending[:size]
            pending = pending[size:]
    if len(pending):
        yield pending
