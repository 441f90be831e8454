from contextlib import ExitStack
from textwrap import dedent

import pytest

from grader.runner.limits import Limits
from grader.runner.runner import Runner
from grader.runner.sandbox.offer import confinement


@pytest.fixture(scope="session")
def runner():
    with Runner(confinement().available) as runner:
        yield runner


@pytest.fixture
def submit(runner):
    """Open a submission: the text of lab.py, or a dict of files."""
    with ExitStack() as stack:

        def submit(files, wanted=("dft",), using=runner, **limits):
            files = files if isinstance(files, dict) else {"lab.py": files}
            data = {
                name: dedent(text).lstrip("\n").encode() if isinstance(text, str) else text
                for name, text in files.items()
            }
            return stack.enter_context(using.open(data, wanted, Limits(**limits)))

        yield submit
