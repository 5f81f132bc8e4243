"""The fast paths of linear transients, against series and formulas typed here."""

from dataclasses import replace
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import special

import thiele
from derive import catalogue
from derive.evaluate import complex_arrays
from derive.evaluate.inverse_arrays import expression_function
from derive.evaluate.running_error import with_running_error
from derive.expression.symbolic import InverseTransform
from derive.model import Problem
from numeric.floats.transforms import transform_function
from numeric.functions import sphere

PROBLEMS = Path(__file__).parents[2] / "benchmarks/problems"
p, t, u, k = sp.symbols("p t u k")
root = sp.sqrt(p)


def test_a_sheet_by_its_contour_and_by_its_images():
    x, time = np.random.default_rng(0).uniform((0, -4), (1, 1), (1500, 2)).T
    body = (1 + sp.exp(-2 * u * root)) * sp.exp((u - 1) * root) / (p * (1 + sp.exp(-2 * root)))
    n, width = np.arange(40)[:, None], 2 * 10 ** (time / 2)
    true = ((-1) ** n * (special.erfc((2 * n + 1 - x) / width) + special.erfc((2 * n + 1 + x) / width))).sum(
        0
    )
    values = expression_function([u, t], InverseTransform(body, p, t, 0))(x, 10**time)
    np.testing.assert_allclose(values, true, rtol=1e-12, atol=1e-290)


def test_drift_gives_the_right_value_or_none():
    """A contour that misses the saddle sums terms that spin, and they can pass for smooth."""
    x, drift = np.random.default_rng(1).uniform((0, 0), (150, 120), (1500, 2)).T
    body = sp.exp(u * (k / 2 - sp.sqrt(k**2 / 4 + p))) / p
    values = expression_function([u, k, t], InverseTransform(body, p, t, 0))(x, drift, 1.0)
    ahead, behind = (x - drift) / 2, (x + drift) / 2
    true = (special.erfc(ahead) + np.exp(-(ahead**2)) * special.erfcx(behind)) / 2
    given = np.isfinite(values)
    assert given.mean() > 0.4
    np.testing.assert_allclose(values[given], true[given], rtol=1e-9, atol=1e-290)


def test_what_cancels_inside_a_transform_is_not_believed():
    body = 3 * (root * (1 + sp.exp(-2 * root)) / (1 - sp.exp(-2 * root)) - 1) / p**2
    values = expression_function([t], InverseTransform(body, p, t, 0))(np.geomspace(10, 1e9, 300))
    assert np.isfinite(values[0]) and np.nanmax(np.abs(values - 1)) < 1e-12


@pytest.mark.parametrize("order", [0, 1])
def test_the_complex_bessel_function(order):
    size, angle = np.random.default_rng(2).uniform((-3, -1.4), (2.5, 1.4), (3000, 2)).T
    z = 10**size * np.exp(1j * angle)
    true = special.ive(order, z) * np.exp(-1j * z.imag)
    np.testing.assert_allclose(complex_arrays.ive(order, z), true, rtol=2e-14)


def test_the_running_error_covers_the_true_one_without_much_to_spare():
    x = np.geomspace(1e-9, 3, 200)
    value, error = with_running_error([u], (sp.exp(u) - 1 - u) / u**2)(x)
    with mpmath.workdps(60):
        true = np.array([float((mpmath.expm1(each) - each) / mpmath.mpf(each) ** 2) for each in x])
    assert np.all(np.abs(value - true) <= error) and np.median(np.abs(value - true) / error) > 0.01


@pytest.mark.parametrize(
    ("transform", "suits"),
    [
        (sp.exp(-u * sp.sqrt(p + k)) / (p * (k + root)), True),
        (sp.exp(-u * root) / (p**2 + k), False),
        (sp.exp(-u * root) / (p - k), False),
        (sp.exp(-u * root) / (p * root + k), False),
        (sp.exp(-u * root - k * p) / p, False),
        (sp.exp(-u * root) / (p * (1 - sp.exp(-k * root))), False),
    ],
)
def test_a_contour_is_used_only_where_no_singularity_can_escape_it(result_of, transform, suits):
    result = replace(result_of(u * k * t), transform=(p, transform), problem=Problem((), time=t))
    assert (transform_function(result) is not None) == suits


def test_many_digits_are_not_used_in_silence(caplog):
    assert sphere.effectiveness([2, 1e200])[1] == pytest.approx(3e-200, rel=1e-15)
    assert "sphere.effectiveness: 1 of 2 points need many digits" in caplog.text


def inlet(x, t, D, k, v):
    u, width = mpmath.sqrt(v * v + 4 * D * k), 2 * mpmath.sqrt(D * t)
    return (
        v / (v + u) * mpmath.exp((v - u) * x / (2 * D)) * mpmath.erfc((x - u * t) / width)
        + v / (v - u) * mpmath.exp((v + u) * x / (2 * D)) * mpmath.erfc((x + u * t) / width)
        + v * v / (2 * D * k) * mpmath.exp(v * x / D - k * t) * mpmath.erfc((x + v * t) / width)
    )


@pytest.mark.slow
def test_an_inlet_with_decay_needs_no_slow_path(caplog):
    function = thiele.function(f"{PROBLEMS}/inlet-with-decay.toml:profile")
    x, time = np.random.default_rng(4).uniform((0, 0.01), (20, 30), (200, 2)).T
    x[:5] = 0
    for D, decay in (0.6, 0.05), (0.6, 1e-9), (0.012, 0.05):
        with mpmath.workdps(60):
            true = [float(inlet(*map(mpmath.mpf, (*at, D, decay, 0.6)))) for at in zip(x, time, strict=True)]
        values = function(x=x, t=time, D=D, k=decay, v=0.6)
        np.testing.assert_allclose(values, true, rtol=1e-9, atol=1e-280)
        assert np.abs(values - true).max() < 1e-12 * max(true)
    assert "slower" not in caplog.text


@pytest.mark.slow
def test_a_transient_without_a_formula_comes_from_its_transform(caplog):
    name, fixed = f"{PROBLEMS}/reversible-absorption.toml:b", {"D": 1, "k": 5, "K": 4, "ai": 1}
    x, time = np.array([0, 0.3, 2, 0.2]), np.array([0.5, 0.01, 3, 1e-4])
    true = [float(thiele.value(name, x=a, t=b, **fixed)) for a, b in zip(x, time, strict=True)]
    np.testing.assert_allclose(
        thiele.function(name)(x=x, t=time, **fixed), true, rtol=0, atol=1e-12 * max(true)
    )
    assert "slower" not in caplog.text


def test_rules_that_agree_by_chance_vouch_for_nothing():
    uptake = catalogue.result("sphere_uptake.F")
    complete = expression_function(uptake.parameters, uptake.computed)(np.geomspace(5, 1e4, 4000))
    assert np.nanmax(np.abs(complete - 1)) < 1e-12
