"""PrairieLearn's results.json."""

from typing import Any

from grader.course.hosted.feedback import OUR_FAULT, is_found, receipt, task_text
from grader.grading.results import Marked

_NOTHING_TO_GRADE = "None of the functions could be found or read. This costs you no attempt."


def fault_results() -> dict[str, Any]:
    """What is not gradable costs the student neither points nor an attempt."""
    return {"gradable": False, "score": 0, "message": OUR_FAULT, "format_errors": [OUR_FAULT]}


def results(marked: Marked, max_score: float) -> dict[str, Any]:
    """Return results.json, whose score is a fraction."""
    if not any(map(is_found, marked.tasks)):
        # The students' own text stays out of format_errors, which may be taken for markup.
        return {
            "gradable": False,
            "score": 0,
            "format_errors": [_NOTHING_TO_GRADE],
            "output": receipt(marked),
        }
    tests = [
        {
            "name": task.function,
            "description": task.verdict.replace("-", " "),
            "points": task.score,
            "max_points": task.max_score,
            "output": task_text(task, len(marked.tasks)),
        }
        for task in marked.tasks
    ]
    share = min((marked.score or 0) / max_score, 1) if max_score else 1
    return {"gradable": True, "score": share, "output": receipt(marked), "tests": tests}
