"""The MATLAB functions that Octave's core lacks, and the wire format in Octave."""

import numpy as np
import pytest
from scipy import fft, linalg, signal
from support.sessions import call

from grader.runner.child import Call
from grader.runner.limits import Limits
from grader.runner.octave import program

X = np.array([1, 2j, -3, 4 + 1j, 0.5, 7])
H = np.array([2, -1, 3j])
GRID = np.arange(6.0).reshape(2, 3) ** 2
EXPECTED = {
    "cconv(x, h)": np.convolve(X, H),
    "cconv(x, h, 6)": linalg.circulant(X)[:, :3] @ H,
    "cconv([1 2 3], [1 1], 2)": [6, 6],
    "size(cconv(x.', h.', 9))": [9, 1],
    "ifft(x, 'symmetric')": fft.irfft(X[:4]),
    "ifft(h, 5, 'symmetric')": fft.irfft(H, 5),
    "[sum([1 2; 3 4], 'all'), max([1 5; 3 4], [], \"all\"), round(pi, 2)]": [10, 5, 3.14],
    "dftmtx(3)": linalg.dft(3),
    "bitrevorder(0:7)": [0, 4, 2, 6, 1, 5, 3, 7],
    "bitrevorder(5)": [5],
    "dct(x)": fft.dct(X, norm="ortho"),
    "idct(x, 8)": fft.idct(X, n=8, norm="ortho"),
    "dct2([0 1 4; 9 16 25])": fft.dctn(GRID, norm="ortho"),
    "idct2([0 1 4; 9 16 25])": fft.idctn(GRID, norm="ortho"),
    "xcorr(x, h)": signal.correlate(X, np.pad(H, (0, 3))),
    "upsample(h, 2)": [2, 0, -1, 0, 3j, 0],
    "downsample(x, 4, 1)": X[1::4],
    "buffer(1:5, 2)": [[1, 3, 5], [2, 4, 0]],
    "buffer(1:5, 3, 1)": [[0, 2, 4], [1, 3, 5], [2, 4, 0]],
    "buffer(1:5, 3, 1, 'nodelay')": [[1, 3], [2, 4], [3, 5]],
    "convmtx(h.', 4)": linalg.convolution_matrix(H, 4),
    "padarray(h, [0 2], 'post')": np.pad(H, (0, 2)),
    "padarray(h, 1, 5)": np.pad([H], ((1, 1), (0, 0)), constant_values=5),
    "paddata(h, 4)": np.pad(H, (0, 1)),
    "de2bi([1 6], 4, 'left-msb')": [[0, 0, 0, 1], [0, 1, 1, 0]],
    "bi2de(de2bi(0:3), 'left-msb')": [0, 2, 1, 3],
    "[width(x), height(x), rms([1 7]), mag2db(100)]": [6, 1, 5, 40],
    "[contains(string(125), '25'), anynan(x), allfinite(x)]": [1, 0, 1],
}


def test_the_stand_ins_give_the_documented_values(submit):
    lines = (f"f{index} = @(x, h) {code};" for index, code in enumerate(EXPECTED))
    session = submit({"lab.m": "\n".join(lines)})
    for index, (code, expected) in enumerate(EXPECTED.items()):
        assert call(session, f"f{index}", X, H) == pytest.approx(np.array(expected)), code


def test_the_wire_files_alone_make_a_child(runner):
    binary = program.find_octave()
    serve = "wire_serve(@(name, args, kwargs) feval(name, args{:}), struct('ready', true))"
    command = [str(binary), *program.OPTIONS, "--eval", serve]
    cube = np.arange(24, dtype=np.int16).reshape(2, 3, 4)
    plain = [None, "é", True, {"a b": []}]
    calls = [Call("deal", [value]) for value in (plain, cube, X.astype(np.complex64))]
    files, readable = program.shipped("wire"), program.installation(binary)
    with runner.child(command, files, Limits(), readable) as child:
        assert child.start() == {"ready": True}
        same, block, column, failure = child.call([*calls, Call("error", ["no"])])
    assert same == plain
    assert (block.dtype, block.tolist()) == (cube.dtype, cube.tolist())
    assert (column.dtype, column.tolist()) == (np.complex64, X[:, None].tolist())
    assert (failure.kind, failure.message) == ("raised", "no")
