"""A tree as LaTeX and as MathML, so that the formula on the page is the one that ran."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.laws.conventions import Conventions
from grader.laws.model import Law
from grader.laws.tree import (
    INDICES,
    Binary,
    Call,
    Choice,
    Each,
    Index,
    Items,
    Name,
    Node,
    Number,
    Unary,
    leads_with_minus,
    negated,
)
from grader.laws.unparse import ATOM, COMPARISON, POWER, PRODUCT, SIGN, SUM, decimal, rank

_NAMES = {"pi": r"\pi", "w": r"\omega", "l": r"\ell", "theta": r"\theta", "fs": "f_s"}
_SIGNS = {
    "==": "=",
    "!=": r"\ne",
    "<=": r"\le",
    ">=": r"\ge",
    "and": r"\;\text{and}\;",
    "or": r"\;\text{or}\;",
}
_INFIX = {"circular_convolve": r"\circledast", "linear_convolve": r"\ast", "convolve2": r"\ast\ast"}
_TRANSFORMS = re.compile(r"i?(dft2?|dfs|r?fft|dct2?)|dtft")
_AROUND = {
    "abs": (r"\left|", r"\right|"),
    "sqrt": (r"\sqrt{", "}"),
    "floor": (r"\lfloor ", r"\rfloor "),
    "ceil": (r"\lceil ", r"\rceil "),
    "delta": (r"\delta[", "]"),
    "re": (r"\mathrm{Re}\{", r"\}"),
    "im": (r"\mathrm{Im}\{", r"\}"),
    "eye": ("I_{", "}"),
    "dft_matrix": ("F_{", "}"),
}


@lru_cache(maxsize=4096)
def mathml(latex: str) -> str:
    """Return our own LaTeX as inline MathML in display style."""
    from latex2mathml.converter import convert

    markup = convert(latex)
    return re.sub(r"^<math[^>]*>", '<math displaystyle="true">', markup)


def law_latex(law: Law, conventions: Conventions) -> tuple[str, list[str]]:
    """Return a law's claim, and its lets and precondition to be printed beside it."""
    setter = Typesetter(law.periodic, conventions.w == "plus")
    lets = law.symbols.lets.items()
    notes = [Binary("==", Name(name), node) for name, node in lets if name not in INDICES]
    return setter(law.claim), [setter(node) for node in (*notes, law.symbols.where) if node]


