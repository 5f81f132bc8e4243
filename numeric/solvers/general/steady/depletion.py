"""Rates that do not fade as fast as their reactant, and so can use it up and leave a dead core.

Such a rate has no derivative at zero concentration. It is rounded off below a small concentration, the
softness, which the solver lowers until it no longer shows in the answer.
"""

import sympy as sp
from sympy import Expr, Symbol


def soft_power(concentration: Expr, order: Expr, softness: Expr) -> Expr:
    """concentration**order, turned linear where the concentration is under the softness."""
    return concentration * (concentration**2 + softness**2) ** ((order - sp.S.One) / 2)


def softened(expression: Expr, concentration: Symbol, softness: Symbol) -> Expr:
    powers = _fractional_powers(expression, concentration)
    return expression.xreplace({power: soft_power(concentration, power.exp, softness) for power in powers})


def stopped(source: Expr, concentration: Symbol, softness: Symbol) -> Expr:
    """What to add to a second derivative, so that consumption at zero concentration stops there."""
    return _consumption_at_zero(source, concentration) * (soft_power(concentration, sp.S.Zero, softness) - 1)


def lowest_order(source: Expr, concentration: Symbol) -> float:
    """The order of the consumption as the concentration goes to zero, or 1 if it is no less."""
    if _consumption_at_zero(source, concentration) != 0:
        return 0.0
    return min((float(power.exp) for power in _fractional_powers(source, concentration)), default=1.0)


def has_root_of(expression: Expr, concentration: Symbol) -> bool:
    """A power that is not whole has no real value at a negative concentration."""
    return any(p.base == concentration and not p.exp.is_integer for p in expression.atoms(sp.Pow))


def _fractional_powers(expression: Expr, concentration: Expr) -> list[sp.Pow]:
    powers = expression.atoms(sp.Pow)
    return [p for p in powers if p.base == concentration and p.exp.is_number and 0 < p.exp < 1]


def _consumption_at_zero(source: Expr, concentration: Symbol) -> Expr:
    remaining = source.xreplace({concentration: sp.S.Zero})
    if remaining.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds) or remaining.is_nonpositive:
        return sp.S.Zero
    return remaining if remaining.is_nonnegative else sp.Max(remaining, 0)
