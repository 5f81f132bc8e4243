"""Combine the rules: which of them hear a relation, and which has the last word."""

import re
from collections.abc import Callable
from dataclasses import replace

from derive.expression.tree import INFINITY, REST, Op, contains, names_in, total
from derive.notation.layout.terms import spell
from derive.support.budget import OutOfTime, within
from thiele.checker.context.functions import is_opaque
from thiele.checker.context.glosses import with_unit_in_words
from thiele.checker.context.memory import is_condition
from thiele.checker.link import Link
from thiele.checker.rules.consequence import consequence
from thiele.checker.rules.definitions import against_definitions, chain_by_definitions, link_by_definitions
from thiele.checker.rules.identity import CALCULUS, failed_identity, holds, identity
from thiele.checker.rules.introduction import introduction
from thiele.checker.rules.known_result import known_limit, known_result
from thiele.checker.rules.named_result import is_about_named_result, named_result
from thiele.checker.rules.numbers import worked_numbers
from thiele.checker.rules.repetition import repeated_fact, repetition
from thiele.checker.rules.restatement import restatement
from thiele.checker.rules.solution import solution
from thiele.checker.rules.stated_law import stated_law
from thiele.checker.rules.usual_dimensions import usual_dimensions
from thiele.checker.rules.whole_numbers import whole_numbers
from thiele.checker.testing.arithmetic import arithmetic
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict

Rule = Callable[[Link], Verdict | None]

# The first rule that decides has the last word. So what holds by itself goes before the catalogue, the
# catalogue before what merely follows from the page, and what upholds a line before a guess at its slip.
_OF_NAMED_RESULT: tuple[Rule, ...] = (identity, named_result)
_OF_CONDITION: tuple[Rule, ...] = (identity, worked_numbers, known_limit, consequence)
_OF_FIRST_LINK: tuple[Rule, ...] = (identity, whole_numbers, worked_numbers, known_result, failed_identity)
_OF_LATER_LINK: tuple[Rule, ...] = (
    identity,
    whole_numbers,
    worked_numbers,
    failed_identity,
    link_by_definitions,
    known_result,
)
_OF_REPEATED_LINE: tuple[Rule, ...] = (repetition, consequence, stated_law)
_OF_NEW_LINE: tuple[Rule, ...] = (
    usual_dimensions,
    solution,
    consequence,
    stated_law,
    chain_by_definitions,
    against_definitions,
    restatement,
)
_SECONDS_WITH_QUADRATURE: dict[Rule, float] = {
    **dict.fromkeys((identity, whole_numbers, solution, known_result), 1.5),
    failed_identity: 4,
    **dict.fromkeys((link_by_definitions, chain_by_definitions, against_definitions), 0.25),
}
"""An integral or a series that does not settle would take all of a relation's time from the other rules."""
_NEAR = 20


def judge(link: Link) -> Verdict:
    measure = with_unit_in_words(link.claim.right, link.prose) if link.is_last else None
    if measure is None:
        return _as_written(link)
    bare, link.claim = link.claim, link.claim._replace(right=measure)
    verdict = _as_written(link)
    if verdict.upheld or contains(measure, Op.UNIT):
        return verdict
    # "X = 0.865 per cent" is loose, and no slip in the arithmetic.
    as_share = _as_written(replace(link, claim=bare))
    if as_share.upheld:
        link.claim = bare
        return as_share
    return verdict


def _as_written(link: Link) -> Verdict:
    if link.claim.relation == ":=" and link.orders.reference and link.orders.insistent:
        link.claim = link.claim._replace(relation="=")
    link.claim = claim = _truncated(link.claim)
    if claim.relation == ":=" and not holds(link.evaluable(claim)):
        return Verdict("definition", "It defines a symbol.")
    if claim.relation not in ("=", "≈", ":="):
        return _of_weak_relation(link)
    if verdict := _of_broken_limit(link):
        return verdict
    if not claim.names and not any(node.op == Op.APPLY for node in claim.nodes()):
        return _of_bare_numbers(link) or arithmetic(claim)
    undecided = None
    for rule in _rules_for(link):
        verdict = _heard(rule, link)
        if verdict and verdict.verdict != "undecided":
            return verdict
        if verdict and verdict.reason and (undecided is None or (verdict.doubt and not undecided.doubt)):
            undecided = verdict
    return undecided or introduction(link)


