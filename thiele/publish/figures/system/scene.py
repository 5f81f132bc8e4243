"""What a stated problem says of its geometry and its boundaries."""

from dataclasses import dataclass
from typing import Literal

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import normal_form
from derive.model import Condition, Problem, Result, Span

Kind = Literal["centre", "wall", "film", "face", "interface", "front", "far"]
FLAT, CYLINDER, SPHERE = range(3)


@dataclass(frozen=True)
class Boundary:
    place: sp.Expr
    kind: Kind
    conditions: tuple[sp.Rel, ...]


@dataclass(frozen=True)
class Scene:
    result: Result
    shape: int
    """The power of the radius that the area grows with."""
    boundaries: tuple[Boundary, ...]
    """The boundaries, from the low end to the high."""
    shell: sp.Symbol | None = None
    """The thickness of the shell that a balance is taken over."""

    @property
    def problem(self) -> Problem:
        return self.result.problem

    @property
    def coordinate(self) -> sp.Symbol:
        (x,) = self.problem.positions
        return x

    @property
    def starts(self) -> list[sp.Eq]:
        initial = (each for each in self.problem.conditions if each.variable == self.problem.time)
        return [each.equation for each in initial if each.equation is not None]

    @property
    def name(self) -> str:
        kinds = [each.kind for each in self.boundaries]
        if self.shape != FLAT:
            body = "cylinder" if self.shape == CYLINDER else "sphere"
            if kinds[0] == "centre":
                return f"The {body}"
            return f"The medium around the {body}" if kinds[-1] == "far" else f"The hollow {body}"
        if "front" in kinds:
            return "The medium and its moving front"
        if "interface" in kinds:
            return "The layers"
        return "The deep medium" if "far" in kinds else "The system"


def scene_of(result: Result) -> Scene | None:
    """The layout of a problem along its one coordinate, or None if it cannot be drawn as such."""
    problem = result.problem
    if len(problem.coordinates) != 1 or not problem.fields:
        return None
    (space,) = problem.coordinates
    if result.quantities[space.variable.name].unit == "s":
        return None
    # Each region starts where another ends.
    following = dict(sorted(map(problem.region_of, problem.fields), key=lambda ends: ends[1] != space.high))
    places = [space.low]
    while places[-1] != space.high:
        places.append(following.pop(places[-1], space.high))
    shape = _shape(problem, space.variable)
    return Scene(result, shape, tuple(_boundary(problem, space, place, shape) for place in places))


def coefficient(equation: sp.Eq, term: sp.Expr) -> sp.Expr:
    """The coefficient of a derivative in an equation, with the other derivatives at zero."""
    form = normal_form(equation)
    at_rest = {
        symbol: sp.S.Zero if part.has(sp.Derivative) else part for part, symbol in form.symbols.items()
    }
    return form.coefficient(term).xreplace(at_rest)


def _shape(problem: Problem, x: sp.Symbol) -> int:
    """The power of the radius by which the area grows, read from the term c'/r."""
    for equation in problem.equations:
        for unknown in problem.fields:
            if second := coefficient(equation, unknown.diff(x, 2)):
                power = sp.cancel(x * coefficient(equation, unknown.diff(x)) / second)
                if power in (CYLINDER, SPHERE):
                    return int(power)
    return FLAT


def _flows(problem: Problem, x: sp.Symbol) -> bool:
    slopes = [unknown.diff(x) for unknown in problem.fields]
    return any(coefficient(equation, slope) != 0 for equation in problem.equations for slope in slopes)


def _boundary(problem: Problem, space: Span, place: sp.Expr, shape: int) -> Boundary:
    here = [each for each in problem.conditions if each.variable == space.variable and each.point == place]
    stated = [relation for each in here for relation in _relations(problem, each)]
    kind: Kind = "face"
    if place.is_infinite:
        kind = "far"
    elif place.has(AppliedUndef, *(span.variable for span in problem.constants)):
        kind = "front"
    elif place not in (space.low, space.high):
        kind = "interface"
    elif shape != FLAT and place == 0:
        kind = "centre"
    elif shape == FLAT and _flows(problem, space.variable):  # a slope of zero is then an outlet, not a wall
        kind = "face"
    elif stated and all(isinstance(each.lhs, sp.Derivative) and each.rhs == 0 for each in stated):
        kind = "wall"
    elif any(_is_mixed(each) for each in stated):
        kind = "film"
    # The balance of a bath or a front belongs to the boundary whose flux it takes.
    for equation in problem.equations:
        taken_here = any(found.point == (place,) for found in equation.atoms(sp.Subs))
        if taken_here and space.variable not in equation.free_symbols:
            stated.append(equation)
    return Boundary(place, kind, tuple(stated))


def _relations(problem: Problem, condition: Condition) -> list[sp.Rel]:
    if condition.equation is not None:
        return [condition.equation]
    meeting = (each for each in problem.fields if condition.point in problem.region_of(each))
    return [sp.Lt(sp.Abs(each), sp.oo, evaluate=False) for each in meeting]


def _is_mixed(relation: sp.Rel) -> bool:
    """Whether a condition is of Robin's kind: it ties the slope to the value, as a surface film does."""
    slopes = relation.atoms(sp.Derivative)
    rest = relation.lhs.xreplace(dict.fromkeys(slopes, sp.Dummy())) - relation.rhs.xreplace(
        dict.fromkeys(slopes, sp.Dummy())
    )
    return any(rest.has(slope.expr) for slope in slopes)
