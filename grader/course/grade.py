"""Grading a class: from the download to the reports and the files that go back."""

from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, field
from pathlib import Path

from grader import __version__
from grader.course.exports import earlier_scores, short_feedback, submission_json, write_grades
from grader.course.layout import Output
from grader.course.store import Store
from grader.course.workers import Files, Terms, mark_locally
from grader.errors import InputError
from grader.files.output import make_folder, write_file, write_json
from grader.grading.assignment import Assignment
from grader.grading.marker import unreadable
from grader.grading.overrides import TEMPLATE, Override, load_overrides
from grader.grading.policy import HandIn, Record, settle
from grader.grading.results import Marked
from grader.grading.summary import ClassSummary, summarise
from grader.lms.gradebook import read_gradebook
from grader.lms.intake import Intake, collect
from grader.lms.matching import match_roster
from grader.lms.people import Platform, Student
from grader.lms.roster import read_roster
from grader.lms.submissions import Submission
from grader.lms.uploads import Grade, Upload, write_uploads
from grader.reports.grading import Circumstances, Pages
from grader.runner.sandbox.offer import Confinement, confinement

_Tag = tuple[Submission, str]
"""A submission, and the key under which its result is kept."""

Progress = Callable[[str, int], AbstractContextManager[Callable[[], None]]]


@dataclass(frozen=True)
class Request:
    """The arguments of `dftcheck grade`. ``links`` are further pages for the class page to name."""

    assignment: Assignment
    paths: Sequence[Path]
    output: Path
    seed: int | None = None
    jobs: int = 1
    sandbox: bool = True
    roster: Path | None = None
    gradebook: Path | None = None
    column: str | None = None
    overrides: Path | None = None
    scheduler: str | None = None
    links: Mapping[str, str] = field(default_factory=dict)

    @property
    def side_files(self) -> list[Path]:
        """The inputs other than the submissions."""
        own = [self.assignment.path, *self.assignment.spec_paths]
        return [*own, *filter(None, (self.roster, self.gradebook, self.overrides))]


@dataclass(frozen=True)
class GradedClass:
    """``reused`` counts the results that an earlier run had made."""

    summary: ClassSummary
    circumstances: Circumstances
    uploads: list[Upload]
    reused: int
    report: Path


def grade_class(request: Request, progress: Progress) -> GradedClass:
    """Grade every submission, and write all the output."""
    assignment, output = request.assignment, Output(request.output)
    confined = _confinement(request)
    output.check_apart_from([*request.paths, *request.side_files])
    export = request.gradebook
    book = read_gradebook(export, assignment.title, request.column) if export else None
    roster = read_roster(request.roster) if request.roster else None
    with collect(request.paths, [output.root, *request.side_files]) as intake:
        submissions, circumstances = _enrolled(request, intake, roster, confined)
        overrides = _overrides(request, submissions, circumstances.notes)
        run = _Run(request, output, overrides, Pages(assignment, circumstances))
        with progress("Grading", len(submissions)) as advance:
            records = run.records(submissions, advance)
    grades = [
        Grade(each, r.score, r.max_score, short_feedback(r), output.student_page(each.id))
        for each, r in zip(submissions, records, strict=True)
    ]
    uploads = write_uploads(output.root, grades, assignment.title, book)
    circumstances.notes.extend(note for upload in uploads for note in _upload_notes(upload))
    summary = summarise(assignment, records, earlier_scores(output.root / "results.json"))
    write_grades(output.root / "grades.csv", assignment, records)
    report = run.pages.write_class(output.root, summary)
    # Last, since the next run compares its scores with these.
    _write_results(output.root / "results.json", run, summary, circumstances)
    output.remove_all_but([submission.id for submission in submissions])
    return GradedClass(summary, circumstances, uploads, run.reused, report)


def _confinement(request: Request) -> Confinement:
    if not request.sandbox:
        return Confinement("none", "--no-sandbox was given")
    if request.scheduler:
        from grader.course.cluster import cluster_confinement

        offer = cluster_confinement(request.scheduler)
    else:
        offer = confinement()
    if not offer.available:
        raise InputError(
            f"students' code cannot be confined here: {offer.reason}. It would run "
            "with all your rights. To accept that, add --no-sandbox."
        )
    return offer


