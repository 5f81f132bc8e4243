import json

import pytest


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
