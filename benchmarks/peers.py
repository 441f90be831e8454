"""The peers of the grading benchmark: ten `allclose` tests of `dft`, by pytest and by nbgrader."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from classes import write_class

_TESTS = [
    f"x = np.arange({size}) + 1j\nassert np.allclose(dft(x), np.fft.fft(x))"
    for size in (1, 2, 3, 4, 5, 7, 8, 16, 31, 64)
]


def pytest_commands(folder: Path, sources: Sequence[str]) -> list[list[str]]:
    """Return a command for each student. No plugin is loaded, which is pytest at its fastest."""
    bodies = [test.replace("\n", "\n    ") for test in _TESTS]
    tests = "".join(f"\ndef test_{n}():\n    {body}\n" for n, body in enumerate(bodies))
    paths = write_class(folder / "pytest", [source + tests for source in sources])
    options = ["-q", "--disable-plugin-autoload", "-p", "no:cacheprovider"]
    return [[sys.executable, "-m", "pytest", *options, str(path)] for path in paths]


def nbgrader_command(folder: Path, sources: Sequence[str]) -> tuple[list[str], Path]:
    """Lay out a course, and return the one command that grades it and the folder to run that in."""
    course, nbgrader = folder / "nbgrader", [sys.executable, "-m", "nbgrader"]
    _save(course / "source/lab/dft.ipynb", _notebook(sources[0]))
    settings = 'c.CourseDirectory.course_id = "benchmark"\n'
    (course / "nbgrader_config.py").write_text(settings, encoding="utf-8")
    subprocess.run(
        [*nbgrader, "generate_assignment", "lab"], cwd=course, check=True, capture_output=True
    )
    released = json.loads((course / "release/lab/dft.ipynb").read_bytes())
    for number, source in enumerate(sources):
        released["cells"][0]["source"] = source
        _save(course / f"submitted/s{number:04}/lab/dft.ipynb", released)
    return [*nbgrader, "autograde", "lab"], course


def _notebook(solution: str) -> dict[str, object]:
    cells = [_cell(solution, "answer", solution=True, grade=False, locked=False)]
    cells += [
        _cell(test, f"test{n}", solution=False, grade=True, locked=True, points=1)
        for n, test in enumerate(_TESTS)
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 4}


def _cell(source: str, name: str, **marks: int) -> dict[str, object]:
    metadata = {"nbgrader": {"grade_id": name, "schema_version": 3, "task": False, **marks}}
    empty = {"execution_count": None, "outputs": []}
    return {"cell_type": "code", "metadata": metadata, "source": source, **empty}


def _save(path: Path, notebook: dict[str, object]) -> None:
    path.parent.mkdir(parents=True)
    path.write_text(json.dumps(notebook), encoding="utf-8")
