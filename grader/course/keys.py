"""The reference of every key of our YAML files, as Markdown."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from grader.course.schemas import MODELS

Schema = dict[str, Any]

_OPENING = """\
# Keys of the YAML files

This page and the JSON Schemas in [schemas/](schemas/) are generated from the models that read
the files:

```sh
dftcheck schema --keys -o docs/keys.md
dftcheck schema -o docs/schemas
```

`dftcheck schema KIND` prints one schema. For completion in an editor that uses the YAML language
server, name the schema in the file's first line:

```text
# yaml-language-server: $schema=docs/schemas/assignment.json
```

A schema checks keys, types and ranges. Formulas, and the names of operations and laws, are checked
when dftcheck reads the file.
"""
_WORDS = {
    "string": "text",
    "integer": "whole number",
    "number": "number",
    "boolean": "true or false",
}


def key_reference(kinds: Sequence[str]) -> str:
    """Return a section for each kind of file, with a table for each mapping in it."""
    links = " · ".join(f"[{kind}](#{kind})" for kind in kinds)
    return "\n".join([_OPENING, links, *(line for kind in kinds for line in _Section(kind))]) + "\n"


class _Section:
    """A mapping is headed by the path of the first key that leads to it."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self.schema = MODELS[kind].model_json_schema()
        self.paths: dict[str, str] = {}
        self.waiting: list[str] = []

    def __iter__(self) -> Iterator[str]:
        yield from self._table(f"## {self.kind}", self.schema, "")
        while self.waiting:
            name = self.waiting.pop(0)
            path = self.paths[name]
            yield from self._table(f"### {self.kind}: {path}", self.schema["$defs"][name], path)

    def _table(self, heading: str, mapping: Schema, path: str) -> Iterator[str]:
        yield from ("", heading, "", " ".join(mapping.get("description", "").split()), "")
        yield from ("| key | value | default | meaning |", "|---|---|---|---|")
        for key, entry in mapping["properties"].items():
            value = self._value(entry, f"{path}.{key}".lstrip("."))
            default = "required" if key in mapping.get("required", ()) else _default(entry)
            cells = (f"`{key}`", value, default, entry.get("description", ""))
            yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"

    def _value(self, entry: Schema, path: str) -> str:
        if "$ref" in entry:
            return self._link(entry["$ref"].rpartition("/")[2], path)
        if "anyOf" in entry:
            choices = [self._value(one, path) for one in entry["anyOf"] if one != {"type": "null"}]
            if {"text", "number"} <= set(choices):
                choices.remove("number")
            return " or ".join(dict.fromkeys(choices))
        if "enum" in entry or "const" in entry:
            values = entry.get("enum") or [entry["const"]]
            return ", ".join(dict.fromkeys(f"`{value}`" for value in values))
        if entry.get("type") == "array":
            return f"list of {self._inner(entry.get('items', {}), path)}"
        if entry.get("type") == "object":
            patterns = entry.get("patternProperties", {}).values()
            inner = next(iter(patterns), entry.get("additionalProperties"))
            return f"names, each with {self._inner(inner if isinstance(inner, dict) else {}, path)}"
        if entry.get("format") == "date-time":
            return "date and time"
        return _WORDS.get(entry.get("type", ""), "anything") + _range(entry)

    def _inner(self, entry: Schema, path: str) -> str:
        value = self._value(entry, path)
        return f"({value})" if " or " in value else value

    def _link(self, name: str, path: str) -> str:
        if name not in self.paths:
            self.paths[name] = path
            self.waiting.append(name)
        return f"[keys](#{self.kind}-{self.paths[name].replace('.', '')})"


def _default(entry: Schema) -> str:
    value = entry.get("default")
    if value in (None, "", [], {}):
        return ""
    return f"`{value if isinstance(value, str) else json.dumps(value)}`"


def _range(entry: Schema) -> str:
    words = {"minimum": "from", "exclusiveMinimum": "above", "maximum": "up to"}
    return "".join(f" {word} {entry[key]:.10g}" for key, word in words.items() if key in entry)
