"""A sustained oscillation of one frequency, as a steady problem for its mean, its cosine and its sine."""

from dataclasses import replace
from functools import cache

import numpy as np
import sympy as sp
from sympy import Expr

from derive.model import Condition, Problem
from numeric.solvers.general.expressions import Array, Numbers, carried_out, residual, with_numbers
from numeric.solvers.general.measuring import Fields
from numeric.solvers.general.solution import NumericalMethod, Solution
from numeric.solvers.general.steady.solving import solve_steady


def solve_periodic(problem: Problem, values: Numbers, method: NumericalMethod) -> Solution:
    """Solve by making the equations hold at three moments of the period, enough for one frequency."""
    x, t = problem.variables
    stated = sp.Tuple(
        *problem.equations, *(each.equation for each in problem.conditions if each.equation is not None)
    )
    paces = (call.args[0].diff(t) for call in stated.atoms(sp.sin, sp.cos) if call.has(t))
    omega = abs(next(paces, 2 * sp.pi / problem.period))
    parts = {
        each: [sp.Function(f"{each.func} {kind}")(x) for kind in ("mean", "cos", "sin")]
        for each in problem.unknowns
    }
    waves = {each: a + b * sp.cos(omega * t) + c * sp.sin(omega * t) for each, (a, b, c) in parts.items()}

    def separated(equation: sp.Eq) -> list[sp.Eq]:
        misfit = carried_out(residual(equation).xreplace(waves))
        first, second, third = (misfit.subs(t, quarter * sp.pi / 2 / omega) for quarter in range(3))
        return [
            sp.Eq(sp.expand(each), 0, evaluate=False)
            for each in (first + third, first - third, 2 * second - first - third)
        ]

    conditions: list[Condition] = []
    for condition in problem.conditions:
        own = [None] if condition.equation is None else separated(condition.equation)
        conditions += [replace(condition, equation=each) for each in own]
    steady = Problem(
        tuple(each for equation in problem.equations for each in separated(equation)),
        tuple(each for own in parts.values() for each in own),
        tuple(conditions),
        problem.coordinates,
        regions={each: ends for unknown, ends in problem.regions.items() for each in parts[unknown]},
    )
    (solution,) = solve_steady(steady, values, method)
    pace = float(with_numbers(omega, values))
    return Solution(
        problem, values, method, cache(lambda level: _Waves(solution.discretise(level), parts, pace))
    )


class _Waves(Fields):
    def __init__(self, steady: Fields, parts: dict[Expr, list[Expr]], omega: float) -> None:
        super().__init__({})
        self._steady, self._parts, self._omega = steady, parts, omega

    def field(self, unknown: Expr, x: Array, t: Array, by_x: int, by_t: int) -> Array:
        mean, cosine, sine = (self._steady.field(each, x, t, by_x, 0) for each in self._parts[unknown])
        wave = (cosine - 1j * sine) * (1j * self._omega) ** by_t * np.exp(1j * self._omega * t)
        return wave.real + (0 if by_t else mean)

    def breaks(self, t: Array) -> Array:
        breaks = self._steady.breaks(t)
        return np.broadcast_to(breaks, (*np.shape(t), len(breaks)))
