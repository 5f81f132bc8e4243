"""Restate a transient so that its grid can hold it: smooth within each region, and with local equations."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.algebra.pieces import centre_of
from derive.expression.symbolic import PULSE
from derive.model import Condition, Problem
from numeric.solvers.general.expressions import Numbers, compiled, residual, same_point, with_numbers
from numeric.solvers.general.kinks import given_kinks

Ends = tuple[Expr, Expr]
Pieces = dict[Expr, list[tuple[float, Expr]]]
_EVERYWHERE = np.concatenate([-np.geomspace(1e15, 1e-15, 600), [0], np.geomspace(1e-15, 1e15, 600)])


@dataclass(frozen=True)
class Restated:
    problem: Problem
    """The restated problem, with numbers in the place of its parameters."""
    pieces: Pieces
    """For each field that was cut: where each piece ends, and its unknown."""
    earliest: float = np.inf
    """The time scale of a pulse. Nothing from then on may be computed roughly."""


def has_pulses(problem: Problem) -> bool:
    return any(each.equation is not None and each.equation.has(PULSE) for each in problem.conditions)


def restated(problem: Problem, values: Numbers, instant: float) -> Restated:
    """Put in the values, cut regions at jumps, and give a pulse the width that it has after an `instant`."""
    x, _ = problem.variables

    def numbered(equation: sp.Eq) -> sp.Eq:
        return sp.Eq(with_numbers(residual(equation), values), 0, evaluate=False)

    conditions = (
        Condition(
            each.variable,
            with_numbers(each.point, values),
            None if each.equation is None else numbered(each.equation),
        )
        for each in dict.fromkeys(problem.conditions)
    )
    regions = {
        each: tuple(with_numbers(end, values) for end in problem.region_of(each)) for each in problem.fields
    }
    plain = replace(
        problem,
        equations=tuple(map(numbered, problem.equations)),
        conditions=tuple(conditions),
        regions=regions,
    )
    plain = _with_surface_values(plain, x)
    places = {ends: _breaks(plain, x, ends) for ends in dict.fromkeys(plain.regions.values())}
    earliest = instant if has_pulses(plain) else np.inf
    plain, pieces = _smoothed(plain, instant), {}
    for ends, inner in places.items():
        for unknown in [each for each in plain.fields if inner and plain.regions[each] == ends]:
            pieces[unknown] = [
                (float(end), sp.Function(f"{unknown.func} {n}")(*unknown.args))
                for n, end in enumerate((*inner, ends[1]))
            ]
        if inner:
            plain = _cut(plain, x, ends, inner, pieces)
    return Restated(plain, pieces, earliest)


def _with_surface_values(problem: Problem, x: Symbol) -> Problem:
    """What an equation reads at a boundary becomes an unknown of time alone."""
    balances = sp.Tuple(*problem.balances)
    read = balances.atoms(sp.Subs) | {
        each for each in balances.atoms(AppliedUndef) if each not in problem.unknowns and not each.has(x)
    }
    names = {each: sp.Function(f"surface {n}")(problem.time) for n, each in enumerate(sorted(read, key=str))}
    equations = [each.xreplace(names) if each in balances else each for each in problem.equations]
    equations += [sp.Eq(name - each, 0, evaluate=False) for each, name in names.items()]
    return replace(problem, equations=tuple(equations), unknowns=(*problem.unknowns, *names.values()))


def _given_in(problem: Problem, x: Symbol, ends: Ends) -> list[sp.Eq]:
    own = [each for each in problem.fields if problem.regions[each] == ends]
    starts = [
        each.equation
        for each in problem.conditions
        if each.variable == problem.time and each.equation is not None
    ]
    return [each for each in (*problem.equations, *starts) if each.has(*own) and x in each.free_symbols]


def _breaks(problem: Problem, x: Symbol, ends: Ends) -> list[Expr]:
    """The places where a given function has a jump, a kink or a pulse. The whole line gets at least one."""
    if not all(end.is_number for end in ends):
        return []
    given, (low, high) = _given_in(problem, x, ends), map(float, ends)
    grid = (
        np.linspace(low, high, 65)
        if np.isfinite(high - low)
        else np.unique(np.clip(_EVERYWHERE + (low if np.isfinite(low) else 0), low, high))
    )
    found = [
        float(f"{each:.15g}") if abs(each) > 1e-29 else 0.0
        for each in given_kinks([each.lhs for each in given], x, grid)
    ]
    found += [float(centre_of(each, x)) for each in sp.Tuple(*given).atoms(PULSE)]
    margin = 1e-12 * (high - low if np.isfinite(high - low) else 0)
    inside = sorted(
        {
            each
            for each in found
            if low + margin < each < high - margin and not same_point(sp.Float(each), ends[0])
        }
    )
    return [sp.Float(each, 20) if each else sp.S.Zero for each in inside or [0.0] * (ends == (-sp.oo, sp.oo))]


def _smoothed(problem: Problem, instant: float) -> Problem:
    x, t = problem.variables

    def bell(pulse: Expr, condition: Condition) -> Expr:
        variable = x if condition.variable == t else t
        centre, width = centre_of(pulse, variable), sp.Float(instant)
        ends: tuple[Expr, ...] = (sp.S.Zero,)
        if variable == x:
            unknown = next(each for each in problem.fields if sp.Tuple(condition.equation).has(each))
            ends = problem.regions[unknown]
            width = sp.Float(2 * np.sqrt(_diffusivity(problem, unknown, float(centre)) * instant))
        elif centre != 0:
            width = sp.sqrt(width * centre)
        share = 2 if any(same_point(centre, end) for end in ends) else 1
        return (
            share
            * sp.exp(-(((variable - centre) / width) ** 2))
            / (width * sp.sqrt(sp.pi) * abs(pulse.args[0].diff(variable)))
        )

    def smooth(condition: Condition) -> Condition:
        if condition.equation is None:
            return condition
        return replace(
            condition,
            equation=condition.equation.xreplace(
                {each: bell(each, condition) for each in condition.equation.atoms(PULSE)}
            ),
        )

    return replace(problem, conditions=tuple(map(smooth, problem.conditions)))


def _diffusivity(problem: Problem, unknown: Expr, place: float) -> float:
    x, t = unknown.args
    (balance,) = (
        each.lhs for each in problem.equations if each.has(unknown.diff(t)) and x in each.free_symbols
    )
    ratio = balance.diff(unknown.diff(x, 2)) / balance.diff(unknown.diff(t))
    ratio = ratio.xreplace(dict.fromkeys((*problem.unknowns, t), sp.S.One))
    return float(np.abs(compiled((x,), (ratio,))(place))[0])


def _cut(problem: Problem, x: Symbol, ends: Ends, inner: list[Expr], pieces: Pieces) -> Problem:
    given = _given_in(problem, x, ends)
    own = [each for each in problem.fields if problem.regions[each] == ends]
    spans = list(pairwise((ends[0], *inner, ends[1])))

    def in_piece(equation: sp.Eq, n: int) -> sp.Eq:
        for unknown in own:
            equation = equation.replace(unknown.func, pieces[unknown][n][1].func)
        low, high = spans[n]
        middle = (
            (low + high) / 2
            if (high - low).is_finite
            else high - 1 - abs(high)
            if high.is_finite
            else low + 1 + abs(low)
        )
        truths = {
            each: each.xreplace({x: middle})
            for each in equation.lhs.atoms(sp.Rel)
            if each.free_symbols == {x}
        }
        return sp.Eq(equation.lhs.xreplace(truths), 0, evaluate=False)

    def at_an_end(equation: sp.Eq, points: list[Expr]) -> sp.Eq:
        return in_piece(equation, 0 if any(same_point(point, ends[0]) for point in points) else -1)

    equations, conditions = [], []
    for equation in problem.equations:
        points = [
            *(each.point[0] for each in equation.atoms(sp.Subs)),
            *(each.args[0] for each in equation.atoms(AppliedUndef)),
        ]
        equations += (
            [in_piece(equation, n) for n in range(len(spans))]
            if equation in given
            else [at_an_end(equation, points)]
        )
    for each in problem.conditions:
        if each.equation is None:
            conditions.append(each)
        elif each.equation in given and each.variable == problem.time:
            conditions += [replace(each, equation=in_piece(each.equation, n)) for n in range(len(spans))]
        else:
            conditions.append(replace(each, equation=at_an_end(each.equation, [each.point])))
    regions = {each: region for each, region in problem.regions.items() if each not in own}
    for unknown in own:
        parts = [part for _, part in pieces[unknown]]
        regions |= dict(zip(parts, spans, strict=True))
        for place, (left, right) in zip(inner, pairwise(parts), strict=True):
            conditions += [
                Condition(x, place, sp.Eq(gap, 0, evaluate=False))
                for gap in (left - right, left.diff(x) - right.diff(x))
            ]
    return replace(
        problem,
        equations=tuple(equations),
        conditions=tuple(conditions),
        unknowns=(*regions, *problem.lumped),
        regions=regions,
    )
