"""What a call does besides return: to its input, to earlier results, and to later calls."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grader.conformance.calls import Array, Call
from grader.conformance.cases import Case
from grader.conformance.checks.arguments import Options
from grader.conformance.checks.convention import plain_cases
from grader.conformance.findings import charge
from grader.conformance.judge import Symptom
from grader.conformance.results import FAILURES
from grader.conformance.signals import make_consistent
from grader.conformance.trial import Trial

_ROUNDS = 6
_STATELESS = ("out", "layout", "overwrite_x")


def check_state(trial: Trial, options: Options) -> None:
    for case in _cases(trial, options):
        if not _check_repeats(trial, case):
            break


def _cases(trial: Trial, options: Options) -> Iterator[Case]:
    yield from plain_cases(trial)[: trial.effort.shapes]
    drawn = [options.draw({}) for _ in range(trial.effort.shapes - 1)]
    for option, levels in options.levels.items():
        if option not in _STATELESS:
            chosen = [level for level in levels if level not in ("None", "same")]
            drawn += [options.draw({option: level}) for level in chosen[: trial.effort.shapes]]
    yield from (case for case, _ in filter(None, drawn))


def _check_repeats(trial: Trial, case: Case) -> bool:
    """Call again with the same and with other data, as a user's loop would. Say if all held."""
    first = trial.call_for(case)
    if first is None:
        return True
    outcome = trial.run_call(first, trial.factor)
    if outcome.fault:
        if outcome.fault != "failed" and not any(map(trial.has_found, FAILURES)):
            charge(trial, None, outcome, outcome.fault, case)
        return True
    others = [_varied(first, step) for step in range(1, 2 if case.levels else _ROUNDS)]
    calls = [first, *others]
    if first.inputs and not case.levels:
        calls += [first, _nudged(first), first]
    if trial.session.host.watches_results and not case.levels:
        calls.append(replace(first, before="scribble"))
        calls += [replace(others[0], before="refill")] if first.inputs else []
    for call in calls:
        outcome = trial.run_call(call, trial.factor)
        if outcome.is_refused:
            continue
        trial.tallies["repeat"].calls += 1
        if outcome.fault:
            charge(trial, "repeat", outcome, outcome.fault, None)
            return False
    return True


def _varied(call: Call, step: int) -> Call:
    """Return the same call on its data in another order, which keeps any sum of it."""
    return _on(call, tuple(np.roll(x, step) for x in call.inputs))


def _nudged(call: Call) -> Call:
    """Change one inner element, which a cache keyed on part of the data would miss."""
    x = call.inputs[0].copy()
    x.flat[x.size - 2] *= -2
    return _on(call, (x, *call.inputs[1:]))


def _on(call: Call, inputs: tuple[Array, ...]) -> Call:
    changed = replace(call, inputs=inputs)
    return make_consistent(changed) if call.function.family.kind == "to-real" else changed


def charge_side_effects(trial: Trial) -> None:
    """Every call so far has been watched, so this only reports."""
    traits, host = trial.function.traits, trial.session.host
    calls = sum(tally.calls for tally in trial.tallies.values())
    watched: list[tuple[str, Symptom, bool, bool]] = [
        ("input", "input-changed", host.watches_input, traits.overwrites_input),
        ("result", "overwritten", host.watches_results, traits.reuses_result),
    ]
    for aspect, symptom, is_visible, is_declared in watched:
        tally = trial.tallies[aspect]
        if is_declared:
            tally.note("The target file says that it may be overwritten.")
        elif not is_visible:
            tally.note("This cannot be seen, or cannot happen, in the target's language.")
        elif not trial.stopped:
            tally.calls = calls
        if symptom in trial.side_effects:
            outcome, case = trial.side_effects[symptom]
            charge(trial, aspect, outcome, symptom, case)
