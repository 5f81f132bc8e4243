import math

import pytest
from scipy.special import erfinv
from sympy import Eq, Integral, S, exp, oo, pi, sqrt, symbols

from derive.model import Problem, Span
from derive.support.errors import InputError, NotConverged
from numeric.solvers.general import solve

u, v, s, t = symbols("u v s t")


def test_unknowns_of_very_different_sizes():
    equations = (Eq(u, 1e-3 * v**2), Eq(u, 1e-9 * (40 - v)))
    solution = solve(Problem(equations, constants=(Span(u, S(0), oo), Span(v, S(0), S(40)))), {})
    assert solution.measure(v) == pytest.approx((math.sqrt(1e-12 + 16e-5) - 1e-6) / 2, rel=1e-10)


def test_the_interval_chooses_the_root():
    assert solve(Problem((Eq(u**2, 2),), constants=(Span(u, -oo, S(0)),)), {}).measure(u) == pytest.approx(
        -(2**0.5)
    )


def test_an_unknown_limit_of_an_integral():
    problem = Problem((Eq(Integral(exp(-(t**2)), (t, 0, u)), 0.5),), constants=(Span(u, S(0), oo),))
    assert solve(problem, {}).measure(u) == pytest.approx(erfinv(1 / math.sqrt(math.pi)), rel=1e-10)


@pytest.mark.parametrize("rate", [1e-8, 1, 1e8])
def test_a_singular_integrand_over_all_ages_at_any_scale(rate):
    mean = Integral(s * exp(-s * t) / sqrt(pi * t), (t, 0, oo))
    assert solve(Problem(()), {s: rate}).measure(mean) == pytest.approx(math.sqrt(rate), rel=1e-10)


def test_no_root_and_no_value_are_told():
    problem = Problem((Eq(u**2, s),), constants=(Span(u, S(0), S(1)),))
    with pytest.raises(NotConverged, match="No solution for u"):
        solve(problem, {s: 4}).measure(u)
    with pytest.raises(InputError, match="No value for s"):
        solve(problem, {})
