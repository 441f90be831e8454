"""The forms that the spec's mistakes take in combination, or above a recursion's base case."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.laws.mistakes import Slip
from grader.laws.parse import parse
from grader.laws.tree import Call, walk
from grader.laws.unparse import unparse

Stack = tuple[int, ...]
"""The numbers of slips, innermost first."""

_BASE_CASES = (2, 4, 8, 16, 32)
# An inverse that was copied from the forward transform has both, so a third may well join them.
_TWINS = ("exponent-sign", "scale")
_LOSSES = ("real-output", "real-input-only", "magnitude-only")


def with_base_cases(slips: list[Slip]) -> list[Slip]:
    """Add each recursive slip as it is in code that works out short transforms directly."""
    more = []
    for slip in slips:
        form = slip.form
        if form.definition is None:
            continue
        nodes = (node for tree in (form.definition, *form.lets.values()) for node in walk(tree))
        if any(isinstance(node, Call) and node.name == "itself" for node in nodes):
            for base in _BASE_CASES:
                body = parse(f"result if len(input) <= {base} else ({unparse(form.definition)})")
                more.append(Slip(slip.mistake, replace(form, definition=body)))
    return slips + more


def with_three(slips: Sequence[Slip], pairs: Sequence[Stack]) -> Iterator[Stack]:
    """Yield a sign and a scale together, under each slip that loses a part of every value."""
    losses = [i for i, slip in enumerate(slips) if slip.mistake.id in _LOSSES and slip.stacks]
    for pair in pairs:
        if tuple(slips[index].mistake.id for index in pair) == _TWINS:
            yield from ((*pair, loss) for loss in losses)
