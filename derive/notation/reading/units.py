"""Recognise a unit in a formula, and take its markup off. What it means is for `units.grammar` to say."""

import re

from derive.notation.reading.source import BRACED
from derive.notation.reading.vocabulary import FUNCTIONS
from derive.units.grammar import IN_OTHER_SCRIPTS, SUPERSCRIPTS, UNIT_SYMBOL, customary

_POWER = r"(?:\^\s*(?:\{\s*-?\d\s*\}|-?\d(?:\.\d+)?))?"
_FONT = rf"\\(?:text|mathrm|textrm|mbox)\s*{BRACED}"
_UPRIGHT = rf"(?:{_FONT}|\{{{_FONT}\}}){_POWER}"
_RUN = rf"(?:\\mu\s*)?{_UPRIGHT}(?:\s*(?:/\s*\(?|\\cdot|\\mu)?\s*{_UPRIGHT})*"
_TYPESET = re.compile(rf"\s*(?:\\frac\s*\{{(?P<top>{_RUN})\}}\s*\{{(?P<bottom>{_RUN})\}}|{_RUN})")
_WORD = rf"(?:\\mu )?[A-Za-z]+(?:(?<=m)[23]\b|{_POWER})"
_BARE = re.compile(rf"\s+(?:1/)?{_WORD}(?:(?:\s*/\s*\(?|\s*\\cdot\s*|\s+){_WORD})*")
_TAIL = re.compile(
    r"(?:(?!\\approx|\\q?quad|\\\\|\\to\b|\\[Rr]ightarrow)[^=,;&<>+]){1,120}?(?=[\s.]*(?:$|[=,;&]|\\approx|\\q?quad|\\\\|\\[Rr]ightarrow))"
)
_NUMBER = r"\s*-?[\d.]+(?:[eE][-+]?\d+)?\s*"
RELATION = re.compile(r"=|\\approx")
_SCIENTIFIC = re.compile(r"=\s*[\d.]+[eE][-+]?\d+$")
_BRACKET = re.compile(r"\s*[(\[](?=\s*\\(?:text|mathrm))")
_BRACKET_AT_END = re.compile(r"\s*([)\]])\s*(?:$|[.,;]|\\\\|\\q?quad)")
_DAY = re.compile(r"(?P<before>(?<![A-Za-z\\])(?=d\^\{?-1)|\\(?:mathrm|text)\{(?:[^=]*/)?\s*(?=d\s*\}\s*$))d")
"""An upright d that ends a measurement is no differential."""
_UNIT_SHAPE = re.compile(r"(?!\^)(?:1/)?(?:[A-Za-z]|\^-?\d|[ /()]|(?<=kg)-(?=mol))+")
"""In notes, other signs show algebra: 2 L-1 and 3 m*g are not measurements."""
_SIUNITX = {
    **dict.fromkeys(("metre", "meter"), "m"),
    **dict.fromkeys(("litre", "liter"), "L"),
    **dict.fromkeys(("micro", "mu"), "u"),
    "kilo": "k",
    "centi": "c",
    "milli": "m",
    "deci": "d",
    "nano": "n",
    "mega": "M",
    "kilogram": "kg",
    "second": "s",
    "mole": "mol",
    "gram": "g",
    "kelvin": "K",
    "pascal": "Pa",
    "joule": "J",
    "watt": "W",
    "hour": "h",
    "minute": "min",
    "bar": "bar",
    "celsius": "degC",
    "degreeCelsius": "degC",
    **{word: word for word in ("cm", "mm", "km", "kg", "kPa", "mol", "kJ")},
    "volt": "V",
    "ampere": "A",
    "newton": "N",
    "per": "/",
    "squared": "^2",
    "cubed": "^3",
    **dict.fromkeys(("cdot", "text", "mathrm", "textrm", "mbox", "textup", "left", "right"), ""),
}
_PREFIXES = ("kilo", "centi", "milli", "deci", "micro", "mu", "nano", "mega")


