"""From the marks of a submission to its final score: overrides, then the late penalty."""

import math
from dataclasses import dataclass, replace
from datetime import datetime

from grader.grading.assignment import Assignment
from grader.grading.overrides import Override
from grader.grading.results import Example, Marked, TaskResult, note
from grader.laws.display import points


@dataclass(frozen=True)
class HandIn:
    """Whose work it is, and what the platform says of it. ``late`` is a flag without a time."""

    id: str
    name: str
    submitted: datetime | None = None
    late: bool = False
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Record:
    """A student's final result. ``adjustments`` say how ``score`` comes from the tasks' scores,
    and ``attention`` is what the instructor should look at."""

    hand_in: HandIn
    marked: Marked
    score: float | None
    max_score: float
    adjustments: tuple[str, ...] = ()
    comment: str = ""
    attention: tuple[str, ...] = ()

    def slim(self) -> "Record":
        """Return what the class's pages need, which is little enough to keep for thousands."""
        tasks = tuple(
            replace(
                task,
                example=task.example and Example(task.example.summary, ""),
                laws=task.laws.bare(),
            )
            for task in self.marked.tasks
        )
        marked = Marked(tasks, self.marked.errors[:20], self.marked.skipped[:20])
        return replace(self, marked=replace(marked, ungraded=self.marked.ungraded))


def settle(assignment: Assignment, hand_in: HandIn, marked: Marked, override: Override) -> Record:
    """Apply the instructor's decisions and the course's policy."""
    marked = replace(marked, tasks=tuple(_overridden(task, override) for task in marked.tasks))
    attention = [
        f"{task.function}: {finding.message}"
        for task in marked.tasks
        for finding in task.findings
        if finding.kind == "review" and task.function not in override.tasks
    ]
    attention += [
        f"{task.function}: {finding.message}"
        for task in marked.tasks
        if task.verdict == "wrong-method" and task.function not in override.tasks
        for finding in task.faults[:1]
    ]
    score, adjustments = marked.score, []
    if override.score is not None:
        score, attention = override.score, []
        adjustments.append(f"The instructor set the score to {points(score)}.")
    elif score is None:
        attention.append(f"Not graded: {marked.ungraded}")
    else:
        share, reason, doubt = _penalty(assignment, hand_in, override)
        attention += filter(None, [doubt])
        if share:
            adjustments.append(f"{reason}: {100 * share:g}% of {points(score)} is taken off.")
            score = round(score * (1 - share), 2)
    open_points = () if override.reviewed else tuple(attention)
    maximum = assignment.max_score
    return Record(
        hand_in, marked, score, maximum, tuple(adjustments), override.comment, open_points
    )


def _overridden(task: TaskResult, override: Override) -> TaskResult:
    if task.function not in override.tasks:
        return task
    score = override.tasks[task.function]
    message = (
        f"The instructor changed this task's points from {points(task.score)} to {points(score)}."
    )
    return replace(task, score=score, findings=(*task.findings, note("override", message)))


def _penalty(assignment: Assignment, hand_in: HandIn, override: Override) -> tuple[float, str, str]:
    """Return the share to take off, the reason, and anything that is in doubt."""
    due, late = override.extension or assignment.file.due, assignment.file.late
    submitted = override.submitted or hand_in.submitted
    if due is None or late is None:
        return 0, "", ""
    if submitted is None:
        if not hand_in.late:
            return 0, "", ""
        doubt = "The platform marks it late, with no time. Set submitted in the overrides."
        if override.extension:
            return 0, "", doubt
        return min(late.per_day, late.most), "Late, counted as one day", doubt
    if (due.tzinfo is None) != (submitted.tzinfo is None):
        # A time without a zone is the course's local time, and so is the other as it is written.
        due, submitted = due.replace(tzinfo=None), submitted.replace(tzinfo=None)
    # A due time of 23:59 lasts to the end of that minute.
    minutes = (submitted - due).total_seconds() // 60
    if minutes <= late.grace_minutes:
        return 0, "", ""
    days = math.ceil(minutes / (24 * 60))
    reason = f"{days} day{'s' * (days > 1)} late ({submitted:%Y-%m-%d %H:%M})"
    return min(days * late.per_day, late.most), reason, ""
