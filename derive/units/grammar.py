"""The grammar of units, which turns text such as "mol/(m^2 s)" into symbols with powers.

It knows no sizes or dimensions, so it needs neither Pint nor SymPy.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from derive.support.errors import InputError

UNIT_SYMBOL = re.compile(
    r"(?:[kcmdunMG]?(?:mol|m|s|g|L|l|Pa|J|W|N|M|bar|cal|Hz|eV)|K|h|hr|min|sec|atm|moles?|degC|cP|ft|lb|ppm"
    r"|[mk]V|mA|days?|yr|years?|psi|torr|mmHg|Btu|gal|lbmol|gmol|kWh|angstrom)(?![A-Za-z])"
)
"""The symbols by which a unit is told from algebra in notes. Elsewhere any symbol of Pint's will do."""
_TRANSLATIONS = """м:m см:cm мм:mm с:s ч:h мин:min кг:kg г:g л:L моль:mol кмоль:kmol Па:Pa кПа:kPa МПа:MPa
    атм:atm Дж:J кДж:kJ Вт:W кВт:kW К:K Н:N 米:m 秒:s 千克:kg 摩尔:mol"""
IN_OTHER_SCRIPTS = dict(pair.split(":") for pair in _TRANSLATIONS.split())
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_MOST_CHARACTERS = 200
_MOLES = {"kg": "kmol", "g": "mol", "lb": "lbmol"}
_LETTER = r"[^\W\d]"
_SYMBOL = rf"(?>(?:Δ|delta_)?°{_LETTER}*|{_LETTER}+(?:2O)?|%)"
_POWER = r"\^(?:[+-]?[0-9]+(?:\.[0-9]+|/[2-9](?![0-9]))?|\([+-]?[0-9]+(?:\.[0-9]+|/[1-9][0-9]*)?\))"
"""Without brackets only a small fraction is a power: m^1/2 is one, and cm^3/100 g is not."""
_TOKEN = rf"{_SYMBOL}|{_POWER}|[0-9]+|."
_POSITIVE_FACTOR = rf"{_SYMBOL}(?:(?!\^\(?-){_POWER})?"
_OPEN_DENOMINATOR = rf"/({_POSITIVE_FACTOR}(?: ?{_POSITIVE_FACTOR})+)(?=\)|$)"
_RESPELLINGS = [
    (r"(?<=g)[-_ ]?cat(?:alyst)?\b\.?", "cat"),
    (rf"\s+|[·⋅×]|\.(?={_LETTER})|(?<=\w)-(?={_LETTER})", " "),
    (r" per ", "/"),
    (rf"(?<={_LETTER}) squared\b", "^2"),
    (rf"(?<={_LETTER}) cubed\b", "^3"),
    (rf"\b(?:square|sq) ({_SYMBOL})", r"\1^2"),
    (rf"\bcubic ({_SYMBOL})", r"\1^3"),
    (rf"(?<={_LETTER}|\))(?!2O)(?=-?\d)", "^"),
    (r"(?<=\d)\(", " ("),
    (r"(?<=[ (/^*]) +| +(?=[)/^*])|^ +| +$", ""),
    (r"^/", "1/"),
]


class UnknownUnit(InputError):
    """The text is no unit at all, as against one of the wrong dimension."""


class UnitFactor(NamedTuple):
    symbol: str
    power: Fraction


@lru_cache(maxsize=1024)
def readings(unit: str) -> tuple[str, ...]:
    """Return each thing that the text may mean, spelled so that `factors` takes it that way.

    The first is literal and the last customary: engineers write mol/m^2 s for mol/(m^2 s), and kg mol,
    g mol or lb mol for a mole of that size. An asterisk is always literal, as in a program.
    """
    if len(unit) > _MOST_CHARACTERS:
        return (unit,)
    literal = _respelled(unit)
    found = []
    for spelling in (literal, re.sub(r"\b(kg|g|lb) mol(?:es?)?\b(?!\^)", lambda m: _MOLES[m[1]], literal)):
        found += [spelling, re.sub(_OPEN_DENOMINATOR, r"/(\1)", spelling)]
    return tuple(dict.fromkeys(found))


