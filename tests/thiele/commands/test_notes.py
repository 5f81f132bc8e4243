import re
import warnings
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from numeric.crosscheck import Check
from thiele.publish.notes import gathering
from thiele.publish.notes.record import CheckLog


@pytest.fixture(autouse=True)
def one_core(monkeypatch):
    monkeypatch.setattr(gathering, "usable_cores", lambda: 1)


@pytest.fixture
def draft(run, tmp_path):
    """Notes on the film, whose one figure is kept from test to test."""
    return lambda *words: run("notes", "film", "-o", tmp_path, "--skip-checks", *words)


def test_html_is_the_default_and_records_the_checks_that_were_run(run, tmp_path):
    status, out, _ = run("notes", "film", "-o", tmp_path / "new")
    assert (status, out) == (0, f"{tmp_path / 'new' / 'notes.html'}\n")
    page = (tmp_path / "new" / "notes.html").read_text(encoding="utf-8")
    for part in (
        "<h1>The stagnant film</h1>",
        "assumptions",
        "Symbols",
        "<mfrac>",
        "boxed",
        "mpmath",
        "solve_bvp",
    ):
        assert part in page
    assert "<script" not in page
    assert all(re.match("#|data:", address) for address in re.findall(r'(?:src="|href="|url\()(.{5})', page))
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r'id="(.*?)"', page))


def test_checks_that_were_not_run_are_not_claimed(draft, tmp_path):
    draft("--format", "markdown")
    page = (tmp_path / "notes.md").read_text(encoding="utf-8")
    assert "cross-check was not run" in page
    assert "mpmath" not in page


def test_a_failed_check_is_recorded_and_sets_the_status(run, tmp_path, monkeypatch):
    passed = Check("film.profile", "solver", "a solver", 1e-12, 1e-8)
    unmade = replace(passed, result="film.coefficient", error=None, note="no solution")
    failing = CheckLog([passed, replace(passed, result="film.flux", error=0.5), unmade])
    monkeypatch.setattr(gathering, "_record", lambda _: failing)
    monkeypatch.setenv("THIELE_CACHE", str(tmp_path / "cache"))
    status, _, err = run("notes", "film", "-o", tmp_path, "--format", "markdown")
    assert status == 1
    assert "film.flux failed the cross-check" in err
    page = (tmp_path / "notes.md").read_text(encoding="utf-8")
    assert "$0.5$ **failed**" in page
    assert re.search(r"a solver \(no solution\) .* \*\*not made\*\*", page)
    assert "The cross-check **failed** for (3)" in page
    assert re.search(r"boxed\{N = .*\(3\)", page)
    assert not list((tmp_path / "cache").glob("*.checks"))


def test_checks_are_kept_until_the_file_changes_and_the_notes_say_so(run, tmp_path, monkeypatch):
    problem, runs = tmp_path / "layer.toml", []
    statement = 'unknown = "c(x)"\nequation = "c\'\'(x) = 0"\ndomain = { x = ["0", "1"] }\n'

    def record(topic):
        runs.append(topic)
        return CheckLog([Check(f"{topic}:profile", "solver", "a solver", 1e-12, 1e-8)])

    def page(*words):
        assert run("notes", problem, "-o", tmp_path, "--force", *words).status == 0
        return (tmp_path / "notes.html").read_text(encoding="utf-8")

    monkeypatch.setattr(gathering, "_record", record)
    monkeypatch.setattr(gathering, "_images", lambda *_: {"system": "", "profile": ""})
    problem.write_text(statement + 'conditions = ["c(0) = 0", "c(1) = 37"]')
    first, second = page(), page()
    assert len(runs) == 1
    assert "not run afresh" not in first
    assert re.sub(" The checks were not run afresh[^<]*", "", second) == first != second
    assert page("--fresh") == first
    problem.write_text(statement + 'conditions = ["c(0) = 0", "c(1) = 41"]')
    third = page()
    assert len(runs) == 3
    assert "<mn>41</mn>" in third
    assert "not run afresh" not in third


