"""The conditions that the text puts on the unknown of a differential equation."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from derive.expression.tree import INFINITY, Op, Term, name, names_in, rebuild
from thiele.checker.context.memory import Fact
from thiele.checker.testing.claim import Claim


class Requirement(NamedTuple):
    label: str
    claim: Claim
    """In the unknown. A relation of < says that the left side stays finite."""


def conditions_needed(equation: Claim, unknown: str, variables: list[Term]) -> int:
    """As many as the equation's orders in its variables add up to."""

    def order(term: Term, variable: Term) -> int:
        if term.op == Op.NAME and term.text.rstrip("'") == unknown:
            return len(term.text) - len(unknown)
        inner = max((order(part, variable) for part in term.args), default=0)
        return inner + (term.op == Op.DIFF and term.args[1] == variable)

    return sum(max(order(side, variable) for side in equation.sides) for variable in variables)


def conditions_in(facts: list[Fact], unknown: str, variables: list[Term]) -> list[Requirement]:
    """A later sentence replaces what an earlier one required at the same place."""
    found: dict[object, dict[Term, Requirement]] = {}
    sentences: dict[object, int] = {}
    for place, fact, requirement in _stated(facts, unknown, variables):
        if sentences.get(place) != fact.prose.sentence_start:
            found[place], sentences[place] = {}, fact.prose.sentence_start
        found[place][requirement.claim.left] = requirement
    return [each for at_place in found.values() for each in at_place.values()]


def _stated(
    facts: list[Fact], unknown: str, variables: list[Term]
) -> Iterator[tuple[object, Fact, Requirement]]:
    """Those written c(0) = ..., and those paired with a place: "c = 0 at z = L", or "at z = L, c = 0"."""
    place: Fact | None = None
    unpaired: list[Fact] = []
    for fact in facts:
        claim = fact.claim
        about = any(node.text.rstrip("'") == unknown for node in claim.nodes())
        if claim.left in variables and claim.relation in ("=", "->"):
            backwards = (
                unpaired
                and re.match(r"[\s,]*(at|for|when|as|on)\b", fact.prose.lead)
                and unpaired[-1].prose.place >= fact.prose.sentence_start
            )
            for each in unpaired if backwards else ():
                if claim.left not in _written(each.claim, variables):
                    yield claim.sides, fact, _at_place(each, claim)
            place, unpaired = None if backwards else fact, []
        elif about and any(node.op in (Op.AT, Op.APPLY) for node in claim.nodes()) and claim.relation == "=":
            if claim.left.op != Op.NAME:
                claim = _in_variable(claim, unknown, variables[0]) if len(variables) == 1 else claim
                label = f"the condition {claim} on line {fact.line}"
                yield _place_of(claim, variables), fact, Requirement(label, claim)
        elif about and claim.relation in ("=", "->") and _written(claim, variables) != set(variables):
            follows = place and place.prose.place >= fact.prose.sentence_start
            if place and follows and place.claim.left not in _written(claim, variables):
                yield place.claim.sides, fact, _at_place(fact, place.claim)
                place = None
            else:
                # In "c = 0 and dc/dz = 0 at z = L" the place serves both.
                unpaired = [*unpaired[-1:], fact] if fact.prose.lead == "and" else [fact]


def _place_of(claim: Claim, variables: list[Term]) -> object:
    node = next(node for node in claim.nodes() if node.op in (Op.AT, Op.APPLY))
    pairs = [node.args[1:]] if node.op == Op.AT else zip(variables, node.args, strict=False)
    fixed = tuple(pair for pair in pairs if pair[0] != pair[1])
    return fixed[0] if len(fixed) == 1 else fixed


def _in_variable(claim: Claim, unknown: str, variable: Term) -> Claim:
    """Neither c'(0) nor c'(L) names the variable that its prime is about."""

    def slope(node: Term) -> Term:
        if node.op == Op.DIFF and node.args[0] == Term(Op.APPLY, (node.args[1],), unknown):
            return Term(Op.AT, (Term(Op.DIFF, (name(unknown), variable)), variable, node.args[1]))
        return node

    claim = Claim.between(rebuild(side, slope) for side in claim.sides)
    old = next((node.args[1] for node in claim.nodes() if node.op == Op.AT), variable)
    return Claim.between(
        rebuild(side, lambda node: variable if node == old else node) for side in claim.sides
    )


def _written(claim: Claim, variables: list[Term]) -> set[Term]:
    """The variables that stand in the claim other than under a derivative's stroke."""
    nodes = claim.nodes()
    strokes = [node.args[1] for node in nodes if node.op == Op.DIFF]
    return {each for each in variables if nodes.count(each) > strokes.count(each)}


def _at_place(condition: Fact, place: Claim) -> Requirement:
    op = Op.LIMIT if place.right == INFINITY else Op.AT
    left, right = (
        Term(op, (side, place.left, place.right)) if names_in(side) else side
        for side in condition.claim.sides
    )
    what, where = (claim._replace(relation="=") for claim in (condition.claim, place))
    label = f"the condition {what} at {where} on line {condition.line}"
    return Requirement(label, Claim(left, right))
