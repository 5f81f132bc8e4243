"""Results and derivations are objects, and every public function takes them wherever they were made."""

import doctest
import math
import os
import pickle
import tempfile
from dataclasses import replace
from importlib import import_module, resources

import pytest
from sympy import Eq, Subs

import thiele
from derive import topics
from derive.model import ClosedForm
from derive.steps import Blackboard, between

SLAB = {
    "unknown": "c(x)",
    "equation": "c''(x) = a^2*c(x)",
    "domain": {"x": [0, 1]},
    "conditions": ["c(0) = 1", "c'(1) = 0"],
    "results": {"uptake": "-c'(0)"},
}


def on_a_blackboard(name):
    d = Blackboard(name, "A sheet", "A gas permeates a sheet.")
    D, L, c0 = (d.symbol(each, each, "a datum", None) for each in ("D", "L", "c0"))
    x, N = d.symbol("x", "x", "depth", None, between(0, L)), d.symbol("N", "N", "flux", None)
    c = d.function("c", "c", "concentration", None)(x)
    balance = d.assume(Eq(D * c.diff(x, 2), 0), "Nothing gathers.")
    ends = [d.condition(x, 0, Eq(c, c0), "Fed."), d.condition(x, L, Eq(c, 0), "Swept.")]
    profile = d.fit(d.solve(balance, c, "Integrate twice."), ends, "A line.")
    flux = d.substitute(d.define(N, -D * Subs(c.diff(x), x, 0), "Fick's law."), [profile], "So.")
    d.result("flux", flux, [D, L, c0], "Flux", d.problem(balance, *ends, space=(x, 0, L)))
    return d.finish()


@pytest.fixture(scope="module", params=["sheet", "film"], ids=["a new name", "a name of the library"])
def sheet(request):
    return on_a_blackboard(request.param)


def test_a_result_from_a_blackboard_has_values(sheet):
    flux = sheet["flux"]
    assert thiele.value(flux, D=2, L=8, c0=3) == 0.75
    assert thiele.solve(flux, 0.75, "L", D=2, c0=3) == 8
    assert thiele.table(flux, D=2, L=[1, 2], c0=3)[flux.name] == [6, 3]
    assert pickle.loads(pickle.dumps(thiele.function(flux)))(D=2, L=[1, 2], c0=3).tolist() == [6, 3]
    assert thiele.compare(flux, [6, 3.5], D=2, L=[1, 2], c0=3).largest == 0.5
    code = {}
    exec(thiele.export(sheet, "python"), code)
    assert code[f"{sheet.name}_flux"](2, 8, 3) == 0.75


def test_a_result_from_a_blackboard_is_checked_and_shown(sheet):
    assert thiele.check("N = c0*D/L", against=sheet["flux"]).verdict == "correct"
    assert thiele.check("N = c0*D*L", against=sheet["flux"]).verdict == "wrong"
    assert "Integrate twice" in thiele.derivation(sheet["flux"]).show()


@pytest.mark.slow
def test_a_derivation_from_a_blackboard_is_drawn_and_handed_out(sheet, tmp_path):
    checks = thiele.crosscheck([sheet, "slab.effectiveness"])
    assert all(each.passed for each in checks) and checks[0].result == f"{sheet.name}.flux"
    (line,) = thiele.plot(sheet["flux"], D=2, c0=3, L="1:2", points=False).draw().axes[0].lines
    assert line.get_ydata() == pytest.approx(6 / line.get_xdata())
    (page,) = thiele.notes(sheet, tmp_path)
    assert "A gas permeates a sheet." in page.read_text()


def test_a_changed_copy_is_not_taken_for_the_result_whose_name_it_keeps():
    flux = thiele.derivation("film")["flux"]
    doubled = replace(flux, method=ClosedForm(2 * flux.expression))
    point = {"D": 1, "delta": 2, "dC": 3}
    assert (thiele.value(flux, **point), thiele.value(doubled, **point)) == (1.5, 3)
    assert (thiele.function(flux)(**point), thiele.function(doubled)(**point)) == (1.5, 3)
    verdicts = [thiele.check("N = D*dC/delta", against=each).verdict for each in (flux, doubled)]
    assert verdicts == ["correct", "wrong"]
    with pytest.raises(thiele.InputError, match="both called film.flux"):
        thiele.table([flux, doubled], **point)


