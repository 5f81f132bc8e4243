"""What the document has stated so far."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from derive.reading.printing import spell
from derive.reading.terms import INFINITY, Term, contains, name, names_in, product, walk
from numeric.judging.catalogue.settings import Setting
from numeric.judging.context.prose import Prose
from numeric.judging.finding import Verdict
from numeric.judging.testing.claim import Claim

COORDINATE = re.compile(r"[xyzrtXZ]|zeta|xi|rho|lambda|theta|tau|eta")
_ARGUMENT = re.compile(rf"{COORDINATE.pattern}|phi|Phi|Ha|M|s|p")
_MOST_FACTS = 60
_MOST_EXPANSIONS = 8


@dataclass(frozen=True)
class Fact:
    claim: Claim
    line: int
    prose: Prose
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
        if left.op == "/" and left.args[0].op in ("name", "+") and left.args[1].op in ("name", "+"):
            left = left.args[0] if left.args[0].op == "name" else left.args[0].args[0]
        names = names_in(left)
        if len(names) != 1 or self.is_condition or self.claim.relation not in ("=", ":="):
            return None
        found = self.claim.solved_for(*names)
        return (names.pop(), found) if found else None


class Recognised(NamedTuple):
    setting: Setting
    aliases: Mapping[str, Term]
    place: int


def is_condition(claim: Claim) -> bool:
    if claim.left.op == "name" and claim.right.op == "name":
        return True
    for side, other in (claim[:2], claim[1::-1]):
        if not names_in(other) and (
            other == INFINITY or not contains(side, "+", "call", "*", "^", "integral")
        ):
            return True
    return False


@dataclass
class Memory:
    facts: list[Fact] = field(default_factory=list)
    recognised: list[Recognised] = field(default_factory=list)
    dependents: set[str] = field(default_factory=set)
    """Names that have been differentiated or given arguments, and so are no constants."""
    after_slip: bool = False
    """The latest relation was wrong, and so is not among the facts."""

    def add(self, fact: Fact) -> None:
        self.facts = [*self.facts[-_MOST_FACTS:], fact]

    def formulas_for(self, symbol: str) -> Iterator[tuple[Fact, Term]]:
        """The latest first."""
        for fact in reversed(self.facts):
            if symbol in names_in(fact.claim.left) and (found := fact.formula()) and found[0] == symbol:
                yield fact, found[1]

    def definition_of(self, symbol: str) -> Fact | None:
        plain = (
            fact
            for fact, term in self.formulas_for(symbol)
            if not fact.is_result and not contains(term, "diff", "integral")
        )
        return next(plain, None)

    def numbers(self) -> dict[str, Fact]:
        """The latest number that each name was given."""
        return {
            fact.claim.left.text: fact
            for fact in self.facts
            if fact.claim.left.op == "name"
            and not names_in(fact.claim.right)
            and fact.claim.right != INFINITY
            and fact.claim.relation in ("=", "≈")
        }

    def expansions(self, claim: Claim) -> Iterator[tuple[Claim, list[int]]]:
        """The claim with one more of the document's formulas put in each time, and their lines."""
        done: set[str] = set()
        lines: list[int] = []
        for _ in range(_MOST_EXPANSIONS):
            operators = [node for node in claim.nodes() if node.op in ("diff", "integral", "at", "limit")]
            applied = {node.text for node in claim.nodes() if node.op == "apply"}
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


def has_unknown_derivative(term: Term) -> bool:
    return any(node.op == "diff" and node.args[0].op in ("name", "apply") for node in walk(term))


def inserted(claim: Claim, symbol: str, formula: Term, variables: list[Term] | None = None) -> Claim:
    """With a formula in place of a name, also where that has primes or arguments."""
    coordinates = sorted(
        (each for each in names_in(formula) if COORDINATE.fullmatch(each)),
        key=lambda each: each in ("t", "tau", "theta"),
    )
    variables = variables or [name(each) for each in coordinates or names_in(formula)]

    def visit(term: Term) -> Term:
        if (
            term.op == "name"
            and term.text.rstrip("'") == symbol
            and (term.text == symbol or len(variables) == 1)
        ):
            found = formula
            for _ in term.text[len(symbol) :]:
                found = Term("diff", (found, variables[0]))
            return found
        if term.op == "apply" and term.text == symbol and len(term.args) == len(variables):
            found = formula
            for variable, point in zip(variables, term.args, strict=True):
                found = found if variable == point else Term("at", (found, variable, point))
            return found
        if term.op in ("diff", "at", "integral", "limit", "sum"):
            body, variable = visit(term.args[0]), term.args[1]
            if variable.text == symbol and term.op == "diff":
                return Term("at", (term, variable, formula))
            if variable.text == symbol:
                return Term(term.op, (term.args[0], variable, *map(visit, term.args[2:])))
            return Term(term.op, (body, variable, *map(visit, term.args[2:])))
        return term._replace(args=tuple(map(visit, term.args)))

    return Claim(visit(claim.left), visit(claim.right), claim.relation)


def without_arguments(term: Term, functions: set[str]) -> Term:
    """c(z) as c. The names of such functions are added to `functions`."""
    arguments = tuple(without_arguments(part, functions) for part in term.args)
    if term.op == "apply" and all(part.op == "name" and _ARGUMENT.fullmatch(part.text) for part in arguments):
        if term.text not in ("laplace", "laplacian", "div", "grad", "sum_of", "plus_or_minus"):
            functions.add(term.text)
            return name(term.text)
    if term.op == "diff" and arguments[0].op == "name" and arguments[0] != arguments[1]:
        functions.add(arguments[0].text)
    return term._replace(args=arguments)


def opaque(term: Term, dependents: set[str]) -> Term:
    """What cannot be evaluated, such as the derivative of an unknown, becomes a name of its own."""
    if term.op == "*" and term.args[-1].op == "unit" and names_in(term):
        return opaque(product(*term.args[:-1]), dependents)
    if term.op in ("apply", "unit", "rest") or (
        term.op in ("diff", "integral", "at", "sum", "limit") and not _evaluable(term, dependents)
    ):
        return name(f"[{spell(term)}]")
    return term._replace(args=tuple(opaque(part, dependents) for part in term.args))


def _evaluable(term: Term, dependents: set[str]) -> bool:
    body, variable = term.args[:2]
    inside = names_in(body)
    if term.op == "integral" and len(term.args) == 2:
        return False
    if (inside - {variable.text}) & dependents or any(
        each.partition("_")[2] == variable.text for each in inside
    ):
        return False
    nested = all(
        _evaluable(node, dependents)
        for node in walk(body)
        if node.op in ("diff", "integral", "at", "sum", "limit")
    )
    return nested and (variable.text in inside or not inside) and not contains(body, "apply", "unit", "rest")


def evaluable(claim: Claim, dependents: set[str]) -> Claim:
    return Claim(opaque(claim.left, dependents), opaque(claim.right, dependents), claim.relation)


def is_opaque(claim: Claim) -> bool:
    return any(each.startswith("[") for each in claim.names)
