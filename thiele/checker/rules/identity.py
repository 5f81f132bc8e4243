"""Claims that hold for all values of their symbols, and how to tell them from equations to be solved."""

import re

from derive.expression.tree import (
    ONE,
    ZERO,
    Op,
    Term,
    contains,
    name,
    names_in,
    negative,
    replaced,
    substitute,
    total,
    walk,
)
from derive.notation.layout.terms import spell
from thiele.checker.context.functions import counting_half_waves, is_opaque, may_be_no_number
from thiele.checker.link import Link
from thiele.checker.testing.approximation import approximation, mend_to_expansion
from thiele.checker.testing.arithmetic import arithmetic
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import mend
from thiele.checker.testing.proof import evidence_for
from thiele.checker.testing.refutation import refuted
from thiele.checker.testing.scales import scales_in
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict, doubted

CALCULUS = (Op.DIFF, Op.INTEGRAL, Op.LIMIT, Op.SUM, Op.AT)
_FIELD = re.compile(r"([cCNWJjTFufgvwpqyab]|psi|Psi|theta|Gamma)(_\w+)?|[xr]_[AB]")
_FIXED = re.compile(r"\w+_[AB]?(0|s|b|i|in|out|max|min|inf|avg?|mean|bulk|sat|eq)")
_CONSTANT = re.compile(r"[CK](_\d)?|const(ant)?")


def identity(link: Link) -> Verdict | None:
    ready = link.evaluable(differentiated(link.claim))
    if link.claim.left == link.claim.right:
        return Verdict("definition", "Its two sides are the same.")
    return holds(ready) if ready.names else arithmetic(ready)


def failed_identity(link: Link) -> Verdict | None:
    ready = link.evaluable(differentiated(link.claim))
    is_posed = link.prose.poses_equation and link.claim.relation == "="
    if is_opaque(ready) or may_be_no_number(ready) or is_posed:
        return None
    if counting_half_waves(ready) and contains(ready.left, Op.INTEGRAL):
        return None  # only a whole number is a counterexample, and those have been tried
    verdict = fails(
        ready, link.is_chained, link.search, needs_mend=link.prose.takes_limit and link.is_chained
    )
    if verdict and (verdict.verdict == "wrong" or (verdict.upheld and link.claim.relation == "=")):
        # A counterexample must keep what the text has said, such as x_A + x_B = 1.
        argued = link.by_argument()
        if argued and argued.upheld:
            return argued
    if verdict and verdict.verdict == "wrong" and link.is_chained and (gone := _gone(ready)):
        return None if _is_given_values(ready, gone) else doubted(verdict.reason, verdict.mended)
    return verdict


def _gone(claim: Claim) -> set[str]:
    """The names that count on the left and are missing on the right. Words may have given them a value."""
    if any(contains(side, *CALCULUS) for side in claim.sides):
        return set()
    missing = names_in(claim.left) - names_in(claim.right)
    return {each for each in missing if _depends_on(claim.left, each)}


def _depends_on(side: Term, symbol: str) -> bool:
    doubled = substitute(side, {symbol: total(name(symbol), name(symbol))})
    return not Trial.free(names_in(side)).holds(Claim(side, doubled))


def _is_given_values(claim: Claim, gone: set[str]) -> bool:
    if any(node.op == Op.NUMBER and "." in node.text for node in walk(claim.right)):
        return True
    trial = Trial.free(claim.names)
    return any(trial.holds(claim.substituted(dict.fromkeys(gone, value))) for value in (ZERO, ONE))


def differentiated(claim: Claim) -> Claim:
    """An antiderivative is checked by differentiating it."""
    if claim.left.op != Op.INTEGRAL or len(claim.left.args) > 2 or contains(claim.right, Op.INTEGRAL):
        return claim
    body, variable = claim.left.args
    terms = claim.right.args if claim.right.op == Op.ADD else (claim.right,)
    kept = [term for term in terms if not (term.op == Op.NAME and _CONSTANT.fullmatch(term.text))] or terms
    return Claim(body, Term(Op.DIFF, (total(*kept), variable)), claim.relation)


def holds(claim: Claim) -> Verdict | None:
    if not Trial.free(claim.names).holds(claim):
        return None
    evidence = evidence_for(claim)
    if evidence == "proved":
        return Verdict("correct", "The two sides are equal for all positive values.", evidence)
    return Verdict("correct", "The two sides are equal at all the positive values that were tried.", evidence)


