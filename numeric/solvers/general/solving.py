"""Choose the solver that fits a stated problem, and remember the last few solutions."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import SupportsFloat

from sympy import Symbol

from derive.model import Problem, Result, name_of
from derive.support.errors import InputError
from numeric.solvers.general.algebraic import solve_algebraic
from numeric.solvers.general.expressions import parameters_of
from numeric.solvers.general.periodic import solve_periodic
from numeric.solvers.general.solution import NumericalMethod, Solution
from numeric.solvers.general.steady.solving import COLLOCATION, SCIPY, solve_steady
from numeric.solvers.general.transient.solving import DIFFERENCES, LINES, solve_transient

Values = Mapping[Symbol, SupportsFloat]
SOLVERS = ("steady", "laplace")
"""The names by which a result asks for its value to come from here."""


def solve(problem: Problem, values: Values) -> Solution:
    """Solve from the equations and conditions alone. Of several steady states, this gives the first."""
    return _solutions(problem, values, LINES if problem.time else SCIPY)[0]


def solutions(result: Result, values: Values) -> list[Solution]:
    """Each steady state, or the transient, by the method that gives a value where there is no formula."""
    return _solutions(
        result.problem, values, LINES if result.problem.time else COLLOCATION, nonnegative(result)
    )


def independent_solutions(result: Result, values: Values) -> list[Solution]:
    """By a method other than the one that gives the result's values."""
    if result.problem.time:
        by_lines = result.solver in SOLVERS and result.transform is None
        return _solutions(result.problem, values, DIFFERENCES if by_lines else LINES)
    may_run_out = result.solver in SOLVERS or result.exhaustible is not None
    return _solutions(result.problem, values, SCIPY, nonnegative(result) if may_run_out else None)


def nonnegative(result: Result) -> frozenset[str]:
    quantities = (result.quantities[name_of(unknown)] for unknown in result.problem.unknowns)
    return frozenset(quantity.name for quantity in quantities if quantity.domain.low.is_nonnegative)


@dataclass(frozen=True)
class _Request:
    problem: Problem = field(compare=False)
    statement: str
    """Stands for the problem, which cannot be hashed."""
    values: frozenset[tuple[Symbol, float]]
    method: NumericalMethod
    nonnegative: frozenset[str] | None
    """Given for a search for every steady state; None to solve just as stated."""


def _solutions(
    problem: Problem, values: Values, method: NumericalMethod, nonnegative: frozenset[str] | None = None
) -> list[Solution]:
    needed = parameters_of(problem)
    missing = sorted(symbol.name for symbol in needed - values.keys())
    if missing:
        raise InputError(f"No value for {', '.join(missing)}.")
    numbers = {symbol: float(value) for symbol, value in values.items()}
    request = _Request(
        problem, repr(problem), frozenset((s, numbers[s]) for s in needed), method, nonnegative
    )
    again = partial(_solutions, problem, method=method, nonnegative=nonnegative)
    return [replace(solution, values=numbers, solve_again=again) for solution in _solved(request)]


@lru_cache(maxsize=64)
def _solved(request: _Request) -> list[Solution]:
    problem, values = request.problem, dict(request.values)
    if not problem.coordinates:
        return [solve_algebraic(problem, values)]
    if problem.period is not None:
        return [solve_periodic(problem, values, COLLOCATION if request.method is LINES else SCIPY)]
    if problem.time:
        return [solve_transient(problem, values, request.method)]
    every = request.nonnegative is not None
    return solve_steady(problem, values, request.method, request.nonnegative or (), every)
