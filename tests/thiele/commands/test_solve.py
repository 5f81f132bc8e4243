import json
from decimal import Decimal

import pytest


def test_the_modulus_for_an_effectiveness(run):
    outcome = run("solve", "sphere.effectiveness=0.8", "--for", "phi", "--digits", 10)
    assumed = "Assumed that no other phi gives this target: sampled.\n"
    assert outcome == (0, "phi = 2.042077978  (10 digits, certified)\n", assumed)


def test_units_on_the_target_and_the_answer(run):
    words = ("renewal.coefficient=0.01 cm/s", "--for", "s", "D=1e-9", "--unit", "1/min", "--json")
    answer = json.loads(run("solve", *words).out)
    assert (Decimal(answer["value"]), answer["unit"], answer["symbol"]) == (600, "1/min", "s")


def test_through_a_solver(run):
    words = ("second_order.film=2.2710241780942509", "--for", "Ha", "E_inf=2.5217", "--digits", 7)
    assert run("solve", *words).out == "Ha = 4.727900  (7 digits, converged)\n"


@pytest.mark.parametrize(
    ("words", "part"),
    [
        ("sphere.effectiveness=1.2 --for phi", "from 0 (as phi -> inf) to 1 (at phi = 0)"),
        ("second_order.van_krevelen=7 --for Ha E_inf=5", "from 1 (at Ha = 0) to 5 (as Ha -> inf)"),
        ("sphere.effectiveness --for phi", "sphere.effectiveness=0.8"),
        ("sphere.effectiveness=0.8 --for Ha", "takes phi"),
        ("sphere.effectiveness=0.8 --for phi phi=1", "give it no value"),
        ("sphere.profile=0.8 --for phi", "needs rho"),
    ],
)
def test_refusals(run, words, part):
    status, out, err = run("solve", *words.split())
    assert (status, out) == (2, "")
    assert part in err
