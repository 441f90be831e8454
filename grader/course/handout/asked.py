"""What a task asks, in the words that the statement and the starter files share."""

from dataclasses import dataclass

import numpy as np

from grader.course.handout.formulas import fixed_numbers, settled
from grader.course.handout.rules import Rules
from grader.grading.assignment import Assignment, Task
from grader.grading.marker import SELF_CHECK_SEED
from grader.grading.plan import Call, Plan
from grader.laws import display
from grader.laws.arithmetic import Value
from grader.laws.conventions import Conventions
from grader.laws.symbols import Type
from grader.laws.tree import Binary, Name, Node, Number, substitute
from grader.laws.tree import Call as Formula
from grader.laws.unparse import unparse

_ROLES = {
    "u": "the signal",
    "h": "the filter",
    "m": "the shift",
    "w": "the frequency in radians per sample",
    "fs": "the sampling rate",
    "type": "the type of the DCT",
    "s": "the stage (counted from 1)",
    "b": "the input's coefficients",
    "a": "the output's coefficients",
    "M": "the factor",
    "N": "the length",
    "K": "the size of the DFT",
}
_HOP, _DFT_SIZE = "the number of new input samples in a block", "the size of a block's DFT"
_SCALARS = {
    "size": "a positive whole number",
    "int": "a whole number",
    "angle": "a real number",
    "real": "a real number",
    "complex": "a complex number",
}
_EXAMPLE_SIZES = {"N": 4, "L": 5, "P": 2, "B": 3, "M": 2, "s": 2}


@dataclass(frozen=True)
class Parameter:
    """``annotation`` is its type in Python."""

    name: str
    meaning: str
    annotation: str


@dataclass(frozen=True)
class Asked:
    """``inputs`` are sentences, and ``example`` is a call that can be followed by hand."""

    task: Task
    parameters: tuple[Parameter, ...]
    result: Parameter
    inputs: tuple[str, ...]
    rules: Rules
    example: Call

    @property
    def names(self) -> str:
        return ", ".join(parameter.name for parameter in self.parameters)

    @property
    def conventions(self) -> list[str]:
        """The course's conventions that change this function's result."""
        operation = self.task.operation
        settings = dict(variant.setting for variant in operation.active)
        sign = {"sign": "plus"} if operation.mirrored else {}
        return Conventions.model_validate(settings | sign).described()

    @property
    def example_call(self) -> str:
        return f"{self.task.function}({', '.join(map(_shown, self.example.passed))})"

    @property
    def example_result(self) -> str:
        return _shown(self.example.expected)


def asked_in(assignment: Assignment) -> list[Asked]:
    """Describe each task. Its ranges and its example are those of the self-check's own cases."""
    return [_asked(assignment, Plan(task, SELF_CHECK_SEED)) for task in assignment.tasks]


def _asked(assignment: Assignment, plan: Plan) -> Asked:
    task = plan.task
    parameters = tuple(_parameter(plan, place) for place in range(len(task.arguments)))
    expected = [call.expected for call in plan.calls]
    result = Parameter("result", _described(_result_type(task), expected), _annotation(expected))
    example = min(plan.calls, key=_awkwardness)
    return Asked(task, parameters, result, _inputs(plan), Rules(assignment, task), example)


def _shown(value: Value) -> str:
    return display.values(value, most=24)


def _result_type(task: Task) -> Type:
    returns = task.operation.returns
    if any(variant.setting == ("length", "input") for variant in task.operation.active):
        return Type(returns.kind, (Name("L"),))
    return returns


def _parameter(plan: Plan, place: int) -> Parameter:
    task, node = plan.task, plan.task.arguments[place]
    values = [call.passed[place] for call in plan.calls]
    name = node.id if isinstance(node, Name) else f"arg{place + 1}"
    if task.forward and np.ndim(values[0]):
        what = "the transform of a real signal, and so complex"
    elif name in task.symbols.given:
        what = _described(task.symbols.given[name], values)
    elif task.operation.shipped and (task.operation.id, name) == ("irfft", "X"):
        what = "bins 0 to N//2 of the DFT of N real samples"
    else:
        what = f"always {unparse(task.symbols.lets.get(name, node))}"
    role = _role(task, name)
    return Parameter(name, f"{role}, {what}" if role else what, _annotation(values))


