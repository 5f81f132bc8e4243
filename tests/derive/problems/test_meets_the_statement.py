"""An answer meets all that the file states, at a place inside the region. No message claims more."""

import math
from dataclasses import replace

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import brentq
from scipy.special import erf

import thiele
from numeric.solvers import general

DEEP = (0, "oo")
HEAT = "dc/dt = c''(x, t)"
SLOPE, DRAW = {"J": "-c'(0)"}, {"J": "-c'(0, t)"}


def steady(equation, conditions, ends=(0, 1), unknown="c(x)", **more):
    return thiele.problem(
        unknown=unknown, equation=equation, domain={"x": ends}, conditions=conditions, **more
    )


def transient(equation, conditions, ends=(0, 1), unknown="c(x, t)", **more):
    return steady(equation, conditions, ends, unknown, **more)


def melting(start=0, **more):
    equations = [HEAT, "ds/dt = -St*c'(s(t), t)"]
    conditions = ["c(0, t) = 1", "c(s(t), t) = 0", f"s(0) = {start}", *["c(x, 0) = 0"] * bool(start)]
    return transient(equations, conditions, (0, "s(t)"), ["c(x, t)", "s(t)"], **more)


def test_a_far_value_at_which_the_rate_does_not_vanish():
    with pytest.raises(thiele.InputError, match="x = oo.*cb"):
        steady("c''(x) = k*c(x)^2", ["c(0) = 1", "c(oo) = cb"], DEEP)


@pytest.mark.slow
def test_a_far_value_that_only_some_inputs_allow():
    """With c'' = c (c - 1), the first integral gives J^2 = 5/3 between 2 and 1."""
    flux = steady("c''(x) = c(x)*(c(x) - 1)", ["c(0) = 2", "c(oo) = cb"], DEEP, results=SLOPE)["J"]
    assert thiele.value(flux, cb=1, digits=8) == pytest.approx(math.sqrt(5 / 3))
    with pytest.raises(thiele.NotConverged):
        thiele.value(flux, cb=1.5, digits=5)


@pytest.mark.slow
@pytest.mark.parametrize("order", [2, 5, 11])
def test_a_slow_approach_to_the_far_value_passes(order):
    """The profile falls as x^(-2/(n - 1)). The result is read on the profile, so that a solver gives it."""
    stated = steady(f"c''(x) = c(x)^{order}", ["c(0) = 1", "c(oo) = 0"], DEEP)
    expected = (1 + (order - 1) / math.sqrt(2 * order + 2)) ** (-2 / (order - 1))
    assert thiele.value(stated["profile"], x=1, digits=6) == pytest.approx(expected, rel=1e-5)


@pytest.mark.slow
def test_a_solution_that_grows_as_a_logarithm_is_not_finite():
    stated = steady("c''(x) = -1/(1 + x)^2 + exp(-x)*c(x)^2", ["c(0) = 0", "c(oo) finite"], DEEP)
    with pytest.raises(thiele.NotConverged, match="c finite at x = oo"):
        thiele.value(stated["profile"], x=1, digits=4)


@pytest.mark.slow
def test_the_far_field_of_a_transient_follows_its_own_rate():
    def flux(far):
        conditions = ["c(x, 0) = 1", "c(0, t) = 0", far]
        stated = transient(f"{HEAT} - c(x, t)^2", conditions, DEEP, results=DRAW)
        return float(thiele.value(stated["J"], t=0.5, digits=4))

    assert flux("c(oo, t) = 1/(1 + t)") == flux("c(oo, t) finite")
    with pytest.raises(thiele.NotConverged, match="meets c = 1 at x = oo"):
        flux("c(oo, t) = 1")


@pytest.mark.slow
def test_a_far_value_must_be_that_of_the_start():
    conditions = ["c(x, 0) = 0", "c(0, t) = 1", "c(oo, t) = 1e-6"]
    stated = transient("dc/dt = ((1 + c(x, t))*c'(x, t))'", conditions, DEEP, results=DRAW)
    with pytest.raises(thiele.NotConverged, match="both the start"):
        thiele.value(stated["J"], t=1, digits=4)


@pytest.mark.slow
def test_a_similarity_solution_must_meet_the_start_on_the_left_too():
    def melt(far):
        conditions = ["c(x, 0) = 1", f"c(-oo, t) = {far}", "c(s(t), t) = 0", "s(0) = 0"]
        equations = [HEAT, "ds/dt = -St*c'(s(t), t)"]
        return transient(equations, conditions, ("-oo", "s(t)"), ["c(x, t)", "s(t)"])["profile"]

    assert melt(1).expression is not None
    assert melt(2).expression is None


