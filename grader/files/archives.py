"""Zip archives and folders as lists of files that are read on demand and never extracted."""

import os
import posixpath
import re
import stat
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO

from grader.errors import InputError, Place

MAX_PATH = 500
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, RuntimeError, ValueError)
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
_INDEX_BYTES_AN_ENTRY = 250
_SYSTEM = re.compile(
    r"__MACOSX|__pycache__|node_modules|site-packages|Thumbs\.db|desktop\.ini|Icon\r"
    # A student with one name may be enrolled as ". Name", which is no hidden file.
    r"|\._.*|\.(?! |.*\.(?:py|ipynb|m|zip)$).*|~\$.*",
    re.IGNORECASE | re.DOTALL,
)
# Only these go, since some students make their own folder the virtual environment.
_ENVIRONMENT_MARKS = frozenset({"pyvenv.cfg", "conda-meta"})
_ENVIRONMENT = _ENVIRONMENT_MARKS.union(
    ["bin", "etc", "include", "lib", "lib64", "library", "man", "scripts", "share", "ssl"]
)


@dataclass(frozen=True)
class Entry:
    """A file, a link, or a folder, whose path ends with a slash."""

    path: str
    origin: str
    """The full name, for messages and for links. It stays when ``path`` is changed."""
    size: int
    opener: Callable[[], IO[bytes]]
    link: str | None = None
    """For a link, the ``origin`` of what it points to."""
    refusal: str = ""
    """Why it must not be read, if so."""

    @property
    def is_folder(self) -> bool:
        return self.path.endswith("/") or not self.path

    def open(self) -> IO[bytes]:
        if self.refusal or self.link is not None:
            raise InputError(self.refusal or "is a link.", Place(self.origin))
        with _reading(self.origin):
            return self.opener()

    def read(self) -> bytes:
        """Return the content, and never more than ``size`` bytes of it."""
        with self.open() as file, _reading(self.origin):
            return file.read(self.size + 1)[: self.size]


@contextmanager
def _reading(origin: str) -> Iterator[None]:
    try:
        yield
    except (OSError, OverflowError, *_DAMAGE) as error:
        if isinstance(error, OSError) and error.filename:
            raise InputError(f"cannot be read: {error.strerror}.", Place(origin)) from None
        message = "cannot be unpacked: the archive is damaged, cut short or no zip at all."
        raise InputError(message, Place(origin)) from None


def is_system_file(path: str) -> bool:
    """Tell whether ``path`` is, or lies in, something that a system or an editor left behind."""
    return any(_SYSTEM.fullmatch(part) for part in path.split("/"))


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _printable(path: str | Path) -> str:
    return unicodedata.normalize("NFC", os.fsencode(path).decode("utf-8", "replace"))


def file_entry(path: Path) -> Entry:
    """Describe a file that the user named, which may be a link of their own making."""
    with _reading(str(path)):
        status = path.stat()
    if not stat.S_ISREG(status.st_mode):
        raise InputError("is neither a file nor a folder.", Place(path))
    return Entry(_printable(path.name), _printable(path), status.st_size, partial(_open, path))


def folder_entries(root: Path, max_count: int, ignore: Collection[Path] = ()) -> list[Entry]:
    """List all below ``root`` but system files and ``ignore``. No link is followed."""
    real = root.resolve()
    skipped = {root / path.relative_to(real) for path in ignore if path.is_relative_to(real)}
    entries: list[Entry] = []
    pending = [root]
    while pending:
        folder = pending.pop()
        here = _folder_entry(root, folder)
        try:
            children = sorted(folder.iterdir())
            is_environment = any(child.name in _ENVIRONMENT_MARKS for child in children)
            found = [
                (child, child.lstat())
                for child in children
                if child not in skipped
                and not is_system_file(child.name)
                and not (is_environment and child.name.lower() in _ENVIRONMENT)
            ]
        except OSError as error:
            if folder == root:
                raise InputError(f"cannot be read: {error.strerror}.", Place(root)) from None
            entries.append(replace(here, refusal=f"cannot be read: {error.strerror}."))
            continue
        if folder != root and not is_environment and skipped.isdisjoint(children):
            entries.append(here)
        for child, status in found:
            if stat.S_ISDIR(status.st_mode):
                pending.append(child)
            elif stat.S_ISREG(status.st_mode) or stat.S_ISLNK(status.st_mode):
                entries.append(_child_entry(root, real, child, status))
        if len(entries) > max_count:
            raise InputError(f"holds more than the limit of {max_count:,} files.", Place(root))
    return sorted(entries, key=lambda entry: entry.path)


def _folder_entry(root: Path, folder: Path) -> Entry:
    path = _printable(folder.relative_to(root).as_posix())
    return Entry(f"{path}/", _printable(folder), 0, partial(_open, folder))


