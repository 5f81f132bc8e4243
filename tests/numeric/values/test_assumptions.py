"""A value says what it rests on that was not proved, and claims nothing where all was."""

import json

import pytest

import thiele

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
    ("k", "evidence", "claim"),
    [(1, "certified", "there is no dead core"), (8, "converged", "there is no other steady state")],
)
def test_evidence_is_that_of_the_method_that_gave_the_value(k, evidence, claim):
    found = thiele.value(thiele.problem(**ZERO_ORDER)["flux"], k=k, digits=6)
    assert float(found) == min(k, (2 * k) ** 0.5)
    assert (found.evidence, assumed(found)) == (evidence, [f"{claim}: sampled"])


def test_the_output_and_the_json_show_it(run):
    words = ("second_order.van_krevelen", "Ha=10", "E_inf=11")
    as_json = [{"claim": "the root is unique", "basis": "sampled"}]
    assert ROOT in run("value", *words).err and ROOT in run("table", *words).out
    assert json.loads(run("value", *words, "--json").out)["assumptions"] == as_json
    assert json.loads(run("table", *words, "--json").out)["columns"][-1]["assumptions"] == as_json
    found = thiele.value(words[0], Ha=10, E_inf=11)
    assert ROOT in repr(found) and ROOT in found._repr_latex_()
