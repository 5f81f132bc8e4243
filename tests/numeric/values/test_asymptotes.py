"""A limiting form says that it is one wherever its values appear, and warns outside its range."""

import json
import math

import pytest

import thiele
from derive import catalogue
from derive.catalogue.data import read_relation, relations_for
from derive.expression.tree import names_in

ETA = "generalized_modulus.eta"


def warns(found):
    return any(note.startswith("Warning") and "outside its range" in note for note in found.notes)


@pytest.mark.parametrize(
    ("name", "fixed", "inside", "outside"),
    [
        (ETA, {"n": 2}, {"phi": 10}, {"phi": 0.1}),
        (ETA, {"n": 1, "D": 1e-9, "k_app": 1}, {"L": 1e-3}, {"L": 1e-6}),
        ("sphere.large_modulus", {}, {"phi": 11}, {"phi": 10}),
        ("sphere.small_modulus", {}, {"phi": 0}, {"phi": 5}),
        ("second_order.quadratic", {"E_inf": 5}, {"Ha": 3}, {"Ha": 0.3}),
        ("rotating_disk.k_c", {"omega": "100 rad/s", "nu": 1e-6}, {"D": 1e-9}, {"D": 1e-6}),
        ("leveque.k_mean", {"D": 1e-9, "v": 0.01, "d": 1e-3}, {"L": 0.01}, {"L": 10}),
        ("falling_film.k_L", {"D": 1e-9, "nu": 1e-6, "L": 1}, {"delta": 1e-3}, {"delta": 2e-5}),
        (
            "shrinking_core.ash_time",
            {"R": 1e-3, "r_end": 0, "D": 1e-6, "b": 1, "c_b": 10, "rho_B": 2e4},
            {"k_s": 1},
            {"k_s": 1e-4},
        ),
    ],
)
def test_it_names_its_limit_and_warns_only_outside_its_range(name, fixed, inside, outside):
    good, bad = (thiele.value(name, **fixed, **each) for each in (inside, outside))
    assert any(f"is an asymptote for {good.asymptote}" in note for note in good.notes)
    assert warns(bad) and not warns(good)


@pytest.mark.parametrize("digits", [3, 15])
def test_an_inverse_warns_where_its_answer_is_outside_the_range(digits):
    assert warns(thiele.solve(ETA, 0.9, "phi", n=1, digits=digits))
    assert not warns(thiele.solve(ETA, 0.1, "phi", n=1, digits=digits))


def test_each_command_says_it(run):
    limit = "a large modulus"
    assert f"certified; an asymptote for {limit})" in run("value", ETA, "phi=0.1", "n=2").out
    assert json.loads(run("value", ETA, "phi=0.1", "n=2", "--json").out)["asymptote"] == limit
    assert f"(an asymptote for {limit})" in " ".join(run("list", "generalized_modulus").out.split())
    table = "".join(run("table", ETA, "phi=0.1,10", "n=2")[1:])
    assert f"an asymptote for {limit}" in table and "outside its range" in table


@pytest.mark.slow
def test_an_export_and_a_function_say_it():
    for text in (thiele.export(ETA, "python"), thiele.function(ETA).__doc__):
        assert "an asymptote for a large modulus" in " ".join(text.split())


@pytest.mark.parametrize(
    ("name", "parameter", "exact"),
    [
        ("slab.small_modulus", "phi", lambda x: math.tanh(x) / x),
        ("slab.large_modulus", "phi", lambda x: math.tanh(x) / x),
        ("sphere.small_modulus", "phi", lambda x: 3 * (x / math.tanh(x) - 1) / x**2),
        ("sphere.large_modulus", "phi", lambda x: 3 * (x / math.tanh(x) - 1) / x**2),
        ("first_order.fast_limit", "Ha", lambda x: x / math.tanh(x)),
    ],
)
def test_the_warning_comes_where_the_error_passes_a_tenth(name, parameter, exact):
    for x in (0.1 * 1.15**step for step in range(45)):
        found = thiele.value(name, **{parameter: x})
        error = abs(float(found) / exact(x) - 1)
        assert error > 0.095 if warns(found) else error <= 0.1


def test_every_range_is_written_in_quantities_of_its_topic():
    for topic in catalogue.all_names():
        records = catalogue.locate(topic)[0].records()
        for record in (each for each in records if each.asymptote):
            known = {each.name for other in records for each in (*other.parameters, *other.spare)}
            known |= {name for way in relations_for(record) for name in names_in(*read_relation(way))}
            for bound in record.asymptote.ranges:
                assert ("<=" in bound) != (">=" in bound)
                assert names_in(*read_relation(bound)) <= known, record.name
