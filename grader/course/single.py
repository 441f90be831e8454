"""The report on one piece of work, outside any class."""

from pathlib import Path

from grader.course.exports import submission_json
from grader.files.output import make_folder, write_file, write_json
from grader.grading.assignment import Assignment
from grader.grading.policy import HandIn, Record
from grader.grading.results import Marked
from grader.reports.grading import Circumstances, Pages
from grader.runner.sandbox.offer import Confinement


def write_own_report(
    folder: Path, assignment: Assignment, name: str, marked: Marked, confinement: Confinement
) -> Path:
    """Write the student's page as index.html, with results.json beside it."""
    record = Record(HandIn(name, name), marked, marked.score, assignment.max_score)
    pages = Pages(assignment, Circumstances(confinement.available, str(confinement)))
    page = make_folder(folder) / "index.html"
    write_file(page, pages.student(record))
    write_json(folder / "results.json", {"submissions": [submission_json(record)]})
    return page.resolve()
