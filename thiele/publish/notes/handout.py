"""Put the parts of the notes together."""

from collections.abc import Iterator, Sequence

from thiele.publish.notes import document as doc
from thiele.publish.notes import record
from thiele.publish.notes.gathering import Material

Chapters = Sequence[tuple[doc.Outline, Material]]
_DEFAULT_TITLE = "Mass transfer with chemical reaction"
_APPENDIX = "Appendix: how the results were checked"


def outlines(topics: Sequence[str], sheet: doc.Sheet, titled: bool, fragments: bool) -> list[doc.Outline]:
    """A topic by itself has no number, and stands under a heading only if the handout has another title."""
    alone = len(topics) == 1 and not fragments
    found: list[doc.Outline] = []
    for count, topic in enumerate(topics, 1):
        key = doc.key_of(topic) + "-exercises" * (sheet == "exercises")
        while key.lower() in (each.key.lower() for each in found):
            key += f"-{count}"
        found.append(doc.Outline(sheet, key, "" if alone else str(count), 1 if alone and not titled else 2))
    return found


def document(chapters: Chapters, title: str | None) -> doc.Document:
    outline, first = chapters[0]
    suffix = f": {outline.sheet}" if outline.sheet in ("exercises", "solutions") else ""
    blocks = [block for chapter in chapters for block in _chapter(*chapter)]
    images = {name: image for _, material in chapters for name, image in material.images.items()}
    title = title or (first.part.title if len(chapters) == 1 else _DEFAULT_TITLE)
    return doc.Document(title + suffix, [*blocks, *_appendix(chapters, 1)], images)


def fragment(outline: doc.Outline, material: Material) -> doc.Document:
    blocks = [*_chapter(outline, material), *_appendix([(outline, material)], 2)]
    return doc.Document(material.part.title, blocks, material.images)


def _chapter(outline: doc.Outline, material: Material) -> Iterator[doc.Block]:
    if outline.level > 1:
        yield doc.SectionTitle(1, material.part.title, f"sec:{outline.key}", outline.number)
    yield from material.part.blocks
    if outline.sheet != "exercises":
        yield record.summary(material.part, material.record)
    yield from material.part.symbols


def _appendix(chapters: Chapters, level: int) -> Iterator[doc.Block]:
    checked = [(material.part, material.record) for _, material in chapters if material.record]
    if checked:
        yield doc.SectionTitle(level, _APPENDIX)
        yield doc.Paragraph([record.EXPLANATION])
    for part, found in checked:
        if len(checked) > 1:
            yield doc.SectionTitle(level + 1, part.title)
        yield from record.details(part, found)
