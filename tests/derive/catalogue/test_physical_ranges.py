"""Data are read as what they are, and refused where they are physically impossible."""

import math
import pickle
import random
import re
from fractions import Fraction

import mpmath as mp
import pytest
from flint import arb

import thiele
from derive import catalogue
from derive.catalogue.data import parameter_of
from derive.evaluate.balls import evaluate, exact
from derive.expression.tree import names_in
from derive.support.errors import InputError
from derive.units.amounts import to_si
from numeric.values.inputs import as_fraction, is_inside

DISK = {"D": 1, "nu": 1}
DROP = {"D": "2.5e-5", "R": "5e-4", "c_T": 41, "c_L": 55500}
PELLET = {"d": "5e-3", "D_AB": "1e-5", "k": 2}
CORE = {"R": 1, "D": 1, "b": 1, "rho_B": 1, "P": "1 bar"}


@pytest.mark.parametrize(
    "speed",
    [{"rpm": 600}, {"omega": "10 Hz"}, {"omega": "20*pi 1/s"}, {"n": "600 rev/min"}, {"N": "20*pi rad/s"}],
)
def test_every_digit_of_a_speed_of_rotation_is_right(speed):
    with mp.workdps(120):
        levich = mp.sqrt(20 * mp.pi) * mp.cbrt(mp.mpf("0.51023") / 3) / mp.gamma(mp.mpf(4) / 3)
        assert abs(mp.mpf(thiele.value("rotating_disk.k_c", DISK | speed, digits=100).value) - levich) < 1e-98


@pytest.mark.parametrize(
    ("given", "standard", "expected"),
    [
        ("1 g mol/L", "mol/m^3", "1000"),
        ("2 lb-mole", "mol", "907.18474"),
        ("18 lb/lb mol", "kg/mol", "0.018"),
        ("18 g mol^-1", "kg/mol", "0.018"),
        ("1 cal/(g mol K)", "J/(mol K)", "4.184"),
        ("2 kHz", "1/s", "2000"),
    ],
)
def test_customary_units(given, standard, expected):
    assert to_si(given, standard, "x") == Fraction(expected)


@pytest.mark.parametrize(
    ("result", "data", "cause"),
    [
        ("rotating_disk.k_c", DISK | {"omega": "600 1/min"}, "turns or radians"),
        ("rotating_disk.k_c", DISK | {"n": "10 1/s"}, "turns or radians"),
        ("rotating_disk.k_c", DISK | {"n": 10}, "several ways"),
        ("renewal.coefficient", {"D": 1, "s": "60 rpm"}, "needs the dimension of 1/s"),
        ("falling_film.k_L", {"D": 1, "L": 1, "nu": 1, "Gamma": 1}, "several ways"),
        ("sphere_film.Omega", {"R": 1, "D": 1, "k_c": 1, "k_obs": 1}, "needs phi"),
        ("law.weisz_prater", {"R": 1, "D": 1, "c_s": 1, "r'": 1}, "several ways"),
        ("law.ideal_gas", {"P": 1, "T": "25 delta_degC"}, "T is a temperature"),
        ("law.knudsen", {"R": 1, "M": "0.03", "T": "-273.15 degC"}, "T > 0"),
        ("sphere.effectiveness", PELLET | {"porosity": 40, "tortuosity": 4}, "0 < porosity <= 1"),
        ("sphere.effectiveness", PELLET | {"eps": "40 %", "tau": "0.25"}, "tau >= 1"),
        ("sphere.effectiveness", {"R": 1, "r": 2, "k": 1, "D": 1}, "rho = 2 is out of range, by rho = r/R"),
        ("shrinking_core.ash_time", CORE | {"T": 900, "X": "0.5", "y": 21}, "0 <= y <= 1"),
        ("shrinking_core.ash_time", CORE | {"T": 900, "X": 50, "y": "0.21"}, "0 <= X <= 1"),
        ("penetration.mean_flux", {"D": 1, "t": 1, "dC": 5, "C_i": 2}, "C_0 = -3 is out of range"),
        ("enhanced_films.K_G", {"k_G": 1, "k_L": 1, "H": 1, "E": "0.5"}, "E >= 1"),
        ("drop_lifetime.time", DROP | {"y_1": "0.02", "y_2": "0.03"}, "does not shrink. It needs y_1 > y_2"),
        ("critical_sphere.profile", {"r": 3, "R": 3, "D": 1, "k": 1, "c_s": 1}, "dead core"),
        ("two_films.flux", {"k_y": 9, "k_x": 1, "m": "0.1", "y_b": "0.5", "x_b": 0}, "would exceed 1"),
    ],
)
def test_impossible_or_ambiguous_data_are_refused(result, data, cause):
    with pytest.raises(InputError, match=cause):
        thiele.value(result, data)


