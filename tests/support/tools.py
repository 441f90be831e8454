"""Programs that some tests need beside Python."""

import os
import shutil

import pytest


def require(found, what):
    """Return ``found``. Without it the test is skipped, except in CI, which installs everything."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}; see .ci/run")
    return found


def program(name):
    """Return the path of a program that the test needs."""
    return require(shutil.which(name), name)
