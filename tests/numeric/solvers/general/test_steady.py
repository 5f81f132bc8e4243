"""Expected values are closed forms, first integrals, or shooting with SciPy's initial-value solver."""

import math
import random

import mpmath
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from sympy import Eq, Function, Integral, S, Subs, exp, oo, sqrt, symbols

from derive.model import Condition, Problem, Span
from derive.support.errors import InputError, NotConverged
from numeric.solvers.general import solve
from numeric.solvers.general.steady.solving import COLLOCATION, solve_steady

x, phi, n, K, Bi, N, plane = symbols("x phi n K Bi N plane")
c, b = Function("c")(x), Function("b")(x)
UNIT = (Span(x, S(0), S(1)),)


def at(point, left=None, right=None):
    return Condition(x, S(point), None if left is None else Eq(left, right))


def pellet(shape, rate, surface=None):
    centre = at(0) if shape else at(0, c.diff(x), 0)
    balance = Eq(c.diff(x, 2) + shape * c.diff(x) / x, phi**2 * rate)
    return Problem((balance,), (c,), (centre, surface or at(1, c, 1)), UNIT)


def slope(point):
    return Subs(c.diff(x), x, point)


def states(problem, definition, nonnegative=("c", "b"), **values):
    numbers = {symbols(name): float(value) for name, value in values.items()}
    return [s.measure(definition) for s in solve_steady(problem, numbers, COLLOCATION, nonnegative, True)]


def close(expected, tolerance=1e-10):
    return pytest.approx(expected, rel=tolerance, abs=0)


@pytest.mark.parametrize("modulus", [1e-6, 3, 1e6])
def test_first_order_in_a_cylinder_behind_a_film(modulus):
    problem = pellet(1, c, at(1, c.diff(x), Bi * (1 - c)))
    inner = float(modulus * mpmath.besseli(1, modulus) / mpmath.besseli(0, modulus))
    expected = 1 / (1 / inner + 1 / 5)
    assert solve(problem, {phi: modulus, Bi: 5}).measure(slope(1)) == close(expected, 1e-8)
    assert states(problem, slope(1), phi=modulus, Bi=5) == [close(expected)]


def test_a_deep_tail_keeps_its_relative_accuracy():
    assert states(pellet(0, c), c.subs(x, 0), phi=70) == [close(1 / math.cosh(70))]


