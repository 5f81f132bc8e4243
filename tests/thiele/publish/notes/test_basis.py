"""The notes mark each asserted line, and count the steps of each kind as the steps themselves do."""

import re
from collections import Counter
from dataclasses import replace

import pytest

from derive import catalogue
from thiele.publish.notes import document as doc
from thiele.publish.notes import record
from thiele.publish.notes.content import narrative, part, steps
from thiele.publish.notes.content.basis import caveat
from thiele.publish.notes.formats import markdown
from thiele.publish.notes.showing import show

MARK = "asserted, not checked"
WORDS = {
    "computed": "computed from earlier lines",
    "proved": "written out and proved",
    "numerical": "written out and checked numerically",
    "asserted": "asserted without a check",
}


@pytest.fixture(autouse=True)
def only_the_steps(monkeypatch):
    for module in (narrative, steps):
        monkeypatch.setattr(module, "accuracy", lambda *_: ["is close."])
    monkeypatch.setattr(part, "figures", lambda *_: {})
    for name in ("examples", "slips"):
        monkeypatch.setattr(part, name, lambda *_: [])


def counted(page):
    found = {basis: re.search(rf"(\d+) (?:was|were) {words}", page) for basis, words in WORDS.items()}
    return {basis: int(match[1]) for basis, match in found.items() if match}


def own_counts(derivation):
    return Counter(step.basis for step in derivation.steps if step.basis != "given")


@pytest.mark.parametrize("sheet", ["notes", "full", "solutions"])
@pytest.mark.parametrize(("topic", "asserted"), [("graetz", 2), ("series", 1), ("slab", 0)])
def test_the_notes_mark_and_count(topic, asserted, sheet):
    derivation = catalogue.derivation(topic)
    made = part.part_of(derivation, {}, doc.Outline(sheet, topic, "", 1))
    for log in (None, record.CheckLog([])):
        page = markdown.render(doc.Document("", [*made.blocks, record.summary(made, log)]))
        assert counted(page) == own_counts(derivation)
        assert page.count(MARK) == counted(page).get("asserted", 0) == asserted


@pytest.mark.parametrize("format", ["text", "latex", "markdown", "html"])
def test_show_marks_counts_and_cites(format):
    derivation = catalogue.derivation("graetz")
    page = " ".join(show(derivation, format).split())
    assert (page.count(MARK), counted(page)) == (2, own_counts(derivation))
    if format == "text":
        first, second = (step.number for step in derivation.steps if step.basis == "asserted")
        assert f"({first}) This step is {MARK}" in page and f"namely ({first}) and ({second})." in page


def test_a_shared_display_says_which_of_its_steps_is_asserted():
    sound = catalogue.derivation("slab").steps[-1]
    bare = replace(sound, checks=(), is_computed=False)
    assert caveat([sound, sound]) == ""
    assert caveat([sound, bare]) == f"Of these steps, the second is {MARK}."
    assert caveat([bare, bare]) == f"These steps are {MARK}."
