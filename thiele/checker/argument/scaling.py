"""Dimensions as linear equations: each symbol has unknown powers, and the terms of a sum have the same."""

import re
from collections.abc import Hashable, Iterable
from contextlib import suppress
from itertools import count

from derive.expression.tree import ZERO, Op, Term, names_in, negative
from thiele.checker.context.functions import is_unknown_function
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.complex_values import FAILURES, value_of

Row = dict[str, float]
"""The powers in a product that has no dimension. A key that starts with BASE is a base unit."""
BASE = "#"
_OF_ANY_ORDER = re.compile(r"([kKA]|alpha|beta|gamma|const.*)(_\w*)?'*|[CcBa]_\d|\".*")
_LENGTHS = {"grad": 1, "div": 1, "laplacian": 2}
_UNKNOWNS = count()


def combined(first: Row, second: Row, factor: float = 1) -> Row:
    row = dict(first)
    for key, power in second.items():
        row[key] = row.get(key, 0) + factor * power
        if abs(row[key]) < 1e-9:
            del row[key]
    return row


def rows_of(claim: Claim, label: str, kept: frozenset[str] = frozenset()) -> list[Row]:
    """A rate constant has another dimension in each rate law, so it is the line's own unless it is `kept`."""
    if not names_in(claim.left) or not names_in(claim.right):
        sides = [side for side in claim.sides if names_in(side)]
    else:
        sides = list(claim.sides)
    rows: list[Row] = []

    def alike(terms: Iterable[Term]) -> Row:
        first, *others = [of(term) for term in terms if term not in (ZERO, negative(ZERO))] or [{}]
        rows.extend(combined(first, other, -1) for other in others)
        return first

    def of(term: Term) -> Row:
        op, parts = term.op, term.args
        if op == Op.NAME or is_unknown_function(term):
            return _of_name(term.text, label, kept)
        if op in (Op.NUMBER, Op.CONSTANT):
            is_measured = (
                op == Op.NUMBER and not (term.text.isdigit() and int(term.text) < 10) and term.text != "0.5"
            )
            return _unknown() if is_measured else {}
        if op in (Op.ADD, Op.NEGATE) or (op == Op.CALL and term.text in ("abs", "min", "max")):
            return alike(parts)
        if op in (Op.MULTIPLY, Op.DIVIDE, Op.DIFF):
            row = of(parts[0])
            for part in parts[1:]:
                row = combined(row, of(part), 1 if op == Op.MULTIPLY else -1)
            return row
        if op == Op.POWER:
            return raised(*parts)
        if op == Op.INTEGRAL:
            return combined(of(parts[0]), of(parts[1]))
        if op in (Op.AT, Op.SUM, Op.LIMIT) or term.text == "sum_of":
            return of(parts[0])
        if op == Op.CALL and term.text == "sqrt":
            return combined({}, of(parts[0]), 0.5)
        if op == Op.CALL:
            argument = of(parts[-1])
            if term.text not in ("ln", "log10"):  # people take the logarithm of a concentration
                rows.append(argument)
            return {}
        if term.text in _LENGTHS:
            return combined(of(parts[0]), {BASE + "m": 1}, -_LENGTHS[term.text])
        return _unknown()

    def raised(base: Term, exponent: Term) -> Row:
        inner = of(base)
        if not names_in(exponent):
            with suppress(*FAILURES):
                return combined({}, inner, value_of(exponent, {}).real)
        return _unknown() if inner else {}

    alike(sides)
    return [row for row in rows if row]


def _of_name(text: str, label: str, kept: frozenset[str]) -> Row:
    if found := re.fullmatch(r"Delta_(\w+)|d([A-Za-z](?:_\w+)?)", text):
        text = found[1] or found[2]
    if _OF_ANY_ORDER.fullmatch(text) and text not in kept:
        return {f"{text} {label}": 1}
    return {text: 1}


def _unknown() -> Row:
    return {f"? {next(_UNKNOWNS)}": 1}


class ScalingSymmetries:
    """Rows that agree, in echelon form. Each remembers which sources it was made from."""

    def __init__(self) -> None:
        self._pivots: list[tuple[str, Row, frozenset[Hashable]]] = []

    def take(self, rows: Iterable[Row], source: Hashable) -> tuple[Row, frozenset[Hashable]] | None:
        """Rows that conflict are not taken. It then gives the units left over, and their sources."""
        before = len(self._pivots)
        for row in rows:
            sources = frozenset([source])
            for key, pivot, used in self._pivots:
                if key in row:
                    row, sources = combined(row, pivot, -row[key] / pivot[key]), sources | used
            free = next((key for key in row if not key.startswith(BASE)), None)
            if free:
                self._pivots.append((free, row, sources))
            elif row:
                del self._pivots[before:]
                return row, sources - {source}
        return None

    def allows(self, rows: Iterable[Row]) -> bool:
        before = len(self._pivots)
        conflict = self.take(rows, None)
        del self._pivots[before:]
        return conflict is None