def _of_broken_limit(link: Link) -> Verdict | None:
    """Judge a limit whose sides differ. The author may mean one side, so it is wrong only if both are."""
    limits = (node for node in link.claim.nodes() if node.op == Op.LIMIT and node.text == "+-")
    for limit in (each for each in limits if each.args[2] != INFINITY):
        sides = Claim(limit._replace(text="+"), limit._replace(text="-"))
        ready = link.evaluable(sides)
        if is_opaque(ready) or all(each.equal for each in Trial.free(ready.names).samples(ready, 1)):
            continue
        above, below = (
            _as_written(replace(link, claim=link.claim.replaced({limit: side}), search=False))
            for side in sides.sides
        )
        reason = f"The limit differs on the two sides of {spell(limit.args[2])}, and so does not exist."
        if above.verdict == below.verdict == "wrong":
            return replace(above, reason=f"{reason} Neither side gives this value.")
        for side, verdict in (("above", above), ("below", below)):
            reason += f" The formula holds from {side}." if verdict.upheld else ""
        return Verdict("undecided", reason)
    return None


def _of_bare_numbers(link: Link) -> Verdict | None:
    """In running text, nobody means 1 = 2 or pi = 1 as arithmetic."""
    left, right, relation = link.claim
    is_bare = right.text.isdigit() and relation == "=" and left != right and not link.is_chained
    if not is_bare or not re.search(r"\w", link.prose.sentence):
        return None
    if left.text == "pi" and right.text != "3":
        return Verdict("definition", "It gives a value to a symbol that is called pi.")
    return Verdict("undecided", "It may be a contradiction that is meant.") if left.text.isdigit() else None


def _heard(rule: Rule, link: Link) -> Verdict | None:
    is_slow = link.whole.is_slow or any(fact.claim.is_slow for fact in link.memory.facts[-_NEAR:])
    if not (is_slow and link.memory.facts and rule in _SECONDS_WITH_QUADRATURE):
        return rule(link)
    if not link.whole.is_slow and rule in (identity, failed_identity, known_result):
        return rule(link)
    try:
        return within(_SECONDS_WITH_QUADRATURE[rule], lambda: rule(link))
    except OutOfTime:
        return None


def _rules_for(link: Link) -> tuple[Rule, ...]:
    if is_about_named_result(link):
        return _OF_NAMED_RESULT
    if is_condition(link.claim) and not contains(link.claim.left, *CALCULUS):
        return _OF_CONDITION
    first = _OF_LATER_LINK if link.is_chained else _OF_FIRST_LINK
    return first + (_OF_REPEATED_LINE if repeated_fact(link) else _OF_NEW_LINE)


def _of_weak_relation(link: Link) -> Verdict:
    """An arrow or a tilde may give a limiting form, but promises too little to be called wrong."""
    claim = link.claim
    is_step = claim.left.op == Op.NAME and claim.left.text in names_in(claim.right)  # as in y -> y + dy
    if claim.relation in ("->", "~") and names_in(claim.right) and claim.right.op != Op.NAME and not is_step:
        verdict = judge(replace(link, claim=claim._replace(relation="≈"), search=False))
        if verdict.upheld:
            return verdict
    return Verdict("definition", "It states a condition or a limit.")


def _truncated(claim: Claim) -> Claim:
    """A series that ends in dots claims to be an expansion."""
    terms = claim.right.args if claim.right.op == Op.ADD else ()
    kept = [term for term in terms if REST not in (term, *term.args)]
    return Claim(claim.left, total(*kept), "≈") if kept and len(kept) < len(terms) else claim
