"""What a function's text says of how to call it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from grader.runner.octave.outline import Definition
from grader.runner.octave.statements import Statement, between_commas, blocks
from grader.runner.octave.tokens import Token

_COUNT_TEST = re.compile(r"\bnargin(?:\(\))?(<=|>=|==|~=|!=|<|>)(\d{1,3})")
_EXISTS = re.compile(r"""\b(?:exist|isvarname)\(['"](\w+)['"]""")
_REFUSALS = ("error", "print_usage", "usage", "throw")
_REAL_TO_IMAGINARY = (("real", "imaginary"), ("real", "imag"), ("re", "im"), ("r", "i"))


@dataclass(frozen=True)
class Declared:
    """A line of an ``arguments`` block. ``size`` is as written, such as "1,:"."""

    name: str
    size: str
    default: tuple[Token, ...]
    line: int


def declarations(function: Definition) -> Iterator[Declared]:
    for block in blocks(function.body):
        if block[0].keyword != "arguments" or block[0].names - {"Input"}:
            continue
        for entry in block[1:-1]:
            tokens = entry.tokens
            name = "".join(t.text for t in tokens[: 3 if _text(tokens[1:2]) == "." else 1])
            sized = _text(tokens[1:2]) == "("
            size = ",".join(map(_text, between_commas(tokens, 1))) if sized else ""
            default = () if entry.equals is None else tokens[entry.equals + 1 :]
            yield Declared(name, size, default, entry.line)


def required(function: Definition) -> int:
    """Count the arguments that it cannot do without."""
    optional = {d.name.partition(".")[0] for d in declarations(function) if d.default}
    optional |= {tokens[0].text for tokens in function.parameter_tokens if len(tokens) > 1}
    counts = [len(function.parameters)]
    for test, then in zip(function.body, function.body[1:], strict=False):
        if then.command in _REFUSALS:
            continue
        text = _text(test.tokens[1:] if test.keyword else test.tokens)
        optional.update(_EXISTS.findall(text))
        for sign, number in _COUNT_TEST.findall(text):
            counts.append(max(int(number) - (sign in ("<", ">=", "~=", "!=")), 0))
        if text == "nargin" and then.keyword == "case":
            counts.append(1)
    optional.add("varargin")
    counts += [place for place, name in enumerate(function.parameters) if name in optional]
    return min(counts)


def returns_parts(function: Definition) -> bool:
    """Say whether two outputs look like real and imaginary parts, and not like ``[y, n]``."""
    if len(function.outputs) < 2:
        return False
    first, second = function.outputs[:2]
    for real, imaginary in _REAL_TO_IMAGINARY:
        places = (found.start() for found in re.finditer(real, first.lower()))
        twins = (first[:at] + imaginary + first[at + len(real) :] for at in places)
        if second.lower() in map(str.lower, twins):
            return True
    return _made_with(function.body, first, {"real", "cos"}) and _made_with(
        function.body, second, {"imag", "sin"}
    )


def _made_with(body: list[Statement], output: str, names: set[str]) -> bool:
    feeding = {output}.union(*(s.names for s in body if output in s.assigned))
    used = set[str]().union(*(s.names for s in body if feeding.intersection(s.assigned)))
    return bool(used & names) and used.isdisjoint({"abs", "sqrt", "angle", "atan", "atan2"})


def _text(tokens: list[Token] | tuple[Token, ...]) -> str:
    return "".join(token.text for token in tokens)
