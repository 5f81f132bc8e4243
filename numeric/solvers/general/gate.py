"""Hold a discrete solution against the problem as stated, whichever solver made it.

Two resolutions can agree on the answer to another problem. A condition at infinity is imposed where the mesh
is cut, and a thin layer there meets it even if no solution does. A mesh also has values beyond its region.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import on_both_sides
from derive.algebra.normal_form import normal_form, order_in
from derive.algebra.pieces import without_pulses
from derive.expression.symbolic import PULSE
from derive.model import Condition, Problem, name_of
from derive.notation.writing import text
from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import Array, unknowns_by_name
from numeric.solvers.general.measuring import Fields, Gauge, Point

_LOOSE = 1e-3
"""The relative residual allowed in an equation, or at a finite end. Convergence gives the digits."""
_SLACK, _NUDGE, _TRACE, _FALL = 1e-9, 1e-6, 1e-6, 0.75
_EARLIER = np.geomspace(1e-6, 1, 4)
_normal_form = lru_cache(maxsize=256)(normal_form)


class Misfit(NamedTuple):
    """The residual of one statement, and the most that is allowed."""

    statement: str
    residual: float
    allowed: float
    is_far: bool = False


class Gate:
    """Stands in for a discrete solution while it is read, and then judges it at the latest time read."""

    def __init__(self, problem: Problem, fields: Fields, values: Point, tolerance: float) -> None:
        self._problem, self._fields, self.values = problem, fields, values
        self._tolerance = tolerance  # of a condition at infinity
        # Without its conditions, a gauge reads what the solver found and not what they state.
        self._gauge = Gauge(replace(problem, conditions=()), fields, 0)
        self._latest: float | None = None
        self.outside: Expr | None = None
        """An unknown that was read outside its region, where it is given as NaN."""
        self.others: list[Gate] = []
        """The gates of the solutions that were read for other values of the parameters."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._fields, name)

    def field(self, unknown: Expr, x: Array, t: Array, by_x: int, by_t: int) -> Array:
        values = self._fields.field(unknown, x, t, by_x, by_t)
        self._latest = float(t.max(initial=self._latest or 0))
        if unknown not in self._problem.fields or self._problem.constants:
            return values  # beyond a steady free boundary, a field keeps the value that it has there
        low, high = self._ends(unknown, self._at(t))
        slack = _SLACK * np.maximum(*(np.abs(np.where(np.isfinite(end), end, 0)) for end in (low, high)))
        is_outside = (x < low - slack) | (x > high + slack)
        if is_outside.any():
            self.outside = unknown
        return np.where(is_outside, np.nan, values)

    def misfits(self) -> list[Misfit]:
        """The residual of each equation, and of each condition in space."""
        problem = self._problem
        elsewhere = [misfit for other in self.others[:1] + self.others[1:][-1:] for misfit in other.misfits()]
        if self._latest is None or (problem.time and not self._latest):
            return elsewhere
        self._time = np.asarray(self._latest * (1 - _SLACK))  # a given function may jump at that very time
        self._now = self._at(self._time)
        self._meshes = {unknown: self._mesh(unknown, self._time) for unknown in problem.fields}
        self._sizes = {unknown: self._size(unknown) for unknown in problem.unknowns}
        conditions = (each for each in problem.conditions if each.variable != problem.time)
        with np.errstate(all="ignore"):
            found = [misfit for each in conditions for misfit in self._of_condition(each)]
            found += [misfit for each in problem.conditions for misfit in self._of_start(each)]
            return [*found, *map(self._of_equation, problem.equations), *elsewhere]

    def _at(self, t: Array) -> Point:
        return {**self.values, self._problem.time: t} if self._problem.time else self.values

    def _ends(self, unknown: Expr, point: Point) -> list[Array]:
        return [self._gauge.read(end, point) for end in self._problem.region_of(unknown)]

    def _mesh(self, unknown: Expr, t: Array) -> Array:
        """The breaks of the mesh in a field's region, along a new last axis."""
        low, high = (end[..., None] for end in self._ends(unknown, self._at(t)))
        return np.clip(self._fields.breaks(t), low, high)

    def _size(self, unknown: Expr) -> float:
        """An unknown's largest magnitude. Earlier times count too, since what has died away is only noise."""
        times = self._time * (_EARLIER if self._problem.time else np.ones(1))
        x = np.zeros((1, 1))
        if unknown in self._meshes:
            x = self._mesh(unknown, times) if self._problem.time else self._meshes[unknown][None]
        x, t = np.broadcast_arrays(x, times[:, None])
        values = self._fields.field(unknown, x, t, 0, 0)
        return float(np.nanmax(np.abs(values) * np.sqrt(_EARLIER[-len(times) :, None]), initial=0))

    def _of_condition(self, condition: Condition) -> list[Misfit]:
        x, place, stated = condition.variable, condition.point, condition.equation
        own = [each for each in self._problem.fields if place in self._problem.region_of(each)]
        where = f"at {x} = {place}"
        if not place.is_infinite:
            if stated is None or stated.has(PULSE):
                return []
            residual, changes = self._residual(stated, {**self._now, x: self._gauge.read(place, self._now)})
            return [Misfit(f"{text(stated)} {where}", abs(float(residual)), _LOOSE * float(_scale(changes)))]
        # The condition is imposed at the cut, so it must already hold one step before it.
        mesh = self._meshes[own[0]]
        cut = mesh[-1 if place > 0 else 0]
        near = cut + (0.1 if self._problem.time else 0.5) * (np.median(mesh) - cut)
        if stated is None:
            pairs = ((each, self._gauge.read(each, {**self._now, x: np.array([near, cut])})) for each in own)
            return [
                Misfit(f"{each.func} finite {where}", np.ptp(pair), self._tolerance * self._sizes[each], True)
                for each, pair in pairs
            ]
        residual, changes = self._residual(stated, {**self._now, x: np.asarray(near)})
        allowed = self._tolerance * float(_scale(changes))
        return [Misfit(f"{text(stated)} {where}", abs(float(residual)), allowed, True)]

    def _of_start(self, start: Condition) -> Iterator[Misfit]:
        """A start is put in as it stands. But a growing mesh takes in the far value, which must agree."""
        (x,), time = self._problem.positions, self._problem.time
        if start.variable != time or start.equation is None or start.point != 0:
            return
        stated = on_both_sides(start.equation, without_pulses)
        for unknown in filter(stated.has, self._problem.fields):
            for end, cut in zip(
                self._problem.region_of(unknown), self._meshes[unknown][[0, -1]], strict=True
            ):
                if end.is_infinite:
                    residual, changes = self._residual(stated, {**self._at(np.zeros(())), x: np.asarray(cut)})
                    statement = f"both the start and the conditions of {unknown.func} at {x} = {end}"
                    yield Misfit(statement, abs(float(residual)), _SLACK * float(_scale(changes)), True)

    def _of_equation(self, stated: sp.Eq) -> Misfit:
        """The median residual between the breaks. Where an unknown is used up, its sink was stopped."""
        (x,), time = self._problem.positions, self._problem.time
        point, is_live = dict(self._now), np.asarray(True)
        if stated in self._problem.balances:
            own = [each for each in self._problem.fields if stated.has(each)]
            mesh = np.unique(self._meshes[own[0]])
            point[x] = mesh[:-1] + 0.4 * np.diff(mesh)
            for each in own:
                is_live = is_live & (np.abs(self._gauge.read(each, point)) >= _TRACE * self._sizes[each])
        residual, changes = self._residual(stated, point)
        curvatures = [part for part in changes if part.is_Derivative and order_in(part, x) == 2]
        if time and len(curvatures) == 1 and (rate := curvatures[0].expr.diff(time)) in changes:
            backwards = changes[curvatures[0]] / changes[rate]
            if (is_live & (backwards > _LOOSE * np.abs(backwards).max())).any():
                raise NotConverged(f"The diffusivity of {rate.expr.func} is negative, which is ill-posed.")
        shares, is_live = np.broadcast_arrays(np.abs(residual) / _scale(changes), is_live)
        shares = shares[is_live & np.isfinite(shares)]
        return Misfit(text(stated), float(np.median(shares)) if shares.size else 0.0, _LOOSE)

    def _residual(self, stated: sp.Eq, point: Point) -> tuple[Array, dict[Expr, Array]]:
        """The residual, and how much it would change if each unknown or derivative grew by its own size."""
        form = _normal_form(stated)
        parts = {symbol: self._gauge.read(part, point) for part, symbol in form.symbols.items()}
        residual, changes = self._gauge.read(form.residual, {**point, **parts}), {}
        sizes = {
            part: np.maximum(np.abs(parts[symbol]), self._natural_size(part))
            for part, symbol in form.symbols.items()
        } | {constant: abs(value) for constant, value in self._fields.constants.items()}
        for part, size in sizes.items():
            symbol, known = form.symbols.get(part, part), {**point, **parts}
            nudged = self._gauge.read(form.residual, known | {symbol: known[symbol] + _NUDGE * size})
            changes[part] = (nudged - residual) / _NUDGE
        return residual, changes

    def _natural_size(self, part: Expr) -> float:
        """The size of an unknown, over the length and the time that it is differentiated by."""
        unknown = unknowns_by_name(self._problem)[name_of(min(part.atoms(AppliedUndef), key=str))]
        size = np.float64(self._sizes[unknown])
        for variable in (each for slope in part.atoms(sp.Derivative) for each in slope.variables):
            size /= self._time if variable == self._problem.time else np.ptp(self._meshes.get(unknown, 1))
        return float(size)


def _scale(changes: dict[Expr, Array]) -> Array:
    return np.asarray(sum(map(np.abs, changes.values())))


def unmet(misfits: list[Misfit], *coarser: list[Misfit]) -> str | None:
    """The first statement that is not met, or None.

    One at infinity may be approached slowly, and passes if its residual fell over both `coarser` levels.
    """
    earlier = [{each.statement: each.residual for each in level} for level in coarser]
    for misfit in misfits:
        residuals = [*(level.get(misfit.statement, 0) for level in earlier), misfit.residual]
        falls = sum(after < _FALL * before for before, after in pairwise(residuals))
        if misfit.residual > misfit.allowed and not (misfit.is_far and falls == 2):
            return misfit.statement
    return None
