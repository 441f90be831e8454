import ast
import doctest
import inspect
import sys
from pathlib import Path

import pytest

import dftref

PACKAGE = Path(dftref.__file__).parent
MANUAL = PACKAGE.parent / "docs" / "dftref.md"


def dotted_names(node):
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return []


@pytest.mark.parametrize("path", sorted(PACKAGE.glob("*.py")), ids=lambda path: path.name)
def test_a_module_needs_only_numpy_and_never_its_fft(path):
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    imported = [name for node in nodes for name in dotted_names(node)]
    assert {name.split(".")[0] for name in imported} <= {
        "dftref",
        "numpy",
        *sys.stdlib_module_names,
    }
    assert not [name for name in imported if name.startswith("numpy.fft")]
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert not attributes & {"fft", "convolve", "correlate"}


def test_every_public_function_has_an_example_and_is_in_the_manual():
    manual = MANUAL.read_text(encoding="utf-8")
    for name in dftref.__all__:
        assert f"`{name}" in manual
        public = getattr(dftref, name)
        assert inspect.isclass(public) or ">>>" in public.__doc__


def test_the_examples_in_the_manual_run():
    outcome = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
