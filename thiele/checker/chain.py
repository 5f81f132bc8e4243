"""A chain of relations, which a later row or display may continue, and the choice among a link's readings."""

from dataclasses import dataclass, replace

from derive.expression.tree import ZERO, Op, Term, contains, names_in
from thiele.checker.judge import judge
from thiele.checker.link import Link
from thiele.checker.orders import Orders
from thiele.checker.rules.usual_dimensions import clash, redefined
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict

_CARRIED = Verdict("undecided", "It follows from the side before it, but that is wrong.")


@dataclass
class ChainSoFar:
    head: Term | None = None
    """The first side, once a link has been judged."""
    last: Term = ZERO
    sound: Term = ZERO
    """The last side that was not found wrong."""
    approximate: bool = False

    @property
    def is_faulty(self) -> bool:
        return self.last != self.sound

    def best_reading(self, links: list[Link]) -> tuple[Link, Verdict]:
        """By the likeliest reading, unless another is upheld where that is not."""
        if links[0].orders.insistent:  # beside a named result, D(dy) can only be a product
            links.sort(key=lambda link: contains(link.claim.right, Op.APPLY))
        first = links[0]
        if self.is_faulty:
            return first, self._after_slip(first)
        verdict = judge(first)
        is_plain = ZERO in first.claim or first.claim.left == first.claim.right
        if verdict.verdict == "correct" or (verdict.verdict == "definition" and is_plain):
            return first, verdict
        for other in links[1:]:
            other.search = False
            second = judge(other)
            if second.verdict == "correct" or (second.upheld and not (verdict.upheld or verdict.mended)):
                return other, second
            if verdict.evidence == "dimensions" and not clash(
                other.claim, redefined(other.claim, other.memory)
            ):
                return other, second
        return first, verdict

    def _after_slip(self, link: Link) -> Verdict:
        """One slip is reported once: the next side is held against the last sound one."""
        head = None if self.sound == self.head else self.head
        verdict = judge(
            replace(link, claim=link.claim._replace(left=self.sound), head=head, by_argument=lambda: None)
        )
        if verdict.upheld:
            return verdict.qualified("Leaving out the wrong side before it")
        return _CARRIED if judge(replace(link, orders=Orders(), search=False)).upheld else verdict

    def extend(self, claim: Claim, verdict: Verdict) -> list[Claim]:
        """Take in a link, and give what it lets the document rely on."""
        later = self.head is not None
        if self.head is None:
            self.head = self.sound = claim.left
        self.last = claim.right
        self.approximate |= claim.relation != "=" or verdict.verdict == "approximate"
        if verdict.verdict == "wrong" or verdict is _CARRIED:
            return []
        self.sound = claim.right
        loose = self.approximate and claim.relation == "=" and names_in(claim.right)
        whole = Claim(self.head, claim.right, "≈" if loose else claim.relation)
        is_news = later and not verdict.upheld and all(map(names_in, claim.sides))
        return [claim, whole] if is_news else [whole]
