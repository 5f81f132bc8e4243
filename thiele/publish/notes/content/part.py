"""All that the notes say about one derivation."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from derive.model import Derivation, Step
from derive.notation.writing import notation_of
from thiele.publish.notes import document as doc
from thiele.publish.notes.content import selection, steps
from thiele.publish.notes.content.basis import tally
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.examples import examples
from thiele.publish.notes.content.figures import CLOSING, OPENING, figures
from thiele.publish.notes.content.glossary import Glossary
from thiele.publish.notes.content.narrative import narrative
from thiele.publish.notes.content.passages import passages
from thiele.publish.notes.content.slips import slips
from thiele.publish.notes.content.summary import summary


def part_of(derivation: Derivation, symbols: Mapping[str, str], outline: doc.Outline) -> doc.Part:
    sheet, solved = outline.sheet, outline.sheet != "exercises"
    notation = notation_of(derivation).renamed(symbols)
    chapter = Chapter(
        derivation, notation, _steps(derivation, sheet), outline.key, outline.number, outline.level
    )
    glossary = None
    if sheet == "notes" or sheet == "solutions":
        planned, glossary = passages(chapter), Glossary(chapter)
        chapter = replace(chapter, displays=[each.steps for each in planned if each.numbered])
        pictures = figures(chapter, solved)
        body = [
            *narrative(chapter, planned, pictures, glossary, sheet == "solutions"),
            *pictures.get(CLOSING, ()),
        ]
    else:
        pictures = figures(chapter, solved)
        body = [*steps.steps(chapter, sheet)]
        body += [block for place, blocks in pictures.items() if place != OPENING for block in blocks]
    body += [*examples(chapter, derivation.examples, solved, glossary), *slips(chapter, solved)]
    body += summary(chapter) if sheet == "notes" else ()
    blocks = [*_opening(chapter, pictures.get(OPENING, ())), *body]
    results = {name: chapter.references[step.number] for step in chapter.steps for name in step.results}
    return doc.Part(
        derivation.title,
        blocks,
        list(steps.symbols(chapter, body)),
        results,
        tally(chapter, derivation.steps),
    )


def _steps(derivation: Derivation, sheet: doc.Sheet) -> Sequence[Step]:
    if sheet == "results":
        return selection.result_steps(derivation)
    return selection.exercise_steps(derivation) if sheet == "exercises" else derivation.steps


def _opening(chapter: Chapter, drawings: Sequence[doc.Block]) -> Iterator[doc.Block]:
    derivation = chapter.derivation
    if derivation.statement:
        yield doc.Paragraph(chapter.prose(derivation.statement))
    words: list[doc.Inline] = []
    for drawing in drawings:
        if isinstance(drawing, doc.Picture):
            words += [drawing.reference, " shows the system. "]
    if items := steps.assumptions(chapter):
        yield doc.Paragraph([*words, "The model rests on these assumptions:"])
        yield doc.Bullets(items)
    elif words:
        yield doc.Paragraph(words, aside=True)
    yield from drawings