def _child_entry(root: Path, real: Path, child: Path, status: os.stat_result) -> Entry:
    link = None
    if stat.S_ISLNK(status.st_mode):
        target = Path(os.path.realpath(child))
        link = _printable(
            root / target.relative_to(real) if target.is_relative_to(real) else target
        )
    path = _printable(child.relative_to(root).as_posix())
    return Entry(path, _printable(child), status.st_size, partial(_open, child), link)


def zip_entries(file: IO[bytes], origin: str, max_count: int) -> list[Entry]:
    """List a zip but for system files. Its entries can be read while ``file`` is open."""
    too_many = InputError(f"holds more than the limit of {max_count:,} files.", Place(origin))
    with _reading(origin):
        if _index_size(file) > max_count * _INDEX_BYTES_AN_ENTRY:
            raise too_many
        archive = zipfile.ZipFile(file)
    members = archive.infolist()
    if len(members) > max_count:
        raise too_many
    legacy = _legacy_encoding([name for info in members if (name := _legacy_name(info))])
    # A name that was added twice means its later content, as it does to unzip.
    named = {_checked(_name(info, legacy), origin): info for info in members}
    environments = {
        f"/{path}".partition(f"/{mark}")[0]
        for path in named
        for mark in _ENVIRONMENT_MARKS
        if f"/{mark}/" in f"/{path}/"
    }
    return [
        _member_entry(archive, named[path], path, origin)
        for path in sorted(named)
        if path and not is_system_file(path) and not _in_environment(path, environments)
    ]


def _index_size(file: IO[bytes]) -> int:
    """Read the size of the archive's index, which zipfile would parse whole before any check."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - 2**16 - 100))
    tail = file.read()
    end = tail.rindex(b"PK\x05\x06")
    if tail[max(0, end - 20) :].startswith(b"PK\x06\x07"):
        return int(struct.unpack_from("<Q", tail, tail.rindex(b"PK\x06\x06", 0, end) + 40)[0])
    return int(struct.unpack_from("<I", tail, end + 12)[0])


def _in_environment(path: str, environments: Collection[str]) -> bool:
    parts = f"/{path}".split("/") if environments else []
    return any(
        (not part or part.lower() in _ENVIRONMENT) and "/".join(parts[:depth]) in environments
        for depth, part in enumerate(parts)
        if depth
    )


def _legacy_name(info: zipfile.ZipInfo) -> bytes | None:
    """Return a name's bytes unless they are UTF-8, which macOS writes without saying so."""
    if info.flag_bits & _UTF8_NAME:
        return None
    raw = info.orig_filename.encode("cp437")
    return None if raw.decode("utf-8", "ignore").encode() == raw else raw


def _legacy_encoding(names: list[bytes]) -> str:
    """Guess the code page in which Windows wrote an archive's names."""
    sample = b"\n".join(names[:200])
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return max(("cp850", "cp1252"), key=lambda page: _usual_accents(sample, page))
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["gb18030", "cp932", "cp949", "big5", "cp866"]).best()
    return best.encoding if best else "cp850"


def _usual_accents(sample: bytes, encoding: str) -> int:
    return sum(letter in "àáâãäåçèéêëíîïñóôõöøúüß" for letter in sample.decode(encoding, "ignore"))


def _name(info: zipfile.ZipInfo, legacy: str) -> str:
    name = info.orig_filename
    if not info.flag_bits & _UTF8_NAME:
        name = name.encode("cp437").decode(legacy if _legacy_name(info) else "utf-8", "replace")
    return unicodedata.normalize("NFC", name).replace("\\", "/")


def _checked(name: str, origin: str) -> str:
    parts = [part for part in name.split("/") if part not in ("", ".")]
    if parts and (".." in parts or re.match(r"/|[A-Za-z]:/", name) or "\0" in name):
        raise InputError(f"has a path that leaves the archive: {name[:200]!r}.", Place(origin))
    if len(name) > MAX_PATH:
        message = f"has a path longer than the limit of {MAX_PATH} characters."
        raise InputError(message, Place(origin))
    return "/".join(parts) + ("/" if parts and name.endswith("/") else "")


def _member_entry(archive: zipfile.ZipFile, info: zipfile.ZipInfo, path: str, origin: str) -> Entry:
    entry = Entry(path, f"{origin}/{path}", info.file_size, partial(archive.open, info))
    if entry.is_folder:
        return entry
    if info.flag_bits & _ENCRYPTED:
        return replace(entry, refusal="is locked with a password. Zip it again without one.")
    # zipfile puts no bound on what the other methods unpack in one step.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return replace(entry, refusal='is compressed in an unusual way. Zip it with "deflate".')
    if not stat.S_ISLNK(info.external_attr >> 16):
        return entry
    pointer = replace(entry, size=min(entry.size, MAX_PATH)).read().decode("utf-8", "replace")
    target = posixpath.normpath(posixpath.join(posixpath.dirname(path), pointer.replace("\\", "/")))
    if re.match(r"/|\.\.(/|$)", target) or re.match(r"[A-Za-z]:", pointer):
        return replace(entry, refusal=f"is a link that leaves the archive, to {pointer!r}.")
    return replace(entry, link=f"{origin}/{target}")
