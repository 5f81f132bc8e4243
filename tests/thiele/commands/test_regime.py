import json

import pytest


def test_text(run):
    outcome = run("regime", "Ha=100", "E_inf=4")
    assert outcome.out.startswith("Regime: instantaneous\n")
    assert "E = 3.99999 " in outcome.out


def test_json(run):
    found = json.loads(run("regime", "Ha=0.01", "q=50", "film_to_bulk=1e-2", "--json").out)
    assert found["name"] == "slow, kinetic"
    assert found["bulk_concentration"] == pytest.approx(1 / 1.01)


def test_a_missing_parameter(run):
    outcome = run("regime", "Ha=2")
    assert outcome.status == 2 and "q or E_inf" in outcome.err
