"""The files of one submission: read within limits, with the student's own zips unpacked."""

import io
import posixpath
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from grader.errors import InputError, Place
from grader.files.archives import Entry, is_system_file, zip_entries
from grader.files.tables import fold
from grader.files.text import decode

MAX_BYTES = 100 * 2**20
MAX_FILES = 2_000
MAX_LISTED = 50_000
"""Entries in a student's zip, counting those of a virtual environment and the like."""
MAX_NESTING = 3
MAX_ATTACHMENT = 25 * 2**20

CODE = (".py", ".ipynb", ".m", ".mlx")
OTHER_ARCHIVES = (".rar", ".7z", ".tar", ".tgz", ".tar.gz", ".tar.bz2", ".tar.xz")
_SKIMMED_BYTES = 5 * 2**20
_DEFINITION = re.compile(
    r"(?:\bdef +|(?<=\\n)def +|^ *function +(?:[^=\n(]{1,80}= *)?)(\w+) *\(", re.MULTILINE
)


def is_code(path: str) -> bool:
    return path.lower().endswith(CODE)


def is_zip(path: str) -> bool:
    return path.lower().endswith(".zip")


def may_hold_code(entries: Iterable[Entry]) -> bool:
    return any(entry.path.lower().endswith((*CODE, ".zip", *OTHER_ARCHIVES)) for entry in entries)


def select(entries: Sequence[Entry]) -> tuple[list[Entry], list[str]]:
    """Choose the files to be read, with a note on each that is left out.

    A link stands for its target only if that is another of ``entries``.
    """
    targets = {entry.origin: entry for entry in entries if entry.link is None}
    files, notes = [], []
    for entry in entries:
        if (entry.is_folder and not entry.refusal) or is_system_file(entry.path):
            continue
        target = entry if entry.link is None else targets.get(entry.link)
        if target is None or (target.is_folder and not target.refusal):
            notes.append(f"{entry.path} was left out: it is a link to no file of this submission.")
        else:
            files.append(replace(target, path=entry.path))
    return files, notes


def without_bulk(files: Sequence[Entry]) -> tuple[list[Entry], list[str]]:
    """Leave out a video or the like, so that it does not cost the code beside it its marks."""
    bulky = {
        file.path for file in files if file.size > MAX_ATTACHMENT and not may_hold_code([file])
    }
    reason = f"it is no code, and larger than {MAX_ATTACHMENT >> 20} MB"
    notes = [f"{path} was left out: {reason}." for path in sorted(bulky)]
    return [file for file in files if file.path not in bulky], notes


@dataclass
class _Allowance:
    """What a submission may still unpack, over all of its archives."""

    size: int
    files: int = MAX_FILES

    def spend(self, entries: Sequence[Entry], origin: str) -> None:
        self.size -= sum(entry.size for entry in entries)
        self.files -= len(entries)
        if self.size < 0:
            message = f"takes the submission past the limit of {MAX_BYTES >> 20} MB unpacked."
            raise InputError(message, Place(origin))
        if self.files < 0:
            message = f"takes the submission past the limit of {MAX_FILES:,} files."
            raise InputError(message, Place(origin))


def read_files(files: Sequence[Entry], origin: str, max_bytes: int = MAX_BYTES) -> dict[str, bytes]:
    """Map each relative path to its content. Folders that only wrap the rest are dropped."""
    contents = _unpack(files, origin, _Allowance(max_bytes), 0)
    if clash := _folders(contents) & contents.keys():
        raise InputError(f'has both a file and a folder called "{min(clash)}".', Place(origin))
    packed = [path for path in contents if path.lower().endswith(OTHER_ARCHIVES)]
    if packed and not any(map(is_code, contents)):
        message = f"{packed[0]} is not a zip, so it was not unpacked. Unpack it, or ask for a zip."
        raise InputError(message, Place(origin))
    wrapper = _wrapper(list(contents))
    return {path.removeprefix(wrapper): contents[path] for path in sorted(contents)}


def _unpack(
    files: Sequence[Entry], origin: str, allowance: _Allowance, depth: int
) -> dict[str, bytes]:
    allowance.spend(files, origin)
    contents = {file.path: file.read() for file in files if not is_zip(file.path)}
    for file in files:
        if not is_zip(file.path):
            continue
        if depth == MAX_NESTING:
            message = f"is a zip nested deeper than the limit of {MAX_NESTING}."
            raise InputError(message, Place(file.origin))
        members = zip_entries(io.BytesIO(file.read()), file.origin, MAX_LISTED)
        inner = _unpack(select(members)[0], file.origin, allowance, depth + 1)
        contents.update(_placed(inner, file.path, contents))
    return contents


def _placed(inner: dict[str, bytes], archive: str, beside: dict[str, bytes]) -> dict[str, bytes]:
    """Unpack where the zip lay, or in a folder of its own if that would overwrite anything."""
    occupied = _folders(beside)
    folder = posixpath.dirname(archive)
    placed = {posixpath.join(folder, path): data for path, data in inner.items()}
    if _folders(placed) & beside.keys() or any(
        path in occupied or beside.get(path, data) != data for path, data in placed.items()
    ):
        folder = archive[: -len(".zip")]
        while not folder or folder in occupied or folder in beside:
            folder += "_"
        return {f"{folder}/{path}": data for path, data in inner.items()}
    return placed


def _folders(paths: Iterable[str]) -> set[str]:
    return {path[: slash.start()] for path in paths for slash in re.finditer("/", path)}


def _wrapper(paths: list[str]) -> str:
    shared = posixpath.commonpath([posixpath.dirname(path) for path in paths]) if paths else ""
    # A package keeps its name, since its modules may import one another by it.
    if f"{shared}/__init__.py" in paths:
        shared = posixpath.dirname(shared)
    return f"{shared}/" if shared else ""


def skim(entries: Sequence[Entry]) -> str:
    """Return the code among ``entries`` as one text, or nothing if it is large or unreadable."""
    files = [file for file in select(entries)[0] if may_hold_code([file])]
    try:
        contents = read_files(files, "", _SKIMMED_BYTES)
    except InputError:
        return ""
    return "\n".join(decode(data) for path, data in contents.items() if is_code(path))


def functions_in(code: str) -> set[str]:
    """Name the functions that Python, notebook or MATLAB text seems to define.

    >>> sorted(functions_in("def my_DFT(x): ...\\nfunction [y, n] = idft(X)"))
    ['idft', 'mydft']
    """
    return set(map(fold, _DEFINITION.findall(code))) - {"main", "init"}
