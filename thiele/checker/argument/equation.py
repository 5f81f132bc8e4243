"""A line as an equation in jets, and the equations that it implies."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from derive.expression.tree import ZERO, Op, Term, contains, name, names_in, number, quotient, substitute
from thiele.checker.argument.calculus import CURVATURE, Calculus, Intractable, added, multiplied
from thiele.checker.argument.jets import jet_of
from thiele.checker.argument.line import Line
from thiele.checker.argument.variation import NABLA, Variation
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.complex_values import FAILURES, Point, size_of, value_of

EXACT = 1e-9
BY_QUADRATURE = 1e-5
_MOST_ROUNDING = 0.02
_LARGEST = 600
_SHAPES = ("in a slab", "in a cylinder", "in a sphere")


class Move(NamedTuple):
    """One way to get a further equation from a line."""

    kind: str
    """differentiate, place, steady, expand, geometry or cartesian."""
    variable: str = ""
    point: Term = ZERO
    """The place. For a geometry, the power of the radius in its volume."""

    @property
    def words(self) -> str:
        if self.kind == "geometry":
            return _SHAPES[int(self.point.text)]
        words = {"steady": "at steady state", "expand": "to first order in the step"}
        return words.get(self.kind, "")


Moves = tuple[Move, ...]


@dataclass(eq=False)
class Equation:
    source: "LineReading"
    moves: Moves
    claim: Claim
    """In jets."""

    @cached_property
    def atoms(self) -> frozenset[str]:
        return frozenset(self.claim.names)

    @cached_property
    def tolerance(self) -> float:
        return BY_QUADRATURE if any(contains(side, Op.INTEGRAL) for side in self.claim.sides) else EXACT

    @property
    def is_zero(self) -> bool:
        """It says that one atom is zero, which takes that atom's factors away with it."""
        return len(self.essential) == 1 and ZERO in self.claim

    def residual(self, point: Point) -> complex:
        return value_of(self.claim.left, point) - value_of(self.claim.right, point)

    def error(self, point: Point) -> float:
        """Relative to the size of its terms. Where all are zero, only "A = 0" says anything."""
        size = size_of(self.claim.left, point) + size_of(self.claim.right, point)
        if ZERO in self.claim and len(self.atoms) == 1:
            return abs(self.residual(point))
        return abs(self.residual(point)) / size if size > 1e-12 else float("nan")

    @cached_property
    def essential(self) -> frozenset[str]:
        """The atoms that decide whether it holds: not those that cancel, nor common factors."""
        chance = random.Random(1)
        atoms = sorted(self.atoms)
        first, second = ({each: chance.uniform(0.2, 0.9) for each in atoms} for _ in range(2))
        try:
            if self.error(first) < self.tolerance and self.error(second) < self.tolerance:
                return frozenset()
            at_first, at_second = self.residual(first), self.residual(second)
            found, factors = set(), set()
            for each in atoms:
                one = self.residual({**first, each: second[each]}) / at_first
                other = at_second / self.residual({**second, each: first[each]})
                if not abs(one - other) < self.tolerance * abs(one):
                    found.add(each)
                elif not abs(one - 1) < self.tolerance:
                    factors.add(each)
        except FAILURES:
            return self.atoms
        return frozenset(found or factors)

    @cached_property
    def carried(self) -> frozenset[str]:
        """The atoms that might cancel if it had no slip: a scale, or what is on both sides of a link."""
        source = self.source
        changes = (
            each for each in source.variation.changes.values() if each.position in source.calculus.used
        )
        found = names_in(*(change.formula for change in changes))
        if source.line.head is not None and source.claim == source.line.claim:
            found |= names_in(self.claim.left) & names_in(self.claim.right)
        return self.essential & found

    @cached_property
    def awkward(self) -> set[str]:
        """The atoms under a function, a power, an integral or a fraction bar, which are hard to solve for."""
        nodes = self.claim.nodes()
        hard = [node for node in nodes if node.op in (Op.CALL, Op.POWER, Op.INTEGRAL)]
        return names_in(*hard, *(node.args[1] for node in nodes if node.op == Op.DIVIDE))

    @cached_property
    def solutions(self) -> dict[str, Term]:
        """For each atom that it can be solved for."""
        return {each: found for each in sorted(self.essential) if (found := self.claim.solved_for(each))}