def customary(unit: str) -> str:
    """Spell out what an engineer means by the unit. A unit with one reading is returned as it is."""
    found = readings(unit)
    return found[-1] if len(found) > 1 else unit


def has_open_denominator(unit: str) -> bool:
    """Tell whether several factors follow a solidus without brackets, as in mol/m^2 s."""
    return len(readings(unit)) > 1 and re.search(_OPEN_DENOMINATOR, readings(unit)[0]) is not None


def unit_tokens(unit: str) -> list[str]:
    """Cut a unit into symbols, powers such as "^-2", and single signs."""
    return re.findall(_TOKEN, _respelled(unit))


@lru_cache(maxsize=1024)
def factors(unit: str) -> tuple[UnitFactor, ...]:
    """Parse a unit literally, from left to right. The factors keep their order, and none is cancelled."""
    if len(unit) <= _MOST_CHARACTERS:
        stack = unit_tokens(unit)[::-1]
        with suppress(SyntaxError):
            found = _product(stack) if stack else []
            if not stack:
                return tuple(found)
    raise UnknownUnit(f"'{unit[:40]}' cannot be read as a unit.")


def written(powers: Iterable[tuple[str, Fraction]], solidus: bool = True) -> str:
    """Spell factors as "mol/(m^2 s)", or without a solidus as "mol m^-2 s^-1"."""
    above, below = [], []
    for symbol, power in powers:
        if power < 0 and solidus:
            below.append(_raised(symbol, -power))
        elif power:
            above.append(_raised(symbol, power))
    top, bottom = " ".join(above) or "1", " ".join(below)
    if len(below) > 1:
        return f"{top}/({bottom})"
    return f"{top}/{bottom}" if below else top


def _raised(symbol: str, power: Fraction) -> str:
    if power.denominator == 1:
        return symbol if power == 1 else f"{symbol}^{power}"
    is_short_decimal = 100 % power.denominator == 0 and abs(power) < 1000
    return f"{symbol}^{float(power)}" if is_short_decimal else f"{symbol}^({power})"


@lru_cache(maxsize=1024)
def _respelled(unit: str) -> str:
    """Bring the usual spellings (m2 s-1, m²·s⁻¹, square m per s, м^2/с) to one: m^2 s^-1 or m^2/s."""
    unit = re.sub(r"[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0].translate(SUPERSCRIPTS), unit)
    unit = re.sub(f"{_LETTER}+", lambda word: IN_OTHER_SCRIPTS.get(word[0], word[0]), unit)
    unit = unit.replace("**", "^").translate(str.maketrans("{}−", "()-"))
    for pattern, replacement in _RESPELLINGS:
        unit = re.sub(pattern, replacement, unit)
    return unit


def _product(stack: list[str]) -> list[UnitFactor]:
    """Pop operands and the signs between them, up to a closing bracket."""
    found = _operand(stack)
    while stack and stack[-1] != ")":
        sign = stack.pop() if stack[-1] in ("*", "/", " ") else " "
        found += [UnitFactor(symbol, -power if sign == "/" else power) for symbol, power in _operand(stack)]
    return found


def _operand(stack: list[str]) -> list[UnitFactor]:
    """Pop a symbol or a bracket with its power. A bracket that touches it joins it, as in J/(mol)(K)."""
    token = stack.pop() if stack else ""
    if token == "(":
        found = _product(stack)
        if not stack:
            raise SyntaxError("A bracket is not closed.")
        stack.pop()
    elif re.fullmatch(_SYMBOL, token):
        found = [UnitFactor(token, Fraction(1))]
    elif token == "1" and (not stack or stack[-1] in ("/", ")")):
        found = []
    else:
        raise SyntaxError("A symbol is missing.")
    if stack and re.fullmatch(_POWER, stack[-1]):
        exponent = Fraction(stack.pop().strip("^()"))
        if not exponent:
            raise SyntaxError("A power of zero is a slip, or the start of a decimal that was cut off.")
        return [UnitFactor(symbol, power * exponent) for symbol, power in found]
    return found + _operand(stack) if stack and stack[-1] == "(" else found
