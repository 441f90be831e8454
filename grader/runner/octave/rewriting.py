"""The student's code as Octave is to run it: quiet, under inner names, and on its own lines."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from grader.runner.octave import vocabulary
from grader.runner.octave.constants import Step, captured
from grader.runner.octave.outline import Definition, Outline
from grader.runner.octave.project import Project
from grader.runner.octave.signature import declarations
from grader.runner.octave.statements import Statement, between_commas, blocks
from grader.runner.octave.tokens import Token

Piece = tuple[int, str]
"""Code, and the line that it must stand on."""

_COUNTED = ("", "if", "for", "parfor", "while", "switch")
_LONGEST_CALL = 200
_OPTIONS = {
    "all": ("sum", "prod", "mean", "max", "min", "any", "all"),
    "symmetric": ("ifft", "ifft2"),
}
_REDIRECTED = frozenset({"fft", "round"}).union(*_OPTIONS.values())
_ORIENTED = {"1,:": "1, []", ":,1": "[], 1"}
_STAND_INS = {"input": "dftcheck_input", "builtin": "feval"}
_WHOLESALE = {"all", "-all", "-a", "global", "-global", "variables", "functions", "classes"}


@dataclass(frozen=True)
class Scope:
    file: str
    functions: Mapping[str, Definition]
    variables: frozenset[str]
    copy: str = "p"

    def is_octaves(self, name: str) -> bool:
        return name not in self.functions and name not in self.variables


class Rewriter:
    def __init__(self, project: Project) -> None:
        self._project = project
        self.places: dict[tuple[str, int], int] = {}
        """The number, from 1, of the counter for each line of the traced copy."""
        self.paddings: dict[tuple[str, Token], int] = {}
        """The number of each call of the form ``fft(x, n)``."""

    def function_file(self, function: Definition, copy: str) -> str:
        return _laid_out(self._function(function, copy, frozenset()))

    def script_file(self, outline: Outline) -> str:
        variables = frozenset(name for statement in outline.script for name in statement.assigned)
        scope = Scope(outline.file, self._project.visible_from(outline), variables)
        return _laid_out([(1, "global dftcheck_prints;"), *self._body(outline.script, scope)])

    def step(self, step: Step) -> str:
        if not (step.needed or step.keeps):
            return ""
        script = step.script
        functions = self._project.visible_in(script, step.place[1])
        scope = Scope(script.outline.file, functions, script.variables)
        code = [text for _, text in self._body(step.statements if step.needed else [], scope)]
        for function in step.keeps:
            number = self._project.number(function)
            for name in captured(self._project, function):
                value = self._name(name, scope)
                code.append(f"try, dftcheck_kept{{{number + 1}}}.{name} = {value}; end;")
        return " ".join(code)

    def _function(self, function: Definition, copy: str, outer: frozenset[str]) -> Iterator[Piece]:
        project, header = self._project, function.header
        kept = [] if outer else captured(project, function)
        variables = function.variables | outer | set(kept)
        scope = Scope(function.file, project.visible(function), variables, copy)
        words = list(self._words(header.tokens, scope))
        words[function.name_at] = f" {project.inner_name(function, copy)}"
        yield header.line, "".join(words) + ";"
        if not outer:
            yield header.line, "global dftcheck_prints dftcheck_hits dftcheck_kept;"
        for name in kept:
            value = f"dftcheck_kept{{{project.number(function) + 1}}}.{name}"
            yield header.line, f"try, {self._name(name, scope)} = {value}; end;"
        if copy == "t":
            yield header.line, _entry(function, project.number(function))
        yield from self._arguments(function, scope)
        body = [s for s in function.body if not _asks_for_argument(s, function, scope)]
        pieces = list(self._body(body, scope))
        for inner in function.nested:
            pieces += self._function(inner, copy, variables | {function.name})
        yield from sorted(pieces, key=lambda piece: piece[0])
        yield max((line for line, _ in pieces), default=header.line), "endfunction;"

    def _arguments(self, function: Definition, scope: Scope) -> Iterator[Piece]:
        """Do what MATLAB does for an ``arguments`` block, which Octave ignores."""
        for entry in declarations(function):
            name, _, option = entry.name.partition(".")
            if entry.default:
                absent = f"~exist('{name}', 'var')"
                absent += f" || ~isfield({name}, '{option}')" if option else ""
                value = "".join(self._words(entry.default, scope))
                yield entry.line, f"if {absent}, {entry.name} = {value}; end;"
            if shape := _ORIENTED.get(entry.size):
                turned = f"{entry.name} = reshape({entry.name}, {shape})"
                yield entry.line, f"if exist('{name}', 'var'), {turned}; end;"

    def _body(self, statements: Sequence[Statement], scope: Scope) -> Iterator[Piece]:
        for block in blocks(statements):
            for statement in block if block[0].keyword != "arguments" else ():
                text = self._statement(statement, scope)
                if text and scope.copy == "t" and statement.keyword in _COUNTED:
                    place = scope.file, statement.line
                    number = self.places.setdefault(place, len(self.places) + 1)
                    text = f"dftcheck_hits({number}) += 1; {text}"
                if text:
                    yield statement.line, text

    def _statement(self, statement: Statement, scope: Scope) -> str:
        command = statement.command if scope.is_octaves(statement.command) else ""
        script = self._project.script_named(command) if len(statement.tokens) == 1 else None
        if script and script.file != scope.file:
            return f"{self._project.inner_name(script)};"
        if _has_no_bearing(command, statement):
            return ""
        if command in vocabulary.CLEARING:
            return _clearing(statement)
        text = "".join(self._words(statement.tokens, scope))
        if command in vocabulary.PRINTING:
            return f"if dftcheck_prints > 0, dftcheck_prints -= 1; try, {text}; end; end;"
        return f"try, {text}; end;" if _joins_strings(statement) else f"{text};"

    def _words(self, tokens: Sequence[Token], scope: Scope) -> Iterator[str]:
        """Yield the new text of each token."""
        added = ""
        for place, token in enumerate(tokens):
            text, added = token.text + added, ""
            if token.kind == "name":
                text = self._name(text, scope)
                if scope.is_octaves(token.text) and token.text in _REDIRECTED:
                    text, added = self._redirected(tokens[place : place + _LONGEST_CALL], scope)
            elif _names_function(tokens, place) and text[1:-1] in scope.functions:
                text = f"'{self._name(text[1:-1], scope)}'"
            yield token.gap + text

    def _redirected(self, call: Sequence[Token], scope: Scope) -> tuple[str, str]:
        """Return the function to call in place of ``call[0]``, and any arguments to put first."""
        name = call[0].text
        args = between_commas(call, 1) if len(call) > 1 and call[1].text == "(" else []
        option = args[-1][0].text[1:-1] if args[1:] and args[-1][0].kind == "string" else ""
        if name in _OPTIONS.get(option, ()) or (name, len(args)) == ("round", 2):
            return "dftcheck_adapted", f"'{name}', "
        if name in ("fft", "ifft") and len(args) == 2:
            site = self.paddings.setdefault((scope.file, call[0]), len(self.paddings) + 1)
            return "dftcheck_padded", f"{site}, @{name}, "
        return name, ""

    def _name(self, name: str, scope: Scope) -> str:
        if name in scope.functions:
            return self._project.inner_name(scope.functions[name], scope.copy)
        if name in scope.variables:
            return name
        return "dftcheck_nothing" if name in vocabulary.IGNORED else _STAND_INS.get(name, name)


def _laid_out(pieces: Iterable[Piece]) -> str:
    parts, reached = [], 1
    for line, text in pieces:
        parts.append(("\n" * (line - reached) or " ") + text)
        reached = max(line, reached) + text.count("\n")
    return "".join(parts) + "\n"


def _entry(function: Definition, number: int) -> str:
    """Return code that reports a call of ``function``, with the arguments that it was given."""
    values = [{"~": "[]", "varargin": "varargin{:}"}.get(p, p) for p in function.parameters]
    given = (
        f"if nargin > {i}, dftcheck_given(end + 1) = {{{v}}}(1); end;" for i, v in enumerate(values)
    )
    return f"dftcheck_given = {{}}; {' '.join(given)} dftcheck_enter({number}, dftcheck_given);"


def _has_no_bearing(command: str, statement: Statement) -> bool:
    closes_all = command == "fclose" and any(
        "all" in t.text for t in statement.tokens[1:] if t.kind != "name"
    )
    draws = command in vocabulary.IGNORED or command in vocabulary.DRAWING
    return draws or closes_all or statement.tokens[0].text == "!"


def _asks_for_argument(statement: Statement, function: Definition, scope: Scope) -> bool:
    """A script that was made into a function may still prompt for what it is now passed."""
    name, *rest = (token.text for token in statement.tokens[:4])
    return rest == ["=", "input", "("] and name in function.parameters and scope.is_octaves("input")


def _clearing(statement: Statement) -> str:
    """Clear the variables that are named. To clear all would lose the arguments."""
    text = "".join(token.gap + token.text for token in statement.tokens[1:])
    names = text.translate(str.maketrans("(),'\"", "     ")).split()
    if not names or _WHOLESALE.intersection(names) or names[0].startswith("-"):
        return ""
    return f"clear('-v', {', '.join(map(repr, names))});"


def _joins_strings(statement: Statement) -> bool:
    """MATLAB joins "N = " + N into a label, and Octave tries to add the characters."""
    texts = [token.text for token in statement.tokens]
    pairs = pairwise(texts)
    joins = any({left[0], right[0]} == {'"', "+"} for left, right in pairs)
    return joins and not statement.keyword and statement.command != "error"


def _names_function(tokens: Sequence[Token], place: int) -> bool:
    is_argument = place > 1 and tokens[place].kind == "string"
    return is_argument and tokens[place - 2].text in vocabulary.BY_NAME
