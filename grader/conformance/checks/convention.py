"""The first calls of a function: which arguments it takes, and whether its conventions fit."""

from dataclasses import replace
from itertools import product
from typing import Any, get_args

from grader.conformance import oracle
from grader.conformance.cases import Case, build, option_levels, ranks
from grader.conformance.findings import charge
from grader.conformance.judge import Outcome, judge
from grader.conformance.model import Scale, Spectrum
from grader.conformance.packing import native_result
from grader.conformance.trial import Abandoned, NotOffered, Trial

_MEANINGS: dict[str, dict[Any, str]] = {
    "sign": {-1: "a minus sign in the forward exponent", 1: "a plus sign in the forward exponent"},
    "scale": {
        "backward": "1/N in the inverse transform",
        "forward": "1/N in the forward transform",
        "ortho": "1/sqrt(N) in both directions",
        "none": "no scale factor",
    },
    "spectrum": {
        "half": "N//2+1 bins",
        "full": "all N bins",
        "packed": "the spectrum packed as r0, r1, i1, ...",
        "halfcomplex": "the spectrum packed as r0, r1, ..., i2, i1",
    },
}


def plain_cases(trial: Trial) -> list[Case]:
    """Return up to three plain cases, at lengths that nearly any library takes."""
    lengths = trial.function.lengths
    usual = (8, 16, 4, *range(max(lengths.least, 2), 4 * lengths.least + 8))
    sizes = list(dict.fromkeys(size for size in usual if size in lengths))[:3]
    rank = ranks(trial.function)[0]
    return [Case((sizes[-1],) * (rank - 1) + (size,), seed=trial.seed) for size in sizes]


def check_convention(trial: Trial) -> None:
    """Give up on a function whose plain calls all fail, and say what would fit them."""
    cases = plain_cases(trial)
    outcomes = [outcome for case in cases if (outcome := trial.run(case))]
    if not outcomes:
        raise NotOffered("Its declared lengths leave nothing to try.")
    first = outcomes[0]
    if all(outcome.reply.manner in ("signature", "unsupported") for outcome in outcomes):
        raise NotOffered(f"A plain call {first.reply.message}")
    trial.tallies["values"].calls += len(outcomes)
    if first.is_refused or not all(outcome.fault in ("wrong", "failed") for outcome in outcomes):
        return
    assert first.fault is not None
    fitting = _fitting(trial, outcomes)
    trial.fitting |= fitting
    meanings = " and ".join(_MEANINGS[key][value] for key, value in fitting.items())
    remark = f" It differs only by convention: its results fit {meanings}." if fitting else ""
    charge(trial, "values", first, first.fault, cases[0], remark=remark)
    raise Abandoned(f"Plain calls already fail: see {trial.function.name}.values.")


def _fitting(trial: Trial, outcomes: list[Outcome]) -> dict[str, Any]:
    """Return the fewest changes of convention under which all the outcomes are right."""
    member, traits = trial.function.family, trial.function.traits
    if not member.is_transform:
        return {}
    choices = {
        "sign": (-1, 1) if member.is_fourier else (traits.sign,),
        "scale": sorted(get_args(Scale), key=lambda scale: scale != "none"),
        "spectrum": get_args(Spectrum) if member.kind == "from-real" else (traits.spectrum,),
    }
    changes = [
        {
            key: value
            for key, value in zip(choices, values, strict=True)
            if value != getattr(traits, key)
        }
        for values in product(*choices.values())
    ]
    fits = (change for change in changes if all(_fits(outcome, change) for outcome in outcomes))
    return min(fits, key=len, default={})


def _fits(outcome: Outcome, change: dict[str, Any]) -> bool:
    call = replace(outcome.call, function=outcome.call.function.assuming(**change))
    expected = native_result(call, oracle.expected(call))
    return judge(call, expected, outcome.reply, float("inf")).fault is None


def find_arguments(trial: Trial) -> None:
    """Drop the arguments that a function with an open signature turns out not to know."""
    function, unknown = trial.function, set()
    if function.traits.arguments is not None:
        return
    levels, plain = option_levels(function), plain_cases(trial)[0]
    for name in function.arguments:
        cases = (replace(plain, levels={name: level}) for level in levels[name])
        outcome = trial.run(next(case for case in cases if build(function, case)))
        if outcome and outcome.reply.manner == "signature":
            unknown.add(name)
    known = tuple(name for name in function.arguments if name not in unknown)
    trial.function = replace(function, arguments=known)
