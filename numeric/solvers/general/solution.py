"""A numerical solution that refines itself until what is measured on it has converged."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np
from numpy.typing import ArrayLike
from sympy import Expr, Symbol

from derive.model import Problem, name_of
from derive.support.errors import InputError, NotConverged, Unresolved
from numeric.solvers.general.expressions import Array, Numbers
from numeric.solvers.general.gate import Gate, unmet
from numeric.solvers.general.measuring import Fields, Gauge, Point

_NOTICEABLE = 1e-5


@dataclass(frozen=True)
class NumericalMethod:
    name: str
    tolerance: float
    """The relative accuracy of a value. Two resolutions must agree ten times more closely."""
    levels: int


@dataclass(frozen=True)
class Solution:
    problem: Problem
    values: Numbers
    method: NumericalMethod
    discretise: Callable[[int], Fields]
    """Gives the solution at a level of resolution. It is called on demand, and should cache its results."""
    solve_again: Callable[[Numbers], list["Solution"]] | None = None
    """Solves the same problem, by the same method, for other values of the parameters."""

    def measure(self, definition: Expr, tolerance: float | None = None) -> float:
        """The value of an expression in the unknowns. A variable left free in it is among the values."""
        return float(self.measure_along(definition, {}, tolerance))

    def measure_along(
        self, definition: Expr, at: dict[Symbol, ArrayLike], tolerance: float | None = None
    ) -> Array:
        """The values at several points, each good to the tolerance times the largest of them."""
        tolerance = tolerance or self.method.tolerance
        best, agreed, gates = np.inf, None, [self._gate(0)]
        coarse = self._read(0, definition, at, gates[0])
        for level in range(1, self.method.levels):
            try:
                gate = self._gate(level)
                fine = self._read(level, definition, at, gate)
            except NotConverged:
                if level == 1:
                    raise
                break
            if gate.outside is not None and np.isnan(fine).any():
                raise InputError(f"The result asks for {gate.outside.func} at a place outside its region.")
            gates.append(gate)
            with np.errstate(all="ignore"):
                gap = np.abs(fine - coarse).max()
                agreement = gap / np.abs(fine).max() if gap else 0.0
            if agreement <= tolerance / 10:
                if not unmet(gate.misfits()):
                    return fine
                agreed = fine
            best, coarse = np.fmin(best, agreement), fine
        # A condition at infinity that is not met explains a failure to converge as well.
        misfits = [each for each in gates[-1].misfits() if each.is_far or agreed is not None]
        if statement := unmet(misfits, *(each.misfits() for each in gates[-3:-1])):
            raise NotConverged(
                f"No solution was found that meets {statement} ({self.method.name}). There may be none."
            )
        if agreed is not None:
            return agreed
        if not np.isfinite(coarse).all():
            raise Unresolved(
                f"The solver found no finite value, though there may be one ({self.method.name}).", 0
            )
        raise Unresolved(
            f"The value did not converge ({self.method.name}). Two resolutions must agree to "
            f"{tolerance / 10:.0e}, and do to {best:.0e} at best, "
            f"on a value of the order of {np.abs(coarse).max():.0e}.",
            math.floor(-math.log10(min(best, 1))) - 1,
        )

    def extent(self, t: float = 0.0, unknown: Expr | None = None) -> tuple[float, float]:
        """The ends of the space, or of one unknown's region. An endless one is cut where all has settled."""
        fields, time = self.discretise(0), np.asarray(t)
        at: dict[Symbol, ArrayLike] = {self.problem.time: t} if self.problem.time else {}
        low, high = (float(self._read(0, end, at)) for end in self.problem.region_of(unknown))
        if np.isfinite([low, high]).all():
            return low, high
        breaks = fields.breaks(time)
        x = np.linspace(breaks[:-1], breaks[1:], 8, endpoint=False).T.ravel()
        x = x[(low <= x) & (x <= high)]
        before, after = np.zeros((2, len(x)), bool)
        for each in self.problem.fields if unknown is None else [unknown]:
            values = fields.field(each, x, np.full(len(x), t), 0, 0)
            for moving, change in (
                (before, np.abs(values - values[0])),
                (after, np.abs(values - values[-1])),
            ):
                moving |= change > 0.02 * change.max()
        first, last = x[before].min() if before.any() else x[0], x[after].max() if after.any() else x[-1]
        return low if np.isfinite(low) else float(first), high if np.isfinite(high) else float(last)

    def goes_negative(self, until: float, names: Collection[str]) -> bool:
        """Whether any of these unknowns of a transient is below zero by a time, on two grids alike.

        A grid undershoots beside a sharp front, but by another amount at each level.
        """
        before = 0.0
        for level in range(1, self.method.levels):
            lowest = self._lowest(level, until, names)
            if lowest > -_NOTICEABLE or math.isclose(lowest, before, rel_tol=0.2):
                return lowest <= -_NOTICEABLE
            before = lowest
        raise NotConverged("The least value did not converge.")

    def _lowest(self, level: int, until: float, names: Collection[str]) -> float:
        """The least value of those unknowns up to a time, as a share of their largest."""
        fields = self.discretise(level)
        t = until * np.union1d(np.geomspace(1e-6, 1, 25), np.linspace(0.02, 1, 50))
        breaks = fields.breaks(t)
        x = np.moveaxis(np.linspace(breaks[:, :-1], breaks[:, 1:], 17), 0, -1)
        times = np.broadcast_to(t[:, None, None], x.shape)
        found = (fields.field(each, x, times, 0, 0) for each in self.problem.fields if name_of(each) in names)
        return min((float(values.min() / (np.abs(values).max() or 1)) for values in found), default=0)

    def _gate(self, level: int) -> Gate:
        fields = self.discretise(level)
        known = {s: np.asarray(v, float) for s, v in {**self.values, **fields.constants}.items()}
        return Gate(self.problem, fields, known, 10 * self.method.tolerance)

    def _read(
        self, level: int, definition: Expr, at: dict[Symbol, ArrayLike], gate: Gate | None = None
    ) -> Array:
        gate = gate or self._gate(level)
        point = {**gate.values, **{s: np.asarray(v, float) for s, v in at.items()}}
        gauge = Gauge(self.problem, cast(Fields, gate), level, partial(self._elsewhere, level, gate))
        for space in (each for each in self.problem.coordinates if each.variable in point):
            x = point[space.variable]
            at_an_end = (x == gauge.read(space.low, point)) | (x == gauge.read(space.high, point))
            point[space.variable] = np.where(at_an_end, x, x * gauge.jitter(space.variable))
        return gauge.read(definition, point)

    def _elsewhere(self, level: int, gate: Gate, expression: Expr, point: Point) -> Array:
        assert self.solve_again
        columns = dict(zip(point, np.broadcast_arrays(*point.values()), strict=True))
        values = np.empty(np.broadcast_shapes(*map(np.shape, point.values())))
        for index in np.ndindex(values.shape):
            found = self.solve_again({symbol: float(column[index]) for symbol, column in columns.items()})
            if len(found) > 1:
                raise NotConverged("There are several steady states for some values of the parameter.")
            gate.others.append(found[0]._gate(level))
            values[index] = found[0]._read(level, expression, {}, gate.others[-1])
        return values
