"""At a closed end of a range the value is that of the problem as it stands there, or there is none."""

import pickle

import numpy as np
import pytest

import thiele

pytestmark = pytest.mark.slow


def problem(equation, conditions, results, closed, ends=(0, 1), **more):
    return thiele.problem(
        unknown="c(x,t)" if "dt" in equation else "c(x)",
        equation=equation,
        domain={"x": ends},
        conditions=conditions,
        results=results,
        ranges=dict.fromkeys(closed.split(), "nonnegative"),
        **more,
    )


@pytest.fixture(scope="module")
def sheet():
    """At Bi = 0 it is sealed, and keeps what it started with."""
    conditions = ["c(x,0) = c0", "c'(0,t) = 0", "c'(1,t) = Bi*(1 - c(1,t))"]
    results = {"mean": "integral(c(x,t), x, 0, 1)", "last": "limit(mean, t, oo)"}
    return problem("dc/dt = c''(x,t)", conditions, results, "Bi c0")


def test_a_sealed_sheet_keeps_its_start(sheet):
    for start in (0, 0.25):
        sealed = thiele.value(sheet["last"], Bi=0, c0=start)
        assert (float(sealed), sealed.evidence) == (start, "certified")
    assert float(thiele.value(sheet["last"], Bi=1e-30, c0=0.25)) == 1
    with pytest.raises(thiele.InputError, match="needs c0"):
        thiele.value(sheet["last"], Bi=0)


def test_an_end_that_was_not_ruled_out_is_named(sheet):
    claims = [each.claim for each in thiele.value(sheet["last"]).assumptions]
    assert "Bi is not at an end of its range" in claims


def test_the_float_function_and_the_export_know_the_end(sheet):
    last = pickle.loads(pickle.dumps(thiele.function(sheet["last"])))
    assert last(Bi=np.array([0, 2, 0]), c0=np.array([0.25, 0.25, 0.5])).tolist() == [0.25, 1, 0.5]
    assert "With Bi at the low end" in thiele.export(sheet["last"], "c")


def test_the_inverse_uses_the_problem_at_the_end():
    conditions = ["c(x,0) = c0", "c'(0,t) = 0", "c'(1,t) = Bi*(1 - c(1,t))"]
    last = problem("dc/dt = c''(x,t)", conditions, {"last": "a*limit(c(0,t), t, oo)"}, "Bi")["last"]
    assert float(thiele.solve(last, 1, "a", Bi=0, c0=0.25)) == 4


@pytest.mark.parametrize(
    ("equation", "conditions", "ends"),
    [
        ("c''(x) = 0", ["c'(0) = 0", "c'(1) = k*(1 - c(1))"], (0, 1)),  # any constant
        ("c''(x) = 0", ["c'(0) = 0", "c(1) + c'(1)/k = 1"], (0, 1)),
        ("c''(x) = k*c", ["c'(0) = 0", "c'(1) = 0"], (0, 1)),
        ("c''(x) = k*c", ["c(0) = 1", "c(oo) = 0"], (0, "oo")),  # no line does that
        ("c''(x) = c - exp(-k*x)", ["c(0) = 0", "c(oo) = 0"], (0, "oo")),
        ("k*c''(x) = 0", ["c(0) = 1", "c(1) = 0"], (0, 1)),
        ("k*c''(x) = c'(x)", ["c(0) = 1", "c(1) = 0"], (0, 1)),  # a condition too many
    ],
)
def test_no_value_where_the_problem_has_no_single_solution(equation, conditions, ends):
    middle = problem(equation, conditions, {"middle": "c(1/2)"}, "k", ends)["middle"]
    assert thiele.value(middle, k=2).evidence == "certified"
    with pytest.raises(thiele.ThieleError, match="k at the low end|singular system|No solution"):
        thiele.value(middle, k=0)
    with pytest.raises(thiele.ThieleError, match="k at the low end|singular system|No solution"):
        thiele.function(middle)(k=np.array([2.0, 0.0]))


def test_a_limit_that_is_right_stays_certified():
    results = {"eta": "D*c'(L)/(k*L*c0)"}
    units = {"D": "m^2/s", "L": "m", "k": "1/s", "c0": "mol/m^3"}
    eta = problem("D*c''(x) = k*c", ["c'(0) = 0", "c(L) = c0"], results, "k", (0, "L"), units=units)["eta"]
    found = thiele.value(eta, k=0, D=2, L=3)
    assert (float(found), found.evidence) == (1, "certified")
    assert thiele.function(eta)(k=0, D=2, L=3) == 1


def test_a_transient_at_a_finite_time_stays_certified(sheet):
    found = thiele.value(sheet["mean"], Bi=0, c0=0.25, t=1)
    assert (float(found), found.evidence) == (0.25, "certified")


def test_a_hollow_cylinder_with_no_data_has_no_flux():
    conditions = ["c(x,0) = 0", "c(1,t) = a", "c'(2,t) = 0"]
    flux = problem("dc/dt = c''(x,t) + c'(x,t)/x", conditions, {"flux": "-c'(1,t)"}, "a", (1, 2))["flux"]
    found = thiele.value(flux, a=0, t=0.3)
    assert (float(found), found.evidence) == (0, "certified")


def test_zero_inside_a_range_is_restated_too():
    """With h = 0 both ends are sealed, and any constant is a solution."""
    film = thiele.problem(
        unknown="c(x)",
        equation="c''(x) = 0",
        domain={"x": [0, 1]},
        conditions=["c'(0) = 0", "c'(1) = h*(2 - c(1))"],
        results={"level": "c(0)"},
        ranges={"h": "real"},
    )["level"]
    assert thiele.value(film, h=-3) == 2
    for compute in (lambda: thiele.value(film, h=0), lambda: thiele.function(film)(h=[1, 0])):
        with pytest.raises(thiele.InputError, match="no value with h = 0"):
            compute()
