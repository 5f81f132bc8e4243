from decimal import Decimal
from fractions import Fraction
from itertools import product

import mpmath
import numpy as np
import pytest
from scipy.integrate import solve_bvp, solve_ivp

from derive.support.errors import InputError, NotConverged
from numeric.solvers.dedicated import converged, film, floats, most_digits

FILM = "second_order.film"


def many(solver, digits, **inputs):
    return converged(solver, {name: Fraction(value) for name, value in inputs.items()}, digits)


def stated_range(count, seed):
    inside = 10 ** np.random.default_rng(seed).uniform((-3, -2), (4, 5), (count, 2))
    Ha, q = np.vstack([inside, list(product((1e-3, 1e4), (1e-2, 1e5)))]).T
    return Ha, 1 + q


@pytest.mark.parametrize(
    ("Ha", "E_inf", "by_mpmath"),
    [("4.7279", "2.5217", "2.2710241780942509654797814243"), ("100", "4", "3.9999945191469374707064371682")],
)
def test_25_digits(Ha, E_inf, by_mpmath):
    assert many(FILM, 25, Ha=Ha, E_inf=E_inf) == round(Decimal(by_mpmath), 24)
    assert floats(FILM, Ha=float(Ha), E_inf=float(E_inf)) == pytest.approx(float(by_mpmath), rel=1e-12)


@pytest.mark.parametrize(("Ha", "q"), [(0.3, 0.01), (2, 50), (8, 4), (30, 1), (60, 300)])
def test_profiles_against_collocation(Ha, q):
    def slopes(_, y):
        rate = Ha**2 * y[0] * y[2]
        return np.array([y[1], rate, y[3], rate / q])

    zeta = np.linspace(0, 1, 21)
    guess = np.array([(1 - zeta) ** 4, -4 * (1 - zeta) ** 3, zeta, np.ones(21)])
    solution = solve_bvp(
        slopes,
        lambda near, far: [near[0] - 1, near[3], far[0], far[2] - 1],
        zeta,
        guess,
        tol=1e-8,
        max_nodes=50000,
    )
    a, slope, b, _ = solution.sol(zeta)
    assert solution.success
    assert floats(FILM, Ha=Ha, E_inf=1 + q) == pytest.approx(-slope[0], rel=1e-10)
    assert floats(f"{FILM}_a", zeta=zeta, Ha=Ha, E_inf=1 + q) == pytest.approx(a, abs=1e-10)
    assert floats(f"{FILM}_b", zeta=zeta, Ha=Ha, E_inf=1 + q) == pytest.approx(b, abs=1e-10)


def test_no_point_fails_and_each_lies_between_its_bounds():
    Ha, E_inf = stated_range(1500, seed=1)
    E = floats(FILM, Ha=Ha, E_inf=E_inf)
    # B is at least b(0) and at most 1, and E rises with it.
    least = Ha * np.sqrt(np.maximum(E_inf - E * (1 + 1e-12), 1e-300) / (E_inf - 1))
    assert np.all(least / np.tanh(least) * (1 - 1e-12) <= E)
    assert np.all(np.minimum(E_inf, Ha / np.tanh(Ha)) * (1 + 1e-12) >= E)


def test_profiles_obey_the_first_integral():
    Ha, E_inf = stated_range(150, seed=2)
    zeta = np.random.default_rng(3).uniform(size=len(Ha)) ** 4
    a, b = (floats(f"{FILM}_{species}", zeta=zeta, Ha=Ha, E_inf=E_inf) for species in "ab")
    E = floats(FILM, Ha=Ha, E_inf=E_inf)
    assert b == pytest.approx(1 + (a - E * (1 - zeta)) / (E_inf - 1), abs=1e-10)


