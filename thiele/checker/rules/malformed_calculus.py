"""Calculus that cannot be meant as it is written: a lost d, misplaced orders, a stray "= 0"."""

import re
from collections.abc import Iterator

from derive.expression.tree import ZERO, Op, Term, contains, names_in, walk
from derive.notation.reading.calculus import NO_DIFFERENTIAL, ORDERS_DIFFER
from derive.notation.reading.source import Unreadable
from thiele.checker.argument.variation import usage_of
from thiele.checker.context.functions import has_unknown_derivative
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.relations import Relation

_OF_REFUSAL = {
    NO_DIFFERENTIAL: "This integral does not say what it is taken over. Its differential seems to be lost.",
    ORDERS_DIFFER: "The orders of this derivative do not match. A second derivative is d^2 u/dy^2.",
}
_NEVER_ZERO = re.compile(r"(eta|Omega|Sh|Nu|Ha)(_\w+)?")


def doubt_on_refusal(refusal: Unreadable) -> str | None:
    return _OF_REFUSAL.get(refusal.problem)


def doubt_on_expression(expression: Term) -> str | None:
    """On a display without a relation: a sum of a derivative and another term is a balance."""
    terms = expression.args if expression.op == Op.ADD else ()
    with_derivative = [term for term in terms if has_unknown_derivative(term)]
    if with_derivative and len(terms) > max(2, len(with_derivative)):
        return 'This has the terms of a balance, but no "=". A sign or "= 0" seems to be lost.'
    return None


def malformed_calculus(page: JudgedPage) -> Iterator[Doubt]:
    variables = {each for line in page.lines.values() for each in usage_of(line.claim).variables}
    for relation in (each for each in page.findings if each.is_read):
        if sentence := _lost_d(relation, variables) or _stray_zero(relation):
            yield Doubt(relation, sentence)


def _lost_d(relation: Relation, variables: set[str]) -> str | None:
    claim = relation.readings[0]
    for side in claim.sides[relation.before is not None :]:
        for node in walk(side):
            bottom = node.args[1].text if node.op == Op.DIVIDE else ""
            if bottom[:1] == "d" and bottom[1:] in variables and _has_no_change(node.args[0]):
                return f"Something is divided by {bottom}, but the d above the bar seems to be lost."
    return None


def _has_no_change(top: Term) -> bool:
    """A difference over a step is a derivative in the making."""
    has_differential = any(each.startswith(("d", "Delta", '"')) for each in names_in(top))
    return bool(names_in(top)) and not has_differential and not contains(top, Op.AT, Op.APPLY, Op.ADD)


def _stray_zero(relation: Relation) -> str | None:
    head, claim = relation.head, relation.readings[0]
    ends_in_zero = (
        claim.right == ZERO and claim.relation == "=" and contains(claim.left, Op.DIFF, Op.INTEGRAL)
    )
    if head and ends_in_zero and _NEVER_ZERO.fullmatch(head.text):
        return f'This makes {head.text} zero. The "= 0" seems to be left over from another line.'
    return None
