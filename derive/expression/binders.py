"""The binders of a term that SymPy lacks."""

from typing import Any

import sympy as sp

from derive.expression.tree import Op


class Binder(sp.Expr):
    """Its arguments are a body, the variable that is bound in it, and then others."""

    is_commutative = True
    op: Op

    def __new__(cls, *arguments: Any) -> "Binder":
        return super().__new__(cls, *map(sp.S, arguments))

    @property
    def body(self) -> sp.Expr:
        return self.args[0]

    @property
    def variable(self) -> sp.Symbol:
        return self.args[1]

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.body.free_symbols - {self.variable} | sp.Tuple(*self.args[2:]).free_symbols

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr | None:
        if old != self.variable:
            return None
        return self.func(*self.args[:2], *(part.subs(old, new) for part in self.args[2:]))


class NthRoot(Binder):
    """The n-th positive zero of the body."""

    op = Op.ROOT
    is_positive = True


class InverseTransform(Binder):
    """The function of time whose Laplace transform is the body."""

    op = Op.INVERSE
    is_real = True

    @property
    def time(self) -> sp.Expr:
        return self.args[2]

    @property
    def abscissa(self) -> sp.Expr:
        """Every singularity of the body is real, and no larger than this."""
        return self.args[3]
