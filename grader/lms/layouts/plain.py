"""The instructor's own folder or zip, in which each code file, zip or folder is a submission."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from grader.files.archives import Entry
from grader.lms.contents import functions_in, is_code, is_zip, may_hold_code, skim
from grader.lms.people import Platform
from grader.lms.submissions import Items, Layout, Origin, Submission, is_folder, within

_SAMPLE = 12
_MOST_PARTS = 6
_WORK_WORD = re.compile(
    r"i?(?:dft|fft|dfs|dct|dtft)|(?:lab|task|part|problem|question|exercise|assignment|solution"
    r"|helper|util|test|plot|transform|tool|function|script|signal|example|notebook)s?"
    r"|q|ex|hw|homework|main|code|src|lib|common|demo|run|setup|init|dsp|fourier|conv|convolution"
    r"|circular|linear|shift|overlap|add|save|my|old|new|final|copy|backup|v|starter|untitled"
)


def read(source: Path, items: Items) -> Layout:
    claimed = [name for name, item in items.items() if is_submission(name, item)]
    attempts = [submission(Origin(source, name), name, items[name]) for name in claimed]
    return Layout(Platform.PLAIN, attempts, frozenset(claimed))


def submission(origin: Origin, name: str, item: Sequence[Entry]) -> Submission:
    """Make a submission of one file or folder, named after it."""
    stem = _stem(name, item)
    return Submission(stem, stem, origin).holding(within(item))


def _stem(name: str, item: Sequence[Entry]) -> str:
    return name if is_folder(item) else PurePosixPath(name).stem


def is_submission(name: str, item: Sequence[Entry]) -> bool:
    if is_folder(item):
        return not is_report(item)
    return (is_code(name) or is_zip(name)) and item[0].link is None


def is_report(item: Sequence[Entry]) -> bool:
    """Recognise the output folder of an earlier run."""
    paths = {entry.path.partition("/")[2] for entry in item}
    return paths >= {"index.html", "results.json"} and not any(map(is_code, paths))


def is_class(items: Items) -> bool:
    """Tell a zip of many students' work from one student's zip of several files.

    Classmates define the same functions in files named after themselves. One student's files
    define different functions, import one another, and are named after the work.
    """
    work: dict[str, list[Entry]] = {}
    for name, item in items.items():
        if is_submission(name, item) and (is_folder(item) or may_hold_code(item)):
            work.setdefault(_stem(name, item), []).extend(item)
    coded = [stem for stem, item in work.items() if may_hold_code(item)]
    if len(coded) < 2:
        return bool(coded) and len(work) > _MOST_PARTS
    code = {stem: skim(work[stem]) for stem in coded[:: max(1, len(coded) // _SAMPLE)]}
    defined = {stem: functions_in(text) for stem, text in code.items()}
    alike = max(Counter(name for names in defined.values() for name in names).values(), default=0)
    parts = [stem for stem in code if _is_part(stem, code)]
    if alike > _MOST_PARTS or (alike > 1 and len(parts) * 2 < len(code)):
        return True
    return not parts and not all(defined.values()) and len(coded) < 2 * _SAMPLE


def names_work(stem: str) -> bool:
    """Tell whether a name such as ``lab5_final`` speaks only of the work, and of no student."""
    words = re.findall(r"[^\W\d_]+", stem.lower())
    return bool(words) and all(map(_WORK_WORD.fullmatch, words))


def _is_part(stem: str, code: dict[str, str]) -> bool:
    if names_work(stem):
        return True
    imported = re.compile(rf"(?:import|from) {re.escape(stem)}\b|\b{re.escape(stem)}\(")
    return any(imported.search(text) for text in code.values())
