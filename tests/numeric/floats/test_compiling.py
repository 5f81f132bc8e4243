"""Results that no topic holds get the same accuracy as the built-in ones."""

import math
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy
from sympy import S, Symbol, airyai, besseli, besselk, cosh, erfc, exp, log, oo, pi, sinh, sqrt, symbols, tanh

from derive.codegen.code.kernels import plain_kernel
from derive.codegen.primitives import TOLERANCE
from derive.codegen.rewrites import differences
from derive.codegen.sampling import Spread
from derive.model import Root
from derive.support.errors import InputError
from numeric.floats import function
from numeric.floats.accuracy import Sweep
from numeric.floats.compiling import ResultFunction, stable_form

a, b, c, h, s, u, x, L, rho = symbols("a b c h s u x L rho")

MENDED_BY_REWRITES = {
    "leaking slab": (a * cosh(a * (L - x)) + h * sinh(a * (L - x))) / (a * cosh(a * L) + h * sinh(a * L)),
    "constants as solved for": cosh(a * x) - tanh(a * L) * sinh(a * x),
    "slab with a source": 1 - cosh(u * rho) / cosh(u),
    "its mean": 1 - tanh(u) / u,
    "wire": besselk(0, a + u) / besselk(0, a),
    "cylinder behind a film": besseli(0, u * rho) / (besseli(0, u) + u * besseli(1, u) / h),
    "uptake behind a resistance": exp(u**2) * erfc(u) - 1 + 2 * u / sqrt(pi),
    "profile behind a resistance": erfc(u) - exp(2 * u * h + h**2) * erfc(u + h),
    "drift either way": (exp(s * rho) - 1) / (exp(s) - 1),
    "consecutive reactions": (exp(-a * u) - exp(-b * u)) / (b - a),
    "annulus": log(1 + u / a) / log(1 + b / a),
    "quadratic root": sqrt(a**2 + b) - a,
}


@pytest.mark.parametrize("name", MENDED_BY_REWRITES)
def test_the_stable_form_alone_meets_the_bound(result_of, name):
    result = result_of(MENDED_BY_REWRITES[name])
    formula, trust = stable_form(result)
    sweep = Sweep(result, 60)
    with np.errstate(all="ignore"):
        values = plain_kernel(formula, [*sweep.columns])(*sweep.columns.values())
    assert trust.throughout
    assert sweep.worst(values).error <= TOLERANCE


def test_points_that_no_rewrite_mends_get_many_digits(result_of):
    result = result_of(log(u + sqrt(1 + u**2)) - u)
    assert not stable_form(result)[1].throughout
    points = [0, 1e-9, 1e-3, 0.3, 50]
    with mpmath.workdps(60):
        expected = [float(mpmath.asinh(point) - point) for point in points]
    assert ResultFunction(result)(u=points) == pytest.approx(expected, rel=TOLERANCE, abs=0)


def test_a_function_with_no_float_routine_gets_many_digits(result_of):
    assert ResultFunction(result_of(airyai(u)))(u=[0, 2]) == pytest.approx(
        [0.3550280538878172, 0.03492413042327438], 1e-15
    )


@pytest.mark.parametrize("expression", [a * b / c, sinh(a) / sinh(a + b), exp(a**2) * erfc(a) * b])
def test_inputs_across_all_of_float64(result_of, expression):
    result = result_of(expression)
    sweep = Sweep(result, 25, Spread(-300, 300))
    assert sweep.worst(ResultFunction(result)(**sweep.columns)).error <= TOLERANCE


def test_a_false_identity_is_not_taken(result_of, monkeypatch):
    monkeypatch.setitem(differences.ONE_MINUS, erfc, lambda x: tanh(x))
    assert ResultFunction(result_of(7 - 7 * erfc(a)))(a=1e-9) == pytest.approx(
        7 * math.erf(1e-9), rel=TOLERANCE, abs=0
    )


def test_a_root_with_no_upper_end_and_a_poor_guess(result_of):
    result = result_of(c, Root(c, c * exp(c) - a, S(0), oo, S(1)))
    points = np.geomspace(1e-12, 1e12, 25)
    assert ResultFunction(result)(a=points) == pytest.approx(
        [float(mpmath.lambertw(p)) for p in points], 1e-15, 0
    )


def test_any_name_serves_as_a_parameter(result_of):
    names = ["lambda", "np", "exp", "φ", "w1", "SERIES_1", "a b", "L", "l"]
    first, *rest = map(Symbol, names)
    result = result_of(exp(first) * sum(n * symbol for n, symbol in enumerate(rest, 1)))
    assert ResultFunction(result)(**{name: n for n, name in enumerate(names, 1)}) == pytest.approx(
        240 * math.e
    )


def test_an_end_that_names_another_parameter(result_of):
    profile = ResultFunction(result_of(x / L))
    assert profile(x=[0, 1, 2], L=2).tolist() == [0, 0.5, 1]
    with pytest.raises(ValueError, match=r"x = 3.0 is outside its domain, \[0, L\]"):
        profile(x=[1, 3], L=2)
    with pytest.raises(ValueError, match="L = -1.0"):
        profile(x=1, L=-1)
    with pytest.raises(InputError, match="takes L, x"):
        profile(x=1)


def test_a_dead_core_gets_the_solvers_value(tmp_path):
    file = Path(tmp_path, "sink.toml")
    file.write_text(
        'unknown = "c(x)"\nequation = "c\'\'(x) = k"\ndomain = { x = ["0", "1"] }\n'
        'conditions = ["c(0) = 1", "c\'(1) = 0"]\n'
    )
    # At k = 8 the reactant runs out at x = 1/2, and before that c = (1 - 2 x)^2.
    values = function(f"{file}:profile")(x=[0.25, 0.75], k=[[1], [8]])
    assert values == pytest.approx(np.array([[0.78125, 0.53125], [0.25, 0]]), abs=1e-8)


def test_a_sum_that_cancels_to_noise_is_not_taken_for_ill_conditioned(result_of):
    a, b, c = sympy.symbols("a b c")
    function = ResultFunction(result_of(sympy.sinh(c * (b - a)) - c * (b - a) * sympy.cosh(c * b)))
    point = {"a": 2.6883752195113143e-11, "b": 2.6883752196418033e-11, "c": 4.3e-4}
    a, b, c = point.values()
    assert function(**point) == pytest.approx(-c * (b - a) * (c * b) ** 2 / 2, rel=1e-4, abs=0)
