"""What the rest of a sentence says of the symbols in a formula."""

import re
from collections.abc import Sequence

from derive.expression.tree import Op, Term, contains, names_in, walk
from thiele.checker.context.glosses import glossed_unit, with_unit_in_words
from thiele.checker.context.memory import Fact
from thiele.checker.layout import Item, Placed
from thiele.checker.testing.claim import Claim

LOOKAHEAD = 5
_EXPLAINS = re.compile(r"(?i)\b(where|with|in which|here)\b.{0,60}$|\b(at|for|when)$")


def glossed_units(item: Placed, upcoming: Sequence[Item]) -> dict[str, str]:
    """As in "..., where s is the lifetime"."""
    units = {}
    for each in (item, *upcoming):
        if not isinstance(each, Placed) or each.prose.place >= item.prose.sentence_end:
            break
        sides = each.statement.readings[0].sides if each.statement.readings else ()
        if len(sides) == 1 and sides[0].op == Op.NAME and (unit := glossed_unit(each.prose)):
            units[sides[0].text] = unit
    return units


def explanations(item: Placed, upcoming: Sequence[Item]) -> list[Fact]:
    """As in "..., where M = ..." or "... at phi = 2"."""
    facts: list[Fact] = []
    sides = item.statement.readings[0].sides
    for later in upcoming:
        if not isinstance(later, Placed) or later.prose.scope_start != item.prose.scope_start:
            break
        lead = later.prose.lead
        attached = later.prose.place < item.prose.sentence_end or lead.lstrip(". ").startswith("Here")
        if not attached or not (facts or _EXPLAINS.search(lead) or item.math.file is None):
            break
        for reading in later.statement.readings[:1]:
            left, right = reading.sides[0], reading.sides[-1]
            defines = (
                reading.relations[:1] in (("=",), (":=",)) and len(names_in(left)) == 1 and _is_plain(right)
            )
            if defines and left != sides[0] and (names_in(left) <= names_in(*sides) or not names_in(right)):
                right = with_unit_in_words(right, later.prose) or right
                facts.append(Fact(Claim(left, right), later.line_of(0), later.prose))
    return facts


def _is_plain(term: Term) -> bool:
    return not contains(term, Op.DIFF, Op.INTEGRAL, Op.UNREAD) and all(
        node.op != Op.CALL or node.text == "sqrt" for node in walk(term)
    )
