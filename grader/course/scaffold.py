"""A new assignment file, with comments that show what else it can say."""

import json
import secrets
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from grader.course.copies import as_yaml
from grader.errors import InputError, Place, unknown
from grader.files.output import make_folder
from grader.files.yamlfile import load_yaml
from grader.grading.assignment import ASSIGNMENTS
from grader.grading.schema import AssignmentFile
from grader.laws.load import shipped_spec
from grader.resources import shipped as shipped_names

_DEFAULT_POINTS = 5
_FORWARD = {"idft": "dft", "ifft": "fft", "idfs": "dfs", "idft2": "dft2", "idct": "dct"}
_TEMPLATE = """\
# An assignment for dftcheck. The optional keys are commented out:
# remove a line's first "#" to use it. `dftcheck schema --keys` lists every key.
format: 1
title: {title}
{instructions}

# The seed chooses the graded inputs, so keep this file from the students.
# `dftcheck handout` writes a copy for them without it.
seed: {seed}

{operations}
tasks:
{tasks}
  # A task with more of its keys:
  #- operation: circular_convolve
  #  points: 4
  #  function: my_circular_convolve  # the operation's name by default
  #  inputs: complex                 # or real
  #  lengths: powers-of-two          # or any
  #  uses: [dft, idft]               # may call these, and an error there is charged once
  #  allow: [scipy.ndimage.convolve] # library functions that it may use after all
  #  laws: {{convolution.commutes: 1}} # further points; `dftcheck laws` lists the laws
  #  instructions: Use the convolution theorem.

# How your course writes its transforms. These are the defaults.
#conventions:
#  sign: minus      # of the forward exponent; or plus
#  norm: backward   # 1/N in the inverse; or forward, ortho, none
#  block: usual     # what a block method's parameter is; or hop, dft-size, both

# The relative error that still counts as right.
#tolerance: 1e-5

# The only packages that a graded function may use. Any by default.
#imports: [numpy]

# The share of a task's points that a mistake leaves, where you differ from the default.
#credit: {{not-fast: 0.5, imprecise: 0.9}}

# CPU time for all the inputs of one task, and memory.
#limits: {{seconds: 5, memory_mb: 1024}}

# The due date with its time zone, and the share of the score lost for each day begun.
#due: 2030-03-04 23:59-05:00
#late: {{per_day: 0.1, most: 0.5, grace_minutes: 15}}
"""


def write_scaffold(path: Path, operations: Sequence[str], shipped: str | None) -> None:
    """Write an assignment with the tasks of a shipped one, then a task for each operation."""
    text = _text(path, operations, shipped or (None if operations else "dft"))
    make_folder(path.parent)
    try:
        with path.open("x", encoding="utf-8", errors="replace", newline="\n") as file:
            file.write(text)
    except FileExistsError:
        raise InputError("is already there. Give another name.", Place(path)) from None
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}.", Place(path)) from None


def _text(path: Path, operations: Sequence[str], shipped: str | None) -> str:
    known = shipped_spec().operations
    for name in (name for name in operations if name not in known):
        raise InputError(unknown("operation", name, known))
    base: dict[str, Any] = _shipped(shipped) if shipped else {"title": path.stem, "tasks": []}
    tasks = base["tasks"]
    for name in operations:
        if all(task["operation"] != name for task in tasks):
            tasks.append(_task(name, {*operations, *(task["operation"] for task in tasks)}))
    instructions = base.get("instructions")
    listing = f"The operations are: {', '.join(known)}."
    return _TEMPLATE.format(
        title=json.dumps(base["title"], ensure_ascii=False),
        instructions=f"instructions: {json.dumps(instructions)}"
        if instructions
        else "#instructions: Plain text for the top of the statement.",
        seed=10**14 + secrets.randbelow(9 * 10**14),
        operations=textwrap.fill(listing, 96, initial_indent="# ", subsequent_indent="# "),
        tasks="\n".join(f"  - {as_yaml(task, flow=True).strip()}" for task in tasks),
    )


def _shipped(name: str) -> dict[str, Any]:
    if name not in (names := shipped_names(ASSIGNMENTS)):
        raise InputError(unknown("shipped assignment", name, names))
    return load_yaml(names[name], AssignmentFile).model.model_dump(exclude_unset=True)


def _task(name: str, others: set[str]) -> dict[str, Any]:
    task: dict[str, Any] = {"operation": name, "points": _DEFAULT_POINTS}
    if _FORWARD.get(name) in others:
        task["uses"] = [_FORWARD[name]]
    if name in ("dct", "idct"):
        task["fixed"] = {"type": 2}
    return task