def test_a_flux_may_run_either_way():
    condensing = {"D": 1, "R": 1, "c_T": 1, "y_1": "0.25", "y_2": "0.5"}
    assert float(thiele.value("drop.flux", condensing)) == pytest.approx(math.log(0.5 / 0.75))
    back = thiele.value("membrane.flux", D=1, L=1, K=1, c_1=1, c_2=3, A=2)
    assert float(back) == -2 and not any("Warning" in each for each in back.notes)


def test_solve_stays_within_what_is_possible():
    with pytest.raises(InputError, match="No y_2 gives"):
        thiele.solve("drop_lifetime.time", -660, "y_2", DROP | {"y_1": "0.02"})
    with pytest.raises(InputError, match="No porosity gives"):
        thiele.solve("law.effective_diffusivity", 2, "porosity", D=1, tortuosity=2)


@pytest.mark.slow
def test_arrays_are_held_to_the_same_requirements():
    lifetime = pickle.loads(pickle.dumps(thiele.function("drop_lifetime.time")))
    with pytest.raises(InputError, match="does not shrink"):
        lifetime(D=1, R=1, c_T=1, c_L=1, y_1=0.02, y_2=[0.01, 0.03])
    plot = thiele.plot("drop_lifetime.time", y_2="0:0.04", y_1="0.02", points=False, **DROP)
    heights = plot.draw().axes[0].lines[0].get_ydata()
    assert heights[0] > 0 and not (heights < 0).any()


def test_tables_and_plots_hold_data_to_their_ranges():
    with pytest.raises(InputError, match="porosity <= 1"):
        thiele.table("sphere.effectiveness", porosity="0.4,40", tortuosity=4, **PELLET)
    with pytest.raises(InputError, match="porosity <= 1"):
        thiele.plot("sphere.effectiveness", porosity="20:60", tortuosity=4, points=False, **PELLET).draw()


def test_what_follows_from_the_answer_is_warned_of():
    notes = thiele.value("sphere_uptake.F", Fo="0.01", c_0=10, c_avg=1).notes
    assert any(re.match(r"Warning: with this answer, c_s = -\S+ is out of range", each) for each in notes)


def impossible(meaning, unit):
    """List values that a quantity cannot have, to judge by its words and its unit alone."""
    meaning = meaning.lower()
    if re.search("^(mole |retained )?fraction|^share|porosity|^conversion", meaning):
        return [-1, 2]
    if re.search("^tortuosity|^(instantaneous )?enhancement factor", meaning):
        return [Fraction(1, 2)]
    if unit == "K":
        return [0]
    is_signed = re.search(
        r"flux|difference|driving|excess|given off|passed|rate of (transfer|evap|diss)", meaning
    )
    return [] if is_signed or meaning == "distance" else [-1]


def test_every_datum_of_the_library_has_its_range():
    parameters = [each for record in catalogue.library() for each in (*record.parameters, *record.spare)]
    for setting in catalogue.settings():
        used = set(re.findall(r"\w+", " ".join([*setting.relations, *setting.data])))
        parameters += [parameter_of(name, entry) for name, entry in setting.entries().items() if name in used]
    assert len(parameters) > 1000
    accepted = {
        (each.name, each.meaning, number)
        for each in parameters
        for number in impossible(each.meaning, each.unit)
        if not names_in(each.low) and is_inside(each, {each.name: exact(Fraction(number))})
    }
    assert not accepted


def random_point(record, chance):
    point, waiting = {}, list(record.parameters)
    while waiting:
        each = next((p for p in waiting if names_in(p.low, p.high) <= point.keys()), None)
        if each is None:
            return {}
        waiting.remove(each)
        low, high = (evaluate(end, point) for end in (each.low, each.high))
        size = exact(Fraction(f"{10 ** chance.uniform(-1.5, 1.5):.3g}"))
        if not arb(low).is_finite():
            low, size = 0, size * chance.choice((-1, 1))
        point[each.name] = low + ((high - low) * size / (1 + size) if arb(high).is_finite() else size)
    return {name: as_fraction(number) for name, number in point.items()}


def test_no_formula_of_the_library_gives_an_impossible_value():
    chance, faults, count = random.Random(1), set(), 0
    for record in catalogue.library():
        limits = [each for each in impossible(record.meaning, record.unit) if each in (-1, 2)]
        if record.is_costly or record.approximates or record.topic == "law" or not limits:
            continue
        for _ in range(12):
            try:
                found = mp.mpf(thiele.value(record.name, random_point(record, chance), digits=3).value)
            except InputError:
                continue
            count += 1
            if found < 0 or (2 in limits and found > 1):
                faults.add(record.name)
    assert count > 1000 and not faults
