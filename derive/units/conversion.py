"""Exact conversion between a unit and the SI unit of a quantity. Pint is imported only when needed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from derive.support.errors import InputError
from derive.units.grammar import UnknownUnit, factors, readings, written

_IRRATIONAL_DIGITS = 1500
_MOST_POWER = 24

ANGULAR_RATE = "rad/s"
KELVIN_DIFFERENCE = "K, as a difference"
KELVIN_UNDECIDED = "K, as a temperature or a difference"
"""The standards of quantities in kelvins that are not known to be absolute temperatures, as plain "K" is."""

BasePowers = dict[str, Fraction]
"""The power of each SI base unit, by its symbol."""


@dataclass(frozen=True)
class Conversion:
    """SI value = factor * value + offset."""

    factor: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)

    def to_si(self, number: Fraction) -> Fraction:
        return self.factor * number + self.offset

    def from_si(self, number: Fraction) -> Fraction:
        return (number - self.offset) / self.factor


@lru_cache(maxsize=256)
def conversion(unit: str | None, standard: str | None, name: str) -> Conversion:
    """Find the conversion from `unit` to `standard`, the SI unit of the quantity `name`.

    An empty unit means `standard`. Of the readings of a unit, the one with the right dimension is taken.
    """
    if unit and standard in ("K", KELVIN_DIFFERENCE, KELVIN_UNDECIDED):
        return _to_kelvin(unit, standard, name)
    return _by_size(unit, standard, name)


def _to_kelvin(unit: str, standard: str, name: str) -> Conversion:
    found = _by_size(unit, "K", name)
    if standard == KELVIN_DIFFERENCE:
        return Conversion(found.factor)
    if standard == KELVIN_UNDECIDED and found.offset:
        raise InputError(
            f"Nothing tells whether {name} is a temperature or a difference of two, so '{unit}' is "
            "ambiguous. Use K, or delta_degC or delta_degF for a difference."
        )
    if standard == "K" and re.search("delta_|Δ", unit):
        raise InputError(f"{name} is a temperature, but '{unit}' is for a difference. Use K, degC or degF.")
    return found


def _by_size(unit: str | None, standard: str | None, name: str) -> Conversion:
    if not unit or unit == standard or (unit in ("1", "-", "dimensionless") and standard in ("1", None)):
        return Conversion()
    if standard is None:
        raise InputError(
            f"The problem file gives {name} no unit, so '{unit}' cannot be converted. "
            f"Use a bare number, or add {name} to its [units]."
        )
    given = {reading: in_base_units(reading, name, unit) for reading in readings(unit)}
    wanted, wanted_base = in_base_units(standard, name)
    fitting = {size: reading for reading, (size, base) in given.items() if base == wanted_base}
    if len(fitting) > 1:
        raise ambiguous(unit, fitting.values(), name)
    if not fitting and wanted_base == {"rad": 1, "s": -1} and given[readings(unit)[0]][1] == {"s": -1}:
        if re.search("Hz|hertz", unit):
            return _by_size(f"turn*({unit})", standard, name)
        if standard == ANGULAR_RATE and given[readings(unit)[0]][0] == Conversion():  # the SI's own spelling
            return Conversion()
        raise InputError(f"{name}: '{unit}' may count turns or radians. Write rpm, Hz, rad/s or rad/min.")
    if not fitting:
        needs = "is dimensionless" if standard == "1" else f"needs the dimension of {standard}"
        found = written(given[readings(unit)[-1]][1].items(), solidus=False)
        is_open = len(given) == 1 and re.search(r"/[^(]*[ *·.]", unit)
        hint = " Put brackets around a denominator." if is_open else ""
        raise InputError(f"{name} {needs}, but '{unit}' has the dimension of {found}.{hint}")
    (size,) = fitting
    return Conversion(size.factor / wanted.factor, wanted.from_si(size.offset))


def si_unit(unit: str, name: str) -> str:
    """Spell the SI unit of the same dimension in base units: "kg m^2 s^-2 mol^-1" for kJ/mol."""
    return written(in_base_units(unit, name)[1].items(), solidus=False)


def ambiguous(unit: str, meanings: Iterable[str], name: str) -> InputError:
    """Make the error for a unit whose readings nothing can decide between."""
    options = " or ".join(written(factors(each)) for each in meanings)
    return InputError(f"{name}: '{unit}' may mean {options}. Write the one that is meant.")


def in_base_units(unit: str, name: str, typed: str | None = None) -> tuple[Conversion, BasePowers]:
    """Reduce the literal reading of a unit to SI base units. An error quotes `typed`, if that is given.

    Base units are compared, not dimensions: for Pint an angle is a pure number.
    """
    powers: BasePowers = defaultdict(Fraction)
    base: BasePowers = defaultdict(Fraction)
    factor, offset = Fraction(1), Fraction(0)
    try:
        for symbol, power in factors(unit):
            powers[symbol] += power
        powers = {symbol: power for symbol, power in powers.items() if power}
        for symbol, power in powers.items():
            if abs(power) > _MOST_POWER:
                raise UnknownUnit(symbol)
            size, roots = _looked_up(symbol)
            # Pint turns a fractional power into a float, so the powers are taken here.
            factor *= _power(size.factor, power)
            if powers == {symbol: 1}:  # a lone degC is a temperature, and any other a difference
                offset = size.offset
            for root, order in roots.items():
                base[root] += power * order
    except UnknownUnit:
        raise UnknownUnit(
            f"{name}: '{(typed or unit)[:40]}' is not a known unit. Write units like cm^2/s or mol/L."
        ) from None
    return Conversion(factor, offset), {root: power for root, power in base.items() if power}


@lru_cache(maxsize=256)
def _looked_up(symbol: str) -> tuple[Conversion, BasePowers]:
    """Ask Pint for the size and the base units of one symbol. Nothing else gives a symbol its size."""
    from tokenize import TokenError

    from pint import PintError

    registry = _registry()
    try:
        unit = registry.parse_units_as_container(re.sub("(?<=g)cat$", "", symbol))
        zero, one = (registry.Quantity(Fraction(at), unit).to_root_units() for at in (0, 1))
        size = Conversion(Fraction(one.magnitude - zero.magnitude), Fraction(zero.magnitude))
    except (PintError, ValueError, AssertionError, TokenError, TypeError):
        # These come from Pint's parser, and the last from a logarithmic unit.
        raise UnknownUnit(symbol) from None
    # Pint's root unit of mass is the gram. Sizes stay in grams, which cancel in every conversion.
    roots = {root: Fraction(order) for root, order in one.to_tuple()[1]}
    return size, {"kg" if root == "gram" else registry.get_symbol(root): roots[root] for root in roots}


@cache
def _registry() -> Any:
    from importlib.resources import files

    from pint import UnitRegistry

    # Loaded afterwards, the thousand units are not each reduced in advance, which would double the time.
    registry: Any = UnitRegistry(None, non_int_type=Fraction, on_redefinition="ignore")
    registry.load_definitions(str(files("pint") / "default_en.txt"))
    registry.define("pound_mole = 453.59237 * mole = lbmol")
    registry.define("@alias mole = gmol")
    registry.define("@alias turn = rev")
    registry.define(f"pi = {_pi()} = π")  # Pint's has 50 digits, and an answer may have 1,000
    return registry


def _pi() -> str:
    """Sum Euler's series for pi, whose terms fall by k/(2k + 1)."""
    places = _IRRATIONAL_DIGITS + 10
    total, term, k = 0, 2 * 10**places, 1
    while term:
        total, term, k = total + term, term * k // (2 * k + 1), k + 1
    return f"3.{str(total)[1:_IRRATIONAL_DIGITS]}"


@lru_cache(maxsize=64)
def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator == 1 or base == 1:
        return base**exponent.numerator
    with localcontext(prec=_IRRATIONAL_DIGITS + 10) as context:
        power = (Decimal(base.numerator) / base.denominator) ** (
            Decimal(exponent.numerator) / exponent.denominator
        )
        context.prec = _IRRATIONAL_DIGITS
        return Fraction(+power)
