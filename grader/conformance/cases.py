"""Test cases in the abstract (a shape, and a level for each option), and the calls they mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any

import numpy as np

from grader.conformance.calls import Array, Call
from grader.conformance.dialects import LAYOUTS, OUTS
from grader.conformance.functions import Function
from grader.conformance.signals import make_consistent, signal

_SIZES = ("None", "same", "shorter", "longer", "one", "half", "double")
_LITERALS: Mapping[str, Mapping[str, Any]] = {
    "norm": {"None": None, "backward": "backward", "ortho": "ortho", "forward": "forward"},
    "type": {"1": 1, "2": 2, "3": 3, "4": 4},
    "mode": {"full": "full", "same": "same", "valid": "valid"},
    "d": {"0.1": 0.1, "3": 3, "1/44100": 1 / 44100},
    "out": {"None": None, **{kind: kind for kind in OUTS}},
    "overwrite_x": {"False": False, "True": True},
    "workers": {"1": 1, "2": 2},
}
_DTYPES = {
    "double": ("complex128", "float64"),
    "single": ("complex64", "float32"),
    "integer": ("int64", "int32", "int16", "uint8", "bool"),
}


@dataclass(frozen=True)
class Case:
    """``shape`` is that of the signal. An option that is not in ``levels`` is omitted."""

    shape: tuple[int, ...]
    levels: Mapping[str, str] = field(default_factory=dict)
    data: str = "random"
    seed: int = 0

    def without(self, option: str) -> "Case":
        return replace(self, levels={k: v for k, v in self.levels.items() if k != option})


class _Impossible(Exception):
    """The levels cannot be had together, or not at this shape."""


def option_levels(function: Function) -> dict[str, tuple[str, ...]]:
    """Return each option of ``function`` with the levels at which it is tried."""
    member = function.family
    axes = ("leading", "negative", "permuted", "subset", "list")
    levels = {
        "n": _SIZES,
        "s": (*_SIZES, "mixed", *(() if member.axes else ("trailing",))),
        "axis": ("first", "middle", "last", "-1", "negative"),
        "axes": axes if member.axes else (*axes, "first", "None"),
        **{name: tuple(values) for name, values in _LITERALS.items()},
    }
    levels["norm"] = ("None", *function.traits.norms)
    if member.kind == "shift":
        levels["axes"] += ("integer",)
    options = {name: levels[name] for name in function.arguments}
    if member.kind == "convolution":
        options["filter"] = ("one", "same", "longer")
    if member.kind != "bins":
        options["dtype"] = _other_dtypes(function)
        # numpy allows for unaligned data, but another kind of array may assume that it is aligned.
        layouts = (name for name in LAYOUTS if name != "unaligned" or not function.has_own_arrays)
        options["layout"] = tuple(layouts) if function.has_layouts else ()
    return {name: values for name, values in options.items() if values}


def _other_dtypes(function: Function) -> tuple[str, ...]:
    member = function.family
    names = [name for numbers in function.numbers for name in _DTYPES[numbers]]
    if not function.has_layouts or (member.takes_complex and function.packing != "native"):
        names = [function.dtype_in(precision) for precision in function.precisions]
    elif member.kind == "from-real" or member.is_trigonometric:
        names = [name for name in names if not name.startswith("complex")]
    elif member.kind == "convolution":
        # Libraries document that narrow integers wrap round.
        names = [name for name in names if name not in ("uint8", "bool")]
    return tuple(name for name in names if name != function.dtype)


def ranks(function: Function) -> tuple[int, ...]:
    """Return the numbers of dimensions that an input may have, the plainest first."""
    member = function.family
    if member.axes is None:
        return (2, 1, 3, 4)
    batches = member.axis_argument in function.arguments
    return tuple(range(member.axes, member.axes + (3 if batches else 1)))


def short_lengths(function: Function) -> list[int]:
    """Return a few of the shortest lengths that ``function`` accepts."""
    return list(function.lengths.up_to(max(64, 4 * function.lengths.least))[:12])


def build(function: Function, case: Case) -> Call | None:
    """Return the call that ``case`` means, or None if the function is not meant to take it."""
    if function.family.kind == "bins":
        return Call(function, (), _literals(case), length=case.shape[0])
    try:
        call = _call(function, case)
    except _Impossible:
        return None
    shortest = 2 if function.family.kind == "cosine" and call.options.get("type") == 1 else 1
    return call if all(n >= shortest and n in function.lengths for n in call.sizes) else None


def _literals(case: Case) -> dict[str, Any]:
    return {name: _LITERALS[name][at] for name, at in case.levels.items() if name in _LITERALS}


def _call(function: Function, case: Case) -> Call:
    member, levels, shape = function.family, case.levels, list(case.shape)
    options = _literals(case)
    if level := levels.get(member.axis_argument):
        options[member.axis_argument] = _axes(level, len(shape), member.axes, Random(case.seed))
    if level := levels.get(member.size_argument):
        axes = Call(function, (np.empty(shape),), options).axes
        if level == "trailing":
            _require(options.get("axes") is None and len(axes) > 1)
            axes = axes[1:]
        sizes = _sizes(function, level, [shape[axis] for axis in axes], Random(case.seed))
        options[member.size_argument] = sizes[0] if sizes and member.axes == 1 else sizes
    length = None
    if member.kind == "to-real":
        axis = Call(function, (np.empty(shape),), options).axes[-1]
        if function.needs_length or function.traits.spectrum != "half":
            length = shape[axis]
        shape[axis] = shape[axis] // 2 + 1
    dtype = levels.get("dtype", function.dtype)
    inputs: tuple[Array, ...] = (signal(case.data, tuple(shape), dtype, case.seed),)
    if member.kind == "convolution":
        inputs += (signal(case.data, _filter_shape(function, case), dtype, case.seed + 1),)
    ordered = {name: options[name] for name in member.arguments if name in options}
    call = Call(function, inputs, ordered, length, levels.get("layout", "contiguous"))
    _require(min(call.sizes) > 0)
    # numpy documents that `out` must suit every pass, which a change of shape rules out.
    _require(not options.get("out") or levels.get("s") in (None, "None", "same"))
    # With integers, the library chooses the type of the result, and so of `out`.
    _require(not options.get("out") or inputs[0].dtype.kind in "fc")
    _require(options.get("out") != "input" or _can_work_in_place(call))
    return make_consistent(call) if member.kind == "to-real" else call


def _can_work_in_place(call: Call) -> bool:
    x, function = call.inputs[0], call.function
    return (
        function.family.kind not in ("from-real", "to-real")
        and x.dtype.name in map(function.dtype_in, function.precisions)
        and call.sizes == tuple(x.shape[axis] for axis in call.axes)
        and call.layout not in ("read-only", "list", "byte-swapped")
    )


def _require(condition: bool) -> None:
    if not condition:
        raise _Impossible


def _axes(level: str, rank: int, count: int | None, random: Random) -> Any:
    if count == 1:
        _require(rank > {"middle": 2, "-1": 0}.get(level, 1))
        return {"first": 0, "middle": 1, "last": rank - 1, "-1": -1, "negative": -rank}[level]
    if level == "subset":
        _require(rank > (count or 1))
        return tuple(sorted(random.sample(range(rank), count or random.randint(1, rank - 1))))
    if level == "permuted":
        _require(rank > 1)
        axes = random.sample(range(rank), count or random.randint(2, rank))
        axes = axes[::-1] if axes == sorted(axes) else axes
        return tuple(axis - random.choice((0, rank)) for axis in axes)
    return {
        "leading": tuple(range(count or rank)),
        "negative": tuple(range(-(count or rank), 0)),
        "list": list(range(count or rank)),
        "first": (0,),
        "integer": random.randrange(-rank, rank),
        "None": None,
    }[level]


def _sizes(
    function: Function, level: str, given: list[int], random: Random
) -> tuple[int, ...] | None:
    if level == "None":
        return None
    _require(function.traits.spectrum == "half" or function.family.kind != "to-real")
    sizes = []
    for old in given:
        near = function.lengths.up_to(2 * old + 3)
        choices = {
            "same": [old],
            "shorter": [n for n in near if n < old],
            "longer": [n for n in near if n > old],
            "one": [1],
            "half": [old // 2],
            "double": [2 * old],
        }.get(level, near)
        _require(bool(choices))
        sizes.append(random.choice(choices))
    return tuple(sizes)


def _filter_shape(function: Function, case: Case) -> tuple[int, ...]:
    random, level = Random(case.seed), case.levels.get("filter")
    # In one dimension, numpy and scipy disagree on what "same" keeps of a longer filter.
    _require((level, case.levels.get("mode"), function.family.axes) != ("longer", "same", 1))
    if level == "longer":
        return tuple(size + random.randint(1, 4) for size in case.shape)
    if level == "same":
        return case.shape
    longest = 1 if level == "one" else 40 // len(case.shape) ** 2
    return tuple(random.randint(1, min(size, longest)) for size in case.shape)
