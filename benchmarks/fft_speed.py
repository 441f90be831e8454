"""Time dftref.fft beside numpy.fft.fft, and measure the error of both against python-flint.

Run it with ``python benchmarks/fft_speed.py``. Times are CPU time, the best of several rounds.
"""

import math
import time
import timeit
from collections.abc import Callable

import numpy as np
from flint import acb, ctx

import dftref

Transform = Callable[[np.ndarray], np.ndarray]

TIMED_LENGTHS = (64, 1000, 1024, 65536, 65537)
SWEPT_LENGTHS = (
    *range(2, 1025),
    *(2**bits + step for bits in range(11, 17) for step in (-1, 0, 1)),
)


def noise(N: int) -> np.ndarray:
    return np.random.default_rng(N).normal(size=(N, 2)) @ [1, 1j]


def seconds(transform: Transform, x: np.ndarray) -> float:
    calls = max(3, 500_000 // len(x))
    rounds = timeit.repeat(lambda: transform(x), timer=time.process_time, number=calls, repeat=7)
    return min(rounds) / calls


def errors_in_eps(x: np.ndarray) -> list[float]:
    """Return the relative 2-norm errors of dftref and of numpy."""
    with ctx.workprec(128):
        exact = acb.dft(x.tolist())
        nearest = np.array([complex(ball) for ball in exact])
        remainder = np.array([complex(ball - complex(ball)) for ball in exact])
    unit = np.linalg.norm(nearest) * np.finfo(float).eps
    return [np.linalg.norm(fft(x) - nearest - remainder) / unit for fft in (dftref.fft, np.fft.fft)]


def main() -> None:
    errors = {N: errors_in_eps(noise(N)) for N in sorted({*SWEPT_LENGTHS, *TIMED_LENGTHS})}
    print("| N | time, as a multiple of numpy's | error (eps) | numpy's error (eps) |")
    print("|---|---|---|---|")
    for N in TIMED_LENGTHS:
        ratio = seconds(dftref.fft, noise(N)) / seconds(np.fft.fft, noise(N))
        print(f"| {N:,} | {ratio:.1f} | {errors[N][0]:.2f} | {errors[N][1]:.2f} |")
    worst, N = max((ours / math.sqrt(math.log2(N)), N) for N, (ours, _) in errors.items())
    print(f"\nOver {len(errors):,} lengths, the worst is {worst:.2f} sqrt(log2 N) eps, at N = {N}.")


if __name__ == "__main__":
    main()
