"""What each shipped template's answers must be, from its givens alone, by numpy and scipy.

Each oracle takes a ``Course`` and the givens of results.json, and returns a list of the parts'
answers. Nothing here imports the grader or dftref.
"""

from dataclasses import dataclass

import numpy as np
import scipy.fft
import scipy.linalg
import scipy.signal


@dataclass(frozen=True)
class Course:
    sign: str = "minus"
    norm: str = "backward"
    dct: str = "ortho"
    length: str = "full"
    w: str = "minus"
    block: str = "usual"

    def dft(self, x):
        x, norm = np.asarray(x), self.norm.replace("none", "backward")
        flipped = self.sign == "plus"
        return np.fft.fftn(x.conj(), norm=norm).conj() if flipped else np.fft.fftn(x, norm=norm)

    def matrix(self, size):
        return np.array([self.dft(column) for column in np.eye(size)]).T

    def signal(self, spectrum):
        """The sequence that has this DFT."""
        return np.linalg.solve(self.matrix(len(spectrum)), spectrum)

    def idft(self, spectrum):
        return self.signal(spectrum) * (len(spectrum) if self.norm == "none" else 1)

    def dtft(self, h, w):
        response = scipy.signal.freqz(h, worN=np.atleast_1d(w).astype(float))[1]
        return response.conj() if self.sign == "plus" else response

    def tone(self, turns, size):
        return np.exp(
            (2j if self.sign == "minus" else -2j) * np.pi * turns * np.arange(size) / size
        )

    def cosine(self, x):
        halved = 2 ** np.ndim(x) if self.dct == "plain" else 1
        return scipy.fft.dctn(x, norm="ortho" if self.dct == "ortho" else None) / halved

    def filtered(self, u, h):
        return np.convolve(u, h)[: len(u) if self.length == "input" else None]


def mirrored(x):
    return np.roll(x[::-1], 1)


def cyclic(first, second):
    return np.fft.ifft(np.fft.fft(first) * np.fft.fft(second))


def padded(x, size):
    return np.pad(x, (0, size - len(x)))


def of_signal(*changes):
    """The student is given X, and asked for the transforms of sequences made from x."""
    return lambda c, X, **_: [c.dft(change(c.signal(X))) for change in changes]


def even(x):
    return (x + mirrored(x).conj()) / 2


def odd(x):
    return (x - mirrored(x).conj()) / 2


def aliasing_length(c, L, P, N):
    linear = np.convolve(np.ones(L), np.ones(P))
    circular = cyclic(padded(np.ones(L), N), padded(np.ones(P), N))
    return [len(linear), np.flatnonzero(abs(circular - linear[:N]) > 0.5)]


def zero_padding(c, fs, L, spacing, f):
    size = next(size for size in range(L, 10_000) if fs == spacing * size)
    power = next(2**bits for bits in range(20) if fs / 2**bits <= spacing)
    return [size - L, np.flatnonzero(np.isclose(np.fft.fftfreq(size, 1 / fs), f))[0], power]


def real_series(c, N, half):
    x = c.signal(np.fft.fft(np.fft.irfft(half, N)))
    assert np.allclose(x.imag, 0)
    return [c.dft(x)[3], c.dft(even(x)), c.dft(odd(x))]


