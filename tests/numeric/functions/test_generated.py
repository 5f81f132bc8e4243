import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from derive import catalogue
from derive.codegen.primitives import TOLERANCE
from derive.codegen.sampling import Spread
from numeric.floats import function
from numeric.floats.accuracy import Sweep
from numeric.floats.regenerate import generated_files
from numeric.functions import dimerization, first_order, penetration, reaction_plane, second_order, sphere

FORMULAS = [record.name for record in catalogue.core() if record.forms]
STALE = "is out of date: run python -m numeric.floats.regenerate"


def test_values_computed_apart_from_the_project():
    for got, expected in [
        (sphere.effectiveness(6), 0.41667281091677157),
        (sphere.profile(0, 6), 0.029745208880876159),
        (first_order.higbie(10), 10.039269908169872),
        (penetration.uptake(z=1e-3, t=100, D=4e-9, dC=1), 1.1843665194387253e-4),
        (dimerization.flux(c=40, D=2e-5, delta=1e-4, x0=0.9, k=0.5), 6.6542202623586255),
        (second_order.van_krevelen(1e4, 3), 2.9999998218307926),
    ]:
        assert got == pytest.approx(expected, rel=TOLERANCE, abs=0)
    assert reaction_plane.beta(3e-4, 3e-6, 0.05, 0.01, 1) == pytest.approx(0.01833238918, rel=1e-9)


@pytest.mark.parametrize("name", FORMULAS)
def test_the_bound_holds_over_the_domain(name):
    sweep = Sweep(catalogue.result(name), 25)
    assert sweep.worst(function(name)(**sweep.columns)).error <= TOLERANCE


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMULAS)
def test_the_bound_holds_far_beyond_ordinary_values(name):
    for count, decades in (30, 30), (8, 300):
        sweep = Sweep(catalogue.result(name), count, Spread(-decades, decades))
        worst = sweep.worst(function(name)(**sweep.columns))
        assert worst.error <= TOLERANCE, worst.where


@pytest.mark.parametrize(
    "topics", [["slab", "sphere"], pytest.param(catalogue.all_names(), marks=pytest.mark.slow)]
)
def test_regenerating_changes_nothing(topics):
    for path, text in generated_files(topics):
        assert path.read_text(encoding="utf-8") == text, f"{path.name} {STALE}"


def test_there_is_a_module_for_each_topic_and_no_other():
    assert {path.stem for path in Path(sphere.__file__).parent.glob("*.py")} == {
        "__init__",
        *catalogue.topic_names(),
    }


@pytest.mark.slow
def test_the_source_depends_on_neither_hash_seed_nor_processor():
    script = (
        "from derive import catalogue; from derive.codegen.code.modules import module_source;"
        "print(module_source(catalogue.derivation('dimerization')), end='')"
    )
    settings = {"PYTHONHASHSEED": "77", "PYTHONUTF8": "1", "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4"}
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | settings, capture_output=True, check=True
    )
    assert done.stdout.decode() == (Path(sphere.__file__).parent / "dimerization.py").read_text(
        encoding="utf-8"
    )


def test_the_accuracy_page_lists_every_formula_within_the_bound():
    page = (Path(__file__).parents[3] / "docs" / "accuracy.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| (\w+\.\w+) \| (\S+) \|", page, re.M))
    assert [*rows] == FORMULAS, "run python tests/benchmarks/accuracy.py"
    assert max(map(float, rows.values())) <= TOLERANCE
