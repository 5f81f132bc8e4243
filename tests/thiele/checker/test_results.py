"""Single formulas against results, typed here as textbooks give them."""

import math
import runpy
from pathlib import Path

import pytest

from derive import catalogue
from derive.expression.rearranging import in_fractions
from derive.expression.symbolic import term_of
from derive.notation import writing
from derive.support.errors import InputError
from thiele.checker import check
from thiele.checker.catalogue.binding import Binding
from thiele.checker.context.functions import without_arguments
from thiele.checker.settings import USUAL, recognisable, settings
from thiele.checker.testing.claim import Claim

VAN_KREVELEN = r"E = \frac{\sqrt{M(E_\infty - E)/(E_\infty - 1)}}{\tanh\sqrt{M(E_\infty - E)/(E_\infty - 1)}}"
CASES = {
    "sphere.effectiveness": {
        "correct": [
            r"\eta = \frac{3}{\Phi^2}\left(\frac{\Phi}{\tanh\Phi}-1\right)",
            r"\eta(\phi) = \frac{1}{\phi}\left(\coth 3\phi - \frac{1}{3\phi}\right)",
            "=3/A1*(1/TANH(A1)-1/A1)",
            r"\eta R^2k/D_e = 3\big(R\sqrt{k/D_e}\coth(R\sqrt{k/D_e})-1\big)",
            r"\eta = 0.417 \text{ at } \phi = 6",
        ],
        "approximate": [r"\eta = 3/\phi \quad (\phi \gg 1)", r"\eta = 1 - \phi^2/15 + O(\phi^4)", "eta = 1"],
        "wrong": [r"\eta = 1 - \phi^2/3", r"\eta = 1/\phi", r"\eta(6) = 0.517", "eta = 3*coth(phi)/phi"],
        "undecided": ["eta = 0.417", "eta = tanh(q*w)/(q*w)", r"\eta = c_{avg}/c_s"],
    },
    "cylinder.effectiveness": {
        "correct": ["η = 2 I₁(φ)/(φ I₀(φ))"],
        "wrong": [r"\eta = \frac{2 I_0(\phi)}{\phi I_1(\phi)}"],
    },
    "slab.profile": {
        "correct": [r"\Gamma = \frac{\cosh\phi(1-\zeta)}{\cosh\phi}", r"\psi = \cosh(\phi x)/\cosh\phi"],
        "approximate": [r"\Gamma = e^{-\phi\zeta}"],
        "wrong": [r"\Gamma = \sinh[\phi(1-\zeta)]/\sinh\phi"],
    },
    "slab.effectiveness": {
        "correct": ["eta = tanh(x)/x"],
        "wrong": [r"\eta = \tanh\phi/\phi + 10^{-9}"],
    },
    "penetration.profile": {
        "correct": [
            r"\frac{C_{Ai}-C_A}{C_{Ai}-C_{A0}} = \text{erf}\frac{x}{\sqrt{4D_{AB}t}}",
            "erfc(z/2√(Dt))",
        ],
        "wrong": ["erf(z/(2*sqrt(D*t)))", "erfc(z/sqrt(2*D*t))"],
    },
    "penetration.uptake": {
        "correct": ["Q = dC*(2*sqrt(D*t/pi)*exp(-z^2/(4*D*t)) - z*(1 - erf(z/sqrt(4*D*t))))"],
    },
    "renewal.coefficient": {
        "correct": [r"k_L = \sqrt{Ds} \quad [\mathrm{m/s}]"],
        "wrong": [r"k_L = \sqrt{D/s}", "k_L = sqrt(-D*s)"],
        "undecided": [r"k_L = \sqrt{D w}"],
    },
    "reaction_plane.stable_step": {"wrong": [r"\Delta t = D(\Delta y)^2/2"]},
    "series.surface_concentration": {"wrong": [r"C_{As} = k_r C_{Ab}/(k_r + k_c)"]},
    "second_order.interface_b": {"correct": ["b_i = (1+q-E)/q"], "wrong": ["b_i = (E_inf-1)/(E_inf-E)"]},
    "second_order.van_krevelen": {
        "correct": [VAN_KREVELEN, "E = gamma*coth(gamma), gamma = Ha*sqrt((E_inf - E)/(E_inf - 1))"],
        "approximate": ["E = Ha/tanh(Ha)"],
    },
    "dimerization.flux": {
        "correct": [r"N = \frac{2cD}{\delta}\ln\frac{1-N/2kc}{1-x_0/2}"],
        "approximate": [r"N = \frac{2cD/\delta}{1+D/k\delta}\ln\frac{1}{1-x_0/2}"],
    },
    None: {
        "correct": [
            r"E = \gamma\coth\gamma",
            r"k_L = \sqrt{Ds}",
            r"\frac1\Omega = \frac1\eta + \frac{\phi^2}{3Bi}",
        ],
        "approximate": [r"\eta \approx 3/\phi"],
        "wrong": [r"\eta = \frac{3}{\phi^2}(\phi\coth\phi+1)"],
        "definition": [r"\phi = L\sqrt{k/D}", r"M = D_Ak_1/k_L^2", r"\Gamma = c_A/c_{A0}", "r = k C_A"],
        "undecided": [r"\theta = \operatorname{erf}(z/\sqrt{4Dt})"],
    },
}


