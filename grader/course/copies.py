"""An assignment as files that load anywhere: for the students, or for a hosted grader."""

import re
import sys
from collections.abc import Mapping
from typing import Any

import yaml

from grader.files.yamlfile import load_yaml
from grader.grading.assignment import Assignment
from grader.grading.marker import SELF_CHECK_SEED
from grader.laws.schema import SpecFile

_WORD = re.compile(r"[A-Za-z][\w .-]*", re.ASCII)
_SHADOWED = frozenset([*sys.stdlib_module_names, "numpy", "scipy", "matplotlib", "grader"])


def stem_of(assignment: Assignment) -> str:
    """Return a name for its files that needs no quotes in a shell, and hides no module."""
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", assignment.path.stem).strip("-")[:60] or "lab"
    return f"{stem}-lab" if stem in _SHADOWED else stem


def seed_warnings(seed: int) -> list[str]:
    """Warn of a seed that students know or can guess."""
    if seed not in (0, SELF_CHECK_SEED):
        return []
    return [
        "the assignment has no seed of its own, so a student can draw the graded inputs. Add "
        "a line `seed:` with a large number that you keep secret; `dftcheck init` writes one."
    ]


def copy_of(assignment: Assignment, stem: str, changes: Mapping[str, Any]) -> dict[str, bytes]:
    """Return ``stem``.yaml and its spec files. It has no seed, unless ``changes`` sets one.

    They are written anew from their values, since a comment may hold a secret.
    """
    specs = {
        f"{stem}.spec{number}.yaml": load_yaml(path, SpecFile).model
        for number, path in enumerate(assignment.spec_paths, 1)
    }
    keys = assignment.file.model_dump(mode="json", exclude_unset=True, exclude={"seed", "spec"})
    contents = {
        f"{stem}.yaml": {**keys, **changes, **({"spec": list(specs)} if specs else {})},
        **{name: spec.model_dump(mode="json", exclude_unset=True) for name, spec in specs.items()},
    }
    return {name: as_yaml(content).encode("utf-8") for name, content in contents.items()}


def as_yaml(content: Any, *, flow: bool = False) -> str:
    """Return YAML that our own reader gives back unchanged."""
    return yaml.dump(
        content,
        Dumper=_Dumper,
        default_flow_style=flow,
        sort_keys=False,
        allow_unicode=True,
        width=1e9,
    )


class _Dumper(yaml.SafeDumper):
    """PyYAML leaves ``1e5`` and ``tRue`` bare, which our reader would not take as text."""

    def represent_data(self, data: Any) -> yaml.Node:
        if isinstance(data, str):
            bare = _WORD.fullmatch(data) and data.lower() not in ("true", "false", "null")
            return self.represent_scalar("tag:yaml.org,2002:str", data, None if bare else '"')
        if isinstance(data, float) and data.is_integer():
            data = int(data)
        return super().represent_data(data)
