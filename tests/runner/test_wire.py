import io
import struct
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

from grader.runner import wire

DTYPES = ["?", "i1", "<i4", ">i8", "u2", "f2", "f4", ">f8", "c8", "c16"]
VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-(2**63), 2**63 - 1)
    | st.floats()
    | st.complex_numbers()
    | st.text()
    | st.binary()
    | arrays.arrays(
        st.sampled_from(DTYPES), arrays.array_shapes(min_dims=0, min_side=0, max_side=3)
    ),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(), inner, max_size=4),
    max_leaves=8,
)


def spelled(value):
    """Return a form in which equal values are equal, NaN and the sign of zero included."""
    if isinstance(value, np.ndarray):
        return value.dtype.name, value.shape, repr(value.tolist())
    if isinstance(value, list):
        return [spelled(item) for item in value]
    if isinstance(value, dict):
        return {key: spelled(item) for key, item in value.items()}
    return repr(value)


def read(data, limit=wire.MAX_FRAME):
    return wire.read_frame(io.BytesIO(data).read, limit)


@given(VALUES, st.integers(1, 9))
def test_a_value_survives_however_its_bytes_arrive(value, step):
    stream = io.BytesIO(wire.frame(value) + b"next")
    assert spelled(wire.read_frame(lambda size: stream.read(min(size, step)))) == spelled(value)
    assert stream.read() == b"next"


@given(VALUES, st.data())
def test_a_frame_cut_short_is_never_taken_for_a_whole_one(value, data):
    frame = wire.frame(value)
    with pytest.raises(EOFError):
        read(frame[: data.draw(st.integers(0, len(frame) - 1))])


@given(VALUES, st.lists(st.tuples(st.integers(0), st.integers(0, 255)), min_size=1, max_size=4))
def test_damaged_bytes_give_plain_data_or_a_wire_error(value, damage):
    body = bytearray(wire.encode(value))
    for place, byte in damage:
        body[place % len(body)] = byte
    with suppress(wire.WireError):
        found = wire.decode(bytes(body))
        assert spelled(wire.decode(wire.encode(found))) == spelled(found)


def test_an_array_travels_last_index_fastest_and_arrives_writable():
    array = np.asfortranarray([[1, 2], [3, 4]], dtype=">i2")
    assert wire.encode(array) == b"ai\2\2" + struct.pack("<II4h", 2, 2, 1, 2, 3, 4)
    assert wire.decode(wire.encode(array)).flags.writeable


@pytest.mark.parametrize(
    "body",
    [
        b"l\1\0\0\0" * 10_000 + b"N",
        b"l\xff\xff\xff\xff",
        b"s\xff\xff\xff\xffabc",
        b"aO\x08\1\1\0\0\0" + bytes(8),
        b"af\x08\3" + b"\0\0\0\0" + b"\xff\xff\xff\xff" * 2,
        b"NN",
        b"",
    ],
    ids=["deep", "long list", "long string", "objects", "vast and empty", "left over", "nothing"],
)
def test_a_hostile_value_is_refused(body):
    with pytest.raises(wire.WireError):
        wire.decode(body)


def test_a_frame_over_the_limit_is_refused_before_it_is_read():
    with pytest.raises(wire.TooLarge):
        read(b"DFT1" + struct.pack("<I", 1001), limit=1000)


@pytest.mark.parametrize("value", [2**63, {1: 2}, {1}, np.array(["a"]), np.array([None])], ids=repr)
def test_what_cannot_travel_is_refused(value):
    with pytest.raises(wire.WireError):
        wire.encode(value)
