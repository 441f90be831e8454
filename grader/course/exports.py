"""results.json and grades.csv."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from grader.files.tables import Cell, write_table
from grader.grading.assignment import Assignment
from grader.grading.policy import Record
from grader.grading.results import TaskResult


def submission_json(record: Record) -> dict[str, Any]:
    """Return one entry of ``submissions``."""
    return {
        "id": record.hand_in.id,
        "name": record.hand_in.name,
        "score": record.score,
        "max_score": record.max_score,
        "ungraded": record.marked.ungraded,
        "adjustments": record.adjustments,
        "comment": record.comment,
        "attention": record.attention,
        "syntax_errors": [asdict(remark) for remark in record.marked.errors],
        "skipped": [asdict(remark) for remark in record.marked.skipped],
        "tasks": [_task_json(task) for task in record.marked.tasks],
    }


def _task_json(task: TaskResult) -> dict[str, Any]:
    return {
        "operation": task.operation,
        "function": task.function,
        "verdict": task.verdict,
        "score": task.score,
        "max_score": task.max_score,
        "findings": [
            {"id": each.id, "message": each.message, "kind": each.kind, "hint": each.hint}
            for each in task.findings
        ],
        "example": task.example and task.example.summary,
        "laws_held": len(task.laws.held),
        "laws_failed": [breach.id for breach in task.laws.failed],
    }


def earlier_scores(path: Path) -> dict[str, float | None]:
    """Return the scores in an earlier results.json, or none if there is no such file."""
    try:
        entries = json.loads(path.read_bytes())["submissions"]
        return {
            str(each["id"]): None if each["score"] is None else float(each["score"])
            for each in entries
        }
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def write_grades(path: Path, assignment: Assignment, records: Sequence[Record]) -> None:
    """Write a row for each student, with the score and each task's points and verdict."""
    header: list[Cell] = ["id", "name", "score", "max_score"]
    for task in assignment.tasks:
        header += [task.function, f"{task.function} verdict"]
    rows = [[*header, "comment"]]
    for record in records:
        score = "" if record.score is None else record.score
        row: list[Cell] = [record.hand_in.id, record.hand_in.name, score, record.max_score]
        for result in record.marked.tasks:
            row += [result.score, result.verdict]
        row += [""] * (len(header) - len(row))
        rows.append([*row, " ".join([*record.adjustments, record.comment]).strip()])
    write_table(path, rows)


def short_feedback(record: Record) -> str:
    """Return a result in a few sentences, for a gradebook's comment."""
    tasks = [
        f"{task.function} {task.score:g}/{task.max_score:g}: "
        + (task.faults[0].message if task.faults else "correct.")
        for task in record.marked.tasks
    ]
    return " ".join([*tasks, *record.adjustments, record.comment]).strip()
