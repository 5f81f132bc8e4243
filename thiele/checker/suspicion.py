"""Whether a near miss is likelier a slip than another case, by its lines' places and words."""

import re
from functools import cached_property

from derive.expression.tree import ZERO, Op, Term, names_in, rebuild
from thiele.checker.argument.inference import Miss
from thiele.checker.argument.slips import Suspect
from thiele.checker.context.functions import may_be_no_number
from thiele.checker.judged_page import JudgedPage
from thiele.checker.relations import Relation
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import COMMON_KINDS

_NEXT, _LISTED, _NEAR, _FAR = 3, 4, 8, 30
"""Distances, in lines of the argument."""
_PLAIN, _INTRICATE = 6, 9
"""Sizes, in nodes."""
_OPPOSITE_CASE = re.compile(
    r"(?i)\b(if|when|whereas|while|instead|otherwise|or|other|alternativ\w+|similarly|likewise|cases?|would"
    r"|si|sinon|ou|cas|wenn|falls|oder|caso|если)\b"
)
_ANOTHER_MODEL = re.compile(
    r"(?i)\b(suppose|assum\w+|neglect\w*|ignor\w+|limit|let|take|defin\w+|order|example)\b"
)
"""It may account for any edit but a sign."""


class Suspicion:
    """Of the suspect, raised by the miss that was found in judging the relation."""

    def __init__(self, page: JudgedPage, relation: Relation, miss: Miss, suspect: Suspect) -> None:
        self.page, self.relation, self.miss, self.suspect = page, relation, miss, suspect
        self.line, self.prose = page.lines[relation], relation.item.prose
        positions = [each for each in miss.positions if each != self.line.position]
        self.others = [page.by_position[each] for each in positions]
        self.distances = [self.line.position - each for each in positions]
        self.size = len(self.line.claim.nodes())
        self.is_own = suspect.position == self.line.position
        self.is_common = suspect.kind in COMMON_KINDS and not suspect.slip.endswith("each time")
        self.is_inferred = self.line.head is not None or self.prose.concludes

    def is_telling(self) -> bool:
        if not self.others:  # a link of a chain that is one edit from holding by itself
            is_identity = not self.prose.poses_equation and not may_be_no_number(self.line.claim)
            return self.is_common and self.size >= _INTRICATE and is_identity
        if self._is_about_something_else():
            return False
        is_single, kind = len(self.others) == 1, self.suspect.kind
        if is_single and kind != "name" and self._is_parallel(self.others[0]):
            return self._as_restatement()
        is_own_sign = self.is_own and is_single and kind == "sign"
        if self._is_new_case and not (is_own_sign and self.size >= _PLAIN):
            return False
        if self.is_own and self.is_common and self._is_no_coincidence():
            return True
        if max(self.distances) > _FAR or min(self.distances) > (_NEAR if self.is_own else _NEXT):
            return self._from_afar()
        return self._of_name() if kind == "name" else self._from_nearby()

    def _is_about_something_else(self) -> bool:
        prose, others = self.prose, self.others
        if self._has_twin() and not prose.concludes:
            return True
        farthest = others[self.distances.index(max(self.distances))]
        if max(self.distances) > _NEAR and farthest.item.prose.scope_start != prose.scope_start:
            return True  # it stands under a heading that names another setting
        nodes = (node for each in (self.relation, *others) for node in self.page.lines[each].claim.nodes())
        if any(node.op == Op.APPLY and node.text == "list" for node in nodes):
            return True  # what multiplies a list is likelier a function that was not understood
        if self._is_in_system():
            return True
        is_elsewhere = any(each.item.section != self.relation.item.section for each in others)
        if is_elsewhere and self.line.claim.right.op == Op.ADD and turns_a_side(self.relation, self.suspect):
            return True  # each section may count a difference from its own end
        if is_elsewhere and self.suspect.kind == "name" and len(others) == 1:
            return True  # each section may have its own names
        if (
            is_elsewhere
            and self.suspect.kind == "exponent"
            and self._may_be_other_order
            and not self.is_inferred
        ):
            return True  # the same balance for another order
        is_loose = all(self.page.lines[each].claim.relation == "≈" for each in (self.relation, others[-1]))
        if is_loose and self.suspect.kind == "number" and len(others) > 1:
            return True  # an approximation may keep a term that the one before left out
        sources = (self.page.by_position[at] for each in others for at in self.page.inference(each).positions)
        is_formula = self.line.claim.left.op in (Op.NAME, Op.APPLY) and not self.is_inferred
        if is_formula and not any(map(self._is_parallel, others)) and any(map(self._is_parallel, sources)):
            return True  # the others were derived from an earlier formula for the same quantity
        return any(
            _is_case(each) and each.item.prose.sentence_start != prose.sentence_start for each in others
        )

    def _is_in_system(self) -> bool:
        """Conditions of the form "... = 0" that share a display are meant to hold together."""
        pair = (self.relation, *self.others)
        are_zero = all(ZERO in self.page.lines[each].claim for each in pair)
        are_together = all(each.item.math is self.relation.item.math for each in pair)
        return are_zero and are_together and not self.is_inferred

    @property
    def _may_be_other_order(self) -> bool:
        return self.line.claim.left.op == Op.DIFF or "order" in self.prose.title.lower()

    @cached_property
    def _is_new_case(self) -> bool:
        """The words before it say so."""
        words, kind = self.prose.lead[-150:].rpartition(". ")[2], self.suspect.kind
        is_announced = _OPPOSITE_CASE.search(words) or (kind != "sign" and _ANOTHER_MODEL.search(words))
        is_apart = any(each.chain != self.relation.chain for each in self.others)
        return bool(is_announced) and kind != "name" and is_apart

    def _as_restatement(self) -> bool:
        """Cases are listed side by side and in one shape. A line in another shape has been worked on."""
        (other,), (distance,) = self.others, self.distances
        if self._is_new_case or not self.is_own:
            return False
        if other.item.prose.sentence_start != self.prose.sentence_start and distance > _LISTED:
            return self.is_common and self.size >= (_PLAIN if self.suspect.kind == "sign" else _INTRICATE)
        if self.is_inferred:
            return self.is_common or distance == 1
        is_reshaped = self.line.forms[-1].occurrences != self.page.lines[other].forms[-1].occurrences
        return is_reshaped and distance == 1 and self.is_common and self.size >= _PLAIN

    def _is_no_coincidence(self) -> bool:
        """One line rearranged but for a sign, or the line just before combined with another."""
        if len(self.others) == 1:
            return (
                self.suspect.kind == "sign" and len(self.line.claim.names) > 2 and self.distances[0] <= _FAR
            )
        return len(self.others) == 2 and min(self.distances) <= _NEXT and self.size >= _INTRICATE

    def _from_afar(self) -> bool:
        is_same_section = all(each.item.section == self.relation.item.section for each in self.others)
        is_distinctive = self.is_common and len(self.others) <= 2 and self.size >= 2 * _PLAIN
        return self.is_own and is_same_section and is_distinctive

    def _from_nearby(self) -> bool:
        is_close, is_single = min(self.distances) <= _NEXT, len(self.others) == 1
        is_plain_enough = len(self.others) <= 2 and self.size >= _PLAIN
        if not self.is_common:
            is_logarithm = self.suspect.kind == "logarithm"
            is_said = self.prose.concludes or (is_single and (self.is_inferred or is_logarithm))
            is_near = is_close or (self.line.head is not None and is_single)
            return self.is_own and is_near and is_said and self.size >= _PLAIN
        if not self.is_own:
            is_intricate = max(self.size, len(self.suspect.mended.nodes()) // 2) >= _INTRICATE
            return is_plain_enough and (self.is_inferred or is_intricate)
        return self.is_inferred or self.size >= _INTRICATE or (is_close and is_plain_enough)

    def _of_name(self) -> bool:
        """The two names are no mere spellings of one, and the line does not just bring one of them in."""
        claim = self.line.claim
        pair = self.miss.loose | (self.suspect.mended.names - claim.names)
        if min(self.distances) > _NEXT or self.size < _PLAIN or len(self.others) > 2:
            return False
        if names_in(claim.left) <= pair or (self.line.head is not None and self._link_defines_name()):
            return False
        differ_in_case = len({each.lower() for each in pair}) == 1
        return differ_in_case or any(pair <= line.names for line in self.page.lines.values())

    def _link_defines_name(self) -> bool:
        """By putting it in another's place. Names that differ only in a subscript's case are meant as one."""
        meant = self.suspect.mended.names
        written = self.line.claim.names - meant
        if any(one[0] == other[0] and one.lower() == other.lower() for one in written for other in meant):
            return False
        earlier = (self.page.lines[each] for each in self.page.by_position[: self.line.position])
        is_known = any(written <= each.names for each in earlier if each.chain != self.line.chain)
        return not is_known or any(each.swapcase() in meant for each in written)

    def _has_twin(self) -> bool:
        """A neighbour that differs only in its signs: the two are branches, or the two roots."""
        line, relation = self.line, self.relation
        neighbours = self.page.by_position[max(0, line.position - _NEXT) : line.position + _NEXT + 1]
        claims = [
            self.page.lines[each].claim
            for each in neighbours
            if each.chain != relation.chain and abs(each.line - relation.line) <= _NEXT
        ]
        return any(each != line.claim and _unsigned(each) == _unsigned(line.claim) for each in claims)

    def _is_parallel(self, other: Relation) -> bool:
        """It gives the same thing in the same symbols: as a repetition would, but so would another case."""
        one, two = self.line.forms[-1], self.page.lines[other].forms[-1]
        shares_side = one.left == two.left or one.right == two.right
        return self.relation.chain != other.chain and shares_side and bool(one.names)


def turns_a_side(relation: Relation, suspect: Suspect) -> bool:
    """The edit only turns the sign of one side, which is a matter of convention."""
    written, mended = relation.readings[0], suspect.mended
    pairs = (*zip(written.sides, mended.sides, strict=True), *zip(mended.sides, written.sides, strict=True))
    return any(Term(Op.NEGATE, (one,)) == other for one, other in pairs)


def _is_case(relation: Relation) -> bool:
    """Such as k_1 = k_2 in running text, which holds for that sentence alone."""
    is_plain = all(side.op == Op.NAME for side in relation.readings[0].sides)
    return is_plain and not relation.item.math.display


def _unsigned(claim: Claim) -> list[Term]:
    return [
        rebuild(side, lambda node: node.args[0] if node.op == Op.NEGATE else node) for side in claim.sides
    ]
