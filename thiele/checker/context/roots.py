"""A symbol that an equation gives only implicitly. An indexed one means its rising positive roots."""

from collections.abc import Iterable

from derive.evaluate.precise.zeros import phases_in
from derive.expression.tree import ONE, Op, Term, contains, difference, name, names_in, walk
from thiele.checker.testing.claim import Claim


def indexed_roots(claim: Claim, equations: Iterable[Claim]) -> dict[str, Term]:
    """For each name such as b_n under a sum over n, by the first equation that has waves in it."""
    sums = [node for node in claim.nodes() if node.op == Op.SUM]
    found: dict[str, Term] = {}
    for equation in equations:
        residual = difference(equation.left, equation.right)
        for body, index, first in (node.args[:3] for node in sums):
            own = [each for each in names_in(body) & equation.names if each.partition("_")[2] == index.text]
            others = {
                each for each in equation.names if each.partition("_")[2] == index.text or each == index.text
            }
            is_plain = not contains(residual, Op.SUM, Op.INTEGRAL, Op.DIFF, Op.APPLY)
            if len(own) == 1 == len(others) and is_plain and first == ONE and phases_in(residual, own[0]):
                found.setdefault(own[0], Term(Op.ROOT, (residual, name(own[0]), index)))
    return found


def implicit_root(symbol: str, equation: Claim) -> Term | None:
    """The one positive root, or with a subscript that is a number, that one of them."""
    residual, label = difference(equation.left, equation.right), symbol.partition("_")[2]
    if any(node.op in (Op.SUM, Op.INTEGRAL, Op.DIFF, Op.APPLY) for node in walk(residual)):
        return None
    if not phases_in(residual, symbol):
        return Term(Op.ROOT, (residual, name(symbol), ONE))
    return Term(Op.ROOT, (residual, name(symbol), Term(Op.NUMBER, text=label))) if label.isdigit() else None
