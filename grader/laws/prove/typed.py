"""A claim typed on the command line, which is taken as written in the course's conventions."""

from dataclasses import replace

from grader.laws.conventions import Conventions
from grader.laws.load import read_law
from grader.laws.model import Law, Spec
from grader.laws.schema import LawEntry
from grader.laws.symbols import Symbols
from grader.laws.tree import Binary, Call, Node, Number, negated, rebuilt
from grader.laws.unparse import unparse


def typed_law(entry: LawEntry, spec: Spec, origin: str) -> Law:
    """Read a law whose operations, and whose W, are those of the spec's conventions."""
    law = read_law(entry, spec, origin)
    if spec.conventions.w == "minus":
        return law
    lets = {name: _other_w(node) for name, node in law.symbols.lets.items()}
    where = law.symbols.where and _other_w(law.symbols.where)
    return replace(law, claim=_other_w(law.claim), symbols=Symbols(law.symbols.given, lets, where))


def as_typed(law: Law, conventions: Conventions) -> str:
    """Return a law's claim and precondition as a course with these conventions would type them."""
    trees = filter(None, (law.claim, law.symbols.where))
    plus = conventions.w == "plus"
    return "  where ".join(unparse(_other_w(tree) if plus else tree) for tree in trees)


def _other_w(node: Node) -> Node:
    """Return a formula with the same value if W is replaced by its conjugate."""
    match node:
        case Binary("**", Call("W") as root, power):
            root_, power = rebuilt(root, _other_w), negated(_other_w(power))
            return root_ if power == Number(1) else Binary("**", root_, power)
        case Call("W"):
            return _other_w(Binary("**", node, Number(1)))
    return rebuilt(node, _other_w)
