"""Short ways to call a submission's functions."""

import json

from grader.runner.batch import Batch


def find(session, name):
    return next(function for function in session.loaded.functions if function.name == name)


def call(session, name, *args, **options):
    """Return the reply to one call."""
    return session.call(find(session, name).key, Batch([args]), **options)[0]


def notebook(*cells):
    """Return a notebook's bytes, with a heading and then a code cell for each text."""
    code = [{"cell_type": "code", "source": cell.splitlines(True), "outputs": []} for cell in cells]
    heading = {"cell_type": "markdown", "source": ["def dft(x): this is prose"]}
    return json.dumps({"nbformat": 4, "cells": [heading, *code]}).encode()
