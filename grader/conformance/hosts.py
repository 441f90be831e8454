"""For each language: how a library's process is started, and how a call is put to it."""

import json
import os
import shutil
import struct
import subprocess
import sys
from importlib.util import find_spec
from keyword import iskeyword
from pathlib import Path
from typing import Any

import numpy as np

from grader.conformance.calls import Array, Call
from grader.conformance.dialects import LAYOUTS, keywords, out_expression, positional_options
from grader.conformance.discovery import candidates
from grader.conformance.packing import native_arguments
from grader.conformance.source import fill
from grader.conformance.targets import Target
from grader.runner import wire
from grader.runner.child import Call as Request
from grader.runner.octave import program as octave

ADAPTERS = Path(__file__).with_name("adapters")
_COMPILE_SECONDS = 300


class Unavailable(Exception):
    """The library cannot be started. The message says why."""


class Host:
    """A program that speaks the protocol by itself. Each adapter refines this."""

    watches_input = False
    watches_results = False
    refusals: tuple[str, ...] = ()

    def __init__(self, target: Target) -> None:
        self.target = target
        self.file = target.file

    def command(self, scratch: Path) -> list[str]:
        """Prepare whatever is needed in ``scratch``, and return the command line."""
        return [self.locate(self.file.command[0]), *self.file.command[1:]]

    def request(self, call: Call, expected: Array) -> Request:
        return Request(call.function.name, native_arguments(call), keywords(call))

    def result(self, value: Any, call: Call, expected: Array) -> Any:
        """Return a reply's result in the shape that the library meant."""
        return value

    def locate(self, program: str) -> str:
        # A virtual environment's Python is a link, which must not be followed.
        path = self.target.folder.absolute() / Path(program).expanduser()
        found = shutil.which(
            program if Path(program).name == program and program[:2] != "./" else path
        )
        if found is None:
            raise Unavailable(f"The program {program} was not found.")
        return found

    def _settings(self, scratch: Path, **settings: object) -> str:
        path = scratch / "settings.json"
        path.write_text(json.dumps({"version": self.file.version, **settings}), encoding="utf-8")
        return str(path)


class PythonHost(Host):
    watches_input = watches_results = True

    @property
    def alias(self) -> str | None:
        """The name that `preamble` gives the module."""
        module = self.file.module
        return "library" if module and module.lower().endswith(".py") else module

    @property
    def preamble(self) -> str:
        module = self.file.module
        path = (self.target.folder / (module or "")).resolve()
        is_file = module != self.alias
        if is_file and not path.is_file():
            raise Unavailable(f"There is no file {module}.")
        loading = fill(
            "load.py.j2",
            module=module,
            path=path if is_file else None,
            is_importable=is_file and self._is_importable(path),
        )
        return f"{loading}{self.file.setup}".strip()

    def _is_importable(self, path: Path) -> bool:
        """Say whether a plain import is sure to find this file, and no other of its name."""
        name = path.stem
        if (
            self.file.interpreter
            or path.suffix != ".py"
            or not name.isidentifier()
            or iskeyword(name)
        ):
            return False
        is_shadowed = path.with_suffix("").exists() or (
            path.parent != self.target.folder.resolve() and any(self.target.folder.glob(f"{name}*"))
        )
        return not is_shadowed and name not in sys.modules and find_spec(name) is None

    def command(self, scratch: Path) -> list[str]:
        listed = self.file.functions
        settings = self._settings(
            scratch,
            preamble=self.preamble,
            alias=self.alias,
            wrap=self.file.wrap,
            unwrap=self.file.unwrap,
            functions={
                name: (entry.call or name) if name in listed else None
                for name, entry in candidates(self.file).items()
            },
        )
        python = self.locate(self.file.interpreter or sys.executable)
        return [python, str(ADAPTERS / "python_adapter.py"), wire.__file__, settings]

    def request(self, call: Call, expected: Array) -> Request:
        details = {
            "options": repr(keywords(call)),
            "layout": LAYOUTS.get(call.layout, "x"),
            "out": out_expression(call, expected),
            "out_name": call.function.traits.rename.get("out", "out"),
            "before": call.before,
        }
        return Request(call.function.name, native_arguments(call), details)