def butterflies(size):
    return 0 if size == 1 else 2 * butterflies(size // 2) + size // 2


def circulant(c, N, x):
    matrix = scipy.linalg.circulant(x)
    return [matrix, [(matrix @ c.tone(k, N))[0] for k in range(N)]]


def stuffed(x, factor):
    return np.kron(x, [1] + [0] * (factor - 1))


ORACLES = {
    "dft": lambda c, N, x: [c.dft(x)],
    "dft-8": lambda c, N, x: [c.dft(x)],
    "dft-sinusoids": lambda c, N, x: [c.dft(x)],
    "dfs": lambda c, N, x: [c.dft(x)],
    "idft": lambda c, N, X: [c.idft(X)],
    "stem-plot": lambda c, N, x: [c.dft(x)[0], c.dft(x)[N // 2], c.dft(x).sum()],
    "dft-linearity": lambda c, N, X1, X2, a, b: [c.dft(a * c.signal(X1) + b * c.signal(X2))],
    "dft-duality": lambda c, N, x, X: [c.dft(c.dft(x))],
    "dft-shift": lambda c, N, X, m: [c.dft(np.roll(c.signal(X), m))],
    "dft-modulation": lambda c, N, X, **g: [c.dft(c.tone(g["l"], N) * c.signal(X))],
    "dft-convolution": lambda c, N, X1, X2: [c.dft(cyclic(c.signal(X1), c.signal(X2)))],
    "dft-product": lambda c, N, X1, X2: [c.dft(c.signal(X1) * c.signal(X2))],
    "dft-conjugate": of_signal(np.conj, lambda x: mirrored(x).conj()),
    "dft-real-imaginary": of_signal(np.real, np.imag),
    "dft-symmetric-parts": of_signal(even, odd),
    "dfs-shift": lambda c, N, X, m, **g: [
        c.dft(np.roll(c.signal(X), m)),
        c.dft(c.tone(g["l"], N) * c.signal(X)),
    ],
    "dfs-convolution": lambda c, N, X1, X2: [
        c.dft(cyclic(c.signal(X1), c.signal(X2))),
        c.dft(c.signal(X1) * c.signal(X2)),
    ],
    "dfs-symmetry": of_signal(np.conj, np.real, even),
    "dfs-antisymmetry": of_signal(lambda x: mirrored(x).conj(), lambda x: 1j * x.imag, odd),
    "dfs-duality": lambda c, N, x, X, a: [c.dft(c.dft(x)), c.dft(a * x + X)],
    "dfs-real": real_series,
    "real-spectrum": lambda c, N, half: [np.fft.fft(np.fft.irfft(half, N))[len(half) :]],
    "even-odd": lambda c, N, x: [even(x), odd(x)],
    "real-even-odd-dft": of_signal(lambda x: x + mirrored(x), lambda x: x - mirrored(x)),
    "parseval": lambda c, N, X: [np.linalg.norm(c.signal(X)) ** 2],
    "circular-shift": lambda c, N, x, m: [np.roll(x, m)],
    "circular-convolution": lambda c, N, x1, x2: [cyclic(x1, x2)],
    "circular-correlation": lambda c, N, x1, x2: [[x1 @ np.roll(x2, n) for n in range(N)]],
    "linear-convolution": lambda c, L, P, u, h: [np.convolve(u, h)],
    "aliasing-length": aliasing_length,
    "aliased-convolution": lambda c, L, P, N, u, h, y: [cyclic(padded(u, N), padded(h, N))],
    "dtft-sampling": lambda c, L, N, u: [
        np.fft.ifft(Course().dtft(u, 2 * np.pi * np.arange(N) / N))
    ],
    "overlap-add": lambda c, L, P, B, u, h: [c.filtered(u, h)],
    "overlap-save": lambda c, L, P, B, u, h: [c.filtered(u, h)],
    "bin-frequency": lambda c, N, fs, k1, k2: list(np.fft.fftfreq(N, 1 / fs)[[k1, k2]]),
    "zero-padding": zero_padding,
    "dtft-filter": lambda c, P, h: [c.dtft(h, [0, np.pi / 2, np.pi])],
    "dtft-linear-phase": lambda c, h, w0: [abs(c.dtft(h, w0)[0])],
    "resampling": lambda c, L, u, M, D: [stuffed(u, M)[::D]],
    "resampling-dft": of_signal(lambda x: stuffed(x, 2), lambda x: x[::2]),
    "dft-matrix": lambda c, N, row: [c.matrix(N)[row]],
    "circulant-matrix": circulant,
    "fft-butterflies": lambda c, N, x: [[*np.fft.fft(x[::2]), *np.fft.fft(x[1::2])], c.dft(x)],
    "bit-reversal": lambda c, N, places: [
        [int(format(place, f"0{N.bit_length() - 1}b")[::-1], 2) for place in places]
    ],
    "fft-cost": lambda c, N: [N * N, butterflies(N), 2 * butterflies(N)],
    "dft2": lambda c, N, M, g: [c.dft(g)],
    "dct": lambda c, N, x: [c.cosine(x)],
    "dct2": lambda c, g: [c.cosine(g)],
    "true-false": lambda c, statements: [holds(name) for name in statements],
}


def holds(name):
    """Try a statement on one irregular sequence, with a shift of 2."""
    x = np.array([1 + 2j, -3, 0.5j, 4, 2 - 1j])
    fft, kernel = np.fft.fft, np.exp(-2j * np.pi * np.arange(5) * 2 / 5)
    X, R = fft(x), fft(x.real)
    left, right = {
        "dft.shift": (fft(np.roll(x, 2)), kernel * X),
        "dft.modulation": (fft(x / kernel), np.roll(X, 2)),
        "dft.conjugate": (fft(x.conj()), mirrored(X).conj()),
        "dft.conjugate-reversal": (fft(mirrored(x).conj()), X.conj()),
        "dft.imaginary-part": (fft(1j * x.imag), odd(X)),
        "dft.duality": (fft(X), 5 * mirrored(x)),
        "dft.real.hermitian": (R, mirrored(R).conj()),
        "dft.real.im-odd": (R.imag, -mirrored(R).imag),
        "dft.real.magnitude": (abs(R), abs(mirrored(R))),
        "kernel.conjugate": (kernel.conj(), np.exp(-2j * np.pi * np.arange(5) * 3 / 5)),
        "false.modulation-sign": (fft(x * kernel), np.roll(X, 2)),
        "false.linear-shift": (fft([0, 0, *x[:3]]), kernel * X),
        "false.conjugate": (fft(x.conj()), X.conj()),
        "false.missing-j": (fft(x.imag), odd(X)),
        "false.hermitian-complex": (X, mirrored(X).conj()),
        "false.real-is-even": (R, mirrored(R)),
        "false.im-double-negation": (R.imag, -mirrored(R).conj().imag),
        "false.kernel-conjugate": (kernel.conj(), kernel),
    }[name]
    return bool(np.allclose(left, right))


DIMENSIONS = {"number": 0, "truth": 0, "sequence": 1, "indices": 1, "matrix": 2}
_SEQUENCES = {"x", "x1", "x2", "X", "X1", "X2", "u", "h", "y", "half", "places"}


def decoded(stored, dimensions):
    """Read a value of results.json, in which a complex number is [re, im]."""
    array = np.array(stored)
    value = array[..., 0] + 1j * array[..., 1] if array.ndim > dimensions else array
    return value if dimensions else value.item()


def givens_of(problem):
    return {
        name: stored
        if name == "statements"
        else decoded(stored, 2 if name == "g" else int(name in _SEQUENCES))
        for name, stored in problem["given"].items()
    }


def by_part(problem, key):
    return list(problem[key].values()) if isinstance(problem[key], dict) else [problem[key]]


def answers_of(problem):
    pairs = zip(by_part(problem, "answer"), by_part(problem, "answer_kind"), strict=True)
    return [decoded(stored, DIMENSIONS[kind]) for stored, kind in pairs]
