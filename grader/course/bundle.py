"""Writing a set of files that is given away, as a folder or as a zip."""

import io
import json
import stat
import zipfile
from collections.abc import Collection, Iterable, Mapping
from hashlib import sha256
from pathlib import Path

from grader.errors import InputError, Place
from grader.files.output import make_folder, write_file, write_json

Bundle = Mapping[str, bytes]
"""Contents by relative path. A file that starts with ``#!`` is executable."""

_MANIFEST = ".written.json"


def is_zip(output: Path) -> bool:
    """Say whether ``-o`` names a zip."""
    return output.suffix.lower() == ".zip" and not output.is_dir()


def zipped(files: Bundle) -> bytes:
    """Return a zip that has the same bytes whenever the files do."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            # Marked as Unix's even on Windows, or the modes would be ignored.
            member.create_system = 3
            member.external_attr = (stat.S_IFREG | _mode(data)) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def write_bundle(
    output: Path, files: Bundle, inputs: Iterable[Path], editable: Collection[str] = ()
) -> list[str]:
    """Write ``files``, and return a warning for each of ``editable`` that was kept as edited.

    A folder remembers what was written to it. Only such files are ever replaced or removed.
    """
    targets = [output] if is_zip(output) else [output / name for name in files]
    for path in {path.resolve() for path in inputs} & {path.resolve() for path in targets}:
        message = "is an input, and the output would replace it. Give another folder with -o."
        raise InputError(message, Place(path))
    if is_zip(output):
        make_folder(output.parent)
        write_file(output, zipped(files))
        return []
    ours = _untouched(make_folder(output))
    kept = [name for name in files if name not in ours and _differs(output / name, files[name])]
    for name in (name for name in kept if name not in editable):
        message = "was changed, or not written by dftcheck. Remove it, or give another -o."
        raise InputError(message, Place(output / name))
    for name in ours - files.keys():
        (output / name).unlink()
    written = {name: data for name, data in files.items() if name not in kept}
    for name, data in written.items():
        write_file(output / name, data)
        if _mode(data) & stat.S_IXUSR:
            (output / name).chmod(_mode(data))
    digests = {name: _digest(data) for name, data in written.items()}
    write_json(output / _MANIFEST, {"files": digests})
    return [f"{output / name} has your own changes, so it was left as it is." for name in kept]


def _mode(data: bytes) -> int:
    return 0o755 if data.startswith(b"#!") else 0o644


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()


def _differs(path: Path, data: bytes) -> bool:
    return path.exists() and not (path.is_file() and path.read_bytes() == data)


def _untouched(folder: Path) -> set[str]:
    """Return the files that an earlier run wrote, and nobody has changed."""
    try:
        digests = json.loads((folder / _MANIFEST).read_bytes())["files"]
        return {
            name
            for name, digest in digests.items()
            if (folder / name).resolve().is_relative_to(folder.resolve())
            and (folder / name).is_file()
            and _digest((folder / name).read_bytes()) == digest
        }
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return set()
