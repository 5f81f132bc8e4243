"""The expected strings are written as a textbook has them."""

import re
from dataclasses import replace

import pytest
import sympy as sp
from sympy import (
    Abs,
    Derivative,
    Eq,
    Integral,
    Limit,
    Subs,
    cosh,
    coth,
    erfc,
    exp,
    log,
    oo,
    pi,
    sinh,
    sqrt,
    tanh,
)

from derive import catalogue
from derive.notation.layout.as_latex import Typesetter
from derive.notation.layout.as_text import as_text
from derive.notation.layout.breaking import break_lines
from derive.notation.writing import default_latex, latex, notation_of, text, unit_latex
from derive.notation.writing.arrange import arrange

phi, zeta, rho, z, t, dz, D, k, L, q = sp.symbols("phi zeta rho z t dz D k L q", positive=True)
E, E_inf, Ha, x0, C_1, C_2 = sp.symbols("E E_inf Ha x0 C_1 C_2", positive=True)
c = sp.Function("c")

FORMS = [
    ((E_inf - E) / (E_inf - 1), "(E_inf - E)/(E_inf - 1)", r"\frac{E_{\infty} - E}{E_{\infty} - 1}"),
    (
        cosh(phi * (zeta - 1)) / cosh(phi),
        "cosh(phi*(1 - zeta))/cosh(phi)",
        r"\frac{\cosh[\phi(1 - \zeta)]}{\cosh\phi}",
    ),
    (sinh(1 - zeta), "sinh(1 - zeta)", r"\sinh(1 - \zeta)"),
    (
        erfc(z / (2 * sqrt(D * t))),
        "erfc(z/(2*sqrt(D*t)))",
        r"\operatorname{erfc}\left(\frac{z}{2 \sqrt{D t}}\right)",
    ),
    (2 * sqrt(D / (pi * t)), "2*sqrt(D/(pi*t))", r"2 \sqrt{\frac{D}{\pi t}}"),
    (z / sqrt(2 * t), "z/sqrt(2*t)", r"\frac{z}{\sqrt{2 t}}"),
    (
        3 * (phi * coth(phi) - 1) / phi**2,
        "3*(phi*coth(phi) - 1)/phi^2",
        r"\frac{3(\phi \coth\phi - 1)}{\phi^{2}}",
    ),
    (
        Eq(D * c(z).diff(z, 2) - k * c(z), 0),
        "D*d^2c/dz^2 - k*c = 0",
        r"D \frac{\mathrm{d}^{2}c}{\mathrm{d}z^{2}} - k c = 0",
    ),
    (c(z, t).diff(t), "dc/dt", r"\frac{\partial c}{\partial t}"),
    (
        Derivative(rho * c(rho), rho) / rho,
        "(1/rho)*d/drho(rho*c)",
        r"\frac{1}{\rho} \frac{\mathrm{d}}{\mathrm{d}\rho}(\rho c)",
    ),
    (
        -D * Subs(c(z).diff(z), z, 0),
        "-D*(dc/dz)|_(z=0)",
        r"-D \left.\frac{\mathrm{d}c}{\mathrm{d}z}\right|_{z=0}",
    ),
    (c(0, t) + c(L, t), "c(0, t) + c(L, t)", "c(0, t) + c(L, t)"),
    (c(z) - c(z + dz), "c(z) - c(z + dz)", r"c(z) - c(z + \mathrm{dz})"),
    (Integral(c(z), (z, 0, L)) / L, "(1/L)*integral(c, z, 0, L)", r"\frac{1}{L} \int_{0}^{L} c\,\mathrm{d}z"),
    (Limit(tanh(phi), phi, oo), "limit(tanh(phi), phi, inf)", r"\lim_{\phi \to \infty} \tanh\phi"),
    (sp.Lt(Abs(c(z)), oo, evaluate=False), "abs(c) < inf", r"\left|c\right| < \infty"),
    (sp.Max(0, 1 - z), "max(0, 1 - z)", r"\max(0, 1 - z)"),
    (
        sp.Piecewise((1 - z, z <= 1), (0, True)),
        "piecewise((1 - z, z <= 1), (0, otherwise))",
        r"\begin{cases} 1 - z & \text{if } z \le 1 \\ 0 & \text{otherwise} \end{cases}",
    ),
    (sp.besseli(1, phi) / phi, "besseli(1, phi)/phi", r"\frac{I_{1}(\phi)}{\phi}"),
    (sp.LambertW(q), "lambertw(q)", r"\operatorname{W}(q)"),
    (sqrt(Ha**2 + 1), "sqrt(1 + Ha^2)", r"\sqrt{1 + \mathrm{Ha}^{2}}"),
    (
        1 - phi**2 / 15 + 2 * phi**4 / 315,
        "1 - phi^2/15 + 2*phi^4/315",
        r"1 - \frac{\phi^{2}}{15} + \frac{2 \phi^{4}}{315}",
    ),
    (C_2 + z * C_1, "C_1*z + C_2", "C_{1} z + C_{2}"),
    (k * exp(-k * t), "k*exp(-k*t)", r"k\,\mathrm{e}^{-k t}"),
    (1 / (1 / k + 1 / q), "1/(1/k + 1/q)", r"\frac{1}{1/k + 1/q}"),
    (-2 * log(1 - x0 / 2), "-2*ln(1 - x0/2)", r"-2 \ln\left(1 - \frac{x_{0}}{2}\right)"),
    (sp.Mul(1, sp.Mul(1, z, evaluate=False), evaluate=False), "z", "z"),
    (sp.Float("1.8e-9") * z, "1.8e-9*z", r"1.8 \times 10^{-9} z"),
    (cosh(z) * c(z).diff(z), "cosh(z)*dc/dz", r"\cosh(z) \frac{\mathrm{d}c}{\mathrm{d}z}"),
]