@dataclass(eq=False)
class LineReading:
    """One form of a line, read by one table of what varies."""

    line: Line
    claim: Claim
    variation: Variation
    _equations: dict[Moves, Equation | None] = field(default_factory=dict)

    @cached_property
    def calculus(self) -> Calculus:
        return Calculus(self.variation, self.claim.sides)

    @cached_property
    def rounding(self) -> float:
        """The share by which its least exact number may be off."""
        shares = [0.0]
        for node in self.claim.nodes():
            if node.op == Op.NUMBER and ("." in node.text or len(node.text) > 2):
                digits = Decimal(node.text).normalize().as_tuple().digits
                shares.append(1 / int("".join(map(str, digits))) if len(digits) > 1 else 0)
        return min(max(shares), _MOST_ROUNDING)

    def equation(self, moves: Moves = ()) -> Equation | None:
        if moves not in self._equations:
            self._equations[moves] = self._made(moves)
        return self._equations[moves]

    def _made(self, moves: Moves) -> Equation | None:
        try:
            if not moves:
                sides = [self.calculus.flat(side) for side in self.claim.sides]
            elif before := self.equation(moves[:-1]):
                sides = [self._moved(side, moves[-1]) for side in before.claim.sides]
            else:
                return None
        except Intractable:
            return None
        return Equation(self, moves, Claim.between(sides)) if sum(map(_work, sides)) < _LARGEST else None

    def _moved(self, side: Term, move: Move) -> Term:
        if move.kind == "differentiate":
            return self.calculus.derivative(side, move.variable)
        if move.kind == "place":
            return self.calculus.at(side, move.variable, move.point)
        values = {each: found for each in names_in(side) if (found := self._atom_after(each, move))}
        return substitute(side, values)

    def _atom_after(self, atom: str, move: Move) -> Term | None:
        jet = jet_of(atom)
        if move.kind == "steady":
            return ZERO if move.variable in jet.orders else None
        if move.kind == "expand":
            for variable, point in jet.places:
                if step := step_in(variable, point):
                    here = jet._replace(places=tuple(each for each in jet.places if each[0] != variable))
                    return added(
                        name(here.text), multiplied(name(step), name(here.differentiated(variable).text))
                    )
            return None
        if atom == CURVATURE:
            return quotient(move.point, name(move.variable)) if move.point != ZERO else ZERO
        if NABLA not in jet.orders:
            return None
        count, others = jet.orders.count(NABLA), [each for each in jet.orders if each != NABLA]
        if move.kind == "cartesian" and count != 2:
            raise Intractable
        along = (tuple(sorted((*others, *[variable] * count))) for variable in move.variable.split())
        return added(*(name(jet._replace(orders=orders).text) for orders in along))


def step_in(variable: str, point: str) -> str | None:
    """The step of a place such as x + Δx."""
    found = re.fullmatch(rf"{re.escape(variable)}\+((?:Delta_|delta_?|d){re.escape(variable)})", point)
    return found[1] if found else None


def geometries(coordinates: set[str]) -> Iterator[Move]:
    """The ways to write the vector operators in these coordinates."""
    straight = sorted(coordinates & {"x", "y", "z"})
    if len(straight) > 1:
        yield Move("cartesian", " ".join(straight))
    for variable in straight if len(straight) == 1 else ():
        yield Move("geometry", variable, ZERO)
    for shape in (1, 2) if "r" in coordinates else ():
        yield Move("geometry", "r", number(shape))


def _work(term: Term) -> int:
    """About how long its value takes."""
    if not term.args:
        return 1
    return sum(map(_work, term.args)) * (5 if term.op == Op.INTEGRAL else 1) + 1
