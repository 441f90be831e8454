"""The keys of a sheet file and of a file of problem templates."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from grader.files.yamlfile import Model, Stored
from grader.laws.conventions import Conventions

_LEVELS = {"easy": 1, "medium": 2, "hard": 3}


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _under(key: str) -> Any:
    """Let a bare value stand for a mapping with one key."""
    return lambda value: value if isinstance(value, dict) else {key: value}


Difficulty = Annotated[
    int,
    Field(ge=1, le=3),
    BeforeValidator(
        lambda value: _LEVELS.get(str(value), value),
        json_schema_input_type=Literal[1, 2, 3, "easy", "medium", "hard"],
    ),
]
Points = Annotated[float, Field(gt=0, le=1000)]
Formula = Annotated[str, BeforeValidator(lambda value: value, json_schema_input_type=str | float)]
Several = Annotated[
    list[str], BeforeValidator(_listed, json_schema_input_type=list[str | float] | str | float)
]


class DrawEntry(Model):
    """How one symbol is drawn. A bare formula fixes it, and a list offers choices."""

    choose: Several = Field([], description="Formulas, of which one is picked.")
    length: Several = Field(
        [], max_length=2, description="A sequence's length, or [rows, columns]."
    )
    low: Formula = Field("-3", alias="from", description="The least whole number to draw.")
    high: Formula = Field("4", alias="to", description="The greatest whole number to draw.")
    complex: bool = Field(False, description="Draw an imaginary part too, from the same range.")
    zeros: bool = Field(False, description="Allow a drawn number to be zero.")


Drawn = Annotated[
    DrawEntry,
    BeforeValidator(_under("choose"), json_schema_input_type=DrawEntry | Several),
]


class RowEntry(Model):
    """A row of a table."""

    label: str = Field(description="The text in its first cell.")
    values: Formula = Field(description="A sequence, with one value for each cell.")
    start: Formula = Field("0", description="The column of its first value, counted from 0.")
    struck: Formula = Field("0", description="How many of its first values are discarded.")
    total: bool = Field(False, description="Draw a rule above it.")
    loop: str | None = Field(None, alias="for", description="Repeat it, as in `r in range(3)`.")


class StepEntry(Model):
    """A piece of a problem or of its solution. Bare text is a paragraph."""

    text: str | None = Field(None, description="A paragraph, with `$math$` and `<<formulas>>`.")
    math: Several = Field([], description="Displayed lines of LaTeX, aligned at `&`.")
    law: str | None = Field(None, description="A law to state, with its name and table row.")
    table: list[RowEntry] = Field([], description="Rows of numbers. The first is the heading.")
    plot: dict[str, Formula] = Field(
        {}, description="Stem plots side by side: each caption with its real sequence."
    )
    axis: str = Field("n", max_length=3, description="The letter on a plot's horizontal axis.")
    loop: str | None = Field(None, alias="for", description="Repeat it, as in `k in range(N)`.")
    when: str | None = Field(None, description="Leave it out unless this condition holds.")

    @model_validator(mode="after")
    def _one_kind(self) -> "StepEntry":
        if sum(map(bool, (self.text, self.math, self.law, self.table, self.plot))) != 1:
            raise ValueError("a step takes exactly one of text, math, law, table and plot.")
        return self


_Step = Annotated[
    StepEntry, BeforeValidator(_under("text"), json_schema_input_type=StepEntry | str)
]
Steps = Annotated[list[_Step], BeforeValidator(_listed, json_schema_input_type=list[_Step] | str)]


class WrongAnswerEntry(Model):
    """A mistake that belongs to one problem."""

    id: str = Field(min_length=1, description="The id of the finding.")
    answer: Formula = Field(description="The answer that it leads to.")
    message: str = Field(description="What the student is told has happened.")
    credit: float | None = Field(
        None,
        ge=0,
        le=1,
        description="The share of the points that it leaves: by default that of the spec's "
        "mistake with this id, or else 0.",
    )


class AskedEntry(Model):
    """The keys of one thing that is asked."""

    label: str = Field("", description="The answer's name in LaTeX, such as `X[k]`.")
    check: Formula | None = Field(None, description="Another formula that must give the answer.")
    indices: bool = Field(False, description="The answer is a set of indices, in any order.")
    finite: bool = Field(
        False, description="Zeros at the end of the answer may be added or left out."
    )
    unit: str = Field("", max_length=20, description="The answer's unit, such as `Hz`.")
    slips_in: Several | None = Field(
        None,
        description="The operations in `answer` whose common mistakes apply. By default, the "
        "outermost one.",
    )
    mistakes: list[WrongAnswerEntry] = Field([], description="Further mistakes to recognise.")
    solution: Steps = Field([], description="The worked steps. `answer` names the answer in them.")


class PartEntry(AskedEntry):
    """A lettered part of a problem."""

    ask: str = Field(description="The question.")
    answer: Formula = Field(description="The answer, as a formula.")


class StatementsEntry(Model):
    """Statements to be judged true or false."""

    count: int = Field(3, ge=1, le=10, description="How many each student gets.")
    laws: list[str] = Field(min_length=1, description="The laws and false statements to draw from.")


class TemplateEntry(AskedEntry):
    """A problem whose numbers are drawn anew for each student."""

    id: str = Field(min_length=1, max_length=100, description="The name that sheets use.")
    title: str = Field(description="The problem's heading.")
    topic: str = Field("other", description="What sheets choose it by.")
    difficulty: Difficulty = Field(1, description="1, 2 or 3; or easy, medium or hard.")
    points: Points | None = Field(None, description="By default, twice the difficulty.")
    draw: dict[str, Drawn] = Field({}, description="The symbols to draw, in order.")
    let: dict[str, Formula] = Field({}, description="Symbols that stand for a formula.")
    where: str | None = Field(None, description="A condition that a draw must meet.")
    given: Several | None = Field(
        None, description="The symbols that the student is told. By default, all that are drawn."
    )
    periodic: Several = Field([], description="The sequences that are periodic.")
    problem: Steps = Field(min_length=1, description="What the student reads.")
    answer: Formula | None = Field(None, description="The answer, as a formula.")
    parts: list[PartEntry] = Field([], max_length=10, description="Or else: lettered parts.")
    statements: StatementsEntry | None = Field(None, description="Or else: true or false.")

    @model_validator(mode="after")
    def _one_kind(self) -> "TemplateEntry":
        if sum(map(bool, (self.answer, self.parts, self.statements))) != 1:
            raise ValueError("a template takes exactly one of answer, parts and statements.")
        stray = self.model_fields_set & set(AskedEntry.model_fields)
        if stray and not self.answer:
            raise ValueError(f'"{min(stray)}" belongs with an answer. Move it into a part.')
        return self


class TemplateFile(Stored):
    """Problem templates."""

    templates: list[TemplateEntry] = Field(min_length=1, description="The templates.")


class ProblemEntry(Model):
    """One or more problems of a sheet: a template by name, or a choice by topic and difficulty."""

    template: str | None = Field(None, description="A template's id.")
    topic: Several = Field([], description="Or else: choose among the templates of these topics.")
    difficulty: Annotated[
        list[Difficulty],
        BeforeValidator(_listed, json_schema_input_type=list[Difficulty] | Difficulty),
    ] = Field([], description="Choose among the templates of these difficulties.")
    count: int = Field(1, ge=1, le=50, description="How many problems.")
    points: Points | None = Field(None, description="For each problem. The template's by default.")
    draw: dict[str, Drawn] = Field({}, description="Changes to the template's `draw`, as `{N: 8}`.")

    @model_validator(mode="after")
    def _one_way(self) -> "ProblemEntry":
        if self.template and (self.topic or self.difficulty):
            raise ValueError("name a template, or choose by topic and difficulty, but not both.")
        if self.draw and not self.template:
            raise ValueError("draw changes one template, so name that template.")
        return self


class Notation(Model):
    """How a course prints things. It changes no value."""

    imaginary: Literal["j", "i"] = Field("j", description="The imaginary unit.")
    brackets: Literal["curly", "round", "square"] = Field(
        "curly", description="The brackets round a sequence."
    )
    modulo: Literal["mod", "double", "angle"] = Field(
        "mod", description="A circular index: `(n-m) mod N`, `((n-m))_N` or `⟨n-m⟩_N`."
    )
    sources: bool = Field(True, description="Cite each property's table row in the solutions.")


class SheetFile(Stored):
    """An exercise sheet."""

    title: str = Field(min_length=1, max_length=300, description="The heading.")
    course: str = Field("", max_length=300, description="A line above the heading.")
    instructions: str = Field("", description="Plain text before the first problem.")
    seed: int = Field(0, description="The same seed gives the same sheets. `--seed` overrides it.")
    conventions: Conventions = Field(
        default_factory=Conventions, description="How the course writes its transforms."
    )
    notation: Notation = Field(default_factory=Notation, description="How it prints them.")
    paper: Literal["a4", "letter"] = Field("a4", description="The page size of PDF and LaTeX.")
    space: float = Field(0, ge=0, le=15, description="Centimetres of room under each problem.")
    partial_credit: bool = Field(
        True, description="A recognised mistake earns its share of the points."
    )
    templates: Several = Field([], description="Template files of your own, relative to this file.")
    spec: Several = Field([], description="Spec files of your own, with further laws or mistakes.")
    problems: list[
        Annotated[
            ProblemEntry,
            BeforeValidator(_under("template"), json_schema_input_type=ProblemEntry | str),
        ]
    ] = Field(min_length=1, max_length=100, description="The problems, in order.")
