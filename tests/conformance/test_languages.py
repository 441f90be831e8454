"""Real libraries in C, Node and Octave, and a program that speaks the protocol itself."""

import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from support.libraries import causes, check, examined, script_status
from support.tools import require

ROOT = Path(__file__).parents[2]


@pytest.fixture
def node_folder(tmp_path, monkeypatch):
    modules = Path(os.environ.get("NODE_PATH") or ROOT / "node_modules")
    require(shutil.which("node") and (modules / "dsp.js").is_dir(), "fft.js and dsp.js from npm")
    monkeypatch.setenv("NODE_PATH", str(modules))
    return tmp_path


def target(folder, text):
    (folder / "target.yaml").write_text(f"format: 1\n{text}", encoding="utf-8")
    return examined("target.yaml", folder)


def test_fftw_conforms(tmp_path):
    result = examined("fftw", tmp_path)
    require(result.version, "FFTW")
    assert result.verdict == "conforms"
    for check_id in ("dst.accuracy.single", "irfftn.values", "fft.input", "law.dct.energy"):
        assert check(result, check_id).status == "passed"


def test_a_fault_in_c_gets_a_c_program(tmp_path):
    require(shutil.which("cc"), "a C compiler")
    text = """
language: c
flags: [-DSIGN=-1, -DTURN=6.283185307179586477L]
setup: "#include <complex.h>"
max_length: 16
functions:
  fft: |
    double complex *in = (void *)x, *out = (void *)y;
    for (int k = 0; k < n; k++) {
        out[k] = 0;
        for (int m = 0; m < n; m++)
            out[k] += in[m] * cexpl((n == 6 ? -SIGN : -1) * TURN * I * (k * m % n) / n);
    }
"""
    result = target(tmp_path, text)
    assert causes(result) == {"fft.accuracy.double": "wrong"}
    script = check(result, "fft.accuracy.double").findings[0].script.text
    (tmp_path / "defect.c").write_text(script, encoding="utf-8")
    build = shlex.split(script.partition("and run: ")[2].partition(" &&")[0])
    for flags, status in (([], 1), (["-USIGN", "-DSIGN=1"], 0)):
        subprocess.run([*build, *flags], cwd=tmp_path, check=True)
        assert subprocess.run([tmp_path / "a.out"], capture_output=True).returncode == status


def test_c_that_does_not_compile_is_an_error_with_the_compilers_words(tmp_path):
    require(shutil.which("cc"), "a C compiler")
    result = target(tmp_path, "language: c\ninstall: make it\nfunctions: {fft: 'y[0] = nothing;'}")
    message = check(result, "target.load").findings[0].message
    assert "nothing" in message
    assert message.endswith("To install it: make it")


def test_the_example_program_conforms_and_a_false_declaration_does_not(tmp_path):
    require(shutil.which("cc"), "a C compiler")
    shutil.copytree(ROOT / "docs" / "c-program", tmp_path, dirs_exist_ok=True)
    subprocess.run(["cc", "-O2", "server.c", "-o", "server", "-lm"], cwd=tmp_path, check=True)
    result = examined("direct-dft.yaml", tmp_path)
    assert (result.verdict, result.version) == ("conforms", "1.0")
    assert check(result, "law.dft.pair").status == "passed"
    assert check(result, "fft.input").status == "not-offered"
    result = examined("direct-dft.yaml", tmp_path, scale="backward", max_length=16)
    assert causes(result) == {"ifft.values": "wrong"}
    status, output = script_status(check(result, "ifft.values").findings[0].script, tmp_path)
    assert status == 1
    assert "Not equal to tolerance" in output


def test_fft_js_conforms(node_folder):
    result = examined("fft.js", node_folder)
    assert result.verdict == "conforms"
    assert check(result, "rfft.accuracy.double").status == "passed"


def test_the_defects_of_dsp_js_are_found(node_folder):
    result = examined("dsp.js", node_folder, seconds=1)
    assert causes(result)["RFFT_forward.accuracy.double"] == "error"
    hang = check(result, "RFFT_forward.accuracy.double").findings[0]
    assert "Length 2 is the only one" in hang.message
    with pytest.raises(subprocess.TimeoutExpired):
        script_status(hang.script, node_folder, "node", seconds=1)
    script = check(result, "FFT_inverse.input").findings[0].script
    assert "the input has changed" in script_status(script, node_folder, "node")[1]


def test_a_reused_buffer_in_node(node_folder):
    text = """
language: node
setup: const FFT = require("fft.js"), kept = {};
lengths: powers-of-two
min_length: 2
functions:
  fft: (x) => (new FFT(x.length / 2).transform(kept[x.length] ??= x.slice(), x), kept[x.length])
"""
    result = target(node_folder, text)
    assert causes(result) == {"fft.result": "wrong"}
    script = check(result, "fft.result").findings[0].script
    assert "an earlier result has changed" in script_status(script, node_folder, "node")[1]


def test_octave_with_a_right_and_a_wrong_function(tmp_path):
    require(shutil.which("octave-cli"), "Octave")
    text = """
language: octave
functions:
  fft: {arguments: [n, axis]}
  ifftshift: "@fftshift"
"""
    result = target(tmp_path, text)
    assert causes(result) == {"ifftshift.values": "wrong"}
    assert check(result, "fft.axis").status == check(result, "law.dft.shift").status == "passed"
    script = check(result, "ifftshift.values").findings[0].script
    assert "ASSERT errors" in script_status(script, tmp_path, "octave-cli")[1]
    mended = type(script)("m", script.text.replace("y = fftshift", "y = ifftshift"))
    assert script_status(mended, tmp_path, "octave-cli")[0] == 0
