"""The spec's laws, with the library's functions in place of the operations that it offers."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial, reduce
from typing import Any

import numpy as np

from grader.conformance import oracle
from grader.conformance.calls import Array, Call
from grader.conformance.findings import charge, finding
from grader.conformance.functions import Function
from grader.conformance.judge import WRONG, Outcome
from grader.conformance.packing import standard_result
from grader.conformance.results import Check, Finding
from grader.conformance.signals import make_consistent
from grader.conformance.trial import Abandoned, Trial
from grader.laws.cases import Domain, law_cases
from grader.laws.model import Law, Spec
from grader.laws.operations import Reference
from grader.laws.trial import Implementation, first_failure

# For an operation of the spec, the functions of the family that can stand for it.
_STAND_INS = {
    **dict.fromkeys(("dft", "dfs", "fft"), ("fft", "fftn")),
    **dict.fromkeys(("idft", "idfs", "ifft"), ("ifft", "ifftn")),
    "rfft": ("rfft", "rfftn"),
    "irfft": ("irfft", "irfftn"),
    "dft2": ("fft2", "fftn"),
    "idft2": ("ifft2", "ifftn"),
    "dct": ("dct", "dctn"),
    "idct": ("idct", "idctn"),
    "dct2": ("dct2", "dctn"),
    "idct2": ("idct2", "idctn"),
    "centre": ("fftshift",),
    "linear_convolve": ("convolve", "convolven"),
    "convolve2": ("convolve2", "convolven"),
}


def applicable(spec: Spec) -> list[Law]:
    """Return the laws that say something about an implementation."""
    return [law for law in spec.laws.values() if law.expect and law.calls]


class _Broken(Exception):
    """A call gave nothing that a law could go on with."""


class Laws:
    def __init__(self, spec: Spec, trials: list[Trial], seed: int, cases: int) -> None:
        self._reference = Reference(spec)
        self._seed = seed
        self._cases = cases
        self._trials = {
            name: trial for name in spec.operations if (trial := _stand_in(name, trials))
        }
        self._faults: list[tuple[Trial, Outcome]] = []

    def check(self, law: Law) -> Check:
        offered = {name: self._trials[name] for name in sorted(law.calls) if name in self._trials}
        if not offered:
            return Check("law", law.id, "not-offered")
        functions = {name: partial(self._answer, name, trial) for name, trial in offered.items()}
        implementation = Implementation(functions, self._reference)
        domain = Domain(admits=partial(_admits, [trial.function for trial in offered.values()]))
        try:
            cases = law_cases(law.symbols, self._seed, self._reference, self._cases, domain)
            found = next(
                filter(None, (self._try(law, case, implementation) for case in cases)), None
            )
        except Abandoned as reason:
            return Check("law", law.id, "skipped", notes=(str(reason),))
        if found:
            return Check("law", law.id, found.status, implementation.calls, (found,))
        return Check(
            "law", law.id, "passed" if implementation.calls else "not-offered", implementation.calls
        )

    def _try(
        self, law: Law, case: Mapping[str, Any], implementation: Implementation
    ) -> Finding | None:
        self._faults.clear()
        try:
            # Lost digits are the accuracy check's to report.
            holds = first_failure(law, [case], implementation, WRONG) is None
        except _Broken:
            holds = False
        # If every call was right, the law is only ill-conditioned on this case.
        if not self._faults:
            return None
        trial, outcome = self._faults[0]
        assert outcome.fault is not None
        found = finding(trial.session, outcome, outcome.fault, (), "")
        if not trial.has_found(found.status):
            charge(trial, "values", outcome, outcome.fault, None)
        return (
            None
            if holds
            else replace(found, message=f"The law does not hold, since {found.message}")
        )

    def _answer(self, name: str, trial: Trial, args: tuple[Any, ...]) -> Any:
        function = trial.function
        if trial.is_erratic or (trial.stopped and trial.has_found("error")):
            raise Abandoned(str(trial.stopped))
        if function.member is None:
            value = self._reference(name, args)
            return self._result(trial, trial.run_against(Call(function, args), value))
        call = _family_call(function, args)
        if call is None or _is_known_to_fail(trial, call):
            return NotImplemented
        # The laws are written for the usual sign and scale, which the library may not share.
        is_mirrored = function.family.is_fourier and function.traits.sign > 0
        weights = [oracle.usual_weights(call, size) for size in call.sizes]
        before, after = (reduce(np.multiply.outer, side) for side in zip(*weights, strict=True))
        x = call.inputs[0] * before
        x = (x.conj() if is_mirrored else x).astype(call.inputs[0].dtype)
        outcome = trial.run_call(replace(call, inputs=(x, *call.inputs[1:])), math.inf)
        result = self._result(trial, outcome)
        if result is NotImplemented:
            return result
        return (result.conj() if is_mirrored else result) * after

    def _result(self, trial: Trial, outcome: Outcome) -> Any:
        if outcome.is_refused:
            return NotImplemented
        if outcome.fault:
            self._faults.append((trial, outcome))
        result = outcome.reply.result
        if isinstance(result, str) or result.shape != outcome.expected.shape:
            raise _Broken
        wide = (
            result.astype(np.promote_types(result.dtype, float))
            if result.dtype.kind in "fc"
            else result
        )
        return standard_result(outcome.call, wide)


def _stand_in(name: str, trials: list[Trial]) -> Trial | None:
    """Prefer a function that bears the operation's own name."""
    choices = [
        trial
        for operation in (name, *_STAND_INS.get(name, ()))
        for trial in trials
        if trial.function.operation == operation and trial.is_offered
    ]
    return min(choices, key=lambda trial: trial.function.name != name, default=None)


def _is_known_to_fail(trial: Trial, call: Call) -> bool:
    """A wrong value lets a law show what breaks, but a hang or an exception shows nothing."""
    return not trial.is_worth_trying(call) and not trial.has_found("wrong")


def _admits(functions: list[Function], sizes: Mapping[str, int]) -> bool:
    return "N" not in sizes or all(sizes["N"] in function.lengths for function in functions)


def _family_call(function: Function, args: tuple[Any, ...]) -> Call | None:
    """Return the call that answers an operation of the spec, if the function takes it."""
    member = function.family
    count = 2 if member.kind == "convolution" else 1
    arrays, rest = [np.asarray(x) for x in args[:count]], [int(value) for value in args[count:]]
    inputs = tuple(map(partial(_cast, function, any(x.dtype.kind == "c" for x in arrays)), arrays))
    call = Call(function, inputs)
    if member.kind == "cosine":
        options = {"type": rest[0] if rest else 2, "norm": "ortho"}
        if "type" not in function.arguments and options["type"] != 2:
            return None
        call = replace(call, options={k: v for k, v in options.items() if k in function.arguments})
    if member.kind == "to-real":
        if function.needs_length or function.traits.spectrum != "half":
            call = replace(call, length=rest[0])
        elif member.size_argument in function.arguments:
            call = replace(call, options={"n": rest[0]} if member.axes else {"s": (rest[0],)})
        if call.sizes != (rest[0],):
            return None
        call = make_consistent(call)
    needs_complex = not member.takes_complex and inputs[0].dtype.kind == "c"
    if needs_complex and (function.packing != "native" or member.is_transform):
        return None
    return call if all(size in function.lengths for size in call.sizes) else None


def _cast(function: Function, is_complex: bool, x: Array) -> Array:
    return x.astype(np.promote_types(function.dtype, "complex64" if is_complex else "float32"))
