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
    if not expr.has(sp.Derivative, sp.Subs, sp.Integral, sp.Limit):
        return expr
    if isinstance(expr, sp.Derivative):
        return evaluated(expr.expr).diff(*expr.variable_count)
    if isinstance(expr, sp.Subs):
        body, point = evaluated(expr.expr), dict(zip(expr.variables, expr.point, strict=True))
        # SymPy would turn the slope at x = L into a derivative by L.
        slopes = {
            each: sp.Dummy() for each in body.atoms(sp.Derivative) if set(each.variables) & point.keys()
        }
        there = {mark: sp.Subs(each, expr.variables, expr.point) for each, mark in slopes.items()}
        return value_at(body.xreplace(slopes), point).xreplace(there)
    if isinstance(expr, sp.Limit):
        body, (variable, point) = evaluated(expr.args[0]), expr.args[1:3]
        return expr.func(body, *expr.args[1:]) if body.has(AppliedUndef) else limit(body, variable, point)
    if isinstance(expr, sp.Integral):
        integrand = evaluated(expr.function)
        if integrand.has(AppliedUndef):
            return sp.Integral(integrand, *expr.limits)
        return integral(integrand, expr.limits)
    return expr.func(*map(evaluated, expr.args))


def weight_of(part: sp.Expr, expr: sp.Expr) -> sp.Expr:
    """The derivative by a part, such as a function, as if that were a symbol."""
    mark = sp.Dummy()
    return expr.xreplace({part: mark}).diff(mark).xreplace({mark: part})


def linear_root(expr: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """The value of x at which an expression that is linear in x vanishes."""
    return -expr.subs(x, 0) / expr.diff(x)


def is_radical(part: sp.Expr, symbol: sp.Symbol) -> bool:
    """Whether a part is a power whose base holds the symbol and whose exponent is no integer."""
    return bool(part.is_Pow and not part.exp.is_Integer and part.base.has(symbol))


def with_factored_radicands(expr: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    """Factor what stands under each root that holds the symbol, so that squares come out of it."""
    return expr.replace(lambda part: is_radical(part, symbol), lambda root: sp.factor(root.base) ** root.exp)
