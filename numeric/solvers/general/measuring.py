"""Evaluate an expression in a problem's unknowns, with Derivative, Subs and Integral, on a solution."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from zlib import crc32

import numpy as np
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import order_in
from derive.model import Problem, name_of
from derive.support.errors import InputError, NotConverged
from numeric.solvers.general.expressions import (
    Array,
    carried_out,
    compiled,
    parameters_of,
    unknowns_by_name,
    with_numbers,
)
from numeric.solvers.general.features import marks_of, narrow_features, refuse_poles
from numeric.solvers.general.kinks import crossings, switches_in
from numeric.solvers.general.polynomials import gauss

Point = Mapping[Symbol, Array]

_NONLOCAL = (AppliedUndef, sp.Derivative, sp.Subs, sp.Integral, sp.Limit)
_MOST_LATER_TIMES = 80
_STILL, _EXACT = 1e-6, 1e-12
# Panels shrink towards both ends, where integrands such as 1/sqrt(t) are singular.
_GRADED = np.concatenate(
    [[0], 4.0 ** np.arange(-44, -1), np.arange(1, 8) / 8, 1 - 4.0 ** -np.arange(2, 12), [1]]
)
_DECADES = 10.0 ** np.arange(-40, 40, 0.1)
_CENTRAL = np.array([4 / 5, -1 / 5, 4 / 105, -1 / 280])
_NEGLIGIBLE, _ROUNDING = 1e-14, 2.0**-52


class Fields:
    """One discrete solution. This base has no unknown functions, and so serves algebraic problems."""

    def __init__(self, constants: Mapping[Symbol, float]) -> None:
        self.constants = constants

    def field(self, unknown: Expr, x: Array, t: Array, by_x: int, by_t: int) -> Array:
        """An unknown, differentiated `by_x` times in space and `by_t` times in time."""
        raise NotImplementedError

    def breaks(self, t: Array) -> Array:
        """Rising points, along a new last axis, between which the unknowns are smooth in space."""
        raise NotImplementedError

    def settling_time(self) -> float:
        """An estimate of the time that diffusion takes to cross a finite region."""
        raise NotConverged("A limit at long times needs a transient in a finite region.")

    def watch_until(self, t: float, crossing: float) -> float:
        """The time until which a value that lies still at `t` must stay so, to count as a limit.

        That is `t` if every mode is dying away, and infinite if one grows or the given terms have yet to
        settle. `crossing` is the settling time.
        """
        raise NotImplementedError

    def as_solved(self, integrand: Expr) -> Expr:
        """The integrand with the same changes as the solver made to the equations."""
        return integrand


def _nowhere(expression: Expr, point: Point) -> Array:
    raise InputError(f"{expression} cannot be found for other values of the parameters.")


@dataclass(frozen=True)
class Gauge:
    problem: Problem
    fields: Fields
    level: int
    elsewhere: Callable[[Expr, Point], Array] = _nowhere
    """Reads an expression on the solutions for other values of the parameters."""

    def read(self, expression: Expr, point: Point) -> Array:
        symbols, parts, outer = _split(expression, self._parameters)
        missing = [symbol.name for symbol in symbols if symbol not in point]
        if missing:
            raise InputError(f"No value for {', '.join(missing)}.")
        inputs = [point[symbol] for symbol in symbols] + [self._part(part, point) for part in parts]
        return compiled(*outer)(*inputs)[..., 0]

    def jitter(self, part: Expr) -> float:
        """A factor a few roundings from 1, on alternate sides from level to level.

        Without it two levels would round alike, and agree on digits that a subtraction has lost.
        """
        return 1 + (-1) ** self.level * (1 + crc32(str(part).encode()) % 5) * _ROUNDING

    def _part(self, part: Expr, point: Point) -> Array:
        if isinstance(part, sp.Subs):
            places = {v: self.read(p, point) for v, p in zip(part.variables, part.point, strict=True)}
            read = self.elsewhere if self._changes_problem(part.expr, part.variables) else self.read
            return read(part.expr, {**point, **places})
        if isinstance(part, sp.Derivative) and not self._parameters.isdisjoint(part.variables):
            return self._sensitivity(part, point)
        if isinstance(part, sp.Limit):
            body, variable, end, _ = part.args
            if self._changes_problem(body, [variable]):
                factor = 10.0 ** (12 + self.level)
                near = variable * factor if end == sp.oo else end + (variable - end) / factor
                return self.elsewhere(body, {**point, variable: self.read(near, point)})
            return self._limit(body, variable, end, point)
        if isinstance(part, sp.Integral) and self._runs_for_ever(part):
            *inner, (variable, low, _) = part.limits
            until = sp.Dummy()
            return self._limit(
                sp.Integral(part.function, *inner, (variable, low, until)), until, sp.oo, point
            )
        if isinstance(part, sp.Integral):
            return self._integral(part, point)
        applied = part.expr if isinstance(part, sp.Derivative) else part
        unknown = unknowns_by_name(self.problem).get(name_of(applied))
        if unknown is None or len(unknown.args) != len(applied.args):
            raise InputError(f"{part} is not an unknown of the problem, or a derivative of one.")
        arguments = dict(zip(unknown.args, applied.args, strict=True))
        x, t = (arguments.get(v, sp.S.Zero) for v in (self._space, self.problem.time))
        places = {self._space: self.read(x, point), self.problem.time: self.read(t, point)}
        by_x, by_t = order_in(part, x), order_in(part, t)
        where, when = np.broadcast_arrays(*places.values())
        if unknown in self.problem.fields:
            self._refuse_outside(where, {**point, self.problem.time: when})
        values = self.fields.field(unknown, where, when, by_x, by_t) * self.jitter(part)
        stated = sp.Derivative(unknown, (self._space, by_x)) if by_x else unknown
        return values if by_t else self._pinned(stated, values, {**point, **places})

    @property
    def _space(self) -> Symbol:
        """The one position by which `Fields` are read."""
        (x,) = self.problem.positions
        return x

    @cached_property
    def _parameters(self) -> frozenset[Symbol]:
        return frozenset(parameters_of(self.problem) if self.problem.coordinates else ())

    def _changes_problem(self, body: Expr, variables: Iterable[Symbol]) -> bool:
        return body.has(AppliedUndef) and not self._parameters.isdisjoint(variables)

    def _sensitivity(self, derivative: sp.Derivative, point: Point) -> Array:
        """A derivative by a parameter, from central differences whose step shrinks from level to level."""
        others = list(derivative.variables)
        parameter = next(each for each in others if each in self._parameters)
        others.remove(parameter)
        body = sp.Derivative(derivative.expr, *others) if others else derivative.expr
        point = {symbol: value[..., None] for symbol, value in point.items()}
        step = point[parameter] * 0.05 / (2 + self.level)
        ahead, behind = (
            self.elsewhere(body, {**point, parameter: point[parameter] + side * step * np.arange(1, 5)})
            for side in (1, -1)
        )
        return ((ahead - behind) * _CENTRAL / step).sum(axis=-1)

    def _runs_for_ever(self, integral: sp.Integral) -> bool:
        """Whether an integral runs over all time in a finite region, where the solution must die away."""
        variable, *ends = integral.limits[-1]
        calls = integral.atoms(AppliedUndef)
        is_finite = all(span.low.is_finite and span.high.is_finite for span in self.problem.coordinates)
        return bool(
            self.problem.time and is_finite and sp.oo in ends and any(c.args[-1] == variable for c in calls)
        )

    def _limit(self, body: Expr, variable: Symbol, end: Expr, point: Point) -> Array:
        """The limit at long times: the value where it changes least, if it then stays as long as it must.

        Later values are only watched, because rounding takes over.
        """
        if end != sp.oo:
            raise InputError("A solver takes limits at long times only.")
        crossing = self.fields.settling_time()
        time = crossing * (1 + self.level / 7) / 16
        best = before = self.read(body, {**point, variable: np.asarray(time)})
        least = horizon = np.inf
        for _ in range(_MOST_LATER_TIMES):
            is_attracting, time = horizon == time, 1.6 * time
            try:
                value = self.read(body, {**point, variable: np.asarray(time)})
            except NotConverged:
                break
            change, before = _relative_change(value, before), value
            if change < min(least, _STILL) and least > _EXACT:
                horizon = self.fields.watch_until(time, crossing)
                best, least = value, change if horizon < np.inf else np.inf
            elif is_attracting:
                return best
            elif not _relative_change(value, best) < _STILL:
                least = horizon = np.inf
            elif time > horizon:
                if self.fields.watch_until(time, crossing) < np.inf:
                    return best
                least = horizon = np.inf
        raise NotConverged(
            f"As far as the solver reaches, near t = {time:.0e}, the value is not seen to settle at a stable "
            "state and on the problem's slowest time scale. "
            "A limit of 0 cannot be told from a small one."
        )

    def _refuse_outside(self, x: Array, point: Point) -> None:
        (space,) = self.problem.coordinates
        if not self.problem.regions and sp.Tuple(space.low, space.high).free_symbols <= point.keys():
            low, high = (self.read(end, point) for end in (space.low, space.high))
            slack = 1e-9 * np.where(np.isfinite(high), np.abs(high - low), np.abs(low))
            if ((x < low - slack) | (x > high + slack)).any():
                raise InputError(f"The result asks for a value of {space.variable} outside the domain.")

    def _pinned(self, stated: Expr, values: Array, point: Point) -> Array:
        """Put in the values that conditions give outright, so that a stated zero is exactly zero."""
        for condition in reversed(self.problem.conditions):
            if condition.equation is None or condition.point.has(AppliedUndef):
                continue
            given = _given(condition.equation, stated)
            if given is not None and condition.variable in point:
                there = point[condition.variable] == self.read(condition.point, point)
                if there.any():
                    values = np.where(there, self.read(given, point), values)
        return values

    def _integral(self, integral: sp.Integral, point: Point) -> Array:
        *inner, limits = integral.limits
        if len(limits) != 3:
            raise InputError(f"{integral} needs both its limits.")
        variable, low, high = limits[0], self.read(limits[1], point), self.read(limits[2], point)
        integrand = self.fields.as_solved(
            sp.Integral(integral.function, *inner) if inner else integral.function
        )
        point = {symbol: value[..., None] for symbol, value in point.items()}
        start, end = np.minimum(low, high)[..., None], np.maximum(low, high)[..., None]
        if self._changes_problem(integrand, [variable]):
            if not np.isfinite(end - start).all():
                raise InputError(
                    f"A solver integrates over the parameter {variable} between finite ends only."
                )
            # Each node costs a solution, so there is one panel.
            fractions, weights = gauss(10 + 5 * self.level)
            values = self.elsewhere(integrand, {**point, variable: start + (end - start) * fractions})
            return (high - low) * (values * weights).sum(axis=-1)
        breaks = self._space_breaks(integrand, variable, point)
        if breaks is not None:
            self._refuse_outside(np.concatenate(np.broadcast_arrays(start, end), axis=-1), point)
            breaks = np.clip(breaks, start, end)
        else:
            if np.isinf(end).any():
                end = start + self._reach(integrand, variable, start, point)
            breaks = start + (end - start) * _GRADED
        marks = _marks_in(integrand, variable, point, float(start.min()), float(end.max()))
        if marks.size:
            breaks = _joined(breaks, np.clip(marks, start, end))
        for switch in switches_in([integrand]):
            if switch.has(variable) and switch.free_symbols <= {*point, variable}:
                places, changes = crossings(
                    partial(self._along, switch, variable, point), breaks, switch.has(AppliedUndef)
                )
                anywhere = changes.reshape(-1, changes.shape[-1]).any(axis=0)
                breaks = _joined(breaks, places[..., anywhere])
        fractions, weights = gauss(12 + 4 * self.level)
        widths = np.diff(breaks)[..., None]
        shape = (*breaks.shape[:-1], -1)
        places, weights = (
            (breaks[..., :-1, None] + widths * fractions).reshape(shape),
            (widths * weights).reshape(shape),
        )
        values = np.where(weights == 0, 0, self.read(integrand, {**point, variable: places}))
        return np.where(high < low, -1, 1) * (values * weights).sum(axis=-1)

    def _along(self, expression: Expr, variable: Symbol, point: Point, places: Array) -> Array:
        return self.read(expression, {**point, variable: places})

    def _space_breaks(self, integrand: Expr, variable: Symbol, point: Point) -> Array | None:
        """The solution's own mesh, if the integral runs over space."""
        for applied in sorted(integrand.atoms(AppliedUndef), key=str):
            unknown = unknowns_by_name(self.problem).get(name_of(applied), applied)
            arguments = dict(zip(unknown.args, applied.args, strict=False))
            t = arguments.get(self.problem.time, sp.S.Zero)
            if arguments.get(self._space) == variable and t.free_symbols <= point.keys():
                times = self.read(t, point)
                return self.fields.breaks(times[..., 0] if times.ndim else times)
        return None

    def _reach(self, integrand: Expr, variable: Symbol, start: Array, point: Point) -> Array:
        """How far an endless integral must run, judged by the weight that multiplies the unknowns."""
        weight = sp.Add(*(abs(term) for term in _weights(integrand)))
        sizes = np.abs(np.nan_to_num(self.read(weight, {**point, variable: start + _DECADES})))
        share = np.minimum(sizes, 1e250) * _DECADES
        matters = share > _NEGLIGIBLE * share.max(axis=-1, keepdims=True)
        if matters[..., -1].any() or (sizes > 1e250).any():
            raise NotConverged(f"The integral over {variable} to infinity has no weight that dies away.")
        return np.where(matters, _DECADES, 0).max(axis=-1, keepdims=True) * 1.3


