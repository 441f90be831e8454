"""Judging one task of one submission."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.grading.attempts import best_attempt
from grader.grading.blocks import unblocked_work
from grader.grading.calling import Batches, Caller, Style, styles
from grader.grading.diagnosis import Diagnoser
from grader.grading.examples import example
from grader.grading.growth import slow_work
from grader.grading.lawcheck import LawChecks
from grader.grading.method import borrowed_work, watch, witnesses
from grader.grading.notes import notes_on
from grader.grading.parts import Parts
from grader.grading.plan import Plan
from grader.grading.reading import Outcome
from grader.grading.results import Finding, TaskResult, note
from grader.grading.substitutes import substitute_for
from grader.grading.verdict import Ruling, rule
from grader.runner.loaded import Function
from grader.runner.session import Session

_METHODS = {"library-call", "forbidden-import", "not-fast", "not-in-blocks"}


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
        self.laws = LawChecks(self.diagnoser.predictions)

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
        laws = self.laws.check(caller, outcome, ruling.twin)
        credit, points = _credit(ruling.findings), task.entry.points
        # Zeros obey most laws, so laws earn only beside a function that earns something itself.
        earns = credit > 0 and not {finding.id for finding in ruling.findings} & _METHODS
        law_score = sum(task.entry.laws.get(name, 0) for name in laws.held) if earns else 0
        if credit < 1:
            points = min(round(points * credit, 2), points)
        shown = None
        if ruling.shown is not None:
            shown = example(caller, self.plan.calls[ruling.shown], outcome.answer(ruling.shown))
        return TaskResult(
            operation=task.operation.id,
            function=task.function,
            verdict=ruling.verdict,
            score=points + law_score,
            max_score=task.max_score,
            findings=(*ruling.findings, *notes_on(caller, outcome)),
            example=shown,
            laws=laws,
            law_score=law_score,
            cases=len(outcome.right) - len(outcome.untried),
            passed=int(outcome.right.sum()) - len(outcome.untried),
            file=function.file,
            line=function.line,
        )


def _credit(findings: Sequence[Finding]) -> float:
    return math.prod(finding.credit for finding in findings)


def _leans_on(caller: Caller, outcome: Outcome, faulty: Sequence[Caller]) -> bool:
    """Say whether it calls a faulty FFT of the student's, whose speed is that task's matter."""
    names = {
        other.function.name for other in faulty if other.plan.task.operation.entry.kind == "fast"
    }
    calls = witnesses(outcome)[-1:] if names else []
    return any(own.name in names for call in calls for own in watch(caller, call).own_calls)
