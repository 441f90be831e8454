"""The errors that end a command, each with its exit status."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from os import PathLike


@dataclass(frozen=True)
class Place:
    """A file, and a line in it where one is known."""

    file: str | PathLike[str]
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else str(self.file)


class DftcheckError(Exception):
    """A fault on our side: in dftcheck or on the machine, never in the work being checked."""

    exit_status = 3


class InputError(DftcheckError):
    """Bad usage or a bad input file. The message gives the cause and what to do."""

    exit_status = 2

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message, place)
        self.message = message
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """Say that ``name`` is no known ``kind``, and suggest the nearest that is."""
    choices = sorted(known)
    folded = {choice.casefold(): choice for choice in choices}
    message = f'unknown {kind} "{name}".'
    # Two letters swapped in a short name look further off to difflib than they are.
    swapped = [choice for choice in folded if sorted(choice) == sorted(name.casefold())]
    if nearest := swapped or get_close_matches(name.casefold(), folded, n=1):
        return f'{message} Did you mean "{folded[nearest[0]]}"?'
    if not choices:
        return message
    return f"{message} Choose from: {', '.join(choices[:40])}{', ...' if choices[40:] else '.'}"
