"""What programs and files written for a release rely on. Names may be added, and none may go.

`interface.json` and `files/` are never edited, except to add what a later release has added.
"""

import importlib
import inspect
import json
from pathlib import Path

import mpmath
import pytest
import typer

import thiele
from thiele.cli import app

FILES = Path(__file__).parent / "files"
RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text(encoding="utf-8"))

COMMANDS = {
    "list": ["list", "sphere.effectiveness"],
    "value": ["value", "sphere.effectiveness", "phi=6"],
    "solve": ["solve", "slab.effectiveness=0.5", "--for", "phi"],
    "table": ["table", "slab.effectiveness", "phi=1,2"],
    "compare": ["table", "first_order.higbie", "--from", FILES / "printed-higbie.csv", "--compare", "E"],
    "regime": ["regime", "Ha=30", "q=20"],
    "check": ["check", r"\eta = \tanh\phi/\phi^2", "--against", "slab.effectiveness"],
    "check a file": ["check", FILES.parents[1] / "thiele/checker/notes/traps.md"],
    "order": ["table", "film.profile", "delta=1", f"--from={FILES}/two-meshes.csv", "--compare=c", "--by=n"],
    "crosscheck": ["crosscheck", "film.flux"],
}

OBJECTS = {
    "value": lambda: thiele.value("sphere.effectiveness", phi=6),
    "table": lambda: thiele.table("slab.effectiveness", phi=[1, 2]),
    "findings": lambda: thiele.check("1 + 1 = 3"),
    "finding": lambda: thiele.check("1 + 1 = 3")[0],
    "derivation": lambda: thiele.derivation("film"),
    "step": lambda: thiele.derivation("film").steps[0],
    "result": lambda: thiele.derivation("film")["flux"],
    "problem": lambda: thiele.derivation("film")["flux"].problem,
    "step check": lambda: thiele.derivation("film").steps[-1].checks[0],
    "comparison": lambda: thiele.compare("film.profile", [0, 0.6], x=[0, 0.5], delta=1),
    "check": lambda: thiele.crosscheck(["film.flux"])[0],
    "plot": lambda: thiele.plot("slab.effectiveness", points=False),
    "regime": lambda: thiele.regime(30, 20),
    "error": lambda: thiele.worst_error("slab.large_modulus"),
    "history": lambda: thiele.explicit_scheme(D_A=1, D_B=1, C_Ai=1, C_B0=1, duration=0.01, intervals=10),
}


def arguments_of(function):
    """Each as [name, kind, default]."""
    found = []
    for each in inspect.signature(function).parameters.values():
        default = "a function" if inspect.isfunction(each.default) else repr(each.default)
        found.append([each.name, each.kind.name, None if each.default is each.empty else default])
    return found


def flags_of(command):
    options = typer.main.get_command(app).commands[command].params
    return {flag for option in options for flag in option.opts + option.secondary_opts if flag[0] == "-"}


def fields_of(data, path=""):
    if isinstance(data, dict):
        return {path}.union(*(fields_of(part, f"{path}.{key}") for key, part in data.items()))
    if isinstance(data, list):
        return {path}.union(*(fields_of(part, f"{path}[]") for part in data))
    return {path}


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_function_takes_every_call_that_it_took(name):
    module, _, attribute = name.rpartition(".")
    now, released = (
        arguments_of(getattr(importlib.import_module(module), attribute)),
        RELEASED["functions"][name],
    )
    positional = [each for each in released if "POSITIONAL" in each[1]]
    assert now[: len(positional)] == positional
    assert [each for each in released if each not in now] == []
    assert [each for each in now if each not in released and each[2] is None and "VAR" not in each[1]] == []


def test_the_errors_keep_their_family():
    assert issubclass(thiele.InputError, ValueError)
    assert issubclass(thiele.InputError, thiele.ThieleError)
    assert issubclass(thiele.NotConverged, thiele.ThieleError)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_keeps_its_flags(command):
    assert set(RELEASED["flags"][command]) <= flags_of(command)


@pytest.mark.parametrize("name", RELEASED["json"])
def test_json_keeps_its_fields(run, name):
    assert set(RELEASED["json"][name]) <= fields_of(json.loads(run(*COMMANDS[name], "--json").out))


@pytest.mark.parametrize("name", RELEASED["attributes"])
def test_an_answer_keeps_its_attributes(name):
    assert set(RELEASED["attributes"][name]) <= set(dir(OBJECTS[name]()))


def test_a_problem_file_of_version_1_keeps_its_meaning():
    found = thiele.value(f"{FILES / 'biofilm.toml'}:eta", D=1, k=4, L=1, h=3)
    bare = mpmath.tanh(2) / 2
    assert float(found) == pytest.approx(float(1 / (1 / bare + mpmath.mpf(4) / 3)), rel=1e-14)


@pytest.mark.parametrize("file", RELEASED["problems"])
def test_a_problem_file_of_version_1_keeps_its_results(run, file):
    listed = results_in(json.loads(run("list", FILES / file, "--json").out))
    assert listed.keys() == RELEASED["problems"][file].keys()
    for result, parameters in RELEASED["problems"][file].items():
        assert set(listed[result]) <= set(parameters)
        if listed[result] != parameters:  # a formula has shown that one of them cancels
            name, given = f"{FILES / file}:{result}", dict.fromkeys(parameters, 0.5)
            assert thiele.function(name)(**given) == pytest.approx(float(thiele.value(name, given)))


def test_a_parameter_that_cancels_still_shapes_the_answer():
    released = thiele.function(f"{FILES / 'release.toml'}:F")(D=1, R=1, c0=[1, 2], t=0.1)
    left = 6 / mpmath.pi**2 * mpmath.nsum(lambda n: mpmath.exp(-((n * mpmath.pi) ** 2) / 10) / n**2, [1, 30])
    assert released == pytest.approx([float(1 - left)] * 2, rel=1e-12)


def results_in(listed):
    results = listed["results"] if isinstance(listed, dict) else listed
    return {
        each["name"].rpartition(":")[2]: sorted(p["name"] for p in each["parameters"]) for each in results
    }


def test_a_notation_file_of_version_1_still_renames(run):
    shown = run("show", "slab.effectiveness", "--format", "latex", "--notation", FILES / "course.toml")
    assert r"\tanh M_{T}" in shown.out


def test_a_table_file_of_version_1_is_still_read(run):
    out = run("table", "first_order.higbie", "--from", FILES / "printed-higbie.csv", "--digits", 6).out
    for Ha in (0.5, 1, 10):
        spread = 2 * Ha / mpmath.sqrt(mpmath.pi)
        E = (Ha + mpmath.pi / (8 * Ha)) * mpmath.erf(spread) + mpmath.exp(-(spread**2)) / 2
        assert mpmath.nstr(E, 6, strip_zeros=False) in out
