"""Whose answers each row holds, and which variant they answer."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.errors import InputError
from grader.files.tables import Row, Table, fold
from grader.sheets import responses
from grader.sheets.model import Sheet
from grader.sheets.paper import Recipient
from grader.sheets.responses import Response
from grader.sheets.variants import numbered

_NUMBERED = re.compile(r"v(?:ariant|ersion)?[ ._#-]*0*([1-9]\d{0,3})", re.IGNORECASE)


@dataclass(frozen=True)
class Headings:
    """The headings of the columns that say who a student is, the most telling first."""

    ids: Sequence[str]
    names: Sequence[str]
    first_names: Sequence[str]
    last_names: Sequence[str]


Roster = Mapping[Recipient, Sequence[str]]
"""Each student, with whatever else they are known by."""


@dataclass
class Entrant:
    """``variant`` is the id that the student's sheet was drawn for."""

    id: str
    name: str
    variant: str
    code: str
    response: Response
    notes: list[str] = field(default_factory=list)


@dataclass
class Intake:
    """``unplaced`` are rows that belong to nobody, and ``absent`` students with no row."""

    entrants: list[Entrant]
    unplaced: list[str]
    absent: list[Recipient]
    warnings: list[str]


@dataclass(frozen=True)
class _Columns:
    ids: tuple[int, ...]
    name: tuple[int, ...]
    variant: int | None
    code: int | None


def read_entrants(table: Table, sheet: Sheet, headings: Headings, roster: Roster | None) -> Intake:
    """Read a table of answers. Of a student's several answers to a question, the last counts."""
    columns = _columns(table, headings)
    who = (*headings.ids, *headings.names, *headings.first_names, *headings.last_names)
    others = {*columns.ids, *columns.name, columns.variant, columns.code, *map(table.column, who)}
    found, warnings = responses.read_responses(table, sheet, {c for c in others if c is not None})
    directory = _directory(roster or {})
    entrants: dict[tuple[str, str], Entrant] = {}
    unplaced = []
    for response in found:
        entrant = _entrant(response, columns, directory if roster is not None else None)
        if isinstance(entrant, str):
            if any(response.answers.values()):
                unplaced.append(f"Line {response.row.line}: {entrant}")
            continue
        # Two students may share a numbered variant, and then only their names tell them apart.
        person = entrant.id if columns.ids else f"{entrant.id} {_name_key(entrant.name)}"
        if (first := entrants.setdefault((person, entrant.variant), entrant)) is not entrant:
            _merge(first, entrant)
    answered = {entrant.id for entrant in entrants.values()}
    absent = [student for student in roster or () if student.id not in answered]
    return Intake(_apart(list(entrants.values())), unplaced, absent, warnings)


def _columns(table: Table, headings: Headings) -> _Columns:
    # Microsoft Forms numbers its rows under "ID".
    counter = 0 if table.column("ID") == 0 and table.column("Start time") == 1 else None
    titles = {c: _heading(text) for c, text in enumerate(table.header.cells) if c != counter}

    def having(wanted: Sequence[str]) -> tuple[int, ...]:
        matches = (c for key in map(fold, wanted) for c, title in titles.items() if title == key)
        return tuple(c for c in dict.fromkeys(matches) if any(row[c] for row in table.rows))

    first, last = having(headings.first_names)[:1], having(headings.last_names)[:1]
    name = first + last if first and last and first != last else having(headings.names)[:1]
    variant, code = (
        next(iter(having(words)), None) for words in (responses.VARIANT, responses.CODE)
    )
    if not (having(headings.ids) or name or variant is not None or not table.rows):
        message = 'no column says whose answers these are. Head one "ID" or "Variant".'
        raise InputError(message, table.place(table.header))
    return _Columns(having(headings.ids), name, variant, code)


def _heading(text: str) -> str:
    """Reduce a form's question, such as "What is your student ID? (6 digits)", to a heading."""
    asked = re.sub(r"\(.*\)|(?<=[^\W\d])\d$", "", text.casefold()).strip()
    return fold(re.sub(r"^(please )?((enter|type|what is) )?(your|the) ", "", asked))


def _key(text: str) -> str:
    """Forget what typing and spreadsheets change: case, spacing, and zeros round a number."""
    text = " ".join(text.casefold().split()).removeprefix("#")
    return re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", text)


def _name_key(text: str) -> str:
    return "name " + " ".join(sorted(filter(None, map(fold, re.split(r"[\s,]+", text)))))


def _directory(roster: Roster) -> dict[str, list[Recipient]]:
    directory: dict[str, list[Recipient]] = {}
    for student, aliases in roster.items():
        keys = {f"id {student.id}", _name_key(student.name), *map(_key, (student.id, *aliases))}
        for key in keys - {"", "name "}:
            directory.setdefault(key, []).append(student)
    return directory


def _entrant(
    response: Response, columns: _Columns, directory: Mapping[str, list[Recipient]] | None
) -> Entrant | str:
    """Return whose row it is, or why that is not known."""
    row: Row = response.row
    ids = [row[column] for column in columns.ids if row[column]]
    name = " ".join(" ".join(row[column] for column in columns.name).split())
    variant, code = row[columns.variant], re.sub(r"[^A-Z]", "", row[columns.code].upper())
    if not (ids or name or variant):
        return "it has no id."
    if directory is None:
        id = next(iter(ids), "")
        if columns.variant is not None and not variant:
            return f'"{id or name}" gives no variant.'
        variant = variant_id(variant or id or name)
        return Entrant(variant_id(id) or variant, name, variant, code, response)
    typed = [*ids, *filter(None, [variant])]
    keys = [key for text in typed for key in (f"id {text}", _key(text))]
    keys += [_name_key(name), _key(name), *map(_name_key, typed)]
    student = next((directory[key][0] for key in keys if len(directory.get(key, ())) == 1), None)
    if student is None:
        return f'"{next(iter(typed), name)}" matches no single student on the roster.'
    own = variant_id(variant) if _NUMBERED.fullmatch(variant) else student.id
    return Entrant(student.id, student.name, own, code, response)


def variant_id(text: str) -> str:
    """Return ``v007`` for ``V7`` or ``variant 7``, and any other id as it is."""
    return numbered(int(found[1])).id if (found := _NUMBERED.fullmatch(text)) else text


def _merge(first: Entrant, later: Entrant) -> None:
    earlier, answers = first.response, later.response.answers
    changed = [
        n for n, text in answers.items() if text and earlier.answers.get(n) not in (None, "", text)
    ]
    if changed:
        listed = ", ".join(f"Q{name}" for name in changed)
        first.notes.append(
            f"Line {later.response.row.line} answers {listed} again, and the later answers count."
        )
    for name in filter(answers.get, answers):
        earlier.answers[name] = answers[name]
        earlier.doubts.pop(name, None)
    earlier.doubts.update(later.response.doubts)
    first.code = later.code or first.code


def _apart(entrants: list[Entrant]) -> list[Entrant]:
    """Give each result an id of its own."""
    seen: set[str] = set()
    for entrant in entrants:
        if entrant.id in seen:
            entrant.notes.append(f'Another row has the id "{entrant.id}" too.')
            entrant.id = f"{entrant.id} (line {entrant.response.row.line})"
        seen.add(entrant.id)
    return entrants
