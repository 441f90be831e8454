"""Which checks a function has, and what each one asks."""

from types import MappingProxyType

from grader.conformance.family import FAMILY
from grader.conformance.functions import Function

ASPECTS = MappingProxyType(
    {
        "values": "Plain calls, at many shapes and on special data",
        "accuracy.double": "Accuracy at each length, in double precision",
        "accuracy.single": "Accuracy at each length, in single precision",
        "type": "Types 1 to 4",
        "n": "A length that cuts or pads",
        "s": "A shape that cuts or pads",
        "axis": "Each axis, counted from either end",
        "axes": "Axes that are negative, permuted or a subset",
        "norm": "Each scale",
        "out": "An array for the result",
        "overwrite_x": "Leave to overwrite the input",
        "workers": "More than one thread",
        "d": "The sample spacing",
        "mode": "The full, same and valid parts",
        "filter": "A filter of length 1, or as long as the signal, or longer",
        "dtype": "Other types of number, integers among them",
        "layout": "Strided, reversed, read-only and unaligned input, and lists",
        "combinations": "Options in pairs, crossed, and searched by Hypothesis",
        "input": "The input stays unchanged",
        "repeat": "A call does not depend on earlier ones",
        "result": "A result survives later calls",
    }
)
EXPECTED = tuple(name for name in FAMILY if name not in ("convolve2", "convolven"))
"""The functions whose absence is shown."""


def measures_accuracy(function: Function) -> bool:
    return (
        function.member is not None and function.member.is_transform and function.member.axes == 1
    )


def aspects(function: Function) -> list[str]:
    """Return the aspects of a function that get a check, whether or not it offers them."""
    member = function.member
    if member is None:
        return ["values", "input", "result"]
    chosen = {"values", *member.arguments, "repeat", "result"}
    if measures_accuracy(function):
        chosen |= {"accuracy.double", "accuracy.single"}
    if member.kind != "bins":
        chosen |= {"dtype", "layout", "combinations", "input"}
    if member.kind == "convolution":
        chosen.add("filter")
    return [aspect for aspect in ASPECTS if aspect in chosen]


def absent(functions: list[Function]) -> list[str]:
    """Return the functions of the family that a library does not offer."""
    taken = {name for function in functions for name in (function.name, function.operation)}
    if "convolven" in taken:
        taken.add("convolve")
    return [name for name in EXPECTED if name not in taken]
