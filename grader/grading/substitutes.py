"""A right function to stand in for a student's faulty one, called as they call theirs."""

from collections.abc import Callable

import numpy as np

from grader.grading.calling import Caller
from grader.laws.arithmetic import Value
from grader.laws.parse import FormulaError
from grader.laws.tree import Name


def substitute_for(caller: Caller, called: set[str]) -> Callable[..., Value]:
    """Return the stand-in, which adds the function's name to ``called`` when it is used."""
    task, style = caller.plan.task, caller.style

    def substitute(*passed: Value) -> Value:
        called.add(caller.function.name)
        values = list(passed)
        at = style.lengths_at if style.lengths else len(task.arguments)
        lengths, values[at:] = (
            values[at : at + (style.lengths or 1)],
            values[at + (style.lengths or 1) :],
        )
        values = [_sequence(value, lengths) for value in values]
        names = [node.id if isinstance(node, Name) else "" for node in task.arguments]
        known = {**task.entry.fixed, **dict(zip(names, values, strict=False))}
        try:
            args = tuple(known[name] for name in task.operation.signature.arguments)
            return caller.plan.reference(task.operation.id, args)
        except (KeyError, FormulaError) as error:
            raise ValueError(
                f"{caller.function.name} cannot take these arguments: {error}"
            ) from None

    return substitute


def _sequence(value: Value, lengths: list[Value]) -> Value:
    """Return an argument as an array, padded or cut to the length passed beside it."""
    array = np.asarray(value)
    if not array.ndim:
        return value
    if len(lengths) == array.ndim == 1 and isinstance(size := lengths[0], int | float) and size > 1:
        return np.concatenate([array, np.zeros(min(int(size), 2**14))])[: int(size)]
    return array
