"""Plain calls: at many shapes, and on the data that tempts a library to take a short cut."""

from collections.abc import Iterator
from itertools import product

from grader.conformance.cases import Case, ranks, short_lengths
from grader.conformance.checks.lengths import judge_lengths
from grader.conformance.findings import charge
from grader.conformance.signals import SPECIAL
from grader.conformance.trial import Trial

_STOPS = 3
_LONGER = (8, 64, 48, 97, 100, 128)
_BATCHES = ((64, 16), (70, 6), (33, 35), (16, 128), (300, 3))
_LONGEST_IN_ONE_DIMENSION = (255, 256, 1000, 1024, 4099)


def check_shapes(trial: Trial) -> None:
    """Sweep the lengths of a function that has no accuracy check to do so."""
    member, rank = trial.function.family, ranks(trial.function)[0]
    every = min(trial.effort.every_length // (8 if rank > 1 else 2), 128)
    sizes = [*range(1, max(every, 5) + 1), *_LONGER[: 2 * trial.effort.shapes]]
    shapes: list[tuple[int, ...]] = []
    if rank > 1:
        shapes += [shape for size in sizes for shape in ((size, 4), (4, size))]
    if rank == 1 or (member.kind == "convolution" and member.axes is None):
        shapes += [(size,) for size in (*sizes, *_LONGEST_IN_ONE_DIMENSION)]
    measured, stops = [], 0
    for shape in dict.fromkeys(shapes):
        case = Case(shape, seed=trial.seed + sum(shape))
        if stops < _STOPS and (outcome := trial.run(case)):
            measured.append((case, outcome))
            stops += outcome.reply.manner in ("hang", "crash")
    judge_lengths(trial, "values", measured)


def check_special_data(trial: Trial) -> None:
    tally = trial.tallies["values"]
    for case in _special_cases(trial):
        outcome = trial.run(case)
        if outcome is None:
            continue
        if outcome.is_refused and len(case.shape) != ranks(trial.function)[0]:
            tally.note(f"With {len(case.shape)} dimensions, it {outcome.reply.message}")
            continue
        tally.calls += 1
        if outcome.fault:
            charge(trial, "values", outcome, outcome.fault, case)
            trial.is_inaccurate |= outcome.fault == "inaccurate"
            return


def _special_cases(trial: Trial) -> Iterator[Case]:
    lengths, (rank, *other_ranks) = short_lengths(trial.function), ranks(trial.function)
    if trial.function.family.kind == "bins" or not lengths:
        return
    preferred = [*lengths[7:8], *lengths[4:5], lengths[-1], *lengths]
    sizes = list(dict.fromkeys(preferred))[: trial.effort.shapes]
    # A library that rounds to so many decimals has already been charged for it.
    kinds = [data for data in SPECIAL if data != "tiny" or not trial.is_inaccurate]
    for data, size in product(kinds, sizes):
        yield Case((lengths[:3][-1],) * (rank - 1) + (size,), data=data, seed=trial.seed)
    for other, first, last in product(other_ranks, lengths[: trial.effort.shapes], sizes):
        yield Case((*(first, *lengths[1:3], first)[: other - 1], last), seed=trial.seed)
    if max(rank, *other_ranks, 0) > 1:
        yield from (Case(shape, seed=trial.seed) for shape in _BATCHES[: trial.effort.shapes])
