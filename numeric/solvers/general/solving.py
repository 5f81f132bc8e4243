"""Choose the solver that fits a stated problem, and remember the last few solutions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import NamedTuple, SupportsFloat

from sympy import Symbol

from derive.algebra.classification import PERIODIC, STEADY, TRANSIENT, ProblemClass, Scope, accepting
from derive.model import Problem, Result, name_of
from derive.support.errors import InputError
from numeric.solvers.general.algebraic import solve_algebraic
from numeric.solvers.general.expressions import parameters_of
from numeric.solvers.general.periodic import solve_periodic
from numeric.solvers.general.solution import Solution
from numeric.solvers.general.steady.solving import COLLOCATION, SCIPY, solve_steady
from numeric.solvers.general.transient.solving import DIFFERENCES, LINES, solve_transient

Values = Mapping[Symbol, SupportsFloat]
SOLVERS = ("steady", "laplace")
"""The names by which a result asks for its value to come from here."""


@dataclass(frozen=True)
class _Request:
    problem: Problem = field(compare=False)
    statement: str
    """The problem's text stands for it in the cache, because a problem cannot be hashed."""
    values: frozenset[tuple[Symbol, float]]
    by_second_method: bool
    """Whether to use the discretisation that a solver keeps as a check on its first."""
    nonnegative: frozenset[str] | None
    """The unknowns that cannot be negative, in a search for every steady state. None asks for one state."""


def _algebraic(request: _Request) -> list[Solution]:
    return [solve_algebraic(request.problem, dict(request.values))]


def _steady(request: _Request) -> list[Solution]:
    method, every = SCIPY if request.by_second_method else COLLOCATION, request.nonnegative is not None
    return solve_steady(request.problem, dict(request.values), method, request.nonnegative or (), every)


def _periodic(request: _Request) -> list[Solution]:
    method = SCIPY if request.by_second_method else COLLOCATION
    return [solve_periodic(request.problem, dict(request.values), method)]


def _transient(request: _Request) -> list[Solution]:
    method = DIFFERENCES if request.by_second_method else LINES
    return [solve_transient(request.problem, dict(request.values), method)]


class GeneralSolver(NamedTuple):
    accepts: Scope
    solve: Callable[[_Request], list[Solution]]


GENERAL_SOLVERS = (
    GeneralSolver(Scope(coordinates=0, time_dependence=STEADY), _algebraic),
    GeneralSolver(Scope(coordinates=1, time_dependence=STEADY), _steady),
    GeneralSolver(Scope(coordinates=1, time_dependence=PERIODIC, linear=True, lumped=False), _periodic),
    GeneralSolver(Scope(coordinates=1, time_dependence=TRANSIENT, immobile=True), _transient),
)
"""The first that accepts a problem solves it."""


def solve(problem: Problem, values: Values) -> Solution:
    """Solve from the equations and conditions alone. Of several steady states, this gives the first."""
    return _solutions(problem, values, by_second_method=problem.time is None)[0]


def solutions(result: Result, values: Values) -> list[Solution]:
    """Each steady state, or the transient, by the method that gives a value where there is no formula."""
    return _solutions(result.problem, values, False, nonnegative(result))


def independent_solutions(result: Result, values: Values) -> list[Solution]:
    """The solutions by a method other than the one that gives the result's values."""
    if result.problem.time:
        by_lines = result.solver in SOLVERS and result.transform is None
        return _solutions(result.problem, values, by_second_method=by_lines)
    may_run_out = result.solver in SOLVERS or result.exhaustible is not None
    return _solutions(result.problem, values, True, nonnegative(result) if may_run_out else None)


def nonnegative(result: Result) -> frozenset[str]:
    """The names of the unknowns whose domain holds no negative value."""
    quantities = (result.quantities[name_of(unknown)] for unknown in result.problem.unknowns)
    return frozenset(quantity.name for quantity in quantities if quantity.domain.low.is_nonnegative)


def _solutions(
    problem: Problem, values: Values, by_second_method: bool, nonnegative: frozenset[str] | None = None
) -> list[Solution]:
    needed = parameters_of(problem)
    missing = sorted(symbol.name for symbol in needed - values.keys())
    if missing:
        raise InputError(f"No value for {', '.join(missing)}.")
    numbers = {symbol: float(value) for symbol, value in values.items()}
    own = frozenset((symbol, numbers[symbol]) for symbol in needed)
    found = _solved(_Request(problem, repr(problem), own, by_second_method, nonnegative))
    again = partial(_solutions, problem, by_second_method=by_second_method, nonnegative=nonnegative)
    return [replace(solution, values=numbers, solve_again=again) for solution in found]


@lru_cache(maxsize=64)
def _solved(request: _Request) -> list[Solution]:
    solver, *_ = accepting(ProblemClass(request.problem), GENERAL_SOLVERS)
    return solver.solve(request)
