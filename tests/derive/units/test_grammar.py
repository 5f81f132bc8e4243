import random
import re
from fractions import Fraction

import pytest

import thiele
from derive.notation.layout.symbols import unit_latex
from derive.notation.reading.units import unit_at, unit_in, without_markup
from derive.support.errors import InputError
from derive.units.amounts import to_si
from derive.units.conversion import conversion
from derive.units.dimensions import si_dimension
from derive.units.implied import plain_unit
from thiele.checker.stated_units import powers_of
from thiele.publish.tables.reading import headings

BASES = ("kg", "mol", "m", "s", "K")
KNOWN = {
    "cm": (Fraction(1, 100), (0, 0, 1, 0, 0)),
    "ft": (Fraction("0.3048"), (0, 0, 1, 0, 0)),
    "L": (Fraction(1, 1000), (0, 0, 3, 0, 0)),
    "kmol": (1000, (0, 1, 0, 0, 0)),
    "g": (Fraction(1, 1000), (1, 0, 0, 0, 0)),
    "h": (3600, (0, 0, 0, 1, 0)),
    "K": (1, (0, 0, 0, 0, 1)),
    "atm": (101325, (1, 0, -1, -2, 0)),
    "kJ": (1000, (1, 0, 2, -2, 0)),
}
RAISED = str.maketrans("-123", "⁻¹²³")


def spellings(powers):
    """Each unambiguous spelling, and then the one with an open denominator."""

    def joined(pairs, gap=" "):
        return gap.join(symbol if power == 1 else f"{symbol}^{power}" for symbol, power in pairs)

    top = joined((symbol, power) for symbol, power in powers if power > 0) or "1"
    below = [(symbol, -power) for symbol, power in powers if power < 0]
    return [
        joined(powers),
        "·".join(symbol + str(power).translate(RAISED) for symbol, power in powers),
        f"{top}/({joined(below)})",
        f"{top}/{joined(below, '/')}",
        f"{top}/{joined(below)}",
    ]


@pytest.mark.parametrize("seed", range(40))
def test_every_door_gives_the_size_and_dimension_worked_out_by_hand(seed):
    draw = random.Random(seed)
    symbols = draw.sample(sorted(KNOWN), draw.randint(2, 4))
    powers = [(symbol, draw.choice((-2, -1, -1, 1, 2, 3))) for symbol in symbols[1:]] + [(symbols[0], -1)]
    size, base = Fraction(1), dict.fromkeys(BASES, 0)
    for symbol, power in powers:
        size *= Fraction(KNOWN[symbol][0]) ** power
        for name, order in zip(BASES, KNOWN[symbol][1], strict=True):
            base[name] += order * power
    base = {name: power for name, power in base.items() if power}
    si = "*".join(f"{name}^{power}" for name, power in base.items()) or "1"
    for text in spellings(powers):
        latex = unit_latex(text)
        assert to_si(f"1 {text}", si, "x") == size
        for heading in (f"x [{text}]", f"x (${latex}$)"):
            assert conversion(headings.unit_in(heading, headings.Wanted("x", si))[0], si, "x").factor == size
        for read in (
            unit_in(text),
            unit_in(latex),
            unit_at("x = 2.5 " + latex.replace(r"\,", " "), 7, True, True)[0],
        ):
            assert powers_of(read) == base
            assert conversion(read, si, "x").factor == size
    for text in spellings(powers)[:-1]:
        assert si_dimension(plain_unit(text, "x")) == si_dimension(si)


@pytest.mark.parametrize(
    ("unit", "si", "size"),
    [
        ("kg mol/m^3", "mol/m^3", 1000),
        ("kg-mol/m^2 h", "mol/(m^2 s)", Fraction(5, 18)),
        ("kg/kg mol", "kg/mol", Fraction(1, 1000)),
        ("kg mol-1", "kg/mol", 1),
        ("dm^6/(kg mol s)", "m^6/(kg mol s)", Fraction(1, 10**6)),
        ("mol/cm^2 s", "mol/(m^2 s)", 10**4),
        ("g/cm h", "kg s/m", 360),
        ("kW/m2K", "W/(m^2 K)", 1000),
        ("kJ/mol-K", "J/(mol K)", 1000),
        ("kJ/(mol)(K)", "J/(mol K)", 1000),
        ("mol/L min^-1", "mol/(m^3 s)", Fraction(50, 3)),
        ("cm(min)^-1", "m/s", Fraction(1, 6000)),
        ("square cm per s", "m^2/s", Fraction(1, 10**4)),
        ("см^2/с", "m^2/s", Fraction(1, 10**4)),
        ("cm^3/g cat s", "m^3/(kg s)", Fraction(1, 1000)),
        ("cm^1/2", "m^0.5", Fraction(1, 10)),
    ],
)
def test_the_wanted_dimension_settles_the_reading(unit, si, size):
    assert conversion(unit, si, "x").factor == size


def test_readings_that_both_fit_are_refused():
    with pytest.raises(InputError, match=re.escape("may mean mol ppm/L or mol/(L ppm)")):
        conversion("mol/L ppm", "mol/m^3", "c")


def test_a_problem_settles_a_reading_by_its_own_dimensions():
    film = {
        "unknown": "c(x)",
        "equation": "c''(x) = 0",
        "domain": {"x": [0, "L"]},
        "conditions": ["-D*c'(0) = N", "c(L) = 0"],
    }
    units = {"N": "kmol/m^2 h", "c": "mol/m^3", "x": "m", "D": "m^2/s"}
    assert thiele.problem(**film, units=units).quantities["N"].unit == "mol/(m^2 s)"
    unsettled = thiele.problem(**film, units={"N": "kmol/m^2 h"})
    assert "kmol/m^2 h is read as mol s/m^2" in " ".join(unsettled.remarks)
    assert plain_unit("1 m", "x") == plain_unit("m*", "x") == "m"
    assert plain_unit("m^6/(kg mol s)", "k") == "m^6/(kg mol s)"


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("kg/kg mol", "kg/kmol"),
        ("W/m^2K", "W/(m^2 K)"),
        (r"\frac{m}{s} h", "m/(s) h"),
        ("m s^{-1}", "m s^-1"),
    ],
)
def test_notes_are_read_as_engineers_write(written, read):
    assert si_dimension(plain_unit(unit_in(written), "x")) == si_dimension(plain_unit(read, "x"))


def test_a_decimal_power_in_plain_text_is_whole():
    assert unit_at("k = 2.5 cm^0.5/s", 7, True, False) == ("cm^0.5/s", 16)
    assert unit_at("Q = 2.5 h^0.5", 7, True, False) is None


def test_siunitx_becomes_plain_text():
    assert without_markup(r"\centi\metre\squared\per\second") == "cm^2/s"
    assert headings.bare_unit(r"[\si{\micro\metre}]") == "um"


@pytest.mark.parametrize(
    "unit", ["m^0", "m^100/100", "m//s", "m^2^2", "(m", "m)", "2 m", "(" * 5000 + "m"], ids=len
)
def test_malformed_units_are_refused(unit):
    with pytest.raises(InputError, match="not a known unit"):
        conversion(unit, "m", "x")
