"""Spell out what a page abbreviates: the derivatives in y'', u_xx or dc = -k c dt, and X for X_A."""

import re
from collections import Counter
from collections.abc import Sequence

from derive.expression.tree import ONE, Op, Term, contains, name, names_in, replaced
from derive.notation.reading.functions import derivative
from thiele.checker.argument.variation import usage_of
from thiele.checker.context.functions import COORDINATE
from thiele.checker.testing.claim import Claim

Forms = tuple[tuple[Claim, ...], Term | None]
"""A relation's readings, and the first side of its chain."""
_REACH = 12
_SUBSCRIPTED = re.compile(r"(\w+?)_([xyzrt]{1,3})")
_DIFFERENTIAL = re.compile(r"d((?:[A-Za-z]|theta|tau|xi|eta|rho|phi)(?:_\w+)?)")
_PARAMETERS = ("t", "x", "z", "r", "y", "V", "W", "tau", "T")


def spelled_out(page: Sequence[Forms]) -> list[Forms]:
    claims = [readings[0] for readings, _ in page]
    synonyms = _synonyms(claims)
    found = []
    for position, (readings, head) in enumerate(page):
        names = readings[0].names | (names_in(head) if head else set())
        nearby = claims[max(0, position - _REACH) : position + _REACH]
        meanings = _primes(names, nearby) | _subscripts(names, nearby) | _differentials(names, nearby)
        if meanings:
            readings = tuple(
                Claim.between((_put(side, meanings) for side in each.sides), each.relation)
                for each in readings
            )
            head = head and _put(head, meanings)
        found.append((tuple(each.replaced(synonyms) for each in readings), head and replaced(head, synonyms)))
    return found


def _synonyms(claims: Sequence[Claim]) -> dict[Term, Term]:
    """Where only one species has a conversion, its subscript comes and goes."""
    names = {each for claim in claims for each in claim.names}
    is_defined = any(claim.left.text in ("X", "X_A") and {"X", "X_A"} <= claim.names for claim in claims)
    return {name("X_A"): name("X")} if {"X", "X_A"} <= names and "X_B" not in names and not is_defined else {}


def _put(side: Term, meanings: dict[str, Term]) -> Term:
    if contains(side, Op.INTEGRAL):  # a prime there marks a dummy
        return side
    return replaced(side, {name(text): term for text, term in meanings.items()})


def _primes(names: set[str], nearby: Sequence[Claim]) -> dict[str, Term]:
    """A prime on a rate or a constant tells its basis, and one on a coordinate another frame."""
    meanings = {}
    for written in (each for each in names if each.endswith("'") and each[0] not in "kKrqQ"):
        base = written.rstrip("'")
        calls = [call for claim in nearby for call in usage_of(claim).calls if call.text == base]
        if not calls and not any(base + "''" in claim.names for claim in nearby):
            continue
        variables = [call.args[0].text for call in calls if len(call.args) == 1]
        for claim in nearby:
            formula = usage_of(claim).formula
            variables += sorted(names_in(formula[1])) if formula and formula[0] == base else []
        coordinates = [each for each in variables if COORDINATE.fullmatch(each) and each != base]
        variable = Counter(coordinates).most_common(1)[0][0] if coordinates else "t" if base == "x" else "x"
        meanings[written] = derivative(name(base), [name(variable)] * (len(written) - len(base)))
    return meanings


def _subscripts(names: set[str], nearby: Sequence[Claim]) -> dict[str, Term]:
    """Only for a name that has a doubled subscript somewhere: v_x alone is a component."""
    meanings = {}
    for found in filter(None, map(_SUBSCRIPTED.fullmatch, names)):
        doubled = {f"{found[1]}_{letter * 2}" for letter in "xyzrt"}
        if found[1] not in ("tau", "sigma", "epsilon", "I", "D", "K") and any(
            doubled & claim.names for claim in nearby
        ):
            meanings[found[0]] = derivative(name(found[1]), [name(letter) for letter in found[2]])
    return meanings


def _differentials(names: set[str], nearby: Sequence[Claim]) -> dict[str, Term]:
    """A relation between two differentials, divided by one of them."""
    changing = sorted(found[1] for found in map(_DIFFERENTIAL.fullmatch, names) if found)
    if len(changing) != 2:
        return {}
    usual = [*(variable for claim in nearby for variable in sorted(usage_of(claim).variables)), *_PARAMETERS]
    variable = next((each for each in usual if each in changing), changing[0])
    return {
        "d" + each: ONE if each == variable else derivative(name(each), [name(variable)]) for each in changing
    }
