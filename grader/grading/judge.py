"""Judging one task of one submission."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.grading.attempts import best_attempt
from grader.grading.blocks import unblocked_work
from grader.grading.calling import Batches, Caller, Style, styles
from grader.grading.diagnosis import Diagnoser
from grader.grading.examples import example
from grader.grading.growth import slow_work
from grader.grading.lawcheck import check_laws
from grader.grading.method import borrowed_work, watch, witnesses
from grader.grading.parts import Parts
from grader.grading.plan import Plan
from grader.grading.reading import NOTES, Outcome
from grader.grading.results import Finding, TaskResult, note, review
from grader.grading.substitutes import substitute_for
from grader.grading.verdict import Ruling, rule
from grader.runner.failure import Failure
from grader.runner.loaded import Function
from grader.runner.session import Session


@dataclass(frozen=True)
class Judged:
    """A task's result, and the function's caller for the tasks that use it."""

    result: TaskResult
    caller: Caller | None = None


class Judge:
    """One task's plan, and all that is worked out from it once for a class."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.task = plan.task
        self.batches = Batches(plan)
        self.parts = Parts(plan)
        self.diagnoser = Diagnoser(plan, self.parts)

    def judge(self, session: Session, function: Function, used: Sequence[Judged]) -> Judged:
        """Judge ``function``. Where it calls a faulty one of ``used``, try a right one instead."""
        caller = Caller(session, function, self.batches, Style())
        faulty = [
            other.caller
            for other in used
            if other.caller
            and other.result.verdict != "correct"
            and other.caller.function != function
        ]
        own = self._judged(caller, faulty)
        if own.result.verdict == "correct" or not faulty:
            return own
        called: set[str] = set()
        replacements = {other.function.key: substitute_for(other, called) for other in faulty}
        mended = self._judged(replace(caller, replacements=replacements), faulty)
        if not called or mended.result.score < own.result.score:
            return own
        names = " and ".join(sorted(called))
        message = f"It was judged with a right {names} in place of yours: an error is charged once."
        findings = (*mended.result.findings, note("charged-once", message))
        return Judged(replace(mended.result, findings=findings), mended.caller)

    def _judged(self, caller: Caller, faulty: Sequence[Caller]) -> Judged:
        caller, outcome = best_attempt(caller, styles(self.plan, caller.function), self.parts)
        ruling = rule(caller, outcome, self.diagnoser)
        if _credit(ruling.findings):
            method = self._method(caller, outcome, faulty)
            if ruling.verdict == "correct" and any(f.kind == "fault" for f in method):
                ruling.verdict = "wrong-method"
            ruling.findings += method
        return Judged(self._result(caller, outcome, ruling), caller)

    def _method(self, caller: Caller, outcome: Outcome, faulty: Sequence[Caller]) -> list[Finding]:
        findings = borrowed_work(caller, outcome)
        if not _credit(findings) or caller.function.library:
            return findings
        kind = self.task.operation.entry.kind
        if kind == "block":
            findings += unblocked_work(caller)
        elif kind == "fast" and not _leans_on(caller, outcome, faulty):
            findings += slow_work(caller)
        return findings

    def _result(self, caller: Caller, outcome: Outcome, ruling: Ruling) -> TaskResult:
        task, function = self.task, caller.function
        laws = check_laws(caller, outcome)
        credit = _credit(ruling.findings)
        # Zeros obey most laws, so laws earn only beside a function that earns something itself.
        earns = credit > 0 and not {f.id for f in ruling.findings} & _METHODS
        law_score = (
            sum(points for name, points in task.entry.laws.items() if name in laws.held) * earns
        )
        shown = ruling.shown
        return TaskResult(
            operation=task.operation.id,
            function=task.function,
            verdict=ruling.verdict,
            score=min(round(task.entry.points * credit, 2), task.entry.points) + law_score
            if credit < 1
            else task.entry.points + law_score,
            max_score=task.max_score,
            findings=(*ruling.findings, *_notes(caller, outcome)),
            example=None
            if shown is None
            else example(caller, self.plan.calls[shown], outcome.answer(shown)),
            laws=laws,
            law_score=law_score,
            cases=len(outcome.right) - len(outcome.untried),
            passed=int(outcome.right.sum()) - len(outcome.untried),
            file=function.file,
            line=function.line,
        )


_NOT_IN_OCTAVE = "GNU Octave, which ran the code, lacks"
_METHODS = {"library-call", "forbidden-import", "not-fast", "not-in-blocks"}


def _credit(findings: Sequence[Finding]) -> float:
    return math.prod(finding.credit for finding in findings)


def _leans_on(caller: Caller, outcome: Outcome, faulty: Sequence[Caller]) -> bool:
    """Say whether it calls a faulty FFT of the student's, whose speed is that task's matter."""
    names = {
        other.function.name for other in faulty if other.plan.task.operation.entry.kind == "fast"
    }
    calls = witnesses(outcome)[-1:] if names else []
    return any(own.name in names for call in calls for own in watch(caller, call).own_calls)


def _halves_to_a_float(failure: Failure) -> bool:
    halves = re.search(r"[^/]/ *2\b", failure.source_line or "")
    return bool(halves and re.match(r"(Type|Index)Error.*integer", failure.message))


def _notes(caller: Caller, outcome: Outcome) -> list[Finding]:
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
