"""Rewrite a steady problem as first-order equations in s, from 0 to 1, with conditions at both ends.

Each region of space is mapped onto s, so a free boundary becomes an unknown constant. Constants are states
that do not change, and an integral in a condition is a state that starts from zero. A state is the k-th
derivative of an unknown times (dx/ds)^k, which gives all of an unknown's states one size.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import sympy as sp
from sympy import Dummy, Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import JetSymbols, NormalForm
from derive.model import Condition, Problem, name_of
from derive.support.errors import InputError
from numeric.solvers.general.expressions import (
    Numbers,
    along,
    regularity,
    residual,
    same_point,
    side_at,
    unknowns_by_name,
    with_numbers,
)
from numeric.solvers.general.steady import depletion

_DISTANCES = np.geomspace(1e-30, 1e30, 601)
S = Dummy("s")
STRENGTH = Dummy("strength", positive=True)
"""The continuation parameter, which multiplies every source. It is 1 in the stated problem."""
SPREAD = Dummy("spread", positive=True)
"""An endless region is cut at exp(SPREAD) times its natural length."""


@dataclass(frozen=True)
class Region:
    low: Expr
    high: Expr
    x: Expr
    """The position as a function of s."""

    @property
    def stretch(self) -> Expr:
        return self.x.diff(S)


class Reduction:
    def __init__(self, problem: Problem, values: Numbers, nonnegative: Collection[str]) -> None:
        self.problem, (self.x,), self._values = problem, problem.variables, values
        equations = [with_numbers(residual(equation), values) for equation in problem.equations]
        differential = [equation for equation in equations if self.x in equation.free_symbols]
        self._symbols = JetSymbols(real=True)
        self._symbols.update(
            {u: Dummy(nonnegative=True) for u in problem.unknowns if name_of(u) in nonnegative}
        )
        forms = [self._symbols.normal_form(equation) for equation in differential]
        self.orders = {u: max((form.order(u, self.x) for form in forms), default=0) for u in problem.unknowns}
        # jets[u][k] stands for the k-th derivative of u; the last one is given by the equations.
        self.jets = {
            u: [self._symbols[u.diff(self.x, k)] for k in range(n + 1)] for u, n in self.orders.items()
        }
        self.nonnegative = [u for u, n in self.orders.items() if n and name_of(u) in nonnegative]
        self.softness = {u: Dummy(positive=True) for u in problem.unknowns}
        self.lowest_orders: dict[Expr, float] = {}
        """For each unknown that can be used up: the order of its consumption."""
        self.highest: dict[Symbol, Expr] = {}
        self.regions: dict[Expr, Region] = {}
        self._solve_for_highest(forms)
        self.differential = differential

        self.rates: dict[Symbol, Expr] = {span.variable: sp.S.Zero for span in problem.constants}
        self.index: dict[Expr, int] = {}
        for unknown in problem.unknowns:
            self._add_states(unknown)
        self.ends: dict[Symbol, tuple[Symbol, Symbol]] = {}
        self.conditions: list[Expr] = []
        for condition in dict.fromkeys(problem.conditions):
            self.conditions += self._condition(condition)
        self.conditions += [self._at_ends(e) for e in equations if e not in differential]
        if len(self.conditions) != len(self.rates):
            raise InputError(
                f"The problem needs {len(self.rates)} conditions, and has {len(self.conditions)}."
            )

    def end_symbols(self, state: Symbol) -> tuple[Symbol, Symbol]:
        return self.ends.setdefault(state, (Dummy(real=True), Dummy(real=True)))

    def derivative(self, unknown: Expr, order: int) -> Expr:
        """A derivative of any order, in terms of s and the states."""
        expression = self.jets[unknown][0]
        for _ in range(order):
            expression = expression.xreplace(self.highest)
            chain = (
                expression.diff(j) * k
                for jet in self.jets.values()
                for j, k in zip(jet, jet[1:], strict=False)
            )
            expression = expression.diff(self.x) + sp.Add(*chain)
        return self._in_states(expression, self.regions[unknown])

    def _in_states(self, expression: Expr, region: Region) -> Expr:
        scaled = {j: j / region.stretch**k for jet in self.jets.values() for k, j in enumerate(jet)}
        return expression.xreplace(self.highest).xreplace({**scaled, self.x: region.x})

    def _solve_for_highest(self, forms: list[NormalForm]) -> None:
        """Solve the equations for the highest derivative of each unknown."""
        highest = [jet[-1] for jet in self.jets.values()]
        if len(forms) != len(highest):
            raise InputError(f"{len(forms)} equations cannot fix {len(highest)} unknown functions.")
        slopes = [symbol for jet in self.jets.values() for symbol in jet[1:]]
        equations = [form.residual for form in forms]
        if set(self._symbols.values()).difference(*self.jets.values()):
            raise InputError("An equation holds an unknown at another point, or its integral.")
        balanced = [jet[-1] for u, jet in self.jets.items() if len(jet) > 2 or u in self.nonnegative]
        system = sp.Matrix([_weighted(e, slopes) if e.has(*balanced) else e for e in equations])
        matrix = system.jacobian(highest)
        if matrix.has(*highest) or matrix.det().is_zero:
            raise InputError("The solver needs equations that are linear in their highest derivatives.")
        solved = matrix.LUsolve(-system.xreplace(dict.fromkeys(highest, sp.S.Zero)))
        for unknown, jet in self.jets.items():
            if unknown not in self.nonnegative and len(jet) > 1 and depletion.has_root_of(solved, jet[0]):
                self.nonnegative.append(unknown)
        sources = {top: rate.diff(STRENGTH) for top, rate in zip(highest, solved, strict=True)}
        for top, rate in zip(highest, solved, strict=True):
            self.highest[top] = _eased(rate.xreplace({STRENGTH: 0}), slopes) + STRENGTH * self._softened(
                sources[top]
            )
        for unknown in self.nonnegative:
            self._let_run_out(unknown, sources)

    def _let_run_out(self, unknown: Expr, sources: dict[Symbol, Expr]) -> None:
        concentration, *_, top = self.jets[unknown]
        sign = -1 if self.orders[unknown] == 1 and self.problem.flows_upwards(unknown) else 1
        order = depletion.lowest_order(sign * sources[top], concentration)
        if order < 1:
            self.lowest_orders[unknown] = order
            stopped = depletion.stopped(sign * sources[top], concentration, self.softness[unknown])
            self.highest[top] += STRENGTH * sign * stopped

    def _softened(self, source: Expr) -> Expr:
        terms = depletion.terms_of(source)
        for unknown in self.nonnegative:
            terms = tuple(depletion.softened(t, self.jets[unknown][0], self.softness[unknown]) for t in terms)
        return sp.Add(*terms)

    def _add_states(self, unknown: Expr) -> None:
        low, high = (with_numbers(end, self._values) for end in self.problem.region_of(unknown))
        if low.is_infinite or (high - low).is_nonpositive:
            raise InputError(f"{self.x} must run upwards from a finite value, not from {low} to {high}.")
        x = low + (
            self._natural_length(low) * (sp.exp(SPREAD * S) - 1) if high.is_infinite else (high - low) * S
        )
        region = self.regions[unknown] = Region(low, high, x)
        self.index[unknown] = len(self.rates)
        jet = self.jets[unknown]
        for k, state in enumerate(jet[:-1]):
            growth = self._in_states(jet[k + 1], region) * region.stretch ** (k + 1)
            self.rates[state] = growth + (k * SPREAD * state if high.is_infinite else 0)

    def _natural_length(self, low: Expr) -> Expr:
        """Roughly, the shortest distance over which the equations change a solution of the given size."""
        given = (residual(each.equation) for each in self.problem.conditions if each.equation is not None)
        values = (with_numbers(each, self._values) for each in given if not each.has(sp.Derivative))
        sizes = (abs(each.xreplace(dict.fromkeys(self.jets, sp.S.Zero))) for each in values)
        size = max((each for each in sizes if each.is_number and each > 0), default=sp.S.One)
        state = {j: size * int(k == 0) for jet in self.jets.values() for k, j in enumerate(jet)}
        state |= {STRENGTH: sp.S.One} | dict.fromkeys(self.softness.values(), sp.S.Zero)
        inverses = [
            abs(self.highest[jet[-1]].diff(j).xreplace(state)) ** sp.Rational(1, len(jet) - 1 - k)
            for jet in self.jets.values()
            for k, j in enumerate(jet[:-1])
        ]
        at_wall = [sp.N(each.xreplace({self.x: low})) for each in inverses]
        if largest := max((each for each in at_wall if each.is_Float and each > 0), default=None):
            return 1 / largest
        # A flow that starts from rest at the wall shows its length only further out.
        varying = [each for each in inverses if each.free_symbols == {self.x}] if low.is_number else []
        reached = (
            _DISTANCES[along(each, self.x)(float(low) + _DISTANCES) * _DISTANCES >= 1] for each in varying
        )
        return sp.Float(min((each[0] for each in reached if each.size), default=1))

    def _condition(self, condition: Condition) -> list[Expr]:
        point = with_numbers(condition.point, self._values)
        if condition.equation is not None:
            stated = with_numbers(residual(condition.equation), self._values)
            return [self._at_ends(stated, point)]
        there = [u for u, r in self.regions.items() if same_point(point, r.low) or same_point(point, r.high)]
        meant = self.problem.kept_finite(condition.point, [u for u in there if self.orders[u] == 2])
        jets = [self.jets[unknown] for unknown in meant]
        if point.is_infinite:
            return [self._at(jet[1], point) for jet in jets]
        needed = [regularity(self.highest[jet[-1]], self.x, point) for jet in jets]
        found = [self._at(expression.xreplace({self.x: point}), point) for expression in filter(None, needed)]
        if any(condition.has(sp.zoo, sp.nan) or condition.is_number for condition in found):
            raise InputError(f"The equation is too singular at {self.x} = {point} to be solved numerically.")
        return found

    def _at_ends(self, expression: Expr, point: Expr | None = None) -> Expr:
        """A condition in terms of the states at s = 0 and s = 1."""
        parts = {}
        walk = sp.preorder_traversal(expression)
        for part in walk:
            if isinstance(part, sp.Subs):
                parts[part] = self._at_ends(part.expr.xreplace({part.variables[0]: self.x}), part.point[0])
            elif isinstance(part, sp.Integral) and part.has(AppliedUndef):
                parts[part] = self._accumulated(part)
            elif isinstance(part, AppliedUndef) and part.args != (self.x,):
                parts[part] = self._at_ends(unknowns_by_name(self.problem)[name_of(part)], part.args[0])
            else:
                continue
            walk.skip()
        expression = expression.xreplace(parts).xreplace(self._symbols)
        slopes = [symbol for jet in self.jets.values() for symbol in jet[1:]]
        if expression.has(*slopes):
            expression = _weighted(expression, slopes, [jet[0] for jet in self.jets.values()])
        if point is not None:
            expression = self._at(expression, point)
        return expression.xreplace(
            {c.variable: self.end_symbols(c.variable)[0] for c in self.problem.constants}
        )

    def _at(self, expression: Expr, point: Expr) -> Expr:
        expression = expression.xreplace(self.highest)
        replacements = {self.x: point}
        for unknown, region in self.regions.items():
            jet = self.jets[unknown][:-1]
            if not expression.has(*jet):
                continue
            side = side_at(unknown, (region.low, region.high), self.x, point)
            stretch = region.stretch.xreplace({S: side})
            replacements |= {j: self.end_symbols(j)[side] / stretch**k for k, j in enumerate(jet)}
        return expression.xreplace(replacements)

    def _accumulated(self, integral: sp.Integral) -> Expr:
        variable, low, high = integral.limits[0]
        integrand = integral.function.xreplace({variable: self.x}).xreplace(self._symbols)
        region = next(self.regions[u] for u, jet in self.jets.items() if integrand.has(*jet))
        if len(integral.limits) > 1 or not (same_point(low, region.low) and same_point(high, region.high)):
            raise InputError(f"{integral} must run over the whole of its region.")
        total = Dummy(real=True)
        self.rates[total] = self._in_states(integrand, region) * region.stretch
        start, end = self.end_symbols(total)
        self.conditions.append(start)
        return end


def _eased(transport: Expr, slopes: list[Symbol]) -> Expr:
    """Products of slopes, which a varying diffusivity brings, come in with the sources but stay bounded."""
    share = 2 * STRENGTH / (1 + STRENGTH)
    terms = depletion.terms_of(transport)
    return sp.Add(*(t * share if any(t.diff(slope).has(*slopes) for slope in slopes) else t for t in terms))


def _weighted(equation: Expr, slopes: list[Symbol], nonlinear_in: list[Symbol] | None = None) -> Expr:
    """The equation with STRENGTH on its sources: the terms without a derivative, or the nonlinear ones."""

    def is_source(term: Expr) -> bool:
        if term.has(*slopes):
            return False
        return nonlinear_in is None or any(term.diff(symbol).has(*nonlinear_in) for symbol in nonlinear_in)

    return sp.Add(*(STRENGTH * term if is_source(term) else term for term in depletion.terms_of(equation)))
