"""Running every check on one target."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, nullcontext, suppress
from dataclasses import replace
from fnmatch import fnmatchcase

from grader.conformance.certified import Certified
from grader.conformance.checks.accuracy import check_accuracy
from grader.conformance.checks.arguments import Options
from grader.conformance.checks.convention import check_convention, find_arguments
from grader.conformance.checks.definition import check_definition
from grader.conformance.checks.laws import Laws, applicable
from grader.conformance.checks.state import charge_side_effects, check_state
from grader.conformance.checks.values import check_shapes, check_special_data
from grader.conformance.effort import QUICK, Effort
from grader.conformance.findings import finding
from grader.conformance.hosts import Unavailable
from grader.conformance.plan import absent, aspects, measures_accuracy
from grader.conformance.results import FAILURES, Check, Finding, Status, TargetResult
from grader.conformance.session import Session
from grader.conformance.suggestion import suggest
from grader.conformance.targets import Target, nearest_shipped
from grader.conformance.trial import Abandoned, NotOffered, Trial
from grader.laws.model import Spec

_WORKERS = 4


def check_ids(target: Target, spec: Spec) -> list[str]:
    """Return the ids of the checks that `examine` will give, at the cost of loading the library."""
    with closing(Session(target)) as session:
        try:
            session.open()
        except Unavailable:
            return ["target.load"]
    functions = session.functions
    return [
        "target.load",
        *(f"{function.name}.{aspect}" for function in functions for aspect in aspects(function)),
        *(f"{name}.values" for name in absent(functions)),
        *(f"law.{law.id}" for law in applicable(spec)),
    ]


def examine(
    target: Target,
    spec: Spec,
    effort: Effort,
    seed: int = 0,
    certified: Certified | None = None,
    advance: Callable[[float], None] = lambda share: None,
) -> TargetResult:
    """Test a library. Targets that share ``certified`` share the cost of the reference values.

    ``advance`` is told each share of the work as it is done.
    """
    result = TargetResult(target.id, target.title, target.file.language, None, ())
    with closing(Session(target)) as session:
        try:
            session.open()
        except Unavailable as reason:
            advance(1)
            advice = f"\nTo install it: {target.file.install}" if target.file.install else ""
            if not advice and (name := nearest_shipped(target)):
                advice = f'\nDid you mean "{name}"?'
            return replace(result, checks=(_not_loaded(f"{reason}{advice}"),))
        certified = certified or Certified(seed)
        trials = [Trial(session, function, effort, seed % 2**32) for function in session.functions]
        # Those that need no certified values go first, while another process works those out.
        for trial in sorted(trials, key=lambda trial: measures_accuracy(trial.function)):
            _run(trial, spec, certified)
            advance(1 / len(trials))
        laws = Laws(spec, trials, seed % 2**32, effort.law_cases)
        law_checks = [laws.check(law) for law in applicable(spec)]
        for trial in trials:
            with suppress(Abandoned):
                charge_side_effects(trial)
    checks = (
        _loaded(trials),
        *(check for trial in trials for check in _checks(trial)),
        *(Check(name, "values", "not-offered") for name in absent(session.functions)),
        *law_checks,
    )
    return replace(
        result,
        version=session.version,
        checks=tuple(_with_excuse(check, target, session.version) for check in checks),
        curves=tuple(curve for trial in trials for curve in trial.curves),
        operations=tuple((trial.function.name, trial.function.operation) for trial in trials),
        suggestion=suggest(target, {trial.function.name: trial.fitting for trial in trials}),
    )


def examine_all(
    targets: Sequence[Target],
    spec: Spec,
    effort: Effort,
    seed: int,
    jobs: int,
    advance: Callable[[float], None] = lambda share: None,
) -> Iterator[TargetResult]:
    """Yield each target's result. All but one of ``jobs`` work out certified values."""
    certified = Certified(seed)
    is_worth_a_pool = jobs > 1 and effort is not QUICK
    with (
        certified.working_ahead(effort.lengths, min(jobs - 1, _WORKERS))
        if is_worth_a_pool
        else nullcontext()
    ):
        for target in targets:
            yield examine(target, spec, effort, seed, certified, advance)


def _run(trial: Trial, spec: Spec, certified: Certified) -> None:
    try:
        if trial.function.member is None:
            check_definition(trial, spec)
            return
        check_convention(trial)
        find_arguments(trial)
        if measures_accuracy(trial.function):
            check_accuracy(trial, certified)
        else:
            check_shapes(trial)
        check_special_data(trial)
        options = Options(trial)
        options.check_each()
        options.check_combinations()
        check_state(trial, options)
    except (Abandoned, NotOffered) as reason:
        trial.stopped = reason
    if trial.first_stop and not trial.has_found("error"):
        found = finding(trial.session, trial.first_stop, "failed", (), "")
        trial.tallies["values"].findings.append(found)


def _not_loaded(message: str) -> Check:
    return Check("target", "load", "error", findings=(Finding("error", message),))


def _loaded(trials: list[Trial]) -> Check:
    """A library of which nothing could be tried has not been shown to conform."""
    if any(tally.calls for trial in trials for tally in trial.tallies.values()):
        return Check("target", "load", "passed")
    first = trials[0]
    reason = first.stopped or " ".join(first.tallies["values"].notes)
    return _not_loaded(f"None of its functions could be tried. {first.function.name}: {reason}")


def _checks(trial: Trial) -> Iterator[Check]:
    for aspect in aspects(trial.function):
        tally = trial.tallies[aspect]
        found, notes = {finding.status for finding in tally.findings}, tally.notes
        status: Status = next((status for status in FAILURES if status in found), "passed")
        if not (found or tally.calls):
            is_cut_short = isinstance(trial.stopped, Abandoned) and not notes
            status = "skipped" if is_cut_short else "not-offered"
            notes = notes or ([str(trial.stopped)] if trial.stopped else [])
        yield Check(
            trial.function.name, aspect, status, tally.calls, tuple(tally.findings), tuple(notes)
        )


def _with_excuse(check: Check, target: Target, version: str | None) -> Check:
    for defect in target.file.known_defects if check.has_failed else ():
        if fnmatchcase(check.id, defect.check) and fnmatchcase(version or "", defect.version):
            return replace(check, known=defect.note)
    return check
