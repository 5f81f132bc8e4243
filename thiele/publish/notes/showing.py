"""One derivation or one result, for a terminal, a notebook or the clipboard."""

import shutil
from dataclasses import replace
from pathlib import Path

from derive.model import Derivation
from derive.support.errors import InputError, unknown_name
from derive.support.turns import in_turn
from thiele.publish.notes import document as doc
from thiele.publish.notes.content import steps
from thiele.publish.notes.content.basis import tally
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.examples import examples
from thiele.publish.notes.content.selection import steps_behind
from thiele.publish.notes.formats import html, markdown, tex, text
from thiele.publish.notes.notation_file import notations_for

_FORMATS = ("text", "latex", "markdown", "html")
_NARROWEST, _WIDEST = 30, 100


@in_turn
def show(
    derivation: Derivation,
    format: str = "text",
    result: str | None = None,
    notation: str | Path | None = None,
) -> str:
    """The derivation written out, or just the steps that the named result rests on."""
    if format not in _FORMATS:
        raise unknown_name("format", format, _FORMATS)
    if result is not None and result not in derivation.results:
        raise unknown_name("result", result, derivation.results)
    if notation is not None and format == "text":
        raise InputError(
            "Plain text keeps the names that commands take. Use the notation with another format."
        )
    document = _document(derivation, result, None if notation is None else Path(notation))
    if format == "text":
        return text.render(document, max(_NARROWEST, min(_WIDEST, shutil.get_terminal_size().columns)))
    if format == "latex":
        deeper = [
            replace(b, level=b.level + 1) if isinstance(b, doc.SectionTitle) else b for b in document.blocks
        ]
        return tex.fragment(doc.Document("", [doc.SectionTitle(1, document.title), *deeper]))
    return markdown.render(document) if format == "markdown" else html.fragment(document)


def _document(derivation: Derivation, result: str | None, notation_file: Path | None) -> doc.Document:
    (notation,) = notations_for([derivation], notation_file)
    shown = derivation.steps if result is None else steps_behind(derivation, result)
    chapter = Chapter(derivation, notation, shown, doc.key_of(derivation.name))
    worked = [
        example
        for example in derivation.examples
        if result is None or any(line.result == result for line in example.calculations)
    ]
    counted = [doc.Paragraph(words)] if (words := tally(chapter, shown)) else []
    body = [*steps.steps(chapter, "named"), *counted, *examples(chapter, worked)]
    title = derivation.title if result is None else derivation.results[result].meaning
    return doc.Document(title, [*steps.problem(chapter), *steps.symbols(chapter, body), *body])
