"""The output folder of `dftcheck grade`."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError, Place
from grader.files.output import safe_name
from grader.reports.grading import REVIEW, STUDENTS

_FILES = (
    "index.html",
    "results.json",
    "grades.csv",
    "gradebook.csv",
    "brightspace.csv",
    "feedback.zip",
)
_KEPT = ".marked"


@dataclass(frozen=True)
class Output:
    root: Path

    @property
    def store(self) -> Path:
        return self.root / _KEPT

    def student_page(self, student: str) -> Path:
        return self.root / STUDENTS / f"{safe_name(student)}.html"

    def check_apart_from(self, inputs: Iterable[Path]) -> None:
        """Refuse an output folder in which we would write over, or into, an input."""
        root = self.root.resolve()
        ours = [root / name for name in (*_FILES, STUDENTS, REVIEW, _KEPT)]
        for path in inputs:
            if path.resolve() == root or any(map(path.resolve().is_relative_to, ours)):
                message = f"is an input, and the output in {self.root} would change it."
                raise InputError(f"{message} Give another folder with -o.", Place(path))

    def remove_all_but(self, students: Collection[str]) -> None:
        """Remove the pages that we wrote for submissions that are gone, and unfinished drafts."""
        names = {safe_name(student) for student in students}
        for kept in self.store.glob("*.json"):
            if kept.stem not in names:
                for folder in (STUDENTS, REVIEW):
                    (self.root / folder / f"{kept.stem}.html").unlink(missing_ok=True)
        for folder in (".", STUDENTS, REVIEW, _KEPT):
            for draft in (self.root / folder).glob(".*.[0-9]*.part"):
                draft.unlink(missing_ok=True)
