"""What words say of a number or a symbol that stands just before them."""

import re

from derive.expression.tree import Op, Term, contains, name, number, product
from derive.units.grammar import UNIT_SYMBOL, customary
from thiele.checker.context.prose import INLINE, NearbyProse
from thiele.checker.testing.arithmetic import is_printed_number

_FACTOR = rf"(?:{UNIT_SYMBOL.pattern})(?:\^?-?[1-3])?"
_UNIT = re.compile(rf"(?:1/)?{_FACTOR}(?:/{_FACTOR}|/\({_FACTOR}(?: {_FACTOR})*\)| {_FACTOR}(?<=-\d))*")
_OTHER_UNIT = re.compile(
    r"(?i)(?:days?|weeks?|years?|inch(?:es)?|f(?:oo|ee)t|per|psi|torr|mmhg|degrees?|angstroms?"
    r"|(?:milli|centi|micro|nano|kilo)\w+)\b|[°Å/]"
)
_SPELLED = str.maketrans("µμ¹²³⁻", "uu123-")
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


def with_unit_in_words(term: Term, prose: NearbyProse) -> Term | None:
    """A bare number, with the unit that follows it outside the mathematics."""
    micro = term.op == Op.MULTIPLY and term.args[-1] == name("mu")  # as in $300\ \mu$m
    term = product(*term.args[:-1]) if micro else term
    if not is_printed_number(term) or contains(term, Op.UNIT):
        return None
    trail = "u" * micro + _trail(prose)
    if re.match(r"\\?%|per ?cent", trail):
        return Term(Op.DIVIDE, (term, number(100)))
    match = _UNIT.match(trail)
    if not match or _goes_on(trail[match.end() :], prose):
        return None
    return product(term, Term(Op.UNIT, (), customary(re.sub(r"(?<=[A-Za-z])\^?(-?\d)", r"^\1", match[0]))))


def has_unread_unit(term: Term, prose: NearbyProse) -> bool:
    """Whether a bare number is followed by what may be a unit, such as "inches" or a unit cut in two."""
    trail = _trail(prose)
    return not contains(term, Op.UNIT) and bool(_UNIT.match(trail) or _OTHER_UNIT.match(trail))


def _trail(prose: NearbyProse) -> str:
    trail = prose.trail.translate(_SPELLED)
    return re.sub(r"^([a-z]+?)s?\b", lambda word: _IN_WORDS.get(word[1], word[0]), trail)


def _goes_on(rest: str, prose: NearbyProse) -> bool:
    """The unit is not whole, as in cm$^2$/s or "mol per litre"."""
    after = prose.text[prose.place + 1 :].partition(INLINE)[0] if not rest else ""
    return bool(re.match(r"[/^·]| per\b|[ -]mol", rest)) or bool(
        after.strip() == prose.trail and after[-1:].strip()
    )


def glossed_unit(prose: NearbyProse) -> str | None:
    """The unit of a lone symbol, after "let s be the mean lifetime"."""
    match = _GLOSS.match(prose.trail.partition(". ")[0])
    return _UNIT_OF_NOUN.get(match["noun"]) if match else None
