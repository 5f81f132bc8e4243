"""What the readers of calculus need from the builder of products."""

from collections.abc import Sequence
from typing import Protocol

from derive.expression.tree import Term
from derive.notation.reading.names import Declarations
from derive.notation.reading.source import Choose
from derive.notation.reading.syntax import Factor, RelationChain, Sum

Run = Sequence[Factor]


class Building(Protocol):
    """What builds the parts that calculus encloses."""

    text: str
    declared: Declarations

    @property
    def choose(self) -> Choose: ...

    def expression(self, chain: RelationChain) -> Term: ...

    def sum(self, runs: Sum) -> Term: ...

    def product(self, run: Run) -> Term: ...

    def operand(self, run: Run, at: int) -> tuple[Term, int]: ...

    def scripted(self, term: Term, factor: Factor) -> Term: ...
