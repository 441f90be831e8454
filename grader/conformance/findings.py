"""From a failed call to a finding: confirmed in a new process, put into words, with its script."""

from dataclasses import replace

import numpy as np

from grader.conformance.calls import Array, Call
from grader.conformance.cases import Case
from grader.conformance.judge import Outcome, Symptom, judge
from grader.conformance.reduce import Replayer, shrink
from grader.conformance.results import Finding, Status
from grader.conformance.scripts import write_script
from grader.conformance.session import Session
from grader.conformance.trial import Abandoned, Trial

_SHOWN = 8
_STATUSES: dict[Symptom, Status] = {"failed": "error", "inaccurate": "inaccurate"}


def charge(
    trial: Trial,
    aspect: str | None,
    outcome: Outcome,
    symptom: Symptom,
    case: Case | None,
    *,
    remark: str = "",
    keep_shape: bool = False,
) -> Case | None:
    """Record a failure under ``aspect``, or the options that it needs. Return its least case."""
    session, least, simplest = trial.session, case, outcome
    factor = min(trial.factor, session.target.file.accuracy) if keep_shape else trial.factor
    if case and symptom != "overwritten":
        least, simplest = shrink(trial, case, outcome, symptom, keep_shape=keep_shape)
        simplest = _rejudged(simplest, factor) if symptom == "inaccurate" else simplest
    if outcome.reply.manner == "hang":
        # The first hang was given the full time limit, and says more.
        simplest = replace(simplest, symptoms=outcome.symptoms)
    aspect = aspect or _aspect(least)
    if Replayer(session, simplest, symptom, factor).recurs_after(()):
        trial.tallies[aspect].findings.append(finding(session, simplest, symptom, (), remark))
        return least
    replayer = Replayer(session, outcome, symptom, factor)
    earlier = () if least != case and replayer.recurs_after(()) else replayer.needed_history()
    if earlier is None:
        remark += " It did not recur in a new process, so it may depend on chance or on timing."
    elif earlier and symptom != "overwritten":
        remark = f" It does so only after {_described(earlier)}: something is kept between calls."
        aspect = "repeat"
    trial.tallies[aspect].findings.append(finding(session, outcome, symptom, earlier or (), remark))
    if earlier != () and symptom != "overwritten":
        trial.is_erratic = True
        raise Abandoned(
            f"Its results depend on more than its arguments: see {trial.function.name}.{aspect}."
        )
    return least


def _rejudged(outcome: Outcome, factor: float) -> Outcome:
    """Shrinking keeps to a wider limit than the accuracy check's, which the words must give."""
    again = judge(outcome.call, outcome.expected, outcome.reply, factor)
    return replace(again, history=outcome.history)


def _aspect(case: Case | None) -> str:
    options = list(case.levels) if case else []
    return "combinations" if len(options) > 1 else options[0] if options else "values"


def _described(earlier: tuple[Call, ...]) -> str:
    return (
        f"a call of {call_text(earlier[0])}" if len(earlier) == 1 else f"{len(earlier)} other calls"
    )


def finding(
    session: Session, outcome: Outcome, symptom: Symptom, earlier: tuple[Call, ...], remark: str
) -> Finding:
    clause, result = outcome.symptoms[symptom], outcome.reply.result
    if clause == "returned wrong values" and not isinstance(result, str):
        clause = _wrong_values(result, outcome.expected)
    message = f"{call_text(outcome.call)} {clause.rstrip('.')}.{remark}"
    script = write_script(session, outcome, symptom, earlier, message)
    return Finding(_STATUSES.get(symptom, "wrong"), message, script)


def call_text(call: Call) -> str:
    """Write a call in numpy's terms, with its data if that is short."""
    parts = [_input_text(np.asarray(x), call) for x in call.inputs]
    if call.length and (call.function.needs_length or not call.inputs):
        parts.append(str(call.length))
    for name, value in call.options.items():
        parts.append(f"out=<{value}>" if name == "out" and value else f"{name}={value!r}")
    return f"{call.function.name}({', '.join(parts)})"


def _input_text(x: Array, call: Call) -> str:
    traits = [] if call.layout == "contiguous" else [call.layout]
    if x.size <= _SHOWN:
        traits += [] if x.dtype.name == call.function.dtype or not x.ndim else [x.dtype.name]
        return f"{_values(x)} as {' '.join(traits)}" if traits else _values(x)
    return f"<{'×'.join(map(str, x.shape))} {' '.join([*traits, x.dtype.name])}>"


def _values(x: Array) -> str:
    floor = 1e-12 * float(np.abs(x).max(initial=0) * 1.0)
    return _nested(x, floor)


def _nested(x: Array, floor: float) -> str:
    if x.ndim:
        return f"[{', '.join(_nested(row, floor) for row in x)}]"
    real, imaginary = (
        part if abs(part) > floor else 0 for part in (complex(x).real, complex(x).imag)
    )
    if not imaginary:
        return f"{real:.5g}"
    return f"{real:.5g}{imaginary:+.5g}j" if real else f"{imaginary:.5g}j"


def _wrong_values(result: Array, expected: Array) -> str:
    ratio = _ratio(result, expected)
    scaled = f", which is {ratio:.5g} times the right result" if ratio else ""
    if expected.size <= _SHOWN:
        return f"returned {_values(result)}{scaled}; it should be {_values(expected)}"
    worst = np.unravel_index(np.abs(result - expected).argmax(), expected.shape)
    got, right = _values(result[worst]), _values(expected[worst])
    return f"returned {got} at index {[int(i) for i in worst]}{scaled}; it should be {right}"


def _ratio(result: Array, expected: Array) -> float | None:
    """Return the real constant by which the result is off, if that is all."""
    energy = np.vdot(expected, expected).real
    ratio = float(np.vdot(expected, result).real / energy) if energy else 0.0
    fits = np.abs(result - ratio * expected).max() < 1e-5 * np.abs(result).max()
    return ratio if fits and expected.size > 1 else None
