"""A line that a method calls checked must fail its checks once it is made wrong."""

import pytest
import sympy as sp

from derive import catalogue
from derive.algebra.expressions import equal
from derive.catalogue.origins import _toml
from derive.problems.deriving import derive_problem
from derive.problems.file import read_problem
from derive.steps.board import Board
from derive.support.errors import NoClosedForm, StepError

UNIT, DEEP = {"x": [0, 1]}, {"x": [0, "oo"]}
HEAT = "du/dt = u''(x, t)"
slow = pytest.mark.slow
MODES = "The rest is a sum of modes, each a function of position times one of time."
PROJECTION = "The modes are orthogonal, so the start gives each coefficient."


def case(name, equation, domain, conditions, asserted=(), marks=(), unknown=None, **results):
    unknown = unknown or ("u(x, t)" if "du/dt" in equation else "u(x)")
    keys = {"unknown": unknown, "equation": equation, "domain": domain, "conditions": conditions}
    return pytest.param(keys | ({"results": results} if results else {}), set(asserted), id=name, marks=marks)


CASES = [
    case("separable", "u'(x) = -k*u^2", UNIT, ["u(0) = 1"]),
    case("kirchhoff", "(exp(b*u)*u'(x))' = 0", UNIT, ["u(0) = 1", "exp(b*u(1))*u'(1) = q"]),
    case("deep", "u''(x) = k*u^3", DEEP, ["u(0) = 1", "u(oo) = 0"], flux="-u'(0)", twice="2*flux"),
    case(
        "pellet",
        "u''(x) = k*u^2",
        UNIT,
        ["u'(0) = 0", "u(1) = 1"],
        ["A fast reaction leaves {u_0} near zero."],
    ),
    case(
        "cloud",
        "du/dt = u''(x, t) - v*u'(x, t) - k*u",
        {"x": ["-oo", "oo"]},
        ["u(x, 0) = exp(-x^2)", "u(-oo, t) = 0", "u(oo, t) = 0"],
        ["The equation is linear, so the spreads of the start add up."],
    ),
    case("table", HEAT, DEEP, ["u(x, 0) = 0", "u(0, t) = 1", "u(oo, t) = 0"]),
    case(
        "front",
        [HEAT, "ds/dt = -S*u'(s(t), t)"],
        {"x": [0, "s(t)"]},
        ["u(0, t) = 1", "u(s(t), t) = 0", "s(0) = 0"],
        ["The front must stay at one value of it.", "The profile keeps its shape."],
        unknown=["u(x, t)", "s(t)"],
    ),
    case("film", HEAT, UNIT, ["u(x, 0) = 1", "u'(0, t) = 0", "u'(1, t) = -B*u(1, t)"], [MODES], slow),
    case(
        "even modes vanish",
        HEAT,
        UNIT,
        ["u(x, 0) = delta(x - 1/2)", "u(0, t) = 0", "u(1, t) = 0"],
        [MODES, PROJECTION, "The transform is continuous.", "The pulse puts a kink into it."],
        slow,
    ),
    case(
        "step",
        HEAT,
        UNIT,
        ["u(x, 0) = Heaviside(x - 1/3)", "u'(0, t) = 0", "u(1, t) = 1"],
        [MODES, "The transform is continuous.", "So is the slope."],
        slow,
    ),
    case(
        "parabolic flow",
        "(1 - x^2)*du/dt = u''(x, t)",
        UNIT,
        ["u(x, 0) = 1", "u'(0, t) = 0", "u(1, t) = 0"],
        ["What dies away is a sum of modes.", PROJECTION],
        slow,
        flux="-u'(1, t)",
    ),
]


def wrong_forms(line):
    yield equal(line.lhs, line.rhs + sp.Rational(1, 7))
    is_eigenfunction = str(line.lhs).startswith("X_n(") and line.lhs.is_Function  # its scale is free
    if line.rhs != 0 and not is_eigenfunction:
        yield from (equal(line.lhs, 2 * line.rhs), equal(line.lhs, -line.rhs))


def passes(tests, line):
    try:
        for test in tests:
            test(line)
    except (StepError, NoClosedForm):
        return False
    return True


@pytest.mark.parametrize(("keys", "asserted"), CASES)
def test_a_planted_fault_is_caught_or_the_line_is_asserted(monkeypatch, keys, asserted):
    written, conclude = [], Board.conclude

    def watched(board, equation, text, sources, *tests, **options):
        written.append((conclude(board, equation, text, sources, *tests, **options), tests))
        return written[-1][0]

    monkeypatch.setattr(Board, "conclude", watched)
    text = "".join(f"{key} = {_toml(content)}\n" for key, content in keys.items())
    derivation = derive_problem("trial", read_problem(text, default_title="trial"))
    assert {step.text for step in derivation.steps if step.basis == "asserted"} == asserted
    checked = [(step, tests) for step, tests in written if step.basis != "asserted"]
    assert checked
    missed = [
        (step.text, wrong)
        for step, tests in checked
        for wrong in wrong_forms(step.equation)
        if passes(tests, wrong)
    ]
    assert not missed


def test_a_ratio_of_series_is_given_no_first_terms():
    steps = catalogue.derivation("graetz").steps
    assert [str(step.lhs) for step in steps if step.kind == "approximation"] == ["mean"]
    assert not any(step.equation.has(sp.nan) for step in steps)
