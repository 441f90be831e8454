"""Running dftcheck as a user would."""

import json
import subprocess
import sys
from pathlib import Path

COMMAND = [sys.executable, "-m", "grader"]


def dftcheck(*arguments, cwd=None, env=None):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", cwd=cwd, env=env, timeout=300, check=False
    )


def submissions(folder):
    """Return the submissions of a results.json by id."""
    results = json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))
    return {each["id"]: each for each in results["submissions"]}


def scores(folder):
    return {name: each["score"] for name, each in submissions(folder).items()}
