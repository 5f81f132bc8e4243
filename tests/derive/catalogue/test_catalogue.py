import subprocess
import sys
from decimal import Decimal

import mpmath
import pytest

from derive import catalogue
from derive.catalogue.cache import CacheEntry
from derive.support.errors import InputError
from numeric.values import solve, value
from thiele.publish.tables import table

SLAB = """
unknown = "c(x)"
equation = "c''(x) = a^2*c(x)"
domain = { x = ["0", "1"] }
conditions = ["c(0) = 1", "c'(1) = 0"]

[results]
uptake = "-c'(0)"
"""


def uptake(path):
    return Decimal(value(f"{path}:uptake", {"a": 2}, 12).value)


UPTAKE = Decimal(mpmath.nstr(2 * mpmath.tanh(2), 12))


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("THIELE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(scope="module")
def slab(tmp_path_factory):
    path = tmp_path_factory.mktemp("problem") / "slab.toml"
    path.write_text(SLAB)
    return path


def heavy_imports_of(*words):
    script = (
        "import atexit, sys; from thiele.cli import main; "
        "heavy = {'sympy', 'scipy', 'numpy', 'pint', 'mpmath', 'matplotlib'}; "
        "atexit.register(lambda: print('imported:', *heavy & set(sys.modules))); main()"
    )
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, check=True)
    return done.stdout.rpartition("imported:")[2].split()


def test_a_closed_form_and_a_root_import_nothing_heavy():
    assert heavy_imports_of("value", "sphere.profile", "rho=0", "phi=0") == []
    assert heavy_imports_of("value", "second_order.van_krevelen", "Ha=10", "E_inf=11") == []


def test_a_second_call_derives_nothing_even_from_another_folder(slab, cache, tmp_path):
    assert uptake(slab) == UPTAKE
    (tmp_path / slab.name).write_text(SLAB)
    assert heavy_imports_of("value", f"{tmp_path / slab.name}:uptake", "a=2") == []


def test_an_edit_is_seen(cache, tmp_path):
    path = tmp_path / "slab.toml"
    path.write_text(SLAB)
    assert uptake(path) == UPTAKE
    path.write_text(SLAB.replace("-c'(0)", "c'(0)"))
    assert uptake(path) == -UPTAKE


def test_another_version_has_its_own_entry(slab, cache, monkeypatch):
    catalogue.records(str(slab))
    monkeypatch.setattr("derive.catalogue.cache._version", lambda: b"another")
    catalogue.records(str(slab))
    assert len(list(cache.iterdir())) == 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:200],
        lambda data: b"\xff" + data,
        lambda data: data.replace(b"-1", b"-2"),
    ],
)
def test_a_damaged_entry_is_rebuilt(slab, cache, damage):
    catalogue.records(str(slab))
    (entry,) = cache.iterdir()
    whole = entry.read_bytes()
    assert damage(whole) != whole
    entry.write_bytes(damage(whole))
    assert uptake(slab) == UPTAKE
    assert entry.read_bytes() == whole


def test_a_cache_that_cannot_be_written_is_done_without(slab, cache):
    cache.write_text("a file where the folder should be")
    assert uptake(slab) == UPTAKE


def test_a_file_alone_or_with_a_wrong_name_lists_what_it_has(slab):
    with pytest.raises(InputError, match="slab.toml:uptake"):
        catalogue.record(str(slab))
    with pytest.raises(InputError, match="slab.toml:uptake"):
        catalogue.record(f"{slab}:uptak")
    with pytest.raises(InputError, match="Cannot read"):
        catalogue.record("missing.toml:flux")


def test_a_parameter_that_a_result_does_not_depend_on_is_checked_and_ignored(tmp_path):
    (path := tmp_path / "slab.toml").write_text(
        SLAB.replace("c(0) = 1", "c(0) = c0").replace("-c'(0)", "-c'(0)/c0")
    )
    name = f"{path}:uptake"
    assert Decimal(value(name, {"a": 2, "c0": 7}, 12).value) == uptake(path) == UPTAKE
    assert table(name, {"a": 2, "c0": [1, 7]}, 12)[name] == [float(UPTAKE)] * 2
    for inputs, words in (({"c0": -1}, "out of range"), ({"x": 1}, "Unknown parameter")):
        with pytest.raises(InputError, match=words):
            value(name, {"a": 2, **inputs})
    with pytest.raises(InputError, match="does not depend on c0"):
        solve(name, 1, "c0", {"a": 2})


RELEASE = """
unknown = "c(x, t)"
equation = "dc/dt = c''(x, t)"
domain = { x = ["0", "1"] }
conditions = ["c(x, 0) = 1", "c'(0, t) = 0", "c(1, t) = 0"]
results = { flux = "-c'(1, t)" }
"""
FLUX = mpmath.jtheta(2, 0, mpmath.exp(-(mpmath.pi**2) / 10))
"""Fourier's series at t = 0.1."""


@pytest.mark.parametrize(
    ("text", "result", "inputs", "expected"),
    [
        (RELEASE.replace("c''(x, t)\"", "c''(x, t) - k*c^2\""), "flux", {"t": "0.1", "k": "1e-30"}, FLUX),
        # Zero order with a dead core: the first integral gives a flux of a*sqrt(2).
        (SLAB.replace("a^2*c(x)", "a^2"), "uptake", {"a": 3}, 3 * mpmath.sqrt(2)),
    ],
)
def test_a_second_numerical_value_derives_nothing(
    cache, tmp_path, monkeypatch, text, result, inputs, expected
):
    (path := tmp_path / "problem.toml").write_text(text)
    first = value(f"{path}:{result}", inputs, 8)
    monkeypatch.setattr("derive.catalogue.origins._derived", lambda *_: pytest.fail("derived again"))
    assert value(f"{path}:{result}", inputs, 8) == first
    assert (first.evidence, Decimal(first.value)) == ("converged", Decimal(mpmath.nstr(expected, 8)))


def test_what_is_derived_from_a_file_that_changed_meanwhile_is_not_taken_for_the_new_one(cache, tmp_path):
    (path := tmp_path / "slab.toml").write_text(SLAB)
    before = catalogue.origin(path)
    path.write_text(SLAB.replace("-c'(0)", "c'(0)"))
    before.records()
    assert uptake(path) == -UPTAKE


@pytest.mark.parametrize("forged", ['"apply", "open(MARK, 1).close() or c"', '"call", "exec"'])
def test_a_forged_entry_runs_nothing_and_is_rebuilt(cache, tmp_path, forged):
    (path := tmp_path / "problem.toml").write_text(SLAB.replace("a^2*c(x)", "a^2*sinh(c(x))"))
    first = value(f"{path}:uptake", {"a": 1}, 8)
    entry, mark = CacheEntry(catalogue.origin(path).fingerprint, "results"), tmp_path / "mark"
    honest = entry.read(str)
    assert '"call", "sinh"' in honest
    entry.write(honest.replace('"call", "sinh"', forged.replace("MARK", f"'{mark}'").replace("1)", "'w')")))
    assert value(f"{path}:uptake", {"a": 1}, 8) == first
    assert not mark.exists()
    assert entry.read(str) == honest
