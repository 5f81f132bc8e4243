"""Rates that do not fade as fast as their reactant, and so can use it up and leave a dead core.

Such a rate has no derivative at zero concentration, and one that saturates early almost none. Every
nonlinear rate is therefore made linear below a small concentration, the softness, which the solver lowers
until it no longer shows in the answer.
"""

import sympy as sp
from sympy import Expr, Symbol

from numeric.solvers.general.expressions import ELSEWHERE

_TINY = sp.Float("1e-100")


def softened(term: Expr, concentration: Symbol, softness: Symbol) -> Expr:
    if not term.diff(concentration).has(concentration) or _order(term, concentration) == 0:
        return term
    lifted = sp.sqrt(concentration**2 + softness**2)
    return term.xreplace({concentration: lifted}) * presence(concentration, softness)


def presence(concentration: Expr, softness: Expr | float) -> Expr:
    """1 where there is any, and 0 where there is none."""
    return concentration / sp.sqrt(concentration**2 + softness**2)


def stopped(source: Expr, concentration: Symbol, softness: Symbol) -> Expr:
    """What to add to a second derivative, so that consumption of order zero stops at zero concentration."""
    return _consumption_at_zero(source, concentration) * (presence(concentration, softness) - 1)


def lowest_order(source: Expr, concentration: Symbol) -> float:
    """The order of the consumption as the concentration goes to zero, or 1 if it is no less."""
    orders = [order for term in terms_of(source) if (order := _order(term, concentration))]
    return min([1.0, *orders, *([0.0] if _consumption_at_zero(source, concentration) != 0 else [])])


def has_root_of(expression: Expr, concentration: Symbol) -> bool:
    """A power that is not whole has no real value at a negative concentration."""
    powers = (power for power in expression.atoms(sp.Pow) if not power.exp.is_integer)
    return any(
        p.base.has(concentration) and p.base.xreplace({concentration: sp.S.Zero}).is_zero for p in powers
    )


def terms_of(expression: Expr) -> tuple[Expr, ...]:
    return sp.Add.make_args(sp.expand_mul(expression, deep=False))


def _order(term: Expr, concentration: Symbol) -> float:
    """The power of the concentration that a term follows as that goes to zero."""
    others = dict.fromkeys(term.free_symbols, ELSEWHERE)
    near, nearer = (abs(term.xreplace(others | {concentration: _TINY**power})) for power in (1, 2))
    order = sp.N(sp.log(nearer / near) / sp.log(_TINY))
    return round(float(order), 9) if order.is_Float and order.is_finite else 0.0


def _consumption_at_zero(source: Expr, concentration: Symbol) -> Expr:
    lasting = sp.Add(*(term for term in terms_of(source) if _order(term, concentration) == 0))
    remaining = lasting.xreplace({concentration: sp.S.Zero})
    if remaining.has(sp.zoo, sp.nan, sp.AccumBounds) or remaining.is_nonpositive:
        return sp.S.Zero
    return remaining if remaining.is_nonnegative else sp.Max(remaining, 0)
