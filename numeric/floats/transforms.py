"""A result straight from its Laplace transform, where that provably suits our contour."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from derive.evaluate.inverse_arrays import expression_function
from derive.expression.symbolic import InverseTransform
from derive.model import Result
from derive.model.domains import domains_of


def transform_function(result: Result) -> Callable[..., Any] | None:
    """Build a function of flat columns, in the order of the parameters, which gives NaN where unsure."""
    time = result.problem.time
    if result.transform is None or time not in result.parameters:
        return None
    p, transform = result.transform
    if transform.free_symbols - {p, *result.parameters} or transform.has(time):
        return None
    signed = {
        symbol: sp.Dummy(positive=True) if domain.low.is_nonnegative else sp.Dummy(real=True)
        for symbol, domain in domains_of(result).items()
    }
    variable = sp.Dummy()
    if not _is_regular(transform.xreplace({**signed, p: variable}), variable):
        return None
    # Each exponential has a saddle of its own.
    nodes = [InverseTransform(term, p, time, 0) for term in _by_exponential(transform)]
    return expression_function(result.parameters, sp.Add(*nodes))


def _by_exponential(transform: sp.Expr) -> list[sp.Expr]:
    if transform.is_Add and transform.has(sp.exp):
        return [term for part in transform.args for term in _by_exponential(part)]
    for factor in transform.args if transform.is_Mul else ():
        if factor.is_Add and factor.has(sp.exp):
            rest = sp.Mul(*(each for each in transform.args if each != factor))
            return [term for part in factor.args for term in _by_exponential(part * rest)]
    return [transform]


def _is_regular(node: sp.Expr, p: sp.Symbol) -> bool:
    """Whether it is analytic off the negative axis, and holds no delay."""
    if node == p:
        return True
    if not node.has(p):
        return all(
            part.is_Atom or part.is_Add or part.is_Mul or part.is_Pow for part in sp.preorder_traversal(node)
        )
    if node.is_Add or node.is_Mul:
        return all(_is_regular(part, p) for part in node.args)
    if isinstance(node, sp.exp):
        return _is_regular(node.args[0], p) and _growth(node.args[0], p) <= sp.S.Half
    if not (node.is_Pow and node.exp.is_Rational and _is_regular(node.base, p)):
        return False
    if node.exp.is_Integer:
        return node.exp > 0 or min(_turn(node.base, p), _turn(-node.base, p)) <= 1
    return _turn(node.base, p) <= 1


def _growth(node: sp.Expr, p: sp.Symbol) -> sp.Expr:
    """A power of p that it does not outgrow."""
    if node == p or not node.has(p):
        return sp.S(int(node == p))
    if node.is_Pow:
        return max(node.exp, 0) * _growth(node.base, p)
    if node.is_Add or node.is_Mul:
        return (max if node.is_Add else sum)(_growth(part, p) for part in node.args)
    return sp.oo


def _turn(node: sp.Expr, p: sp.Symbol) -> sp.Expr:
    """A number n such that its argument lies between 0 and n times that of p.

    With n at most 1, its terms lie in one half-plane, and so it has no zero and meets no cut.
    """
    if node == p:
        return sp.S.One
    if not node.has(p):
        return sp.S.Zero if node.is_positive else sp.oo
    if node.is_Pow and node.exp.is_Rational and node.exp > 0 and _turn(node.base, p) <= 1:
        return node.exp * _turn(node.base, p)
    if node.is_Add or node.is_Mul:
        return (max if node.is_Add else sum)(_turn(part, p) for part in node.args)
    return sp.oo
