"""The manual's reference of all results: `python -m thiele.publish.notes.reference` rewrites it."""

from collections.abc import Iterator
from pathlib import Path

from derive import catalogue
from derive.model import Derivation, Step, name_of
from derive.notation.layout import tree
from derive.notation.writing import notation_of
from derive.support.files import write_file
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.selection import explanations
from thiele.publish.notes.content.steps import signature, unit_cell
from thiele.publish.notes.formats import markdown

_COLUMNS = {"Name": 0.14, "Symbol": 0.12, "Meaning": 0.4, "Unit": 0.17, "Domain": 0.17}


def reference() -> str:
    opening: doc.Prose = [
        "Every result of the core topics, with its formula, and the units and domains of its parameters. ",
        doc.Code("thiele show RESULT"),
        " derives one, and ",
        doc.Code("thiele value RESULT name=number ..."),
        " evaluates it. This page is written by ",
        doc.Code("python -m thiele.publish.notes.reference"),
        ".",
    ]
    topics = (block for name in catalogue.topic_names() for block in _topic(catalogue.derivation(name)))
    return markdown.render(doc.Document("Results", [doc.Paragraph(opening), *topics]))


def _topic(derivation: Derivation) -> Iterator[doc.Block]:
    chapter = Chapter(derivation, notation_of(derivation), (), derivation.name)
    used = {
        name_of(each)
        for result in derivation.results.values()
        for each in (result.symbol, *result.parameters)
    }
    rows: list[list[doc.Prose]] = [
        [
            [doc.Code(name)],
            [chapter.formula(tree.Name(name))],
            chapter.prose(quantity.meaning),
            unit_cell(chapter, quantity.unit),
            [doc.Code(str(quantity.domain))],
        ]
        for name, quantity in derivation.quantities.items()
        if name in used
    ]
    yield doc.SectionTitle(1, f"{derivation.name}: {derivation.title}")
    yield doc.Tabular(_COLUMNS, rows)
    before: list[Step] = []
    for step in derivation.steps:
        for name in step.results:
            yield _result(chapter, step, name)
            inner = explanations(derivation, step)
            if inner and inner == before:
                yield doc.Paragraph(["with the same equations as for the result before."])
            else:
                yield from (
                    doc.NumberedEquation(chapter.stated(line), ["where"] * (line == inner[0]))
                    for line in inner
                )
            before = inner


def _result(chapter: Chapter, step: Step, name: str) -> doc.NumberedEquation:
    result = chapter.derivation.results[name]
    lead: list[doc.Inline] = [signature(result), ": ", *chapter.prose(result.meaning), "."]
    if result.approximation:
        lead += [" It approximates ", doc.Code(result.approximation.exact), "."]
    if result.solver:
        lead.append(" It has no closed form, and is solved numerically.")
    return doc.NumberedEquation(chapter.stated(step), lead)


if __name__ == "__main__":
    write_file(Path(__file__).parents[3] / "docs" / "results.md", reference(), overwrite=True)
