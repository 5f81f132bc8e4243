import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from derive.algebra.zero import decide_zero
from derive.steps import Blackboard, between

x, y = sp.symbols("x y", positive=True)


@pytest.mark.parametrize(
    "identity",
    [
        sp.tanh(x) / x - (1 - sp.exp(-2 * x)) / (x * (1 + sp.exp(-2 * x))),
        sp.cosh(x * y) - sp.tanh(x) * sp.sinh(x * y) - sp.cosh(x * (1 - y)) / sp.cosh(x),
        3 / x * (1 / sp.tanh(x) - 1 / x) - 3 * (x * sp.coth(x) - 1) / x**2,
        1 - sp.erf(x) - sp.erfc(x),
        sp.besseli(0, x).diff(x, 2) + sp.besseli(0, x).diff(x) / x - sp.besseli(0, x),
    ],
)
def test_identities_are_proved(identity):
    assert decide_zero(identity).outcome == "proved"


def test_agreement_at_points_is_not_called_proof():
    assert decide_zero(sp.atan(x) + sp.atan(1 / x) - sp.pi / 2).outcome == "numerical"


@given(st.integers(1, 30))
def test_a_tiny_difference_is_found_and_comes_with_its_point(digits):
    difference = sp.cosh(x) ** 2 - sp.sinh(x) ** 2 - 1 + x / sp.Integer(10) ** digits
    decision = decide_zero(difference)
    assert decision.outcome == "disproved"
    assert decision.point[x] > 0


def test_an_identity_is_judged_on_the_declared_domain():
    d = Blackboard("test", "", "")
    share = d.symbol("share", "s", "share", domain=between(0, 1))
    claim = sp.sqrt((1 - share) ** 2) - (1 - share)
    assert decide_zero(claim, d.quantities).holds
    assert decide_zero(claim).outcome == "disproved"


def test_what_cannot_be_evaluated_is_unknown():
    assert decide_zero(sp.Integral(x**x, (x, 0, y)) - y).outcome == "unknown"
