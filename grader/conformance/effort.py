"""How much a run tries."""

from dataclasses import dataclass
from types import MappingProxyType

Ladders = tuple[tuple[int, ...], ...]
"""Rising lengths, in kinds that a library treats alike, so that one's time foretells the next."""


@dataclass(frozen=True)
class Effort:
    name: str
    every_length: int
    """Every length up to this one is measured."""
    ladders: Ladders
    longest_trigonometric: int | None
    """Above `TRIGONOMETRIC_LADDER`, a DCT or DST is measured at this half-period alone."""
    shapes: int
    """The shapes at which each level of an option is tried."""
    pairs: int | None
    """The most cases that pair options, or None for as many as cover every pair."""
    crossings: int
    """How often the size, axis, norm and type options are crossed in full."""
    searches: int
    """The examples that Hypothesis tries for each function."""
    law_cases: int

    @property
    def lengths(self) -> list[int]:
        """All the lengths of the accuracy check, in the order that it takes them."""
        longer = (size for ladder in self.ladders for size in ladder if size > self.every_length)
        return [*range(1, self.every_length + 1), *longer]


# Each type needs certified DFTs of twice its length, and most of those are slow ones.
TRIGONOMETRIC_LADDER = 4100

_POWERS_OF_TWO = tuple(2**power for power in range(9, 18))
_PRIMES = (257, 509, 1009, 2053, 4099, 8191, 16411, 65537)
_PRIME_POWERS = (289, 343, 625, 729, 1331, 2187, 3125, 6561, 16807, 78125)
_SMOOTH = (300, 360, 384, 480, 500, 720, 960, 1000, 1536, 1920, 2000, 5040, 10000, 30030, 72000)
_AWKWARD = (511, 513, 514, 1023, 1025, 2047, 4097)

QUICK = Effort(
    name="quick",
    every_length=16,
    ladders=((32, 64, 256, 1024), (31, 67, 257, 1009), (100, 243, 1000)),
    longest_trigonometric=None,
    shapes=1,
    pairs=28,
    crossings=0,
    searches=0,
    law_cases=2,
)
DEFAULT = Effort(
    name="default",
    every_length=256,
    ladders=(_POWERS_OF_TWO, _PRIMES, _PRIME_POWERS, _SMOOTH, _AWKWARD),
    longest_trigonometric=72000,
    shapes=3,
    pairs=None,
    crossings=1,
    searches=20,
    law_cases=10,
)
DEEP = Effort(
    name="deep",
    every_length=2048,
    ladders=(
        (*_POWERS_OF_TWO, 2**18, 2**19, 2**20),
        (*_PRIMES, 262139, 1048573),
        (*_PRIME_POWERS, 177147, 823543),
        (*_SMOOTH, 176400, 10**6),
        (*_AWKWARD, 16383, 65535),
    ),
    longest_trigonometric=2**20,
    shapes=20,
    pairs=None,
    crossings=4,
    searches=500,
    law_cases=100,
)
EFFORTS = MappingProxyType({effort.name: effort for effort in (QUICK, DEFAULT, DEEP)})
