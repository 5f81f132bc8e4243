import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.core.cache import clear_cache
from sympy.core.function import AppliedUndef

from derive import catalogue
from derive.algebra.zero import decide_zero
from derive.notation import writing
from derive.notation.layout.terms import spell
from derive.notation.reading import Unreadable, read_formula
from derive.notation.reading.formula import declare, read_one
from derive.notation.reading.statements import UNREAD, read_statements
from derive.support.budget import within
from derive.support.errors import InputError

x, z, t, r, D, L, h, k, ci, phi = sp.symbols("x z t r D L h k ci phi")
c = sp.Function("c")


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        (r"C_{A,s} D_\text{eff} k_1''' C_A^* \bar{c} \mathrm{Ha}", "C_As*D_eff*k_1'''*Cstar_A*cbar*Ha"),
        (r"E S N I \gamma \lambda", "E*S*N*I*gamma*lambda"),
        (r"k_c(a - b)", "k_c*(a - b)"),
        (r"\phi^2_1 k_L^0 \Delta C_A", "phi_1^2*k_L0*Delta_CA"),
        (r"\dfrac12 + {a \over b}", "1/2 + a/b"),
        (r"\operatorname{erfc}\frac{z}{2\sqrt{Dt}}", "erfc(z/(2*sqrt(D*t)))"),
        (r"\sinh^2 x \tanh^{-1} y", "sinh(x)^2*atanh(y)"),
        (r"2\mathrm{K}_0(x) I_1(2x)", "2*besselk(0, x)*besseli(1, 2*x)"),
        (r"\mathrm{e}^{\mathrm{Da}} e^{-st}", "exp(Da)*exp(-s*t)"),
        (r"\boxed{4\times10^{-9}\,\mathrm{m^2/s}} \label{a}\tag{3}.", "4*10^(-9) m^2/s"),
        (r"\SI{3e-4}{\milli\metre\squared\per\second}", "3e-4 mm^2/s"),
        (r"\frac{\partial^2 c}{\partial x \partial y}", "diff(dc/dx, y)"),
        (r"\pdv[2]{c}{z} + \dv{x}(x^2)", "d^2 c/dz^2 + diff(x^2, x)"),
        (r"-D\frac{dc}{dz}\Big|_{z=0}", "-D*(dc/dz)|_(z = 0)"),
        (r"\left[x^2\right]_0^1", "(x^2)|_(x = 1) - (x^2)|_(x = 0)"),
        (r"\int_0^t \frac{du}{\sqrt u}", "integral(1/sqrt(u), u, 0, t)"),
        (r"\int_0^1\int_0^x -y\,dy\,dx", "integral(integral(-y, y, 0, x), x, 0, 1)"),
        (r"\lim_{x\to0^+} x\ln x", "limit(x*ln(x), x, 0^+)"),
        (r"\sum_{n=0}^\infty x^n/n!", "sum(x^n/factorial(n), n, 0, oo)"),
        (
            r"\begin{cases} a & \text{if } z < y \\ b & \text{otherwise} \end{cases}",
            "piecewise((a, z < y), (b, otherwise))",
        ),
        ("3(φ coth φ − 1)/φ² + √M·E∞ + I₀(x)", "3*(phi*coth(phi) - 1)/phi^2 + sqrt(M)*E_inf + besseli(0, x)"),
        ("np.exp(-x**2) * scipy.special.iv(1, x)", "exp(-x^2)*besseli(1, x)"),
        ("POWER(A1, 2)*PI()*BESSELI(A1, 0)/LOG(A1)", "A_1^2*pi*besseli(0, A_1)/log10(A_1)"),
        ("1/(" * 25 + "1 + x" + ")" * 25, "1/(" * 25 + "1 + x" + ")" * 25),
        (r"\breve{N} + \check{c}_A", "Nbreve + ccheck_A"),
        ("np.hypot(1, x)", "sqrt(1^2 + x^2)"),
        ("2 A* sqrt(D_A t)", "2*Astar*sqrt(D_A*t)"),
        ("2*A * sqrt(t) + A*t", "2*A*sqrt(t) + A*t"),
        ("1.8e-9 m2/s", "1.8e-9 m^2/s"),
        ("12.5 1/s", "12.5 1/s"),
        (r"2.6/1.3\times10^{-6}", "2.6/(1.3*10^(-6))"),
        ("2.6/1.3*10^-6", "2.6/1.3*10^(-6)"),
        ("-2^-x^2", "-2^(-x^2)"),
        ("|a - b|*|c|", "abs(a - b)*abs(c)"),
    ],
)
def test_reading(text, reading):
    assert spell(read_one(text).sides[0]) == reading


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        (r"\cosh\phi(1-\zeta)", ["cosh(phi*(1 - zeta))", "cosh(phi)*(1 - zeta)"]),
        (r"\alpha/bc", ["alpha/(b*c)", "alpha/b*c"]),
        (r"1/2 x", ["1/2*x", "1/(2*x)"]),
        (r"\Psi(t)", ["Psi(t)", "Psi*t"]),
        (r"\tanh\phi/\phi", ["tanh(phi)/phi"]),
    ],
)
def test_every_reading_is_kept_with_the_likeliest_first(text, readings):
    (statement,) = read_statements(text)
    assert [spell(reading.sides[0]) for reading in statement.readings] == readings


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("D*c''(x) = k*c(x)", "x", sp.Eq(D * c(x).diff(x, 2), k * c(x))),
        (
            "-D*c'(0, t) = h*(ci - c(0, t))",
            "zt",
            sp.Eq(-D * sp.Subs(c(z, t).diff(z), z, 0), h * (ci - c(0, t))),
        ),
        ("c(oo, t) = 0", "zt", sp.Eq(c(sp.oo, t), 0)),
        ("c'(1)/phi^2", "x", sp.Subs(c(x).diff(x), x, 1) / phi**2),
        (r"\frac{\partial c}{\partial t}", "zt", c(z, t).diff(t)),
        ("1/r^2*(r^2*c'(r))'", "r", sp.Derivative(r**2 * c(r).diff(r), r) / r**2),
        ("d/dr(r^2 dc/dr)", "r", sp.Derivative(r**2 * c(r).diff(r), r)),
        ("integral(c(x), x, 0, L)", "x", sp.Integral(c(x), (x, 0, L))),
        (r"\int_0^L c\,dx", "x", sp.Integral(c(x), (x, 0, L))),
        ("Vmax*c/(Km + c)", "x", sp.Symbol("Vmax") * c(x) / (sp.Symbol("Km") + c(x))),
    ],
)
def test_unknown_functions(text, variables, expected):
    assert read_formula(text, functions={"c": list(variables)}, whole_names=True) == expected


