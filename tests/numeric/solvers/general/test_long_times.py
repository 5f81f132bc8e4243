"""Values that lie still and move later, and starts that rounding changes. Each gets the right digits or none.

A sealed sheet with a level start obeys an ordinary equation, whose solution gives the expected values.
"""

import math

import pytest

import thiele

pytestmark = pytest.mark.slow

LIMIT, SEALED = "limit(c(0,t), t, oo)", "c'(1,t) = 0"
SWELLING = "*(1 + c) + c'(x,t)^2"
"""Makes the diffusivity 1 + c."""


def result(more, start, definition, face=SEALED):
    return thiele.problem(
        unknown="c(x,t)",
        equation=f"dc/dt = c''(x,t){more}",
        domain={"x": [0, 1]},
        conditions=[f"c(x,0) = {start}", "c'(0,t) = 0", face],
        results={"r": definition},
    )["r"]


def logistic(seed, t):
    return 1 / (1 + (1 / seed - 1) * math.exp(-t))


@pytest.mark.parametrize(
    ("more", "start", "face", "inputs", "expected"),
    [
        ("+ k*c*(1 - c)", "1/2", SEALED, {"k": 1e-8}, 1),  # slow growth
        ("+ c*(1 - c)", "s", SEALED, {"s": 1e-15}, 1),
        ("+ (2 - c)*exp(-30/c)", 1, SEALED, {}, 2),  # a long wait before ignition
        (SWELLING, "x", SEALED, {}, 0.5),  # the amount is conserved
        (SWELLING, 0, "c'(1,t) = B*(1 - c(1,t))", {"B": 1e-5}, 1),
        (SWELLING, 1, "c(1,t) = 2 - exp(-t/T)", {"T": 1e9}, 2),
    ],
)
def test_a_limit_is_not_taken_on_a_plateau(more, start, face, inputs, expected):
    assert float(thiele.value(result(more, start, LIMIT, face), digits=5, **inputs)) == expected


def test_a_ratio_settles_while_its_parts_die_away():
    ratio = result(SWELLING, 1, "limit(-c'(1,t)/integral(c(x,t), x, 0, 1), t, oo)", "c(1,t) = 0")
    assert float(thiele.value(ratio, digits=5)) == pytest.approx(math.pi**2 / 4, abs=1e-4)


@pytest.mark.parametrize(
    ("more", "start", "k"), [("- k*c^2", 1, 1e-7), ("- k*c^2", 1, 1e-20), (f"{SWELLING} - k*c^2", "x", 1e-15)]
)
def test_a_slow_decay_to_zero_does_not_give_its_start(more, start, k):
    with pytest.raises(thiele.NotConverged):
        thiele.value(result(more, start, LIMIT), digits=5, k=k)


@pytest.mark.parametrize(
    ("start", "inputs", "seed", "t"),
    [
        ("s", {"s": 1e-12}, 1e-12, 28),
        ("s", {"s": 1e-30}, 1e-30, 69),
        ("a - b", {"a": "1.00000000000000000001", "b": 1}, 1e-20, 46),
    ],
)
def test_a_small_seed_grows(start, inputs, seed, t):
    found = thiele.value(result("+ c*(1 - c)", start, "c(0,t)"), digits=5, t=t, **inputs)
    assert float(found) == pytest.approx(logistic(seed, t), abs=1e-5)


def test_no_seed_is_no_growth():
    assert float(thiele.value(result("+ c*(1 - c)", 0, "c(0,t)"), digits=5, t=1e4)) == 0


@pytest.mark.parametrize(("start", "t"), [("1 + s", 42), ("1 + s*(1 + x)", 1000), ("1 - s*x", 60)])
def test_a_seed_that_rounding_loses_gives_no_value(start, t):
    bistable = result("+ c*(c - 1)*(2 - c)", start, "c(0,t)")
    with pytest.raises(thiele.NotConverged):
        thiele.value(bistable, digits=5, s=1e-18, t=t)


def test_inputs_that_differ_by_less_than_a_rounding_do_not_give_zero():
    flux = thiele.problem(
        unknown="c(x)",
        equation="c''(x)*(1 + c^2 + x) = 0",
        domain={"x": [0, 1]},
        conditions=["c(0) = a", "c(1) + c'(1)^3 = b"],
        results={"r": "c'(0)"},
    )["r"]
    try:
        found = float(thiele.value(flux, digits=5, a=1, b="1.00000000000000000001"))
    except thiele.NotConverged:
        return
    assert found == pytest.approx(1e-20, rel=1e-4, abs=0)
