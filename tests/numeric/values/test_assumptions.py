"""A value says what it rests on that was not proved, and claims nothing where all was."""

import json

import pytest

import thiele
from derive.algebra.uniqueness import has_one_state

ROOT = "the root is unique: sampled"
ZERO_ORDER = {
    "unknown": "c(x)",
    "equation": "c''(x) = k",
    "domain": {"x": [0, 1]},
    "conditions": ["c'(0) = 0", "c(1) = 1"],
    "results": {"flux": "c'(1)"},
}


def assumed(value):
    return list(map(str, value.assumptions))


def test_a_plain_formula_assumes_nothing():
    assert assumed(thiele.value("sphere.effectiveness", phi=6)) == []


def test_a_root_and_a_limit_say_what_was_only_sampled():
    assert assumed(thiele.value("second_order.van_krevelen", Ha=10, E_inf=11)) == [ROOT]
    (limit,) = thiele.value("sphere.effectiveness", phi=0).assumptions
    assert "limit" in limit.claim and limit.basis == "sampled"


def test_an_inverse_says_that_other_answers_were_only_sampled_for():
    assert assumed(thiele.solve("slab.effectiveness", 0.5, "phi")) == [
        "no other phi gives this target: sampled"
    ]


@pytest.mark.parametrize(
    ("k", "evidence", "claims"), [(1, "certified", ["there is no dead core: sampled"]), (8, "converged", [])]
)
def test_evidence_is_that_of_the_method_that_gave_the_value(k, evidence, claims):
    found = thiele.value(thiele.problem(**ZERO_ORDER)["flux"], k=k, digits=6)
    assert float(found) == min(k, (2 * k) ** 0.5)
    assert (found.evidence, assumed(found)) == (evidence, claims)


@pytest.mark.parametrize(
    ("rate", "wall", "is_proved"),
    [
        ("k*c", "c(1) = 1", True),
        ("k*c^n", "c(1) = 1", True),
        ("k*c/(1 + b*c)", "c'(1) = h*(1 - c(1))", True),
        ("k*c^2", "c'(1) = h*c(1)", False),  # the wall feeds growth
        ("k*c^2", "c'(1) = 1 - c(1)^2 + c(1)", False),
        ("k*c/(1 + b*c)^2", "c(1) = 1", False),
        ("-k*exp(c)", "c(1) = 0", False),
        ("k/(1 - c)", "c(1) = 2", False),  # it rises on each side of its pole, and falls across it
    ],
)
def test_uniqueness_is_claimed_only_where_it_is_proved(rate, wall, is_proved):
    keys = {"equation": f"c''(x) = {rate}", "conditions": ["c'(0) = 0", wall], "results": {}}
    assert has_one_state(thiele.problem(**ZERO_ORDER | keys)["profile"]) is is_proved


def test_a_search_that_misses_detached_states_does_not_claim_to_have_them_all():
    """Shooting from the sealed end finds three states, of which continuation reaches the coolest."""
    wire = thiele.problem(
        unknown="u(x)",
        equation="u''(x) = 3*(u - a*(1 - u)*exp(6*u))",
        domain={"x": [0, 1]},
        conditions=["u'(0) = 0", "u'(1) = -u(1)"],
        results={"peak": "u(0)"},
    )
    found = thiele.value(wire["peak"], a=0.06, digits=5)
    assert found.values[0] == "0.073488" and found.as_json()["exhaustive"] is False
    assert assumed(found) == ["there is no other steady state: searched along one branch only"]
    assert thiele.value("sphere.effectiveness", phi=1).exhaustive
    assert not thiele.solve("sphere.effectiveness", 0.5, "phi").exhaustive


def test_the_output_and_the_json_show_it(run):
    words = ("second_order.van_krevelen", "Ha=10", "E_inf=11")
    as_json = [{"claim": "the root is unique", "basis": "sampled"}]
    assert ROOT in run("value", *words).err and ROOT in run("table", *words).out
    assert json.loads(run("value", *words, "--json").out)["assumptions"] == as_json
    assert json.loads(run("table", *words, "--json").out)["columns"][-1]["assumptions"] == as_json
    found = thiele.value(words[0], Ha=10, E_inf=11)
    assert ROOT in repr(found) and ROOT in found._repr_latex_()
