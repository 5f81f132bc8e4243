"""The units that a page gives its symbols: with numbers, in lists and tables, or in a sentence."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from derive.expression.tree import Op, Term, names_in, walk
from derive.notation.reading.units import unit_in
from derive.support.errors import InputError
from derive.units.conversion import in_base_units
from thiele.checker.context.glosses import with_unit_in_words
from thiele.checker.layout import Item, Placed

_BRACKETED = re.compile(r"(?<!/)[(\[]\s*(?:in\s+)?((?:[^()\[\]]|\([^()]*\)){1,40})[)\]]")
_IN_WORDS = re.compile(r"(?:\bin|\ben|\bunits?(?: of)?:?|[|&,])\s+([^|&,;]{1,30}?)\s*(?=[|&,;]|\.\s|\.?$)")
_LONGEST_GLOSS = 110


class Stated(NamedTuple):
    """A unit that the page gives a symbol, and where it does so."""

    unit: str
    line: int
    place: int
    """The offset in the page's prose, in characters."""


def stated_units(items: Sequence[Item]) -> dict[str, list[Stated]]:
    """Collect every unit that the page states for each symbol."""
    found = defaultdict(list)
    placed = [each for each in items if isinstance(each, Placed) and each.statement.readings]
    for item, following in zip_longest(placed, placed[1:]):
        sides = item.statement.readings[0].sides
        if sides[0].op != Op.NAME or item.goes_on:
            continue
        unit = _of_gloss(item, following) if len(sides) == 1 else _of_value(sides[-1], item)
        if unit and powers_of(unit) is not None:
            found[sides[0].text].append(Stated(unit, item.line_of(0), item.prose.place))
    return found


def _of_value(value: Term, item: Placed) -> str | None:
    """Return the unit of a value that is one number with one unit."""
    value = with_unit_in_words(value, item.prose) or value
    units = [node.text for node in walk(value) if node.op == Op.UNIT]
    is_plain = value.op == Op.MULTIPLY and value.args[-1].op == Op.UNIT and not names_in(value)
    return units[0] if len(units) == 1 and is_plain else None


def _of_gloss(item: Placed, following: Placed | None) -> str | None:
    """Find the unit in the words after a lone symbol: "$k$ is the rate constant (1/s)", or a table's row."""
    start = item.prose.place + 1
    words = item.prose.text[start : start + _LONGEST_GLOSS]
    if following and following.prose.place < start + _LONGEST_GLOSS:
        cut = following.prose.place - start
        rest = re.match(r"[^\w\ue000\ue001]*", words[cut + 1 :])
        is_enclosed = re.search(r"(?:[(\[|&]|\bin)\s*$|[a-z]$", words[:cut])
        words = words[:cut] + (following.math.text + (rest[0] if rest else "") if is_enclosed else " ?")
    gloss = re.split(r"\n\s*[-*|\n]|\.\s+[A-Z]", words)[0]
    if re.match(r"\s*\|[^|]*\|\s*1\s*\|", gloss):  # the row of a pure number
        return "1"
    for match in (*_BRACKETED.finditer(gloss), *_IN_WORDS.finditer(gloss)):
        if unit := unit_in(match[1]):
            is_dimension = set(filter(str.isalpha, unit)) <= set("MLT")  # and no molar or litre
            return unit if not is_dimension and (len(unit) > 1 or unit in "msKWJ") else None
    return None


@lru_cache(maxsize=256)
def powers_of(unit: str) -> dict[str, float] | None:
    """Return the power of each SI base unit in a unit, or None if the unit is unknown."""
    try:
        return {base: float(power) for base, power in in_base_units(unit, unit)[1].items()}
    except InputError:
        return None
