import pytest
from support import solutions as c
from support.solutions import edited, faults


@pytest.mark.parametrize(
    ("task", "source"),
    [
        ("dft", "def dft(x): return np.fft.fft(x)"),
        ("dft", "from numpy.fft import fft as quick\ndef dft(x): return quick(x)"),
        ("dft", "dft = np.fft.fft"),
        ("dft", "def dft(x): return getattr(np.fft, 'iff' + 't')(x.conj()).conj() * len(x)"),
        ("dft", "import scipy.linalg\ndef dft(x): return scipy.linalg.dft(len(x)) @ x"),
        (
            "dft",
            edited(c.DFT_MATRIX, "N = len(x)", "N = len(x)\n    if N == 12: return np.fft.fft(x)"),
        ),
        ("circular_shift", "def circular_shift(x, m): return np.roll(x, m)"),
        ("linear_convolve", "def linear_convolve(x, h): return np.convolve(x, h)"),
        (
            "overlap_add",
            "from scipy import signal\ndef overlap_add(x, h, B): return signal.oaconvolve(x, h)",
        ),
        ("overlap_add", "def overlap_add(x, h, B): return np.convolve(x, h)"),
    ],
)
def test_a_librarys_version_of_the_task_is_caught_with_its_line(mark, task, source):
    result = mark(source, task)
    assert (result.verdict, result.score) == ("wrong-method", 0)
    assert "library-call" in faults(result)
    assert "line " in " ".join(finding.message for finding in result.faults)


def test_a_slip_on_top_of_a_library_call_earns_nothing(mark):
    result = mark("def dft(x): return np.fft.fft(x) / len(x)", "dft")
    assert (result.score, faults(result)) == (0, {"scale", "library-call"})


def test_a_doubt_passes_the_work_and_flags_it(mark):
    check = "assert np.allclose(X, np.fft.fft(x))\n    return X"
    result = mark(edited(c.DFT_LISTS, "return X", check), "dft")
    assert (result.verdict, result.score) == ("correct", 10)
    assert [finding.kind for finding in result.findings] == ["review"]


def test_only_a_package_that_the_function_uses_is_held_against_it(mark):
    extra = "imports: [numpy]"
    unused = "from scipy import constants\n" + c.DFT_MATRIX
    assert mark(unused, "dft", extra=extra).verdict == "correct"
    assert faults(mark(edited(unused, "np.pi", "constants.pi"), "dft", extra=extra)) == {
        "forbidden-import"
    }


@pytest.mark.parametrize("source", [c.DFT_MATRIX, c.DFT_POWERS, c.DFT_LISTS])
def test_a_direct_sum_is_no_fft(mark, source):
    result = mark(edited(source, "def dft", "def fft"), "fft, largest: 32")
    assert (result.verdict, faults(result)) == ("wrong-method", {"not-fast"})


def test_a_direct_sum_inside_one_call_of_numpy_is_no_fft(mark):
    horner = "def fft(x): return np.polyval(x[::-1], np.exp(-2j*np.pi*np.arange(len(x))/len(x)))"
    assert faults(mark(horner, "fft, largest: 32")) == {"not-fast"}


def test_one_split_into_direct_sums_is_no_fft_but_a_small_base_case_is(mark):
    split = c.DFT_MATRIX + edited(c.FFT_RECURSIVE, "fft(x[", "dft(x[")
    assert faults(mark(split, "fft, largest: 32")) == {"not-fast"}
    hybrid = c.DFT_MATRIX + edited(c.FFT_RECURSIVE, "N <= 1", "N <= 32", "list(x)", "dft(x)")
    assert mark(hybrid, "fft, largest: 32").verdict == "correct"


@pytest.mark.parametrize(
    "source",
    [
        edited(c.LINEAR_FFT, "linear_convolve(x, h)", "overlap_add(x, h, B)"),
        c.DFT_MATRIX
        + c.IDFT_MATRIX
        + """
def overlap_add(x, h, B):
    size = len(x) + len(h) - 1 + 0 * B
    return idft(dft(np.pad(x, (0, size - len(x)))) * dft(np.pad(h, (0, size - len(h)))))
""",
        """
def overlap_add(x, h, B):
    y = np.zeros(len(x) + len(h) - 1)
    for m, tap in enumerate(h):
        y[m:m + len(x)] += tap * x
    return y
""",
    ],
)
def test_a_block_method_without_blocks_is_caught(mark, source):
    result = mark(source, "overlap_add")
    assert (result.verdict, faults(result)) == ("wrong-method", {"not-in-blocks"})


def test_all_the_blocks_may_be_transformed_in_one_call(mark):
    source = """
def overlap_add(x, h, B):
    size = B + len(h) - 1
    blocks = np.pad(x, (0, -len(x) % B)).reshape(-1, B)
    pieces = np.fft.irfft(np.fft.rfft(blocks, size) * np.fft.rfft(h, size), size)
    y = np.zeros(blocks.size + size)
    for r, piece in enumerate(pieces):
        y[r * B:r * B + size] += piece
    return y
"""
    result = mark(source, "overlap_add")
    assert (result.verdict, result.faults) == ("correct", [])
