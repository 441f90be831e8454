"""Templates and sheets in memory, parsed and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from string import ascii_lowercase

from grader.errors import Place
from grader.laws.mistakes import Slip
from grader.laws.model import Law, Spec
from grader.laws.tree import Node
from grader.sheets.schema import AskedEntry, DrawEntry, SheetFile, TemplateEntry
from grader.sheets.wording import Line, Prose

Draw = Mapping[str, Node]
"""The drawn symbols of one problem. As formulas, they have a value in any arithmetic."""

_IN_CODE_ONLY = ("sum-not-reset", "last-term-only", "short-loop", "wrong-index", "forced-integer")


@dataclass(frozen=True)
class Source:
    """Where one symbol's values come from."""

    entry: DrawEntry
    choices: tuple[Node, ...]
    shape: tuple[Node, ...]
    low: Node
    high: Node


@dataclass(frozen=True)
class Loop:
    variable: str
    over: Node


@dataclass(frozen=True)
class Row:
    label: Prose
    values: Node
    start: Node
    struck: Node
    total: bool
    loop: Loop | None


@dataclass(frozen=True)
class Step:
    """One of its first five fields is filled."""

    place: Place
    text: Prose = ()
    lines: tuple[Line, ...] = ()
    law: Law | None = None
    rows: tuple[Row, ...] = ()
    plots: tuple[tuple[Prose, Node], ...] = ()
    axis: str = "n"
    loop: Loop | None = None
    when: Node | None = None


@dataclass(frozen=True)
class Pitfall:
    """A way to a wrong answer: a formula of its own, or the right one with ``slips`` in it."""

    id: str
    message: str
    credit: float
    answer: Node
    slips: tuple[Slip, ...] = ()
    avoided: bool = True
    """No draw may hide it. False for one that these inputs seldom or never show."""

    @property
    def by_hand(self) -> bool:
        """People make it on paper too, so it is worth avoiding and worth offering in a quiz."""
        return not self.slips or self.id not in _IN_CODE_ONLY


@dataclass(frozen=True)
class Part:
    """Something asked, with one answer."""

    entry: AskedEntry
    place: Place
    ask: Prose
    label: Line
    answer: Node
    check: Node | None
    pitfalls: tuple[Pitfall, ...]
    solution: tuple[Step, ...]


@dataclass(frozen=True)
class Template:
    """It has ``parts``, or else ``laws`` to draw true-or-false statements from."""

    entry: TemplateEntry
    place: Place
    spec: Spec
    sources: Mapping[str, Source]
    lets: Mapping[str, Node]
    where: Node | None
    given: tuple[str, ...]
    problem: tuple[Step, ...]
    parts: tuple[Part, ...]
    laws: tuple[Law, ...]

    @property
    def id(self) -> str:
        return self.entry.id

    @property
    def letters(self) -> tuple[str, ...]:
        """The letter of each part, which is empty where there is only one."""
        count = self.entry.statements.count if self.entry.statements else len(self.parts)
        return tuple(ascii_lowercase[:count]) if count > 1 else ("",)


@dataclass(frozen=True)
class Question:
    """A numbered problem of a sheet, which is the same template for every student."""

    number: int
    template: Template
    points: float

    @property
    def names(self) -> tuple[str, ...]:
        """What its parts are called in a file of answers: ``3``, or ``3a`` and ``3b``."""
        return tuple(f"{self.number}{letter}" for letter in self.template.letters)


@dataclass(frozen=True)
class Sheet:
    settings: SheetFile
    seed: int
    spec: Spec
    questions: tuple[Question, ...]

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)
