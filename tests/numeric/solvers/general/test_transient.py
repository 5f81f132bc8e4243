"""Expected values are the classic closed forms and series."""

import math

import pytest
from scipy.optimize import brentq
from scipy.special import erfcx
from sympy import Eq, Function, Integral, S, Subs, exp, oo, pi, sin, symbols

from derive.model import Condition, Problem, Span
from derive.support.errors import NotConverged
from numeric.solvers.general import solve
from numeric.solvers.general.transient.solving import DIFFERENCES, solve_transient

x, t, age, D, k, s, h = symbols("x t age D k s h")
c, b, y = Function("c")(x, t), Function("b")(x, t), Function("y")(t)
FLUX = -D * Subs(c.diff(x), x, 0)


def at(point, left=None, right=None, variable=x):
    return Condition(variable, S(point), None if left is None else Eq(left, right))


def deep(rate=0, surface=None, start=0):
    conditions = (at(0, c, start, t), surface or at(0, c, 1), at(oo))
    return Problem((Eq(c.diff(t), D * c.diff(x, 2) - rate),), (c,), conditions, (Span(x, S(0), oo),), t)


def close(expected):
    return pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        (c.subs(x, 1e-4), math.erfc(0.5)),
        (c.diff(t).subs(x, 1e-4), 0.05 * math.exp(-0.25) / math.sqrt(math.pi)),
        (FLUX, math.sqrt(1e-10 / math.pi)),
        (Integral(FLUX.subs(t, age), (age, 0, t)), 2 * math.sqrt(1e-8 / math.pi)),
        (Integral(c, (x, 0, oo)), 2 * math.sqrt(1e-8 / math.pi)),
        (Integral(s**2 * exp(-s * t) * Integral(c, (x, 0, oo)), (t, 0, oo)), 1e-5),
    ],
)
def test_measures_of_penetration(definition, expected):
    assert solve(deep(), {D: 1e-9, t: 10, s: 0.1}).measure(definition) == close(expected)


def test_a_fast_reaction_averaged_over_all_ages():
    mean = Integral(s * exp(-s * t) * FLUX, (t, 0, oo))
    assert solve(deep(k * c), {D: 1e-9, k: 100, s: 0.1}).measure(mean) == close(math.sqrt(100.1e-9))


def test_a_surface_resistance_by_both_discretisations():
    problem, values = deep(surface=at(0, -D * c.diff(x), h * (1 - c))), {D: 1e-9, h: 1e-4}
    expected = 1e-4 * erfcx(math.sqrt(10))
    assert solve(problem, values).measure(FLUX.subs(t, 1)) == close(expected)
    assert solve_transient(problem, values, DIFFERENCES).measure(FLUX.subs(t, 1)) == close(expected)


def test_uptake_by_a_sphere():
    balance = Eq(c.diff(t), (x**2 * c.diff(x)).diff(x) / x**2)
    problem = Problem((balance,), (c,), (at(0, c, 0, t), at(0), at(1, c, 1)), (Span(x, S(0), S(1)),), t)
    expected = 1 - 6 * sum(math.exp(-0.1 * (n * math.pi) ** 2) / (n * math.pi) ** 2 for n in range(1, 20))
    assert solve(problem, {t: 0.1}).measure(Integral(3 * x**2 * c, (x, 0, 1))) == close(expected)


def test_a_diffusivity_that_fades_with_time():
    conditions = (at(0, c, 0, t), at(0, c, 1), at(oo, c, 0))
    problem = Problem(
        (Eq(c.diff(t), exp(-20 * t) * c.diff(x, 2)),), (c,), conditions, (Span(x, S(0), oo),), t
    )
    assert solve(problem, {D: 1, t: 0.3}).measure(FLUX) == close((-math.pi * math.expm1(-6) / 20) ** -0.5)


def test_a_start_that_is_not_uniform():
    conditions = (at(0, c, sin(pi * x), t), at(0, c, 0), at(1, c, 0))
    problem = Problem((Eq(c.diff(t), c.diff(x, 2)),), (c,), conditions, (Span(x, S(0), S(1)),), t)
    assert solve(problem, {x: 0.5, t: 0.2}).measure(c) == close(math.exp(-0.2 * math.pi**2))


def test_a_moving_plane_is_found_without_the_square_root_law():
    # The surface concentration grows with time, and the plane then moves at a constant speed.
    front = (at(y, c, 0), at(y, -c.diff(x), y.diff(t)))
    problem = Problem(
        (Eq(c.diff(t), c.diff(x, 2)),),
        (c, y),
        (at(0, y, 0, t), at(0, c, exp(t) - 1), *front),
        (Span(x, S(0), oo),),
        t,
        regions={c: (S(0), y)},
    )
    solution = solve(problem, {})
    assert [solution.measure(y.subs(t, time)) for time in (0.5, 2)] == close([0.5, 2])


def test_the_reaction_plane():
    meeting = (at(y, c, 0), at(y, b, 0), at(y, -c.diff(x), D * b.diff(x)))
    problem = Problem(
        (Eq(c.diff(t), c.diff(x, 2)), Eq(b.diff(t), D * b.diff(x, 2))),
        (c, b, y),
        (at(0, b, 2, t), at(0, c, 1), at(oo, b, 2), *meeting),
        (Span(x, S(0), oo),),
        t,
        regions={c: (S(0), y), b: (y, oo)},
    )
    beta = brentq(lambda u: math.exp(-u * u) / math.erf(u) - 2 * 0.1 / erfcx(u / 0.1), 0.01, 3)
    assert solve(problem, {D: 0.01, t: 4}).measure(y) == close(4 * beta)


def test_a_value_lost_in_the_tail_gives_no_number():
    with pytest.raises(NotConverged):
        solve(deep(), {D: 1e-9, t: 10}).measure(c.subs(x, 1e-2))


def test_a_start_that_varies_in_an_endless_region():
    by_images = math.erfc(0.5) + (math.erfc(0.5) - math.exp(2) * math.erfc(1.5)) / 2
    assert solve(deep(start=exp(-x)), {D: 1, t: 1}).measure(c.subs(x, 1)) == close(by_images)
