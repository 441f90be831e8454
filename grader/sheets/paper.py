"""A sheet or its solutions as content with no layout, which every format prints."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Math:
    latex: str


@dataclass(frozen=True)
class Strong:
    text: str


Spans = tuple[str | Math | Strong, ...]
"""A run of text. A ``str`` is plain words, whatever it holds."""


@dataclass(frozen=True)
class Paragraph:
    spans: Spans


@dataclass(frozen=True)
class Equations:
    """Each row is LaTeX for the left of the point of alignment, and for its right."""

    rows: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class TableRow:
    """``cells`` are LaTeX or empty, and those at the places in ``struck`` are crossed out."""

    label: Spans
    cells: tuple[str, ...]
    struck: range = range(0)
    ruled: bool = False


@dataclass(frozen=True)
class Table:
    rows: tuple[TableRow, ...]


@dataclass(frozen=True)
class Plot:
    caption: Spans
    values: tuple[float, ...]
    axis: str


@dataclass(frozen=True)
class Plots:
    plots: tuple[Plot, ...]


@dataclass(frozen=True)
class Result:
    """An answer, set off from the working."""

    spans: Spans


Block = Paragraph | Equations | Table | Plots | Result
Blocks = tuple[Block, ...]


@dataclass(frozen=True)
class Item:
    """A part of a problem. ``working`` is empty on a student's paper."""

    letter: str
    ask: Blocks
    working: Blocks = ()


@dataclass(frozen=True)
class Section:
    number: int
    title: str
    points: float
    statement: Blocks
    items: tuple[Item, ...]


@dataclass(frozen=True)
class Recipient:
    """Whom a variant is for. A numbered variant has no ``name``."""

    id: str
    name: str = ""


@dataclass(frozen=True)
class Paper:
    recipient: Recipient
    code: str
    preamble: Blocks
    sections: tuple[Section, ...]
    solved: bool
