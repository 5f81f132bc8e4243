"""Dimensions, where every symbol is one of the field's usual ones."""

import math
import re
from collections.abc import Mapping
from itertools import product

from derive.expression.tree import Op, Term, relation
from derive.laws.glossary import possible_units
from derive.notation.reading.names import key_of
from derive.support.errors import InputError
from thiele.checker.context.memory import Memory
from thiele.checker.link import Link
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import sites
from thiele.checker.verdict import Verdict

_MOST_CHOICES = 2000
_OF_ANY_SUBJECT = set("xyztrscCDR")
"""Among these alone, D is as likely a constant of integration."""
_TELLING = re.compile(r"D.*|k(L|l|c)0?")


def usual_dimensions(link: Link) -> Verdict | None:
    is_transport = link.prose.mentions("diffus") or any(node.op == Op.DIFF for node in link.claim.nodes())
    is_generic = link.claim.names <= _OF_ANY_SUBJECT and not is_transport
    changing = {node.args[0].text for node in link.claim.nodes() if node.op == Op.DIFF}
    if is_generic or "D" in changing or not link.search:  # a D that is solved for is no diffusivity
        return None
    return clash(link.claim, redefined(link.claim, link.memory))


def redefined(claim: Claim, memory: Memory) -> dict[str, str]:
    """The names that words have given a dimension which none of their usual meanings has."""
    units = memory.units
    return {each: units[each] for each in claim.names & set(units) if _is_unusual(each, units[each])}


def clash(claim: Claim, told: Mapping[str, str]) -> Verdict | None:
    """Wrong, if none of the usual meanings of its symbols make the dimensions agree."""
    names = sorted({node.text for node in claim.nodes() if node.op == Op.NAME})
    options = [(told[each],) if each in told else possible_units(key_of(each)) for each in names]
    if len(names) < 3 or not any(_TELLING.fullmatch(key_of(each)) and each != "Da" for each in names):
        return None
    if not 0 < math.prod(map(len, options)) <= _MOST_CHOICES or any(map(_may_hide_units, claim.sides)):
        return None
    if (
        sum(each[0] in "cC" for each in names) == 1
        and {"c", "C"} & set(names)
        and claim.left.text.startswith("k")
    ):
        return None
    from derive.expression.symbolic import to_sympy
    from derive.units.dimensions import DimensionClash, dimension_of

    first = None
    for units in product(*options):
        try:
            dimension_of(
                to_sympy(relation(claim.left, "=", claim.right)), dict(zip(names, units, strict=True))
            )
        except DimensionClash as error:
            first = first or error
        except InputError:
            return None
        else:
            return None
    taken = ", ".join(
        f"{each} in {units[0]}" for each, units in zip(names, options, strict=True) if units[0] != "1"
    )
    message = str(first).replace("**", "^")
    return Verdict(
        "wrong",
        f"The dimensions clash: {message} (taking {taken}; no other usual meaning fits).",
        "dimensions",
    )


def _is_unusual(name: str, unit: str) -> bool:
    """None of its usual meanings has this unit. A scaled distance is still called a distance."""
    usual = possible_units(key_of(name))
    return bool(usual) and unit not in usual and usual[0] != "1"


def _may_hide_units(side: Term) -> bool:
    """A measured number may carry a dimension, and an unknown function has none that is known."""
    for _, term, parent in sites(side):
        exponent = parent is not None and parent.op == Op.POWER and parent.args[1] is term
        measured = term.op == Op.NUMBER and not exponent and not (term.text.isdigit() and int(term.text) < 10)
        if measured or term.op in (Op.UNIT, Op.APPLY, Op.REST):
            return True
    return False
