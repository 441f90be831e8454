"""A library's function, with all that is declared or found out about it."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.conformance.family import Member
from grader.conformance.model import LengthRule, Numbers, Packing, Traits


def largest_factor(number: int) -> int:
    """Return the largest prime that divides ``number``, or 1 for 1."""
    divisor = 2
    while divisor * divisor <= number:
        if number % divisor:
            divisor += 1
        else:
            number //= divisor
    return number


@dataclass(frozen=True)
class Lengths:
    """The lengths that a function accepts: a range, a common factor and a largest prime."""

    least: int = 1
    most: int | None = None
    multiple: int = 1
    prime: int | None = None

    @classmethod
    def declared(cls, traits: Traits) -> "Lengths":
        multiple = 2 if traits.lengths == "even" else 1
        prime = 2 if traits.lengths == "powers-of-two" else None
        return cls(max(traits.min_length, multiple), traits.max_length, multiple, prime)

    @classmethod
    def around(cls, lengths: Collection[int]) -> "Lengths":
        """Return the narrowest rule that admits all of ``lengths``."""
        # A radix-2 or even-only transform often lets a lone sample through.
        multiple = math.gcd(*(length for length in lengths if length > 1)) or 1
        return cls(min(lengths), max(lengths), multiple, max(map(largest_factor, lengths)))

    @property
    def rule(self) -> LengthRule:
        return "powers-of-two" if self.prime == 2 else "even" if self.multiple == 2 else "any"

    def up_to(self, longest: int) -> tuple[int, ...]:
        return _up_to(self, longest)

    def __contains__(self, length: int) -> bool:
        return (
            self.least <= length <= (self.most or length)
            and (length % self.multiple == 0 or length == 1)
            and (self.prime is None or largest_factor(length) <= self.prime)
        )


@lru_cache(maxsize=256)
def _up_to(lengths: Lengths, longest: int) -> tuple[int, ...]:
    return tuple(length for length in range(1, longest + 1) if length in lengths)


@dataclass(frozen=True, eq=False)
class Function:
    """``member`` is None for an operation of the spec that only the laws test."""

    name: str
    operation: str
    member: Member | None
    code: str
    traits: Traits
    packing: Packing
    numbers: tuple[Numbers, ...]
    arguments: tuple[str, ...]
    needs_length: bool
    lengths: Lengths
    has_layouts: bool = False
    """Whether it can be given a strided array, a list, or real numbers in place of complex."""
    has_own_arrays: bool = False

    @property
    def family(self) -> Member:
        assert self.member is not None
        return self.member

    @property
    def precisions(self) -> tuple[Numbers, ...]:
        return tuple(kind for kind in ("double", "single") if kind in self.numbers)

    @property
    def dtype(self) -> str:
        """The type of input in a plain call."""
        return self.dtype_in(self.precisions[0])

    def dtype_in(self, precision: Numbers) -> str:
        is_complex = self.member is not None and self.member.takes_complex
        if precision == "double":
            return "complex128" if is_complex else "float64"
        return "complex64" if is_complex else "float32"

    def assuming(self, **traits: object) -> "Function":
        """Return the same function under other conventions."""
        return replace(self, traits=self.traits.model_copy(update=traits))
