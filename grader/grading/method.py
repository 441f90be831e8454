"""Checking how a function comes to its result. These findings accuse a student, so each carries
its evidence, and a doubt only flags the work for the instructor."""

import re
import sys
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from grader.grading.assignment import Task
from grader.grading.calling import Caller
from grader.grading.plan import Call
from grader.grading.reading import Outcome
from grader.grading.results import Finding, review
from grader.grading.verdict import named
from grader.laws.compare import relative_error
from grader.runner.evidence import LibraryCall, Trace
from grader.runner.failure import Failure

_ALWAYS_ALLOWED = frozenset([*sys.stdlib_module_names, "matplotlib", "pylab"])


def watch(caller: Caller, call: Call) -> Trace:
    """Record what the function does on one call."""
    return caller.session.watch(caller.function.key, caller.arguments(call), caller.style.container)


def place_of(call: LibraryCall) -> str:
    """Say where a library is called."""
    return f"line {call.line} of {call.file} ({call.source_line.strip()})"


def is_ruled_out(task: Task, name: str, patterns: Sequence[str]) -> bool:
    """Say whether a library function matches ``patterns`` and the task does not allow it."""
    allowed = [re.sub(r"^np\.", "numpy.", pattern) for pattern in task.entry.allow]
    allowed += [f"{pattern}.*" for pattern in allowed] + [f"*.{pattern}" for pattern in allowed]
    return any(fnmatchcase(name, p) for p in patterns) and not any(
        fnmatchcase(name, p) for p in allowed
    )


def depends_on(caller: Caller, call: Call, names: Sequence[str]) -> bool | None:
    """Say whether the result changes when these library functions give wrong values.

    None means that the function then fails, as one that only asserts its result would.
    """
    plain, spoilt = caller.run([call])[0], caller.run([call], spoil=names)[0]
    if isinstance(plain, Failure) or isinstance(spoilt, Failure):
        return None
    return relative_error(spoilt, plain, call.scale) > caller.plan.task.tolerance


def witnesses(outcome: Outcome) -> list[Call]:
    """Choose calls to watch: large and small, even and odd, as a function may switch methods."""
    plan = outcome.plan
    chosen: dict[tuple[bool, bool], Call] = {}
    for number in plan.telling_last_first:
        if outcome.returned[number]:
            call = plan.calls[number]
            chosen.setdefault((call.size > 16, call.size & (call.size - 1) == 0), call)
            if len(chosen) == 4:
                break
    return list(chosen.values())


def borrowed_work(caller: Caller, outcome: Outcome) -> list[Finding]:
    """Find a library's version of the task, or a package that the assignment rules out."""
    task, function = caller.plan.task, caller.function
    if function.library:
        if not is_ruled_out(task, function.library, ["*"]):
            return []
        message = f"{function.name} is {function.library}, taken at line {function.line}."
        return [named(task, "library-call", message)]
    doubts: list[Finding] = []
    for call in witnesses(outcome):
        trace = watch(caller, call)
        patterns = task.operation.entry.library
        suspects = [c for c in trace.library_calls if is_ruled_out(task, c.name, patterns)]
        for suspect in {suspect.name: suspect for suspect in reversed(suspects)}.values():
            used = depends_on(caller, call, [suspect.name])
            where = f"{suspect.name}, called at {place_of(suspect)}"
            if used:
                message = f"Your result comes from {where}: it changes when that function does."
                return [named(task, "library-call", message)]
            if used is None:
                doubts = [review(f"It fails when {where} is made wrong, perhaps in a self-check.")]
        if ruled_out := next(_ruled_out_imports(caller, trace), None):
            return [ruled_out]
    return doubts


def _ruled_out_imports(caller: Caller, trace: Trace) -> Iterator[Finding]:
    task, loaded = caller.plan.task, caller.session.loaded
    if task.file.imports is None or caller.replacements:
        return
    for entry in loaded.imports:
        package = entry.module.partition(".")[0]
        permitted = any(f"{entry.module}.".startswith(f"{name}.") for name in task.file.imports)
        if entry.own or permitted or package in _ALWAYS_ALLOWED or not entry.names:
            continue
        lines = loaded.sources.get(entry.file, "").split("\n")
        use = re.compile(rf"(?<![\w.])({'|'.join(map(re.escape, entry.names))})\s*[.(]")
        for number in sorted(line for file, line in trace.lines if file == entry.file):
            text = "".join(lines[number - 1 : number])
            if use.search(re.sub(r"#.*|\"[^\"]*\"|'[^']*'", "", text)):
                message = f"Line {number} of {entry.file} ({text.strip()}) uses {entry.module}."
                yield named(task, "forbidden-import", message)