def _role(task: Task, name: str) -> str:
    """A course's own operation may give a letter any meaning, so only ours get a role."""
    if not task.operation.shipped:
        return ""
    if name != "B":
        return _ROLES.get(name, "")
    block = task.spec.conventions.block
    is_size = block == "dft-size" or (block == "usual" and task.operation.id == "overlap_save")
    return _DFT_SIZE if is_size else _HOP


def _is_complex(values: list[Value]) -> bool:
    return any(np.abs(np.imag(value)).max() > 1e-9 for value in values)


def _described(type_: Type, values: list[Value]) -> str:
    numbers = "complex" if _is_complex(values) else "real"
    if type_.bounds:
        return f"a whole number from {type_.bounds[0]} to {type_.bounds[1]}"
    if type_.kind == "int" and min(values) < 0:
        return "a whole number, which may be negative or large"
    if not type_.shape:
        return _SCALARS[numbers if type_.kind == "complex" else type_.kind]
    sides = " by ".join(map(unparse, type_.shape))
    if len(type_.shape) == 2:
        return f"a matrix of {sides} {numbers} numbers"
    return f"{'one period' if type_.periodic else 'a sequence'} of {sides} {numbers} numbers"


def _annotation(values: list[Value]) -> str:
    if np.ndim(values[-1]):
        return "np.ndarray"
    if all(isinstance(value, int | np.integer) for value in values):
        return "int"
    return "complex" if _is_complex(values) else "float"


def _conditions(node: Node | None) -> list[Node]:
    if isinstance(node, Binary) and node.op == "and":
        return _conditions(node.left) + _conditions(node.right)
    return [] if node is None or isinstance(node, Number) else [node]


def _in_words(condition: Node) -> str:
    if isinstance(condition, Formula) and condition.name == "is_power_of_two":
        return f"{unparse(condition.args[0])} is a power of two"
    return unparse(condition)


def _inputs(plan: Plan) -> tuple[str, ...]:
    task = plan.task
    spans = [
        f"{name} from {min(sizes)} to {max(sizes)}"
        for name in task.symbols.sizes
        if (sizes := [call.values[name] for call in plan.calls if name in call.values])
    ]
    sentences = [f"The cases have {', '.join(spans)}."] if spans else []
    where = task.symbols.where
    if where and task.entry.fixed:
        where = settled(substitute(where, fixed_numbers(task)))
    conditions = dict.fromkeys(map(_in_words, _conditions(where)))
    if conditions:
        sentences.append(f"You may assume that {', and that '.join(conditions)}.")
    elif task.symbols.sizes:
        sentences.append("Any length may occur, odd and prime ones too.")
    sentences += [f"Take {name} = {value}." for name, value in task.entry.fixed.items()]
    return tuple(sentences)


def _awkwardness(call: Call) -> tuple[bool, bool, int, int, bool, int]:
    """Rank examples: round numbers, a result that shows some work, and about four samples."""
    expected = np.round(np.ravel(call.expected), 6)
    arrays = [arg for arg in call.args if isinstance(arg, np.ndarray)]
    trivial = not expected.any() or any(np.array_equal(array, call.expected) for array in arrays)
    sizes = {n: v for n, v in call.values.items() if n in _EXAMPLE_SIZES and not np.ndim(v)}
    flat = all(array.ndim == 1 for array in arrays)
    distance = sum(abs(size - (_EXAMPLE_SIZES[n] if flat else 2)) for n, size in sizes.items())
    repeats = sum(array.size - np.unique(array[array != 0]).size for array in arrays)
    length = sum(len(_shown(arg)) for arg in call.passed)
    return call.rank[1], trivial, distance + 2 * repeats, repeats, _is_complex(arrays), length
