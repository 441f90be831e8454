"""The packages, unpacked into their platforms' folders, and run by their own scripts."""

import json
import os
import shutil
import site
import subprocess
import sys
import sysconfig
import tempfile
import venv
import zipfile
from pathlib import Path

import pytest
from support.coursework import HONEST, LAB, SEED, UNSCALED, dftcheck, saved

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the platforms run Linux")

POLICY = "due: 2030-03-04 23:59-05:00\nlate: {per_day: 0.1}\n"
NO_LANDLOCK = """
import errno, os, sys, pyseccomp
rules = pyseccomp.SyscallFilter(pyseccomp.ALLOW)
rules.add_rule(pyseccomp.ERRNO(errno.ENOSYS), 444)  # landlock_create_ruleset
rules.load()
os.execv(sys.argv[1], sys.argv[1:])
"""
PROBE = """
import os

def dft(x):
    done = [f"root={{os.getuid() == 0}}"]
    for name, path, mode in {tries!r}:
        try:
            open(path, mode).close()
            done.append(name)
        except PermissionError:
            pass
    raise RuntimeError(f"<{{' '.join(done)}}>")
"""


def execute(*command, **variables):
    """Run offline. setup.sh finds nothing missing here, and must not reach apt."""
    fixed = {"PATH": os.environ["PATH"], "DFTCHECK_PYTHON": sys.executable}
    fixed |= {"PIP_NO_INDEX": "1", "PIP_COMPILE": "0"}
    done = subprocess.run(
        [str(part) for part in command],
        env=fixed | {name: str(value) for name, value in variables.items()},
        cwd="/",
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def lend_dependencies(base):
    """Make an environment that sees our pip and numpy, and so needs only the wheel installed."""
    venv.create(base, symlinks=True)
    folder = sysconfig.get_path("purelib", "posix_prefix", {"base": base})
    saved(Path(folder, "lent.pth"), "\n".join(site.getsitepackages()))


def hand_in(folder, files):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name, text in files.items():
        saved(folder / name, text)


def results_in(root):
    def refuse(constant):
        raise AssertionError(constant)

    return json.loads((root / "results" / "results.json").read_bytes(), parse_constant=refuse)


def unpack(archive, root):
    with zipfile.ZipFile(archive) as package:
        package.extractall(root / "source")
        mode = package.getinfo("run_autograder").external_attr >> 16
    Path(shutil.copy(root / "source" / "run_autograder", root)).chmod(mode)


@pytest.fixture(scope="module")
def home():
    """A folder open to all users, as a container's are and pytest's are not."""
    with tempfile.TemporaryDirectory() as name:
        Path(name).chmod(0o755)
        yield Path(name)


@pytest.fixture(scope="module")
def no_apt(home):
    """A PATH on which apt-get only records its arguments."""
    saved(home / "bin" / "apt-get", f'#!/bin/sh\necho "$@" >>{home}/apt.log\n').chmod(0o755)
    return f"{home / 'bin'}:{os.environ['PATH']}"


@pytest.fixture(scope="module")
def autograder(home, no_apt):
    root = home / "autograder"
    lab = saved(home / "staff" / "lab5.yaml", LAB + POLICY)
    assert dftcheck("package", "gradescope", lab, "-o", home / "staff") == 0
    unpack(home / "staff" / "autograder.zip", root)
    lend_dependencies(root / "venv")
    execute("bash", root / "source" / "setup.sh", PATH=no_apt)
    return root


def graded(root, files, *wrapper, created_at="2030-03-04T12:00:00.000000-08:00"):
    hand_in(root / "submission", files)
    saved(root / "submission_metadata.json", json.dumps({"created_at": created_at}))
    log = execute(*wrapper, root / "run_autograder")
    return results_in(root), log


def test_the_installed_wheel_packs_itself_again_with_no_source_tree(autograder, tmp_path):
    python = autograder / "venv" / "bin" / "python"
    assert str(autograder) in execute(python, "-c", "import grader; print(grader.__file__)")
    command = python.with_name("dftcheck"), "package", "gradescope", "fft"
    execute(*command, "-o", tmp_path / "again.zip")
    unpack(tmp_path / "again.zip", tmp_path)
    first, second = (next(root.glob("source/*.whl")) for root in (autograder, tmp_path))
    assert first.read_bytes() == second.read_bytes()
    with zipfile.ZipFile(second) as wheel:
        assert "grader/data/spec/symbols.yaml" in wheel.namelist()


def test_late_work_is_graded_and_penalised_by_the_time_of_submission(autograder):
    # Thirty minutes late in the course's zone, although the platform's clock shows 21:29.
    late = "2030-03-04T21:29:00.000000-08:00"
    results, _ = graded(autograder, {"lab5.py": HONEST}, created_at=late)
    assert results["score"] == 9
    assert [test.get("score") for test in results["tests"]] == [None, 6, 4, None]
    assert "1 day late" in results["tests"][-1]["output"]
    assert str(SEED) not in json.dumps(results)


def test_a_broken_submission_gets_zero_and_the_reason(autograder):
    results, _ = graded(autograder, {"lab5.zip": "not a zip"})
    assert (results["score"], results["extra_data"]["graded"]) == (0, True)
    assert results["tests"][0]["status"] == "failed"
    assert "lab5.zip" in results["tests"][0]["output"]


@pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="only root changes user")
def test_without_landlock_a_student_is_a_user_who_is_kept_out(autograder, home):
    package = next(autograder.glob("venv/lib/*/site-packages/dftref"))
    tries = [
        ("control", str(saved(home / "notice.txt", "open to all")), "r"),
        ("seed", str(autograder / "source" / "assignment.yaml"), "r"),
        ("metadata", str(autograder / "submission_metadata.json"), "r"),
        ("reference", str(package / "direct.py"), "r"),
        ("results", str(autograder / "results" / "results.json"), "a"),
    ]
    code = PROBE.format(tries=tries) + "def idft(X):\n    return __import__('numpy').fft.ifft(X)\n"
    results, log = graded(autograder, {"lab5.py": code}, sys.executable, "-c", NO_LANDLOCK)
    assert "Confinement: an unprivileged user" in log
    assert "<root=False control>" in results["tests"][1]["output"]
    assert results["tests"][2]["name"] == "idft: wrong method"


