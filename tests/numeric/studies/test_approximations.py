import math

import numpy as np
import pytest

from derive.catalogue import core
from derive.support.errors import InputError
from numeric.solvers.dedicated import floats
from numeric.studies.approximations import relative_error, worst_error


def test_van_krevelen_agrees_with_the_published_worst_point():
    found = worst_error("second_order.van_krevelen")
    assert found.error == pytest.approx(2.207539 / 2.271024 - 1, abs=1e-6)
    assert found.where == pytest.approx({"Ha": 4.7279, "E_inf": 2.5217}, rel=0.02)
    assert "-2.80%, at Ha = 4.7 and E_inf = 2.5." in found.summary


def test_a_range_holds_whatever_the_other_parameter_is():
    (_, below), (above, _) = worst_error("second_order.van_krevelen").within[0.01]
    point = {"Ha": np.array([[below], [above]]), "E_inf": 1 + np.geomspace(0.1, 100, 200)}
    assert np.abs(relative_error("second_order.van_krevelen")(point)).max(axis=1) == pytest.approx(
        0.01, rel=0.01
    )


def test_ranges_with_one_parameter():
    """The error of 1/phi is coth(phi) - 1."""
    found = worst_error("slab.large_modulus")
    for tolerance in 0.01, 0.1:
        assert found.within[tolerance] == (
            pytest.approx((math.atanh(1 / (1 + tolerance)), math.inf), rel=1e-4),
        )
    assert (found.error, found.where) == (math.inf, {"phi": 0})
    assert "{phi} from 2.66 up" in found.sentence


def test_an_error_that_levels_off_is_not_called_unbounded():
    assert worst_error("first_order.fast_limit").error == pytest.approx(-1, abs=1e-5)


def test_parameters_with_dimensions_form_a_group():
    """The error is k_r/k_c itself."""
    found = worst_error("series.kinetic_limit")
    assert found.variable == "k_r/k_c"
    assert "within 1% for k_r/k_c up to 0.01," in found.summary
    assert found.within[0.1] == (pytest.approx((0, 0.1), rel=1e-4),)


def test_a_group_beside_a_fraction():
    """For a slow surface the ratio is -2 log(1 - x0/2)/x0."""
    found = worst_error("dimerization.large_k_flux")
    assert found.error == pytest.approx(2 * math.log(2) - 1, rel=1e-4)
    assert found.where["x0"] == 1


def test_an_exact_result_has_no_error():
    with pytest.raises(InputError, match="exact"):
        worst_error("slab.effectiveness")


@pytest.mark.slow
def test_decoursey_against_a_scan_at_full_accuracy():
    Ha, q = np.meshgrid(np.geomspace(1, 100, 41), [3, 20, 40, 48, 56, 100])
    half = Ha**2 / (2 * q)
    errors = (np.sqrt(half**2 + 2 * half * (1 + q) + 1) - half) / floats(
        "second_order.danckwerts", Ha=Ha, q=q, r=1
    ) - 1
    found = worst_error("second_order.decoursey")
    assert found.error == pytest.approx(errors.max(), rel=1e-3)
    assert "end of the range searched" in found.summary


@pytest.mark.slow
def test_every_approximation_is_good_somewhere_and_poor_elsewhere():
    for record in core():
        if record.approximates:
            found = worst_error(record.name)
            assert found.within[0.01] and abs(found.error) > 0.01, record.name