@pytest.mark.parametrize(
    ("result", "verdict", "formula"),
    [
        (result, verdict, each)
        for result, kinds in CASES.items()
        for verdict in kinds
        for each in kinds[verdict]
    ],
)
def test_verdict(result, verdict, formula):
    assert [finding.verdict for finding in check(formula, result)] == [verdict]


def test_a_slip_gets_a_point_both_values_and_its_mend():
    found = check("eta = 3*(phi*coth(phi) + 1)/phi^2", "sphere.effectiveness")
    phi = found.counterexample.point["phi"]
    assert found.counterexample.claimed == pytest.approx(3 * (phi / math.tanh(phi) + 1) / phi**2)
    assert found.counterexample.true == pytest.approx(3 * (phi / math.tanh(phi) - 1) / phi**2)
    assert found.mended == "eta = 3*(phi*coth(phi) - 1)/phi^2"


def test_another_shape_is_named():
    assert "formula of slab.effectiveness" in check("eta = tanh(phi)/phi", "sphere.effectiveness").reason


def test_ranges_and_worst_errors():
    # For large phi the error of 3/phi is 1/(phi - 1).
    reason = check("eta = 3/phi", "sphere.effectiveness").reason
    assert "within 1% for phi > 101" in reason and "within 10% for phi > 11." in reason
    assert "off by 0.14% throughout" in check("k_L = 1.13*sqrt(D/t)", "penetration.coefficient").reason


@pytest.mark.slow
def test_van_krevelen_against_the_coupled_equations():
    assert "worst error is 2.8%" in check(VAN_KREVELEN, "second_order.film").reason


@pytest.mark.parametrize(
    ("formula", "where"),
    [("E = g/tanh(g)", "g = Ha"), ("E = M/tanh(M)", "M = Ha"), ("E = sqrt(G)*coth(sqrt(G))", "Ha = sqrt(G)")],
)
def test_where(formula, where):
    assert check(formula, "first_order.film", where).verdict == "correct"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"against": "sphere.efectiveness"}, "Nearest: sphere.effectiveness"),
        ({"where": "M"}, "what a symbol means"),
    ],
)
def test_unusable_options(options, message):
    with pytest.raises(InputError, match=message):
        check("E = 1", **options)


def test_the_table_names_only_results_that_exist():
    known = {record.name for record in catalogue.library()}
    for setting in settings():
        topic = setting.name.partition(",")[0]
        assert {f"{topic}.{each}" for each in setting.stated.results} <= known
        assert set(setting.stated.computed.values()) <= known


@pytest.mark.slow
def test_the_table_agrees_with_the_derivations_definitions():
    compared = 0
    for reference in recognisable():
        for pair in catalogue.derivation(reference.record.name).definitions.items():
            claim = Claim(*(without_arguments(in_fractions(term_of(side)), set()) for side in pair))
            tabled = any(relation.names == claim.names for relation in reference.setting.relations)
            if tabled:
                aliases = {each: reference.meanings_of(each)[0] for each in claim.names}
                assert Binding(reference, USUAL, aliases).trial.holds(claim), (
                    reference.record.name,
                    str(claim),
                )
                compared += 1
    assert compared > 30


@pytest.mark.slow
@pytest.mark.parametrize("topic", catalogue.topic_names())
def test_each_slip_is_wrong_and_its_right_form_upheld(topic):
    derivation = catalogue.derivation(topic)
    notation = writing.notation_of(derivation)
    for slip in derivation.slips:
        assert check(writing.latex(slip.wrong, notation), slip.against).verdict == "wrong"
        assert check(writing.latex(slip.right, notation), slip.against).upheld


@pytest.mark.slow
def test_seeded_corruptions_and_rewrites():
    benchmark = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "checking.py"))
    corruptions, shortfalls = benchmark["measure_corruptions"](each=1, seed=7)
    assert corruptions["all"] > 50 and not corruptions["correct"], shortfalls
    assert corruptions["mended"] >= 0.8 * corruptions["all"], shortfalls
    rewrites, shortfalls = benchmark["measure_rewrites"](
        7, only=lambda name: name.startswith(("sphere", "first"))
    )
    assert rewrites["all"] > 30 and not rewrites["wrong"], shortfalls


def test_no_range_is_given_for_a_tolerance_that_is_never_met():
    # erf(x)/x tends to 1.128, so 1.1 is 2.5% low however small x is.
    reason = check(r"\operatorname{erf}(x) \approx 1.1 x").reason
    assert "within 10% for x < 0.6" in reason and "within 1%" not in reason
