"""Temperatures, their differences and angular rates in problem files, through every way in."""

import math

import pytest

import thiele
from derive import catalogue
from derive.problems.file import parsed, problem_from
from derive.problems.statement import state
from derive.support.errors import InputError
from derive.units.conversion import KELVIN_DIFFERENCE, KELVIN_UNDECIDED

WALL = """
unknown = "T(x)"
equation = "k*T''(x) = -q"
domain = {{ x = ["0", "L"] }}
conditions = ["T'(0) = 0", "{face}"]
results = {{ {results} }}
units = {{ T = "K", x = "m", k = "W/(m K)", q = "W/m^3"{units} }}
"""
KINDS = {None: "absolute", KELVIN_DIFFERENCE: "difference", KELVIN_UNDECIDED: "undecided"}


def kinds(face, results, units):
    text = WALL.format(face=face, results=results, units=units)
    quantities = state("wall", problem_from(parsed(text), "wall")).board.quantities
    return {name: KINDS[each.refined_unit] for name, each in quantities.items() if each.unit == "K"}


@pytest.mark.parametrize(
    ("face", "results", "units", "absolute", "differences"),
    [
        ("T(L) = Ts", 'mean = "integral(T, x, 0, L)/L", up = "mean - Ts"', "", "T Ts mean", "up"),
        ("T(L) = Ts", 'ratio = "T(0)/Ts", root = "sqrt(T(0)*Ts)", size = "q*L^2/k"', "", "T Ts", ""),
        ("T(L) = 0", 'top = "T(0)"', "", "", ""),
        ("T(L) = Ts", 'over = "T(0) - reference"', "", "T Ts", ""),
        ("T(L) = 0", 'top = "Ta + T(0)"', ', Ta = "K"', "Ta top", "T"),
        ("T(L) = Ts + lift", 'top = "T(0)"', ', Ts = "K", lift = "K"', "T top", ""),
        ("T(L) = Ts + lift", 'top = "T(0)"', ', Ts = "K", lift = "delta_degC"', "T Ts top", "lift"),
        ("T(L) = Ts + dT", 'top = "T(0)"', ', Ts = "K", dT = "K"', "T Ts top", "dT"),
        ("-k*T'(L) = s*(T(L)^4 - Ta^4)", 'far = "(Ta^4 + q*L/s)^(1/4)"', ', Ta = "K"', "T Ta", ""),
        ("-k*T'(L) = h*(T(L) - Ta)", 'c = "P/(R*Tg)"', ', Ta = "K", Tg = "degC"', "T Ta", ""),
        ("T(L) = Ts", 'rate = "exp(-E/(R*Tg))"', ', Tg = "K"', "T Ts Tg", ""),
    ],
)
def test_a_temperature_is_known_by_how_it_moves(face, results, units, absolute, differences):
    found = kinds(face, results, units)
    assert {name for name in found if found[name] == "absolute"} == set(absolute.split())
    assert {name for name in found if found[name] == "difference"} == set(differences.split())


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    path = tmp_path_factory.mktemp("kinds") / "wall.toml"
    results = 'top = "T(0)", rise = "top - Ts", size = "q*L^2/k"'
    typical = 'typical = { dT = "9 degF" }'
    path.write_text(
        WALL.format(face="T(L) = Ts + dT", results=results, units=', Ts = "K", dT = "degC"') + typical
    )
    return str(path)


DATA = {"k": 1, "q": 20, "L": 1, "Ts": "25 degC", "dT": "9 degF"}
"""The face is at 30 degC, and the middle 10 K warmer."""


def test_values_convert_each_temperature_as_what_it_is(wall):
    assert float(thiele.value(f"{wall}:top", DATA, unit="degC")) == 40
    assert float(thiele.value(f"{wall}:rise", DATA, unit="degF")) == 27
    assert float(thiele.value(f"{wall}:size", DATA, unit="delta_degF")) == 36
    with pytest.raises(InputError, match="Use K, or delta_degC"):
        thiele.value(f"{wall}:size", DATA, unit="degC")
    with pytest.raises(InputError, match="top is a temperature"):
        thiele.value(f"{wall}:top", DATA, unit="delta_degC")
    low, high = next(each.typical for each in catalogue.record(f"{wall}:top").parameters if each.name == "dT")
    assert low < 5 < high < 6


def test_solve_table_and_compare_take_a_difference(wall, run, tmp_path):
    known = {"k": 1, "q": 20, "L": 1}
    assert float(thiele.solve(f"{wall}:rise", "15 degC", "dT", known, unit="degF")) == pytest.approx(9)
    rows = tmp_path / "rows.csv"
    rows.write_text("dT (°C),measured (°C)\n5,15.0\n6,16.0\n")
    done = run("table", f"{wall}:rise", "k=1", "q=20", "L=1", "--from", rows, "--compare", "measured")
    assert "2 of 2 cells agree" in done.out + done.err
    assert thiele.compare(f"{wall}:rise", [27.0], unit="degF", dT=5, **known).largest < 1e-12


def test_a_file_may_not_count_in_rpm():
    with pytest.raises(InputError, match="holds an angle"):
        kinds("T(L) = Ts", 'speed = "2*pi*N*L"', ', N = "rpm"')


def test_a_plot_takes_a_difference(wall):
    plot = thiele.plot(f"{wall}:rise", dT="1:2 degC", k=1, q=20, L=1, unit="degC", points=False)
    assert plot.draw().axes[0].lines[0].get_ydata()[[0, -1]] == pytest.approx([11, 12])


@pytest.mark.parametrize(("phase", "unit"), [("w*t", "1/s"), ("2*pi*w*t", "Hz"), ("w*t", "rad/s")])
def test_a_frequency_gives_the_same_phase_however_the_file_counts(phase, unit, tmp_path):
    path = tmp_path / "wave.toml"
    units = f', Ts = "K", t = "s", w = "{unit}"'
    path.write_text(WALL.format(face="T(L) = Ts", results=f'wave = "sin({phase})"', units=units))
    assert float(thiele.value(f"{path}:wave", w="2 Hz", t="0.1")) == pytest.approx(math.sin(0.4 * math.pi))
