"""An expression's float64 value and an estimate of its rounding error, over real or complex arrays.

Each value carries the variance of its relative error, in roundings squared. Products only add variances,
which are mostly scalars, so the estimate costs about as much as the value.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np
from sympy import Expr, Symbol

from derive.evaluate.arrays import LOGIC, Arrays, constant
from derive.expression.fold import Evaluator, Folder, Operation, fixed, fold_shared
from derive.expression.tree import Op, Term

Estimate = Callable[..., tuple[Any, Any]]
"""A function of arrays that gives a value and how far off it may be."""

TOLERANCE = 1e-12
"""The relative error promised of a linear transient, for each unit of max(1, condition number)."""

_UNIT = 3e-16
"""The relative error of one rounding, with a margin for errors that happen to have the same sign."""
_STEP = 1e-6
_ROUTINE_VARIANCE = 25.0
_SMALLEST, _NEGLIGIBLE = 1e-307, 1e-290
_ALL_LOST = _UNIT**-2
_DECAYING = ("exp", "erfc", "erfc_of_minus")


def _erfc_condition(x: Any) -> Any:
    x = np.maximum(x, -1)
    return x * (2 * x + 3.2)


_CONDITIONS: dict[str, Callable[[Any], Any]] = {
    "exp": lambda x: x,
    "erfc": _erfc_condition,
    "erfc_of_minus": lambda x: _erfc_condition(-x),
    "erfcx": lambda x: 1 + 3 * np.minimum(x, 0) ** 2 if np.min(x) < 0 else 1.0,
    "bracketed": lambda x: 1.0,
}
"""Upper bounds on the condition number |x f'/f|. For other functions a finite difference estimates it."""


class _Rounded(NamedTuple):
    value: Any
    variance: Any


def with_running_error(
    arguments: Sequence[Symbol], expression: Expr, routines: Mapping[str, Operation] | None = None
) -> Estimate:
    """Return a function that gives the value and its error. Call that inside np.errstate(all="ignore")."""
    arithmetic = _RoundedArrays(arguments, routines)
    evaluator = fold_shared(arithmetic.term(expression), arithmetic)

    def estimate(*arrays: Any) -> tuple[Any, Any]:
        point = {name: _Rounded(array, 0.0) for name, array in zip(arithmetic.names, arrays, strict=True)}
        value, variance = evaluator(point)
        return value, _UNIT * np.sqrt(variance) * np.abs(value)

    return estimate


class _RoundedArrays(Arrays):
    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        if term.text in self.constants:
            return fixed(_Rounded(constant(self.constants[term.text]), 0.0 if self._is_whole(term) else 1.0))
        if term.op == Op.CASES:
            return partial(_chosen, [[*map(folded, case.args)] for case in term.args])
        return None

    def operation(self, term: Term) -> Operation:
        if term.op in (Op.ADD, Op.MULTIPLY):
            return _sum if term.op == Op.ADD else _product
        compute = super().operation(term)
        if term.op in (Op.RELATION, Op.AND, Op.OR) or term.text in LOGIC:
            return lambda *parts: _Rounded(compute(*(part.value for part in parts)), 0.0)
        if term.op == Op.POWER and term.args[1].text in self.constants:
            return lambda x, n: _Rounded(compute(x.value, n.value), 1 + n.value**2 * x.variance)
        inexact = [index for index, operand in enumerate(term.args) if not self._is_whole(operand)]
        return partial(_called, term.text, compute, inexact)

    def _is_whole(self, term: Term) -> bool:
        return term.text in self.constants and bool(self.constants[term.text].is_Integer)


def _chosen(cases: Sequence[Sequence[Evaluator]], point: Any) -> _Rounded:
    """Evaluate the first case that holds at each point. A case that no point takes is not computed."""
    if not cases:
        return _Rounded(np.float64("nan"), 0.0)
    value, *condition = cases[0]
    holds = condition[0](point).value if condition else True
    if np.all(holds):
        return value(point)
    otherwise = _chosen(cases[1:], point)
    if not np.any(holds):
        return otherwise
    return _Rounded(*(np.where(holds, *pair) for pair in zip(value(point), otherwise, strict=True)))