def test_slides_need_no_tex_for_their_source(draft, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, _, err = draft("--format", "slides")
    assert status == 0
    assert "No TeX was found" in err
    assert "{beamer}" in (tmp_path / "slides.tex").read_text(encoding="utf-8")


def test_word_has_native_equations_and_keeps_text_as_text(draft, tmp_path):
    status, _, err = draft("--format", "docx", "--title", "<b>$x$ & *y*")
    assert (status, err) == (0, "")
    with zipfile.ZipFile(tmp_path / "notes.docx") as archive:
        body = ElementTree.fromstring(archive.read("word/document.xml"))
        assert [name for name in archive.namelist() if name.endswith(".png")]
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                ElementTree.fromstring(archive.read(name))
        styles = ElementTree.fromstring(archive.read("word/styles.xml"))
    (lead,) = (style for style in styles if "Lead" in style.attrib.values())
    assert lead.find(".//{*}keepNext") is not None
    words = "".join(body.itertext())
    assert "<b>$x$ & *y*" in words
    assert "\\" not in words
    assert len(body.findall(".//{*}borderBox")) == 3


def test_only_warnings_that_are_for_the_user_are_passed_on(draft, monkeypatch):
    class OfLibrary(UserWarning, DeprecationWarning):
        pass

    def write_notes(*_, **__):
        warnings.warn("an old name", OfLibrary, stacklevel=1)
        warnings.warn("a line is too wide", stacklevel=1)
        return []

    monkeypatch.setattr("thiele.publish.notes.publishing.write_notes", write_notes)
    assert draft().err == "thiele: a line is too wide\n"


def test_results_only(draft, tmp_path):
    draft("--format", "tex", "--detail", "results")
    source = (tmp_path / "notes.tex").read_text(encoding="utf-8")
    assert source.count(r"\boxed") == 3
    assert r"\Delta C = C_b - C_s" in source
    assert "C_1" not in source.replace("{", "")


def test_exercises_hide_the_steps_that_the_solutions_have(draft, tmp_path):
    draft("--format", "markdown", "--exercises")
    sheet, solutions = (
        (tmp_path / name).read_text(encoding="utf-8") for name in ("exercises.md", "solutions.md")
    )
    assert "integration constant" not in sheet
    assert "integration constant" in solutions
    assert sheet.count("Show that") == 3
    assert re.findall(r"Exercise \d", sheet) == re.findall(r"Exercise \d", solutions)


def test_fragments_keep_their_labels_whatever_the_detail(draft, tmp_path):
    labels = {}
    for detail in ("results", "steps", "full"):
        draft("--format", "tex", "--fragments", "--detail", detail, "--force")
        source = (tmp_path / "film.tex").read_text(encoding="utf-8")
        assert r"\documentclass" not in source
        labels[detail] = re.findall(r"\\(?:step)?label\{(eq:.*?)\}", source)
        assert set(re.findall(r"\\eqref\{(.*?)\}", source)) <= set(labels[detail])
        assert re.search(r"\\label\{eq:film.coefficient\}\n\\boxed\{k_c = .*\\frac\{D\}\{\\delta\}\}", source)
    assert source.count(r"\begin{equation}") == len(labels["full"]) == 19
    assert set(labels["results"]) < set(labels["steps"])
    assert sorted(labels["steps"]) == sorted(labels["full"])


def test_without_tex_the_source_is_kept(draft, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    status, _, err = draft("--format", "pdf")
    assert status == 2
    assert "Install TeX Live" in err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["figures", "notes.tex"]


def test_a_users_file_is_kept_unless_forced(draft, tmp_path):
    (tmp_path / "solutions.html").write_text("mine")
    status, _, err = draft("--exercises")
    assert status == 2
    assert "--force" in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert draft("--exercises", "--force").status == 0
    assert "Exercise 1" in (tmp_path / "solutions.html").read_text(encoding="utf-8")


def test_a_file_is_no_folder(run, tmp_path):
    (tmp_path / "notes.pdf").write_text("mine")
    status, _, err = run("notes", "film", "-o", tmp_path / "notes.pdf")
    assert status == 2
    assert "is not a folder" in err


def test_letters_that_tex_lacks_are_named(draft):
    status, _, err = draft("--format", "tex", "--title", "Плёнка φ")
    assert status == 0
    assert "pdfLaTeX has no letters for П" in err
    assert "φ" not in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["slap"], "Nearest: slab"),
        (["slab.flux"], "whole topics, such as slab"),
        (["--format", "odt"], "Choices: html, tex, pdf, markdown, slides, docx"),
        (["--detail", "some"], "Choices: steps, full, results"),
        (["--fragments"], "--format tex"),
        (["--exercises", "--detail", "results"], "every step"),
        (["--title", "x" * 301], "limit of 300"),
    ],
)
def test_bad_input_writes_nothing(draft, tmp_path, words, message):
    status, _, err = draft(*words)
    assert status == 2
    assert message in err
    assert not list(tmp_path.iterdir())
