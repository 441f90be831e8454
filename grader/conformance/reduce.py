"""Making a failure as small as it will go: fewer options, less data, no needless earlier calls."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from grader.conformance import oracle
from grader.conformance.calls import Call
from grader.conformance.cases import Case, ranks, short_lengths
from grader.conformance.judge import Outcome, Symptom, judge
from grader.conformance.packing import native_result
from grader.conformance.session import Session
from grader.conformance.signals import SIMPLE, SPARSE
from grader.conformance.trial import Abandoned, Trial

_SHRINKS = 150
_COSTLY_SHRINKS = {"hang": 3, "crash": 8}
_REPLAYS = 14
_DENSE = 256


def shows(outcome: Outcome | None, symptom: Symptom, like: Outcome) -> bool:
    """Say whether ``outcome`` is amiss in the same way as ``like``."""
    return bool(
        outcome and symptom in outcome.symptoms and outcome.reply.manner == like.reply.manner
    )


def shrink(
    trial: Trial, case: Case, outcome: Outcome, symptom: Symptom, *, keep_shape: bool = False
) -> tuple[Case, Outcome]:
    """Return the simplest case that is found to show the same symptom."""
    with suppress(Abandoned):
        for _ in range(_COSTLY_SHRINKS.get(outcome.reply.manner or "", _SHRINKS)):
            tries = ((other, trial.run(other)) for other in _simpler(trial, case, keep_shape))
            for simpler, again in tries:
                if again and shows(again, symptom, outcome):
                    case, outcome = simpler, again
                    break
            else:
                break
    return case, outcome


def _simpler(trial: Trial, case: Case, keep_shape: bool) -> Iterator[Case]:
    shape = case.shape
    if not keep_shape:
        if case.levels:
            yield replace(case, levels={})
        yield from map(case.without, case.levels)
        for axis, size in enumerate(shape):
            if len(shape) - 1 in ranks(trial.function):
                yield replace(case, shape=shape[:axis] + shape[axis + 1 :])
            # A length of 1 hides what a reader needs to see.
            for shorter in (n for n in short_lengths(trial.function) if 1 < n < size):
                yield replace(case, shape=(*shape[:axis], shorter, *shape[axis + 1 :]))
    kinds = SIMPLE if max(shape) <= _DENSE else SPARSE
    for data in kinds[: kinds.index(case.data)] if case.data in kinds else kinds:
        yield replace(case, data=data)


class Replayer:
    """Tries sequences of calls that end in a failed one, each in a new process."""

    def __init__(self, session: Session, outcome: Outcome, symptom: Symptom, factor: float) -> None:
        self._session = session
        self._outcome = outcome
        self._symptom = symptom
        self._factor = factor
        self._replays_left = _REPLAYS

    def recurs_after(self, earlier: Sequence[Call]) -> bool:
        if not self._replays_left:
            return False
        self._replays_left -= 1
        self._session.restart()
        for call in earlier:
            self._session.ask(call, native_result(call, oracle.blank_result(call)))
        first = self._outcome
        reply = self._session.ask(first.call, first.expected)
        return shows(judge(first.call, first.expected, reply, self._factor), self._symptom, first)

    def needed_history(self) -> tuple[Call, ...] | None:
        """Return the earlier calls that bring the failure about, or None if nothing does."""
        call = self._outcome.call
        if call.function.member is None:
            return None
        history = tuple(past for past in self._outcome.history[:-1] if past.function.member)
        alike = tuple(past for past in history if past.sizes[-1] == call.sizes[-1])
        own = tuple(past for past in alike if past.function.name == call.function.name)
        for earlier in dict.fromkeys([history[-1:], own[-1:], own[:1], own, alike, history]):
            if earlier and self.recurs_after(earlier):
                return self._halved(earlier)
        return None

    def _halved(self, earlier: tuple[Call, ...]) -> tuple[Call, ...]:
        middle = len(earlier) // 2
        for half in (earlier[middle:], earlier[:middle]) if middle else ():
            if self.recurs_after(half):
                return self._halved(half)
        return earlier
