"""Paragraphs hold the same steps as the ledger does, in fewer displays."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from derive import catalogue
from derive.notation.layout import tree
from derive.notation.writing import notation_of
from thiele.checker import check
from thiele.publish.notes import document as doc
from thiele.publish.notes.content import narrative, selection
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.glossary import Glossary
from thiele.publish.notes.content.passages import passages
from thiele.publish.notes.formats import markdown

BIOFILM = str(Path(__file__).parents[4] / "docs" / "examples" / "biofilm.toml")
TOPICS = ["film", "slab", "series", "second_order", BIOFILM]


@pytest.fixture(autouse=True)
def without_measuring(monkeypatch):
    monkeypatch.setattr(narrative, "accuracy", lambda *_: ["is close."])


@cache
def composed(topic):
    derivation = catalogue.derivation(topic)
    chapter = Chapter(derivation, notation_of(derivation), derivation.steps, "key")
    planned = passages(chapter)
    chapter = replace(chapter, displays=[each.steps for each in planned if each.numbered])
    return chapter, list(narrative.narrative(chapter, planned, {}, Glossary(chapter), False))


def displays(blocks):
    return [block for block in blocks if isinstance(block, doc.NumberedEquation)]


def words(blocks):
    proses = [getattr(block, part, ()) for block in blocks for part in ("lead", "after", "prose")]
    return [part for prose in proses for part in prose]


@pytest.mark.parametrize("topic", TOPICS)
def test_every_step_is_printed_and_keeps_its_label(topic):
    chapter, blocks = composed(topic)
    chains = [node for node in tree.walk(blocks) if isinstance(node, tree.Chain)]
    printed = {(chain.first, link) for chain in chains for link in chain.links}
    for step in chapter.steps:
        stated = chapter.stated(step).node
        assert {(stated.first, link) for link in stated.links} <= printed, step.text
    labels = [part.label for part in words(blocks) if isinstance(part, doc.Anchor)]
    labels += [block.reference.label for block in displays(blocks) if block.reference]
    assert sorted(labels) == sorted(map(chapter.label, chapter.steps))


@pytest.mark.parametrize("topic", TOPICS)
def test_only_results_and_cited_lines_are_numbered(topic):
    chapter, blocks = composed(topic)
    cited = {part for part in words(blocks) if isinstance(part, doc.CrossReference)}
    parts = words(blocks)
    for index in (index for index, part in enumerate(parts) if part == " to "):
        first, last = (int(parts[index + side].number) for side in (-1, 1))
        cited |= {each for each in chapter.references.values() if first < int(each.number) < last}
    results = {chapter.references[step.number] for step in chapter.steps if step.results}
    assert {block.reference for block in displays(blocks)} - {None} == cited | results


def test_the_longest_chapter_has_about_half_the_displays():
    chapter, blocks = composed("second_order")
    assert len(displays(blocks)) <= 0.5 * len(chapter.steps)


def test_the_slab_reads_as_paragraphs():
    page = markdown.render(doc.Document("", composed("slab")[1]))
    assert r"\zeta = \frac{z}{L}, \qquad \Gamma = \frac{c}{c_0}, \qquad \phi = " in page
    assert "$C_{1} = 1$" in page
    assert r"\mathrm{d}\zeta = \frac{\tanh\phi}{\phi}" in page
    assert page.count("the diffusivity") == 1


def test_a_selection_keeps_the_legend():
    derivation = catalogue.derivation("film")
    name, line = "film.coefficient", derivation.steps[3]
    assert line not in selection.result_steps(derivation)
    results = {**derivation.results, name: replace(derivation.results[name], legend=(line.equation,))}
    for select in (selection.result_steps, selection.exercise_steps):
        assert line in select(replace(derivation, results=results))


@pytest.mark.slow
def test_the_checker_takes_no_step_on_the_way_for_a_slip(tmp_path):
    path = tmp_path / "notes.md"
    path.write_text(markdown.render(doc.Document("The stagnant film", composed("film")[1])), encoding="utf-8")
    findings = check(path)
    assert [each for each in findings if each.fails or each.doubt] == []
    assert sum(each.verdict == "correct" for each in findings) >= 8
