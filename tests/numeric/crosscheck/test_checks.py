"""Plant a fault, and see the right check fail."""

import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from sympy import Eq, S, Symbol, cosh, lambdify, oo, sinh, tanh

from derive import catalogue
from derive.model import Domain, Quantity
from numeric import floats
from numeric.crosscheck import checks
from numeric.crosscheck.checks import against_mpmath, against_solvers, check_result, sweep_of
from numeric.crosscheck.sampling import draw


@pytest.mark.parametrize("name", ["slab.profile", "series.rate", "penetration.flux", "second_order.film"])
def test_true_results_pass_every_check(name):
    found = check_result(catalogue.result(name))
    assert {"float", "solver"} <= {check.kind for check in found}
    assert all(check.passed and check.points >= 3 for check in found)


@pytest.mark.parametrize(
    "slip",
    [
        pytest.param(lambda zeta, phi: cosh(phi * (1 + zeta)) / cosh(phi), id="sign"),
        pytest.param(lambda zeta, phi: cosh(2 * phi * (1 - zeta)) / cosh(2 * phi), id="factor"),
        pytest.param(lambda zeta, phi: sinh(phi * (1 - zeta)) / sinh(phi), id="boundary condition"),
        pytest.param(lambda zeta, phi: cosh(phi * (1 - zeta)) / cosh(phi) + tanh(phi) / 10**7, id="slight"),
    ],
)
def test_a_wrong_derivation_disagrees_with_the_solver(slip):
    result = catalogue.result("slab.profile")
    (check,) = against_solvers(result, lambdify(result.parameters, slip(*result.parameters)))
    assert check.disagrees
    assert set(check.where) == {"zeta", "phi"}


@pytest.mark.parametrize("name", ["slab.effectiveness", "penetration.point_coefficient"])
def test_the_solver_follows_the_stated_conditions(name):
    result = catalogue.result(name)
    conditions = list(result.problem.conditions)
    index = next(
        i for i, each in enumerate(conditions) if each.point == 0 and each.variable != result.problem.time
    )
    stated = conditions[index].equation
    conditions[index] = replace(conditions[index], equation=Eq(stated.lhs, 2 * stated.rhs))
    changed = replace(result, problem=replace(result.problem, conditions=tuple(conditions)))
    assert against_solvers(changed, floats.function(name))[0].disagrees


def test_a_wrong_transform_disagrees_with_the_inversion_alone():
    result = catalogue.result("penetration.profile")
    variable, transform = result.transform
    found = against_solvers(
        replace(result, transform=(variable, 2 * transform)), floats.function(result.name)
    )
    assert {check.kind: check.passed for check in found} == {"solver": True, "laplace": False}


def test_an_unstable_float_form_is_caught_by_mpmath_alone():
    def naive(phi):
        with np.errstate(all="ignore"):
            return 3 * (phi / np.tanh(phi) - 1) / phi**2

    result = catalogue.result("sphere.effectiveness")
    assert against_solvers(result, naive)[0].passed
    assert against_mpmath(result, naive, sweep_of(result)).disagrees


def test_a_fault_where_two_ends_meet_is_caught():
    result, true = catalogue.result("sphere.profile"), floats.function("sphere.profile")
    check = against_mpmath(result, lambda rho, phi: true(rho, phi) + (rho + phi == 0), sweep_of(result))
    assert (check.disagrees, check.where) == (True, {"rho": 0, "phi": 0})


def test_wrong_certified_digits_are_caught(monkeypatch):
    other = checks.catalogue.record("slab.small_modulus")
    monkeypatch.setattr(checks, "_unguarded", lambda result: other)
    found = check_result(catalogue.result("slab.effectiveness"))
    assert [check.kind for check in found if check.disagrees] == ["digits"]


def test_a_value_that_is_not_a_number_fails_with_an_error_that_json_can_hold():
    (check,) = against_solvers(catalogue.result("film.flux"), lambda D, delta, dC: D * np.nan)
    assert check.disagrees
    assert np.isfinite(check.error)


def test_a_problem_that_cannot_be_solved_is_neither_a_pass_nor_a_disagreement():
    result = catalogue.result("slab.flux")
    short = replace(result, problem=replace(result.problem, conditions=result.problem.conditions[:1]))
    (check,) = against_solvers(short, floats.function(result.name))
    assert (check.passed, check.disagrees, check.error) == (False, False, None)
    assert "needs 2 conditions" in check.note


def test_samples_respect_ends_that_name_other_quantities():
    a, b, z = map(Symbol, "abz")
    ends = {"a": (S(0), oo), "b": (a, oo), "z": (a, b)}
    quantities = {n: Quantity(n, n, n, "m", Domain(*e, True, True), (0.1, 0.9)) for n, e in ends.items()}
    points = [draw([z, b, a], quantities, trial) for trial in range(30)]
    assert all(0 < point[a] < point[z] < point[b] for point in points)
    assert draw([z], quantities, 3) == {z: points[3][z]}


@pytest.mark.slow
def test_every_corruption_that_changes_a_value_is_caught():
    counts = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "corruption.py"))["main"]([])
    for kind in ("derived results", "generated functions"):
        assert counts[kind, "missed"] == 0
        assert counts[kind, "caught"] > 200
