"""A steady state in the problem's own variables."""

from collections.abc import Callable

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy import Expr

from numeric.solvers.general.expressions import Array, Numbers, with_numbers
from numeric.solvers.general.measuring import Fields
from numeric.solvers.general.steady import depletion
from numeric.solvers.general.steady.collocation import State
from numeric.solvers.general.steady.system import FirstOrderSystem


def dead_share(order: float) -> float:
    """The concentration, over the softness, below which a point is surely inside the dead core.

    The true profile leaves the core as distance**power. The softened one is about exp(-power) times the
    softness at the core's edge, and decays exponentially inside it.
    """
    power = 2 / (1 - order)
    return float(max(1e-2 * np.exp(-1.5 * power), 1e-200))


class SteadyProfiles(Fields):
    """`along` gives the states at any s. It is the state's own curve, or another solver's answer."""

    def __init__(
        self, system: FirstOrderSystem, values: Numbers, state: State, along: Callable[[Array], Array]
    ) -> None:
        self._system, self._values, self._state, self._along = system, values, state, along
        self._reduction = system.reduction
        self._start = along(np.asarray(0.0))
        count = len(system.spans)
        super().__init__(dict(zip(system.states[:count], self._start[:count], strict=True)))

    def field(self, unknown: Expr, x: Array, t: Array, by_x: int, by_t: int) -> Array:
        low, high = self._x(unknown, np.array([0.0, 1.0]))
        s = np.clip((x - low) / (high - low), 0, 1)
        endless = self._reduction.regions[unknown].high.is_infinite
        if endless:
            s = self._state.setting.endless_s(s)
        states = self._along(s)
        states[..., self._system.nonnegative] = np.maximum(states[..., self._system.nonnegative], 0)
        values = self._system.evaluate(
            self._reduction.derivative(unknown, by_x), s, states, self._state.setting
        )
        if unknown in self._reduction.nonnegative:
            concentration = states[..., self._reduction.index[unknown]]
            if unknown in self._reduction.lowest_orders:
                values = np.where(self._is_dead(unknown, s, states), 0, values)
            elif not by_x and self._state.curve.sizes[:, self._reduction.index[unknown]].any():
                # A zero here is only rounding, so it must not pass for a converged value
                values = np.where(concentration > 0, values, self._state.curve.degree * 1e-300)
        if endless:
            return np.where(np.isfinite(x) & (x > high), np.nan, values)
        outside = np.abs(x - (low + high) / 2) > (high - low) * (0.5 + 1e-9)
        return np.where(outside, 0, values) if by_x else values

    def breaks(self, t: Array) -> Array:
        return np.unique([self._x(unknown, self._state.curve.breaks) for unknown in self._reduction.regions])

    def as_solved(self, integrand: Expr) -> Expr:
        """c**n with n = 0 must still vanish in a dead core."""
        exhaustible = {unknown.func: unknown for unknown in self._reduction.lowest_orders}
        return integrand.xreplace(
            {
                power: depletion.presence(power.base, self._softness(exhaustible[power.base.func]))
                for power in integrand.atoms(sp.Pow)
                if power.base.func in exhaustible and with_numbers(power.exp, self._values).is_zero
            }
        )

    def _is_dead(self, unknown: Expr, s: Array, states: Array) -> NDArray[np.bool_]:
        """There is none, and none flows: a wall that is merely held at zero still takes up a flux."""
        first, order = self._reduction.index[unknown], self._reduction.orders[unknown]
        least = self._softness(unknown) * dead_share(self._reduction.lowest_orders[unknown])
        with np.errstate(all="ignore"):
            rates, slopes, _ = self._system.rates(s, states, self._state.setting)
            decay = np.abs(slopes[..., first + order - 1, first]) ** (1 / order)
            return (states[..., first] < least) & ~(np.abs(rates[..., first]) > 10 * least * decay)

    def _softness(self, unknown: Expr) -> float:
        setting = self._state.setting
        return (setting.softness * setting.sizes)[self._reduction.nonnegative.index(unknown)]

    def _x(self, unknown: Expr, s: Array) -> Array:
        return self._system.evaluate(self._reduction.regions[unknown].x, s, self._start, self._state.setting)
