"""A formula against what its quantity must do."""

import re
from collections.abc import Iterator
from contextlib import suppress

from derive.expression.tree import Op, Term, contains, names_in, walk
from derive.notation.layout.terms import spell
from thiele.checker.argument.variation import looks_like_field
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.relations import Relation
from thiele.checker.testing.complex_values import FAILURES, value_of

_FACTORS = {
    "enhancement": (re.compile(r"E(_[AL])?"), re.compile(r"Ha(_\w+)?")),
    "effectiveness": (re.compile(r"eta(_\w+)?"), re.compile(r"(phi|Phi|varphi)(_\w+)?")),
}
"""Each with its name, and the modulus that is zero where nothing reacts."""
_REACH = 12


def required_behaviour(page: JudgedPage) -> Iterator[Doubt]:
    for relation in page.unsettled():
        claim, prose = relation.readings[0], relation.item.prose
        for factor, (symbol, modulus) in _FACTORS.items():
            is_named = factor in f"{prose.title} {prose.scope}".lower() or "Ha" in claim.names
            is_about = is_named and symbol.fullmatch((relation.head or claim.left).text)
            if not is_about or claim.relation not in ("=", "≈"):
                continue
            sentence = _without_reaction(claim.right, modulus, factor)
            if factor == "effectiveness" and not sentence:
                sentence = _mean_of_rate(page, relation)
            if sentence:
                yield Doubt(relation, sentence)


def _without_reaction(formula: Term, modulus: re.Pattern[str], factor: str) -> str | None:
    """A limit for fast reaction goes to zero or to infinity there, and promises nothing."""
    moduli = list(filter(modulus.fullmatch, names_in(formula)))
    if len(moduli) != 1 or contains(formula, Op.DIFF, Op.INTEGRAL, Op.APPLY, Op.AT):
        return None
    if any(each[0] in "cC" for each in names_in(formula)):  # it may be on another driving force
        return None
    others = {each: 3.0 + index for index, each in enumerate(sorted(names_in(formula)))}
    with suppress(*FAILURES):
        near, nearer = (value_of(formula, {**others, moduli[0]: small}) for small in (1e-3, 1e-4))
        far, farther = (value_of(formula, {**others, moduli[0]: large}) for large in (30, 60))
        if factor == "effectiveness" and abs(nearer) < 0.01 and abs(farther) > 1.5 * abs(far) > 10:
            return f"An effectiveness factor falls from 1 as {moduli[0]} grows, but this rises from 0."
        if abs(near - nearer) < 1e-2 * abs(nearer) and abs(nearer - 1) > 0.02:
            return f"With no reaction the {factor} factor is 1, but this does not give 1 at {moduli[0]} = 0."
    return None


def _mean_of_rate(page: JudgedPage, relation: Relation) -> str | None:
    """An effectiveness factor averages the rate, which the balance above gives as a power."""
    integrals = [node for node in walk(relation.readings[0].right) if node.op == Op.INTEGRAL]
    if len(integrals) != 1 or relation not in page.lines:
        return None
    body, position = integrals[0].args[0], page.lines[relation].position
    for earlier in reversed(page.by_position[max(0, position - _REACH) : position]):
        nodes = earlier.readings[0].nodes()
        curved = {node.args[0].args[0] for node in nodes if node.op == Op.DIFF and node.args[0].op == Op.DIFF}
        for unknown in (each for each in curved if each in walk(body)):
            rates = [node for node in nodes if node.op == Op.POWER and node.args[0] == unknown]
            is_raised = any(
                node.op in (Op.POWER, Op.CALL, Op.APPLY) and unknown in node.args for node in walk(body)
            )
            has_other_rate = any(map(looks_like_field, names_in(body) - {unknown.text, "r", "n"}))
            if rates and not is_raised and not has_other_rate:
                return (
                    f"The rate in line {earlier.line} goes as {spell(rates[0])}, "
                    f"but this averages {unknown.text} itself, which is right for first order only."
                )
            return None
    return None
