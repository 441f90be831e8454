"""An operation of the spec that is outside the FFT family, held against its definition."""

from grader.conformance.calls import Call
from grader.conformance.findings import charge
from grader.conformance.trial import Trial
from grader.laws.cases import Domain, operation_cases
from grader.laws.evaluate import Evaluator
from grader.laws.model import Spec
from grader.laws.operations import Definitions, Reference
from grader.laws.tree import Name

_LARGEST = 32


def check_definition(trial: Trial, spec: Spec) -> None:
    operation, reference = spec.operations[trial.function.operation], Reference(spec)
    signature, lengths, tally = operation.signature, trial.function.lengths, trial.tallies["values"]
    domain = Domain(
        largest=min(operation.entry.largest, _LARGEST),
        admits=lambda sizes: "N" not in sizes or sizes["N"] in lengths,
    )
    cases = operation_cases(signature.symbols, trial.seed, reference, domain)
    for case in cases[:: max(len(cases) // (6 * trial.effort.law_cases), 1)]:
        evaluate = Evaluator(case, signature.symbols.lets, reference)
        args = tuple(evaluate(Name(name)) for name in signature.arguments)
        outcome = trial.run_against(
            Call(trial.function, args), Definitions(spec)(operation.id, args)
        )
        if outcome.is_refused:
            tally.notes[:] = [f"On some inputs it {outcome.reply.message}"]
            continue
        tally.calls += 1
        if outcome.fault:
            charge(trial, "values", outcome, outcome.fault, None)
            return
