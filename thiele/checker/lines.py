"""The page's equations as lines of an argument."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from derive.expression.tree import INFINITY, Op, Term, contains, names_in
from thiele.checker.argument.line import Line
from thiele.checker.argument.shorthand import spelled_out
from thiele.checker.argument.variation import usage_of
from thiele.checker.context.functions import COORDINATE
from thiele.checker.relations import Relation
from thiele.checker.testing.claim import Claim

EXPLAINS = re.compile(r"(?i)\b(where|with|in which|here|où|avec|wobei|mit|donde|onde|где)\b.{0,60}$")
_NAMES_A_PLACE = re.compile(r"(?i)\W*(at|for|when|as|on|en|à|pour|bei|für|при)?\W*")
_LONGEST_LEAD = 45


def lines_of(relations: Sequence[Relation]) -> dict[Relation, Line]:
    """In the order of reasoning."""
    stated = [each for each in relations if each.is_read and each.sign in ("=", ":=", "≈", "->")]
    variables = {variable for each in stated for variable in usage_of(each.readings[0]).variables}
    places: dict[Relation, Claim] = {}
    ordered: list[Relation] = []
    for _, group in groupby(stated, lambda each: each.item.prose.sentence_start):
        sentence = list(group)
        places |= dict(_conditions(sentence, variables))
        ordered += _explanations_first([each for each in sentence if each.sign != "->"])
    forms = spelled_out([(each.readings, each.head) for each in ordered])
    lines = {}
    for position, (relation, (readings, head)) in enumerate(zip(ordered, forms, strict=True)):
        place = places.get(relation)
        lines[relation] = Line(
            position,
            relation.line,
            tuple(
                Claim.between((_at(side, place) for side in each.sides), each.relation) for each in readings
            ),
            head and _at(head, place),
            relation.chain,
        )
    return lines


def _explanations_first(sentence: list[Relation]) -> list[Relation]:
    start = next((at for at, each in enumerate(sentence) if at and _explains(each)), len(sentence))
    end = start + 1
    while end < len(sentence) and len(sentence[end].item.prose.lead) < _LONGEST_LEAD:
        if sentence[end].item.prose.infers(strictly=False) and sentence[end].chain != sentence[end - 1].chain:
            break
        end += 1
    if start == len(sentence):
        return sentence
    first = next(at for at, each in enumerate(sentence) if each.chain == sentence[start - 1].chain)
    return [*sentence[:first], *sentence[start:end], *sentence[first:start], *sentence[end:]]


def _explains(relation: Relation) -> bool:
    is_start = relation.before is None and relation.readings[0].left.op == Op.NAME
    return is_start and bool(EXPLAINS.search(relation.item.prose.lead))


def _conditions(sentence: list[Relation], variables: set[str]) -> Iterator[tuple[Relation, Claim]]:
    """Each relation that is paired with a place: "c = 0 at z = L", or "at z = L, c = 0"."""
    place: Claim | None = None
    waiting: list[Relation] = []
    for relation in sentence:
        claim, lead = relation.readings[0], relation.item.prose.lead
        if _is_place(relation, variables):
            is_after = bool(waiting) and place is None and _NAMES_A_PLACE.fullmatch(lead)
            yield from ((each, claim) for each in (waiting if is_after else ()) if _lacks(each, claim.left))
            place, waiting = None if is_after else claim, []
        elif place and (len(lead) < _LONGEST_LEAD or relation.before) and _lacks(relation, place.left):
            yield relation, place
        else:
            is_joined = relation.before or lead == "and"
            place, waiting = None, [*waiting, relation] if is_joined else [relation]


def _is_place(relation: Relation, variables: set[str]) -> bool:
    left, right, _ = relation.readings[0]
    is_variable = left.op == Op.NAME and (
        left.text in variables or left.text in "xyzrt" and COORDINATE.fullmatch(left.text)
    )
    is_simple = (
        right == INFINITY
        or len(names_in(right)) <= 1
        and not contains(right, Op.ADD, Op.CALL, Op.DIFF, Op.APPLY, Op.MULTIPLY)
    )
    return bool(is_variable) and is_simple and relation.before is None and not names_in(right) & variables


def _lacks(relation: Relation, variable: Term) -> bool:
    """It has the variable at most under a derivative's stroke, and is no balance."""
    nodes = relation.readings[0].nodes()
    derivatives = [node for node in nodes if node.op == Op.DIFF]
    strokes = [node.args[1] for node in derivatives]
    return nodes.count(variable) == strokes.count(variable) and not any(
        node.args[0].op != Op.NAME for node in derivatives
    )


def _at(side: Term, place: Claim | None) -> Term:
    if place is None or not (names_in(side) or contains(side, Op.APPLY)):
        return side
    return Term(Op.AT, (side, place.left, place.right))
