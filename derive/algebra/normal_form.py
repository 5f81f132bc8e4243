"""The normal form of a differential equation: its residual, with a symbol for each unknown and derivative.

In that form an equation can be differentiated by an unknown, solved for its highest derivative, or compiled.
It serves the symbolic methods and the numerical solvers alike, in any number of variables.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy as sp

from derive.algebra.expressions import evaluated, residual
from derive.algebra.zero import unknown_parts


def order_in(expr: sp.Basic, variable: sp.Expr | None) -> int:
    """The order of the highest derivative by `variable` in an expression."""
    return max((part.variables.count(variable) for part in expr.atoms(sp.Derivative)), default=0)


@dataclass(frozen=True)
class NormalForm:
    """An equation as `residual` = 0. Its parts are the unknowns, and their derivatives and integrals."""

    residual: sp.Expr
    symbols: dict[sp.Expr, sp.Dummy]
    """The symbol that stands in the residual for each part."""

    def coefficient(self, part: sp.Expr) -> sp.Expr:
        """The derivative of the residual by a part, which is zero if the equation does not hold it."""
        return self.residual.diff(self.symbols[part]) if part in self.symbols else sp.S.Zero

    @property
    def source(self) -> sp.Expr:
        """What is left of the residual when every unknown is zero."""
        return self.residual.subs(dict.fromkeys(self.symbols.values(), sp.S.Zero))

    @property
    def is_linear(self) -> bool:
        return not any(self.coefficient(part).has(*self.symbols.values()) for part in self.symbols)

    def parts_of(self, unknown: sp.Expr) -> list[sp.Expr]:
        """The unknown and those of its derivatives that the equation holds, leaving out values at a point."""
        return [part for part in self.symbols if unknown == (part.expr if part.is_Derivative else part)]

    def order(self, unknown: sp.Expr, variable: sp.Symbol) -> int:
        """The order of the equation in one unknown and one variable."""
        return max((order_in(part, variable) for part in self.parts_of(unknown)), default=0)

    def leading(self, variable: sp.Symbol, unknown: sp.Expr | None = None) -> sp.Expr:
        """The highest derivative by a variable, of one unknown or of any."""
        parts = self.symbols if unknown is None else self.parts_of(unknown)
        return max(parts, key=lambda part: order_in(part, variable))

    def with_parts(self, replacement: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
        """The residual, with the replacement of each part in the place of its symbol."""
        return self.residual.xreplace({symbol: replacement(part) for part, symbol in self.symbols.items()})


class JetSymbols(dict[sp.Expr, sp.Dummy]):
    """The symbol of each unknown and derivative, made on first use. A system's equations share one table."""

    def __init__(self, **assumptions: bool) -> None:
        super().__init__()
        self._assumptions = assumptions

    def __missing__(self, part: sp.Expr) -> sp.Dummy:
        return self.setdefault(part, sp.Dummy(**self._assumptions))

    def normal_form(self, expr: sp.Expr) -> NormalForm:
        """The normal form of a residual in which derivatives of products have been carried out."""
        symbols = {part: self[part] for part in sorted(unknown_parts(expr), key=str)}
        return NormalForm(expr.xreplace(symbols), symbols)


def normal_form(stated: sp.Eq | sp.Expr) -> NormalForm:
    """The normal form of one equation, or of an expression that is taken as a residual."""
    return JetSymbols().normal_form(evaluated(residual(stated) if isinstance(stated, sp.Eq) else stated))


def standard_form(equation: sp.Eq, unknown: sp.Expr) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """The drift, decay and source of a linear equation written as y'' + drift y' - decay y + source = 0.

    The derivatives are by the unknown's first argument. An equation of lower order gives None.
    """
    form = normal_form(equation)
    second, first, zeroth = (form.coefficient(unknown.diff(unknown.args[0], n)) for n in (2, 1, 0))
    if second == 0:
        return None
    return sp.cancel(first / second), sp.cancel(-zeroth / second), sp.factor(form.source / second)


def is_linear(relations: Iterable[sp.Basic | None]) -> bool:
    """Whether every equation among them is linear in the unknowns. A demand of boundedness is linear."""
    return all(normal_form(each).is_linear for each in relations if isinstance(each, sp.Eq))