def test_declared_names_are_kept_in_any_spelling():
    c0, dC = sp.symbols("c0 dC")
    assert read_formula(r"c_{0} + \Delta C/10", {"c0": "c_0", "dC": r"\Delta C"}) == c0 + dC / 10


@pytest.mark.parametrize(
    ("text", "place", "problem"),
    [
        (r"\frac{a}{", 9, "not closed"),
        (r"a + \foo", 4, "not known"),
        ("a + b)", 5, "closes nothing"),
        (r"\frac{d^2c}{dz}", 0, "order differs"),
        ("a = b = c", 6, "one relation"),
        ("__import__('os').getcwd()", 0, "does not fit"),
        ("9^{9^{9^9}}", 0, "beyond the limit"),
        ("9**9**9**9", 0, "beyond the limit"),
        ("((2*x)^200)^200", 0, "beyond the limit"),
        ("1e999999999", 0, "beyond the limit"),
        ("(" * 40 + "x" + ")" * 40, 30, "nested"),
        ("x" + "/x" * 400, 0, "nested"),
        ("x+" * 6000, 10_000, "longer"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusal_points_at_the_place(text, place, problem):
    with pytest.raises(Unreadable, match=problem) as refusal:
        read_formula(text)
    assert refusal.value.place == place


def test_rows_and_asides_are_separate_statements():
    text = r"a &= b \\ &\quad - c \\ &= d, \qquad -e = f \Rightarrow g = h \text{ for } x > 0 \quad (3)"
    found = [(each.lead, [spell(side) for side in each.readings[0].sides]) for each in read_statements(text)]
    assert found == [("", ["a", "b - c", "d"]), (",", ["-e", "f"]), ("so", ["g", "h"]), ("for", ["x", "0"])]


PIECES = str.split(r"""x d e k_c C_A^* 2 0 0.5 + - * / ^ _ ' ! | ( ) [ ] { } , = < & \\ \frac \sqrt \int \sum
\lim \to \partial \left. \right| \left( \right) \cosh \ln I_0 \text{ \mathrm \bar \dv \qty \SI \over \infty
\quad cm integral diff piecewise √ ² ∞ φ . % \begin{cases} \end{cases} \Delta O dx _{z=0} _0^1""")


@settings(max_examples=500)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map(" ".join))
def test_any_text_is_read_or_refused(text):
    for statement in within(5, lambda: read_statements(text)):
        is_whole = bool(statement.readings) and UNREAD not in statement.readings[0].sides
        assert is_whole != bool(statement.refusal)
    try:
        formula = within(5, lambda: read_formula(text, functions={"x": ["z"]}))
    except InputError:
        return
    assert isinstance(formula, sp.Basic)


def expressions():
    leaves = st.sampled_from(["x", "k_c", "phi", "2", "0.5", "pi"])
    forms = ["({}) + ({})", "({}) - ({})", "({})*({})", "({})/({})", "({})^2*({})", "-({})*tanh({})"]
    return st.recursive(
        leaves, lambda inner: st.builds(str.format, st.sampled_from(forms), inner, inner), max_leaves=8
    )


@given(expressions())
def test_what_is_shown_as_read_reads_the_same(text):
    assert read_formula(spell(read_one(text).sides[0])) == read_formula(text)


def comparable(expr, variables):
    """The printer leaves out the variables of an unknown function, and SymPy's assumptions."""

    def at_variables(node):
        return isinstance(node, AppliedUndef) and all(str(each) in variables for each in node.args)

    expr = expr.replace(sp.Subs, lambda body, names, at: sp.Function("at")(body, *names, *at))
    expr = expr.replace(sp.Derivative, lambda body, *by: sp.Function("by")(body, *sp.flatten(by)))
    expr = expr.replace(sp.Integral, lambda body, ends: sp.Function("over")(body, *ends))
    expr = expr.replace(at_variables, lambda node: sp.Symbol(node.func.__name__))
    return expr.xreplace({each: sp.Symbol(each.name, positive=True) for each in expr.atoms(sp.Symbol)})


@pytest.mark.slow
@pytest.mark.parametrize("topic", catalogue.topic_names())
def test_every_printed_equation_reads_back_as_itself(topic):
    derivation = catalogue.derivation(topic)
    notation = writing.notation_of(derivation)
    clear_cache()  # which would hand back an equal Subs in another topic's variable
    for step in derivation.steps:
        for printed in (writing.latex(step.equation, notation), writing.text(step.equation, notation)):
            for sides in zip(read_formula(printed, notation).args, step.equation.args, strict=True):
                read, derived = (sp.expand(comparable(side, notation.variables)) for side in sides)
                assert read == derived or decide_zero(read - derived, derivation.quantities).holds, printed


def test_a_declared_function_checks_its_arguments():
    with pytest.raises(Unreadable, match="takes 2 arguments"):
        read_one("c(0)", declare(functions={"c": ["z", "t"]}))
