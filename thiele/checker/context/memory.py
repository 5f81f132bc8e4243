"""What the document has stated so far."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from derive.expression.tree import BINDERS, INFINITY, Op, Term, contains, names_in
from thiele.checker.context.functions import has_unknown_derivative, inserted
from thiele.checker.context.prose import NearbyProse
from thiele.checker.settings import ParsedSetting
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict

_MOST_FACTS = 60
_MOST_EXPANSIONS = 8


@dataclass(frozen=True)
class Fact:
    claim: Claim
    line: int
    prose: NearbyProse
    verdict: Verdict | None = None

    @property
    def is_result(self) -> bool:
        """It was upheld as a result, and so is not what its symbol means."""
        return bool(self.verdict and self.verdict.against)

    @property
    def is_condition(self) -> bool:
        """Such as z = L or c = 0, which holds at one place or in one case."""
        return is_condition(self.claim)

    def formula(self) -> tuple[str, Term] | None:
        """The name that it gives, as in c = ... or c/c0 = ..., and what for."""
        left = self.claim.left
        if (
            left.op == Op.DIVIDE
            and left.args[0].op in (Op.NAME, Op.ADD)
            and left.args[1].op in (Op.NAME, Op.ADD)
        ):
            left = left.args[0] if left.args[0].op == Op.NAME else left.args[0].args[0]
        names = names_in(left)
        if len(names) != 1 or self.is_condition or self.claim.relation not in ("=", ":="):
            return None
        found = self.claim.solved_for(*names)
        return (names.pop(), found) if found else None


class Recognised(NamedTuple):
    setting: ParsedSetting
    aliases: Mapping[str, Term]
    place: int


def is_condition(claim: Claim) -> bool:
    if claim.left.op == Op.NAME and claim.right.op == Op.NAME:
        return True
    for side, other in (claim.sides, claim.sides[::-1]):
        if not names_in(other) and (
            other == INFINITY or not contains(side, Op.ADD, Op.CALL, Op.MULTIPLY, Op.POWER, Op.INTEGRAL)
        ):
            return True
    return False


@dataclass
class Memory:
    facts: list[Fact] = field(default_factory=list)
    recognised: list[Recognised] = field(default_factory=list)
    dependents: set[str] = field(default_factory=set)
    """Names that have been differentiated or given arguments, and so are no constants."""
    units: dict[str, str] = field(default_factory=dict)
    """Those of the names that words have called a time, a length or the like."""
    since_slip: int = _MOST_FACTS
    """How many relations ago one was wrong, and so is not among the facts."""

    def add(self, facts: list[Fact]) -> None:
        """What one relation states, which is nothing if it is wrong."""
        self.since_slip = self.since_slip + 1 if facts else 0
        self.facts = [*self.facts[-_MOST_FACTS:], *facts]

    def names(self) -> set[str]:
        return {each for fact in self.facts for each in fact.claim.names}

    def formulas_for(self, symbol: str) -> Iterator[tuple[Fact, Term]]:
        """The latest first."""
        for fact in reversed(self.facts):
            if symbol in names_in(fact.claim.left) and (found := fact.formula()) and found[0] == symbol:
                yield fact, found[1]

    def definition_of(self, symbol: str, or_result: bool = False) -> Fact | None:
        plain = (
            fact
            for fact, term in self.formulas_for(symbol)
            if (or_result or not fact.is_result) and not contains(term, Op.DIFF, Op.INTEGRAL)
        )
        return next(plain, None)

    def definitions_of(self, symbols: Iterable[str]) -> list[Fact]:
        return list(filter(None, map(self.definition_of, sorted(symbols))))

    def equations(self) -> list[Fact]:
        """The latest first."""
        return [
            fact
            for fact in reversed(self.facts)
            if not fact.is_condition and fact.claim.relation in ("=", ":=")
        ]

    def numbers(self) -> dict[str, Fact]:
        """The latest number that each name was given."""
        return {
            fact.claim.left.text: fact
            for fact in self.facts
            if fact.claim.left.op == Op.NAME
            and not names_in(fact.claim.right)
            and fact.claim.right != INFINITY
            and fact.claim.relation in ("=", "≈")
        }

    def expansions(self, claim: Claim) -> Iterator[tuple[Claim, list[int]]]:
        """The claim with one more of the document's formulas put in each time, and their lines."""
        done: set[str] = set()
        lines: list[int] = []
        for _ in range(_MOST_EXPANSIONS):
            operators = [node for node in claim.nodes() if node.op in BINDERS]
            applied = {node.text for node in claim.nodes() if node.op == Op.APPLY}
            wanted = (
                names_in(claim.left) ^ names_in(claim.right)
                | names_in(*(node.args[0] for node in operators))
                | applied
            ) - done
            options = [
                (*found, each)
                for each in sorted(wanted)
                for found in [next(self._explicit(each, done), None)]
                if found
            ]
            if not options:
                return
            fact, term, symbol = max(options, key=lambda option: option[0].prose.place)
            done.add(symbol)
            lines.append(fact.line)
            claim = inserted(claim, symbol, term)
            if len(claim.nodes()) > 1500:
                return
            yield claim, list(lines)

    def _explicit(self, symbol: str, done: set[str]) -> Iterator[tuple[Fact, Term]]:
        return (
            (fact, term)
            for fact, term in self.formulas_for(symbol)
            if not names_in(term) & done and not has_unknown_derivative(term)
        )


def formulas_of(facts: Iterable[Fact]) -> dict[str, Term]:
    return dict(filter(None, (fact.formula() for fact in facts)))
