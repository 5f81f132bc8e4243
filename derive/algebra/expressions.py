"""Substitution and evaluation that respect unknown functions and singular points."""

from collections.abc import Callable

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.termwise import integral, limit


def equal(lhs: sp.Expr | int, rhs: sp.Expr | int) -> sp.Eq:
    """An equation that SymPy does not collapse to true or false."""
    return sp.Eq(lhs, rhs, evaluate=False)


def on_both_sides(relation: sp.Rel, change: Callable[[sp.Expr], sp.Expr]) -> sp.Rel:
    return relation.func(change(relation.lhs), change(relation.rhs), evaluate=False)


def residual(relation: sp.Rel) -> sp.Expr:
    return relation.lhs - relation.rhs


def put(expr: sp.Expr, old: sp.Expr, new: sp.Expr) -> sp.Expr:
    """Replace `old`. An unknown function is replaced at whatever arguments it has."""
    if not (isinstance(old, AppliedUndef) and all(argument.is_Symbol for argument in old.args)):
        return expr.subs(old, new)
    return expr.replace(
        lambda part: part.func == old.func and len(part.args) == len(old.args),
        lambda call: value_at(new, dict(zip(old.args, call.args, strict=True))),
    )


def value_at(expr: sp.Expr, point: dict[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The value at a point, or the limit there where plain substitution has no meaning."""
    moved = {symbol: value for symbol, value in point.items() if symbol != value}
    plain = expr.subs(moved, simultaneous=len(moved) > 1)
    if expr.has(AppliedUndef) or not plain.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return plain
    for symbol, value in moved.items():
        expr = limit(expr, symbol, value)
    return expr


def evaluated(expr: sp.Expr) -> sp.Expr:
    """Carry out the derivatives, evaluations and integrals, from the inside outwards."""
    if not expr.has(sp.Derivative, sp.Subs, sp.Integral):
        return expr
    if isinstance(expr, sp.Derivative):
        return evaluated(expr.expr).diff(*expr.variable_count)
    if isinstance(expr, sp.Subs):
        return value_at(evaluated(expr.expr), dict(zip(expr.variables, expr.point, strict=True)))
    if isinstance(expr, sp.Integral):
        integrand = evaluated(expr.function)
        if integrand.has(AppliedUndef):
            return sp.Integral(integrand, *expr.limits)
        return integral(integrand, expr.limits)
    return expr.func(*map(evaluated, expr.args))