@pytest.mark.parametrize("damage", ["no environment", "no assignment"])
def test_our_own_failure_is_a_valid_result_that_says_so(autograder, tmp_path, damage):
    shutil.copytree(autograder / "source", tmp_path / "source")
    hand_in(tmp_path / "submission", {"lab5.py": HONEST})
    used = tmp_path / "none"
    if damage == "no assignment":
        used = autograder / "venv"
        (tmp_path / "source" / "assignment.yaml").unlink()
    log = execute(autograder / "run_autograder", DFTCHECK_ROOT=tmp_path, DFTCHECK_VENV=used)
    assert "not graded" in log
    assert results_in(tmp_path)["score"] == 0
    assert "The fault is the autograder's" in results_in(tmp_path)["output"]


def test_octave_is_installed_only_when_asked_for(home, no_apt, tmp_path):
    """The Python is one that fails, so each script stops right after its apt step."""
    for tool in ("dirname", "basename"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    lab = saved(tmp_path / "lab5.yaml", LAB)
    for flags in ([], ["--octave"]):
        dftcheck("package", "gradescope", lab, "-o", tmp_path / "a.zip", *flags)
        unpack(tmp_path / "a.zip", tmp_path)
        script = [shutil.which("bash"), tmp_path / "source" / "setup.sh"]
        done = subprocess.run(
            script, env={"PATH": f"{home / 'bin'}:{tmp_path}"}, capture_output=True
        )
        assert b"needs Python 3.10" in done.stderr
        asked = (home / "apt.log").read_text(encoding="utf-8").splitlines()[-1].split()
        assert "python3-venv" in asked
        assert ("octave" in asked) == bool(flags)


def test_prairielearn_installs_itself_and_scores_a_fraction(home, no_apt):
    lab, question, root = saved(home / "pl.yaml", LAB), home / "question", home / "grade"
    assert dftcheck("package", "prairielearn", lab, "-o", question) == 0
    shutil.copytree(question / "tests", root / "tests")
    entry = json.loads((question / "info.json").read_bytes())["externalGradingOptions"][
        "entrypoint"
    ]
    script = root / Path(entry).relative_to("/grade")
    lend_dependencies(root / "venv")
    hand_in(root / "student", {"pl.py": UNSCALED})
    assert "Successfully installed dftcheck" in execute(script, PATH=no_apt)
    results = results_in(root)
    dft, idft = results["tests"]
    assert (results["gradable"], dft["points"], idft["max_points"]) == (True, 6, 4)
    assert 0 < idft["points"] < 4
    assert results["score"] == pytest.approx((6 + idft["points"]) / 10)
    assert "N times too large" in idft["output"]
    stamp = (root / "venv" / "installed").read_text(encoding="utf-8")
    assert f"stamp={stamp}" in script.read_text(encoding="utf-8")
