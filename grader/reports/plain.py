"""A task's result as plain text, for a terminal or a platform."""

from grader.grading.results import TaskResult

_MOST_LAWS = 4


def task_lines(task: TaskResult, *, explained: bool = False) -> list[str]:
    """Return the causes, a small failing case, the hints and the laws, in that order."""
    lines = []
    for fault in task.faults:
        lines.append(f"{fault.message} [{fault.id}]")
        lines += [fault.explanation] if explained and fault.explanation else []
    lines += [task.example.summary] if task.example else []
    lines += [f"Hint: {fault.hint}" for fault in task.faults if fault.hint]
    lines += [f"Note: {finding.message}" for finding in task.findings if finding.kind == "note"]
    held, failed = task.laws.held, [breach.id for breach in task.laws.failed]
    if failed:
        names = ", ".join(failed[:_MOST_LAWS]) + (", ..." if failed[_MOST_LAWS:] else "")
        lines.append(f"{len(failed)} of {len(failed) + len(held)} laws fail: {names}")
    elif task.verdict == "correct":
        laws = f", and {len(held)} laws hold" if held else ""
        lines.append(f"Right on {task.cases} cases{laws}.")
    return lines
