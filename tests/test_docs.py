"""The manual's commands and Python are run, and must print what the manual shows."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import thiele

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def agrees(shown, printed):
    return doctest.OutputChecker().check_output(shown.strip(), printed.strip(), LOOSELY)


def run_console(block, run):
    for line, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *words = shlex.split(line.replace("\\\n", " "), comments=True)
        if program == "cat":
            assert agrees(shown, Path(*words).read_text(encoding="utf-8")), line
            continue
        assert program == "thiele", line
        words, target = (words[:-2], words[-1]) if words[-2:-1] == [">"] else (words, None)
        status, out, err = run(*words)
        assert status < 2 or shown.startswith("thiele: "), f"{line}\n{err}"
        if target:
            Path(target).write_text(out, encoding="utf-8")
        elif shown.strip():
            assert any(agrees(shown, printed) for printed in (out, out + err, err + out)), (
                f"{line}\n{out}{err}"
            )


def run_python(block, names, page):
    if ">>>" not in block:
        exec(compile(block, page, "exec"), names)
        return
    test = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
    assert doctest.DocTestRunner(optionflags=LOOSELY).run(test, clear_globs=False).failed == 0
    names.update(test.globs)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_examples_of_a_page(page, run, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    names = {"__name__": "manual"}
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console":
            run_console(block, run)
        else:
            run_python(block, names, page.name)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([\w./-]+\.\w+|[\w./-]+/)(?:#[\w-]*)?\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in thiele.__all__:
        assert getattr(thiele, name).__doc__, name
        assert f"`{name}" in manual
