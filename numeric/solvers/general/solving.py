"""Choose the solver that fits a stated problem."""

from collections.abc import Mapping
from typing import SupportsFloat

from sympy import Symbol

from derive.model import Problem
from derive.support.errors import InputError
from numeric.solvers.general.algebraic import solve_algebraic
from numeric.solvers.general.expressions import parameters_of
from numeric.solvers.general.solution import Solution
from numeric.solvers.general.steady.solving import SCIPY, solve_steady
from numeric.solvers.general.transient.solving import LINES, solve_transient


def solve(problem: Problem, values: Mapping[Symbol, SupportsFloat]) -> Solution:
    """Solve from the equations and conditions alone. Of several steady states, this gives the first."""
    numbers = {symbol: float(value) for symbol, value in values.items()}
    missing = sorted(symbol.name for symbol in parameters_of(problem) - numbers.keys())
    if missing:
        raise InputError(f"No value for {', '.join(missing)}.")
    if problem.space is None:
        return solve_algebraic(problem, numbers)
    # A value for a variable says where to measure, and is no part of the problem.
    fixed = {s: v for s, v in numbers.items() if s not in (problem.space.variable, problem.time)}
    solution = (
        solve_transient(problem, fixed, LINES) if problem.time else solve_steady(problem, fixed, SCIPY)[0]
    )
    solution.values = numbers
    return solution
