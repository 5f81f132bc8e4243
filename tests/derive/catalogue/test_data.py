"""Results asked for by their data. Expected values are worked out here."""

import json
import math
import random
from fractions import Fraction

import mpmath as mp
import pytest

import thiele
from derive import catalogue
from derive.catalogue.data import read_relation, relations_for
from derive.evaluate.precise.evaluation import Evaluation
from derive.expression.rearranging import isolated
from derive.expression.tree import Op, names_in
from derive.laws.formulas import FORMULAS
from derive.laws.glossary import GLOSSARY, GlossaryEntry
from derive.support.errors import InputError
from thiele.checker.argument.scaling import ScalingSymmetries, combined, rows_of
from thiele.checker.stated_units import powers_of
from thiele.checker.testing.claim import Claim

ETA = "sphere.effectiveness"


def sphere(phi):
    return 3 * (phi / mp.tanh(phi) - 1) / phi**2


@pytest.mark.parametrize(
    "data",
    [
        {"R": "2.5 mm", "D_e": "1e-6", "k": 2},
        {"d_p": "0.5 cm", "De": "0.01 cm^2/s", "k": "120 1/min"},
        {"R": "5/2 mm", "D": "1e-6", "k": "2 cm^3/(gcat s)", "rho_p": "1 g/cm^3"},
        {"L": "2.5/3 mm", "D_AB": "1e-5", "porosity": "0.4", "tau": 4, "k1": "exp(ln(2)) 1/s"},
        {"φ": "sqrt(12.5)"},
        {"M_T": "sqrt(12.5)/3"},
    ],
)
def test_every_digit_is_right_through_an_irrational_group(data):
    with mp.workdps(120):
        found = thiele.value(ETA, data, digits=100)
        assert abs(mp.mpf(found.value) / sphere(mp.sqrt(mp.mpf(25) / 2)) - 1) < mp.mpf(10) ** -99
    assert found.evidence == "certified"


def test_the_groups_the_regime_and_what_follows_are_told():
    notes = "\n".join(thiele.value(ETA, d="6 mm", D="1e-6", k=25, c_s=2).notes)
    assert "phi = 15.0000 (Thiele modulus on the radius), by phi = R*sqrt(k/D)." in notes
    assert "pore diffusion controls" in notes
    assert f"rate = {float(sphere(15)) * 50:.5f} mol/(m^3 s)" in notes


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"R": 1, "k": 2}, "needs phi .*, or D for phi"),
        ({"R": 1, "k": 4, "D": 1, "phi": 3}, "phi is 3 from phi, but 2 from D, R, k"),
        ({"R": 1, "d": 1, "k": 4, "D": 1}, "R is 1 from R, but 0.5 from d"),
        ({"Th": 2}, "several ways"),
        ({"r": "1 mm", "k": 4, "D": 1}, "or R for phi"),
        ({"R": 1, "k": "1 m^3/(kg s)", "D": 1}, "needs phi"),
        ({"R": 1, "k": 4, "D": 1, "rho_p": 900}, "no use for rho_p"),
        ({"R": 1, "k": 4, "D": 0}, "no finite real value in phi"),
        ({"R": "1 s", "k": 4, "D": 1}, "needs the dimension of m"),
        ({"phi": "__import__('os')"}, "not a number"),
        ({"phi": "9^9^9^9"}, "not a number"),
    ],
)
def test_data_that_do_not_serve_are_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        thiele.value(ETA, data)


def test_a_formed_group_is_held_to_its_domain():
    with pytest.raises(InputError, match="rho = 2 is out of range"):
        thiele.value("sphere.profile", r=2, R=1, k=1, D=1)


def test_solve_table_and_regime_take_data(run):
    size = thiele.solve(ETA, mp.nstr(sphere(mp.mpf(3)), 15), "d", k=4, D="1e-6", unit="mm", digits=10)
    assert size.value == "3.000000000"
    table = thiele.table(ETA, R="1,2 mm", k=1, D="1e-6")
    assert table[ETA] == pytest.approx([float(sphere(1)), float(sphere(2))])
    data = ["k_2=10", "C_B=100", "D_A=1e-9", "D_B=1e-9", "k_L=1e-4", "C_Ai=1", "nu=2"]
    assert json.loads(run("regime", *data, "--json").out) == json.loads(
        run("regime", "Ha=10", "q=50", "--json").out
    )


def test_a_series_is_solved_for_a_time():
    left = 6 / math.pi**2 * sum(math.exp(-((n * math.pi) ** 2) * 0.2) / n**2 for n in range(1, 9))
    assert thiele.solve("sphere_uptake.F", 1 - left, "t", d="2 mm", D="1e-10", digits=8).value == "2000.0000"


def test_a_plot_runs_along_the_data():
    line = thiele.plot(ETA, d="2:4 mm", k=1, D_e="1e-6", points=False).draw().axes[0].lines[0]
    assert line.get_ydata()[[0, -1]] == pytest.approx([float(sphere(1)), float(sphere(2))])


def test_every_relation_is_undone_rightly():
    chance = random.Random(1)
    for text in sorted({text for record in catalogue.library() for text in relations_for(record)}):
        left, right = read_relation(text)
        point = {name: chance.uniform(0.2, 0.3) for name in sorted(names_in(right))}
        if left.op != Op.NAME or left.text in point:
            continue
        point[left.text] = Evaluation(point)(right)
        for name in names_in(right):
            if term := isolated(left, right, name):
                assert Evaluation(point)(term) == pytest.approx(point[name], rel=1e-9), text


def test_every_relation_of_a_stated_topic_or_law_has_its_dimensions():
    formulas = {f"law, {law.name}": [law.formula] for law in FORMULAS}
    for setting in (each for each in catalogue.settings() if each.needs_cue):
        entries = GLOSSARY | {name: GlossaryEntry(*parts) for name, parts in setting.quantities.items()}
        for text in (*setting.relations, *setting.data, *formulas.get(setting.name, ())):
            claim, scaling = Claim.between(read_relation(text)), ScalingSymmetries()
            has_hidden_unit = any(
                part in text for part in ("R_g", "k_B", "9.80665", "k_n", "7.4e", "0.0143", "rpm")
            )
            for name in () if has_hidden_unit else claim.names:
                powers = {f"#{base}": power for base, power in powers_of(entries[name].unit).items()}
                scaling.take([combined({name: Fraction(1)}, powers, -1)], name)
            assert scaling.allows(rows_of(claim, "", frozenset(claim.names))), text


def test_data_may_fix_the_target():
    rate = mp.nstr(sphere(mp.mpf(3)) * 9 * 2, 15)
    found = thiele.solve("sphere.weisz_prater", None, "k", r_obs=rate, R=1, D=1, c_s=2, digits=10)
    assert found.value == "9.000000000"
    with pytest.raises(InputError, match="Give the target"):
        thiele.solve(ETA, None, "k", R=1, D=1)
