"""Each class against formulas and roots worked out here, its balance, and its cross-check."""

import runpy
from dataclasses import replace

import mpmath as mp
import pytest
import sympy as sp

import thiele
from derive import catalogue
from numeric.crosscheck.checks import against_solvers
from numeric.floats.compiling import ResultFunction

slow = pytest.mark.slow


@pytest.fixture(autouse=True)
def precise():
    with mp.workdps(40):
        yield


def roots(equation, low, high, count=40):
    """One in each interval from n pi + low to n pi + high."""
    ends = ((n * mp.pi + low, n * mp.pi + high) for n in range(count))
    return [mp.findroot(equation, each, solver="anderson") for each in ends]


def left_in_sheet(B, t):
    if t < 0.002:  # the far side is not yet felt
        return 1 - (mp.exp(B * B * t) * mp.erfc(B * mp.sqrt(t)) - 1 + 2 * B * mp.sqrt(t / mp.pi)) / B
    found = roots(lambda b: b * mp.sin(b) - B * mp.cos(b), 0, mp.pi / 2)
    return sum(2 * B * B * mp.exp(-b * b * t) / (b * b * (b * b + B * B + B)) for b in found)


def left_in_rod(t):
    return sum(4 * mp.exp(-b * b * t) / b**2 for b in (mp.besseljzero(0, n) for n in range(1, 20)))


def held_from_bath(a, t):
    found = roots(lambda q: mp.sin(q) + a * q * mp.cos(q), mp.pi / 2, mp.pi)
    return (
        a / (1 + a) * (1 - sum(2 * a * (1 + a) * mp.exp(-q * q * t) / (1 + a + (a * q) ** 2) for q in found))
    )


def front(S):
    return mp.findroot(lambda g: mp.sqrt(mp.pi) * g * mp.exp(g * g) * mp.erf(g) - S, 1)


def bound(p):
    return 1 / (p * (p + 1) * mp.cosh(mp.sqrt(p + p / (p + 1))))


def core_time(a):
    return (2 * a / (mp.sqrt(1 + 4 * a) - 1)) ** 2


half, eighth = mp.mpf(1) / 2, mp.mpf(1) / 8
CERTIFIED = {
    "sheet.left": ({"B": 3, "t": eighth}, lambda: left_in_sheet(mp.mpf(3), eighth)),
    "rod.left": ({"D": "1e-12", "R": "2e-6", "t": half}, lambda: left_in_rod(eighth)),
    "bath.held": ({"a": 2, "t": eighth}, lambda: held_from_bath(mp.mpf(2), eighth)),
    "layers.taken": ({"B": 2, "k": 8, "K": 3}, lambda: 1 / (1 + 1 / (12 * mp.tanh(2)))),
    "front.speed": ({"S": 2, "t": 4}, lambda: front(2) / 2),
    "shear.flux": ({"D": "1e-9", "g": 72, "z": 1}, lambda: mp.mpf("2e-6") / mp.gamma(mp.mpf(4) / 3)),
    "swelling.flux": ({"b": 2}, lambda: mp.expm1(2) / 2),
    "deep.flux": ({"k": 6}, lambda: mp.sqrt(3)),
    "pulse.profile": ({"x": -1, "t": 1, "v": 1, "k": 2}, lambda: mp.exp(-3) / mp.sqrt(4 * mp.pi)),
    "wave.profile": ({"x": 1, "t": 1, "w": 8}, lambda: mp.exp(-2) * mp.cos(6)),
}
CONVERGED = {
    "logistic.profile": ({"x": half, "t": 1}, lambda: (1 + mp.exp(half / mp.sqrt(6) - 5 / mp.mpf(6))) ** -2),
    "deep.by_k": ({"k": 6}, lambda: mp.sqrt(3) / 12),
    "core.time": ({"a": 2, "b": 2}, lambda: mp.quad(core_time, [1, 2])),
    "binding.bound": ({"t": 1}, lambda: mp.invertlaplace(bound, 1, method="talbot")),
}


def value(name, inputs, digits):
    return thiele.value(name, {key: str(each) for key, each in inputs.items()}, digits=digits)


@pytest.mark.parametrize("name", CERTIFIED)
def test_certified_value(named, name):
    inputs, expected = CERTIFIED[name]
    found = value(named(name), inputs, 25)
    assert found.evidence == "certified"
    assert abs(mp.mpf(found.value) / expected() - 1) < 1e-24


@pytest.mark.parametrize("name", [pytest.param(name, marks=slow) for name in CONVERGED])
def test_converged_value(named, name):
    inputs, expected = CONVERGED[name]
    assert abs(mp.mpf(value(named(name), inputs, 9).value) / expected() - 1) < 1e-8


