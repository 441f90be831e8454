"""Blackboard: ``<assignment>_<username>_attempt_<time>_<file name>``, and a receipt an attempt."""

import posixpath
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

from grader.errors import InputError
from grader.files.archives import Entry
from grader.files.text import decode
from grader.lms.people import Identities, Platform
from grader.lms.submissions import Items, Layout, Origin, Submission, within

_ITEM = re.compile(
    r"(?P<owner>.+?)_(?:attempt|Versuch|tentative|intento|poging|tentativa)"
    r"_(?P<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<file>.+))"
)
_MAX_RECEIPT = 2**20


@dataclass(frozen=True)
class _Receipt:
    name: str = ""
    login: str = ""
    originals: dict[str, str] = field(default_factory=dict)


def read(source: Path, items: Items) -> Layout:
    groups: dict[tuple[str, str], list[re.Match[str]]] = {}
    for found in filter(None, map(_ITEM.fullmatch, items)):
        groups.setdefault((found["owner"], found["time"]), []).append(found)
    receipts = {key: _receipt(key[0], parts, items) for key, parts in groups.items()}
    signed = {owner: receipt for (owner, _), receipt in receipts.items() if receipt.login}
    title = _title({owner for owner, _ in groups}, signed)
    attempts = []
    for (owner, time), parts in groups.items():
        who = signed.get(owner, _Receipt())
        login = who.login or owner.removeprefix(title)
        submission = Submission(
            id=login,
            name=who.name or login,
            origin=Origin(source, parts[-1].string, Platform.BLACKBOARD),
            identities=Identities(Platform.BLACKBOARD, login=login),
            submitted=_time(time),
        )
        attempts.append(_with_files(submission, parts, items, receipts[owner, time]))
    claimed = frozenset(part.string for parts in groups.values() for part in parts)
    return Layout(Platform.BLACKBOARD, attempts, claimed)


def _receipt(owner: str, parts: Sequence[re.Match[str]], items: Items) -> _Receipt:
    entry = next((items[part.string][0] for part in parts if not part["file"]), None)
    try:
        text = decode(replace(entry, size=min(entry.size, _MAX_RECEIPT)).read()) if entry else ""
    except InputError:
        return _Receipt()
    stored = re.findall(r"(?im)^[ \t]*Original filename:(.+)\n[ \t]*Filename:(.+)", text)
    originals = {name.strip(): re.split(r"[/\\]", own.strip())[-1] for own, name in stored}
    # Only the first line is believed, since the student's own comments follow it.
    who = re.match(r"[^:\n]+:(.*)\(([^()\n]+)\)[ \t]*$", text.lstrip(), re.MULTILINE)
    if who and owner.endswith(f"_{who[2]}"):
        return _Receipt(who[1].strip(), who[2], originals)
    return _Receipt(originals=originals)


def _title(owners: Collection[str], signed: dict[str, _Receipt]) -> str:
    """Find what precedes the usernames. Both it and they may have underscores."""
    for owner, receipt in signed.items():
        return owner.removesuffix(receipt.login)
    shared = posixpath.commonprefix(list(owners))
    return shared[: shared.rfind("_") + 1]


def _time(text: str) -> datetime | None:
    try:
        return datetime.strptime(text, "%Y-%m-%d-%H-%M-%S")
    except ValueError:
        return None


def _with_files(
    submission: Submission, parts: Sequence[re.Match[str]], items: Items, receipt: _Receipt
) -> Submission:
    entries: list[Entry] = []
    uploads = [part for part in parts if part["file"]]
    taken = {part["file"] for part in uploads}
    for part in uploads:
        name = receipt.originals.get(part.string, part["file"])
        if name in taken:
            name = part["file"]
        else:
            taken.add(name)
            submission = submission.noting(f"{part['file']} was given back its name, {name}.")
        entries += within(items[part.string], name)
    return submission.holding(entries)