def _relative_change(value: Array, before: Array) -> float:
    with np.errstate(all="ignore"):
        return float(np.max(np.abs(value - before) / np.abs(value)))


def _joined(breaks: Array, more: Array) -> Array:
    shape = np.broadcast_shapes(breaks.shape[:-1], more.shape[:-1])
    return np.sort(np.concatenate([np.broadcast_to(b, (*shape, b.shape[-1])) for b in (breaks, more)], -1))


def _marks_in(integrand: Expr, variable: Symbol, point: Point, low: float, high: float) -> Array:
    """Break points for quadrature, around the narrow features of the weight in an integrand."""
    if not low < high:
        return np.empty(0)
    numbers = {s: float(value.flat[0]) for s, value in point.items() if value.size == 1 and s != variable}
    weights = [with_numbers(weight, numbers) for weight in _weights(integrand)]
    refuse_poles([weight for weight in weights if weight.free_symbols == {variable}], variable, low, high)
    marks = marks_of(narrow_features(weights, variable, low, high))
    return marks[(low < marks) & (marks < high)]


def _weights(integrand: Expr) -> list[Expr]:
    terms = sp.Add.make_args(sp.expand_mul(integrand, deep=False))
    return [sp.Mul(*(f for f in sp.Mul.make_args(term) if not f.has(AppliedUndef))) for term in terms]


