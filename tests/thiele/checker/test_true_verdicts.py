"""Verdicts that are easy to get wrong, and faults that must cost no more than one relation."""

import random

import pytest
import sympy as sp

from thiele.checker import check, judge, proofreader
from thiele.checker.argument.argument import PageArgument


@pytest.mark.parametrize(
    "formula",
    [
        r"\tanh(10^5 x) = 1",
        r"\sqrt{(x-1000)^2} = 1000 - x",
        r"|x^2 - 10^8| = 10^8 - x^2",
        r"|\ln x - 30| = 30 - \ln x",
    ],
)
def test_what_fails_at_its_own_scale_is_not_correct(formula):
    assert not check(formula).upheld


def test_a_steep_function_keeps_its_derivative():
    assert check(r"\frac{d}{dx}\tanh(22x) = 22/\cosh^2(22x)").verdict == "correct"


@pytest.mark.parametrize(
    ("formula", "result", "verdict"),
    [
        ("eta ~= 1 - 0.0667*phi^2", "sphere", "approximate"),  # 1/15
        ("eta ~= 1 - 0.333*phi^2 + 0.133*phi^4", "slab", "approximate"),  # 1/3 and 2/15
        ("eta ~= 1 - 0.0767*phi^2", "sphere", "wrong"),
    ],
)
def test_a_series_may_have_rounded_coefficients(formula, result, verdict):
    assert check(formula, against=f"{result}.effectiveness").verdict == verdict


def test_the_nearest_exact_result_gives_the_mend():
    assert check("eta = (1/phi)(coth(phi) - 1/phi)").mended == "eta = 3/phi*(coth(phi) - 1/phi)"


@pytest.mark.parametrize(
    ("formula", "against", "named"),
    [
        ("1/K_G = 1/k_G + H/k_L", "series.two_film_coefficient", "K_G = K_L/H"),
        ("C_WP = 3*(phi*coth(phi) - 1)", None, "C_WP = eta*phi^2"),
        ("Q = 2*C_i*sqrt(D*t/pi)", None, "penetration.uptake"),
        ("eta = (coth(3*phi) - 1/(3*phi))/phi", None, "sphere.generalized_effectiveness"),
    ],
)
def test_the_reason_names_what_was_compared(formula, against, named):
    found = check(formula, against=against)
    assert found.verdict == "correct" and named in found.reason


def test_a_zero_with_a_unit_is_no_crash(page):
    findings = page("The rod has $H = 3$ cm.", "Its foot is $z = 0$.", "Put $s = z/H$.", "There $s = 0$.")
    assert findings[-1].verdict == "correct"


def failing_on(word, error):
    def judged(link):
        if word in link.claim.names:
            raise error
        return judge.judge(link)

    return judged


def test_a_fault_costs_one_relation(tmp_path, monkeypatch):
    monkeypatch.setattr("thiele.checker.chain.judge", failing_on("q", ZeroDivisionError()))
    (tmp_path / "a.md").write_text("$1 + 1 = 3$\n\n$q = a b$\n\n$2 + 2 = 4$")
    findings = check(tmp_path)
    assert [each.verdict for each in findings] == ["wrong", "undecided", "correct"]
    assert "fault in Thiele" in findings[1].reason


def test_an_interruption_prints_what_was_found(tmp_path, monkeypatch, run):
    monkeypatch.setattr("thiele.checker.chain.judge", failing_on("q", KeyboardInterrupt()))
    (tmp_path / "a.md").write_text("$1 + 1 = 3$\n\n$q = a b$\n\n$2 + 2 = 4$")
    outcome = run("check", tmp_path)
    assert outcome.status == 130 and "1 + 1 = 3" in outcome.out and "2 + 2" not in outcome.out


LEAVES = [
    "x",
    "t",
    "c",
    "c_0",
    "D",
    "k",
    "L",
    r"\phi",
    r"\eta",
    "N",
    "0",
    "1",
    "2",
    "0.5",
    r"\infty",
    "c(0)",
    "c''",
]
SHAPES = [
    "{} + {}", "{} - {}", "{} {}", r"\frac{{{}}}{{{}}}", "({})^{{{}}}", r"\sqrt{{{}}}",
    r"\ln({})", r"\tanh({})",
    r"e^{{{}}}", r"\frac{{d}}{{dx}}({})", r"\frac{{\partial ({})}}{{\partial t}}", r"\int_0^{{{}}} ({}) dx",
    r"\sum_{{n=1}}^{{{}}} ({})", r"({})|_{{x={}}}", r"\nabla ({})", r"\lim_{{x \to 0}} ({})", "|{}|", "f({})",
    r"{}\,\mathrm{{mm}}",
]  # fmt: skip
WORDS = ["Hence", "where", "at", "For a sphere,", "With", "and", "\n\n# A slab\n\n", "If"]


