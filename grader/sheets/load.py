"""From a sheet file to a ``Sheet``: which templates it uses, under which conventions."""

from collections.abc import Mapping
from pathlib import Path
from random import Random

from grader.errors import unknown
from grader.files.yamlfile import Document, load_yaml
from grader.laws.load import load_spec
from grader.resources import EXERCISES, locate
from grader.sheets.drawing import probed
from grader.sheets.model import Question, Sheet
from grader.sheets.schema import ProblemEntry, SheetFile
from grader.sheets.templates import Listing, build_template, read_templates, shipped_templates

MOST_PROBLEMS = 100


def load_sheet(name: str | Path, seed: int | None = None) -> Sheet:
    """Read a sheet, given by its path or its shipped name. ``seed`` overrides the file's own."""
    document = load_yaml(locate(str(name), EXERCISES / "sheets", "sheet"), SheetFile)
    settings = document.model
    seed = settings.seed if seed is None else seed
    # A problem states its own block length and asks for the bins in order, whatever code does.
    relevant = settings.conventions.model_copy(update={"block": "usual", "order": "natural"})
    spec = load_spec(_files(document, "spec")).under(relevant)
    listings = {**shipped_templates(), **read_templates(_files(document, "templates"))}
    taken = {entry.template for entry in settings.problems if entry.template}
    questions: list[Question] = []
    for index, entry in enumerate(settings.problems):
        if len(questions) + entry.count > MOST_PROBLEMS:
            raise document.error(
                f"a sheet holds at most {MOST_PROBLEMS} problems.", "problems", index
            )
        if entry.template:
            chosen = [_named(document, index, listings)]
        else:
            chosen = _chosen(document, index, listings, taken, Random(f"{seed} {index}"))
            taken.update(listing.entry.id for listing in chosen)
        for listing in chosen:
            template = probed(build_template(listing, spec, entry.draw))
            points = entry.points or template.entry.points or 2 * template.entry.difficulty
            for _ in range(entry.count if entry.template else 1):
                questions.append(Question(len(questions) + 1, template, points))
    return Sheet(settings, seed, spec, tuple(questions))


def _files(document: Document[SheetFile], key: str) -> list[Path]:
    paths = [document.path.parent / name for name in getattr(document.model, key)]
    for index, path in enumerate(paths):
        if not path.is_file():
            raise document.error(f"there is no file {path}.", key, index)
    return paths


def _named(document: Document[SheetFile], index: int, listings: Mapping[str, Listing]) -> Listing:
    entry = document.model.problems[index]
    name = entry.template or ""
    if name not in listings:
        raise document.error(unknown("template", name, listings), "problems", index, "template")
    drawn = listings[name].entry.draw
    for symbol in entry.draw:
        if symbol not in drawn:
            message = unknown("drawn symbol", symbol, drawn)
            raise document.error(message, "problems", index, "draw", symbol)
    return listings[name]


def _chosen(
    document: Document[SheetFile],
    index: int,
    listings: Mapping[str, Listing],
    taken: set[str],
    random: Random,
) -> list[Listing]:
    """Pick templates that the sheet does not have yet, and put the easier ones first."""
    entry = document.model.problems[index]
    topics = {listing.entry.topic.casefold() for listing in listings.values()}
    for topic in entry.topic:
        if topic.casefold() not in topics:
            raise document.error(unknown("topic", topic, topics), "problems", index, "topic")
    fitting = sorted(name for name, listing in listings.items() if _fits(listing, entry))
    if not fitting:
        message = "no template has this topic and difficulty. `dftcheck sheet --list` shows them."
        raise document.error(message, "problems", index)
    fresh = [name for name in fitting if name not in taken]
    order = random.sample(fresh, len(fresh))
    # Once each has had its turn, a template comes again with other numbers.
    while len(order) < entry.count:
        order += random.sample(fitting, len(fitting))
    chosen = [listings[name] for name in order[: entry.count]]
    return sorted(chosen, key=lambda listing: listing.entry.difficulty)


def _fits(listing: Listing, entry: ProblemEntry) -> bool:
    topics = [topic.casefold() for topic in entry.topic]
    return (not topics or listing.entry.topic.casefold() in topics) and (
        not entry.difficulty or listing.entry.difficulty in entry.difficulty
    )
