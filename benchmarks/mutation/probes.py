"""Decide whether a mutant changes a result, with no help from the spec or its cases.

Every public function is called on a fixed sweep of valid arguments, in the mutant and in the
unchanged library. The sweep crosses each length at which the library changes its method.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from types import ModuleType
from typing import Any

import numpy as np

SHORT = (*range(1, 21), 31, 32, 33, 34, 63, 64, 65)
MEDIUM = (*SHORT, 128, 255, 256, 257, 258, 300, 513)
LONG = (*MEDIUM, 1024, 2049, 4096, 4097, 8192)
SMALL = (1, 2, 3, 4, 5, 8)

Call = tuple[str, tuple[Any, ...]]


@dataclass(frozen=True)
class Probe:
    function: str
    arguments: tuple[Any, ...]

    def result(self, library: ModuleType) -> np.ndarray:
        value = getattr(library, self.function)(*self.arguments)
        return np.concatenate(list(value)) if isinstance(value, Iterator) else np.asarray(value)


def differs(result: np.ndarray, original: np.ndarray) -> bool:
    """Tell whether two results differ in shape, in type, or by more than rounding error."""
    if (result.shape, result.dtype) != (original.shape, original.dtype):
        return True
    return not np.linalg.norm(result - original) <= 1e-12 * max(1, np.linalg.norm(original))


def probes() -> list[Probe]:
    """Return the sweep, with real and with complex samples."""
    calls = [*_of_sizes()]
    for unit in (0, 1j):
        for family in (_transforms, _sequences, _filters, _images):
            calls += family(_Noise(unit))
    return [Probe(*call) for call in calls]


class _Noise:
    def __init__(self, unit: complex) -> None:
        self._unit = unit
        self._rng = np.random.default_rng(0)

    def __call__(self, *shape: int) -> np.ndarray:
        return self._rng.normal(size=shape) + self._unit * self._rng.normal(size=shape)


def _of_sizes() -> Iterator[Call]:
    for N in MEDIUM:
        yield from [("dft_matrix", (N,)), ("direct_cost", (N,)), ("bin_frequencies", (N, 44.1))]
    for bits in range(8):
        for name in ("bit_reversal", "bit_reversal_matrix", "stage_matrices"):
            yield name, (2**bits,)
        yield from (("stage_matrix", (2**bits, s)) for s in range(1, bits + 1))
    for bits, name in product(range(21), ("butterfly_count", "radix2_cost")):
        yield name, (2**bits,)


def _transforms(noise: _Noise) -> Iterator[Call]:
    for N in LONG:
        yield from ((name, (noise(N),)) for name in ("fft", "ifft", "line_spectrum"))
        yield from [("rfft", (noise(N).real,)), ("irfft", (noise(N // 2 + 1), N))]
    for N in MEDIUM:
        yield from ((name, (noise(N),)) for name in ("dft", "idft", "dfs", "idfs"))
    for N, name in product((*SHORT, 300), ("dct", "idct")):
        yield name, (noise(N),)
        yield from ((name, (noise(N), kind)) for kind in (1, 2, 3, 4) if (kind, N) != (1, 1))
    for L, shape in [*product(SMALL, [(), (1,), (3,), (2, 2)]), (300, (300,)), (70_000, (2,))]:
        w = noise(*shape).real
        yield from [("dtft", (noise(L), w)), ("frequency_response", (noise(L), noise(3), w))]
        yield "ztransform", (noise(L), np.exp(1j * w + 1 / L))


def _sequences(noise: _Noise) -> Iterator[Call]:
    for N in (*SHORT, 300):
        for name in ("circular_reverse", "even_part", "odd_part", "centre"):
            yield name, (noise(N),)
        for m in (-(10**30), -N - 1, -1, 0, 1, 2, N, 3 * N + 2):
            yield "circular_shift", (noise(N), m)
        for M, name in product(SMALL, ("upsample", "downsample", "interpolate", "time_alias")):
            yield name, (noise(N), M)
        yield from (("zero_pad", (noise(N), N + extra)) for extra in (0, 1, 5))


def _filters(noise: _Noise) -> Iterator[Call]:
    for N, name in product(MEDIUM, ("circular_convolve", "circular_correlate")):
        yield from [(name, (noise(N), noise(N))), (name, (noise(N).real, noise(N)))]
    for L, P in [*product((1, 2, 3, 7, 12), (1, 2, 3, 5)), (70, 34), (300, 20)]:
        for u, h in [(noise(L), noise(P)), (noise(L).real, noise(P)), (noise(L), noise(P).real)]:
            yield from [("linear_convolve", (u, h)), ("periodic_response", (h, u))]
            for B in (1, 2, 5, 40) if L < 300 else (64, 280):
                yield from [("overlap_add", (u, h, B)), ("overlap_save", (u, h, B + P - 1))]
        chunks = [noise(L), noise(), noise(0), noise(P)]
        yield "overlap_add_stream", (chunks, noise(P), 7)
        yield "overlap_save_stream", (chunks, noise(P), P + 6)


def _images(noise: _Noise) -> Iterator[Call]:
    for shape in [*product(SMALL, SMALL), (300, 2)]:
        yield from ((name, (noise(*shape),)) for name in ("dft2", "idft2", "dct2", "idct2"))
        for kernel in [(1, 1), (2, 3), (5, 4), (6, 7)]:
            yield "convolve2", (noise(*shape), noise(*kernel))
            yield "filter_image", (noise(*shape), noise(*kernel))