def test_no_first_integral_where_a_signed_unknown_cannot_rest():
    conditions, ranges = ["c(0) = 1", "c(oo) = 0"], {"c": "real", "q": "nonnegative"}
    flux = steady("c''(x) = c(x)^2 + q", conditions, DEEP, results=SLOPE, ranges=ranges)["J"]
    assert flux.expression is None


@pytest.mark.slow
def test_a_far_value_of_zero_alone_suits_a_second_order_rate():
    conditions, ranges = ["c(0) = 1", "c(oo) = cb"], {"cb": "nonnegative"}
    flux = steady("c''(x) = c(x)^2", conditions, DEEP, results=SLOPE, ranges=ranges)["J"]
    assert thiele.value(flux, cb=0, digits=8) == pytest.approx(math.sqrt(2 / 3))
    with pytest.raises(thiele.NotConverged, match="x = oo"):
        thiele.value(flux, cb=1e-6, digits=8)


@pytest.mark.parametrize("centre", ["c(0, t) = 0", "c'(0, t) = -1"])
def test_nothing_can_be_imposed_at_a_centre(centre):
    stated = transient(f"{HEAT} + 2*c'(x, t)/x - c(x, t)^2", ["c(x, 0) = 0", centre, "c(1, t) = 1"])
    with pytest.raises(thiele.InputError, match="axis or a centre"):
        thiele.value(stated["profile"], x=0.5, t=1, digits=3)


def test_boundedness_leaves_another_unknown_to_its_own_condition():
    equations = [f"{c}''(x) + 2*{c}'(x)/x = a(x)*b(x)" for c in "ab"]
    conditions = ["a(0) finite", "b'(0) = 0", "a(1) = 1", "b(1) = 2"]
    stated = steady(equations, conditions, unknown=["a(x)", "b(x)"], results={"gap": "b(0) - a(0)"})
    assert thiele.value(stated["gap"], digits=6) == 1


@pytest.mark.parametrize(
    ("statement", "misfit"), [("equations", "= 5"), ("conditions", "at x = 1")], ids=["equation", "condition"]
)
def test_a_solution_of_another_problem_is_caught(statement, misfit):
    profile = steady("c''(x) = 4*c(x)", ["c'(0) = 0", "c(1) = 1"])["profile"]
    other = steady("c''(x) = 5*c(x)", ["c'(0) = 0", "c(1) = 2"])["profile"].problem
    solution = general.solve(profile.problem, {})
    middle = profile.definition.func(sp.S.Half)
    assert solution.measure(middle) == pytest.approx(math.cosh(1) / math.cosh(2))
    mixed = replace(profile.problem, **{statement: getattr(other, statement)})
    with pytest.raises(thiele.NotConverged, match=f"meets .*{misfit}"):
        replace(solution, problem=mixed).measure(middle)


@pytest.mark.parametrize(
    ("equation", "conditions", "unknown", "message"),
    [
        (HEAT, ["c(1, t) = 1", "c'(1, t) = 0"], "c(x, t)", "too few for c at x = 0"),
        (
            [HEAT, "db/dt = b''(x, t)"],
            ["b(x, 0) = 0", "c(0, t) = 1", "c'(0, t) = 0", "b(1, t) = 1", "b'(1, t) = 0"],
            ["c(x, t)", "b(x, t)"],
            "too few for b at x = 0",
        ),
        ("dc/dt = -D*c''(x, t)", ["c(0, t) = 1", "c(1, t) = 0"], "c(x, t)", "diffusivity of c is negative"),
        (HEAT, ["c(0, t) = 1", "c(1/2, t) = 0"], "c(x, t)", "not an end"),
        (HEAT, ["c(0, t) = 1", "c(2, t) = 0"], "c(x, t)", "not an end"),
        (HEAT, ["c(0, t) = 1", "c(1, t) = 0", "c(x, 1) = 0"], "c(x, t)", "not an end"),
        (HEAT, ["c(0, t) = 1", "c(1, t) = 0", "c(x, oo) = 0"], "c(x, t)", "at time 0"),
        (HEAT, ["c(0, t) = 1", "c(1, t) = 0", "c'(1, t) = 0"], "c(x, t)", "too many"),
        (f"{HEAT} + 2*c'(x, t)/x", ["c bounded at z = 0", "c(1, t) = 1"], "c(x, t)", "z is not a variable"),
        (f"{HEAT} + 2*c'(x, t)/x", ["c bounded at t = 0", "c(1, t) = 1"], "c(x, t)", "too few"),
    ],
)
def test_an_ill_posed_transient_is_refused(equation, conditions, unknown, message):
    with pytest.raises(thiele.InputError, match=message):
        transient(equation, ["c(x, 0) = 0", *conditions], unknown=unknown)