@lru_cache(maxsize=512)
def _given(equation: sp.Eq, stated: Expr) -> Expr | None:
    """The value of `stated` by an equation that is linear in it and holds no other unknown."""
    _, parts, (arguments, (outer,)) = _split(equation.lhs - equation.rhs)
    if parts != (stated,) or outer.diff(arguments[-1]).has(arguments[-1]):
        return None
    return -outer.xreplace({arguments[-1]: 0}) / outer.diff(arguments[-1])


@lru_cache(maxsize=512)
def _split(
    expression: Expr, parameters: frozenset[Symbol] = frozenset()
) -> tuple[tuple[Symbol, ...], tuple[Expr, ...], tuple[tuple[Symbol, ...], tuple[Expr]]]:
    """Split an expression into symbols, outermost parts that need the solution, and a function of both."""
    expression = carried_out(sp.sympify(expression, strict=True), parameters)
    parts: dict[Expr, Symbol] = {}
    walk = sp.preorder_traversal(expression)
    for part in walk:
        if isinstance(part, _NONLOCAL):
            parts.setdefault(part, sp.Dummy())
            walk.skip()
    outer = expression.xreplace(parts)
    symbols = tuple(sorted(outer.free_symbols - set(parts.values()), key=str))
    return symbols, tuple(parts), ((*symbols, *parts.values()), (outer,))
