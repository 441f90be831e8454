"""Putting a variant's problems together as the student's paper, and as its solutions."""

from dataclasses import dataclass, field, replace

from grader.errors import InputError
from grader.laws.arithmetic import Value
from grader.laws.parse import FormulaError, parse
from grader.sheets import statements
from grader.sheets.course import for_course
from grader.sheets.folding import folded
from grader.sheets.model import Part, Question, Sheet
from grader.sheets.notation import COMMA, Printer
from grader.sheets.paper import (
    Blocks,
    Equations,
    Item,
    Math,
    Paper,
    Paragraph,
    Result,
    Section,
    Spans,
)
from grader.sheets.solving import Answer, Problem
from grader.sheets.steps import blocks, paragraphs
from grader.sheets.variants import Variant
from grader.sheets.working import Filler

_ANALYSIS = "forward(N)*sum(x[n]*W(N)**(k*n) for n in range(N))"
_SYNTHESIS = "inverse(N)*sum(X[k]*W(N)**(-k*n) for k in range(N))"


@dataclass
class Composer:
    """Writes the papers of one sheet. It keeps what is the same in every variant."""

    sheet: Sheet
    _settled: dict[str, Blocks] = field(default_factory=dict)

    def printer(self, periodic: frozenset[str] = frozenset()) -> Printer:
        settings = self.sheet.settings
        return Printer.of(settings.notation, settings.conventions.w == "plus", periodic)

    def filler(self, problem: Problem) -> Filler:
        return Filler(problem.evaluate, self.printer(frozenset(problem.template.entry.periodic)))

    def papers(self, variant: Variant, problems: list[Problem]) -> tuple[Paper, Paper]:
        """Return the student's paper, which holds no answer, and the solutions."""
        sections = tuple(map(self.section, self.sheet.questions, problems))
        solutions = Paper(variant.recipient, variant.code, self.preamble(), sections, solved=True)
        bare = tuple(
            replace(section, items=tuple(Item(item.letter, item.ask) for item in section.items))
            for section in sections
        )
        return replace(solutions, sections=bare, solved=False), solutions

    def preamble(self) -> Blocks:
        """State the conventions, so that each answer has only one right form."""
        conventions, printer = self.sheet.settings.conventions, self.printer()
        analysis, synthesis = (
            printer(folded(for_course(parse(text), conventions)))
            for text in (_ANALYSIS, _SYNTHESIS)
        )
        kernel = rf"W_N = e^{{{'-' * (conventions.w == 'minus')}j 2\pi/N}}"
        pair = rf"X[k] = {analysis}, \qquad x[n] = {synthesis}."
        if conventions.norm == "none":
            pair = (
                rf"\mathrm{{DFT}}\{{x\}} = {analysis}, \qquad \mathrm{{IDFT}}\{{X\}} = {synthesis}."
            )
        words = "Sequences are listed from index 0. With ", Math(printer.finished(kernel)), ", the "
        return (
            Paragraph((*words, Math("N"), "-point DFT and its inverse are")),
            Equations((("", pair),)),
        )

    def section(self, question: Question, problem: Problem) -> Section:
        """Return one problem with its working."""
        template = problem.template
        filler = self.filler(problem)
        if template.laws:
            items = self._statements(problem)
        else:
            parts = zip(template.letters, template.parts, problem.answers, strict=True)
            items = tuple(self._item(*part, filler) for part in parts)
        statement = blocks(template.problem, filler, sources=self.sheet.settings.notation.sources)
        return Section(question.number, template.entry.title, question.points, statement, items)

    def _item(self, letter: str, part: Part, answer: Answer, filler: Filler) -> Item:
        try:
            ask = tuple(paragraphs(part.ask, filler))
            result = Result(shown(part, answer.exact, filler))
        except FormulaError as error:
            raise InputError(error.message, part.place) from None
        filler.evaluate.values["answer"] = answer.exact
        working = blocks(part.solution, filler, sources=self.sheet.settings.notation.sources)
        return Item(letter, ask, (*working, result))

    def _statements(self, problem: Problem) -> tuple[Item, ...]:
        items = []
        for letter, law in zip(problem.template.letters, problem.statements, strict=True):
            if law.id not in self._settled:
                sources = self.sheet.settings.notation.sources
                self._settled[law.id] = statements.settled(
                    law, self.sheet.spec, self.printer(), sources
                )
            working = (*self._settled[law.id], Result(("True" if law.expect else "False",)))
            items.append(Item(letter, statements.statement(law, self.printer()), working))
        return tuple(items)


def shown(part: Part, value: Value, filler: Filler) -> Spans:
    """Return an exact value as the answer to a part, with its name and its unit."""
    entry, printer = part.entry, filler.printer
    latex = printer.finished(printer.listed(value) if entry.indices else printer.value(value))
    if not latex:
        return ("none",)
    # A long sequence is printed an item at a time, so that a line can end at any comma.
    items = latex.split(COMMA) if len(latex) > 70 else [latex]
    if label := filler.line(part.label):
        items[0] = f"{label} = {items[0]}"
    spans = [span for item in items[:-1] for span in (Math(f"{item},"), " ")]
    return (*spans, Math(items[-1]), *[f"\xa0{entry.unit}"] * bool(entry.unit))