class NodeHost(Host):
    watches_input = watches_results = True

    def command(self, scratch: Path) -> list[str]:
        functions = {name: entry.call or name for name, entry in self.file.functions.items()}
        settings = self._settings(scratch, preamble=self.file.setup, functions=functions)
        node = self.locate(self.file.interpreter or "node")
        return [node, str(ADAPTERS / "node_adapter.cjs"), settings]

    def request(self, call: Call, expected: Array) -> Request:
        arguments = native_arguments(call) + positional_options(call, "node")
        return Request(call.function.name, arguments, {"before": call.before})


class CHost(Host):
    watches_input = True

    @property
    def compiler(self) -> str:
        return self.file.interpreter or os.environ.get("CC") or "cc"

    def command(self, scratch: Path) -> list[str]:
        entries = self.file.functions.values()
        precisions = [
            (entry.call, entry.dtypes or self.file.dtypes or ("double",)) for entry in entries
        ]
        routines = [
            (code if precision in offered else "", precision == "single")
            for code, offered in precisions
            for precision in ("double", "single")
        ]
        source, program = scratch / "routines.c", scratch / "adapter"
        text = fill(
            "adapter.c.j2", setup=self.file.setup, version=self.file.version, routines=routines
        )
        source.write_text(text, encoding="utf-8")
        sources = [str(ADAPTERS / "c_adapter.c"), str(source)]
        self._compile(["-O2", "-I.", "-o", str(program), *sources, *self.file.flags, "-lm"])
        return [str(program)]

    def _compile(self, arguments: list[str]) -> None:
        try:
            done = subprocess.run(
                [self.locate(self.compiler), *arguments],
                cwd=self.target.folder,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_COMPILE_SECONDS,
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise Unavailable(f"The compiler did not finish: {error}") from None
        if done.returncode:
            raise Unavailable(f"It does not compile:\n{done.stderr.strip()[:1500]}")

    def request(self, call: Call, expected: Array) -> Request:
        x = native_arguments(call)[0]
        index = 2 * list(self.file.functions).index(call.function.name) + call.is_single
        size = expected.size * call.result_dtype(expected).itemsize
        shape = (*call.sizes, 0, 0, 0)[:4]
        head = struct.pack("8i", index, call.options.get("type", 2), size, len(call.sizes), *shape)
        return Request(call.function.name, [head, x.tobytes()])

    def result(self, value: Any, call: Call, expected: Array) -> Any:
        return np.frombuffer(value, call.result_dtype(expected)).reshape(expected.shape)


class OctaveHost(Host):
    # An array has no last axis of length 1 to transform.
    refusals = ("DIM must be a valid dimension",)

    def command(self, scratch: Path) -> list[str]:
        functions = {name: entry.call or f"@{name}" for name, entry in self.file.functions.items()}
        text = fill(
            "adapter.m.j2", setup=self.file.setup, version=self.file.version, functions=functions
        )
        (scratch / "adapter.m").write_text(text, encoding="utf-8")
        codec = Path(octave.__file__).with_name("wire")
        program = self.locate(self.file.interpreter or "octave-cli")
        return [program, *octave.OPTIONS, "--path", str(codec), str(scratch / "adapter.m")]

    def request(self, call: Call, expected: Array) -> Request:
        arguments = native_arguments(call) + positional_options(call, "octave")
        rows = [
            np.array([value], float) if isinstance(value, (tuple, list)) else value
            for value in arguments
        ]
        return Request(call.function.name, rows)

    def result(self, value: Any, call: Call, expected: Array) -> Any:
        """Octave has no vectors but rows and columns, and drops trailing dimensions of 1."""
        if isinstance(value, str):
            return value
        array = np.asarray(value)
        fits = array.squeeze().shape == expected.squeeze().shape
        return array.reshape(expected.shape) if fits else array


def host_for(target: Target) -> Host:
    hosts = {
        "python": PythonHost,
        "node": NodeHost,
        "c": CHost,
        "octave": OctaveHost,
        "program": Host,
    }
    return hosts[target.file.language](target)
