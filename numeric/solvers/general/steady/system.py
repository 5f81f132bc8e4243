"""The numerical form of a reduced problem: dy/ds = rates(s, y), and conditions(y(0), y(1)) = 0."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from numeric.solvers.general.expressions import Array, Numbers, compiled, with_numbers
from numeric.solvers.general.features import marks_of, narrow_features, refuse_poles
from numeric.solvers.general.kinks import switches_in
from numeric.solvers.general.steady.reduction import SPREAD, STRENGTH, Reduction, S

NO_SOFTNESS = 1e-60


@dataclass(frozen=True)
class Homotopy:
    """How the problem that is being solved differs from the stated one."""

    strength: float
    spread: float
    softness: Array
    """For each concentration, as a share of its size."""
    sizes: Array

    def numbers(self) -> tuple[float, ...]:
        return (self.strength, self.spread, *(self.softness * self.sizes))

    def endless_s(self, share: Array) -> Array:
        """The s at a share of the way to where an endless region is cut."""
        return np.log1p(share * np.expm1(self.spread)) / self.spread


class FirstOrderSystem:
    def __init__(self, reduction: Reduction, values: Numbers) -> None:
        self.reduction = reduction
        self.states = tuple(reduction.rates)
        self.size = len(self.states)
        self.endless = any(region.high.is_infinite for region in reduction.regions.values())
        self.nonnegative = [reduction.index[unknown] for unknown in reduction.nonnegative]
        self.exhaustible = np.array([u in reduction.lowest_orders for u in reduction.nonnegative], bool)
        self.families = [
            range(reduction.index[u], reduction.index[u] + n) for u, n in reduction.orders.items() if n
        ]
        """The states of each unknown: itself, then its derivatives."""
        spans = [(c.low, c.high) for c in reduction.problem.constants]
        self.spans = np.array(
            [[_bound(end, values, side) for side, end in enumerate(ends)] for ends in spans]
        ).reshape(-1, 2)
        self._setting = (STRENGTH, SPREAD, *(reduction.softness[u] for u in reduction.nonnegative))

        ends = tuple(reduction.end_symbols(state)[side] for side in (0, 1) for state in self.states)
        constants = {c.variable: reduction.end_symbols(c.variable)[0] for c in reduction.problem.constants}
        conditions = [condition.xreplace(constants) for condition in reduction.conditions]
        rates, rate_slopes = self._with_slopes(list(reduction.rates.values()), (S, *self.states), self.states)
        self._rates = rates
        self._conditions, condition_slopes = self._with_slopes(conditions, ends, ends)
        self.linear_conditions = not any(slope.has(*ends) for slope in condition_slopes)
        self.linear = self.linear_conditions and not any(slope.has(*self.states) for slope in rate_slopes)
        self.has_sources = any(e.has(STRENGTH) for e in (*reduction.rates.values(), *conditions))
        self.switches = switches_in(reduction.rates.values())
        self._region = next(iter(reduction.regions.values()))
        self._marks = np.empty(0)
        if not reduction.problem.regions:
            along_x = (reduction.x, float(self._region.low), float(self._region.high))
            refuse_poles(reduction.highest.values(), *along_x)
            self._marks = marks_of(narrow_features(reduction.differential, *along_x))

    def marks(self, setting: Homotopy) -> Array:
        """The breaks in s that every mesh keeps, so that none steps over a narrow feature."""
        if not self._marks.size:
            return self._marks
        low, high = self.evaluate(self._region.x, np.array([0.0, 1.0]), np.zeros(self.size), setting)
        s = (self._marks[(low < self._marks) & (self._marks < high)] - low) / (high - low)
        return setting.endless_s(s) if self.endless else s

    def rates(self, s: Array, y: Array, setting: Homotopy) -> tuple[Array, Array, Array]:
        """The rates, and their derivatives by the states and by the logarithm of the strength."""
        return _extended(
            lambda y: self._rates(s, *np.moveaxis(y, -1, 0), *setting.numbers()),
            y,
            self.nonnegative,
            self.size,
        )

    def conditions(self, ends: Array, setting: Homotopy) -> tuple[Array, Array, Array]:
        """Likewise, of the states at s = 0 and s = 1."""
        nonnegative = self.nonnegative + [index + self.size for index in self.nonnegative]
        return _extended(
            lambda y: self._conditions(*y, *setting.numbers()), ends.ravel(), nonnegative, self.size
        )

    def evaluate(self, expression: Expr, s: Array, y: Array, setting: Homotopy) -> Array:
        function = compiled((S, *self.states, *self._setting), (expression,))
        return function(s, *np.moveaxis(y, -1, 0), *setting.numbers())[..., 0]

    def _with_slopes(
        self, expressions: list[Expr], arguments: tuple[Symbol, ...], by: tuple[Symbol, ...]
    ) -> tuple[Callable[..., Array], list[Expr]]:
        slopes = [_slope(expression, symbol) for expression in expressions for symbol in by]
        by_strength = [STRENGTH * _slope(expression, STRENGTH) for expression in expressions]
        return compiled((*arguments, *self._setting), (*expressions, *by_strength, *slopes)), slopes


def _slope(expression: Expr, symbol: Symbol) -> Expr:
    return expression.diff(symbol).replace(sp.DiracDelta, lambda *_: sp.S.Zero)


def _bound(end: Expr, values: Numbers, side: int) -> float:
    number = with_numbers(end, values)
    return float(number) if number.is_number else (-np.inf, np.inf)[side]


def _extended(
    function: Callable[[Array], Array], y: Array, nonnegative: list[int], count: int
) -> tuple[Array, Array, Array]:
    """Continue a function along its tangent where an iterate has made a concentration negative.

    That keeps Newton's method away from poles, complex powers and the false solutions of even orders.
    """
    allowed = y.copy()
    allowed[..., nonnegative] = np.maximum(y[..., nonnegative], 0)
    packed = function(allowed)
    slopes = packed[..., 2 * count :].reshape(*y.shape[:-1], count, -1)
    values = packed[..., :count] + np.einsum("...ij,...j->...i", slopes, y - allowed)
    return values, slopes, packed[..., count : 2 * count]
