"""A line that nothing was held against: does it bring something in, or is it just undecided?"""

from dataclasses import replace

from derive.expression.tree import ZERO, Op, contains, names_in, walk
from thiele.checker.catalogue.candidates import nearest_results
from thiele.checker.context.functions import is_opaque
from thiele.checker.context.memory import is_condition
from thiele.checker.link import Link
from thiele.checker.testing.arithmetic import is_printed_number
from thiele.checker.verdict import Verdict

_UNDECIDED = Verdict(
    "undecided", "Nothing is known to hold it against. Name a result with --against, or define its symbols."
)


def introduction(link: Link) -> Verdict:
    verdict = _kind_of(link)
    if verdict is _UNDECIDED and (nearest := nearest_results(link.for_catalogue(link.whole))):
        return replace(
            verdict, reason=f"{verdict.reason} By its names, the nearest are {', '.join(nearest)}."
        )
    return verdict


def _kind_of(link: Link) -> Verdict:
    claim, prose = link.claim, link.prose
    is_value = is_condition(claim) or (is_printed_number(claim.right) and not contains(claim.left, Op.ADD))
    if is_value and not link.is_chained:
        return Verdict("definition", "It states a value or a condition.")
    if link.is_usual_definition:
        return Verdict("definition", "It is a usual definition.")
    is_new = bool(claim.names - link.memory.names())
    is_concluded = prose.infers(strictly=False) or (prose.concludes and not is_new and not is_value)
    if is_concluded or (link.is_chained and not is_new and not is_value):
        return _UNDECIDED
    if is_value:
        return Verdict("definition", "It states a value or a condition.")
    if is_opaque(link.evaluable(claim)):
        return Verdict("definition", "It states a model, a condition or an equation to be solved.")
    if ZERO in claim or prose.poses_equation:
        return Verdict("definition", "It is a balance, or an equation to be solved.")
    if claim.left.op != Op.NAME or claim.left.text in names_in(claim.right) or claim.relation != "=":
        return _UNDECIDED
    has_function = any(node.op == Op.CALL and node.text != "sqrt" for node in walk(claim.right))
    is_product = not has_function and not contains(claim.right, Op.ADD)
    if (is_product and is_new) or prose.mentions(r"\b(where|defin|let|denot|introduc)"):
        return Verdict("definition", f"It defines {claim.left.text}.")
    return _UNDECIDED
