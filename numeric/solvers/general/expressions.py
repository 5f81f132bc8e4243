"""From a problem's SymPy expressions to numbers and NumPy functions."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy import Basic, Eq, Expr, Symbol

from derive.evaluate.arrays import array_function
from derive.model import Problem, name_of
from derive.support.errors import InputError

Array = NDArray[np.float64]
Numbers = Mapping[Symbol, float]
ELSEWHERE = sp.Float("0.7318")
"""A value for symbols that do not matter, unlikely to be special to any formula."""


@lru_cache(maxsize=512)
def compiled(arguments: tuple[Symbol, ...], expressions: tuple[Expr, ...]) -> Callable[..., Array]:
    """A function of arrays that broadcast, with one expression's value in each place of a last axis."""
    function = array_function(arguments, expressions)

    def evaluate(*arrays: Any) -> Array:
        values = np.empty((*np.broadcast_shapes(*map(np.shape, arrays)), len(expressions)))
        with np.errstate(all="ignore"):
            for index, value in enumerate(function(*(np.asarray(array, float) for array in arrays))):
                imaginary = np.iscomplexobj(value)
                values[..., index] = np.where(value.imag, np.nan, value.real) if imaginary else value
        return values

    return evaluate


def along(expression: Expr, variable: Symbol) -> Callable[[Array], Array]:
    return lambda x: compiled((variable,), (expression,))(x)[..., 0]


def with_numbers(expression: Expr, values: Numbers) -> Expr:
    """Put numbers in for symbols. Whole ones go in as integers, so that c**n with n = 2 is a square."""
    return sp.sympify(expression, strict=True).xreplace(
        {
            symbol: sp.Integer(int(value)) if value.is_integer() and abs(value) < 100 else sp.Float(value, 20)
            for symbol, value in values.items()
        }
    )


def residual(equation: Eq) -> Expr:
    return carried_out(equation.lhs - equation.rhs)


def carried_out(expression: Expr, spared: frozenset[Symbol] = frozenset()) -> Expr:
    """Work derivatives of products and sums down to derivatives of the unknowns. Integrals stay.

    So does a derivative by one of `spared`, on which the unknowns depend without showing it.
    """
    return expression.replace(
        lambda part: isinstance(part, sp.Derivative) and spared.isdisjoint(part.variables),
        lambda part: part.doit(deep=False),
    )


def parameters_of(problem: Problem, *expressions: Expr) -> set[Symbol]:
    """The symbols that need a number before the problem is solved and the expressions are measured."""
    spans = [*problem.constants, *problem.coordinates]
    parts = [
        *expressions,
        *problem.equations,
        *(part for condition in problem.conditions for part in (condition.point, condition.equation)),
        *(end for span in spans for end in (span.low, span.high)),
        *(end for ends in problem.regions.values() for end in ends),
    ]
    symbols = {symbol for part in parts if isinstance(part, Basic) for symbol in part.free_symbols}
    return symbols - {*problem.variables, *(span.variable for span in problem.constants)}


def unknowns_by_name(problem: Problem) -> dict[str, Expr]:
    return {name_of(unknown): unknown for unknown in problem.unknowns}


def same_point(first: Expr, second: Expr) -> bool:
    if first.is_number and second.is_number:
        return bool(np.isclose(float(first), float(second), rtol=1e-14, atol=0))
    return bool(first == second)


def side_at(unknown: Expr, ends: tuple[Expr, Expr], variable: Symbol, point: Expr) -> int:
    """Return 0 if a condition stands at the lower end of an unknown's region, and 1 if at the upper."""
    for side, end in enumerate(ends):
        if same_point(point, end):
            return side
    raise InputError(f"A condition on {unknown} stands at {variable} = {point}, which is not an end.")


def regularity(rate: Expr, variable: Symbol, point: Expr) -> Expr:
    """What must vanish for `rate` to stay finite at a singular point. Any other point is refused."""
    terms = sp.Add.make_args(sp.expand_mul(rate))
    singular = [term for term in terms if sp.denom(term).xreplace({variable: point}).is_zero]
    if not singular:
        raise InputError(
            f"Every solution is bounded at {variable} = {point}, so that condition fixes nothing."
        )
    return sp.numer(sp.together(sp.Add(*singular)))
