"""No command writes over a file that it reads."""

import sys
from pathlib import Path

import pytest

import thiele
from derive.catalogue.cache import CacheEntry
from derive.support.files import protecting_inputs, read_text, write_file

FILES = {
    "own.md": "$1 + 1 = 2$\n",
    "main.tex": "\\input{part}\n",
    "part.tex": "$1 + 1 = 2$\n",
    "page.rst": ".. include:: own.md\n",
    "rows.csv": "phi\n1\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
    Path("soft").symlink_to("own.md")
    Path("hard").hardlink_to("own.md")
    yield
    assert {name: Path(name).read_text() for name in FILES} == FILES


@pytest.mark.parametrize(
    "command",
    [
        *(f"check own.md --html {name}" for name in ("own.md", "soft", "hard", "new/../own.md")),
        "check main.tex --html part.tex",
        "check page.rst --html own.md",
        "check . --html own.md",
        "table slab.effectiveness --from rows.csv -o rows.csv",
    ],
)
def test_an_input_is_not_overwritten_even_by_force(run, command):
    outcome = run(*command.split(), "--force")
    assert outcome.status == 2 and "it is being read" in outcome.err


def test_nor_is_the_file_behind_standard_input(run, monkeypatch):
    with open("rows.csv") as rows:
        monkeypatch.setattr(sys, "stdin", rows)
        assert run("table", "slab.effectiveness", "--from", "-", "-o", "rows.csv", "--force").status == 2


@pytest.mark.slow
def test_nor_is_a_problem_file_or_a_notation_file(run):
    problem = (Path(__file__).parents[3] / "docs/examples/biofilm.toml").read_text()
    Path("mine.toml").write_text(problem)
    outcome = run("export", "mine.toml", "-l", "c", "-o", "mine.toml", "--force")
    assert "it is being read" in outcome.err and Path("mine.toml").read_text() == problem
    Path("notes.html").write_text("")
    with pytest.raises(thiele.InputError, match="it is being read"):
        thiele.notes("film", ".", notation="notes.html", checks=False, overwrite=True)


def test_a_report_inside_the_folder_that_it_is_about_can_be_renewed(run):
    first, second = (run("check", ".", "--html", "report.html", "--force") for _ in range(2))
    assert first.status == 0 and second == first


def test_what_an_earlier_call_read_may_be_rewritten():
    write_file(Path("draft"), "old")
    with protecting_inputs():
        read_text(Path("draft"), 10)
    with protecting_inputs():
        write_file(Path("draft"), "new", overwrite=True)
    assert Path("draft").read_text() == "new"


def test_the_cache_may_renew_an_entry_that_it_has_read():
    entry = CacheEntry(b"renewed", "test")
    with protecting_inputs():
        for text in "old", "new":
            entry.write(text)
            assert entry.read(str) == text
