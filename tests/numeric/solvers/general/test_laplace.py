from fractions import Fraction

import mpmath
import pytest
from sympy import Symbol, besselk, cosh, exp, sqrt

from derive.support.errors import NotConverged
from numeric.solvers.general.laplace import invert

p = Symbol("p")


def sheet(t):
    terms = ((-1) ** n * mpmath.erfc((2 * n + 1) / (2 * mpmath.sqrt(t))) for n in range(40))
    return 2 * mpmath.fsum(terms)


@pytest.mark.parametrize(
    ("transform", "t", "original"),
    [
        (1 / (p * cosh(sqrt(p))), "0.25", sheet),
        (exp(-sqrt(p)) / p, "0.001", lambda t: mpmath.erfc(1 / (2 * mpmath.sqrt(t)))),
        (1 / p + 1 / (p**2 + 1), "100", lambda t: 1 + mpmath.sin(t)),
        (1 / p + 1 / (p - 1), "60", lambda t: 1 + mpmath.exp(t)),
        (besselk(0, sqrt(p)), "0.3", lambda t: mpmath.exp(-1 / (4 * t)) / (2 * t)),
        (1 / (p + 3), "0", lambda t: 1),
        (exp(-sqrt(p)) / p, "0", lambda t: 0),
    ],
)
def test_twenty_digits(transform, t, original):
    precision = mpmath.mp.prec
    found = invert(transform, p, {}, Fraction(t), 20)
    assert mpmath.mp.prec == precision
    with mpmath.workdps(40):
        expected = original(mpmath.mpf(t))
        assert abs(found - expected) <= 1e-20 * abs(expected)


def test_a_limit_is_taken_but_a_pole_is_refused():
    r = Symbol("r")
    centre = invert((exp(r * sqrt(p)) - exp(-r * sqrt(p))) / (r * p), p, {r: Fraction(0)}, Fraction(1), 15)
    assert centre == pytest.approx(2 / mpmath.sqrt(mpmath.pi), rel=1e-15)
    with pytest.raises(NotConverged, match="no finite value"):
        invert(1 / (r * p), p, {r: Fraction(0)}, Fraction(1), 15)


def test_an_oscillation_beyond_reach_is_refused_and_not_dropped():
    with pytest.raises(NotConverged, match="oscillated too much"):
        invert(1 / p + 1 / (p**2 + 1), p, {}, Fraction(10**5), 10)
