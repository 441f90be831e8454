"""The two system calls that the standard library lacks."""

import ctypes
import os
import struct
from functools import cache

SET_PDEATHSIG, SET_NAME, GET_NAME, SET_SECCOMP, SET_NO_NEW_PRIVS = 1, 15, 16, 22, 38
_CAPABILITY_VERSION_3 = 0x20080522


@cache
def libc() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)


def prctl(option: int, value: int, data: bytes | None = None) -> None:
    zero = ctypes.c_ulong(0)
    _check("prctl", libc().prctl(option, ctypes.c_ulong(value), data, zero, zero))


def drop_capabilities() -> None:
    """Give up all that sets root apart, such as reading any file and raising limits."""
    header = ctypes.create_string_buffer(struct.pack("Ii", _CAPABILITY_VERSION_3, 0))
    _check("capset", libc().capset(header, bytes(24)))


def _check(name: str, result: int) -> None:
    if result:
        number = ctypes.get_errno()
        raise OSError(number, f"{name}: {os.strerror(number)}")
