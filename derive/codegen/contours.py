"""An inverse Laplace transform as an integral along a line, which generated code can sum.

With p = shift + y^2/t, the contour is y = middle + i u. At short times the middle is the saddle of the
exponential, which keeps the relative error small far down a profile's tail.
"""

from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from derive.codegen.formula import Formula, formula_of
from derive.codegen.special import polynomial
from derive.evaluate.inverse_arrays import parts_of
from derive.expression.symbolic import InverseTransform
from derive.model import ClosedForm, Result

LEAST_MIDDLE = 2
_BESSEL_REACH, _BESSEL_TERMS = 4, 20


class ContourIntegrand(NamedTuple):
    middle: sp.Expr
    term: sp.Expr
    """Its real part, integrated over u > 0, is the inverse."""
    slope: sp.Expr | None
    """Where drift or decay draw the saddle in from `middle`: what rises through zero at it, as y does."""


def line_of(inverse: InverseTransform, y: sp.Symbol) -> ContourIntegrand:
    p, t, shift = inverse.variable, inverse.time, inverse.abscissa
    exponent, rest = parts_of(inverse.body)
    depth = -exponent.replace(lambda part: part.is_Pow and part.base.has(p), lambda _: sp.S.One)
    term = 2 * y / (sp.pi * t) * sp.exp(y**2 + shift * t + exponent) * rest
    middle = sp.Max(LEAST_MIDDLE, depth / (2 * sp.sqrt(t)), evaluate=False) if depth != 0 else LEAST_MIDDLE
    on_line = {p: shift + y**2 / t}
    height = exponent.xreplace(on_line)
    is_even = all(sp.expand(each.base).subs(y, 0) == 0 for each in height.atoms(sp.Pow) if each.has(y))
    return ContourIntegrand(sp.S(middle), term.xreplace(on_line), None if is_even else 2 * y + height.diff(y))


def contour_formula(result: Result) -> Formula:
    """A root only places the contour. One that code cannot find gives way to 0, which serves as well."""
    formula = formula_of(replace(result, method=ClosedForm(result.computed, result.roots)))
    expression, roots = formula.expression, []
    for root in formula.roots:
        if (root.high - _BESSEL_REACH).is_negative:
            root = replace(root, residual=root.residual.replace(sp.besselj, _as_power_series))
        if not expression.has(root.symbol):
            continue
        if Formula(root.residual + root.high, (), formula.domains).missing_routines:
            expression = expression.xreplace({root.symbol: sp.S.Zero})
        else:
            roots.append(root)
    return Formula(expression, tuple(roots), formula.domains)


def _as_power_series(order: sp.Expr, x: sp.Expr) -> sp.Expr:
    terms = (
        sp.Rational(-1, 4) ** k / (sp.factorial(k) * sp.gamma(k + order + 1)) for k in range(_BESSEL_TERMS)
    )
    return (x / 2) ** order * polynomial(x**2, *terms)
