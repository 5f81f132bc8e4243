from decimal import Decimal
from fractions import Fraction

import numpy as np
import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from derive.support.errors import InputError
from derive.units.amounts import to_si
from derive.units.conversion import conversion


@pytest.mark.parametrize(
    ("given", "si_unit", "expected"),
    [
        ("0.1", "m", "1/10"),
        (" −1.8E-5 ", "m", "-0.000018"),
        ("1.8×10⁻⁵", "m", "0.000018"),
        ("1.8 x 10^-5", "m", "0.000018"),
        ("0.18D+02", "m", "18"),
        ("1/3", "1", "1/3"),
        (0.1, "m", "1/10"),
        (np.float32(0.1), "m", "1/10"),
        (Fraction(2, 7), None, "2/7"),
        (Decimal("1E+3"), "m", "1000"),
        ("80%", "1", "4/5"),
        *(
            (f"1.8e-5 {unit}", "m^2/s", "1.8e-9")
            for unit in ("cm^2/s", "cm**2 / s", "cm2/s", "cm² s⁻¹", "cm2.s-1", "cm^{2}·s^{-1}", "St")
        ),
        ("1 ft^2/h", "m^2/s", Fraction("0.3048") ** 2 / 3600),
        ("6/min", "1/s", "1/10"),
        ("6 1/min", "1/s", "1/10"),
        ("20µm", "m", "2e-5"),
        ("2 M", "mol/m^3", "2000"),
        ("1 lbmol/ft^3", "mol/m^3", Fraction("453.59237") / Fraction("0.3048") ** 3),
        ("1 kmol/(m^2 h)", "mol/(m^2 s)", "5/18"),
        ("1 (kmol)/((m)^2 (h))", "mol/(m^2 s)", "5/18"),
        ("4 (mol/L)^-1 (ms)^-1", "m^3/(mol s)", "4"),
        ("1 atm", "Pa", "101325"),
        ("25 °C", "K", "298.15"),
        ("1 kJ/(mol degC)", "J/(mol K)", "1000"),
        ("3 cm^0.5/s", "m^(1/2)/s", "3/10"),
    ],
)
def test_numbers_and_units_are_read_exactly(given, si_unit, expected):
    assert to_si(given, si_unit, "x") == Fraction(expected)


def test_a_pint_quantity_from_the_users_own_registry():
    assert to_si(pint.Quantity(1.8e-5, "cm^2/s"), "m^2/s", "D") == Fraction("1.8e-9")
    assert to_si(pint.Quantity(4, "1/ms"), "1/s", "k") == 4000


def test_an_irrational_factor_outlasts_the_most_digits():
    factor = to_si("1 (mol/L)^0.5/s", "mol^0.5/(m^1.5 s)", "k")
    assert abs(factor**2 - 1000) < Fraction(1, 10**1400)


def test_a_temperature_goes_back_with_its_offset():
    assert conversion("degF", "K", "T").from_si(Fraction("373.15")) == 212


@pytest.mark.parametrize(
    ("given", "si_unit", "words"),
    [
        ("1 cm/s", "m^2/s", "x needs the dimension of m^2/s, but 'cm/s' has the dimension of m s^-1"),
        ("1 mol/m^2*s", "mol/(m^2 s)", "brackets"),
        ("1 m", "1", "x is dimensionless"),
        ("30 deg", "1", "x is dimensionless"),
        ("1 m", None, "gives x no unit"),
        ("3 dB", "1", "not a known unit"),
        ("1 furlongs_per_blink", "m", "not a known unit"),
        ("1 m**9**9**9", "m", "not a known unit"),
        ("1 ((km^99)^99)^99", "m", "not a known unit"),
        ("1 (m", "m", "not a known unit"),
        ("1,5", "m", "decimal point"),
        ("1e999999999", "m", "beyond the limits"),
        ("1" * 5000, "m", "2,000 characters"),
        *((text, "m", "is not a number") for text in ("", "abc", "1.2.3", "1 2", "1/0", "1_000", "2^3", "٣")),
        *((thing, "m", "is not a number") for thing in (float("nan"), float("inf"), None, True, [1], 1j + 1)),
    ],
    ids=lambda each: str(each)[:20],
)
def test_refusals_name_the_cause(given, si_unit, words):
    with pytest.raises(InputError) as refusal:
        to_si(given, si_unit, "x")
    assert words in str(refusal.value)


@given(st.text("0123456789.,e-+/^*() mskx%²", max_size=14))
def test_any_text_is_a_number_or_a_refusal(text):
    try:
        assert isinstance(to_si(text, "m", "x"), Fraction)
    except InputError as error:
        assert "x" in str(error)