def random_document(seed, length=8):
    chance = random.Random(seed)

    def side(depth):
        if depth == 0 or chance.random() < 0.25:
            return chance.choice(LEAVES)
        return chance.choice(SHAPES).format(side(depth - 1), side(depth - 1))

    def relation():
        sides = [side(chance.randrange(3)) for _ in range(chance.choice((2, 2, 3)))]
        dollars = chance.choice(("$", "$$"))
        return (
            dollars
            + chance.choice((" = ", " = ", r" \approx ")).join(sides)
            + dollars
            + chance.choice(("", " mm."))
        )

    return [f"{chance.choice(WORDS)} {relation()}" for _ in range(length)]


@pytest.mark.parametrize("seed", range(8))
def test_a_random_document_is_judged_whole(page, seed, monkeypatch):
    monkeypatch.setattr(proofreader, "SECONDS_EACH", 0.5)
    findings = page(*random_document(seed))
    assert len(findings) + len(findings.skipped) >= 8


def test_the_conditions_of_the_page_go_before_the_usual_roles(page):
    profile = r"In the semi-infinite liquid, $$c = c^* \operatorname{erf}\frac{x}{2\sqrt{D t}}$$"
    assert page(profile).verdict == "wrong"
    assert page("The wall keeps $c(0, t) = 0$.", profile).ok


def test_a_fault_in_the_argument_costs_one_relation(tmp_path, monkeypatch):
    sound = PageArgument.inference
    monkeypatch.setattr(
        PageArgument, "inference", lambda self, position: sound(self, position) if position else 1 / 0
    )
    (tmp_path / "a.md").write_text("$q = a b + g$\n\n$2 + 2 = 4$")
    first, second = check(tmp_path)
    assert "fault in Thiele" in first.reason and second.verdict == "correct"


@pytest.mark.slow
def test_a_limit_is_held_as_far_as_the_solver_reaches(tmp_path):
    (tmp_path / "pore.toml").write_text(
        """unknown = "w(s)"
equation = "w''(s) = b^2*w(s)^m"
domain = { s = ["0", "1"] }
conditions = ["w'(0) = 0", "w(1) = 1"]
[results]
use = "w'(1)/b^2"
"""
    )
    # The first integral gives w'(1)^2 = 2 b^2/(m + 1) where w(0) is negligible.
    assert check("use ~= sqrt(2/(m + 1))/b", against=f"{tmp_path}/pore.toml:use").verdict == "approximate"


def test_a_slab_behind_a_film(page):
    # The truth comes from the ends themselves: w = A cosh(phi s) with w'(1) = Bi (1 - w(1)).
    phi, biot, amplitude = sp.symbols("phi Bi A", positive=True)
    (size,) = sp.solve(amplitude * phi * sp.sinh(phi) - biot * (1 - amplitude * sp.cosh(phi)), amplitude)
    opening = "A slab with a Biot number has the overall effectiveness factor"
    truth = size * sp.sinh(phi) / phi
    assert page(rf"{opening} $$\eta = {sp.latex(truth)}$$").verdict == "correct"
    assert page(rf"{opening} $$\eta = {sp.latex(truth.subs(biot, biot * phi))}$$").verdict == "wrong"


@pytest.mark.parametrize(
    "formula",
    [r"y = C \cos x + D \sin x", r"w = -b = |b|", r"\lim_{s \to 0^-} |s|/s = -1"],
)
def test_plain_mathematics_is_not_called_wrong(page, formula):
    assert page(f"$${formula}$$").strictly_ok


def test_a_quantity_may_be_given_afresh_for_another_case(page):
    first, again = r"$$w = (2 + p)(1 - q)$$", r"$$w = (1 + p)(1 - q)$$"
    assert page(first, f"So {again}").verdict == "wrong"
    assert page(first, "Near the other point, $a = 1 + p$, $b = 3 + q$ and $g = a b$.", f"So {again}").ok
