"""A line against a law that is stated and not derived. Books differ, so a departure is only a doubt."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice, product

from derive.expression.tree import ONE, TWO, Op, name, names_in, power, quotient, substitute, total
from derive.laws.forms import LAWS, Law
from derive.notation.reading.formula import declare
from derive.notation.reading.names import key_of
from derive.notation.reading.statements import read_statements
from thiele.checker.argument.equation import Equation, LineReading
from thiele.checker.argument.line import Line
from thiele.checker.argument.slips import Editor, Suspect
from thiele.checker.argument.testing import Consistency, outcome
from thiele.checker.argument.variation import Variation
from thiele.checker.link import Link
from thiele.checker.rules.repetition import repeated_fact
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict, doubted

_MOST_ASSIGNMENTS = 12
_DIRECTED = ("Fick's first law", "Fourier's law")
"""Their sign turns with the direction in which the flux is counted."""
_RADIUS = re.compile("[rRa](_[pb0oi])?")
_DIRECTION = re.compile(r"(?i)inward|into|towards?|magnitude|absolute|opposite|negative|vers\b")


@dataclass(frozen=True)
class _Form:
    law: Law
    claim: Claim

    @cached_property
    def symbols(self) -> set[str]:
        return _symbols(self.claim)

    def in_names_of(self, claim: Claim) -> Iterator[Claim]:
        """The law in each way that the claim's names can stand for its symbols, one for one."""
        written = sorted(_symbols(claim))
        if len(written) != len(self.symbols):
            return
        options = [
            [each for each in sorted(self.symbols) if re.fullmatch(self.law.names[each], key_of(text))]
            for text in written
        ]
        choices = (choice for choice in product(*options) if len(set(choice)) == len(choice))
        for choice in islice(choices, _MOST_ASSIGNMENTS):
            names = {name(symbol): name(text) for symbol, text in zip(choice, written, strict=True)}
            yield self.claim.replaced(names)


def _symbols(claim: Claim) -> set[str]:
    return {node.text for node in claim.nodes() if node.op == Op.NAME}


@cache
def _forms() -> list[_Form]:
    def read(text: str, law: Law) -> Claim:
        operators = re.sub(r"\b(grad|laplacian)\(", r"\\\1(", text)
        return Claim.between(
            read_statements(operators, declare(law.names, None, True), tex=False)[0].readings[0].sides
        )

    return [_Form(law, read(text, law)) for law in LAWS for text in law.forms]


def stated_law(link: Link) -> Verdict | None:
    claim = link.whole
    if claim.relation != "=":
        return None
    if link.is_usual_definition:
        return None
    words = f"{link.prose.title} {link.prose.scope[-1500:]}"
    pairs = [
        (form.law, *found)
        for form in _forms()
        for stated in form.in_names_of(claim)
        if re.search(form.law.cue, words, re.IGNORECASE) and (found := _equations(stated, claim))
    ]
    if scales := [(law, premise.source.line.claim) for law, premise, _ in pairs if law.is_scale]:
        return _of_scale(link, scales)
    for law, premise, goal in pairs:
        if outcome([premise], goal) is Consistency.HOLDS:
            if law.either_way:
                return None
            link.shown = claim
            return Verdict(
                "correct", f"It is {law.title}, which is stated and not derived.", "numerical", law.title
            )
    if not link.search or link.prose.compares or repeated_fact(link):  # a copy has been weighed
        return None
    for law, premise, goal in pairs:
        suspect = Editor(goal.source.line.position).suspect(goal.source, [premise, goal], frozenset())
        is_turned = suspect and suspect.kind == "sign" and law.title in _DIRECTED
        if suspect and _is_variant(claim, suspect):
            return None
        if suspect and not (is_turned and _DIRECTION.search(link.prose.passage)):
            link.shown = claim
            return doubted(
                f"It departs from {law.title}. If that is meant, {suspect.slip}.", str(suspect.mended)
            )
    return None if pairs else _short_of_a_symbol(link)


def _is_variant(claim: Claim, suspect: Suspect) -> bool:
    """It is the law with a correcting bracket, or with a diameter written as twice a radius."""
    has_bracket = suspect.kind == "stray" and len(claim.nodes()) - len(suspect.mended.nodes()) > 3
    products = (node.args for node in claim.nodes() if node.op == Op.MULTIPLY)
    has_diameter = any(
        TWO in each and any(_RADIUS.fullmatch(part.text) for part in each) for each in products
    )
    return has_bracket or (has_diameter and TWO not in suspect.mended.nodes())


def _of_scale(link: Link, forms: list[tuple[Law, Claim]]) -> Verdict | None:
    claim, (law, usual) = link.whole, forms[0]
    if claim.left != usual.left or not link.search or link.prose.compares:
        return None
    trial = Trial.free(claim.names)
    for (_, stated), exponent in product(forms, (ONE, TWO)):
        ratio = quotient(claim.right, power(stated.right, exponent))
        doubled = (substitute(ratio, {each: total(name(each), name(each))}) for each in names_in(ratio))
        if all(trial.holds(Claim(ratio, each)) for each in doubled):
            return None
    link.shown = claim
    return doubted(f"It departs from {law.title}, which is {usual}.", str(usual))


def _short_of_a_symbol(link: Link) -> Verdict | None:
    claim = link.whole
    for form in (each for each in _forms() if each.law.needs_all and claim.left.op == Op.NAME):
        if not re.search(form.law.cue, link.prose.passage, re.IGNORECASE):
            continue
        for lacking in sorted(form.symbols - _symbols(claim) - {form.claim.left.text}):
            without = _Form(form.law, form.claim.replaced({name(lacking): ONE}))
            for stated in without.in_names_of(claim):
                if (
                    Trial.free(claim.names).holds(Claim(claim.right, stated.right))
                    and stated.left == claim.left
                ):
                    link.shown = claim
                    return doubted(f"It is {form.law.title} without its {lacking}.")
    return None


def _equations(stated: Claim, claim: Claim) -> tuple[Equation, Equation] | None:
    lines = [Line(0, 0, (stated,)), Line(1, 0, (claim,))]
    variation = Variation(lines)
    premise, goal = (LineReading(line, line.claim, variation).equation() for line in lines)
    if premise and goal and premise.essential == goal.essential:
        return premise, goal
    return None