def test_boundedness_need_not_mean_a_flat_profile():
    wedge = Problem((Eq(x * c.diff(x, 2) + c.diff(x), c),), (c,), (at(0), at(1, c, 1)), UNIT)
    assert solve(wedge, {}).measure(c.subs(x, 0)) == close(1 / float(mpmath.besseli(0, 2)), 1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_the_first_integral_holds_for_any_order_and_modulus(seed):
    chance = random.Random(seed)
    order, modulus = chance.uniform(0, 3), 10 ** chance.uniform(-1, 4)
    flux_squared = slope(1) ** 2 + 2 * phi**2 * c.subs(x, 0) ** (n + 1) / (n + 1)
    assert states(pellet(0, c**n), flux_squared, phi=modulus, n=order) == [
        close(2 * modulus**2 / (order + 1))
    ]


def test_half_order_leaves_a_core_that_is_exactly_empty():
    (solution,) = solve_steady(pellet(0, sqrt(c)), {phi: 4.0}, COLLOCATION, (), True)
    edge = 1 - math.sqrt(12) / 4
    assert solution.measure(c.subs(x, edge - 0.02)) == 0
    assert solution.measure(c.subs(x, 0.2)) == close(((0.2 - edge) / (1 - edge)) ** 4)
    assert solution.measure_along(c, {x: np.linspace(0, 1, 201)}).min() == 0


def test_zero_order_consumption_stops_in_the_core_of_a_sphere():
    core = brentq(lambda r: 1 - 3 * r**2 + 2 * r**3 - 6 / 25, 0, 1, xtol=1e-15)
    assert states(pellet(2, 1), 3 * slope(1) / phi**2, phi=5) == [close(1 - core**3)]


def test_a_rate_of_order_zero_integrates_over_the_live_part_only():
    assert states(pellet(0, c**n), Integral(c**n, (x, 0, 1)), phi=4, n=0) == [close(math.sqrt(2) / 4)]


@pytest.mark.slow
def test_michaelis_menten_near_saturation_at_a_large_modulus():
    expected = 1e4 * math.sqrt(2 * (1 - 1e-5 * math.log1p(1e5)))
    assert states(pellet(0, c / (K + c)), slope(1), phi=1e4, K=1e-5) == [close(expected)]


def hot_spheres(gamma, beta, modulus):
    """Every effectiveness factor, by shooting: each centre value is the solution for one modulus."""

    def shot(depth):
        def rates(r, y):
            heat = -beta * math.expm1(y[0])
            return y[1], math.exp(gamma * heat / (1 + heat)) - y[1] ** 2 - 2 * y[1] / r

        def surface(r, y):
            return y[0]

        surface.terminal = True
        path = solve_ivp(rates, (1e-12, 1e3), (-depth, 0), "DOP853", events=surface, rtol=1e-12, atol=1e-14)
        return path.t[-1] - modulus, 3 * path.y[1, -1] / modulus

    depths = np.geomspace(1e-4, 2e3, 60)
    crossings = np.flatnonzero(np.diff([shot(depth)[0] > 0 for depth in depths]))
    return [shot(brentq(lambda d: shot(d)[0], *depths[i : i + 2], xtol=1e-15))[1] for i in crossings]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_every_state_of_a_hot_sphere_is_found(seed):
    chance = random.Random(seed)
    gamma, beta, modulus = chance.uniform(18, 28), chance.uniform(0.4, 0.7), chance.uniform(0.2, 0.6)
    rate = c * exp(gamma * beta * (1 - c) / (1 + beta * (1 - c)))
    found = states(pellet(2, rate), 3 * slope(1) / phi**2, phi=modulus)
    assert found == close(hot_spheres(gamma, beta, modulus), 1e-9)


def test_the_three_states_of_weisz_and_hicks_from_two_coupled_equations():
    expected = hot_spheres(20, 0.6, 0.4123)
    assert expected == close([1.173, 6.207, 44.45], 1e-3)
    rate = phi**2 * c * exp(20 * (1 - 1 / b))
    balances = tuple(Eq(u.diff(x, 2) + 2 * u.diff(x) / x, share * rate) for u, share in ((c, 1), (b, -K)))
    problem = Problem(balances, (c, b), (at(0), at(1, c, 1), at(1, b, 1)), UNIT)
    assert states(problem, 3 * slope(1) / phi**2, phi=0.4123, K=0.6) == close(expected, 1e-9)


def test_a_thermal_explosion_has_two_states_or_none():
    problem = pellet(0, -exp(c), at(1, c, 0))
    roots = [brentq(lambda u: math.cosh(u) - 2 * u, *ends, xtol=1e-15) for ends in ((0, 1), (1, 4))]
    expected = [2 * math.log(2 * root) for root in roots]
    assert states(problem, c.subs(x, 0), (), phi=math.sqrt(0.5)) == close(expected)
    with pytest.raises(NotConverged, match="No steady state"):
        states(problem, c.subs(x, 0), (), phi=1)


def test_an_inhibited_surface_reaction_has_three_states():
    wall = at(0, c.diff(x), phi * c / (1 + K * c) ** 2)
    problem = Problem((Eq(c.diff(x, 2), 0),), (c,), (wall, at(1, c, 1)), UNIT)
    cubic = np.polynomial.Polynomial([1, -1]) * np.polynomial.Polynomial([1, 20]) ** 2 - [0, 100]
    assert states(problem, c.subs(x, 0), phi=100, K=20) == close(sorted(cubic.roots(), reverse=True))


def test_a_diffusivity_that_varies_three_thousandfold():
    problem = Problem((Eq((exp(8 * c) * c.diff(x)).diff(x), 0),), (c,), (at(0, c, 0), at(1, c, 1)), UNIT)
    assert states(problem, slope(0)) == [close(math.expm1(8) / 8)]


def test_the_modulus_at_which_a_core_just_forms():
    assert states(pellet(2, 1), 3 * slope(1) / phi**2, phi=math.sqrt(6)) == [close(1)]


def test_an_imposed_flux_that_a_weaker_sink_could_not_take_up():
    problem = pellet(0, c / (1 + c), at(1, c.diff(x), 5))
    assert states(problem, Integral(c / (1 + c), (x, 0, 1)), phi=3) == [close(5 / 9)]


def test_a_washed_out_state_is_not_given_as_the_only_one():
    with pytest.raises(NotConverged, match="branch off"):
        states(pellet(0, -c * (1 - c), at(1, c, 0)), slope(1), phi=3)


def test_a_withdrawal_beyond_the_supply_is_refused():
    problem = Problem((Eq(c.diff(x, 2), c),), (c,), (at(0, c.diff(x), 5), at(1, c, 1)), UNIT)
    with pytest.raises(NotConverged, match="negative concentration"):
        states(problem, c.subs(x, 0))


@pytest.mark.parametrize(
    ("balance", "low", "expected"),
    [
        (Eq(c.diff(x, 2), 1e8 * c), 0, 1e4),
        (Eq(c.diff(x, 2), 6 * c**2), 0, 2),
        (Eq((x**2 * c.diff(x)).diff(x), 0), 1e-3, 1e3),
        (Eq(c.diff(x, 2), -2 * x * c.diff(x)), 0, 2 / math.sqrt(math.pi)),
    ],
)
def test_endless_regions(balance, low, expected):
    problem = Problem((balance,), (c,), (at(low, c, 1), at(oo, c, 0)), (Span(x, S(low), oo),))
    assert solve(problem, {}).measure(-slope(low)) == close(expected, 1e-8)


def test_an_unknown_flux_and_an_equation_not_solved_for_its_derivative():
    law = Eq(N * (1 - c / 2), -K * c.diff(x))
    problem = Problem((law,), (c,), (at(0, c, 0.9), at(1, c, 0)), UNIT, constants=(Span(N, S(0), oo),))
    assert solve(problem, {K: 4e-7}).measure(N) == close(-8e-7 * math.log(0.55), 1e-8)


def test_a_free_boundary():
    meeting = (at(plane, c, 0), at(plane, b, 0), at(plane, -c.diff(x), K * b.diff(x)))
    problem = Problem(
        (Eq(c.diff(x, 2), 0), Eq(b.diff(x, 2), 0)),
        (c, b),
        (at(0, c, 1), at(1, b, 1), *meeting),
        UNIT,
        constants=(Span(plane, S(0), S(1)),),
        regions={c: (S(0), plane), b: (plane, S(1))},
    )
    solution = solve(problem, {K: 300})
    assert solution.measure(plane) == close(1 / 301, 1e-8)
    assert solution.measure(Integral(c, (x, 0, 1))) == close(1 / 602, 1e-8)


def test_a_condition_on_an_integral():
    problem = Problem((Eq(c.diff(x), -K * c), Eq(Integral(c, (x, 0, oo)), 1)), (c,), (), (Span(x, S(0), oo),))
    assert solve(problem, {K: 50}).measure(c.subs(x, 0)) == close(50, 1e-8)


@pytest.mark.parametrize("modulus", [1e-4, 1e-9])
def test_digits_lost_in_a_subtraction_are_refused(modulus):
    with pytest.raises(NotConverged, match="did not converge"):
        states(pellet(0, c), 1 - c.subs(x, 0), phi=modulus)


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ((at(0, c, 1),), "needs 2 conditions"),
        ((at(0), at(1, c, 1)), "fixes nothing"),
        ((at(0, c, 1), at(0.5, c, 1)), "not an end"),
    ],
)
def test_ill_stated_problems_name_their_fault(conditions, message):
    with pytest.raises(InputError, match=message):
        solve(Problem((Eq(c.diff(x, 2), c),), (c,), conditions, UNIT), {})
