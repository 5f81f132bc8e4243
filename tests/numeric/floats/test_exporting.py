"""Exports are run in their own languages, and held against mpmath as the generated functions are."""

import math
import re
import runpy
import shutil
import subprocess
from functools import cache

import mpmath
import numpy as np
import pytest
from sympy import Abs, S, Symbol, besselk, erfc, erfi, exp, log, oo, sqrt, symbols

import thiele
from derive import catalogue
from derive.codegen.exports import LANGUAGES
from derive.codegen.exports.common import routines_of
from derive.codegen.primitives import TOLERANCE
from derive.model import Root
from derive.support.errors import InputError
from numeric.floats.accuracy import Sweep
from numeric.floats.exporting import export, export_of
from numeric.solvers import dedicated

a, b, c, h, s, u = symbols("a b c h s u")


@cache
def export_once(name):
    return export_of(catalogue.result(name), (), pytest.fail)


def tool(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def output_of(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def run_c(folder, source, calls):
    lines = [f'printf("%.17g\\n", {name}({", ".join(map(repr, point))}));' for name, point in calls]
    (folder / "main.c").write_text(
        f"{source}\n#include <stdio.h>\nint main(void) {{\n{chr(10).join(lines)}\n}}\n"
    )
    output_of(folder, tool("cc"), *["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "main.c", "-lm"])
    return output_of(folder, "./a.out").split()


def run_fortran(folder, source, calls):
    def arguments(point):
        return ", &\n".join(f"{number:.17e}".replace("e", "d") for number in point)

    lines = "".join(f"print '(es30.17e3)', {name}( &\n{arguments(point)})\n" for name, point in calls)
    (folder / "results.f90").write_text(source)
    (folder / "main.f90").write_text(f"program main\nuse thiele\nimplicit none\n{lines}end program\n")
    output_of(folder, tool("gfortran"), "-std=f2008", "-O2", "-Wall", "-Werror", "-c", "results.f90")
    output_of(folder, tool("gfortran"), "main.f90", "results.o")
    return output_of(folder, "./a.out").split()


def run_matlab(folder, source, calls):
    (folder / "results.m").write_text(source)
    script = ["warning('error', 'Octave:language-extension'); f = results();"]
    for name in dict(calls):
        columns = zip(*(point for called, point in calls if called == name), strict=True)
        script.append(f"fprintf('%.17g\\n', f.{name}({', '.join(str(list(column)) for column in columns)}));")
    (folder / "main.m").write_text("\n".join(script))
    return output_of(folder, tool("octave"), "--no-init-file", "--no-history", "--quiet", "main.m").split()


def run_python(folder, source, calls):
    assert set(re.findall(r"^(?:from|import) (\w+)", source, re.M)) <= {
        "collections",
        "typing",
        "numpy",
        "scipy",
    }
    (folder / "results.py").write_text(source)
    module = runpy.run_path(folder / "results.py")
    return [module[name](*point) for name, point in calls]


RUNNERS = {"c": run_c, "fortran": run_fortran, "matlab": run_matlab, "python": run_python}


@pytest.fixture(scope="module")
def everything(result_of):
    """Every built-in formula, and what only users' problems bring."""
    awkward = [*map(Symbol, ["lambda", "L", "l", "double", "end", "φ", "gamma", "y0", "value", "I"])]
    made_up = [
        result_of(besselk(0, a + u) / besselk(1, a)),
        result_of(erfc(u) - exp(2 * u * h + h**2) * erfc(u + h)),
        result_of((exp(-a * u) - exp(-b * u)) / (b - a)),
        result_of(Abs(s) ** S("0.3") * a ** S("-3/2") * S("1e-40") * S(10) ** 12),
        result_of(c, Root(c, c + c**3 - s, -oo, oo, S(0))),
        result_of(exp(-awkward[0]) * sum(awkward), meaning='*/ """ \\ ??/\nreturn 0; %{'),
    ]
    built_in = [r for topic in catalogue.topic_names() for r in catalogue.derivation(topic).results.values()]
    results = [result for result in (*built_in, *made_up) if result.expression is not None]
    return [export_of(result, (), pytest.fail) for result in results], [
        Sweep(result, 40) for result in results
    ]


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_export_meets_the_bound_in_its_own_language(everything, language, tmp_path):
    exports, sweeps = everything
    names = [routine.name for routine in routines_of(exports)[0]]
    calls = [
        (name, [*point.values()]) for name, sweep in zip(names, sweeps, strict=True) for point in sweep.points
    ]
    values = iter(RUNNERS[language](tmp_path, LANGUAGES[language](exports, "results"), calls))
    errors = {
        name: sweep.worst([float(next(values)) for _ in sweep.points])
        for name, sweep in zip(names, sweeps, strict=True)
    }
    assert {name: worst for name, worst in errors.items() if worst.error > TOLERANCE} == {}


@pytest.mark.slow
@pytest.mark.parametrize("language", ["c", "fortran"])
def test_compiled_exports_give_nan_outside_the_domain(language, tmp_path):
    calls = [("film_profile", point) for point in ([1.0, 2.0], [3.0, 2.0], [-1.0, 2.0])]
    values = RUNNERS[language](tmp_path, export(["film.profile"], language), calls)
    np.testing.assert_equal(np.array(values, float), [0.5, math.nan, math.nan])


@pytest.mark.slow
def test_one_matlab_result_takes_the_name_of_its_file(run, tmp_path):
    assert run("export", "slab.profile", "-o", tmp_path / "gamma_of.m").status == 0
    script = "disp(size(gamma_of([0; 0.5; 1], [1, 2]))); try, gamma_of(2, 1); catch e, disp(e.message); end"
    said = output_of(tmp_path, tool("octave"), "--no-init-file", "--no-history", "--quiet", "--eval", script)
    assert " ".join(said.split()) == "3 2 zeta is outside its domain, [0, 1]."


def test_a_python_export_takes_arrays_and_checks_them(run, tmp_path):
    status, out, _ = run("export", "sphere.effectiveness", "sphere.effectiveness", "--language", "python")
    (values,) = run_python(tmp_path, out, [("sphere_effectiveness", [[0, 1e-8, 6, 1e4]])])
    assert (status, out.count("def sphere_")) == (0, 1)
    assert values == pytest.approx([1, 1, 0.41667281091677157, 2.9997e-4], rel=1e-15)
    with pytest.raises(ValueError, match="phi is outside"):
        run_python(tmp_path, out, [("sphere_effectiveness", [-1])])


def test_a_file_is_not_overwritten_unasked(run, tmp_path):
    file = tmp_path / "mine.c"
    file.write_text("mine")
    assert (run("export", "film.flux", "-o", file).status, file.read_text()) == (2, "mine")
    assert run("export", "film.flux", "-o", file, "--force").status == 0
    assert "double film_flux(" in file.read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["film.flux"], "--language"),
        (["film.flux", "-l", "rust"], "Unknown language 'rust'"),
        (["film.flx", "-l", "c"], "film.flux"),
        (["second_order.film_a", "-l", "c"], "has no formula"),
        (["film.flux", "-o", "my-flux.m"], "my_flux.m"),
        (["film.flux", "-l", "c", "--prefix", "my-"], "cannot be a prefix"),
        (["film.flux", "-l", "c", "--module", "bed"], "Only Fortran"),
        (["film.flux", "-l", "fortran", "--module", "Film_Flux"], "in use"),
        (["film.flux", "-l", "c", "--header"], "-o FILE.c"),
    ],
)
def test_refusals_name_their_cause(run, words, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = run("export", *words)
    assert (status, out, [*tmp_path.iterdir()]) == (2, "", [])
    assert cause in err


def test_a_form_that_falls_short_says_by_how_much(result_of):
    told = []
    made = export_of(result_of(log(u + sqrt(1 + u**2)) - u), (), told.append)
    measured = re.search(r"is (\S+) times", told[0])
    assert float(measured[1]) > TOLERANCE
    assert "Full accuracy is not assured" in LANGUAGES["c"]([made], None)


def test_a_function_that_the_languages_lack_is_refused(result_of):
    with pytest.raises(InputError, match="needs erfi"):
        export_of(result_of(erfi(u)), (), pytest.fail)


@pytest.fixture(scope="module")
def hollow_cylinder():
    hollow = thiele.problem(
        unknown="u(r, t)",
        equation="du/dt = (r*u'(r, t))'/r",
        domain={"r": [1, 2]},
        conditions=["u(r, 0) = 0", "u(1, t) = 1", "u(2, t) = 0"],
    )["profile"].name

    def transform(p):
        i, k = (lambda r, f=f: f(0, r * mpmath.sqrt(p)) for f in (mpmath.besseli, mpmath.besselk))
        return (k(1.5) * i(2) - i(1.5) * k(2)) / (p * (k(1) * i(2) - i(1) * k(2)))

    times = [0.004, 0.2, 1000.0]
    with mpmath.workdps(15):
        expected = [float(mpmath.invertlaplace(transform, t, method="talbot")) for t in times]
    return [export_once(hollow), export_once("film.flux")], times, expected


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_contours_with_bessel_functions_in_every_language(hollow_cylinder, language, tmp_path):
    exports, times, expected = hollow_cylinder
    calls = [(routines_of(exports)[0][0].name, [1.5, t]) for t in times]
    values = RUNNERS[language](tmp_path, LANGUAGES[language](exports, "results"), calls)
    assert [*map(float, values)] == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "language", [pytest.param(each, marks=[] if each == "python" else pytest.mark.slow) for each in LANGUAGES]
)
def test_exported_splines_match_the_solver(language, tmp_path):
    Ha, q = 10 ** np.random.default_rng(0).uniform((-4, -3), (7, 14), (30, 2)).T
    calls = [("second_order_film", point) for point in np.c_[Ha, 1 + q].tolist() + [[0.0, 2.0]]]
    calls += [("second_order_higbie", point) for point in ([10.0, 10.0, 1.0], [200.0, 10.0, 1.0])]
    source = export(["second_order.film", "second_order.higbie"], language, "results")
    *film, higbie, beyond = np.array(RUNNERS[language](tmp_path, source, calls), float)
    np.testing.assert_allclose(film, [*dedicated.floats("second_order.film", Ha=Ha, E_inf=1 + q), 1], 1e-10)
    assert higbie == pytest.approx(6.9634998, rel=1e-6) and math.isnan(beyond)


@pytest.mark.slow
def test_two_exports_link_into_one_program(run, tmp_path):
    for name in "ab":
        words = ("export", "slab.effectiveness", "--prefix", f"{name}_", "-o")
        assert run(*words, tmp_path / f"{name}.c", "--header").status == 0
        assert run(*words, tmp_path / f"{name}.f90", *["--module", "bed"] * (name == "b")).status == 0
    total = "a_slab_effectiveness(1{0}) + b_slab_effectiveness(2{0})"
    includes = '#include <stdio.h>\n#include "a.h"\n#include "a.h"\n#include "b.h"\n'
    (tmp_path / "main.c").write_text(f'{includes}int main(void) {{ printf("%.17g", {total.format("")}); }}\n')
    (tmp_path / "main.f90").write_text(f"use a_thiele\nuse bed\nprint *, {total.format('d0')}\nend\n")
    for compiler, suffix in ("cc", "c"), ("gfortran", "f90"):
        output_of(
            tmp_path, tool(compiler), "-Werror", *(f"{each}.{suffix}" for each in ("a", "b", "main")), "-lm"
        )
        assert float(output_of(tmp_path, "./a.out")) == pytest.approx(math.tanh(1) + math.tanh(2) / 2, 1e-15)


def test_a_header_is_not_overwritten_unasked(run, tmp_path):
    (tmp_path / "mine.h").write_text("mine")
    assert run("export", "film.flux", "-o", tmp_path / "mine.c", "--header").status == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_a_contour_under_strong_drift_is_right_or_nan(language, tmp_path):
    column = thiele.problem(
        unknown="u(x, t)",
        equation="du/dt = u''(x, t) - v*u'(x, t)",
        domain={"x": [0, 1]},
        conditions=["u(x, 0) = 0", "u(0, t) = 1", "u'(1, t) = 0"],
    )["profile"].name
    points = [[x, 0.5 / v, v] for v in (100.0, 1e3, 1e4, 1e5) for x in (0.2, 0.45, 0.5, 0.52, 0.6)]

    def in_endless_column(x, t, v):
        ahead, behind = (mpmath.erfc((x + side * v * t) / (2 * mpmath.sqrt(t))) for side in (-1, 1))
        return float(ahead + mpmath.exp(v * x) * behind) / 2

    exports = [export_once(column), export_once("film.flux")]
    calls = [(routines_of(exports)[0][0].name, point) for point in points]
    values = np.array(RUNNERS[language](tmp_path, LANGUAGES[language](exports, "results"), calls), float)
    given = ~np.isnan(values)
    assert given[:5].all()
    assert values[given] == pytest.approx(
        np.array([in_endless_column(*each) for each in points])[given], rel=1e-7, abs=0
    )


@pytest.fixture(scope="module")
def pulse_exports():
    membrane = thiele.problem(
        unknown="c(x, t)",
        equation="dc/dt = c''(x, t)",
        domain={"x": [0, 1]},
        conditions=["c(x, 0) = 0", "c(0, t) = Heaviside(t0 - t)", "c(1, t) = 0"],
        results={"J": "-c'(1, t)"},
    )
    return [export_once(membrane["J"].name), export_once("film.flux")]


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_tail_of_a_pulse_is_right_or_nan(pulse_exports, language, tmp_path):
    times, n = np.array([0.5, 1.2, 1.7, 2.0, 2.5, 3.0, 4.0, 5.0, 20.0]), np.arange(1, 40)[:, None]
    lacking, later = (
        (2 * (-1) ** n * np.exp(-((n * np.pi) ** 2) * abs(t))).sum(0) for t in (times, times - 1)
    )
    true = np.where(times < 1, 1 + lacking, lacking - later)
    calls = [(routines_of(pulse_exports)[0][0].name, [t, 1.0]) for t in times.tolist()]
    source = LANGUAGES[language](pulse_exports, "results")
    values = np.array(RUNNERS[language](tmp_path, source, calls), float)
    given = ~np.isnan(values)
    assert given[:4].all()
    assert values[given] == pytest.approx(true[given], rel=1e-8, abs=0)


@pytest.mark.slow
def test_an_export_notices_what_cancels_inside_a_transform(tmp_path):
    exports = [export_once("sphere_uptake.F")]
    times = np.geomspace(10, 1e16, 200)
    source = LANGUAGES["python"](exports, "results")
    (values,) = run_python(tmp_path, source, [("sphere_uptake_F", [times])])
    assert not np.isnan(values[:20]).any()
    assert np.nanmax(np.abs(values - 1)) < 1e-8


@pytest.fixture(scope="module")
def deep_pulse():
    medium = thiele.problem(
        unknown="c(x, t)",
        equation="dc/dt = c''(x, t)",
        domain={"x": [0, "oo"]},
        conditions=["c(x, 0) = 0", "c(0, t) = Heaviside(t0 - t)", "c(oo, t) = 0"],
        results={"J": "-c'(0, t)"},
    )
    return [export_of(medium[name], (), lambda _: None) for name in ("profile", "J")]


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_a_pulse_into_a_deep_medium_is_right_or_nan(deep_pulse, language, tmp_path):
    profile, flux = (routine.name for routine in routines_of(deep_pulse)[0])
    points = [(x, t) for t in (0.5, 3.0, 1e4, 1e8, 1e14) for x in (0.0, 1e-8, 1.0, 3 * t**0.5)]
    calls = [*((profile, [x, t, 1.0]) for x, t in points), (flux, [1e14, 1.0])]
    *values, late = map(float, RUNNERS[language](tmp_path, LANGUAGES[language](deep_pulse, "results"), calls))

    def after_step(x, t):
        return mpmath.erfc(x / (2 * mpmath.sqrt(t))) if t > 0 else 0

    with mpmath.workdps(60):
        true = np.array([float(after_step(x, t) - after_step(x, t - 1)) for x, t in points])
    given = ~np.isnan(values)
    assert given[:12].all()
    assert np.array(values)[given] == pytest.approx(true[given], rel=1e-8, abs=0)
    assert late == pytest.approx(-1e-21 / (2 * math.sqrt(math.pi)), rel=1e-13, abs=0)
