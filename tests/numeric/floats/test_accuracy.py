import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from derive import catalogue
from derive.codegen.primitives import TOLERANCE
from derive.support.errors import InputError
from numeric.floats.accuracy import condition_number, worst_float_error
from numeric.values.reference import reference_value


@pytest.mark.parametrize(
    ("name", "inputs", "expected"),
    [
        ("sphere.effectiveness", {"phi": "1e-8"}, "0.99999999999999999333333333333333339682539683"),
        (
            "sphere.profile",
            {"rho": 0, "phi": mpmath.mpf(6)},
            "0.029745208880876159283813172717543136159727635",
        ),
        (
            "slab.profile",
            {"zeta": Fraction(1, 1000), "phi": 2e3},
            "0.13533528323661269189399949497248440340763155",
        ),
        (
            "second_order.van_krevelen",
            {"Ha": 10, "E_inf": 11},
            "6.6189634756477970340625108133961906206344582",
        ),
        ("second_order.van_krevelen", {"Ha": 0, "E_inf": 11}, "1"),
    ],
)
def test_reference_values(name, inputs, expected):
    with mpmath.workdps(60):
        assert abs(reference_value(catalogue.result(name), inputs, 42) / mpmath.mpf(expected) - 1) < 1e-42


def test_a_solvers_result_has_no_reference():
    with pytest.raises(InputError, match="no formula"):
        reference_value(catalogue.result("second_order.film"), {"Ha": 1, "E_inf": 2})


def test_condition_number():
    # The logarithmic slope of tanh(phi)/phi is 2 phi/sinh(2 phi) - 1.
    assert condition_number(catalogue.result("slab.effectiveness"), {"phi": 1}) == pytest.approx(
        1 - 2 / math.sinh(2)
    )
    assert condition_number(catalogue.result("slab.profile"), {"zeta": 0.5, "phi": 400}) == pytest.approx(200)


@pytest.mark.parametrize(
    "faulty",
    [
        lambda phi: np.tanh(phi) / phi,
        lambda phi: np.where(phi > 0, np.sinh(phi) / np.cosh(phi) / phi, 1),
        lambda phi: np.where(phi > 0, (1 - np.exp(-2 * phi)) / (1 + np.exp(-2 * phi)) / phi, 1),
        lambda phi: np.where(phi > 0, np.tanh(phi) / phi, 1) * (1 + 1e-14),
    ],
    ids=["no limit at zero", "overflow", "cancellation", "a small bias"],
)
def test_the_sweep_finds_each_kind_of_fault(faulty):
    with np.errstate(all="ignore"):
        assert worst_float_error(catalogue.result("slab.effectiveness"), faulty, 60).error > TOLERANCE