@pytest.mark.parametrize(("expression", "plain", "typeset"), FORMS, ids=[form[1] for form in FORMS])
def test_textbook_form(expression, plain, typeset):
    assert text(expression) == plain
    assert latex(expression) == typeset


def test_domains_tell_which_way_round_a_difference_goes():
    notation = notation_of(catalogue.derivation("second_order"))
    assert text((E - E_inf) / (1 - E_inf), notation) == "(E_inf - E)/(E_inf - 1)"


def test_two_names_never_print_alike():
    plain = catalogue.derivation("film").quantities["D"]
    quantities = {name: replace(plain, name=name, latex=default_latex(name)) for name in ("cb", "c_b")}
    assert notation_of(quantities) == {"cb": r"\mathrm{cb}", "c_b": "c_{b}"}


def test_a_renamed_symbol_keeps_its_own_superscript_apart():
    assert latex(k**2 * D, {"k": "k''", "D": r"\mathcal{D}"}) == r"\mathcal{D} (k'')^{2}"


def test_values_are_put_in_with_nothing_worked_out():
    node = arrange(D * phi**2 / L**2 - k, values={D: "2", phi: "3", L: "1e-5", k: "-4"})
    assert as_text(node) == "2*3^2/(1e-5)^2 - (-4)"
    assert Typesetter({}).box(node).source == r"\frac{2 \times 3^{2}}{(10^{-5})^{2}} - (-4)"


LONG = sp.expand((1 + z + t) ** 4)


@pytest.mark.parametrize(
    "right",
    [LONG, k * LONG / (1 + q), k / LONG, sqrt(LONG), exp(-LONG / D), LONG**q, Integral(LONG, (z, 0, L))],
)
@pytest.mark.parametrize("left", [E, LONG])
def test_long_formulas_are_broken_to_the_width(left, right):
    lines = break_lines(arrange(Eq(left, right, evaluate=False)), Typesetter({}), 20)
    assert len(lines.rows) > 1
    assert lines.width <= 20
    for row in lines.rows:
        assert row.source.count(r"\left") == row.source.count(r"\right")
    assert len(re.findall(r"\\bigg?l", lines.source)) == len(re.findall(r"\\bigg?r", lines.source))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("phi", r"\phi"),
        ("φ", r"\phi"),
        ("Bi", r"\mathrm{Bi}"),
        ("c0", "c_{0}"),
        ("cb", "c_{b}"),
        ("Vmax", r"V_{\mathrm{max}}"),
        ("mu", r"\mu"),
        ("flux", r"\mathrm{flux}"),
        ("C_Ai", "C_{Ai}"),
        ("D_eff", r"D_{\mathrm{eff}}"),
        ("k1''", "k_{1}''"),
        ("c_bar", r"\bar{c}"),
        (r"\input{x}$%", r"\mathrm{input}_{x}"),
    ],
)
def test_latex_from_a_name(name, expected):
    assert default_latex(name) == expected


@pytest.mark.parametrize(
    ("unit", "expected"),
    [
        ("mol/(m^2 s)", r"mol/(m^{2}\,s)"),
        ("1/s", "s^{-1}"),
        ("m/s^0.5", "m/s^{1/2}"),
        ("kg * m**-3", r"kg\,m^{-3}"),
        ("cm²·s⁻¹", r"cm^{2}\,s^{-1}"),
        ("mol/m^2*s", r"mol\,s/m^{2}"),
        ("mol/m^2 s", r"mol/m^{2}\,s"),
        ("µm/°C", r"\mu m/{}^{\circ}C"),
        (r"m}\input{x", "m)input(x"),
    ],
)
def test_units_are_upright(unit, expected):
    assert unit_latex(unit) == rf"\mathrm{{{expected}}}"
