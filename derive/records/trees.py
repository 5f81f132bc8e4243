"""SymPy expressions as data."""

from collections.abc import Iterable, Mapping

from sympy import Basic, Expr, Rational

from derive.model import Root
from derive.records.record import Form, RootRecord, Tree


def tree_of(expression: Basic) -> Tree:
    if expression.is_Symbol:
        return str(expression.name)
    if expression.is_Float:
        expression = Rational(str(expression))
    if expression.is_Integer:
        return int(expression)
    if expression.is_Rational:
        return ["Rational", int(expression.p), int(expression.q)]
    return [type(expression).__name__, *map(tree_of, expression.args)]


def form_of(expression: Expr, roots: Iterable[Root], ends: Mapping[str, str]) -> Form:
    recorded = (
        RootRecord(root.symbol.name, *map(tree_of, (root.residual, root.low, root.high, root.guess)))
        for root in roots
    )
    return Form(tree_of(expression), tuple(recorded), ends)
