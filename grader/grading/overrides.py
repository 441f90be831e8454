"""An instructor's second thoughts, in a file that every regrade reads and none rewrites."""

from collections.abc import Collection
from pathlib import Path

from pydantic import Field

from grader.errors import unknown
from grader.files.yamlfile import Model, Stored, load_yaml
from grader.grading.assignment import Assignment
from grader.grading.schema import Moment, Points

TEMPLATE = """\
# Your own decisions, by submission id. Every run of `dftcheck grade` reads this file, and none
# changes it. Remove the # signs to use the example.
format: 1
students:
#  some-id:
#    tasks: {dft: 3.5}              # a task's points, by its function's name
#    score: 9                       # or the final score, with no late penalty
#    comment: Accepted after our talk.   # the student sees this
#    extension: 2026-03-06 23:59    # this student's due date
#    submitted: 2026-03-05 10:15    # where the platform's download gives no time
#    reviewed: true                 # takes it off the list of what needs your eye
"""


class Override(Model):
    """What you have decided about one submission."""

    score: Points | None = Field(None, description="The final score. No late penalty applies.")
    tasks: dict[str, Points] = Field({}, description="A task's points, by its function's name.")
    comment: str = Field("", description="Shown to the student.")
    extension: Moment | None = Field(None, description="This student's due date.")
    submitted: Moment | None = Field(None, description="When it was handed in.")
    reviewed: bool = Field(False, description="Takes it off the list of what needs your eye.")


class OverridesFile(Stored):
    """Manual scores, comments and extensions."""

    students: dict[str, Override] | None = Field(None, description="Decisions, by submission id.")


def load_overrides(
    path: Path, assignment: Assignment, ids: Collection[str]
) -> tuple[dict[str, Override], list[str]]:
    """Return the decisions by id, and a warning for each that fits no submission."""
    document = load_yaml(path, OverridesFile)
    students = document.model.students or {}
    functions = {task.function: task for task in assignment.tasks}
    warnings = []
    for student, override in students.items():
        for name, points in override.tasks.items():
            keys = ("students", student, "tasks", name)
            if name not in functions:
                raise document.error(unknown("task", name, functions), *keys)
            if points > functions[name].max_score:
                most = f"{functions[name].max_score:g}"
                raise document.error(
                    f"{name} has only {most} points. For a bonus, set score.", *keys
                )
        if student not in ids:
            place = document.place("students", student)
            warnings.append(f"{place} was not used: {unknown('submission', student, ids)}")
    return students, warnings
