"""The library functions whose calls are evidence of a student's method."""

import re
from types import MappingProxyType

# Worth loading once for a whole class. Only these may be, since a child's word is not trusted.
SLOW_IMPORTS = ("scipy", "scipy.fft", "scipy.fftpack", "scipy.linalg", "scipy.signal", "sympy")

_TRANSFORMS = r"i?[rh]?fft[2n]?|i?d[cs]t[2n]?|i?fftshift|r?fftfreq"
_NUMPY = r"convolve|correlate|roll|polymul"
_POCKETFFT = r"c2c|r2c|c2r|r2r_\w+|dct|dst|\w+_hartley"
_SIGNAL = (
    r"(fft|oa)?convolve(2d)?|correlate(2d)?|lfilter|sosfilt|upfirdn|czt|zoom_fft|freqz|hilbert"
    r"|resample(_poly)?|decimate|i?stft"
)

# A module: the prefix of its functions' canonical names, and the names that are watched.
WATCHED = MappingProxyType(
    {
        "numpy": ("numpy", _NUMPY),
        "numpy._core.numeric": ("numpy", _NUMPY),
        "numpy.core.numeric": ("numpy", _NUMPY),
        "numpy._core.multiarray": ("numpy", r"correlate2?"),
        "numpy.core.multiarray": ("numpy", r"correlate2?"),
        "numpy._core._multiarray_umath": ("numpy", r"correlate2?"),
        "numpy.core._multiarray_umath": ("numpy", r"correlate2?"),
        "numpy.ma": ("numpy", r"convolve|correlate"),
        "numpy.polynomial.polynomial": ("numpy", r"polymul"),
        "numpy.fft": ("numpy.fft", _TRANSFORMS),
        "numpy.fft._pocketfft": ("numpy.fft", _TRANSFORMS),
        "numpy.fft._pocketfft_umath": ("numpy.fft._pocketfft_umath", r"i?r?fft\w*"),
        "numpy.fft._pocketfft_internal": ("numpy.fft._pocketfft_internal", r"execute"),
        "scipy.fft": ("scipy.fft", _TRANSFORMS),
        "scipy.fft._pocketfft.pypocketfft": ("scipy.fft._pocketfft", _POCKETFFT),
        "scipy.fft._pocketfft": ("scipy.fft", _TRANSFORMS),
        "scipy.fft._pocketfft.basic": ("scipy.fft", _TRANSFORMS),
        "scipy.fft._basic": ("scipy.fft", _TRANSFORMS),
        "scipy.fft._realtransforms": ("scipy.fft", _TRANSFORMS),
        "scipy.fftpack": ("scipy.fftpack", _TRANSFORMS),
        "scipy.fftpack._basic": ("scipy.fftpack", _TRANSFORMS),
        "scipy.fftpack.convolve": ("scipy.fftpack", r"convolve(_z)?"),
        "scipy.signal": ("scipy.signal", _SIGNAL),
        "scipy.signal._signaltools": ("scipy.signal", _SIGNAL),
        "scipy.linalg": (
            "scipy.linalg",
            r"dft|circulant|toeplitz|convolution_matrix|matmul_toeplitz|solve_circulant",
        ),
        "scipy.ndimage": ("scipy.ndimage", r"(convolve|correlate)(1d)?|shift"),
        "sympy": ("sympy", r"i?fft|convolution"),
        "sympy.discrete": ("sympy", r"i?fft|convolution"),
        "sympy.discrete.transforms": ("sympy", r"i?fft"),
        "sympy.discrete.convolutions": ("sympy", r"convolution(_fft)?"),
        "torch": ("torch", r"roll|conv[12]d|i?stft"),
        "torch.fft": ("torch.fft", _TRANSFORMS),
        "torch.nn.functional": ("torch", r"conv[12]d"),
        "cv2": ("cv2", r"i?dft|i?dct|filter2D|sepFilter2D"),
        "jax.numpy": ("jax.numpy", _NUMPY),
        "jax.numpy.fft": ("jax.numpy.fft", _TRANSFORMS),
        "tensorflow.signal": ("tensorflow.signal", r"i?r?fft([23]d)?|i?dct"),
        "dask.array.fft": ("dask.array.fft", _TRANSFORMS),
        "mkl_fft": ("mkl_fft", _TRANSFORMS),
        "ducc0.fft": ("ducc0.fft", _POCKETFFT),
        "pyfftw.builders": ("pyfftw", _TRANSFORMS),
        "pyfftw.interfaces.numpy_fft": ("pyfftw", _TRANSFORMS),
        "pyfftw.interfaces.scipy_fft": ("pyfftw", _TRANSFORMS),
        "pyfftw.interfaces.scipy_fftpack": ("pyfftw", _TRANSFORMS),
    }
)


def canonical(module: str, name: str) -> str | None:
    """Return the one name by which a watched function is reported, or None for any other."""
    prefix, pattern = WATCHED.get(module, ("", ""))
    if not (prefix and re.fullmatch(pattern, name)):
        return None
    return f"{prefix}.{name.replace('correlate2', 'correlate') if prefix == 'numpy' else name}"
