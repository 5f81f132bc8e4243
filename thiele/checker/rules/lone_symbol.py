"""A symbol that is used once, and is one letter from one that the page knows."""

from collections.abc import Iterator
from itertools import pairwise

from derive.expression.tree import Op, name, names_in
from thiele.checker.argument.likeness import one_letter_apart
from thiele.checker.context.memory import Fact, Memory
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.relations import Relation
from thiele.checker.rules.numbers import agrees_by_numbers

_REACH = 25


def lone_symbols(page: JudgedPage) -> Iterator[Doubt]:
    relations = list(page.findings)
    places = {relation: index for index, relation in enumerate(relations)}
    for relation in page.unsettled():
        claim, index = relation.readings[0], places[relation]
        earlier = relations[max(0, index - _REACH) : index]
        known = sorted(
            {
                each
                for other in (*earlier, *relations[index : index + _REACH])
                for each in other.readings[0].names
            }
        )
        yield from _lost_subscripts(relation, page, known)
        for stray in sorted(each for each in claim.names if page.uses[each] == 1 and "_" in each):
            for meant in (each for each in known if one_letter_apart(stray, each)):
                if evidence := _evidence(relation, stray, meant, earlier):
                    mended = claim.substituted({stray: name(meant)})
                    yield Doubt(
                        relation, f"{stray} is used only here, {evidence}. Is {meant} meant?", str(mended)
                    )


def _lost_subscripts(relation: Relation, page: JudgedPage, known: list[str]) -> Iterator[Doubt]:
    """As in De for D_e, which reads as D times an e that the page does not have."""
    products = (node.args for node in relation.readings[0].nodes() if node.op == Op.MULTIPLY)
    for first, second in (pair for factors in products for pair in pairwise(factors)):
        written, meant = first.text + second.text, f"{first.text}_{second.text}"
        is_stray = second.op in (Op.NAME, Op.CONSTANT) and page.uses[second.text] <= 1
        if first.op == Op.NAME and is_stray and meant in known and written in relation.item.formula:
            yield Doubt(relation, f"{written} reads as {first.text} times {second.text}. Is {meant} meant?")


def _evidence(relation: Relation, stray: str, meant: str, earlier: list[Relation]) -> str | None:
    base, _, subscript = stray.partition("_")
    if meant == f"{base}_{subscript.removeprefix(base)}" and len(subscript) > 2:
        return "and its subscript repeats its letter"
    claim = relation.readings[0]
    if (
        (relation.head or claim.left) != name(stray)
        or relation.sign not in ("=", "≈")
        or names_in(claim.right)
    ):
        return None
    facts = [Fact(each.readings[0], each.line, each.item.prose) for each in earlier if each.is_read]
    renamed = claim._replace(left=name(meant))
    if agrees_by_numbers(renamed, Memory(facts)):
        return f"and has the value that the formula for {meant} gives"
    return None
