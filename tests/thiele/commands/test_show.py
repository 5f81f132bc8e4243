import re
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[3] / "docs" / "examples"


def test_a_topic_has_its_steps_and_results(run):
    status, out, _ = run("show", "slab")
    assert status == 0
    assert "D*d^2c/dz^2 = k*c" in out
    assert "=> Gamma = cosh(phi*(1 - zeta))/cosh(phi)" in out
    assert "slab.flux(c0, D, L, k)" in out


def test_a_result_has_only_the_steps_it_rests_on(run):
    out = run("show", "slab.profile").out
    assert "phi = L*sqrt(k/D)" in out
    assert "tanh" not in out
    assert "effectiveness factor" not in out
    numbers = re.findall(r"  \((\d+)\)$", out, re.MULTILINE)
    assert numbers == [str(count) for count in range(1, len(numbers) + 1)]
    assert set(re.findall(r"(?<= )\((\d+)\)", out)) <= set(numbers)


def test_a_result_without_a_formula_has_its_equations(run):
    out = run("show", "second_order.film").out
    assert "d^2a/dzeta^2 = Ha^2*a*b" in out
    assert "db/dzeta = 0 at zeta = 0" in out
    assert "E_inf = 1 + q" in out
    assert "tanh" not in out


def test_an_example_has_formula_substitution_and_answer(run):
    out = " ".join(run("show", "sphere").out.split())
    assert "0.1 = sinh(0.5*phi)/(0.5*sinh(phi)) which holds for phi = 5.986" in out
    assert "k = D*phi^2/R^2 = 1e-5*5.986446^2/(1e-5)^2 = 3.584e6 1/s" in out
    assert "= 6.822e-6 m = 6.822e-4 cm" in out


def test_an_approximation_has_its_measured_error(run):
    # 3/phi is off by 1/(phi - 1) once coth is 1, which is 10% at phi = 11.
    out = " ".join(run("show", "sphere.large_modulus").out.split())
    assert "eta ~= 3/phi" in out
    assert re.search(r"within 10% for phi from 1[12] up", out)


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        (
            "latex",
            "\\begin{equation}\\label{eq:slab.effectiveness}\n\\boxed{\\eta = \\frac{\\tanh M_{T}}{M_{T}}}\n",
        ),
        ("markdown", "$$\n\\boxed{\\eta = \\frac{\\tanh M_{T}}{M_{T}}} \\qquad"),
    ],
)
def test_typeset_formats_take_a_notation(run, format, expected):
    out = run("show", "slab", "--format", format, "--notation", EXAMPLES / "notation" / "course.toml").out
    assert expected in out
    assert r"\phi" not in out


def test_a_narrow_terminal(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "44")
    assert max(map(len, run("show", "penetration").out.splitlines())) <= 44


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["slap"], "Nearest: slab"),
        (["slab.flox"], "Nearest: slab.flux"),
        (["slab", "--format", "tex"], "latex"),
        (["slab", "--notation", "n.toml"], "Plain text keeps the names"),
        (["slab", "--format", "latex", "--notation", "missing.toml"], "Cannot read missing.toml"),
    ],
)
def test_bad_input(run, words, message):
    status, out, err = run("show", *words)
    assert (status, out) == (2, "")
    assert message in err