@pytest.mark.slow
def test_no_formula_holds_beyond_a_front():
    stated = melting(results={"probe": "c(a, t1)"})
    root = brentq(lambda z: math.sqrt(math.pi) * z * math.exp(z * z) * erf(z) - 1, 0.1, 2)
    inside = 1 - erf(0.5) / erf(root)
    assert thiele.value(stated["profile"], St=1, t=1, x=1) == pytest.approx(inside)
    assert thiele.value(stated["probe"], St=1, t1=1, a=1) == pytest.approx(inside)
    function = thiele.function(stated["profile"])
    assert function(St=1, t=1, x=np.array([0, 1])) == pytest.approx([1, inside])
    for beyond in (
        lambda: thiele.value(stated["profile"], St=1, t=1, x=2 * root + 1e-9),
        lambda: thiele.value(stated["probe"], St=1, t1=0.1, a=1),
        lambda: function(St=1, t=np.array([1, 0.1]), x=1),
        lambda: thiele.solve(stated["profile"], -0.1, "x", St=1, t=1),
    ):
        with pytest.raises(thiele.InputError, match="outside"):
            beyond()


@pytest.mark.slow
def test_no_solver_gives_a_value_beyond_a_front():
    profile = melting(start=1)["profile"]
    assert 0 < thiele.value(profile, St=1, t=0.5, x=1, digits=4) < 1
    with pytest.raises(thiele.InputError, match="outside"):
        thiele.value(profile, St=1, t=0.5, x=5, digits=4)
    with pytest.raises(thiele.InputError, match="outside"):
        thiele.function(profile)(St=1, t=0.5, x=[1, 5])


def test_taylors_dispersion_has_its_value_given_at_the_centre():
    def tube(wall):
        equation, results = "(x*c'(x))'/x = 1 - 2*x^2", {"K": "-2*integral((1 - 2*x^2)*c(x)*x, x, 0, 1)"}
        return steady(equation, [wall, "c(0) = c0"], results=results, ranges={"c": "real"})

    assert tube("c'(1) = 0")["K"].expression == sp.Rational(1, 48)
    with pytest.raises(thiele.InputError, match="contradict"):
        tube("c'(1) = 1")


def test_a_refusal_leaves_room_for_special_values():
    with pytest.raises(thiele.InputError, match="special values"):
        steady("c''(x) = k*c(x)", ["c(0) = 1", "c(oo) = cb"], DEEP, ranges={"cb": "nonnegative"})


def test_a_chain_of_reactions_is_not_said_to_go_below_zero():
    equations = ["a'(x) = -k*a(x)", "b'(x) = k*a(x) - m*b(x)", "c'(x) = m*b(x)"]
    chain = steady(equations, ["a(0) = 1", "b(0) = 0", "c(0) = 0"], DEEP, ["a(x)", "b(x)", "c(x)"])
    assert not any("below zero" in remark for remark in chain.remarks)
    eaten = steady([equations[0], "b'(x) = -k*a(x)"], ["a(0) = 1", "b(0) = b0"], DEEP, ["a(x)", "b(x)"])
    assert any("goes below zero" in note for note in thiele.value(eaten["b"], k=1, b0=0.5, x=3).notes)


def test_a_source_leaves_no_dead_core():
    stated = steady("c''(x) + q = 0", ["c'(0) = 0", "c(1) = 1"], results={"made": "integral(q, x, 0, 1)"})
    assert not any("dead core" in remark for remark in stated.remarks)


@pytest.mark.slow
def test_an_outflow_leaves_no_dead_core():
    conditions = ["c(x, 0) = 1", "c'(0, t) = 0", "-c'(1, t) = 1"]
    drained = transient(f"{HEAT} - c(x, t)^3", conditions)["profile"]
    notes = " ".join(thiele.value(drained, x=0, t=1, digits=4).notes)
    assert "goes below zero" in notes and "dead core" not in notes
    with pytest.raises(thiele.NotConverged, match="dead core"):
        thiele.value(transient(f"{HEAT} - c(x, t)^3 - 1", conditions)["profile"], x=0, t=1, digits=4)


@pytest.mark.slow
def test_a_parameter_that_cancels_is_not_needed():
    """At long times the supply q balances the consumption k times the total."""
    stated = transient(
        "dc/dt = D*c''(x, t) - k*c(x, t)",
        ["c(x, 0) = c0", "c'(0, t) = 0", "D*c'(L, t) = q"],
        (0, "L"),
        results={"total": "integral(c(x, t), x, 0, L)", "last": "limit(total, t, oo)"},
    )
    assert thiele.value(stated["last"], k=4, q=3) == 0.75
