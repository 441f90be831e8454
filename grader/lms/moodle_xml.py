"""A sheet's variants as Moodle XML: a category a problem, and a cloze question a variant."""

import re
from base64 import b64encode
from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np
from markupsafe import Markup, escape

from grader.files.tables import format_number
from grader.lms.quizzes import add, in_order, serialised, tolerance
from grader.reports.sheets.markup import QuizMarkup
from grader.sheets.paper import Blocks
from grader.sheets.quiz import QuizPart, QuizProblem

_FILES = "@@PLUGINFILE@@"
_LOOKALIKES = str.maketrans("{}~#<>&\\", "()\u223c\uff03\uff1c\uff1e\uff06\uff3c")
_DECIMALS = "Give each number as a decimal, to two places where it is not exact."


def moodle_xml(title: str, preamble: Blocks, problems: Sequence[Sequence[QuizProblem]]) -> bytes:
    """Return a file for the question bank. ``problems`` holds each problem's variants."""
    quiz = Element("quiz")
    for variants in problems:
        section = variants[0].section
        # A slash would start a subcategory, and two stand for one.
        names = (title, f"{section.number:02d} {section.title}")
        path = "/".join(["$course$", *(str(escape(name)).replace("/", "//") for name in names)])
        add(add(add(quiz, "question", type="category"), "category"), "text", path)
        for problem in variants:
            _question(quiz, problem, preamble)
    return serialised(quiz)


def _question(quiz: Element, problem: QuizProblem, preamble: Blocks) -> None:
    section = problem.section
    question = add(quiz, "question", type="cloze")
    add(add(question, "name"), "text", f"{section.number}. {section.title} ({problem.variant})")
    asking, solving = QuizMarkup(_FILES), QuizMarkup(_FILES)
    text = [_inert(asking.blocks((*preamble, *section.statement)))]
    working = []
    for part in problem.parts:
        letter = f"<p><b>({part.item.letter})</b></p>" if part.item.letter else ""
        text += [letter, _inert(asking.blocks(part.item.ask)), _gaps(part, problem.variant)]
        working += [letter, solving.blocks(part.item.working)]
    if any(part.kind not in ("truth", "indices") for part in problem.parts):
        text.append(f"<p>{_DECIMALS}</p>")
    _html(question, "questiontext", "".join(text), asking)
    _html(question, "generalfeedback", "".join(working), solving)
    add(question, "penalty", "0")


def _html(question: Element, tag: str, text: str, markup: QuizMarkup) -> None:
    element = add(question, tag, format="html")
    add(element, "text", text)
    for name, image in markup.images.items():
        add(
            element,
            "file",
            b64encode(image.encode()).decode(),
            name=name,
            path="/",
            encoding="base64",
        )


def _inert(text: Markup) -> str:
    """Keep text such as ``{1:SA:=x}`` or ``{#1}`` from being taken for a gap."""
    return re.sub(r"\{(?=\d*:|#)", "&#123;", str(text))


def _in_gap(text: str) -> str:
    """Replace the characters that would end a gap or be markup, since Moodle decodes escapes."""
    return text.translate(_LOOKALIKES)


def _gaps(part: QuizPart, variant: str) -> str:
    if part.kind in ("truth", "indices"):
        return f"<p>{_choice(part, variant)}</p>"
    right = np.atleast_2d(part.right.value)
    # Whether the answer is real may be part of the question, so a complex option decides too.
    is_complex = any(np.any(np.abs(np.imag(o.value)) > 1e-9) for o in (part.right, *part.wrong))
    rows = []
    for place in np.ndindex(right.shape):
        name = {"number": "", "sequence": f"Value {place[1] + 1}:"}.get(
            part.kind, f"Row {place[0]}, column {place[1]}:"
        )
        gaps = [_number(part, place, "real")]
        if is_complex:
            gaps = ["real part", gaps[0], "imaginary part", _number(part, place, "imag")]
        rows.append(" ".join([name, *gaps, str(escape(part.unit))]).strip())
    return f"<p>{'<br>'.join(rows)}</p>"


def _number(part: QuizPart, place: tuple[int, ...], which: str) -> str:
    def component(value: object) -> float:
        return float(getattr(complex(np.atleast_2d(np.asarray(value))[place]), which))

    right = component(part.right.value)
    taken, answers = [right], [f"={format_number(right)}:{tolerance(right)}"]
    for option in part.wrong:
        if option.message and np.shape(option.value) == np.shape(part.right.value):
            wrong = component(option.value)
            if all(abs(wrong - other) > 0.05 for other in taken):
                taken.append(wrong)
                # One number cannot show a mistake for certain, as a whole sequence can.
                message = _in_gap(f"Possible cause: {option.message}")
                answers.append(f"%0%{format_number(wrong)}:{tolerance(wrong)}#{message}")
    return f"{{1:NUMERICAL:{'~'.join(answers)}}}"


def _choice(part: QuizPart, variant: str) -> str:
    answers = []
    for option in in_order(part, variant):
        indices = np.atleast_1d(option.value).real.astype(int)
        text = str(option.value) if part.kind == "truth" else ", ".join(map(str, indices)) or "none"
        feedback = f"#{_in_gap(option.message)}" if option.message else ""
        answers.append(("=" if option is part.right else "") + text + feedback)
    return f"{{1:MULTICHOICE:{'~'.join(answers)}}}"
