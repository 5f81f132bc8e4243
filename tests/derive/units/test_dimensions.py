from fractions import Fraction

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from derive.support.errors import InputError
from derive.units.dimensions import BASE_UNITS, Dimension, DimensionClash, dimension_of, si_dimension

D, k, L, z, free = sp.symbols("D k L z free")
c = sp.Function("c")(z)
UNITS = {"D": "m^2/s", "k": "1/s", "L": "m", "z": "m", "c": "mol/m^3"}


@given(st.tuples(*[st.fractions(-4, 4, max_denominator=6)] * len(BASE_UNITS)))
def test_a_dimension_reads_back_from_its_unit(exponents):
    assert si_dimension(str(Dimension(exponents))) == Dimension(tuple(map(Fraction, exponents)))


@pytest.mark.parametrize(
    ("expr", "unit"),
    [
        (L * sp.sqrt(k / D), "1"),
        (D * c.diff(z, 2) - k * c, "mol/(m^3 s)"),
        (sp.Integral(c, (z, 0, L)), "mol/m^2"),
        (sp.sqrt(D), "m/s^0.5"),
    ],
)
def test_dimensions_of_expressions(expr, unit):
    assert str(dimension_of(expr, UNITS)) == unit


@pytest.mark.parametrize("expr", [D + k, sp.exp(k * L), sp.Eq(D * c.diff(z), k * c), 2**L])
def test_clashes(expr):
    with pytest.raises(DimensionClash):
        dimension_of(expr, UNITS)


def test_a_symbol_without_a_unit_leaves_the_dimension_open():
    assert dimension_of(free * D, UNITS) is None


@pytest.mark.parametrize("unit", ["cm", "m^", "m/(s"])
def test_other_units_are_not_guessed_at(unit):
    with pytest.raises(InputError):
        si_dimension(unit)
