"""A transform with its exponential growth taken out, so that it can be computed at any p."""

from collections.abc import Iterable
from typing import Any

import sympy as sp

from derive.algebra.expressions import is_radical
from derive.algebra.points import Quantities
from derive.algebra.signs import proved_sign, usual_sign
from derive.expression.symbolic import sympy_function
from derive.support.errors import NoClosedForm

Rates = dict[sp.Expr, sp.Expr]
"""An exponent: for each square root of p plus a constant, its coefficient."""

_RISE: Any = sympy_function("rise")
_SCALED: dict[type, Any] = {sp.besseli: sympy_function("ive"), sp.besselk: sympy_function("kve")}


def with_plain_roots(expr: sp.Expr, p: sp.Symbol) -> sp.Expr:
    """Each sqrt(a p + b) as sqrt(a) sqrt(p + b/a)."""

    def plain(power: sp.Expr) -> sp.Expr:
        slope = sp.factor(power.base.diff(p))
        if slope.has(p) or not slope.is_positive:
            raise NoClosedForm("the transform holds a root that is not that of p plus a constant")
        return slope**power.exp * (p + sp.expand(sp.cancel(power.base.subs(p, 0) / slope))) ** power.exp

    return expr.replace(lambda part: is_radical(part, p), plain)


def decaying_form(transform: sp.Expr, p: sp.Symbol, quantities: Quantities) -> sp.Expr:
    """One exponential, times a part in which every other exponential decays as p grows."""
    rates, rest = _Splitter(p, quantities).split(with_plain_roots(transform, p))
    return sp.exp(_exponent(rates)) * rest


def leading_form(transform: sp.Expr, p: sp.Symbol, quantities: Quantities) -> sp.Expr:
    """For a large p: without the waves that the far end reflects, and with two terms of a Bessel function."""
    splitter = _Splitter(p, quantities)

    def leading(call: sp.Expr) -> sp.Expr:
        z = call.args[-1]
        if isinstance(call, sp.cosh | sp.sinh):
            side = splitter.side_of(z)
            return sp.exp(sp.expand_mul(side * z)) / 2 * (side if isinstance(call, sp.sinh) else 1)
        side = 1 if isinstance(call, sp.besseli) else -1
        size = 1 / sp.sqrt(2 * sp.pi) if side == 1 else sp.sqrt(sp.pi / 2)
        return size * sp.exp(side * z) / sp.sqrt(z) * (1 - side * (4 * call.args[0] ** 2 - 1) / (8 * z))

    return with_plain_roots(transform, p).replace(
        lambda part: part.has(p) and isinstance(part, (sp.cosh, sp.sinh, *_SCALED)), leading
    )


def _exponent(rates: Rates) -> sp.Expr:
    return sp.Add(*(sp.factor(rate) * root for root, rate in rates.items()))


class _Splitter:
    def __init__(self, p: sp.Symbol, quantities: Quantities) -> None:
        self.p, self.quantities = p, quantities

    def split(self, expr: sp.Expr) -> tuple[Rates, sp.Expr]:
        if not any(call.has(self.p) for call in expr.atoms(sp.Function)):
            return {}, expr
        if expr.is_Mul:
            parts = [self.split(factor) for factor in expr.args]
            return _combined((rates, 1) for rates, _ in parts), sp.Mul(*(rest for _, rest in parts))
        if expr.is_Pow and expr.exp.is_Integer:
            rates, rest = self.split(expr.base)
            return _combined([(rates, expr.exp)]), rest**expr.exp
        if expr.is_Add:
            return self._sum([self.split(term) for term in expr.args])
        if isinstance(expr, sp.exp):
            constant, varying = sp.expand_mul(expr.args[0]).as_independent(self.p, as_Add=True)
            return self._rates(varying), sp.exp(constant)
        if isinstance(expr, sp.cosh | sp.sinh):
            side = self.side_of(expr.args[0])
            rates = self._rates(side * expr.args[0])
            if isinstance(expr, sp.sinh):
                return rates, side * _RISE(2 * _exponent(rates)) / 2
            return rates, (1 + sp.exp(-2 * _exponent(rates))) / 2
        if expr.func in _SCALED and expr.args[0] in (0, 1) and self.side_of(expr.args[1]) == 1:
            growth = expr.args[1] if isinstance(expr, sp.besseli) else -expr.args[1]
            return self._rates(growth), _SCALED[expr.func](*expr.args)
        raise NoClosedForm("the transform holds a function whose growth is not known")

    def side_of(self, argument: sp.Expr) -> sp.Expr:
        """The sign of its leading part."""
        rate = sp.Add(*self._rates(argument).values())
        return sp.S(proved_sign(rate, self.quantities) or sp.sign(sp.factor(rate)))

    def _rates(self, argument: sp.Expr) -> Rates:
        rates: Rates = {}
        for term in sp.Add.make_args(sp.expand_mul(argument)):
            rate, root = term.as_independent(self.p, as_Add=False)
            if not (root.is_Pow and root.exp == sp.S.Half):
                raise NoClosedForm("the transform holds a function whose growth is not known")
            rates[root] = rates.get(root, 0) + rate
        return rates

    def _sum(self, parts: list[tuple[Rates, sp.Expr]]) -> tuple[Rates, sp.Expr]:
        """The samples only pick the terms that may lead. A wrong pick costs a proof, and never a digit."""
        roots = sorted({root for rates, _ in parts for root in rates}, key=str)
        leaders = {root: self._leaders([rates.get(root, sp.S.Zero) for rates, _ in parts]) for root in roots}
        terms = []
        for rates, rest in parts:
            lags = {
                root: sp.Max(*(sp.factor(leader - rates.get(root, 0)) for leader in leaders[root]))
                for root in roots
            }
            terms.append(rest * sp.exp(-sp.Add(*(lag * root for root, lag in lags.items()))))
        return {root: sp.Max(*leaders[root]) for root in roots}, sp.Add(*terms)

    def _leaders(self, rates: list[sp.Expr]) -> list[sp.Expr]:
        distinct = list(dict.fromkeys(map(sp.expand, rates)))
        return [
            rate
            for rate in distinct
            if not any(usual_sign(other - rate, self.quantities) == 1 for other in distinct if other != rate)
        ]


def _combined(parts: Iterable[tuple[Rates, sp.Expr | int]]) -> Rates:
    total: Rates = {}
    for rates, times in parts:
        for root, rate in rates.items():
            total[root] = total.get(root, 0) + times * rate
    return total
