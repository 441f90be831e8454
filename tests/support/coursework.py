"""Small assignments and hand-written answers, for the tests of what an instructor sets up."""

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
HONEST = """\
import numpy as np

def dft(x):
    n = np.arange(len(x))
    return np.exp(-2j * np.pi * np.outer(n, n) / len(x)) @ x

def idft(X):
    return np.conj(dft(np.conj(X))) / len(X)
"""
UNSCALED = HONEST.replace("(X))) / len(X)", "(X)))")


def saved(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def dftcheck(*arguments):
    return run([str(argument) for argument in arguments])
