"""A transient solution, marched as far in time as it is asked about."""

from collections.abc import Callable
from functools import cache

import numpy as np
from sympy import Expr

from derive.model import Problem
from derive.support.errors import InputError, NotConverged
from numeric.solvers.general.expressions import Array, Numbers
from numeric.solvers.general.measuring import Fields
from numeric.solvers.general.solution import NumericalMethod, Solution
from numeric.solvers.general.transient.grid import SpectralElement, chebyshev, finite_differences
from numeric.solvers.general.transient.lines import MethodOfLines
from numeric.solvers.general.transient.radau import RadauIntegrator
from numeric.solvers.general.transient.restating import has_pulses, restated
from numeric.solvers.general.transient.statement import TransientEquations
from numeric.solvers.general.transient.time_scales import slowest_time

_DEGREES = (13, 16, 21, 28, 38)
_INTERVALS = (20, 30, 45, 68)
LINES = NumericalMethod("method of lines", 1e-6, len(_DEGREES))
DIFFERENCES = NumericalMethod("finite differences", 1e-6, len(_INTERVALS))
# In the logarithm of time, before the first time asked for: where full accuracy begins, and the march.
_ACCURATE, _START = 4.0, 41.0
_INSTANT = 1e-9
"""The share of the time asked for that a pulse takes."""
_NEUTRAL, _TRUSTED, _WATCHED = 0.1, 1e3, 1e3
_REACH = 10.0
"""How many times sqrt(D t) the grid extends. Each level goes one further, and so tests it."""


def solve_transient(problem: Problem, values: Numbers, method: NumericalMethod) -> Solution:
    @cache
    def stated(instant: float) -> TransientEquations:
        return TransientEquations(restated(problem, values, instant))

    def statement(latest: float, level: int) -> TransientEquations:
        return stated(_INSTANT * latest / 4**level if has_pulses(problem) else 0)

    statement(1, 0)  # what cannot be solved is refused at once

    @cache
    def discretise(level: int) -> _History:
        element = chebyshev(_DEGREES[level]) if method is LINES else finite_differences(_INTERVALS[level])
        return _History(statement, element, level)

    return Solution(problem, values, method, discretise)


class _History(Fields):
    def __init__(
        self, statement: Callable[[float, int], TransientEquations], element: SpectralElement, level: int
    ) -> None:
        super().__init__({})
        self._statement, self._element, self._level = statement, element, level
        self._march: RadauIntegrator | None = None

    def field(self, unknown: Expr, x: Array, t: Array, by_x: int, by_t: int) -> Array:
        if by_t > 1:
            raise InputError("The method of lines gives one derivative in time.")
        times, which = np.unique(t, return_inverse=True)
        which, (lines, state) = which.reshape(t.shape), self._states(times)
        if unknown in lines.statement.lumped:
            return lines.lumped(unknown, *state)[by_t][which]
        if pieces := lines.statement.pieces.get(unknown):
            which = np.searchsorted([end for end, _ in pieces[:-1]], x)
            return np.choose(which, [self.field(piece, x, t, by_x, by_t) for _, piece in pieces])
        mesh = lines.mesh(lines.statement.regions[unknown], *state)
        nodal = lines.jet(unknown, mesh, *state)[3 if by_t else 0]
        for _ in range(by_x):
            nodal = (nodal - nodal[..., :1]) @ lines.element.first.T / mesh.widths[..., None]
        breaks = mesh.breaks[which]
        element = (x[..., None] >= breaks[..., 1:-1]).sum(axis=-1)
        fraction = (x - mesh.breaks[which, element]) / mesh.widths[which, element]
        values = (lines.element.at(np.clip(fraction, 0, 1)) * nodal[which, element]).sum(axis=-1)
        outside = np.abs(fraction - 0.5) > 0.5 + 1e-5
        if by_x:
            values = np.where(outside, 0, values)
        if lines.layouts[lines.statement.regions[unknown]].endless:
            # Past the grid the value is only near that at its end, so it must not pass for converged.
            values = values + np.where(np.isfinite(x) & outside, (1 + self._level) * 1e-300, 0)
        return values

    def breaks(self, t: Array) -> Array:
        lines, state = self._states(t)
        return np.sort(np.concatenate([lines.mesh(ends, *state).breaks for ends in lines.layouts], axis=-1))

    def settling_time(self) -> float:
        lines = MethodOfLines(self._statement(1, self._level), self._element, 1, 1)
        if any(layout.endless or not (ends[1] - ends[0]).is_number for ends, layout in lines.layouts.items()):
            return super().settling_time()
        crossings = (
            min((float(high - low) / size) ** (1 / power) for size, power in layout.depths)
            for (low, high), layout in lines.layouts.items()
        )
        return sum(map(np.sqrt, crossings)) ** 2

    def watch_until(self, t: float, crossing: float) -> float:
        lines, (_, u, _) = self._states(np.asarray(t))
        assert self._march
        slowest = slowest_time(lines, t, u, crossing)
        exponent = max(self._march.exponents.real, default=np.inf)
        if exponent > _NEUTRAL or np.isinf(slowest) or t < lines.statement.marks.max(initial=0):
            return np.inf
        # Long after diffusion has crossed, rounding alone can make a conserved quantity seem to decay.
        is_attracting = exponent < -1 and (t < _TRUSTED * crossing or t > slowest)
        return t if is_attracting else _WATCHED * max(t, slowest)

    def _states(self, t: Array) -> tuple[MethodOfLines, tuple[Array, Array, Array]]:
        if not (np.isfinite(t).all() and (t >= 0).all()):
            raise NotConverged("The method of lines reaches only finite times from 0 on.")
        with np.errstate(all="ignore"):
            latest = np.log(t.max()) if t.max() > 0 else self._march.accurate_from if self._march else 0.0
            if self._march is None or latest < self._march.accurate_from:
                statement = self._statement(np.exp(latest), self._level)
                lines = MethodOfLines(statement, self._element, _REACH + self._level, np.exp(latest))
                accurate_from = min(latest, np.log(statement.earliest)) - _ACCURATE
                start = accurate_from + _ACCURATE - _START - self._level
                self._march = RadauIntegrator(
                    lines, start, accurate_from, 1e-6 / 7**self._level, (-1) ** self._level
                )
            tau, u, change = self._march.states(np.log(t))
        return self._march.lines, (np.exp(tau), u, change)
