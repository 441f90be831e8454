"""Running the spec's mistakes: what each would return, alone or on top of another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.laws.arithmetic import Value
from grader.laws.evaluate import Evaluator
from grader.laws.functions import TooLarge
from grader.laws.model import Form, Mistake, Operation
from grader.laws.operations import MAX_NESTING, Definitions, Function, bind, in_conventions
from grader.laws.parse import FormulaError
from grader.laws.tree import Call, Name, Node, free_names, walk


@dataclass(frozen=True)
class Slip:
    """One form of one mistake."""

    mistake: Mistake
    form: Form

    @property
    def stacks(self) -> bool:
        """It alters the right operation's input or result, so it can stand on another slip."""
        trees = [*self.form.lets.values(), *filter(None, [self.form.definition])]
        return self.form.definition is not None and any(
            "result" in free_names(tree)
            or any(isinstance(node, Call) and node.name == "right" for node in walk(tree))
            for tree in trees
        )


def slips(mistakes: Mapping[str, Mistake], operation: str) -> list[Slip]:
    """Return every form in which a mistake can occur in ``operation``, in the spec's order."""
    return [
        Slip(mistake, form)
        for mistake in mistakes.values()
        for form in mistake.forms
        if form.operation == operation
    ]


def pairs(singles: list[Slip]) -> Iterator[tuple[Slip, Slip]]:
    """Yield each inner and outer slip that could be made together."""
    for outer in (slip for slip in singles if slip.stacks):
        for inner in singles:
            if inner.form.definition and inner.mistake is not outer.mistake:
                yield inner, outer


def mistaken(operation: Operation, stack: tuple[Slip, ...], right: Definitions) -> Function:
    """Return the operation with the slips of ``stack`` in it, innermost first.

    Each slip must have a definition. The function follows the spec's conventions and works in
    ``right``'s arithmetic. It returns None where the mistake has no defined result.
    """

    def function(args: tuple[Value, ...]) -> Value:
        return right.usual(operation.id, args)

    slipped: Function = function
    for slip in stack:
        assert slip.form.definition is not None
        slipped = _Slipped(operation, slip.form, slip.form.definition, slipped, right)
    return _or_none(in_conventions(operation, slipped, right.usual, right.numbers))


def _or_none(function: Function) -> Function:
    def guarded(args: tuple[Value, ...]) -> Value:
        try:
            return function(args)
        except FormulaError:
            return None

    return guarded


def usual_arguments(
    operation: Operation, args: tuple[Value, ...], right: Definitions
) -> tuple[Value, ...]:
    """Return what ``args``, given in the spec's conventions, are in the default ones."""
    seen = []

    def spy(inner: tuple[Value, ...]) -> Value:
        seen.append(inner)
        return right.usual(operation.id, inner)

    if not operation.active:
        return args
    in_conventions(operation, spy, right.usual, right.numbers)(args)
    return seen[0]


@dataclass
class _Slipped:
    operation: Operation
    form: Form
    body: Node
    inner: Function
    right: Definitions
    nesting: int = 0

    def __call__(self, args: tuple[Value, ...]) -> Value:
        if self.nesting > MAX_NESTING:
            raise TooLarge("the mistake calls itself without end.")
        definition = self.operation.definition
        values = bind(self.operation, definition, args, self.right.numbers)
        result = Call("right", tuple(map(Name, definition.arguments)))
        lets = {**self.form.lets, "result": result}
        self.nesting += 1
        try:
            return Evaluator(values, lets, self._call, self.right.numbers)(self.body)
        finally:
            self.nesting -= 1

    def _call(self, name: str, args: tuple[Value, ...]) -> Value:
        if name == "itself":
            return self(args)
        return self.inner(args) if name == "right" else self.right.usual(name, args)
