"""Serves a Python library's functions. It runs by path, under any Python 3.8 that has numpy.

Usage: python_adapter.py WIRE.py SETTINGS.json
"""

from __future__ import annotations

import ast
import dis
import inspect
import json
import re
import runpy
import sys
import time
import traceback
import warnings
from collections import defaultdict, deque
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import Any

import numpy as np

_WATCHED_RESULTS = 8
_WATCHED_BYTES = 2**22
_REFUSING = (ValueError, TypeError, RuntimeError, AssertionError)


class Library:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.names: dict[str, Any] = {"np": np, "__name__": "target"}
        exec(compile(settings["preamble"], "<setup>", "exec"), self.names)
        self.module = eval(settings["alias"] or "None", self.names)
        self.wrap = eval(settings["wrap"] or "lambda x: x", self.names)
        self.unwrap = eval(settings["unwrap"] or "lambda y: y", self.names)
        self.version = eval(settings["version"] or "None", self.names) or _version(self.module)
        self.functions: dict[str, Any] = {}
        self.signatures: dict[str, Any] = {}
        for name, code in settings["functions"].items():
            self._find(name, code, settings["alias"])
        self._inputs: dict[str, list[Any]] = {}
        self._results: dict[str, deque[tuple[Any, bytes]]] = defaultdict(
            lambda: deque(maxlen=_WATCHED_RESULTS)
        )

    def _find(self, name: str, code: str | None, alias: str | None) -> None:
        """``code`` is None for a function that the module need not have."""
        if alias and callable(getattr(self.module, code or name, None)):
            code = f"{alias}.{code or name}"
        if code:
            self.functions[name] = eval(f"({code})", self.names)
            self.signatures[name] = {"code": code, **_signature(self.functions[name])}

    def answer(self, name: str, args: list[Any], request: dict[str, Any]) -> dict[str, Any]:
        function, options = self.functions[name], ast.literal_eval(request["options"])
        inputs = self._prepare(name, args, request)
        before = [_content(x) for x in inputs]
        out = None
        if request["out"]:
            out = eval(request["out"], {"np": np, "x": inputs[0]})
        try:
            given = [self.wrap(x) if isinstance(x, np.ndarray) else x for x in inputs]
            if out is not None:
                options[request["out_name"]] = self.wrap(out)
        except Exception as error:
            return {"raised": _text(error), "manner": "unsupported"}
        start = time.process_time()
        try:
            returned = self.unwrap(function(*given, **options))
        except Exception as error:
            return {"raised": _text(error), "manner": _manner(error, function)}
        seconds, result = time.process_time() - start, _numbers(returned)
        return {
            "result": type(returned).__name__ if result is None else result,
            "out": out,
            "seconds": seconds,
            "input_changed": before != [_content(x) for x in inputs],
            "earlier_changed": self._watch(name, returned),
        }

    def _prepare(self, name: str, args: list[Any], request: dict[str, Any]) -> list[Any]:
        inputs = [
            eval(request["layout"], {"np": np, "x": x}) if isinstance(x, np.ndarray) else x
            for x in args
        ]
        results, previous = self._results[name], self._inputs.get(name)
        if request["before"] == "refill" and previous and np.shape(previous[0]) == args[0].shape:
            previous[0][...] = inputs[0]
            inputs[0] = previous[0]
        if request["before"] == "scribble" and results and results[-1][0].flags.writeable:
            results[-1][0][...] = 0
        if request["before"]:
            results.clear()
        self._inputs[name] = inputs
        return inputs

    def _watch(self, name: str, returned: Any) -> bool:
        """Keep this result, and say whether one that was kept has changed."""
        results = self._results[name]
        changed = any(kept.tobytes() != content for kept, content in results)
        if changed:
            results.clear()
        if isinstance(returned, np.ndarray) and returned.nbytes <= _WATCHED_BYTES:
            results.append((returned, returned.tobytes()))
        return changed


def _content(x: Any) -> tuple[Any, ...]:
    array = np.asarray(x)
    # Adding 0 takes the sign off a zero, whose change no caller would notice.
    return array.shape, array.dtype.str, (array + 0).tobytes()


def _numbers(value: Any) -> Any:
    """Return ``value`` as an array that the wire can carry, or None."""
    try:
        array = np.asarray(value)
        if value is None or array.dtype.kind not in "biufcO":
            return None
        if array.dtype.char in "gGO":
            return array.astype(float if array.dtype.kind == "f" else complex)
    except (TypeError, ValueError):
        return None
    return array


def _version(module: Any) -> str | None:
    package = sys.modules.get(getattr(module, "__name__", "").partition(".")[0])
    return getattr(module, "__version__", None) or getattr(package, "__version__", None)


def _signature(function: Any) -> dict[str, Any]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return {"names": [], "open": True, "required": 0}
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    return {
        "names": [
            p.name for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)
        ],
        "open": any(p.kind == p.VAR_KEYWORD for p in parameters),
        "required": sum(p.default is p.empty for p in positional),
    }


def _text(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"[:1000]


def _manner(error: Exception, function: Any) -> str:
    """Tell a refusal, which the library meant to raise, from an accident inside it."""
    if isinstance(error, MemoryError):
        return "memory"
    if isinstance(error, NotImplementedError):
        return "unsupported"
    if isinstance(error, TypeError) and re.search(
        r"keyword argument|required \w+ argument|incompatible function arguments", str(error)
    ):
        return "signature"
    is_builtin = type(error).__module__ == "builtins"
    if isinstance(error, RecursionError) or (is_builtin and not isinstance(error, _REFUSING)):
        return "accident"
    if not _is_deliberate(error, (getattr(function, "__module__", "") or "").partition(".")[0]):
        return "accident"
    return "declined" if isinstance(error, (ValueError, TypeError)) else "deliberate"


def _is_deliberate(error: Exception, package: str) -> bool:
    trace = error.__traceback__
    assert trace is not None
    while trace.tb_next:
        trace = trace.tb_next
    frame = trace.tb_frame
    raiser = frame.f_globals.get("__name__", "").partition(".")[0]
    if raiser in ("numpy", "scipy") and package not in (raiser, "target"):
        return False
    # Cython's frames have no instructions.
    code = frame.f_code.co_code[max(trace.tb_lasti, 0) :]
    if not code or frame.f_code.co_filename.endswith(".pyx"):
        return True
    instruction = dis.opname[code[0]]
    if instruction.startswith(("RAISE", "RERAISE")):
        return True
    is_call = "CALL" in instruction or instruction == "CACHE"
    return is_call and (raiser in ("__main__", "target") or _is_compiled(raiser))


def _is_compiled(package: str) -> bool:
    return any(
        (getattr(module, "__file__", None) or "").endswith(tuple(EXTENSION_SUFFIXES))
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] == package
    )


def main() -> None:
    wire = runpy.run_path(sys.argv[1])
    channel = wire["take_channel"]()
    settings = json.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))
    sys.path[0] = str(Path.cwd())
    warnings.simplefilter("ignore")
    try:
        library = Library(settings)
    except (Exception, SystemExit) as error:
        lines = traceback.format_exception_only(type(error), error)
        wire["serve"](lambda *_: None, {"error": "".join(lines).strip()}, channel)
    else:
        version = library.version and str(library.version)
        wire["serve"](
            library.answer, {"version": version, "functions": library.signatures}, channel
        )


if __name__ == "__main__":
    main()
