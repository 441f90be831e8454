"""Calling a student's function in the way that suits it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from grader.grading.plan import Arguments, Call, Plan
from grader.grading.results import Finding, note
from grader.laws.tree import Name
from grader.runner.batch import Batch, Container
from grader.runner.loaded import Function, is_matlab
from grader.runner.replies import Replies
from grader.runner.session import Replacements, Session

_LENGTH = re.compile(
    r"n|l|m|n_?(fft|dft|pts|points?|samples?)|.*(len|length|size|num|points).*", re.I
)


@dataclass(frozen=True)
class Style:
    """``lengths_at`` is where the sequences' lengths go among the arguments, and ``lengths`` how
    many there are. ``listed_point`` passes a frequency as an array of one."""

    container: Container = "array"
    lengths: int = 0
    lengths_at: int = 0
    listed_point: bool = False

    def arguments(self, plan: Plan, call: Call) -> Arguments:
        """Return what the function is passed for ``call``."""
        passed = call.passed
        if self.listed_point:
            point = Name(plan.task.operation.entry.pointwise or "")
            pairs = zip(plan.task.arguments, passed, strict=True)
            passed = tuple(np.array([value]) if node == point else value for node, value in pairs)
        if not self.lengths:
            return passed
        sides = [side for arg in call.passed if isinstance(arg, np.ndarray) for side in arg.shape]
        if self.lengths == 1 and plan.task.operation.entry.kind == "convolution":
            sides = [len(call.expected)]
        return (*passed[: self.lengths_at], *sides[: self.lengths], *passed[self.lengths_at :])


def styles(plan: Plan, function: Function) -> list[Style]:
    """Return the ways in which the function may want its arguments, the likeliest first."""
    passed = plan.calls[-1].passed
    sides = sum(np.ndim(arg) for arg in passed)
    extra, names = function.required - len(passed), function.parameters
    # A block method's fourth argument is a DFT size or a hop, and which it is would be a guess.
    takes_lengths = sides > 0 and plan.task.operation.entry.kind != "block"
    layouts = [Style()]
    if takes_lengths and extra in (1, sides):
        layouts = [Style(lengths=extra, lengths_at=_length_place(names, passed, extra))]
    elif takes_lengths and extra <= 0 and _LENGTH.fullmatch("".join(names[len(passed) :][:1])):
        layouts.append(Style(lengths=1, lengths_at=len(passed)))
    if plan.task.operation.entry.pointwise:
        layouts += [replace(layout, listed_point=True) for layout in layouts]
    containers: tuple[Container, ...] = ("array", "list") if sides else ("array",)
    return [replace(layout, container=kind) for layout in layouts for kind in containers]


def _length_place(names: Sequence[str], passed: Arguments, extra: int) -> int:
    if extra == 1 and "N" in names[: len(passed) + 1]:
        return names.index("N")
    leads = names and isinstance(passed[0], np.ndarray) and _LENGTH.fullmatch(names[0])
    return 0 if leads else len(passed)


class Batches:
    """A plan's calls, packed once for each way of passing them."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._packed: dict[Style, Batch] = {}

    def whole(self, style: Style) -> Batch:
        key = replace(style, container="array")
        if key not in self._packed:
            self._packed[key] = self.some(style, self.plan.calls)
        return self._packed[key]

    def some(self, style: Style, calls: Sequence[Call]) -> Batch:
        return Batch([style.arguments(self.plan, call) for call in calls])


@dataclass(frozen=True)
class Caller:
    """One student's function, with the style to call it in and any helpers that we replace."""

    session: Session
    function: Function
    batches: Batches
    style: Style
    replacements: Replacements | None = None

    @property
    def plan(self) -> Plan:
        return self.batches.plan

    @property
    def notes(self) -> list[Finding]:
        """What the student should know of how the function was called."""
        remarks = []
        if self.style.lengths:
            remarks.append(note("length-argument", "The length was passed as one more argument."))
        if self.style.container == "list":
            kind = "columns" if is_matlab(self.function.file) else "lists"
            remarks.append(note("container", f"Your function needs {kind}, so it was given those."))
        return remarks

    @property
    def guessed_length(self) -> str | None:
        """The parameter that gets the length although its name does not suggest one."""
        name = "".join(self.function.parameters[self.style.lengths_at :][: self.style.lengths][:1])
        return name if name and not _LENGTH.fullmatch(name) else None

    def arguments(self, call: Call) -> Arguments:
        return self.style.arguments(self.plan, call)

    def run(self, calls: Sequence[Call] | None = None, spoil: Sequence[str] = ()) -> Replies:
        """Make ``calls``, or all of the plan's."""
        if calls is None:
            return self.send(self.batches.whole(self.style), spoil)
        return self.send(self.batches.some(self.style, calls), spoil)

    def send(self, batch: Batch, spoil: Sequence[str] = ()) -> Replies:
        key, container = self.function.key, self.style.container
        return self.session.call(key, batch, container, self.replacements, spoil)
