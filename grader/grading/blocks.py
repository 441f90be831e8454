"""Telling a block method from one that treats the whole signal at once."""

import re

import numpy as np

from grader.grading.calling import Caller
from grader.grading.method import depends_on, is_ruled_out, place_of, watch
from grader.grading.plan import Call, Plan
from grader.grading.results import Finding, review
from grader.grading.verdict import named
from grader.laws.compare import relative_error
from grader.laws.samples import draw_array
from grader.runner.batch import Batch
from grader.runner.evidence import OwnCall, Shape, Trace
from grader.runner.failure import Failure
from grader.runner.loaded import is_matlab

# Long beside the blocks, even when those are padded to a power of two.
_SIGNAL, _FILTER, _BLOCKS = 160, 3, (8, 16)
_LONG_SIGNAL = 4500
_TRANSFORM = re.compile(r"dft|fft|fourier|conv", re.I)


def unblocked_work(caller: Caller) -> list[Finding]:
    """Watch the sizes of the transforms on a long signal, at two block sizes."""
    plan = caller.plan
    small, large = (_call(plan, _SIGNAL, size) for size in _BLOCKS)
    if plan.task.entry.fixed or not (small and large):
        return []
    trace = watch(caller, small)
    if trace.failure or _has_block_calls(trace):
        return _mixed(caller, small, trace)
    opening = f"With {_SIGNAL} samples and B = {_BLOCKS[0]}"
    for whole in (c for c in trace.library_calls if _is_whole(c.arguments, c.result)):
        if depends_on(caller, small, [whole.name]):
            if _has_longer_blocks(caller):
                return [review(f"Its transforms are far longer than B, at {place_of(whole)}.")]
            message = f"{opening}, {whole.name} gets the whole signal at {place_of(whole)}."
            return _accusation(caller, whole.name, message)
    own = [call for call in _transforms(trace) if _is_whole(call.arguments)]
    if 0 < len(own) <= 4 and own == _transforms(watch(caller, large)):
        message = f"{opening}, your {own[0].name} gets the whole signal, and never a block."
        return [named(plan.task, "not-in-blocks", message)]
    if _ignores_block_size(caller, small):
        message = "The block size is never used: the result is the same with text in its place."
        return [named(plan.task, "not-in-blocks", message)]
    return _same_work(caller, small, large)


def _call(plan: Plan, length: int, block: int) -> Call | None:
    signal, taps = (
        draw_array(plan.seed, name, (size,), "random", 0, True, True)
        for name, size in (("u", length), ("h", _FILTER))
    )
    return plan.call_at({"L": length, "P": _FILTER, "B": block, "u": signal, "h": taps})


def _has_longer_blocks(caller: Caller) -> bool:
    """A DFT of a least size, such as 256, holds the whole of a short signal but not a long one."""
    call = _call(caller.plan, _LONG_SIGNAL, _BLOCKS[1])
    seen = watch(caller, call).library_calls if call else ()
    return 0 < max((_longest((*c.arguments, c.result)) for c in seen), default=0) < _LONG_SIGNAL


def _longest(shapes: tuple[Shape | None, ...]) -> int:
    return max((max(shape, default=1) for shape in shapes if shape is not None), default=0)


def _is_whole(arguments: tuple[Shape | None, ...], result: Shape | None = None) -> bool:
    return _longest((*arguments, result)) >= _SIGNAL


def _transforms(trace: Trace) -> list[OwnCall]:
    """Return the outermost calls of the student's own transforms and convolutions."""
    outermost: list[OwnCall] = []
    inside: int | None = None
    for call in trace.own_calls:
        if inside is not None and call.depth > inside:
            continue
        inside = call.depth if call.depth and _TRANSFORM.search(call.name) else None
        if inside is not None:
            outermost.append(call)
    return outermost


def _has_block_calls(trace: Trace) -> bool:
    """Say whether something transforms blocks: many short sequences, or a matrix of them."""
    sizes = [(*call.arguments, call.result) for call in trace.library_calls]
    sizes += [call.arguments for call in _transforms(trace)]
    short = [shapes for shapes in sizes if not _is_whole(shapes)]
    return len(short) >= 3 or any(len(shape or ()) > 1 for shapes in short for shape in shapes)


def _mixed(caller: Caller, call: Call, trace: Trace) -> list[Finding]:
    """Blocks are there, but the result may still come from a call on the whole signal."""
    on_blocks = {c.name for c in trace.library_calls if not _is_whole(c.arguments, c.result)}
    for whole in trace.library_calls:
        if whole.name not in on_blocks and depends_on(caller, call, [whole.name]):
            where = f"{whole.name} the whole signal, at {place_of(whole)}"
            return [review(f"It has blocks, but also gives {where}.")]
    return []


def _accusation(caller: Caller, library: str, message: str) -> list[Finding]:
    task = caller.plan.task
    findings = [named(task, "not-in-blocks", message)]
    if is_ruled_out(task, library, task.spec.operations["linear_convolve"].entry.library):
        findings.insert(0, named(task, "library-call", f"Your result is that of {library}."))
    return findings


def _ignores_block_size(caller: Caller, call: Call) -> bool:
    arguments = [arg if isinstance(arg, np.ndarray) else "?" for arg in caller.arguments(call)]
    plain, blind = caller.run([call])[0], caller.send(Batch([arguments]))[0]
    if isinstance(plain, Failure) or isinstance(blind, Failure):
        return False
    # MATLAB takes text as a number, so there it proves nothing.
    is_python = not is_matlab(caller.function.file)
    return is_python and relative_error(blind, plain, call.scale) < 1e-12


def _same_work(caller: Caller, small: Call, large: Call) -> list[Finding]:
    key, container = caller.function.key, caller.style.container
    costs = [caller.session.cost(key, caller.arguments(call), container) for call in (small, large)]
    lines = [None if isinstance(cost, Failure) else cost.lines for cost in costs]
    if lines[0] is None or lines[0] != lines[1]:
        return []
    return [review("It runs the same lines for B = 8 and B = 16, so it may not work in blocks.")]
