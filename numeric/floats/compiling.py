"""Make a result's float64 function on the spot, by the same steps that write numeric/functions."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sympy import Expr, Piecewise, Symbol, piecewise_fold

from derive.codegen import primitives
from derive.codegen.code.describing import description
from derive.codegen.code.kernels import plain_kernel, quick_kernel
from derive.codegen.formula import Formula, formula_of
from derive.codegen.probe import Probe
from derive.codegen.rounding import excess_error
from derive.codegen.stabilise import stabilise
from derive.codegen.trust import Trust, trust_in
from derive.evaluate import running_error
from derive.model import Domain, Result
from derive.model.domains import domains_of
from derive.records import Record
from derive.support.errors import InputError
from numeric.floats import transients
from numeric.floats.arguments import (
    Arguments,
    End,
    FloatParameter,
    Floats,
    arrays_at,
    arrays_of,
    checked_arrays,
)
from numeric.floats.contours import contour_function, in_blocks
from numeric.floats.evaluation import Kernel, evaluate, warn_of_slow_path
from numeric.floats.provisos import beyond_formula, mend_delicate_ends
from numeric.floats.transforms import transform_function
from numeric.values.reference import reference_value

_POINTS = 20_000
"""More than a built-in result is tried at, because no test will sweep this one afterwards."""


class ResultFunction:
    """The float64 function of a result. Unlike a closure it can be pickled, and is then compiled again."""

    def __init__(self, result: Result, spare: tuple[str, ...] = (), delicate: Record | None = None) -> None:
        """`spare` names the problem's parameters that the result does not depend on. They may be given.

        `delicate` is the result's record, if it has delicate ends.
        """
        self._result, self._spare, self._delicate = result, spare, delicate
        self._names = [symbol.name for symbol in result.parameters]
        domains = domains_of(result)
        self._parameters = [_parameter(symbol.name, domains[symbol]) for symbol in result.parameters]
        self.tolerance = primitives.TOLERANCE
        """The relative error that a closed form is promised to keep within, over max(1, condition number)."""
        if result.computed is not None:
            self._by_contours = contour_function(result)
        elif result.expression is None:
            self._by_transform = transform_function(result)
        else:
            formula, trust = stable_form(result)
            self._kernel, self._reach = _guarded(formula, trust, self._names), trust.reach
            if not trust.throughout and transients.suits(result, formula):
                self._kernel = transients.transient_kernel(
                    result, formula, plain_kernel(formula, self._names)
                )
                self.tolerance = running_error.TOLERANCE
            self._quick = (
                quick_kernel(formula_of(result), self._names, trust.reach, _POINTS)
                if trust.throughout
                else None
            )
        limit = [f"It is {result.asymptote}. That is not tested here."] if result.asymptote else []
        self.__doc__ = "\n".join(description(result, {name: name for name in self._names}, *limit))

    def __reduce__(self) -> tuple[type, tuple[Result, tuple[str, ...], Record | None]]:
        return type(self), (self._result, self._spare, self._delicate)

    def __repr__(self) -> str:
        return f"<function {self._result.name}({', '.join(self._names)})>"

    def __call__(self, /, **given: ArrayLike) -> Floats:
        result = self._result
        if given.keys() - set(self._spare) != set(self._names):
            raise InputError(f"{result.name} takes {', '.join(self._names) or 'no parameters'}.")
        arguments = {parameter: given[parameter.name] for parameter in self._parameters}
        values = self._within_provisos(arguments) if result.provisos else self._values(arguments)
        if len(given) == len(arguments) and self._delicate is None:
            return values
        arrays, shape = arrays_of(
            {name: given[name] for name in (*self._names, *self._spare) if name in given}
        )
        values = np.broadcast_to(values, shape).copy()
        if self._delicate is not None:
            mend_delicate_ends(self._delicate, arrays, values)
        return values[()]

    def _values(self, arguments: Arguments) -> Floats:
        result = self._result
        if result.computed is not None:
            return self._by_contours(arguments)
        if result.expression is not None:
            return evaluate(self._exact, self._kernel, arguments, self._reach, self._quick, result.name)
        return self._without_formula(arguments)

    def _without_formula(self, arguments: Arguments) -> Floats:
        result, (arrays, shape) = self._result, checked_arrays(arguments)
        if self._by_transform is None:
            return _by_general_solver(result, arrays, math.prod(shape))
        values = in_blocks(self._by_transform, arrays, shape)
        problem, lost = result.problem, np.isnan(values)
        running = set(map(str, problem.variables))
        if (
            lost.any()
            and not lost.all()
            and all(each.size == 1 or name in running for name, each in arrays.items())
        ):
            # Like the solver's, the points of one solution are accurate relative to the largest of them.
            roughly = partial(
                self._by_transform, enough=running_error.TOLERANCE * np.abs(values[~lost]).max()
            )
            values[lost] = in_blocks(roughly, arrays_at(arrays, lost), values[lost].shape)
        if (lost := np.isnan(values)).any():
            values[lost] = _by_general_solver(result, arrays_at(arrays, lost), values.size)
        return values[()]

    def _within_provisos(self, arguments: Arguments) -> Floats:
        arrays, shape = checked_arrays(arguments)
        beyond = beyond_formula(self._result, arrays, shape)
        if not beyond.any():
            return self._values(arguments)
        values, rest = np.empty(shape), arrays_at(arrays, ~beyond)
        values[beyond] = _by_general_solver(self._result, arrays_at(arrays, beyond), values.size)
        if not beyond.all():
            values[~beyond] = self._values({each: rest[each.name] for each in arguments})
        return values[()]

    def _exact(self, point: Mapping[str, Fraction]) -> float:
        return float(reference_value(self._result, point, 18))


def is_switched(result: Result) -> bool:
    """Tell whether a closed form has terms that set in at a later time, as after a pulse or a late step."""
    time, expression = result.problem.time, result.expression
    if time is None or expression is None:
        return False
    return any(holds.has(time) for cases in expression.atoms(Piecewise) for _, holds in cases.args)


def stable_form(result: Result) -> tuple[Formula, Trust]:
    derived = formula_of(result)
    # Case by case, the terms of a pulse stand side by side, where a rewrite can join them.
    expression = piecewise_fold(derived.expression) if is_switched(result) else derived.expression
    return _stable_form(expression, derived.roots, tuple(derived.domains.items()))


@lru_cache(maxsize=64)
def _stable_form(expression: Expr, roots: Any, domains: Any) -> tuple[Formula, Trust]:
    formula = stabilise(Formula(expression, roots, dict(domains)))
    return formula, trust_in(formula, _POINTS)


def _guarded(formula: Formula, trust: Trust, names: list[str]) -> Kernel:
    """Compile a kernel that gives NaN for what it cannot vouch for, which sends that point to many digits."""
    if formula.missing_routines:
        return lambda *columns: np.nan
    kernel = plain_kernel(formula, names)
    symbols = sorted(formula.domains, key=lambda symbol: names.index(symbol.name))

    def examined(*columns: Any) -> Any:
        excess = excess_error(formula, dict(zip(symbols, columns, strict=True)))
        return np.where(excess <= 1, kernel(*columns), np.nan)

    return kernel if trust.throughout else examined


def _parameter(name: str, domain: Domain) -> FloatParameter:
    return FloatParameter(name, str(domain), _end(domain.low), _end(domain.high))


def _end(end: Expr) -> End:
    symbols: set[Symbol] = end.free_symbols
    return (lambda **others: Probe({s: others[s.name] for s in symbols})(end)) if symbols else float(end)


def _by_general_solver(result: Result, arrays: Mapping[str, Floats], count: int) -> Floats:
    from numeric.solvers import general

    if result.expression is not None or result.transform is not None:
        warn_of_slow_path(result.name, np.broadcast(*arrays.values(), 0).size, count, "need a solver")
    return general.floats(result, **arrays)[()]
