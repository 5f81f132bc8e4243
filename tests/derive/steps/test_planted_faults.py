"""A wrong sign, factor or condition in a derivation must stop it."""

from types import SimpleNamespace

import pytest
from sympy import Eq, Integral, Subs, cosh, erfc, oo, sinh, sqrt, tanh

from derive import catalogue
from derive.steps import Blackboard, between
from derive.support.errors import StepError


@pytest.fixture
def s():
    d = Blackboard("slab", "", "")
    D, k = d.symbol("D", "D", "", "m^2/s"), d.symbol("k", "k", "", "1/s")
    L, z = d.symbol("L", "L", "", "m"), d.symbol("z", "z", "", "m")
    c0, c = d.symbol("c0", "c_0", "", "mol/m^3"), d.function("c", "c", "", "mol/m^3")(z)
    zeta, phi, eta = (
        d.symbol("zeta", "", "", domain=between(0, 1)),
        d.symbol("phi", "", ""),
        d.symbol("eta", "", ""),
    )
    G = d.function("G", "G", "")(zeta)
    balance = d.assume(Eq(D * c.diff(z, 2), k * c), "")
    scales = [d.define(zeta, z / L, ""), d.define(G, c / c0, ""), d.define(phi, L * sqrt(k / D), "")]
    scaled = d.rescale(balance, scales, "", Eq(G.diff(zeta, 2), phi**2 * G))
    general = d.solve(scaled, G, "")
    top, sealed = d.condition(zeta, 0, Eq(G, 1), ""), d.condition(zeta, 1, Eq(G.diff(zeta), 0), "")
    right = cosh(phi * (1 - zeta)) / cosh(phi)
    return SimpleNamespace(**locals())


def test_the_right_form_is_proved(s):
    profile = s.d.fit(s.general, [s.top, s.sealed], "", s.right)
    assert profile.rhs == s.right
    assert {check.evidence for check in profile.checks} == {"proved", "dimensions"}


@pytest.mark.parametrize(
    "wrong",
    [
        lambda s: -s.right,
        lambda s: 2 * s.right,
        lambda s: cosh(s.phi * (1 + s.zeta)) / cosh(s.phi),
        lambda s: sinh(s.phi * (1 - s.zeta)) / sinh(s.phi),
    ],
)
def test_a_wrong_profile(s, wrong):
    with pytest.raises(StepError, match="preferred form is equal' fails at"):
        s.d.fit(s.general, [s.top, s.sealed], "", wrong(s))


def test_a_wrong_boundary_condition(s):
    open_base = s.d.condition(s.zeta, 1, Eq(s.G, 0), "")
    with pytest.raises(StepError, match="fails at"):
        s.d.fit(s.general, [s.top, open_base], "", s.right)


@pytest.mark.parametrize(
    "weight", [lambda phi: -(phi**2), lambda phi: phi, lambda phi: 2 * phi**2, lambda phi: 0]
)
def test_a_wrong_scaling(s, weight):
    with pytest.raises(StepError, match="chain rule"):
        s.d.rescale(s.balance, s.scales, "", Eq(s.G.diff(s.zeta, 2), weight(s.phi) * s.G))


def test_a_wrong_integral(s):
    profile = s.d.fit(s.general, [s.top, s.sealed], "")
    mean = s.d.define(s.eta, Integral(s.G, (s.zeta, 0, 1)), "")
    assert s.d.substitute(mean, [profile], "", tanh(s.phi) / s.phi).rhs == tanh(s.phi) / s.phi
    with pytest.raises(StepError):
        s.d.substitute(mean, [profile], "", tanh(s.phi) * s.phi)


def test_a_wrong_antiderivative(s):
    flat = s.d.assume(Eq(s.G.diff(s.zeta, 2), 0), "")
    with pytest.raises(StepError, match="differentiates back"):
        s.d.integrate(flat, s.zeta, "", left=2 * s.G.diff(s.zeta))


def test_wrong_dimensions(s):
    with pytest.raises(StepError, match="dimensions clash"):
        s.d.define(s.eta, -s.D * Subs(s.c.diff(s.z), s.z, 0) / (s.k * s.c0), "")


def test_conditions_that_leave_a_constant_free(s):
    with pytest.raises(StepError, match="leave a constant free"):
        s.d.fit(s.general, [s.top, s.top], "")


def test_a_bracket_without_its_root(s):
    equation = s.d.assume(Eq(s.eta**2, 100 * s.phi**2), "")
    with pytest.raises(StepError, match="one root"):
        s.d.root(equation, s.eta, high=s.phi, guess=s.phi)


def test_a_wrong_inverse_transform(s):
    d, t, p = s.d, s.d.symbol("t", "t", ""), s.d.symbol("p", "p", "")
    x = d.symbol("x", "x", "")
    u, U = d.function("u", "u", "")(x, t), d.function("U", "U", "")(x, p)
    image, start = d.define_transform(U, u, ""), d.condition(t, 0, Eq(u, 0), "")
    general = d.solve(d.transform(d.assume(Eq(u.diff(t), u.diff(x, 2)), ""), image, start, ""), U, "", True)
    top = d.transform(d.condition(x, 0, Eq(u, 1), ""), image, start, "")
    transform = d.fit(general, [d.bounded(x, oo, U, ""), top], "")
    assert d.invert(transform, u, t, "").rhs == erfc(x / (2 * sqrt(t)))
    with pytest.raises(StepError):
        d.invert(transform, u, t, "", erfc(x / sqrt(2 * t)))


def test_a_line_without_a_test_is_asserted_though_its_dimensions_agree(s):
    line = s.d.conclude(Eq(s.c, 7 * s.c0), "", [s.balance])
    assert (line.basis, [check.evidence for check in line.checks]) == ("asserted", ["dimensions"])
    assert s.d.conclude(Eq(s.c, s.c0), "", [s.balance], at=(s.z, s.L)).basis == "asserted"


def test_each_way_onto_the_board_has_its_basis(s):
    typed, plain = (s.d.fit(s.general, [s.top, s.sealed], "", form) for form in (s.right, None))
    mean = s.d.substitute(
        s.d.define(s.eta, Integral(s.G, (s.zeta, 0, 1)), ""), [typed], "", tanh(s.phi) / s.phi
    )
    rough = s.d.approximate(mean, tanh(s.phi), 1, "")
    found = [step.basis for step in (s.balance, s.top, s.scaled, typed, plain, mean, rough)]
    assert found == ["given", "given", "proved", "proved", "computed", "numerical", "asserted"]


def test_a_test_is_run_on_the_line_that_is_recorded(s):
    test = s.d.solves([s.scaled, s.top, s.sealed])
    assert s.d.conclude(Eq(s.G, s.right), "", [s.scaled], test).basis == "proved"
    with pytest.raises(StepError, match="fails at"):
        s.d.conclude(Eq(s.G, 2 * s.right), "", [s.scaled], test)


def test_a_check_that_cannot_be_decided_confirms_nothing(s):
    undecidable = Integral(s.zeta**s.zeta, (s.zeta, 0, 1))
    line = s.d.conclude(Eq(s.eta, 1), "", [s.scaled], lambda line: s.d.confirm("", 0, line.rhs - undecidable))
    assert line.basis == "asserted"


def test_a_recalled_approximation_is_one_and_is_not_proved(s):
    line = s.d.recall(catalogue.result("second_order.decoursey"), s.eta, "")
    assert (line.kind, line.basis) == ("approximation", "asserted")