def unit_at(text: str, place: int, after_number: bool, tex: bool) -> tuple[str, int] | None:
    """Find the unit that starts at `place`. Return it, and the place where the text goes on."""
    if bracket := _BRACKET.match(text, place):
        inner = unit_at(text, bracket.end(), True, tex)
        closing = _BRACKET_AT_END.match(text, inner[1]) if inner else None
        return (inner[0], closing.end(1)) if inner and closing else None
    if after_number and (closing_unit := _closing_unit(text, place, tex)):
        return closing_unit
    match = _TYPESET.match(text, place)
    if match and match["top"]:
        written = f"{match['top']}/({match['bottom']})"
    elif match := match or (_BARE.match(text, place) if after_number and not tex else None):
        written = match[0]
    else:
        return None
    end = match.end()
    if written.count("(") > written.count(")") and text.startswith(")", end):
        written, end = written + ")", end + 1
    plain = _in_notes(written)
    unit, words = customary(plain), re.findall("[A-Za-z]+", plain)
    if not words or re.search(r"[^\w\s/^().-]", plain) or not all(map(UNIT_SYMBOL.fullmatch, words)):
        return None
    if re.match(r"\s*_|[(\[]", text[end:]) and len(unit) == 1:  # a Bessel or a Lambert function
        return None
    if match.re is _BARE and not _surely_a_unit(unit, words, text[:place], text[end:]):
        return None
    if not after_number and len(words) == 1 and len(words[0]) == 1 and text[end:].strip(" .,"):
        return None
    return unit, end


def unit_in(text: str) -> str | None:
    """Return the customary reading of the text, or None unless all of it is a unit."""
    text = re.sub("[⁰¹²³⁴⁻]+", lambda raised: "^" + raised[0].translate(SUPERSCRIPTS), text).replace("·", " ")
    text = re.sub(r"[^\W\d_A-Za-z]+", lambda word: IN_OTHER_SCRIPTS.get(word[0], "?"), text)
    unit = _in_notes(text)
    words = re.findall("[A-Za-z]+", unit)
    is_unit = _UNIT_SHAPE.fullmatch(unit) and unit.count("(") == unit.count(")")
    return customary(unit) if is_unit and words and all(map(UNIT_SYMBOL.fullmatch, words)) else None


def _closing_unit(text: str, place: int, tex: bool) -> tuple[str, int] | None:
    """Find a unit, in any font or script, that fills the rest of an equation's side after a number."""
    tail = _TAIL.match(text, place, _end_of_bracket(text, place))
    if not tail:
        return None
    written = re.sub(r"\\widespace|(?<=[a-z])[- _]\{?cat\b\}?|(?<=mol) +[CNSP](?= )", " ", tail[0])
    written = _DAY.sub(r"\g<before>day", written)
    unit = unit_in(re.sub(r"^\s*\[(.*)\]\s*$", r"\1", written))
    if unit is None:
        return None
    words = re.findall("[A-Za-z]+", unit)
    *earlier, side = RELATION.split(text[:place])
    is_upright = "\\" in tail[0].replace("\\cdot", "") or not tail[0].isascii()
    is_plain_number = (
        bool(earlier) and is_arithmetic(side) and not re.search(r"[+/]|frac", re.sub(r"[eE]\+", "", side))
    )
    is_result = (
        is_plain_number
        and tex
        and (is_arithmetic(earlier[-1].replace("frac", "")) or len(words) > 1 and "." in side)
    )
    is_scientific = bool(re.search(r"10\s*\^|\d[eE]|\d{3}|0\.0", side))
    is_measured = bool(
        re.fullmatch(r"m(\^[23])?/s(\^2)?", unit) or (is_scientific and re.fullmatch(r"[msKJW](\^\d)?", unit))
    )
    has_long_word = any(
        len(word) > 2 or word in ("cm", "mm", "kg", "dm", "nm", "Pa", "kJ", "mL") for word in words
    )
    if (
        is_result
        or (is_plain_number and (has_long_word or is_measured))
        or (is_upright and not tail[0].lstrip().startswith("/") and "frac" not in tail[0])
    ):
        return unit, tail.end()
    return None


