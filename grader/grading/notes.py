"""Remarks on how a function was called and read. None of them costs a mark."""

import re

from grader.grading.calling import Caller
from grader.grading.reading import NOTES, Outcome
from grader.grading.results import Finding, note, review
from grader.runner.failure import Failure

_NOT_IN_OCTAVE = "GNU Octave, which ran the code, lacks"


def _halves_to_a_float(failure: Failure) -> bool:
    halves = re.search(r"[^/]/ *2\b", failure.source_line or "")
    return bool(halves and re.match(r"(Type|Index)Error.*integer", failure.message))


def notes_on(caller: Caller, outcome: Outcome) -> list[Finding]:
    """Return what the student should know, and what the instructor should look at."""
    notes = [*caller.notes, *(note(name, NOTES[name]) for name in sorted(outcome.notes))]
    if (guessed := caller.guessed_length) and not outcome.right.all():
        notes.append(review(f"Its argument {guessed} was given the length, perhaps wrongly."))
    if lacking := next((f for f in outcome.failures.values() if _NOT_IN_OCTAVE in f.message), None):
        notes.append(review(f"It may be right in MATLAB: {lacking.message}"))
    if dated := next((f for f in outcome.failures.values() if _halves_to_a_float(f)), None):
        notes.append(review(f"It may be right in Python 2, where N/2 is whole: {dated.message}"))
    if outcome.unfinished:
        size = int(outcome.plan.sizes[outcome.returned].max())
        message = f"It is slow, so it was tried on fewer cases, and only up to length {size}."
        notes += [note("slow", message), review(message)]
    return notes
