"""A small assignment and answers to it, for the tests of what an instructor sets up."""

from support.solutions import DFT_MATRIX, IDFT_BY_DFT

from grader.cli.main import run

SEED = 918273645546372
LAB = f"""\
# The model answer is in the cupboard.
format: 1
title: Lab 5
seed: {SEED}
tasks:
  - {{operation: dft, points: 6, largest: 16}}
  - {{operation: idft, points: 4, largest: 16, uses: [dft]}}
"""
HONEST = f"import numpy as np\n{DFT_MATRIX}{IDFT_BY_DFT}"
UNSCALED = f"{HONEST.rstrip()} * len(X)\n"


def saved(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def dftcheck(*arguments):
    """Run a command in this process, which saves its start, and return the exit status."""
    return run([str(argument) for argument in arguments])
