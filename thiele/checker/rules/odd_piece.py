"""A piece that stands in one line only, and is one edit from a piece that the page keeps using."""

from collections import defaultdict
from collections.abc import Iterator

from derive.expression.tree import TWO, ZERO, Op, Term, names_in, walk
from derive.notation.layout.terms import spell
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.relations import Relation
from thiele.checker.testing.claim import Claim, in_order
from thiele.checker.testing.edits import edits_of_copying
from thiele.checker.verdict import listed

_LARGEST = 40
_INDICES = {*"ijklmnN", "ell"}
_REACH = 60
"""In relations."""


def odd_pieces(page: JudgedPage) -> Iterator[Doubt]:
    places: dict[Term, list[tuple[int, Relation]]] = defaultdict(list)
    order = {relation: index for index, relation in enumerate(page.findings)}
    for relation in (each for each in page.findings if each.is_read):
        for piece in _pieces(relation):
            places[in_order(piece)].append((order[relation], relation))
    for relation in (each for each in page.unsettled() if each.sign == "="):
        for piece in sorted(_pieces(relation), key=lambda each: (-_size(each), each)):
            if any(other.chain != relation.chain for _, other in places[in_order(piece)]):
                continue
            for edit in edits_of_copying(Claim(ZERO, piece)):
                usual = edit.claim.right
                found = places.get(in_order(usual), ())
                others = [other for index, other in found if abs(index - order[relation]) < _REACH]
                if names_in(usual) == names_in(piece) and _is_habit(page, relation, others, piece, edit.kind):
                    yield _doubt(relation, others, piece, usual)


def _doubt(relation: Relation, others: list[Relation], piece: Term, usual: Term) -> Doubt:
    mended = relation.readings[0].replaced({piece: usual})
    nearest = sorted({other.line for other in others}, key=lambda line: abs(line - relation.line))[:3]
    return Doubt(
        relation, f"Only here is it {spell(piece)}. In {listed(nearest)} it is {spell(usual)}.", str(mended)
    )


def _is_habit(page: JudgedPage, relation: Relation, others: list[Relation], piece: Term, kind: str) -> bool:
    """The plainer a piece is, the likelier it has a twin by chance. Twins side by side are meant."""
    if any(other.item.math is relation.item.math for other in others):
        return False
    repeats, size = len({other.chain for other in others}), _size(piece)
    if size >= 9 and any(page.findings[other].upheld for other in others):
        return True
    if kind == "sign" and piece.op == Op.ADD and not names_in(piece) <= _INDICES:
        return repeats >= (2 if len(names_in(piece)) > 1 else 3)
    return size >= 6 and repeats >= 2


def _pieces(relation: Relation) -> set[Term]:
    """Brackets, and what stands under a function or a power. Whole sides have another rule."""
    sides = relation.readings[0].sides[relation.before is not None :]
    nodes = (node for side in sides for node in walk(side) if node.op != Op.NEGATE)
    inner = (
        part for node in nodes for part in node.args if part.op == Op.ADD or node.op in (Op.CALL, Op.POWER)
    )
    means = {
        node.args[0] for side in sides for node in walk(side) if node.op == Op.DIVIDE and node.args[1] == TWO
    }
    return {
        each
        for each in inner
        if each not in means and each.args and names_in(each) and _size(each) <= _LARGEST
    }


def _size(term: Term) -> int:
    return sum(node.op != Op.NEGATE for node in walk(term))
