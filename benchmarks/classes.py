"""Made-up classes for the grading benchmark. Every fourth submission is wrong."""

from collections.abc import Sequence
from pathlib import Path

_MATRIX = """import numpy as np


def dft(x):
    N = len(x)
    n{number} = np.arange(N)
    F = np.exp(-2j * np.pi * np.outer(n{number}, n{number}) / N)
    return F @ x
"""
_LOOPS = """import cmath


def dft(x, sign{number}=-1):
    N = len(x)
    X = [0] * N
    for k in range(N):
        for n in range(N):
            X[k] += x[n] * cmath.exp(sign{number} * 2j * cmath.pi * k * n / N)
    return X


def idft(X):
    return [value / len(X) for value in dft(X, 1)]


def circular_convolve(x, h):
    return [sum(x[m] * h[(n - m) % len(x)] for m in range(len(x))) for n in range(len(x))]


def filter_block(block, h):
    y = [0] * (len(block) + len(h) - 1)
    for n, sample in enumerate(block):
        for m, tap in enumerate(h):
            y[n + m] += sample * tap
    return y


def overlap_add(x, h, B):
    y = [0] * (len(x) + len(h) - 1)
    for start in range(0, len(x), B):
        for n, value in enumerate(filter_block(x[start : start + B], h)):
            y[start + n] += value
    return y
"""
# Four known mistakes, one pair of them, and one that the spec does not know.
_MATRIX_FAULTS = (
    ("-2j", "2j"),
    ("F @ x", "F @ x / N"),
    ("F @ x", "(F @ x).real"),
    ("arange(N)", "arange(1, N + 1)"),
    ("F @ x", "F.conj() @ x / N"),
    (") / N)", ") / (N + 1))"),
)
_LOOP_FAULTS = (
    ("=-1", "=1"),
    ("value / len(X)", "value"),
    ("n - m", "n + m"),
    ("+= value", "= value"),
)


def _class(template: str, faults: Sequence[tuple[str, str]], count: int) -> list[str]:
    sources = [template.format(number=number) for number in range(count)]
    for turn, number in enumerate(range(3, count, 4)):
        sources[number] = sources[number].replace(*faults[turn % len(faults)])
    return sources


def matrix_class(count: int) -> list[str]:
    """Return distinct sources of a matrix `dft`."""
    return _class(_MATRIX, _MATRIX_FAULTS, count)


def loop_class(count: int) -> list[str]:
    """Return distinct sources, in plain Python loops, for the four tasks of the demo assignment."""
    return _class(_LOOPS, _LOOP_FAULTS, count)


def write_class(folder: Path, sources: Sequence[str]) -> list[Path]:
    """Write one file for each submission."""
    folder.mkdir(parents=True)
    paths = [folder / f"s{number:04}.py" for number in range(len(sources))]
    for path, source in zip(paths, sources, strict=True):
        path.write_text(source, encoding="utf-8")
    return paths
