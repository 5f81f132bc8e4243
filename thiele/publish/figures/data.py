"""The numbers in a figure: a result's own values, and independent ones from its stated problem."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray
from sympy.core.function import AppliedUndef

from derive.catalogue import record
from derive.evaluate.arrays import array_function
from derive.model import Result
from derive.support.errors import NotConverged
from numeric.crosscheck.sampling import draw
from numeric.floats import function
from numeric.floats.evaluation import slow_paths_expected
from numeric.floats.requirements import impossible_points
from numeric.solvers import dedicated, general
from numeric.solvers.general.expressions import parameters_of
from numeric.solvers.general.values import by_solution
from numeric.values.inputs import read_inputs

Floats = NDArray[np.float64]
Inputs = Mapping[str, Any]

_TOLERANCE = 1e-4  # finer than any page shows


def is_costly(result: Result, along: str) -> bool:
    """Whether each point along this parameter takes a numerical solution of its own."""
    if _is_general(result):
        return bool(result.transform) or along not in map(str, result.problem.positions)
    return result.solver is not None and result.problem.time is not None and along != "Ha"


@slow_paths_expected()
def values(result: Result, inputs: Inputs) -> Floats:
    """A result's values by steady state and point. NaN marks a point without that state, or a failure."""
    arrays = _arrays(inputs)
    if not _is_general(result):
        compute = partial(dedicated.sketch, result.solver) if result.solver else function(result)
        masks = [mask for mask, _ in impossible_points(record(result), arrays)]
        if not np.any(masks):
            return np.atleast_2d(compute(**arrays))
        possible = ~np.any(masks, axis=0)
        found = np.full(possible.shape, np.nan)
        found[possible] = compute(**{name: array[possible] for name, array in arrays.items()})
        return np.atleast_2d(found)
    for index in 0, -1:
        read_inputs(record(result), {name: float(array[index]) for name, array in arrays.items()})
    positions = [] if result.transform else list(map(str, result.problem.positions))
    found = by_solution(
        arrays, positions, lambda fixed, at: general.floats_by_state(result, **fixed, **at), (NotConverged,)
    )
    if np.isnan(found).all():
        raise NotConverged(f"{result.name} did not converge anywhere in this range.")
    return found


def independent(result: Result, inputs: Inputs) -> Floats:
    """Like `values`, from a solver that sees the stated problem alone. NaN if the inputs cannot set it."""
    arrays = _arrays(inputs)
    symbols = _problem_symbols(result, arrays)
    if symbols is None:
        return np.full((1, max(map(len, arrays.values()))), np.nan)

    def measured(fixed: dict[sp.Symbol, float], at: dict[sp.Symbol, ArrayLike]) -> list[ArrayLike]:
        solutions = general.independent_solutions(result, fixed)
        return [each.measure_along(result.definition, at, _TOLERANCE) for each in solutions]

    return by_solution(symbols, result.problem.positions, measured, (NotConverged,))


def settled_depth(result: Result, inputs: Inputs) -> float | None:
    """How deep the solution reaches into an endless space, for one value of each other parameter."""
    symbols = _problem_symbols(result, _arrays(inputs))
    with suppress(NotConverged):
        if symbols is not None:
            point = {symbol: float(array[0]) for symbol, array in symbols.items()}
            return general.independent_solutions(result, point)[0].extent(
                point.get(result.problem.time, 1.0)
            )[1]
    return None


def _is_general(result: Result) -> bool:
    """Whether a general solver gives the values, as it does where a dead core can spoil the formula."""
    return result.solver in general.SOLVERS or result.exhaustible is not None


def _arrays(inputs: Inputs) -> dict[str, Floats]:
    arrays = np.broadcast_arrays(*(np.atleast_1d(np.asarray(each, float)) for each in inputs.values()))
    return dict(zip(inputs, arrays, strict=True))


def _problem_symbols(result: Result, arrays: Mapping[str, Floats]) -> dict[sp.Symbol, Floats] | None:
    """Values of the problem's own symbols that give the parameters theirs: k for phi = L sqrt(k/D)."""
    problem = result.problem
    arguments = {each.name: result.arguments.get(each, each) for each in result.parameters}
    measured = sp.Tuple(result.definition, *arguments.values())
    if sp.Tuple(*arguments.values()).has(AppliedUndef, *(span.variable for span in problem.constants)):
        return None
    needed = parameters_of(problem, measured) | (measured.free_symbols & set(problem.variables))
    count = max(map(len, arrays.values()))
    symbols = {symbol: np.full(count, value) for symbol, value in draw(needed, result.quantities, 0).items()}
    for name, argument in sorted(arguments.items(), key=lambda item: not item[1].is_Symbol):
        others = sp.Tuple(*(other for key, other in arguments.items() if key != name)).free_symbols
        free = argument.free_symbols - others
        if not free:
            return None
        # A coordinate if there is one, or else a symbol that raises the parameter and sets no length.
        lengths = sp.Tuple(*((span.low, span.high) for span in problem.coordinates)).free_symbols
        ones = dict.fromkeys(argument.free_symbols, 1)
        chosen = min(
            free,
            key=lambda s: (
                s not in problem.variables,
                s in lengths,
                -argument.diff(s).subs(ones),
                s.name,
            ),
        )
        target = sp.Dummy()
        formula = sp.solve(argument - target, chosen)[-1]
        solved = array_function([target, *symbols], [formula])
        with np.errstate(all="ignore"):
            (symbols[chosen],) = solved(arrays[name], *symbols.values())
    return symbols if np.isfinite(list(symbols.values())).all() else None