def _enrolled(
    request: Request, intake: Intake, roster: Sequence[Student] | None, confined: Confinement
) -> tuple[Sequence[Submission], Circumstances]:
    submissions, notes, absent = intake.submissions, list(intake.notes), []
    if roster is not None:
        matching = match_roster(submissions, roster)
        submissions, absent = matching.submissions, [(s.id, s.name) for s in matching.absent]
        notes += [f"{m.submission.id} is not on the roster. {m.reason}" for m in matching.unmatched]
    untimed = not any(submission.submitted for submission in submissions)
    if request.assignment.file.late and untimed and intake.platform is not Platform.CANVAS:
        notes.append(
            "These submissions carry no times. For a late one, set submitted in the overrides."
        )
    unplaced = [(item.path, item.reason) for item in intake.unplaced]
    circumstances = Circumstances(
        confined.available, str(confined), absent, unplaced, notes, request.links
    )
    return submissions, circumstances


def _overrides(
    request: Request, submissions: Sequence[Submission], notes: list[str]
) -> dict[str, Override]:
    path = request.overrides or request.output / "overrides.yaml"
    if not request.overrides and not path.exists():
        make_folder(request.output)
        write_file(path, TEMPLATE)
    ids = {submission.id for submission in submissions}
    overrides, warnings = load_overrides(path, request.assignment, ids)
    notes.extend(warnings)
    return overrides


class _Run:
    """Sends what has changed to be marked, and keeps and reports each result as it arrives."""

    def __init__(
        self, request: Request, output: Output, overrides: Mapping[str, Override], pages: Pages
    ) -> None:
        assignment = request.assignment
        seed = assignment.file.seed if request.seed is None else request.seed
        hidden = (make_folder(output.root), *request.paths, *request.side_files)
        self.request = request
        self.terms = Terms(assignment, seed, request.sandbox, hidden)
        self.store = Store(output.store, (assignment.digest, seed, request.sandbox))
        self.overrides = overrides
        self.pages = pages
        self.reused = 0

    def records(
        self, submissions: Sequence[Submission], advance: Callable[[], None]
    ) -> list[Record]:
        done: dict[str, Record] = {}

        def finish(each: Submission, marked: Marked) -> None:
            hand_in = HandIn(each.id, each.name, each.submitted, each.late, each.notes)
            override = self.overrides.get(each.id) or Override()
            record = settle(self.request.assignment, hand_in, marked, override)
            self.pages.write_student(self.request.output, record)
            done[each.id] = record.slim()
            advance()

        with closing(self._marked(self._changed(submissions, finish))) as results:
            for (submission, key), marked in results:
                if not marked.ungraded:
                    self.store.put(submission.id, key, marked)
                finish(submission, marked)
        return [done[submission.id] for submission in submissions]

    def _marked(
        self, work: Iterable[tuple[_Tag, Files]]
    ) -> Generator[tuple[_Tag, Marked], None, None]:
        if self.request.scheduler:
            from grader.course.cluster import mark_on_cluster

            return mark_on_cluster(self.terms, work, self.request.scheduler)
        return mark_locally(self.terms, work, self.request.jobs)

    def _changed(
        self, submissions: Sequence[Submission], finish: Callable[[Submission, Marked], None]
    ) -> Iterator[tuple[_Tag, Files]]:
        for submission in submissions:
            try:
                files = submission.read()
            except InputError as error:
                finish(submission, unreadable(self.request.assignment, _own_words(error)))
                continue
            key = self.store.key(files)
            if kept := self.store.get(submission.id, key):
                self.reused += 1
                finish(submission, kept)
            else:
                yield (submission, key), files


def _own_words(error: InputError) -> str:
    """Leave the instructor's folders out of what a student reads."""
    return f"{Path(error.place.file).name} {error.message}" if error.place else error.message


def _upload_notes(upload: Upload) -> Iterator[str]:
    name = upload.path.name
    yield from (f"{name}: {note}" for note in upload.notes)
    yield from (f"{name} leaves out {e.submission.id}. {e.reason}" for e in upload.left_out)
    if upload.absent:
        yield f"{name}: nothing was handed in by {', '.join(each.name for each in upload.absent)}."


def _write_results(path: Path, run: _Run, summary: ClassSummary, seen: Circumstances) -> None:
    content = {
        "version": __version__,
        "assignment": run.request.assignment.title,
        "sandbox": seen.confined,
        "confinement": seen.confinement,
        "submissions": [submission_json(record) for record in summary.records],
        "absent": [{"id": student, "name": name} for student, name in seen.absent],
        "unplaced": [{"path": item, "reason": reason} for item, reason in seen.unplaced],
        "moved": [
            {"id": move.record.hand_in.id, "before": move.before, "after": move.record.score}
            for move in summary.moves
        ],
        "notes": seen.notes,
    }
    write_json(path, content)
