"""Read a number as people type it, and the unit after it, into an exact fraction."""

import re
from decimal import Decimal
from fractions import Fraction

from derive.support.errors import InputError
from derive.units.conversion import conversion
from derive.units.grammar import SUPERSCRIPTS

MOST_CHARACTERS = 2000
MOST_EXPONENT = 1000

_POWER_OF_TEN = r"\s*(?:[x×*·⋅]|\\times|\\cdot)\s*10(?:(?:\^|\*\*)[({]?([+-]?\d+)[)}]?|([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))"
_DECIMAL = re.compile(rf"([+-]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([+-]?\d+)|{_POWER_OF_TEN})?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)/(0*[1-9]\d*)(?![\d.eE])", re.ASCII)
_NUMBER = rf"(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+|{_POWER_OF_TEN})?"
_OPERAND = rf"(?:(?:ln|log10|sqrt|exp)?\(|[-+\[\s])*(?:{_NUMBER}|pi\b|log\b)"
_ARITHMETIC = re.compile(rf"{_OPERAND}(?:\s*[)\]])*(?:\s*(?:\*\*|[-+*/^×·:,]){_OPERAND}(?:\s*[)\]])*)*")


def decimal_of(text: str) -> Decimal | None:
    """Read a decimal with every digit as typed, or return None if the text is something else."""
    found = _DECIMAL.fullmatch(_tidied(text))
    if not found:
        return None
    exponent = (found[2] or found[3] or found[4] or "0").translate(SUPERSCRIPTS)
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"A number may have {MOST_CHARACTERS:,} characters, and this one has {len(text):,}.")
    if len(exponent.lstrip("+-0")) > 6 or abs(Decimal(f"{found[1]}e{exponent}").adjusted()) > MOST_EXPONENT:
        raise InputError(f"{text} is beyond the limits of 1e-{MOST_EXPONENT} and 1e{MOST_EXPONENT}.")
    return Decimal(f"{found[1]}e{exponent}")


def split_unit(text: str, name: str) -> tuple[Decimal | Fraction, str]:
    """Split text such as "1.8e-5 cm^2/s" into number and unit. The unit is empty if there is none."""
    text = _tidied(text)
    ratio = _RATIO.match(text) if len(text) <= MOST_CHARACTERS else None
    found = ratio or _DECIMAL.match(text)
    unit = text[found.end() :] if found else ""
    if found and re.match(r",\d", unit):
        raise InputError(f"{name} = '{text}' is not a number: write it with a decimal point and no commas.")
    if not found or not re.fullmatch(r"|\s*(?:[^\W\d_]|[(%°]|/(?!\d)).*|\s+1(?:\s*/.*)?", unit):
        raise InputError(f"{name} = '{text[:40]}' is not a number.")
    try:
        number = Fraction(ratio[0]) if ratio else decimal_of(found[0])
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    assert number is not None
    return number, unit.strip()


def unit_in(text: str) -> str:
    """Return the unit that follows a number, a range or some arithmetic, or "" if there is none."""
    text = _tidied(text)
    found = _ARITHMETIC.match(text)
    return "" if not found or "@" in text else text[found.end() :].strip()


def text_of(given: object) -> str:
    """Spell a Python value as text: a float as its shortest decimal, a Pint quantity with its unit."""
    if hasattr(given, "to_tuple"):
        magnitude, powers = given.to_tuple()
        unit = " ".join(name if power == 1 else f"{name}^({power})" for name, power in powers)
        return f"{text_of(magnitude)} {unit}".strip()
    try:
        return str(given)
    except ValueError:  # Python's own limit on an integer's digits
        raise InputError(f"A number may have {MOST_CHARACTERS:,} characters at most.") from None


def to_si(given: object, si_unit: str | None, name: str) -> Fraction:
    """Convert the value of the quantity `name` to `si_unit`. A bare number is in that unit already."""
    number, unit = split_unit(text_of(given), name)
    return conversion(unit, si_unit, name).to_si(Fraction(number))


def _tidied(text: str) -> str:
    return " ".join(text.replace("−", "-").replace("–", "-").split())
