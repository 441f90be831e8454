"""The target file that would fit the conventions that a library was seen to follow."""

from collections.abc import Mapping
from typing import Any

import yaml

from grader.conformance.targets import Target


def suggest(target: Target, fitting: Mapping[str, Mapping[str, Any]]) -> str | None:
    """``fitting`` holds the keys that each function needs. Without a file, give a whole one."""
    functions = {name: dict(keys) for name, keys in fitting.items() if keys}
    if not functions:
        return None
    whole = {} if target.path else {"format": 1, "module": target.file.module}
    content = {**whole, "functions": functions}
    text = yaml.safe_dump(content, default_flow_style=None, sort_keys=False, allow_unicode=True)
    return f"# Add to the keys in {target.path.name}\n{text}" if target.path else text
