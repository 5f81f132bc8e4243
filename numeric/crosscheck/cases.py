"""A result's true values at sampled points, measured on numerical solutions of its stated problem."""

from dataclasses import dataclass

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike
from sympy import Symbol

from derive.model import Result
from derive.support.errors import ThieleError
from numeric.crosscheck.sampling import draw, places
from numeric.solvers import general
from numeric.solvers.general.expressions import Array, parameters_of
from numeric.solvers.general.solution import NumericalMethod

_TRIALS, _MOST_TRIALS = 3, 8


@dataclass(frozen=True)
class Case:
    """One solution of the problem, read at one or several places."""

    method: NumericalMethod
    symbols: dict[Symbol, Array]
    """The values of the problem's own symbols."""
    inputs: dict[str, Array]
    """The values of the result's parameters."""
    values: Array
    """The result's values, by steady state and place."""


def cases(result: Result) -> tuple[list[Case], list[ThieleError]]:
    """The solved trials, and the errors of those that failed. Each of these is replaced, up to a limit."""
    found, failures = [], []
    for trial in range(_MOST_TRIALS):
        try:
            found.append(_case(result, trial))
        except ThieleError as error:
            failures.append(error)
        if len(found) == _TRIALS:
            break
    return found, failures


def _case(result: Result, trial: int) -> Case:
    problem = result.problem
    arguments = {
        parameter.name: result.arguments.get(parameter, parameter) for parameter in result.parameters
    }
    measured = sp.Tuple(result.definition, *arguments.values())
    free = measured.free_symbols & set(problem.variables)
    drawn = draw(parameters_of(problem, measured) | free - set(problem.positions), result.quantities, trial)
    solutions = general.independent_solutions(result, drawn)
    at: dict[Symbol, ArrayLike] = {**drawn}
    for x in free.intersection(problem.positions):
        own = result.definition if result.definition in problem.fields else None
        at[x] = places(*solutions[0].extent(drawn.get(problem.time, 1.0), own), trial)
    shape = np.broadcast_shapes((1,), *map(np.shape, at.values()))
    return Case(
        solutions[0].method,
        {symbol: np.broadcast_to(np.asarray(value, float), shape) for symbol, value in at.items()},
        {name: np.broadcast_to(solutions[0].measure_along(e, at), shape) for name, e in arguments.items()},
        np.array(
            [np.broadcast_to(solution.measure_along(result.definition, at), shape) for solution in solutions]
        ),
    )
