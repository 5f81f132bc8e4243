"""The float64 value of any subexpression at many points at once."""

from collections.abc import Mapping, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np
from sympy import Expr, Function, Piecewise, Symbol, log

from derive.codegen.primitives import find_root
from derive.codegen.special import ROUTINES, has_routine
from derive.evaluate.arrays import constant, is_constant, numpy_operation
from derive.expression.symbolic import head_of
from derive.model import Root

Columns = Mapping[Symbol, Any]

_ROUNDING = 2.0**-53


class Probe:
    """Call inside np.errstate(all="ignore"). What has no routine is NaN.

    With `keep_cancelled`, a sum that rounding took to zero is given the size of that rounding instead,
    so that what it feeds can still be traced back to it; and an underflow times a huge number is NaN.
    """

    def __init__(self, columns: Columns, roots: Sequence[Root] = (), keep_cancelled: bool = False) -> None:
        self._values: dict[Expr, Any] = dict(columns)
        self._exact = set(columns)
        self._keep_cancelled = keep_cancelled
        for root in roots:
            known = sorted(root.residual.free_symbols - {root.symbol}, key=str)
            residual = partial(_residual, root, known)
            self._values[root.symbol] = find_root(
                residual, *(self(part) for part in (root.low, root.high, root.guess, *known))
            )

    def __call__(self, node: Expr) -> Any:
        if node not in self._values:
            self._values[node] = self._compute(node)
        return self._values[node]

    def assume(self, rounded: Columns) -> None:
        """Give values to symbols that are not inputs, and so carry rounding."""
        self._values.update(rounded)

    def is_exact(self, node: Expr) -> bool:
        """Whether float64 holds it with no rounding: an input, or an input times a power of two."""
        if node.is_Rational:
            return abs(node.p) < 2**53 and node.q.bit_count() == 1
        if node.is_Mul and len(node.args) == 2 and is_power_of_two(node.args[0]):
            return self.is_exact(node.args[1])
        return node in self._exact

    def _compute(self, node: Expr) -> Any:
        if is_constant(node):
            return constant(node)
        if isinstance(node, Function) and not isinstance(node, Piecewise) and not has_routine(node):
            return np.float64("nan")
        parts = [self(part) for part in node.args]
        value = apply(node, parts)
        rounded = not all(map(self.is_exact, node.args))
        if self._keep_cancelled and rounded and (node.is_Add or isinstance(node, log)):
            return np.where(value == 0, _ROUNDING * reduce(np.maximum, map(np.abs, parts)), value)
        if self._keep_cancelled and node.is_Mul:
            return np.where((value == 0) & (reduce(np.maximum, map(np.abs, parts)) > 1e60), np.nan, value)
        return value


def apply(node: Expr, parts: Sequence[Any]) -> Any:
    """The node's operation on the given values of its arguments."""
    routine = ROUTINES.get(node.func.__name__)
    compute = routine.call if routine else numpy_operation(*head_of(node))
    return compute(*parts) if compute else np.float64("nan")


def is_power_of_two(node: Expr) -> bool:
    return bool(node.is_Rational and (abs(node.p) * node.q).bit_count() == 1)


def _residual(root: Root, known: Sequence[Symbol], x: Any, *values: Any) -> Any:
    return Probe({root.symbol: x, **dict(zip(known, values, strict=True))})(root.residual)
