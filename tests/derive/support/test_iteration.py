import math
import random

import mpmath
import numpy as np
import pytest

from derive.support.iteration import bisection, newton


def towards_square_root(square):
    return lambda x: (step := (x * x - square) / (2 * x), np.max(abs(step / x)))


def towards_zero_of_arctangent(x):
    step = math.atan(x) * (1 + x * x)
    return step, abs(step)


def test_newton_works_in_floats_arrays_and_mpmath():
    squares = np.random.default_rng(0).uniform(0.01, 100, 20)
    roots, has_converged = newton(np.ones(20), towards_square_root(squares), 1e-12, 20)
    assert has_converged and roots == pytest.approx(np.sqrt(squares), rel=1e-15)
    assert newton(1 + 1j, towards_square_root(-4), 1e-12, 20) == (pytest.approx(2j), True)
    with mpmath.workdps(80):
        root, _ = newton(mpmath.mpf(1), towards_square_root(2), 1e-70, 20)
        assert abs(root - mpmath.sqrt(2)) < 1e-78


def test_newton_says_when_the_iterations_run_out():
    assert newton(1.0, towards_square_root(2), 1e-12, 2) == (pytest.approx(17 / 12), False)


def test_damping_rescues_a_start_from_which_newton_diverges():
    x, has_converged = newton(2.0, towards_zero_of_arctangent, 1e-12, 50, most_growth=2)
    assert not has_converged and x == pytest.approx(13.95, abs=0.01)  # the second iterate
    damped = newton(2.0, towards_zero_of_arctangent, 1e-12, 50, lambda x, step: x - step / max(1, abs(step)))
    assert damped == (pytest.approx(0), True)


def test_bisection_keeps_the_edge_between_its_ends_in_either_order():
    chance = random.Random(0)
    for edge in (chance.random() for _ in range(20)):
        inside, outside = bisection(edge.__gt__, 0.0, 1.0, 30)
        assert inside < edge <= outside == inside + 2**-30
        assert bisection(edge.__le__, 1.0, 0.0, 30) == (outside, inside)


def test_bisection_of_arrays_and_of_exponents():
    squares = np.array([2.0, 3.0, 5.0])
    inside, _ = bisection(lambda x: x * x < squares, np.zeros(3), squares, 52, np.where)
    assert inside == pytest.approx(np.sqrt(squares), rel=1e-14)
    options = {"midpoint": lambda a, b: math.sqrt(a * b), "is_narrow": lambda a, b: b < 20 * a}
    assert bisection(lambda x: x < 5e3, 1.0, 1e16, 99, **options) == (1e3, 1e4)
