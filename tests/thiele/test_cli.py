import os
import subprocess
import sysconfig
from pathlib import Path

import pytest

import thiele

COMMAND = Path(sysconfig.get_path("scripts")) / "thiele"


def in_a_process(*words, folder=None, **environment):
    return subprocess.run([COMMAND, *words], cwd=folder, env=os.environ | environment, capture_output=True)


def test_the_users_own_modules_do_not_shadow_ours(tmp_path):
    for name in ("derive.py", "numeric.py"):
        (tmp_path / name).write_text("raise SystemExit('the wrong module')")
    done = in_a_process("crosscheck", "film.flux", "series.rate", folder=tmp_path)
    assert (done.returncode, b"0 failed" in done.stdout) == (0, True), done.stderr


def test_an_ascii_locale_loses_nothing():
    done = in_a_process("list", "weisz", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    assert "Weisz–Prater" in done.stdout.decode("utf-8")


def test_examples_are_copied_but_never_over_the_users_files(run, tmp_path):
    assert run("examples", "-o", tmp_path).status == 0
    assert len(list(tmp_path.glob("*.toml"))) == 6
    (tmp_path / "biofilm.toml").write_text("mine")
    status, _, message = run("examples", "-o", tmp_path)
    assert (status, (tmp_path / "biofilm.toml").read_text()) == (2, "mine")
    assert "--force" in message


def test_a_derivation_gives_its_results_by_name():
    slab = thiele.derivation("slab")
    assert slab["effectiveness"] is slab["slab.effectiveness"]
    with pytest.raises(thiele.InputError, match="Nearest: effectiveness"):
        slab["efectiveness"]


def test_a_parameter_given_twice_is_refused():
    with pytest.raises(thiele.InputError, match="phi is given twice"):
        thiele.value("slab.effectiveness", {"phi": 1}, phi=2)


def test_text_that_the_locale_cannot_decode_is_refused(run):
    status, _, message = run("notes", "film", "-o", "unused", "--title", "\udcc3\udc9cbung")
    assert (status, "UTF-8 locale" in message) == (2, True)


def test_results_and_problems_stand_for_their_names():
    slab = thiele.problem(
        unknown="c(x)",
        equation="c''(x) = lambda*c(x)",
        domain={"x": [0, "oo"]},
        conditions=["c(0) = 1", "c(oo) = 0"],
        results={"N": "-c'(0)"},
    )
    assert float(thiele.value(slab["N"], lambda_=9)) == 3
    assert thiele.table(slab["N"], lambda_=[4, 9])[slab["N"].name] == [2, 3]
    assert "sqrt" in thiele.export(slab, "c")
    assert "tanh" in thiele.export("slab.effectiveness", "c")


def test_a_fault_of_our_own_exits_3(run, monkeypatch):
    monkeypatch.setattr("numeric.values.value", lambda *_: 1 / 0)
    done = run("value", "slab.effectiveness", "phi=1")
    assert done.status == 3
    assert "fault in Thiele" in done.err and "Traceback" not in done.err


@pytest.mark.parametrize("words", [[], ["check"], ["plot"]])
def test_help_shows_no_python_type_beside_flags_and_arguments(run, words):
    shown = run(*words, "--help").out
    assert "--help" in shown and not any(word in shown for word in ("<bool>", "BOOLEAN", "list["))
