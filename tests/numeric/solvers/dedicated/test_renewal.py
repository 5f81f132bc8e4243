from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import erf, erfcx

from derive.support.errors import InputError, NotConverged
from numeric.solvers.dedicated import converged, floats, renewal, sketch

HIGBIE, DANCKWERTS = "second_order.higbie", "second_order.danckwerts"


def test_eight_digits_against_another_spectral_solver():
    point = {"Ha": Fraction(10), "q": Fraction(10)}
    assert converged(HIGBIE, point | {"r": Fraction(1)}, 8) == Decimal("6.9634998")
    assert floats(DANCKWERTS, Ha=10, q=10, r=0.5) == pytest.approx(7.513036022, rel=1e-9)
    assert sketch(DANCKWERTS, Ha=10, q=10, r=0.5) == pytest.approx(7.513036022, rel=1e-5)


def test_plenty_of_b_gives_the_first_order_results():
    Ha = np.geomspace(1e-3, 100, 40)
    higbie = (Ha + np.pi / (8 * Ha)) * erf(2 * Ha / np.sqrt(np.pi)) + np.exp(-4 * Ha**2 / np.pi) / 2
    assert floats(HIGBIE, Ha=Ha, q=1e13, r=2) == pytest.approx(higbie, rel=2e-9)
    assert floats(DANCKWERTS, Ha=Ha, q=1e13, r=0.3) == pytest.approx(np.sqrt(1 + Ha**2), rel=2e-9)


@pytest.mark.parametrize(("q", "r"), [(0.05, 0.1), (1, 10), (2, 0.5)])
def test_a_fast_reaction_tends_to_the_reaction_plane(q, r):
    plane = brentq(lambda u: erfcx(u / np.sqrt(r)) - q / np.sqrt(r) * np.exp(u**2) * erf(u), 1e-3, 5)
    # The shortfall has a term in Ha^(-4/3), from the zone's width, and one in Ha^(-2), from young ages.
    earlier, later = 1 - floats(DANCKWERTS, Ha=[125, 1000], q=q, r=r) * erf(plane)
    assert abs(later) < 1e-4
    assert 0.85 * 8 ** (4 / 3) < earlier / later < 8**2


def test_broadcasts_over_every_parameter():
    values = floats(HIGBIE, Ha=[[0], [10]], q=[1, 10], r=1)
    assert values[0] == pytest.approx([1, 1], abs=1e-10)
    assert values[1, 0] < 2 and values[1, 1] == pytest.approx(6.96349977, rel=1e-9)


def test_refusals():
    with pytest.raises(InputError, match="at most 8"):
        converged(HIGBIE, dict.fromkeys(("Ha", "q", "r"), Fraction(1)), 9)
    with pytest.raises(InputError, match="r must"):
        floats(HIGBIE, Ha=1, q=1, r=0)


def test_resolutions_that_disagree_give_no_number(monkeypatch):
    monkeypatch.setattr(renewal, "_RESOLUTIONS", ((16, 1e-8), (20, 1e-8)))
    with pytest.raises(NotConverged, match="Ha = 100"):
        floats(HIGBIE, Ha=100, q=1, r=1)


@pytest.mark.slow
@pytest.mark.parametrize(("q", "r"), list(product((0.01, 0.3, 30, 1e5), (0.1, 10))))
def test_the_edges_of_the_stated_range_against_a_much_finer_solution(q, r, monkeypatch):
    Ha = np.geomspace(0.01, 100, 30)
    usual = [floats(solver, Ha=Ha, q=q, r=r) for solver in (HIGBIE, DANCKWERTS)]
    monkeypatch.setattr(renewal, "_RESOLUTIONS", ((100, 1e-12), (120, 1e-12)))
    finer = [floats(solver, Ha=Ha, q=q, r=r) for solver in (HIGBIE, DANCKWERTS)]
    assert np.array(usual) == pytest.approx(np.array(finer), rel=2e-9)
