"""Finished results, kept as they arrive, so that a later run regrades only what changed."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from grader import __version__
from grader.files.output import safe_name, write_file
from grader.grading.results import Marked


@dataclass(frozen=True)
class _Entry:
    format: int
    key: str
    marked: Marked


@cache
def _adapter() -> TypeAdapter[_Entry]:
    return TypeAdapter(_Entry)


class Store:
    """One file for each submission. ``terms`` is all else that its marks depend on."""

    def __init__(self, folder: Path, terms: tuple[object, ...]) -> None:
        self.folder = folder
        self.terms = json.dumps([__version__, *terms]).encode()

    def key(self, files: Mapping[str, bytes]) -> str:
        """Return what changes whenever the marks for these files might."""
        digest = sha256(self.terms)
        for name in sorted(files):
            digest.update(json.dumps([name, len(files[name])]).encode())
            digest.update(files[name])
        return digest.hexdigest()

    def get(self, student: str, key: str) -> Marked | None:
        """Return the kept result. One that is outdated or damaged is simply made again."""
        try:
            entry = _adapter().validate_python(json.loads(self._path(student).read_bytes()))
        except (OSError, ValueError, ValidationError):
            return None
        return entry.marked if entry.key == key else None

    def put(self, student: str, key: str, marked: Marked) -> None:
        # By way of plain data, since students' text can hold what UTF-8 cannot encode.
        content = _adapter().dump_python(_Entry(1, key, marked))
        write_file(self._path(student), json.dumps(content))

    def _path(self, student: str) -> Path:
        return self.folder / f"{safe_name(student)}.json"
