"""One relation between two sides, and the little algebra that judging it needs."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from derive.expression.tree import (
    ONE,
    TWO,
    ZERO,
    Op,
    Term,
    call,
    contains,
    difference,
    name,
    names_in,
    negative,
    power,
    product,
    quotient,
    rebuild,
    replaced,
    substitute,
    total,
    walk,
)
from derive.notation.layout.terms import spell

_INVERSES = {"exp": "ln", "ln": "exp", "tanh": "atanh", "sinh": "asinh", "cosh": "acosh"}


class Claim(NamedTuple):
    left: Term
    right: Term
    relation: str = "="

    @classmethod
    def between(cls, sides: Iterable[Term], relation: str = "=") -> "Claim":
        left, right = sides
        return cls(left, right, relation)

    @property
    def sides(self) -> tuple[Term, Term]:
        return self.left, self.right

    def __str__(self) -> str:
        return f"{spell(self.left)} {self.relation.replace('≈', '~=')} {spell(self.right)}"

    @property
    def names(self) -> set[str]:
        return names_in(self.left, self.right)

    @property
    def occurrences(self) -> list[str]:
        """Each name, as often as it stands."""
        return sorted(node.text for node in self.nodes() if node.op == Op.NAME)

    @property
    def is_slow(self) -> bool:
        return any(contains(side, Op.INTEGRAL, Op.SUM, Op.ROOT) for side in self.sides)

    def nodes(self) -> list[Term]:
        return [*walk(self.left), *walk(self.right)]

    def substituted(self, values: Mapping[str, Term]) -> "Claim":
        return Claim(substitute(self.left, values), substitute(self.right, values), self.relation)

    def replaced(self, swaps: Mapping[Term, Term]) -> "Claim":
        return Claim(replaced(self.left, swaps), replaced(self.right, swaps), self.relation)

    def is_copy_of(self, other: "Claim") -> bool:
        """But for the order of its sides, terms and factors."""
        return set(map(in_order, self.sides)) == set(map(in_order, other.sides))

    def balanced(self) -> "Claim":
        """a + b = 0 as a = -b, whose sides can be compared digit by digit."""
        other = self.left if self.right == ZERO else self.right if self.left == ZERO else ZERO
        if other.op != Op.ADD:
            return self
        return Claim(other.args[0], negative(total(*other.args[1:])), self.relation)

    def solved_for(self, unknown: str) -> Term | None:
        """Where the unknown occurs once, and every operation around it can be undone."""
        target = name(unknown)
        if self.nodes().count(target) != 1:
            return None
        side, other = (self.left, self.right) if unknown in names_in(self.left) else (self.right, self.left)
        while side != target:
            index = next((at for at, part in enumerate(side.args) if unknown in names_in(part)), None)
            undone = None if index is None else _undo(side, index, other)
            if index is None or undone is None:
                return None
            side, other = side.args[index], undone
        return other

    def solved(self, but: Iterable[str] = ()) -> tuple[str, Term] | None:
        """For the first name, from the left, that it can be solved for."""
        written = dict.fromkeys(
            node.text for node in self.nodes() if node.op == Op.NAME and node.text not in but
        )
        return next(((each, found) for each in written if (found := self.solved_for(each))), None)


def _undo(term: Term, index: int, value: Term) -> Term | None:
    rest = term.args[:index] + term.args[index + 1 :]
    if term.op == Op.ADD:
        return difference(value, total(*rest))
    if term.op == Op.MULTIPLY:
        return quotient(value, product(*rest))
    if term.op == Op.NEGATE:
        return negative(value)
    if term.op == Op.DIVIDE:
        return quotient(rest[0], value) if index else product(value, rest[0])
    if term.op == Op.POWER:
        return (
            quotient(call("ln", value), call("ln", rest[0]))
            if index
            else power(value, quotient(ONE, rest[0]))
        )
    if term.op == Op.CALL and term.text == "sqrt":
        return power(value, TWO)
    return call(_INVERSES[term.text], value) if term.op == Op.CALL and term.text in _INVERSES else None


def eliminate(solved: dict[str, Term], equation: Claim, but: Iterable[str] = ()) -> bool:
    """Extend `solved`, which gives names in terms of the rest, so that the equation holds too."""
    found = equation.substituted(solved).solved(but)
    if found:
        solved.update({known: substitute(term, dict([found])) for known, term in solved.items()})
        solved[found[0]] = found[1]
    return bool(found)


@lru_cache(maxsize=4096)
def in_order(term: Term) -> Term:
    """With terms and factors sorted, and without the zeros that end a decimal."""

    def ordered(node: Term) -> Term:
        if node.op == Op.NUMBER and re.fullmatch(r"\d+\.\d*", node.text):
            return node._replace(text=node.text.rstrip("0").rstrip("."))
        return node._replace(args=tuple(sorted(node.args))) if node.op in (Op.ADD, Op.MULTIPLY) else node

    return rebuild(term, ordered)
