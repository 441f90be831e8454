"""One call of a library's function, in numpy's terms whatever the library's are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from grader.conformance.functions import Function

Array = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Call:
    function: Function
    inputs: tuple[Any, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    """The optional arguments that are passed. That of ``out`` names a kind of array."""
    length: int | None = None
    """The result's length, for a function that cannot tell it from its input."""
    layout: str = "contiguous"
    before: Literal["refill", "scribble"] | None = None
    """Write the input into the previous call's array, or first overwrite the previous result."""

    @property
    def is_single(self) -> bool:
        return any(np.asarray(x).dtype.char in "fF" for x in self.inputs)

    def result_dtype(self, expected: Array) -> np.dtype[Any]:
        """Return the type that holds ``expected`` at the precision of the input."""
        code = "D" if expected.dtype.kind == "c" else "d"
        return np.dtype({"D": "F", "d": "f"}[code] if self.is_single else code)

    @cached_property
    def axes(self) -> tuple[int, ...]:
        """The axes that are worked on, in order, counted from 0."""
        member, rank = self.function.family, self.inputs[0].ndim
        chosen = self.options.get(member.axis_argument)
        if chosen is None:
            count = member.axes or len(self.options.get("s") or ()) or rank
            return tuple(range(rank - count, rank))
        return tuple(axis % rank for axis in ([chosen] if isinstance(chosen, int) else chosen))

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        """The length of the transform along each of ``axes``."""
        member = self.function.family
        if not self.inputs:
            return (self.length or 0,)
        chosen = self.options.get(member.size_argument)
        if chosen is not None:
            return (chosen,) if isinstance(chosen, int) else tuple(chosen)
        *others, last = (self.inputs[0].shape[axis] for axis in self.axes)
        if member.kind == "to-real":
            last = self.length or 2 * (last - 1)
        return (*others, last)
