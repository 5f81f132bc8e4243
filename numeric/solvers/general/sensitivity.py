"""Keep the rounding of exact inputs to float64 from changing a solver's answer unnoticed."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import on_both_sides
from derive.model import Result
from derive.support.errors import Unresolved
from numeric.solvers.general.expressions import Array, parameters_of

_CLOSE = 1e-4
"""Numbers that agree to this share lose more digits in a difference than a solver has to spare."""
_NUDGE = 8 * 2.0**-52


def despite_rounding(
    solved: Callable[[Result, dict[Symbol, float]], Array],
    result: Result,
    values: Mapping[Symbol, Fraction],
    tolerance: float,
) -> Array:
    """Solve in floats. If two numbers are nearly equal, move them apart and require the same answer."""
    result, values = _with_exact_sums(result, values)
    found = solved(result, {symbol: float(value) for symbol, value in values.items()})
    typed = {abs(Fraction(each.p, each.q)) for each in _formulas(result).atoms(sp.Rational)}
    given = {abs(value) for value in values.values()}
    pairs = pairwise(sorted(typed | given | {Fraction(1)}))
    close = sorted(
        {each for low, high in pairs if high - low < _CLOSE * high for each in (low, high)} & given
    )
    if not (close and found.size):
        return found
    factors = {size: 1 + _NUDGE * (1 + rank) for rank, size in enumerate(close) if size not in typed}
    again = solved(
        result, {symbol: float(value) * factors.get(abs(value), 1) for symbol, value in values.items()}
    )
    with np.errstate(all="ignore"):
        gap = np.abs(again - found).max(axis=-1) if again.shape == found.shape else np.array(np.inf)
        change = np.max(np.where(gap == 0, 0, gap / np.abs(found).max(axis=-1)))
    if not change <= tolerance / 2:
        raise Unresolved(
            "The value depends on a difference between inputs that float64 does not hold well enough. "
            "State the problem for the departure from their common value.",
            int(np.floor(-np.log10(np.fmin(2 * change, 1)))),
        )
    return found


def _formulas(result: Result) -> sp.Tuple:
    problem = result.problem
    stated = (each.equation for each in problem.conditions if each.equation is not None)
    return sp.Tuple(result.definition, *problem.equations, *stated)


def _with_exact_sums(
    result: Result, values: Mapping[Symbol, Fraction]
) -> tuple[Result, dict[Symbol, Fraction]]:
    """Make a new parameter of each sum of parameters in which terms cancel, or one is all but lost."""
    problem, formulas, sums = result.problem, _formulas(result), {}
    varied = {each.args[1] for each in formulas.atoms(sp.Limit)}
    varied.update(*(each.variables for each in formulas.atoms(sp.Derivative, sp.Integral, sp.Subs)))
    fixed = (parameters_of(problem, result.definition) - varied) & values.keys()
    exact = {symbol: sp.Rational(values[symbol]) for symbol in fixed}

    def gathered(total: Expr) -> Expr:
        terms = [term for term in total.args if term.free_symbols <= fixed and not term.has(AppliedUndef)]
        if len(terms) < 2 or not sp.Tuple(*terms).free_symbols:
            return total
        numbers = [term.xreplace(exact) for term in terms]
        numbers = [each if each.is_Rational else each.evalf(60) for each in numbers]
        if not all(each.is_Rational or (each.is_Float and abs(sp.log(abs(each))) < 700) for each in numbers):
            return total
        size = sum(map(abs, numbers))
        if not any(abs(each) < _CLOSE * size for each in (sum(numbers), *filter(None, numbers))):
            return total
        name, number = Symbol(f"({sp.Add(*terms)})", real=True), sp.Rational(sum(numbers))
        sums[name] = Fraction(number.p, number.q)
        return sp.Add(name, *(term for term in total.args if term not in terms))

    def changed(part: Expr) -> Expr:
        return part.replace(lambda each: each.is_Add, gathered)

    conditions = tuple(
        each if each.equation is None else replace(each, equation=on_both_sides(each.equation, changed))
        for each in problem.conditions
    )
    equations = tuple(on_both_sides(each, changed) for each in problem.equations)
    problem = replace(problem, equations=equations, conditions=conditions)
    definition = changed(result.definition)
    return replace(result, problem=problem, definition=definition) if sums else result, {**values, **sums}