@dataclass(frozen=True)
class Typesetter:
    """Call it on a tree for LaTeX. ``periodic`` names get a tilde, and ``plus_w`` prints for a
    course whose W is exp(+2πj/N). ``flat`` writes fractions on one line, as in an exponent."""

    periodic: frozenset[str] = frozenset()
    plus_w: bool = False
    flat: bool = False

    def __call__(self, node: Node, least: int = 0) -> str:
        text = self._text(node)
        return _bracketed(text) if self._rank(node) < least else text

    def _small(self, node: Node) -> str:
        return replace(self, flat=True)(node)

    def _rank(self, node: Node) -> int:
        match node:
            case Binary("//"):
                return ATOM
            case Binary("/") if not self.flat:
                return SIGN if leads_with_minus(node) else POWER
            case Binary("%") | Each(summed=True):
                return SUM
            case Call(name) if name in _INFIX:
                return SUM
            case Call("exp" | "conj" | "transpose" | "W" | "angle"):
                return POWER
        return rank(node)

    def _text(self, node: Node) -> str:
        match node:
            case Number(value):
                return decimal(value)
            case Name(name):
                return self._name(name)
            case Unary("-", operand):
                return "-" + self._signless(operand, PRODUCT)
            case Unary(_, operand):
                return r"\text{not}\;" + self(operand, SUM)
            case Binary():
                return self._binary(node)
            case Choice():
                return self._cases(node)
            case Call():
                return self._call(node)
            case Index(base, indices):
                return self(base, ATOM) + self._subscript(indices)
            case Items(items):
                return self._items(items)
            case Each():
                return self._each(node)

    def _name(self, name: str) -> str:
        parts = re.fullmatch(r"([A-Za-z])(\d+|r|e|o)", name)
        stem, sub = (parts[1], f"_{{{parts[2]}}}") if parts else (name, "")
        text = _NAMES.get(stem) or (stem if len(stem) == 1 and stem.isascii() else _word(stem))
        return (rf"\tilde{{{text}}}" if name in self.periodic else text) + sub

    def _signless(self, node: Node, least: int) -> str:
        """Typeset what follows a sign, in brackets if it brings a sign of its own."""
        return self(node, ATOM if leads_with_minus(node) else least)

    def _binary(self, node: Binary) -> str:
        op, left, right = node.op, node.left, node.right
        if op in ("*", "@"):
            return self._product(left, right)
        if op == "/":
            return self._fraction(left, right)
        if op == "//":
            return rf"\lfloor {self(left, PRODUCT)}/{self(right, POWER)} \rfloor "
        if op == "%":
            return rf"{self(left, POWER)} \;\mathrm{{mod}}\; {self(right, POWER)}"
        if op == "**":
            if isinstance(left, Call) and left.name == "W":
                return self._root(left.args[0], right)
            return f"{self(left, ATOM)}^{{{self._small(right)}}}"
        if op in ("+", "-"):
            # A sum sign or a mod reaches to the right, so it needs brackets unless it comes last.
            first = self(left, SUM if rank(left) == SUM else PRODUCT)
            last = SUM if isinstance(right, Each) else PRODUCT
            return f"{first} {op} {self._signless(right, last)}"
        least = rank(node) + (rank(node) == COMPARISON)
        return f"{self(left, least)} {_SIGNS.get(op, op)} {self(right, least)}"

    def _product(self, left: Node, right: Node) -> str:
        flat_quotient = self.flat and isinstance(left, Binary) and left.op == "/"
        first = self(left, ATOM if flat_quotient else PRODUCT)
        second = self._signless(right, PRODUCT + self.flat)
        gap = r"\cdot" if second[0].isdigit() or second.startswith(r"\frac") else r"\,"
        return f"{first} {gap} {second}"

    def _fraction(self, above: Node, below: Node) -> str:
        if self.flat:
            return f"{self(above, PRODUCT)}/{self(below, POWER)}"
        if leads_with_minus(above):
            return "-" + self._fraction(negated(above), below)
        if isinstance(above, Each):
            return rf"\frac{{1}}{{{self(below)}}} {self(above)}"
        return rf"\frac{{{self(above)}}}{{{self(below)}}}"

    def _root(self, size: Node, power: Node) -> str:
        power = negated(power) if self.plus_w else power
        exponent = "" if power == Number(1) else f"^{{{self._small(power)}}}"
        return f"W_{{{self._small(size)}}}{exponent}"

    def _subscript(self, indices: tuple[Node, ...]) -> str:
        small = replace(self, flat=True)
        if len(indices) == 1 and (span := small._span(indices[0])):
            return f"[{span}]"
        return f"[{', '.join(map(small, indices))}]"

    def _span(self, node: Node) -> str | None:
        ends = _ends(node)
        return ends and rf"{self(ends[0])}, \ldots, {self(ends[1])}"

    def _call(self, node: Call) -> str:
        name, args = node.name, node.args
        if span := self._span(node):
            return f"({span})"
        if name in _AROUND:
            inner = self(args[0]) if name in ("abs", "sqrt", "re", "im") else self._small(args[0])
            return _AROUND[name][0] + inner + _AROUND[name][1]
        if name in _INFIX:
            return f"{self(args[0], POWER)} {_INFIX[name]} {self(args[1], POWER)}"
        if special := self._special(name, args[0]):
            return special
        listed = ", ".join(map(self, args))
        if not _TRANSFORMS.fullmatch(name):
            return _word(name) + _bracketed(listed)
        rest = _bracketed(", ".join(map(self._small, args[1:]))) if args[1:] else ""
        return _word(name.upper()) + _bracketed(self(args[0]), r"\{", r"\}") + rest

    def _special(self, name: str, arg: Node) -> str | None:
        match name, arg:
            case "W", _:
                return self._root(arg, Number(1))
            case "exp", _:
                return f"e^{{{self._small(arg)}}}"
            case "conj", Index(Name() as base, indices):
                return f"{self(base)}^{{*}}{self._subscript(indices)}"
            case "conj", _:
                return f"{self(arg, ATOM)}^{{*}}"
            case "transpose", _:
                return rf"{self(arg, ATOM)}^{{\mathrm{{T}}}}"
            case "angle", _:
                return rf"\angle {self(arg, POWER)}"
            case "sum", _:
                return r"\sum " + _bracketed(self(arg))
        return None

    def _items(self, items: tuple[Node, ...]) -> str:
        rows = [item.items for item in items if isinstance(item, Items)]
        if not rows or len(rows) < len(items):
            return _bracketed(", ".join(map(self, items)))
        body = r" \\ ".join(" & ".join(map(self, row)) for row in rows)
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"

    def _each(self, node: Each) -> str:
        variable, ends = self._name(node.variable), _ends(node.over)
        if ends:
            limits = f"_{{{variable}={self._small(ends[0])}}}^{{{self._small(ends[1])}}}"
        else:
            limits = rf"_{{{variable} \in {self._small(node.over)}}}"
        if not node.summed:
            return _bracketed(self(node.body)) + limits
        return (
            rf"\sum\limits{limits} {self(node.body, 0 if isinstance(node.body, Each) else PRODUCT)}"
        )

    def _cases(self, node: Node) -> str:
        rows = []
        while isinstance(node, Choice):
            rows.append(rf"{self(node.then)} & \text{{if}}\; {self(node.test)}")
            node = node.otherwise
        body = r" \\ ".join([*rows, rf"{self(node)} & \text{{otherwise}}"])
        return rf"\begin{{cases}} {body} \end{{cases}}"


def _word(name: str) -> str:
    letters = re.sub(r"[^A-Za-z0-9_]", "?", name).replace("_", r"\_")
    return rf"\mathrm{{{letters}}}"


def _bracketed(text: str, opening: str = "(", closing: str = ")") -> str:
    if re.search(r"\\(frac|sum|begin)", text):
        return rf"\left{opening} {text} \right{closing}"
    return f"{opening}{text}{closing}"


def _ends(node: Node) -> tuple[Node, Node] | None:
    """Return the first and the last value of a range of step 1."""
    if not (isinstance(node, Call) and node.name == "range" and len(node.args) < 3):
        return None
    first, stop = node.args if node.args[1:] else (Number(0), node.args[0])
    match stop:
        case Number(int() as value) if value:
            return first, Number(value - 1)
        case Binary("+", left, Number(1)):
            return first, left
        case Binary("-", left, Number(int() as value)):
            return first, Binary("-", left, Number(value + 1))
    return first, Binary("-", stop, Number(1))


def claim_pieces(setter, claim):
    return [setter(claim)]