def test_a_tiny_concentration_of_b_has_relative_accuracy():
    """Marching away from the interface, B grows by 60 powers of ten, and any error in b(0) with it."""
    Ha, E_inf, zeta = 400, 2, np.array([0, 0.1, 0.3, 0.45, 0.5])
    b = floats(f"{FILM}_b", zeta=zeta, Ha=Ha, E_inf=E_inf)
    marched = solve_ivp(
        lambda z, y: [y[1], Ha**2 * y[0] * (y[0] + 1 - E_inf * z)],
        (0, 0.5),
        [b[0], 0],
        "DOP853",
        zeta,
        rtol=1e-13,
        atol=1e-80,
    )
    assert b[0] < 1e-55
    assert b == pytest.approx(marched.y[0], rel=1e-10, abs=0)


def test_a_tiny_concentration_of_a_has_relative_accuracy():
    with mpmath.workdps(40):
        first_order = mpmath.sinh(mpmath.mpf(30)) / mpmath.sinh(3000)
        value = many(f"{FILM}_a", 20, zeta="0.99", Ha=3000, E_inf=10**40)
        assert abs(mpmath.mpf(str(value)) / first_order - 1) < 1e-19


def test_limits():
    assert floats(FILM, Ha=0, E_inf=3) == pytest.approx(1, abs=1e-15)
    assert floats(FILM, Ha=5, E_inf=1e14) == pytest.approx(5 / np.tanh(5), rel=1e-12)
    assert many(FILM, 25, Ha=10**4, E_inf="1.01") == Decimal("1.01")
    assert many(f"{FILM}_a", 10, zeta=1, Ha=50, E_inf=3) == 0


def test_broadcasts():
    assert floats(FILM, Ha=[[1], [2]], E_inf=[2, 3, 4]).shape == (2, 3)
    assert floats(FILM, Ha=[], E_inf=2).shape == (0,)


@pytest.mark.parametrize("bad", [{"Ha": -1}, {"Ha": np.nan}, {"E_inf": 1}, {"zeta": 1.5}])
def test_names_an_argument_outside_its_domain(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        floats(f"{FILM}_a", **{"zeta": 0.5, "Ha": 1, "E_inf": 2} | bad)


def test_refuses_more_digits_than_it_can_give():
    with pytest.raises(InputError, match=str(most_digits(FILM))):
        many(FILM, most_digits(FILM) + 1, Ha=1, E_inf=2)


def test_resolutions_that_disagree_give_no_number(monkeypatch):
    monkeypatch.setattr(film.Resolution, "order", 3)
    with pytest.raises(NotConverged):
        floats(FILM, Ha=8, E_inf=5)
    with pytest.raises(NotConverged):
        many(FILM, 12, Ha=8, E_inf=5)


def test_25_digits_where_the_series_converges_most_slowly():
    """Here B is nearly gone at the interface, which brings a pole of the solution close."""
    inputs = {"Ha": "533.147", "E_inf": "243.966"}
    assert float(many(FILM, 25, **inputs)) == pytest.approx(207.3725, rel=1e-5)


@pytest.mark.slow
def test_25_digits_over_the_stated_range():
    Ha, E_inf = stated_range(15, seed=4)
    digits = [float(many(FILM, 25, Ha=x, E_inf=y)) for x, y in zip(Ha, E_inf, strict=True)]
    assert floats(FILM, Ha=Ha, E_inf=E_inf) == pytest.approx(digits, rel=1e-12)


@pytest.mark.slow
def test_many_digits_of_a_thin_inner_zone_against_mpmath():
    start, end = (many(f"{FILM}_b", 28, zeta=zeta, Ha=600, E_inf=2) for zeta in (0, "0.5"))
    with mpmath.workdps(32):
        scale = mpmath.mpf(str(start))
        marched = mpmath.odefun(
            lambda z, y: [y[1], 600**2 * y[0] * (scale * y[0] + 1 - 2 * z)], 0, [1, 0], degree=40
        )
        assert abs(scale * marched(mpmath.mpf("0.5"))[0] / mpmath.mpf(str(end)) - 1) < 1e-25
