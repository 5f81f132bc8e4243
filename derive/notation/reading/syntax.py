"""Run the grammar over tokens, giving nested sums whose products are still flat runs of factors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

import lark

from derive.notation.reading.source import Unreadable
from derive.notation.reading.tokens import Token

DEEPEST = 30


@dataclass(frozen=True)
class Factor:
    kind: str
    """A token's kind, or group, fraction or root."""
    text: str
    """A token's text, or a group's two brackets."""
    start: int
    end: int
    parts: tuple["RelationChain", ...] = ()
    scripts: tuple[tuple[str, "RelationChain | None"], ...] = ()
    """In order: ^ and _ with what they carry, and the marks ', !, %, ° and |."""
    joint: str = ""
    """What joins it to the factor before: *, / or nothing."""
    negated: bool = False


Sum = tuple[tuple[str, tuple[Factor, ...]], ...]
"""Each run of factors with the signs before it."""


@dataclass(frozen=True)
class RelationChain:
    sides: tuple[Sum, ...]
    relations: tuple[Token, ...] = ()
    """As many as the sides where the chain starts with one, and so goes on from an earlier row."""

    @classmethod
    def of(cls, *run: Factor, sign: str = "") -> "RelationChain":
        return cls((((sign, run),),))

    def only_run(self) -> tuple[str, tuple[Factor, ...]] | None:
        """The sign and factors of a lone product, seen through braces."""
        if self.relations or len(self.sides[0]) > 1:
            return None
        sign, run = self.sides[0][0]
        first = run[0]
        if not sign and len(run) == 1 and first.text == "{}" and len(first.parts) == 1 and not first.scripts:
            return first.parts[0].only_run()
        return sign, run


def fraction_of(top: RelationChain, bottom: RelationChain, start: int, end: int) -> Factor:
    return Factor("fraction", "", start, end, (top, bottom))


def parse(tokens: Sequence[Token]) -> RelationChain:
    depth = 0
    for token in tokens:
        if token.kind == "BAD":
            raise Unreadable(token.text, token.start)
        depth += (token.kind in ("OPEN", "BEGIN", "INDEX")) - (token.kind in ("CLOSE", "END"))
        if depth > DEEPEST:
            raise Unreadable(f"brackets are nested more than {DEEPEST} deep", token.start)
    try:
        chain: Any = _parser().parse(tokens)
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            problem = "a bracket is not closed" if depth > 0 else "it stops short"
            raise Unreadable(problem, tokens[-1].end if tokens else 0) from None
        closing = error.token.type in ("CLOSE", "END")
        problem = "this bracket closes nothing, or too early" if closing else "this does not fit here"
        raise Unreadable(problem, error.token.value.start) from None
    return chain


class _Replay(lark.lexer.Lexer):
    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, tokens: Sequence[Token]) -> Iterator[lark.Token]:  # type: ignore[override]
        return (lark.Token(token.kind, token) for token in tokens)


def _plain(child: Any) -> Any:
    return child.value if isinstance(child, lark.Token) else child


def _atom(child: Any) -> Factor:
    return Factor(*child.value) if isinstance(child, lark.Token) else child


class _Shape(lark.Transformer):
    def chain(self, children: list[Any]) -> RelationChain:
        sides = tuple(child for child in children if not isinstance(child, lark.Token))
        return RelationChain(sides, tuple(child.value for child in children if isinstance(child, lark.Token)))

    def over(self, children: list[Any]) -> Sum:
        top, over, bottom = map(_plain, children)
        fraction = fraction_of(RelationChain((top,)), RelationChain((bottom,)), over.start, over.end)
        return RelationChain.of(fraction).sides[0]

    def sum(self, children: list[Any]) -> Sum:
        runs: list[tuple[str, tuple[Factor, ...]]] = []
        signs = ""
        for child in children:
            if isinstance(child, lark.Token):
                signs += child.value.text
            elif runs and signs == "-" and runs[-1][1][-1].kind == "OPERATOR":
                runs[-1] = runs[-1][0], (*runs[-1][1], replace(child[0], negated=True), *child[1:])
                signs = ""
            else:
                runs.append((signs, child))
                signs = ""
        return tuple(runs)

    def run(self, children: list[Any]) -> tuple[Factor, ...]:
        factors, joint = [], ""
        for child in children:
            if isinstance(child, lark.Token):
                joint += child.value.text
            else:
                factors.append(replace(child, joint=joint[:1], negated="-" in joint) if joint else child)
                joint = ""
        return tuple(factors)

    def factor(self, children: list[Any]) -> Factor:
        atom, end, scripts = _atom(children[0]), 0, []
        for child in map(_plain, children[1:]):
            sign, carried, end = (child.text, None, child.end) if isinstance(child, Token) else child
            scripts.append((sign, carried))
        return replace(atom, scripts=tuple(scripts), end=end) if scripts else atom

    def script(self, children: list[Any]) -> tuple[str, RelationChain, int]:
        atom = _atom(children[-1])
        sign = children[1].value.text if len(children) == 3 else ""
        return children[0].value.text, RelationChain.of(atom, sign=sign), atom.end

    def group(self, children: list[Any]) -> Factor:
        opening, parts, closing = map(_plain, children)
        return Factor("group", opening.text + closing.text, opening.start, closing.end, parts)

    def fraction(self, children: list[Any]) -> Factor:
        command, top, bottom = map(_atom, children)
        return fraction_of(RelationChain.of(top), RelationChain.of(bottom), command.start, bottom.end)

    def root(self, children: list[Any]) -> Factor:
        body, index = _atom(children[-1]), (RelationChain((child,)) for child in children[2:-2])
        return Factor("root", "", children[0].value.start, body.end, (RelationChain.of(body), *index))

    def items(self, children: Sequence[Any]) -> tuple[RelationChain, ...]:
        return tuple(children[::2])


@cache
def _parser() -> lark.Lark:
    grammar = (files(__package__) / "formula.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, start="chain", parser="lalr", lexer=_Replay, transformer=_Shape())
