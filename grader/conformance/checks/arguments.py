"""The options: each alone, then in pairs, then crossed, then wherever Hypothesis looks."""

from collections.abc import Iterator, Mapping
from itertools import chain, combinations, islice, product
from random import Random

from grader.conformance.calls import Call
from grader.conformance.cases import Case, option_levels, ranks, short_lengths
from grader.conformance.checks.search import search
from grader.conformance.findings import charge
from grader.conformance.judge import Outcome
from grader.conformance.trial import Abandoned, Trial

Levels = dict[str, tuple[str, ...]]
Drawn = tuple[Case, Call]

_CROSSED = ("type", "n", "s", "axis", "axes", "norm", "mode", "filter")
_FINDINGS = 3
_DRAWS = 12


class Options:
    """Tries one function's options, and keeps clear of those already found to fail."""

    def __init__(self, trial: Trial) -> None:
        self.trial = trial
        self.levels: Levels = option_levels(trial.function)
        self._random = Random(f"{trial.seed} {trial.function.name}")
        self._culprits: list[Mapping[str, str]] = []
        self._lengths = [n for n in short_lengths(trial.function) if n not in trial.bad_lengths]
        self._refusals = 0
        self._seconds = 0.0

    def check_each(self) -> None:
        for option, levels in list(self.levels.items()):
            usable = tuple(level for level in levels if self._check_level(option, level))
            self.levels[option] = usable
        self.levels = {option: levels for option, levels in self.levels.items() if levels}

    def check_combinations(self) -> None:
        if len(self.levels) < 2:
            return
        effort = self.trial.effort
        for case, call in chain(islice(self.pairs(), effort.pairs), self._crossings()):
            if outcome := self.failure(case, call):
                self._charge(case, outcome)
        shapes = ranks(self.trial.function), self._lengths
        if found := search(self.levels, *shapes, self.failure, effort.searches, self._random):
            self._charge(*found)
        if self._refusals:
            self.trial.tallies["combinations"].notes.insert(
                0, f"It refused {self._refusals} combinations."
            )

    def failure(self, case: Case, call: Call | None = None) -> Outcome | None:
        """Try a combination, and return its outcome if that is a defect not yet charged."""
        tally = self.trial.tallies["combinations"]
        is_charged = any(culprit.items() <= case.levels.items() for culprit in self._culprits)
        if is_charged or len(self._culprits) >= 2 * _FINDINGS or len(tally.findings) >= _FINDINGS:
            return None
        if self._seconds > self.trial.session.target.file.seconds:
            tally.note("Its calls are slow, so some combinations were left out.")
            return None
        outcome = self.trial.run(case, call)
        self._seconds += (
            outcome.reply.seconds / max(self.trial.effort.crossings, 1) if outcome else 0
        )
        if outcome and _is_excused(case, outcome):
            self._refusals += 1
            if len(tally.notes) < _FINDINGS:
                tally.note(f"One {outcome.reply.message}")
            return None
        tally.calls += outcome is not None
        return outcome if outcome and outcome.fault else None

    def draw(self, levels: Mapping[str, str], attempts: int = _DRAWS) -> Drawn | None:
        """Return a case with these levels, at a shape that suits them."""
        random = self._random
        for _ in range(attempts if self._lengths else 0):
            rank = random.choice(ranks(self.trial.function))
            lengths = self._lengths[: 5 if rank > 3 else None]
            lengths = [n for n in lengths if n <= 16] or lengths[:1] if rank > 1 else lengths
            case = Case(
                tuple(random.choices(lengths, k=rank)), levels, seed=random.randrange(2**32)
            )
            if call := self.trial.call_for(case):
                return case, call
        return None

    def pairs(self) -> Iterator[Drawn]:
        """Yield cases that between them hold every possible pair of levels."""
        covered: set[tuple[tuple[str, str], ...]] = set()
        # A short run gets only the first pairs, and those of the scale go wrong most often.
        for first, second in sorted(combinations(self.levels, 2), key=lambda o: "norm" not in o):
            for pair in product(self._settings(first), self._settings(second)):
                if pair in covered:
                    continue
                drawn = self.draw(self._around(dict(pair)), 2) or self.draw(dict(pair))
                if drawn:
                    covered.update(combinations(drawn[0].levels.items(), 2))
                    yield drawn

    def _settings(self, option: str) -> list[tuple[str, str]]:
        return [(option, level) for level in self.levels[option]]

    def _around(self, fixed: dict[str, str]) -> dict[str, str]:
        """Set most of the other options at random, in the order of `levels`."""
        return {
            option: fixed.get(option) or self._random.choice(levels)
            for option, levels in self.levels.items()
            if option in fixed or self._random.random() < 0.6
        }

    def _crossings(self) -> Iterator[Drawn]:
        """Cross in full the options that enter the arithmetic, where three may meet in a defect."""
        crossed = [
            [
                None,
                *(
                    setting
                    for setting in self._settings(option)
                    if setting[1] not in ("None", "list", "2")
                ),
            ]
            for option in self.levels
            if option in _CROSSED
        ]
        for _, settings in product(range(self.trial.effort.crossings), product(*crossed)):
            levels = dict(filter(None, settings))
            if len(levels) > 1 and (drawn := self.draw(levels)):
                yield drawn

    def _check_level(self, option: str, level: str) -> bool:
        """Say whether the level works, and so is worth combining with others."""
        tally = self.trial.tallies[option]
        shapes = self.trial.effort.shapes * (2 if option in _CROSSED else 1)
        cases = filter(None, (self.draw({option: level}) for _ in range(shapes)))
        tried = []
        for case, call in cases:
            if outcome := self.trial.run(case, call):
                tried.append((case, outcome))
                if outcome.reply.manner in ("hang", "crash"):
                    break
        if tried and all(
            outcome.is_refused or _is_excused(case, outcome) for case, outcome in tried
        ):
            tally.note(f"With {option} {level}, it {tried[0][1].reply.message}")
            return False
        judged = [(case, outcome) for case, outcome in tried if not _is_excused(case, outcome)]
        tally.calls += len(judged)
        for case, outcome in judged:
            if outcome.fault:
                if not tally.findings:
                    self._charge(case, outcome)
                return False
        return bool(judged)

    def _charge(self, case: Case, outcome: Outcome) -> None:
        assert outcome.fault is not None
        least = charge(self.trial, None, outcome, outcome.fault, case) or case
        self._culprits.append(least.levels)
        if not least.levels and outcome.fault == "inaccurate":
            self.trial.is_inaccurate = True
            self._culprits.pop()
        elif not least.levels:
            raise Abandoned(f"Plain calls already fail: see {self.trial.function.name}.values.")


def _is_excused(case: Case, outcome: Outcome) -> bool:
    """Say whether an exception is one that a library is free to raise."""
    manner = outcome.reply.manner
    if manner in (None, "hang", "crash"):
        return False
    is_exotic = (
        case.levels.get("layout") in ("list", "byte-swapped") or case.levels.get("dtype") == "bool"
    )
    return manner in ("signature", "unsupported", "declined") or is_exotic
