"""Which laws a function obeys."""

import numpy as np

from grader.grading.calling import Caller
from grader.grading.examples import describe_failure
from grader.grading.plan import Call, LawCases
from grader.grading.reading import Answer, Outcome, Reader
from grader.grading.results import Breach, LawResults
from grader.laws import display
from grader.laws.arithmetic import Value
from grader.laws.functions import describe_shape
from grader.laws.parse import FormulaError
from grader.laws.trial import try_law
from grader.runner.failure import Failure


class _Unusable(Exception):
    """The function gave the law nothing to work with."""


def check_laws(caller: Caller, outcome: Outcome) -> LawResults:
    """Return the laws that held and those that failed. After a hang, none are tried."""
    laws = caller.plan.laws
    if outcome.right.all():
        return LawResults(tuple(entry.law.id for entry in laws))
    if outcome.stopped is not None or not outcome.returned.any():
        return LawResults()
    checker = _Checker(caller, outcome)
    breaches = [checker.breach(entry) for entry in laws]
    held = (entry.law.id for entry, breach in zip(laws, breaches, strict=True) if not breach)
    return LawResults(tuple(held), tuple(filter(None, breaches)))


class _Checker:
    def __init__(self, caller: Caller, outcome: Outcome) -> None:
        self.caller = caller
        self.outcome = outcome
        self.plan = caller.plan
        self.operations = self.plan.through(self.answer)
        self.halted: Failure | None = None

    def breach(self, entry: LawCases) -> Breach | None:
        for case, numbers in entry.cases:
            if all(self.outcome.right[number] for number in numbers):
                continue
            try:
                trial = try_law(entry.law, case, self.operations)
            except (_Unusable, FormulaError) as problem:
                return Breach(entry.law.id, display.assignments(case), str(problem))
            if not trial.error <= self.plan.task.tolerance:
                digits = 4 if trial.error > 1e-3 else 8
                left, right = (display.values(side, digits) for side in (trial.left, trial.right))
                sides = f"the left side is {left} and the right side is {right}"
                return Breach(entry.law.id, display.assignments(case), sides)
        return None

    def answer(self, call: Call) -> Value:
        number = self.plan.numbers.get(call)
        known = number is not None and number not in self.outcome.untried
        answer = self.outcome.answer(number) if known and number is not None else self.fresh(call)
        name = self.caller.function.name
        if isinstance(answer, Failure):
            raise _Unusable(f"{name} {describe_failure(answer)}")
        if answer.shape != np.shape(call.expected):
            raise _Unusable(f"{name} returned {describe_shape(answer.shape)}")
        if not np.isfinite(answer).all():
            raise _Unusable(f"{name} returned NaN or infinity")
        return answer[()]

    def fresh(self, call: Call) -> Answer:
        """Make a call whose input is one of the function's own wrong results."""
        if self.halted:
            return self.halted
        reply = self.caller.run([call])[0]
        if isinstance(reply, Failure) and reply.kind == "timeout":
            self.halted = reply
        return Reader(self.plan, self.outcome.packing).read(reply, call)
