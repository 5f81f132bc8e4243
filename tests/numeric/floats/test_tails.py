"""Differences of transients, far into their tails, against series that are typed here."""

import mpmath
import numpy as np
import pytest
import sympy as sp

import thiele
from derive.evaluate.inverse_arrays import expression_function
from derive.expression.symbolic import InverseTransform

TIMES = [0.5, 1.2, 1.7, 2.0, 3.0, 5.0, 20.0]


def flux_after_step(t):
    """Return what the flux through a membrane still lacks of its steady value."""
    return 2 * sum((-1) ** n * mpmath.exp(-((n * mpmath.pi) ** 2) * t) for n in range(1, 40))


def flux_after_pulse(t):
    return float(flux_after_step(t) + (1 if t <= 1 else -flux_after_step(t - 1)))


@pytest.fixture(scope="module")
def pulse():
    return thiele.problem(
        unknown="c(x, t)",
        equation="dc/dt = c''(x, t)",
        domain={"x": [0, 1]},
        conditions=["c(x, 0) = 0", "c(0, t) = Heaviside(t0 - t)", "c(1, t) = 0"],
        results={"J": "-c'(1, t)"},
    )


def test_the_tail_of_a_pulse_keeps_its_digits_until_it_underflows(pulse):
    times = [*TIMES, 200.0]
    values = thiele.function(pulse["J"])(t=times, t0=1)
    assert values == pytest.approx([*map(flux_after_pulse, times)], rel=1e-11, abs=0)


def test_the_face_is_at_zero_once_the_pulse_is_over(pulse):
    assert thiele.function(pulse["profile"])(x=0, t=[0.5, 2], t0=1) == pytest.approx([1, 0], rel=1e-12, abs=0)


@pytest.mark.parametrize("outer", [lambda y: y, lambda y: -3 * y, sp.sqrt, lambda y: y / (1 + y)])
def test_a_steady_part_less_a_transient_is_right_or_nan(outer):
    p, t = sp.symbols("p t")
    filling = InverseTransform(1 / (p * (p + 1)), p, t, 0)
    times = np.array([0.1, 1, 3, 10, 20, 30, 50])
    values = expression_function([t], outer(1 - filling))(times)
    true, given = np.array([float(outer(sp.exp(-each))) for each in times]), ~np.isnan(values)
    assert given[:3].all()
    assert values[given] == pytest.approx(true[given], rel=3e-11, abs=0)
