"""A stand-alone script for a failure, in the library's own language."""

import math
import re
import shlex
import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np

from grader.conformance import literals, oracle
from grader.conformance.calls import Array, Call
from grader.conformance.dialects import LAYOUTS, keywords, out_expression, positional_options
from grader.conformance.hosts import CHost, PythonHost
from grader.conformance.judge import Outcome, Symptom, magnitude
from grader.conformance.packing import native_arguments, native_result
from grader.conformance.results import Script
from grader.conformance.session import Session
from grader.conformance.source import fill
from grader.runner import wire

_ARRAYS = ("x", "h", "g")
_WHOLE = 32
_SPOTS = 6
_SUFFIXES = {"python": "py", "program": "py", "node": "cjs", "c": "c", "octave": "m"}


@dataclass(frozen=True)
class Step:
    """One call: the lines that set up its arguments, and the expression that makes it."""

    call: Call
    lines: list[str]
    expression: str
    result_size: int
    scribbles: bool = False


@dataclass(frozen=True)
class Claim:
    """What the last call should give: ``values`` at the flat ``indices``, within ``tolerance``."""

    shape: tuple[int, ...]
    indices: list[int]
    values: Array
    tolerance: float

    @property
    def is_whole(self) -> bool:
        return len(self.indices) == math.prod(self.shape)


def write_script(
    session: Session, outcome: Outcome, symptom: Symptom, earlier: tuple[Call, ...], message: str
) -> Script:
    """The script fails while the defect is there, and ends quietly once it is mended."""
    target, host = session.target, session.host
    language, calls = target.file.language, [*earlier, outcome.call]
    results = [
        *(native_result(call, oracle.blank_result(call)) for call in earlier),
        outcome.expected,
    ]
    steps = [
        _step(session, call, result, calls[:number])
        for number, (call, result) in enumerate(zip(calls, results, strict=True))
    ]
    heading = re.sub(
        r"[\x00-\x1f\\\s]+|\*/", " ", f"{target.title} {session.version or ''}: {message}"
    )
    text = fill(
        f"script.{language}.j2",
        heading=textwrap.wrap(heading, 92),
        setup=host.preamble if isinstance(host, PythonHost) else target.file.setup.strip(),
        build=shlex.join([host.compiler, "defect.c", *target.file.flags, "-lm"])
        if isinstance(host, CHost)
        else "",
        target=target,
        steps=steps,
        inputs=[name for name in _named(list(outcome.call.inputs)) if name in _ARRAYS],
        symptom=symptom,
        outcome=outcome,
        claim=_claim(outcome, symptom, as_reals=language == "c"),
        literals=literals,
    )
    return Script(_SUFFIXES[language], re.sub(r"\n{3,}", "\n\n", text))


def _claim(outcome: Outcome, symptom: Symptom, *, as_reals: bool) -> Claim:
    expected = outcome.expected.astype(complex if outcome.expected.dtype.kind == "c" else float)
    result = outcome.reply.out if symptom == "unfilled" else outcome.reply.result
    typical = magnitude(outcome.call, expected) / math.sqrt(max(expected.size, 1))
    tolerance, gaps = 1e-4 * typical, np.zeros(expected.size)
    if isinstance(result, np.ndarray) and result.shape == expected.shape:
        gaps = np.nan_to_num(np.abs(result - expected).ravel(), nan=np.inf)
    if symptom == "inaccurate":
        # Half way, in digits, between what is allowed and what was seen.
        tolerance = math.sqrt(outcome.limit * outcome.eps * typical * gaps.max())
    worst = np.argsort(-gaps, kind="stable")[: _SPOTS if expected.size > _WHOLE else None]
    indices = np.sort(worst)
    values = expected.ravel()[indices]
    if symptom != "inaccurate":
        values = _without_noise(values, 1e-15 * typical)
    if as_reals and values.dtype.kind == "c":
        indices, values = np.stack([2 * indices, 2 * indices + 1], -1).ravel(), values.view(float)
    return Claim(expected.shape, indices.tolist(), values, float(f"{tolerance:.2g}"))


def _without_noise(values: Array, floor: float) -> Array:
    parts = values.view(float)
    return np.where(np.abs(parts) > floor, parts, 0).view(values.dtype)


def _step(session: Session, call: Call, result: Array, earlier: list[Call]) -> Step:
    language, arguments = session.target.file.language, native_arguments(call)
    follows = bool(earlier) and earlier[-1].function.name == call.function.name
    refills = follows and call.before == "refill" and earlier[-1].sizes == call.sizes
    match language:
        case "python":
            lines, expression = _python(session, call, result, refills)
        case "c":
            lines, expression = [literals.c("x", arguments[0])], call.function.code
        case "program":
            request = wire.frame([[call.function.name, arguments, keywords(call)]])
            lines, expression = textwrap.wrap(request.hex(), 88), ""
        case _:
            lines, expression = _by_position(call, language, refills)
    size = result.size * (2 if result.dtype.kind == "c" else 1)
    return Step(call, lines, expression, size, follows and call.before == "scribble")


def _callable(code: str) -> str:
    return code if re.fullmatch(r"[\w.]+", code) else f"({code})"


def _named(arguments: list[Any]) -> dict[str, Any]:
    arrays = iter(_ARRAYS)
    return {
        next(arrays) if isinstance(value, np.ndarray) else f"a{number}": value
        for number, value in enumerate(arguments)
    }


def _python(session: Session, call: Call, result: Array, refills: bool) -> tuple[list[str], str]:
    file, lines, parts = session.target.file, [], []
    wrap = f"{_callable(file.wrap)}({{}})" if file.wrap else "{}"
    for name, value in _named(native_arguments(call)).items():
        if not isinstance(value, np.ndarray):
            parts.append(literals.python_values(np.asarray(value).tolist()))
            continue
        is_refilled = refills and name == "x"
        lines.append(literals.python("new" if is_refilled else name, value))
        lines += ["x[...] = new"] if is_refilled else []
        if layout := LAYOUTS.get(call.layout):
            lines.append(f"{name} = " + re.sub(r"\bx\b", name, layout))
        parts.append(name if call.layout == "list" else wrap.format(name))
    parts += [f"{name}={value!r}" for name, value in keywords(call).items()]
    if out := out_expression(call, result):
        lines.append(f"out = {out}")
        parts.append(f"{call.function.traits.rename.get('out', 'out')}={wrap.format('out')}")
    expression = f"{_callable(call.function.code)}({', '.join(parts)})"
    return lines, f"{_callable(file.unwrap)}({expression})" if file.unwrap else expression


def _by_position(call: Call, language: Any, refills: bool) -> tuple[list[str], str]:
    named = _named(native_arguments(call) + positional_options(call, language))
    write = literals.node if language == "node" else literals.octave
    lines = [write(name, value) for name, value in named.items()]
    if refills:
        lines[0] = f"{write('next', named['x'])}\nwriteInto(x, next);"
    return (
        lines,
        f"{_callable(re.sub(r'^@(?=[A-Za-z])', '', call.function.code))}({', '.join(named)})",
    )
