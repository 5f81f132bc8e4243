"""Values of a result that has no closed form, from the problem that it states."""

from collections.abc import Callable, Container, Iterable, Mapping
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike
from sympy import Symbol

from derive.evaluate.precise.context import mp, working_bits
from derive.evaluate.precise.evaluation import Number
from derive.model import Result
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError, NotConverged, ThieleError, Unresolved
from derive.support.turns import in_turn
from numeric.solvers.general import laplace
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.sensitivity import despite_rounding
from numeric.solvers.general.solving import nonnegative, solutions

T = TypeVar("T")

_STEADY_DIGITS, _LAPLACE_DIGITS, _LINES_DIGITS, _FLOAT_DIGITS = 10, 50, 9, 14
_SPARE_DIGITS = 3
_ARRAY_TOLERANCE = 1e-6
_INVERSION_SECONDS, _SOLVER_SECONDS = 20, 90


def most_digits(result: Result) -> int:
    if result.problem.time is None:
        return _STEADY_DIGITS
    return _LAPLACE_DIGITS if result.transform else _LINES_DIGITS


def converged(result: Result, inputs: Mapping[str, Fraction], digits: int) -> list[Decimal]:
    """The value in each steady state, from the least reacted on; for a transient, the one value."""
    if digits > most_digits(result):
        raise InputError(f"{result.name} is found numerically, to at most {most_digits(result)} digits.")
    values = _in_problem(result, inputs)
    rounded = Context(prec=digits).create_decimal
    if result.transform:
        try:
            found = _in_time(_INVERSION_SECONDS, lambda: inverted(result, values, digits))
            return [rounded(mp.nstr(found, digits + _SPARE_DIGITS))]
        except NotConverged as error:
            if digits > _LINES_DIGITS:
                raise Unresolved(f"{error} The method of lines may do.", _LINES_DIGITS) from None
    tolerance = 10.0**-digits

    def measured(stated: Result, numbers: dict[Symbol, float]) -> Array:
        return np.array([[each.measure(stated.definition, tolerance)] for each in solutions(stated, numbers)])

    states = _in_time(_SOLVER_SECONDS, lambda: despite_rounding(measured, result, values, tolerance))
    return [rounded(float(each)) for each in states.flat]


def _in_time(seconds: float, work: Callable[[], T]) -> T:
    try:
        with working_bits(mp.prec):  # an interrupt may land before mpmath restores its precision
            return within(seconds, work)
    except OutOfTime as error:
        raise NotConverged(f"The numerical solution was {error} of processor time.") from None


def has_run_out(result: Result, inputs: Mapping[str, Fraction]) -> bool | None:
    """Whether a transient has gone below zero by its time. None where that cannot be found."""
    numbers = {symbol: float(value) for symbol, value in _in_problem(result, inputs).items()}
    time = result.problem.time
    with suppress(ThieleError):
        return time in numbers and solutions(result, numbers)[0].goes_negative(
            numbers[time], nonnegative(result)
        )
    return None


def floats(result: Result, /, **arrays: ArrayLike) -> Array:
    """Broadcast values in float64. Where there are several steady states there is no one value."""
    states = floats_by_state(result, **arrays)
    if len(states) > 1:
        raise InputError(
            f"{result.name} has up to {len(states)} steady states here. `thiele value` gives them all."
        )
    return states[0]


@in_turn
def floats_by_state(result: Result, /, **arrays: ArrayLike) -> Array:
    """Values along a new first axis, one for each steady state, with NaN where there are fewer.

    Points that differ only in position share a solution, and are accurate relative to the largest of them.
    """
    shape = np.broadcast_shapes(*map(np.shape, arrays.values()))
    given = _in_problem(result, {name: np.broadcast_to(each, shape).ravel() for name, each in arrays.items()})

    def solved(fixed: dict[Symbol, float], at: dict[Symbol, ArrayLike]) -> list[ArrayLike]:
        exact = {symbol: Fraction(value) for symbol, value in fixed.items()}
        if result.transform:
            return [float(inverted(result, exact, _FLOAT_DIGITS))]

        def measured(stated: Result, numbers: dict[Symbol, float]) -> Array:
            found = solutions(stated, numbers)
            return np.array([np.atleast_1d(each.measure_along(stated.definition, at)) for each in found])

        return list(despite_rounding(measured, result, exact, _ARRAY_TOLERANCE))

    values = by_solution(given, () if result.transform else result.problem.positions, solved)
    return values.reshape(len(values), *(shape if given else ()))


def by_solution(
    columns: Mapping[T, Array],
    positions: Container[T],
    solved: Callable[[dict[T, float], dict[T, ArrayLike]], Iterable[ArrayLike]],
    skipped: tuple[type[Exception], ...] = (),
) -> Array:
    """Values by steady state and point, from one call of `solved` for points that differ only in position.

    It is given the inputs that they share, and their positions. After a `skipped` error they stay NaN.
    """
    count, others = (
        max(map(len, columns.values()), default=1),
        [key for key in columns if key not in positions],
    )
    groups: dict[tuple[float, ...], list[int]] = {}
    for row in range(count):
        groups.setdefault(tuple(float(columns[key][row]) for key in others), []).append(row)
    states = [np.full(count, np.nan)]
    for shared, rows in groups.items():
        at: dict[T, ArrayLike] = {key: column[rows] for key, column in columns.items() if key in positions}
        with suppress(*skipped):
            for number, values in enumerate(solved(dict(zip(others, shared, strict=True)), at)):
                if number == len(states):
                    states.append(np.full(count, np.nan))
                states[number][rows] = values
    return np.array(states)


def inverted(result: Result, values: Mapping[Symbol, Fraction], digits: int) -> Number:
    assert result.transform
    variable, transform = result.transform
    return laplace.invert(transform, variable, values, values[result.problem.time], digits)


def _in_problem(result: Result, inputs: Mapping[str, T]) -> dict[Symbol, T]:
    missing = [parameter.name for parameter in result.parameters if parameter.name not in inputs]
    if missing:
        raise InputError(f"{result.name} needs a value for {', '.join(missing)}.")
    return {
        result.arguments.get(parameter, parameter): inputs[parameter.name] for parameter in result.parameters
    }
