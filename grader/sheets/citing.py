"""A law of the spec as a textbook states it, with an index on every sequence."""

from dataclasses import replace

from grader.laws.arithmetic import ELEMENTWISE
from grader.laws.model import Law
from grader.laws.tree import (
    Binary,
    Call,
    Each,
    Index,
    Name,
    Node,
    free_names,
    rebuilt,
    substitute,
    walk,
)
from grader.sheets.notation import Printer
from grader.sheets.paper import Blocks, Equations, Paragraph, Strong

_TAKES_SAMPLES = (
    *ELEMENTWISE,
    "dft",
    "idft",
    "dfs",
    "idfs",
    "circular_convolve",
    "linear_convolve",
)
_PLAIN_NAMES = {"xr": "x", "Xr": "X", "ur": "u"}


def cited(law: Law, printer: Printer, sources: bool) -> Blocks:
    """Return the law's name and table row, and its formula."""
    source = f" ({law.source})" if sources and law.source else ""
    heading = Paragraph((Strong(law.title), f"{source}:"))
    return heading, Equations((("", stated(law, law.claim, printer)),))


def stated(law: Law, node: Node, printer: Printer) -> str:
    """Return LaTeX for the law's claim, or for another formula in its symbols."""
    names = {*law.symbols.given, *law.symbols.lets}
    plain = {old: new for old, new in _PLAIN_NAMES.items() if old in names and new not in names}
    if not any(isinstance(inner, Binary) and inner.op == "@" for inner in walk(law.claim)):
        node = _indexed(node, _indices(law))
    node = substitute(node, {old: Name(new) for old, new in plain.items()})
    periodic = frozenset(plain.get(name, name) for name in law.periodic)
    return printer.finished(replace(printer, periodic=periodic)(node))


def _indices(law: Law) -> dict[str, str]:
    """Return the letter that indexes each of the law's sequences."""
    signals = {name: "n" for name, type_ in law.symbols.given.items() if len(type_.shape) == 1}
    lets = law.symbols.lets.items()
    spectra = (
        name for name, node in lets if isinstance(node, Call) and node.name in ("dft", "dfs")
    )
    return {**signals, **dict.fromkeys(spectra, "k")}


def _indexed(node: Node, indices: dict[str, str]) -> Node:
    match node:
        case Name(name) if name in indices:
            return Index(node, (Name(indices[name]),))
        case Index(Name()):
            return node
        case Call("sum", (body,)):
            letters = {indices[name] for name in free_names(body) if name in indices}
            if len(letters) != 1:
                return node
            return Each(_indexed(body, indices), letters.pop(), Call("range", (Name("N"),)), True)
        case Call(name) if name not in _TAKES_SAMPLES:
            return node
    return rebuilt(node, lambda child: _indexed(child, indices))