def _end_of_bracket(text: str, place: int) -> int:
    depth = 0
    for bracket in re.compile(r"[{}()]").finditer(text, place):
        depth += 1 if bracket[0] in "{(" else -1
        if depth < 0:
            return bracket.start()
    return len(text)


def _surely_a_unit(unit: str, words: list[str], before: str, rest: str) -> bool:
    """Tell a unit from a product in plain text, where `2 m` may be twice m and `2 s t` is a product."""
    if not re.match(r"\s*(?:$|[=,;.)/*]|\\approx|\\cdot|\\quad)", rest):
        return False
    if _SCIENTIFIC.search(before) and not rest.strip(" .,;"):
        return True
    *earlier, side = RELATION.split(before)
    if earlier and re.fullmatch(_NUMBER, side) and re.match(r"[\s.,;]*(?:$|=|\\approx)", rest):
        # After a symbol, 0.5 L may be half a length, but 0.01 m and 40 W/(m^2 K) are measurements.
        measured = len(side.strip()) > 1 and set(words) <= set("mshKWJ") and "." not in unit
        if is_arithmetic(earlier[-1]) or (
            measured and re.fullmatch(rf"\s*\\?\w+\s*|{_NUMBER}\w*\s*", earlier[-1])
        ):
            return True
    return any(len(word) > 1 for word in words) or bool(re.fullmatch(r"m(\^\d)?/s|s/m|s\^-1|1/s", unit))


def last_side(text: str) -> str:
    return RELATION.split(text)[-1]


def is_arithmetic(side: str) -> bool:
    """Whether a side has numbers, and no symbol but an x that may stand for times."""
    words = re.findall("[A-Za-z]+", re.sub(r"(?<=[\d.])[eE](?=[-+]?\d)|(?<=[\d)}]) x (?=[\w(\\])", " ", side))
    known = all(word in FUNCTIONS or word in ("cdot", "times", "pi", "e") for word in words)
    return known and bool(re.search(r"\d", side))


def without_markup(written: str) -> str:
    """Turn a unit in LaTeX or siunitx into plain text. An unknown command becomes a question mark."""
    written = re.sub(r"\\[,; !]|[~$]", " ", written)
    written = re.sub(rf"\\[dt]?frac\s*({BRACED})\s*({BRACED})", r"\1/(\2)", written)
    written = re.sub(r"\\(square|cubic)\s*((?:\\[a-z]+\s*)*?\\met(?:re|er))", _power_after, written)
    written = re.sub(r"\\([A-Za-z]+)\s*", _siunitx_word, written)
    written = re.sub(r"\^\s*[{(]\s*(-?\d)\s*[})]", r"^\1", written)
    written = re.sub(r"\^\s*\{([^{}]*)\}", r"^(\1)", written)
    written = re.sub(r"\0[\s{]*", "", written)
    written = " ".join(re.sub(r"[{}]", " ", written).split())
    return re.sub(r"\s*([/^])\s*", r"\1", written).replace("( ", "(").replace(" )", ")")


def _in_notes(written: str) -> str:
    """Take the markup off, with the full stops of abbreviations, and restore the lost superscript of cm2."""
    plain = without_markup(re.sub(r"(?<!\d)\.|\.(?!\d)", " ", written))
    return re.sub(r"^/", "1/", re.sub(r"(?<=m)([23])\b", r"^\1", plain))


def _power_after(match: re.Match[str]) -> str:
    return match[2] + ("^2 " if match[1] == "square" else "^3 ")


def _siunitx_word(match: re.Match[str]) -> str:
    return _SIUNITX.get(match[1], "?") + ("\0" if match[1] in _PREFIXES else " ")
