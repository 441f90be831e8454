"""The examination of one function: runs its calls, and keeps what each check finds."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from grader.conformance import oracle
from grader.conformance.calls import Array, Call
from grader.conformance.cases import Case, build
from grader.conformance.effort import Effort
from grader.conformance.functions import Function
from grader.conformance.judge import Outcome, Symptom, judge
from grader.conformance.packing import native_result
from grader.conformance.results import Curve, Finding, Status
from grader.conformance.session import Session

SLACK = 3.0
"""Short and special inputs scatter more than long random ones, so they get a wider limit."""
_OUTSIDE_FAMILY = 1e5
_HANGS = 8
_CRASHES = 60


class Abandoned(Exception):
    """The function's remaining checks would tell nothing. The message says why."""


class NotOffered(Exception):
    """The function is there in name only. The message says how that showed."""


@dataclass
class Tally:
    """One check, as it goes."""

    calls: int = 0
    findings: list[Finding] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def attempt(
    session: Session, call: Call, factor: float, kernel: oracle.Kernel = oracle.direct_dft
) -> Outcome:
    """Make one call and judge it."""
    return _compare(session, call, native_result(call, oracle.expected(call, kernel)), factor)


def _compare(session: Session, call: Call, expected: Array, factor: float) -> Outcome:
    outcome = judge(call, expected, session.ask(call, expected), factor)
    return replace(outcome, history=tuple(session.history)) if outcome.symptoms else outcome


class Trial:
    def __init__(self, session: Session, function: Function, effort: Effort, seed: int) -> None:
        self.session = session
        self.function = function
        self.effort = effort
        self.seed = seed
        self.tallies: dict[str, Tally] = defaultdict(Tally)
        self.curves: list[Curve] = []
        self.fitting: dict[str, Any] = {}
        """The keys of a target file that would describe what was seen."""
        self.bad_lengths: set[int] = set()
        """Lengths already charged to a check, which the others keep clear of."""
        self.is_inaccurate = False
        self.is_erratic = False
        """Whether a result was found to depend on more than the call's arguments."""
        self.first_stop: Outcome | None = None
        """The first call that hung or crashed, which no early end may leave unreported."""
        self.stopped: Abandoned | NotOffered | None = None
        self.side_effects: dict[Symptom, tuple[Outcome, Case | None]] = {}

    @property
    def factor(self) -> float:
        """The limit on errors, outside the accuracy check. A loss of digits is charged once."""
        if self.function.member is None:
            return _OUTSIDE_FAMILY
        return math.inf if self.is_inaccurate else SLACK * self.session.target.file.accuracy

    @property
    def is_offered(self) -> bool:
        return not isinstance(self.stopped, NotOffered)

    def has_found(self, status: Status) -> bool:
        findings = (finding for tally in self.tallies.values() for finding in tally.findings)
        return any(finding.status == status for finding in findings)

    def call_for(self, case: Case) -> Call | None:
        call = build(self.function, case)
        return call if call and self.is_worth_trying(call) else None

    def is_worth_trying(self, call: Call) -> bool:
        # A length that has stopped two functions would only stop this one too.
        is_fatal = any(len(self.session.fatal_lengths[size]) > 1 for size in call.sizes)
        return self.bad_lengths.isdisjoint(call.sizes) and not is_fatal

    def run(self, case: Case, call: Call | None = None) -> Outcome | None:
        """Try a case, unless the function is not meant to take it. ``call`` saves building it."""
        call = call or self.call_for(case)
        return self.watch(attempt(self._responsive(), call, self.factor), case) if call else None

    def run_call(
        self, call: Call, factor: float, kernel: oracle.Kernel = oracle.direct_dft
    ) -> Outcome:
        return self.watch(attempt(self._responsive(), call, factor, kernel), None)

    def run_against(self, call: Call, value: Any) -> Outcome:
        """Try an operation outside the family, whose ``value`` is only as good as a double."""
        return self.watch(_compare(self._responsive(), call, np.asarray(value), self.factor), None)

    def watch(self, outcome: Outcome, case: Case | None) -> Outcome:
        """Keep the first sight of each side effect for the checks of state."""
        if outcome.reply.manner in ("hang", "crash"):
            self.first_stop = self.first_stop or outcome
        for symptom in ("input-changed", "overwritten"):
            if symptom in outcome.symptoms:
                self.side_effects.setdefault(symptom, (outcome, case))
        return outcome

    def _responsive(self) -> Session:
        if self.session.hangs >= _HANGS or self.session.crashes >= _CRASHES:
            raise Abandoned("The library hung or crashed too often to go on.")
        return self.session
