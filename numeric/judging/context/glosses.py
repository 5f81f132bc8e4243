"""What words say of a number or a symbol that stands just before them."""

import re

from derive.reading.terms import Term, contains, number, product
from derive.reading.units import UNIT_SYMBOL
from numeric.judging.alone.arithmetic import is_printed_number
from numeric.judging.context.prose import Prose

_FACTOR = rf"(?:{UNIT_SYMBOL.pattern})(?:\^?-?[1-3])?"
_UNIT = re.compile(rf"{_FACTOR}(?:/{_FACTOR})*")
_SPELLED = str.maketrans("µμ²³", "uu23")
_IN_WORDS = {"hour": "h", "minute": "min", "millisecond": "ms", "micron": "um", "litre": "L", "liter": "L"}
_GLOSS = re.compile(
    r"(?:now )?(?:is|be|denotes?|stands? for|for|means?) (?:now )?(?:the|an?|its|their) "
    r"(?!.*\b(?:reciprocal|inverse|dimensionless|scaled|reduced|per)\b)"
    r"(?:(?!of\b)[a-z-]+ ){0,3}?(?P<noun>[a-z]+)(?= (?:of|in|at|and|for|between)\b|[,.;]|$)"
)
_UNIT_OF_NOUN = {
    **dict.fromkeys(("time", "lifetime", "age", "period", "duration"), "s"),
    **dict.fromkeys(("length", "diameter", "radius", "thickness", "depth", "distance", "width"), "m"),
    **dict.fromkeys(("velocity", "speed"), "m/s"),
    "area": "m^2",
    "volume": "m^3",
}


def with_unit_in_words(term: Term, prose: Prose) -> Term | None:
    """A bare number, with the unit that follows it outside the mathematics."""
    if not is_printed_number(term) or contains(term, "unit"):
        return None
    trail = prose.trail.translate(_SPELLED)
    if re.match(r"\\?%|per ?cent", trail):
        return Term("/", (term, number(100)))
    match = _UNIT.match(re.sub(r"^([a-z]+?)s?\b", lambda word: _IN_WORDS.get(word[1], word[0]), trail))
    return product(term, Term("unit", (), re.sub(r"\^?(-?\d)", r"^\1", match[0]))) if match else None


def glossed_unit(prose: Prose) -> str | None:
    """The unit of a lone symbol, after "let s be the mean lifetime"."""
    match = _GLOSS.match(prose.trail.partition(". ")[0])
    return _UNIT_OF_NOUN.get(match["noun"]) if match else None