def _product(*factors: _Rounded) -> _Rounded:
    values, variances = (sorted(each, key=np.ndim) for each in zip(*factors, strict=True))
    return _Rounded(reduce(operator.mul, values), sum(variances, len(factors) - 1.0))


def _called(name: str, compute: Operation, inexact: Sequence[int], *parts: _Rounded) -> _Rounded:
    """Apply a function, and pass on the errors of its `inexact` arguments by their condition numbers."""
    value = compute(*(part.value for part in parts))
    if name == "times_exp":
        factor, x = parts
        return _Rounded(value, _ROUTINE_VARIANCE + factor.variance + _square(x.value) * x.variance)
    variance: Any = 1.0 if name == "exp" else _ROUTINE_VARIANCE
    for index in inexact:
        known = _CONDITIONS.get(name)
        condition = known(parts[index].value) if known else _condition(compute, parts, index, value)
        variance = variance + _square(condition) * parts[index].variance
    if name in _DECAYING and np.isrealobj(value) and np.min(value) < _SMALLEST:
        # A large factor may yet bring an underflow back.
        return _Rounded(np.maximum(value, _SMALLEST), np.where(value < _SMALLEST, _ALL_LOST, variance))
    return _Rounded(value, variance)


def _sum(*terms: _Rounded) -> _Rounded:
    parts = sorted(terms, key=lambda term: np.ndim(term.value))
    total = reduce(operator.add, (part.value for part in parts))
    divisor = total
    if not np.all(total):
        # What has cancelled wholly keeps a trace, so that its error is passed on.
        total = np.where(total == 0, 1e-30 * sum(np.abs(part.value) for part in parts), total)
        divisor = np.where(total == 0, 1, total)
    variance: Any = 1.0
    for part in parts:
        if np.ndim(part.variance) or part.variance or len(parts) > 2:
            # Partial sums round too.
            own = part.variance if np.ndim(part.variance) else max(part.variance, 1.0)
            variance = variance + _square(part.value / divisor) * own
    return _Rounded(total, variance)


def _condition(compute: Operation, parts: Sequence[_Rounded], number: int, value: Any) -> Any:
    """Estimate a function's condition number in one argument by a finite difference."""
    moved = compute(
        *(part.value * (1 - _STEP) if n == number else part.value for n, part in enumerate(parts))
    )
    measured = np.where(moved == value, 0, np.abs(moved / value - 1) / _STEP)
    # A difference cannot see the effect of a tiny argument.
    return np.maximum(measured, np.minimum(np.abs(parts[number].value), 1))


def _square(x: Any) -> Any:
    return x * x if np.isrealobj(x) else x.real**2 + x.imag**2


def picked(arrays: Sequence[Any], rows: Any) -> list[Any]:
    """Return these rows of each flat array, and each scalar as it is."""
    return [array[rows] if np.ndim(array) else array for array in arrays]


def vouched_for(estimate: Estimate, plain: Callable[..., Any], columns: Sequence[Any]) -> tuple[Any, Any]:
    """Return the values at flat arrays of arguments, and the rows that may miss the tolerance.

    The condition number is measured only where it matters, by moving an argument of `plain`, which gives the
    value alone. One that is the same at all points is not moved, unless all are.
    """
    shape = np.broadcast_shapes((1,), *map(np.shape, columns))
    value, error = (np.array(np.broadcast_to(part, shape), float) for part in estimate(*columns))
    rows = np.flatnonzero(~(error < TOLERANCE * np.abs(value)))
    doubtful = rows
    rows = rows[~(np.abs(value[rows]) + error[rows] < _NEGLIGIBLE)]
    hopeless = rows[~np.isfinite(error[rows] + value[rows])]
    rows = rows[np.isfinite(error[rows] + value[rows])]
    for number in [n for n, column in enumerate(columns) if np.ndim(column)] or range(len(columns)):
        if not rows.size:
            break
        moved = picked(columns, rows)
        moved[number] = moved[number] * (1 - _STEP)
        change = np.abs(plain(*moved) - value[rows]) - 4 * error[rows]
        rows = rows[~(error[rows] <= TOLERANCE / _STEP * change)]
    value[doubtful[np.abs(value[doubtful]) <= 2 * error[doubtful]]] = 0
    value[hopeless] = np.nan
    return value, rows
