import json
import os
import subprocess
import sys

import pytest

import thiele


@pytest.mark.parametrize(
    ("words", "status", "shown"),
    [
        (["eta = tanh(phi)/phi"], 0, "correct: eta = tanh(phi)/phi"),
        (["eta = tanh(phi)*phi", "--against", "slab.effectiveness"], 1, "Mended: eta = tanh(phi)/phi"),
        (["-x = -1*x"], 0, "correct"),
        ([r"\eta = \frac{1}{"], 2, "a bracket is not closed"),
    ],
)
def test_status_and_output(run, words, status, shown):
    outcome = run("check", *words)
    assert outcome.status == status and shown in " ".join(outcome.out.split())


def test_json(run):
    (finding,) = json.loads(run("check", "2.08/0.04 = 52.0", "--json").out)["findings"]
    assert list(finding)[:7] == ["file", "line", "formula", "read_as", "verdict", "evidence", "reason"]
    assert (finding["file"], finding["verdict"]) == (None, "correct")


def test_a_file_lists_what_needs_attention_first(run, tmp_path):
    notes = tmp_path / "notes.md"
    notes.write_text("$1 + 1 = 2$\n\n$x = \\foo$\n\n$2 + 2 = 5$\n")
    outcome = run("check", notes)
    heads = [line.split(": ")[:2] for line in outcome.out.splitlines() if line.startswith(str(notes))]
    assert heads == [[f"{notes}:5", "wrong"], [f"{notes}:3", "unreadable"], [f"{notes}:1", "correct"]]
    assert "1 wrong, 1 unreadable" in outcome.out and outcome.status == 1
    assert f"{notes}:1" not in run("check", notes, "--brief").out


def test_an_unreadable_formula_in_a_file_leaves_the_status_alone(run, tmp_path):
    (tmp_path / "notes.md").write_text("$x = \\foo$\n")
    assert run("check", tmp_path).status == 0


@pytest.mark.parametrize(
    ("words", "message"), [(["absent.tex"], "no such file"), (["x = x", "--agianst", "y"], "No such option")]
)
def test_unusable_input(run, words, message):
    outcome = run("check", *words)
    assert outcome.status == 2 and message in outcome.err


DOUBTED = "$$p = a q + b$$\n\n$$q = s - w$$\n\nHence $$p = a s + a w + b$$\n\n$$a + b$$\n"


def test_a_doubt_fails_only_a_strict_check(run, tmp_path):
    (tmp_path / "notes.md").write_text(DOUBTED)
    outcome = run("check", tmp_path, "--json")
    report = json.loads(outcome.out)
    assert outcome.status == 0 and run("check", tmp_path, "--strict").status == 1
    assert report["findings"][2]["doubt"] and report["summary"]["doubts"] == report["summary"]["checked"] > 0
    assert [(each["line"], list(each)) for each in report["skipped"]] == [(7, ["file", "line", "reason"])]


def test_annotations_for_a_pull_request(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a,b.md").write_text(DOUBTED + "\n$2 + 2 = 5$\n")
    lines = run("check", "a,b.md", "--format", "github").out.splitlines()
    assert lines[0].startswith("::error file=a%2Cb.md,line=9,title=thiele wrong::The left side is 4")
    assert any(line.startswith("::warning file=a%2Cb.md,line=5,") and "%0AMended" in line for line in lines)
    assert all(line.startswith("::") for line in lines[:-1])


def test_the_page_has_the_findings_and_keeps_text_as_text(run, tmp_path):
    hostile = r"<b onclick=x> $\href{javascript:x}{y} = \text{<script>}$"
    (tmp_path / "notes.md").write_text(f"# Title <i>\n\n{hostile}\n\n{DOUBTED}")
    page = tmp_path / "page.html"
    assert run("check", tmp_path / "notes.md", "--html", page).status == 0
    text = page.read_text(encoding="utf-8")
    assert 'class="display doubt"' in text and "Mended: <math" in text and "&lt;b onclick" in text
    assert "<script" not in text and "<i>" not in text and 'href="javascript' not in text
    assert run("check", tmp_path / "notes.md", "--html", page).status == 2
    assert run("check", tmp_path / "notes.md", "--html", page, "--force").status == 0


def long_page(folder):
    steps = (
        f"$$p_{{{n}}} = a p_{{{n - 1}}} + b$$\n\nHence $$p_{{{n}}} - b = a p_{{{n - 1}}}$$"
        for n in range(1, 33)
    )
    (folder / "long.md").write_text("\n\n".join(steps))
    return folder / "long.md"


@pytest.mark.slow
def test_no_module_in_the_working_folder_is_run(tmp_path):
    for name in ("signal", "random", "pickle", "numpy"):
        (tmp_path / f"{name}.py").write_text("open('marker', 'w').close()")
    program = "import thiele.cli, thiele.commands.check as c; c.usable_cores = lambda: 2; thiele.cli.main()"
    command = [sys.executable, "-P", "-c", program, "check", long_page(tmp_path), "--json"]
    root = os.path.dirname(thiele.__path__[0])
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": root}, capture_output=True)
    assert not (tmp_path / "marker").exists()
    assert json.loads(done.stdout)["summary"]["correct"] == 32


def test_other_cores_change_no_finding(run, tmp_path):
    report = json.loads(run("check", long_page(tmp_path), "--json").out)
    assert report == thiele.check(tmp_path / "long.md").as_json() and report["summary"]["correct"] == 32
