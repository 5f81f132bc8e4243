"""One equation of the page, with the little that the argument needs to know of its surroundings."""

from dataclasses import dataclass
from functools import cached_property

from derive.expression.tree import Op, Term, names_in
from thiele.checker.testing.claim import Claim


@dataclass(frozen=True, eq=False)
class Line:
    position: int
    """Among the page's lines, in the order of reasoning: a "where" comes before what it explains."""
    number: int
    """In the file."""
    readings: tuple[Claim, ...]
    """The likeliest first."""
    head: Term | None = None
    """The first side of its chain, if it is a later link."""
    chain: int = 0

    @property
    def claim(self) -> Claim:
        return self.readings[0]

    @cached_property
    def forms(self) -> tuple[Claim, ...]:
        """As written, and in a chain also from the first side."""
        if self.head is None or self.head == self.claim.right:
            return (self.claim,)
        return self.claim, self.claim._replace(left=self.head)

    @cached_property
    def names(self) -> frozenset[str]:
        """With those of functions and of dummies."""
        nodes = (node for form in self.forms for node in form.nodes())
        return frozenset(node.text for node in nodes if node.op in (Op.NAME, Op.APPLY))

    @cached_property
    def is_value(self) -> bool:
        return self.claim.left.op == Op.NAME and not names_in(self.claim.right)
