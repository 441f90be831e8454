"""What a sweep over lengths shows: those refused by a rule, those wrong, and those inaccurate."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from grader.conformance.cases import Case
from grader.conformance.findings import charge
from grader.conformance.functions import Lengths
from grader.conformance.judge import Outcome, Symptom
from grader.conformance.trial import Abandoned, Trial

Measured = tuple[Case, Outcome]

_LISTED = 10
_EVIDENCE = 3
_DRIFT = 100
_LOST = 0.3


def judge_lengths(
    trial: Trial, aspect: str, measured: Sequence[Measured], *, is_optional: bool = False
) -> None:
    """``is_optional`` marks a sweep that the function may refuse as a whole."""
    tally = trial.tallies[aspect]
    if is_optional and measured and all(outcome.is_refused for _, outcome in measured):
        tally.note(f"Every call {measured[0][1].reply.message}")
        return
    kept = _without_refusals(trial, aspect, sorted(measured, key=lambda item: _length(item[1])))
    tally.calls += len(kept)
    faults = _faults(kept)
    sound = {_length(outcome) for _, outcome in kept if outcome.fault in (None, "inaccurate")}
    for symptom in ("wrong", "failed"):
        if failed := faults.get(symptom):
            remark = _where(failed, len(kept)) + _rule(trial, sound, failed)
            charge(
                trial, aspect, failed[0][1], symptom, failed[0][0], remark=remark, keep_shape=True
            )
    if inaccurate := faults.get("inaccurate"):
        _charge_inaccuracy(trial, aspect, inaccurate, len(kept))
    for _, outcome in (*faults.get("wrong", ()), *faults.get("failed", ())):
        trial.bad_lengths.add(_length(outcome))
        if outcome.reply.manner in ("hang", "crash"):
            trial.session.fatal_lengths[_length(outcome)].add(trial.function.name)
    if not sound and not is_optional:
        raise Abandoned(f"No length works: see {trial.function.name}.{aspect}.")


def _length(outcome: Outcome) -> int:
    """The length that a call tries. In several dimensions, the others are held at 4."""
    return next((size for size in outcome.call.sizes if size != 4), 4)


def _without_refusals(trial: Trial, aspect: str, measured: list[Measured]) -> list[Measured]:
    """Leave out the refusals that follow a rule. One length refused among its like is a defect."""
    accepted = {_length(outcome) for _, outcome in measured if not outcome.is_refused}
    refused = [outcome for _, outcome in measured if outcome.is_refused]
    if not refused or not accepted:
        return measured
    rule = Lengths.around(accepted)
    excused = [o for o in refused if _length(o) not in rule or o.reply.manner == "unsupported"]
    if excused:
        lengths = _listed(map(_length, excused))
        trial.tallies[aspect].note(f"It refuses lengths {lengths}: it {excused[0].reply.message}")
        trial.function = replace(trial.function, lengths=rule)
        trial.bad_lengths.update(map(_length, excused))
    left_out = set(map(id, excused))
    return [item for item in measured if id(item[1]) not in left_out]


def _faults(measured: list[Measured]) -> dict[Symptom, list[Measured]]:
    """Sort the failures by symptom. An error that has crept up with the length is inaccuracy."""
    faults: dict[Symptom, list[Measured]] = {}
    drift = 0.0
    for case, outcome in measured:
        symptom, error = outcome.fault, (outcome.error or math.inf) * outcome.eps or math.inf
        if symptom == "wrong" and error < min(_DRIFT * drift, _LOST):
            symptom = "inaccurate"
        if symptom == "inaccurate":
            drift = max(drift, error)
        if symptom:
            faults.setdefault(symptom, []).append((case, outcome))
    return faults


def _charge_inaccuracy(trial: Trial, aspect: str, failed: list[Measured], total: int) -> None:
    worst = max((outcome for _, outcome in failed), key=lambda outcome: outcome.error or 0)
    mild = [item for item in failed if item[1].fault == "inaccurate"]
    # A length that is only just over the limit would make an unconvincing script.
    clear = [item for item in mild if (item[1].error or 0) > 4 * item[1].limit]
    case, outcome = clear[0] if clear else max(mild, key=lambda item: item[1].error or 0)
    remark = _where(failed, total)
    if len(failed) > 1:
        remark += f" The worst is {worst.error:,.0f} eps, at length {_length(worst):,}."
    charge(trial, aspect, outcome, "inaccurate", case, remark=remark, keep_shape=True)
    trial.is_inaccurate = True
    result = outcome.reply.result
    if not isinstance(result, str) and result.dtype.char in "fF" and not outcome.call.is_single:
        trial.fitting["dtypes"] = ["single"]


def _where(failed: list[Measured], total: int) -> str:
    lengths = {_length(outcome) for _, outcome in failed}
    if len(lengths) == 1:
        return f" Length {lengths.pop():,} is the only one that does so."
    return f" {len(failed):,} of {total:,} calls do so, at lengths {_listed(lengths)}."


def _rule(trial: Trial, sound: set[int], failed: list[Measured]) -> str:
    """Notice a library that is only meant for some lengths, and does not check them."""
    if len(sound) < _EVIDENCE:
        return ""
    rule = replace(Lengths.around(sound), most=None)
    if rule.rule in ("any", trial.function.lengths.rule) or any(
        _length(outcome) in rule for _, outcome in failed
    ):
        return ""
    trial.fitting["lengths"] = rule.rule
    if rule.least > rule.multiple or (rule.least > 1 and rule.rule != "even"):
        trial.fitting["min_length"] = rule.least
    trial.function = replace(trial.function, lengths=rule)
    return f" It works at {'even lengths' if rule.rule == 'even' else 'powers of two'} only."


def _listed(lengths: Iterable[int]) -> str:
    ordered = sorted(set(lengths))
    more = f" and {len(ordered) - _LISTED:,} more" if len(ordered) > _LISTED else ""
    return ", ".join(map(str, ordered[:_LISTED])) + more
