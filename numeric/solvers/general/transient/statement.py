"""A transient problem sorted into its parts, with plain symbols for the unknowns and their derivatives."""

from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import JetSymbols
from derive.model import Condition, name_of
from derive.support.errors import InputError, NotConverged
from numeric.solvers.general.expressions import (
    Array,
    regularity,
    residual,
    same_point,
    side_at,
    unknowns_by_name,
)
from numeric.solvers.general.features import marks_of, narrow_features
from numeric.solvers.general.kinks import given_kinks
from numeric.solvers.general.transient.restating import Ends, Restated


class FieldSymbols(NamedTuple):
    """The symbols for an unknown, its first two derivatives in space, and its derivative in time."""

    value: Symbol
    slope: Symbol
    curvature: Symbol
    rate: Symbol


class TransientEquations:
    def __init__(self, restated: Restated) -> None:
        problem = self._problem = restated.problem
        self.pieces, self.earliest = restated.pieces, restated.earliest
        self.x, self.t = problem.variables
        self.fields, self.lumped = problem.fields, problem.lumped
        self._symbols, at_ends = JetSymbols(), (JetSymbols(), JetSymbols())
        self.jets = {unknown: self._jet(unknown, self._symbols) for unknown in problem.unknowns}
        self.end_jets = {(u, side): self._jet(u, at_ends[side]) for u in self.fields for side in (0, 1)}
        self.regions: dict[Expr, Ends] = {u: self._ends(problem.regions[u]) for u in self.fields}
        self.boundaries = [
            u for u in self.lumped if any(e.has(self.jets[u].value) for r in self.regions.values() for e in r)
        ]

        stated = [residual(equation) for equation in problem.equations]
        self.equations = self._by_field([self._plain(e) for e in stated if self.x in e.free_symbols])
        self.immobile = [u for u in self.fields if not self.equations[u].has(self.jets[u].curvature)]
        """The fields that do not diffuse, and so have no conditions in space."""
        self.conditions = [self._at_ends(e, None) for e in stated if self.x not in e.free_symbols]
        self.initial: dict[Expr, Expr] = {}
        for condition in problem.conditions:
            if condition.variable == self.t:
                self._add_initial(condition)
            else:
                self.conditions += self._boundary(condition)
        needed = 2 * (len(self.fields) - len(self.immobile)) + len(self.lumped)
        if len(self.conditions) != needed or problem.constants:
            raise InputError(
                f"The problem needs {needed} boundary conditions, and has {len(self.conditions)}."
            )
        self._require_uniform_far_field()
        self._require_wide_features()
        self.levels = self._levels()
        """The values that the conditions name, at which a diffusivity that varies with them is judged."""
        self.marks = self._marks_in_time()
        """Times at which a step must end, so that none passes over a short pulse or a kink."""

    def _ends(self, ends: Ends) -> Ends:
        low, high = (self._plain(end) for end in ends)
        if (high - low).is_nonpositive:
            raise InputError(f"{self.x} must run upwards, not from {low} to {high}.")
        return low, high

    def _jet(self, unknown: Expr, symbols: JetSymbols) -> FieldSymbols:
        derivatives = (sp.Derivative(unknown, by) for by in (self.x, (self.x, 2), self.t))
        return FieldSymbols(*(symbols[part] for part in (unknown, *derivatives)))

    def _plain(self, expression: Expr) -> Expr:
        """The expression in the symbols of the jets. Raises InputError if it holds any other derivative."""
        form = self._symbols.normal_form(expression)
        plain = form.residual
        if set(form.symbols.values()).difference(*self.jets.values()) or plain.has(
            sp.Derivative, sp.Integral
        ):
            raise InputError(
                f"The method of lines takes two derivatives in space and one in time: {expression}."
            )
        return plain

    def _by_field(self, equations: list[Expr]) -> dict[Expr, Expr]:
        found: dict[Expr, Expr] = {}
        for unknown in self.fields:
            jet = self.jets[unknown]
            own = [e for e in equations if e.has(jet.rate) and e not in found.values()]
            if any(e.has(jet.slope, jet.curvature) for e in equations):
                own = [e for e in own if e.has(jet.curvature)]
            else:
                own = [e for e in own if not e.has(*(each.curvature for each in self.jets.values()))]
            if not own or len(equations) != len(self.fields):
                raise InputError(f"{unknown} needs one equation, of first order in time and second in space.")
            found[unknown] = own[0]
        return found

    def _add_initial(self, condition: Condition) -> None:
        if condition.equation is None or condition.point != 0:
            return  # what holds as time goes to infinity is a consequence, not a condition
        stated = self._plain(residual(condition.equation))
        held = [unknown for unknown, jet in self.jets.items() if stated.has(*jet)]
        value = self.jets[held[0]].value
        if len(held) != 1 or stated.diff(value).has(value) or stated.diff(value) == 0:
            raise InputError(f"An initial condition must give one unknown outright: {condition.equation}.")
        self.initial[held[0]] = (-stated.xreplace({value: 0}) / stated.diff(value)).xreplace({self.t: 0})

    def _boundary(self, condition: Condition) -> list[Expr]:
        point = condition.point
        mobile = (each for each in self.fields if each not in self.immobile)
        there = [each for each in mobile if any(same_point(point, end) for end in self.regions[each])]
        if condition.equation is not None:
            stated = self._at_ends(residual(condition.equation), point)
            for unknown in filter(condition.equation.has, there):
                self._require_flat_centre(unknown, stated, point)
            return [stated]
        found = []
        for unknown in self._problem.kept_finite(point, there):
            jet, equation = self.jets[unknown], self.equations[unknown]
            curvature = equation.xreplace({jet.curvature: 0}) / equation.diff(jet.curvature)
            needed = jet.slope if point.is_infinite else regularity(curvature, self.x, point)
            found.append(self._at(needed.xreplace({self.x: point}), point))
        return found

    def _require_flat_centre(self, unknown: Expr, stated: Expr, point: Expr) -> None:
        """An axis or a centre has no area, so a grid would meet a value or a flux there to no effect."""
        jet, equation = self.jets[unknown], self.equations[unknown]
        drift = sp.expand_mul(equation.diff(jet.slope) / equation.diff(jet.curvature)).xreplace(
            {jet.slope: 0}
        )
        if not (point.is_finite and drift.has(self.x) and drift.is_rational_function(self.x)):
            return
        geometry = sp.cancel(drift * (self.x - point)).xreplace({self.x: point})
        flat = {self.end_jets[unknown, side].slope: sp.S.Zero for side in (0, 1)}
        if (geometry - 1).is_nonnegative and not stated.xreplace(flat).is_zero:
            raise InputError(
                f"{self.x} = {float(point):g} is an axis or a centre, where no value or flux can be "
                f"imposed on {unknown.func}. Say that it is finite there."
            )

    def _at_ends(self, expression: Expr, point: Expr | None) -> Expr:
        parts = {part: self._at_ends(part.expr, part.point[0]) for part in expression.atoms(sp.Subs)}
        expression = expression.xreplace(parts)
        for applied in expression.atoms(AppliedUndef):
            unknown = unknowns_by_name(self._problem)[name_of(applied)]
            if applied != unknown and unknown in self.fields:
                place = applied.args[unknown.args.index(self.x)]
                parts[applied] = self._at_ends(unknown, place)
                parts[applied.diff(self.t)] = self._at_ends(unknown.diff(self.t), place)
        plain = self._plain(expression.xreplace(parts))
        return plain if point is None else self._at(plain, self._plain(point))

    def _at(self, plain: Expr, point: Expr) -> Expr:
        replacements = {self.x: point}
        for unknown in (u for u in self.fields if plain.has(*self.jets[u])):
            side = side_at(unknown, self.regions[unknown], self.x, point)
            replacements |= zip(self.jets[unknown], self.end_jets[unknown, side], strict=True)
        return plain.xreplace(replacements)

    def _require_uniform_far_field(self) -> None:
        for unknown in self.fields:
            low, high = self.regions[unknown]
            starts_empty = high.has(*(self.jets[u].value for u in self.boundaries))
            if unknown not in self.initial and not starts_empty:
                raise InputError(f"{unknown} has no initial condition.")
            jet = self.jets[unknown]
            source = self.equations[unknown].xreplace(dict.fromkeys(jet, 0))
            if (high.is_infinite or low.is_infinite) and source.has(self.x):
                raise InputError("In an endless region the method of lines needs uniform sources.")

    def _levels(self) -> list[Expr]:
        found = [each for each in self.initial.values() if each.is_number]
        for condition in self.conditions:
            if len(condition.free_symbols) == 1 and condition.free_symbols <= {
                j.value for j in self.end_jets.values()
            }:
                (value,) = condition.free_symbols
                found.append(-condition.xreplace({value: sp.S.Zero}) / condition.diff(value))
        levels = [each for each in dict.fromkeys(found) if each.is_number]
        return levels if any(levels) else [*levels, sp.S.One]

    def _marks_in_time(self) -> Array:
        given = [*self.equations.values(), *self.conditions]
        marks = marks_of(each for each in narrow_features(given, self.t, 0, np.inf) if each.is_inside)
        marks = np.union1d(marks, given_kinks(given, self.t, np.geomspace(1e-15, 1e15, 500)))
        return marks[marks > 0]

    def _require_wide_features(self) -> None:
        """Refuse a source or a start that changes sharply inside a region, where the grid is coarse."""
        for unknown, (low, high) in self.regions.items():
            if not (low.is_number and high.is_number and (high - low).is_finite):
                continue
            given, start, end = [self.equations[unknown], self.initial[unknown]], float(low), float(high)
            sharp = [each.centre for each in narrow_features(given, self.x, start, end) if each.is_inside]
            if sharp:
                raise NotConverged(
                    f"The problem changes too sharply near {self.x} = {sharp[0]:.3g} for the method of lines."
                )
