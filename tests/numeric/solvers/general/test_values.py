"""Results with no closed form, as problem files give them."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from derive import catalogue
from derive.model import Solver
from derive.support.errors import InputError, NotConverged
from numeric.solvers import general

SLAB = """
unknown = "y(x)"
equation = "y''(x) = phi^2*{rate}"
domain = {{ x = ["0", "1"] }}
conditions = ["y'(0) = 0", "y(1) = 1"]
results = {{ eta = "y'(1)/phi^2" }}
"""


@pytest.fixture
def slab(tmp_path):
    def result(rate, name):
        (tmp_path / "slab.toml").write_text(SLAB.format(rate=rate))
        return catalogue.result(f"{tmp_path / 'slab.toml'}:{name}")

    return result


def test_ten_digits_and_no_more(slab):
    eta = slab("y(x)^2", "eta")
    # From the first integral, by quadrature with mpmath.
    assert general.converged(eta, {"phi": Fraction(5)}, 10) == [Decimal("0.1629682983")]
    with pytest.raises(InputError, match="at most 10 digits"):
        general.converged(eta, {"phi": Fraction(5)}, 11)


def test_floats_broadcast_over_position_and_modulus(slab):
    x, phi = np.linspace(0, 1, 9), np.array([[4.0], [6.0]])
    expected = np.maximum(1 - (1 - x) * phi / math.sqrt(12), 0) ** 4
    assert general.floats(slab("sqrt(y(x))", "profile"), x=x, phi=phi) == pytest.approx(expected, abs=1e-10)


@pytest.mark.slow
def test_several_states_are_never_passed_off_as_one(slab):
    eta = slab("441*y(x)/(1 + 20*y(x))^2", "eta")
    states = general.floats_by_state(eta, phi=[0.3, 0.75])
    assert np.isfinite(states).sum(axis=0).tolist() == [1, 3]
    assert (np.diff(states[:, 1]) > 0).all()
    with pytest.raises(InputError, match="3 steady states"):
        general.floats(eta, phi=0.75)


def test_a_transient_by_its_transform_and_without_one():
    inverted = replace(catalogue.result("first_order.point_flux"), method=Solver("laplace"))
    marched, point = replace(inverted, transform=None), {"Ha": Fraction(1), "theta": Fraction(1)}
    expected = math.erf(1) + math.exp(-1) / math.sqrt(math.pi)
    assert general.converged(inverted, point, 12) == [Decimal(f"{expected:.12g}")]
    assert general.converged(marched, point, 9) == [Decimal(f"{expected:.9g}")]
    with pytest.raises(InputError, match="at most 9 digits"):
        general.converged(marched, point, 10)
    (second,) = general.independent_solutions(marched, dict.fromkeys(marched.parameters, 1))
    assert second.method.name == "finite differences"


@pytest.mark.slow
def test_a_value_below_the_range_of_floats_is_not_called_zero(slab):
    with pytest.raises(NotConverged):
        general.converged(slab("y(x)/(1 + y(x))", "profile"), {"x": Fraction(0), "phi": Fraction(2000)}, 6)
