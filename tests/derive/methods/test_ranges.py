"""The ranges that are printed beside one-term and short-time forms, against textbook series."""

import re

import mpmath
import numpy as np
import pytest
import sympy as sp

from derive import catalogue

RANGE = re.compile(
    r"within 1% of the exact value for \{Fo\} (.) ([\d.]+\d)(?: and \{\w+\} from (\S+) to (\d+))?"
)
BI = 2.1


def sheet(n, x):
    root = (n - 0.5) * mpmath.pi
    return root, 2 * mpmath.sin(root) / root * mpmath.cos(root * x), 2 / root**2


def sphere(n, x):
    root = n * mpmath.pi
    return root, -2 * (-1) ** n * mpmath.sinc(root * x), 6 / root**2


def cylinder(n, x):
    root = mpmath.besseljzero(0, n)
    return root, 2 * mpmath.besselj(0, root * x) / (root * mpmath.besselj(1, root)), 4 / root**2


def sheet_behind_film(n, x):
    start = (n - 1) * mpmath.pi
    root = mpmath.findroot(lambda b: b - start - mpmath.atan(BI / b), start + 0.5)
    weight = 4 * mpmath.sin(root) / (2 * root + mpmath.sin(2 * root))
    return root, weight * mpmath.cos(root * x), weight * mpmath.sinc(root)


MODES = {
    "sheet_uptake": sheet,
    "sphere_uptake": sphere,
    "cylinder_uptake": cylinder,
    "sheet_uptake_film": sheet_behind_film,
}
"""Each gives a mode's eigenvalue, its share of the profile at x, and its share of the mean."""


@pytest.mark.slow
@pytest.mark.parametrize("topic", MODES)
def test_a_printed_range_holds_at_each_position_that_it_names(topic):
    steps = [step for step in catalogue.derivation(topic).steps if "1%" in step.text]
    assert len(steps) >= 5
    for step in steps:
        side, edge, low, high = RANGE.search(step.text).groups()
        assert (f"measured at {{Bi}} = {BI}" in step.text) == topic.endswith("film")
        assert (low is not None) == bool(step.lhs.args)
        symbols = sorted(step.rhs.free_symbols, key=str)
        form = sp.lambdify(symbols, step.rhs, "mpmath")
        for x in np.linspace(float(low), float(high), 14).clip(1e-3, 0.999) if low else [0]:
            with mpmath.workdps(30):
                modes = [MODES[topic](n, mpmath.mpf(x)) for n in range(1, 25)]
                for Fo in float(edge) * np.array([1, 0.7, 0.3] if side == "<" else [1, 1.5, 4]):
                    share = 2 if str(step.lhs) == "F" else 1
                    true = 1 - sum(mode[share] * mpmath.exp(-(mode[0] ** 2) * Fo) for mode in modes)
                    point = {"Fo": Fo, "xi": x, "rho": x, "Bi": BI, "beta_1": modes[0][0]}
                    claimed = form(*(mpmath.mpf(point[each.name]) for each in symbols))
                    assert abs(claimed / true - 1) < 0.01, (step.text, x, Fo)
