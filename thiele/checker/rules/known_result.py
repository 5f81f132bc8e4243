"""A formula that is recognised by its value as a result of the catalogue, or as a slip of one."""

from dataclasses import replace
from itertools import islice

from derive.expression.tree import Op, contains, name, names_in, negative
from derive.notation.reading.formula import declare, read_one
from thiele.checker.catalogue.recognition import Recognition
from thiele.checker.context.candidate import ProposedSolution
from thiele.checker.context.conditions import conditions_in
from thiele.checker.context.functions import COORDINATE, is_opaque
from thiele.checker.context.memory import formulas_of, is_condition
from thiele.checker.link import Link
from thiele.checker.rules.solution import as_solution
from thiele.checker.rules.usual_dimensions import redefined
from thiele.checker.settings import recognisable
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict, doubted, with_source


def known_result(link: Link) -> Verdict | None:
    verdict = _recognised(link, link.whole, link.search and not (link.whole.is_slow and link.memory.facts))
    if verdict and verdict.verdict == "wrong" and _is_only_cued(verdict.against):
        # Its names are too common, and its variants too many, for words alone to make it certain.
        return doubted(verdict.reason, verdict.mended) if verdict.mended else None
    if verdict and verdict.verdict == "wrong":
        solved = as_solution(link.whole, link.memory, link.prose, False, least_conditions=2)
        verdict = solved or _by_own_signs(link) or _by_own_conditions(link, verdict) or verdict
    if verdict and verdict.verdict == "wrong":
        verdict = _on_the_way(link, verdict) or verdict
    if verdict and verdict.verdict != "undecided" and link.is_chained:
        link.shown = link.whole
    return verdict


def _is_only_cued(result: str | None) -> bool:
    """Whether a result is recognised only where words in the prose point to it."""
    return any(each.record.name == result and each.setting.stated.needs_cue for each in recognisable())


def known_limit(link: Link) -> Verdict | None:
    """Such as E = Ha, which has the look of a condition."""
    if link.claim.relation == "≈" or link.claim.left.text == "E":
        return _recognised(link, link.claim, search=False)
    return None


def _by_own_signs(link: Link) -> Verdict | None:
    """The page's sign convention goes before the catalogue's."""
    opposite = link.whole._replace(right=negative(link.whole.right))
    turned = _recognised(replace(link), opposite, search=False)
    if turned is None or turned.verdict != "correct":
        return None
    argued = link.by_argument()
    if argued and argued.upheld:
        return argued
    if contains(link.whole.right, Op.CALL, Op.DIVIDE):
        return None
    reason = f"It is {turned.against} with the opposite sign, which may be the text's convention."
    return Verdict("undecided", reason, against=turned.against)


def _on_the_way(link: Link, refusal: Verdict) -> Verdict | None:
    """A step towards the result: it is not solved yet, or follows from the page with a symbol too many."""
    claim = link.whole
    for each in sorted(claim.names) if not names_in(claim.left) else ():
        for fact, formula in islice(link.memory.formulas_for(each), 1):
            solved = _recognised(replace(link), claim.substituted({each: formula}), search=False)
            if solved and solved.verdict == "correct" and solved.against == refusal.against:
                return with_source(solved, [fact.line])
    if not refusal.mended:
        return None
    mended = Claim.between(read_one(refusal.mended, declare(claim.names, None, True)).sides)
    argued = link.by_argument() if claim.names - mended.names else None
    return argued if argued and argued.upheld else None


def _by_own_conditions(link: Link, refusal: Verdict) -> Verdict | None:
    """A mend that breaks a condition which the line meets belongs to another problem."""
    claim = link.whole
    variables = sorted(filter(COORDINATE.fullmatch, names_in(claim.right)), key=lambda each: each == "t")
    if claim.left.op != Op.NAME or not variables or not refusal.mended:
        return None
    mended = Claim.between(read_one(refusal.mended, declare(claim.names, None, True)).sides)
    places = [name(each) for each in variables]
    written, proposed = (ProposedSolution(each, claim.left.text, places, {}) for each in (claim, mended))
    for condition in conditions_in(link.memory.facts, claim.left.text, places):
        trial = Trial.free(claim.names | mended.names | condition.claim.names)
        if written.meets(condition, trial) and proposed.meets(condition, trial) is False:
            return Verdict(
                "undecided", f"It is not {refusal.against}, but that would break {condition.label}."
            )
    return None


def _recognised(link: Link, claim: Claim, search: bool) -> Verdict | None:
    ready = link.for_catalogue(claim)
    if is_opaque(ready) or not names_in(ready.right) or (search and is_condition(ready)):
        return None
    search = search and not redefined(claim, link.memory)
    recognition = Recognition(ready, link.memory, link.prose)
    verdict = recognition.verdict(search)
    link.is_usual_definition = recognition.is_definition
    facts = link.memory.definitions_of(names_in(ready.right) - names_in(ready.left))
    renamed = link.evaluable(ready.substituted(formulas_of(facts)))
    refuted = verdict is not None and verdict.verdict == "wrong"
    if (verdict is None or refuted) and not recognition.is_definition and facts and not is_opaque(renamed):
        # What the text says that a symbol means goes before what it usually means.
        as_defined = Recognition(renamed, link.memory, link.prose)
        second = as_defined.verdict(search)
        if second and (second.upheld or not refuted):
            recognition, verdict = as_defined, with_source(second, [fact.line for fact in facts])
    link.recognised = recognition.found
    return verdict