def fails(claim: Claim, linked: bool, search: bool, needs_mend: bool = False) -> Verdict | None:
    """Approximate or wrong, if the claim is surely meant as an identity. `linked` means in a chain."""
    left, right = names_in(claim.left), names_in(claim.right)
    if contains(claim.left, *CALCULUS) < contains(claim.right, *CALCULUS) or (left < right and not linked):
        claim, left, right = Claim(claim.right, claim.left, claim.relation), right, left
    calculus = contains(claim.left, *CALCULUS)
    dummies = {node.args[1].text for node in walk(claim.left) if node.op in CALCULUS}
    if not (right <= left | dummies if calculus else right <= left) or contains(claim.right, Op.CASES):
        return None
    if (
        calculus
        and any(_may_be_field(node) for node in walk(claim.left) if node.op in CALCULUS)
        and left != right
    ):
        return None
    if claim.left.op == Op.LIMIT and left - right:  # what is gone on the right may depend on the variable
        return None
    trial = Trial.free(claim.names)
    comparison = trial.compare(claim)
    if not comparison.differences:
        return None
    if comparison.agreements or _holds_below_zero(claim, trial):
        return Verdict(
            "undecided", "The sides are equal for some values only. Say over which range it is meant."
        )
    expands = claim.relation == "≈"
    if not (expands or linked or calculus) and (
        Op.NAME in (claim.left.op, claim.right.op) or claim.right == ZERO
    ):
        return None
    if (
        claim.right == ZERO and left - dummies and contains(claim.left, Op.INTEGRAL)
    ):  # along a path, or a condition
        return None
    # An equation with measured numbers has its root where they put it, which a search may miss.
    solvable = not expands and (
        trial.has_root(claim)
        or (len(claim.names) == 1 and not linked and not calculus and bool(scales_in(claim)))
    )
    if (expands or linked or (right and not solvable)) and (quality := approximation(trial, claim)):
        return Verdict("approximate", f"The right side approximates the left. {quality}", "numerical")
    if expands and (small := _neglected(trial, claim)):
        reason = f"The right side leaves out {spell(small)}, and holds where that is small beside the rest."
        return Verdict("approximate", reason, "numerical")
    if not search or (linked and not right and not calculus):
        return None
    elementary = not any(node.op == Op.CALL for node in claim.nodes()) and len(claim.names) == 1
    if solvable and elementary and not (linked or calculus):
        return None

    def acceptable(edited: Claim) -> bool:
        same_names = names_in(edited.left) == left and (calculus or edited.names == claim.names)
        same_count = (
            linked or calculus or (left == right and not solvable) or edited.occurrences == claim.occurrences
        )
        if edited.left != claim.left:
            if calculus and len(edited.nodes()) < len(claim.nodes()):
                return False
            if needs_mend and not calculus:
                return False
        is_on_both_sides = edited.left != claim.left and edited.right != claim.right and not calculus
        if is_on_both_sides and not any(_depends_on(edited.left, each) for each in left):
            return False  # an edit that leaves nothing to vary would mend any formula
        return edited.left != edited.right and same_names and same_count

    edit = mend(trial, claim, acceptable=acceptable)
    sure = (left == right and (linked or calculus or not solvable)) or (calculus and not solvable)
    if not edit and right and not calculus and (expands or sure):
        edit = mend_to_expansion(
            trial, claim, lambda edited: edited.left != edited.right and bool(names_in(edited.right))
        )
    if edit or (sure and not expands and not needs_mend):
        return refuted("The two sides differ.", trial, claim, comparison.differences, edit)
    return None


def _neglected(trial: Trial, claim: Claim) -> Term | None:
    """The term of a sum that stands beside a larger one, if the sides are equal without it."""
    for node in (each for each in walk(claim.left) if each.op == Op.ADD and len(each.args) == 2):
        for small, large in (node.args, node.args[::-1]):
            can_differ_in_size = names_in(small) != names_in(large)
            shorter = claim._replace(left=replaced(claim.left, {node: large}))
            if can_differ_in_size and not contains(node, Op.CALL) and trial.holds(shorter):
                return small
    return None


def _holds_below_zero(claim: Claim, trial: Trial) -> bool:
    """As -c = |c| does. Symbols are otherwise taken as positive."""
    inside = names_in(*(node for node in claim.nodes() if node.op == Op.CALL and node.text == "abs"))
    return any(trial.holds(claim.substituted({each: negative(name(each))})) for each in sorted(inside))


def _may_be_field(operator: Term) -> bool:
    """Whether a factor under the operator may be an unknown function, as N is in d(r^2 N)/dr."""
    body, variable = operator.args[:2]
    in_calls = names_in(*(node for node in walk(body) if node.op == Op.CALL))
    factors = (each for each in names_in(body) - in_calls if name(each) != variable)
    return any(_FIELD.fullmatch(each) and not _FIXED.fullmatch(each) for each in factors)