def test_a_built_in_result_as_an_object_has_its_generated_function():
    from numeric.functions import film

    assert thiele.function(thiele.derivation("film")["flux"]) is film.flux


def test_a_problem_stated_in_python_writes_no_file(tmp_path, monkeypatch):
    monkeypatch.setenv("THIELE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    uptake = thiele.problem(**SLAB)["uptake"]
    assert float(thiele.value(uptake, a=2)) == pytest.approx(2 * math.tanh(2), 1e-14)
    assert thiele.value(uptake.name, a=2) == thiele.value(uptake, a=2)
    assert os.listdir(tmp_path) == []


def test_two_problems_of_one_title_stay_apart():
    one, other = thiele.problem(**SLAB), thiele.problem(**SLAB | {"results": {"uptake": "c(1)"}})
    (row,) = thiele.table([one["uptake"], other["uptake"]], a=2).rows
    assert list(map(float, row)) == pytest.approx([2, 2 * math.tanh(2), 1 / math.cosh(2)], 1e-14)
    assert "def problem_uptake(" in thiele.export(other, "python")


def test_the_errors_of_a_problem_stated_in_python_name_no_path():
    with pytest.raises(thiele.InputError) as faulty:
        thiele.problem(**SLAB | {"conditions": ["c(0) = 1"], "title": "Leaky slab"})
    with pytest.raises(thiele.InputError) as lacking:
        thiele.value(thiele.problem(**SLAB)["uptake"])
    assert str(faulty.value).startswith("<leaky-slab>: conditions")
    assert ".toml" not in str(lacking.value) and os.sep not in str(lacking.value)


def test_an_object_outlives_its_file(tmp_path):
    (path := tmp_path / "sheet.toml").write_text(
        """unknown = "c(x)"\nequation = "c''(x) = 0"\ndomain = { x = [0, 1] }\n"""
        """conditions = ["c(0) = a", "c(1) = 0"]\n"""
    )
    before = thiele.derivation(path)["profile"]
    path.write_text(path.read_text().replace("= a", "= 3*a"))
    after = f"{path}:profile"
    assert (thiele.value(before, a=1, x=0.5), thiele.value(after, a=1, x=0.5)) == (0.5, 1.5)


def test_two_topics_of_one_name_are_refused(monkeypatch, sheet, tmp_path):
    with pytest.raises(thiele.InputError, match=f"both called {sheet.name}"):
        thiele.notes([sheet, on_a_blackboard(sheet.name)], tmp_path)
    monkeypatch.setattr(topics, "topic_names", lambda: ["film", "membrane"])
    with pytest.raises(thiele.InputError, match="Two topics are called membrane"):
        topics.all_names.__wrapped__()


def test_a_derivation_is_a_container_of_its_results():
    film = thiele.derivation("film")
    assert list(film) == ["profile", "flux", "coefficient"] and len(film) == 3
    assert "flux" in film and "film.flux" in film and "flow" not in film and 0 not in film
    assert dict(film)["flux"] is film["film.flux"]
    for kind in (KeyError, thiele.InputError):
        with pytest.raises(kind, match="^Unknown result 'flx'. Nearest: flux"):
            film["flx"]


def test_reprs_are_short():
    film = thiele.derivation("film")
    history = thiele.explicit_scheme(D_A=1, D_B=1, C_Ai=1, C_B0=1, duration=0.01, intervals=10)
    single = (film, film["flux"], film.steps[-1], thiele.regime(30, 20), history)
    assert max(len(repr(each)) for each in single) < 120
    table = thiele.table("slab.effectiveness", phi="1:100:100")
    assert len(repr(table).splitlines()) < 30 < 100 < len(str(table).splitlines())
    assert str(film) == film.show()


@pytest.mark.parametrize("package", ["thiele", "numeric", "derive"])
def test_the_packages_are_marked_as_typed(package):
    assert resources.files(package).joinpath("py.typed").is_file()


@pytest.mark.slow
@pytest.mark.parametrize("name", thiele.__all__)
def test_a_public_name_has_an_example_that_runs(name):
    public = getattr(thiele, name)
    names = vars(import_module(public.__module__)) | {"thiele": thiele}
    test = doctest.DocTestParser().get_doctest(public.__doc__, names, name, None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert tried and not failed