def test_a_series_is_right_at_every_time(named, tmp_path):
    name, times = named("sheet.left"), [1e-10, 1e-6, 1e-3, 0.1, 10, 300]
    expected = [left_in_sheet(mp.mpf(3), mp.mpf(t)) for t in times]
    for t, true in zip(times, expected, strict=True):
        assert abs(mp.mpf(value(name, {"B": 3, "t": mp.nstr(mp.mpf(t), 40)}, 20).value) / true - 1) < 1e-19
    assert (
        abs(mp.mpf(value(name, {"B": 3, "t": 1000}, 20).value) / left_in_sheet(mp.mpf(3), 1000) - 1) < 1e-19
    )
    floats = pytest.approx([float(each) for each in expected], rel=1e-11, abs=0)
    assert thiele.function(name)(B=3, t=times) == floats


@slow
def test_an_exported_series_is_right_at_every_time(run, named, tmp_path):
    assert run("export", named("sheet.left"), "-o", tmp_path / "sheet.py").status == 0
    (left,) = (each for key, each in runpy.run_path(tmp_path / "sheet.py").items() if key.endswith("_left"))
    times = [1e-10, 1e-3, 0.1, 300]
    expected = [float(left_in_sheet(mp.mpf(3), mp.mpf(t))) for t in times]
    assert left(B=3, t=times) == pytest.approx(expected, rel=1e-11, abs=0)


def test_balances_hold(named):
    def at(name, **inputs):
        return float(value(named(name), inputs, 15))

    assert at("bath.held", a=2, t=0.3) + 2 * at("bath.w", a=2, t=0.3) == pytest.approx(2, rel=1e-13)
    assert at("layers.used", B=2, k=5, K=3) == pytest.approx(at("layers.taken", B=2, k=5, K=3), rel=1e-13)
    lost = (at("sheet.left", B=3, t="0.19999") - at("sheet.left", B=3, t="0.20001")) / 2e-5
    assert lost == pytest.approx(at("sheet.out", B=3, t="0.2"), rel=1e-8)


def test_conditions_hold_on_the_solutions(named):
    def at(name, **inputs):
        return float(value(named(name), inputs, 15))

    assert at("sheet.out", B=3, t=0.2) == pytest.approx(3 * at("sheet.profile", B=3, t=0.2, x=1), rel=1e-13)
    assert at("sheet.profile", B=3, t="1e-8", x=0.9) == 1
    assert at("bath.profile", a=2, t=0.3, x=1) == pytest.approx(at("bath.w", a=2, t=0.3), rel=1e-13)
    joint = {"B": 2, "k": 5, "K": 3, "x": 1}
    assert at("layers.v", **joint) == pytest.approx(3 * at("layers.profile", **joint), rel=1e-13)


SERIES = "left = sum(2*B^2*exp(-b_n^2*t)/(b_n^2*(b_n^2 + B^2 {} B)), n, 1, oo)"


@slow
@pytest.mark.parametrize(("sign", "verdict"), [("+", "correct"), ("-", "wrong")])
def test_a_series_is_confirmed_and_its_slip_refuted(run, named, sign, verdict):
    out = run(
        "check", SERIES.format(sign), "--against", named("sheet.left"), "--where", "b_n*tan(b_n) = B"
    ).out
    assert out.startswith(verdict)


@slow
@pytest.mark.parametrize("name", CERTIFIED)
def test_the_solver_agrees_and_catches_planted_faults(named, name):
    result = replace(catalogue.result(named(name)), transform=None)
    key = "expression" if result.computed is None else "integrals"
    formula, last = getattr(result.method, key), result.parameters[-1]
    faulty = [formula * sp.Rational(10001, 10000), formula.xreplace({last: last * sp.Rational(101, 100)})]
    if result.roots:
        faulty.pop()
    outcomes = []
    for each in (formula, *faulty):
        planted = replace(result, method=replace(result.method, **{key: each}))
        (check,) = against_solvers(planted, ResultFunction(planted))
        assert check.error is not None
        outcomes.append(check.passed)
    assert outcomes == [True] + [False] * len(faulty)


def test_a_function_refuses_any_place_outside_its_region():
    layers = {"D_1": 1, "D_2": 1, "L_1": 1, "L_2": 1, "K": 1, "c_1": 1, "c_2": 0}
    with pytest.raises(ValueError, match="outside"):
        thiele.function("layers.profile")(x=[0.5, 1.5], **layers)
