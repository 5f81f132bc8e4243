"""Markdown that GitHub and Quarto both render."""

import re
from collections.abc import Iterable, Sequence

from thiele.publish.notes import document as doc
from thiele.publish.notes.formats.common import display_lines, flowing, inline_latex, one_line, picture_path

PICTURE_KIND = "png"
_WIDTH = 33
# GitHub reads Markdown escapes and emphasis even between dollars, and has no \operatorname.
_PORTABLE = {
    r"\,": r"\thinspace ",
    r"\{": r"\lbrace ",
    r"\}": r"\rbrace ",
    "|": r"\vert ",
    "*": r"\ast ",
    "}_": "}_ ",
    r"\\ ": "\\\\\n",
    r"\operatorname": r"\mathrm",
}


def render(document: doc.Document) -> str:
    return "\n\n".join([f"# {escaped(document.title)}", *map(_block, flowing(document.blocks))]) + "\n"


def _block(block: doc.Block) -> str:
    match block:
        case doc.SectionTitle(level, text, _, number):
            return " ".join(filter(None, ["#" * (level + 1), number, escaped(text)]))
        case doc.Paragraph(prose):
            return _prose(prose)
        case doc.Bullets(items):
            return "\n".join(f"- {_prose(item)}" for item in items)
        case doc.Tabular(columns, rows):
            return table(list(columns), (map(_prose, row) for row in rows))
        case doc.Picture(name, number, caption):
            # Something after the image keeps Quarto from making a second caption of its description.
            image = f"![Figure {number}]({picture_path(name, PICTURE_KIND)})"
            return f"{image}\\\n**Figure {number}.** {_prose(caption)}"
        case doc.NumberedEquation():
            source = display_lines(block, _WIDTH + block.boxed).source
            source = rf"\boxed{{{source}}}" if block.boxed else source
            if block.tag:
                source += rf" \qquad\text{{({block.tag})}}"
            comment = f"<!-- thiele: {block.comment} -->" if block.comment else ""
            return "\n\n".join(filter(None, [_prose(block.lead), comment, f"$$\n{portable(source)}\n$$"]))


def _prose(prose: doc.Prose) -> str:
    text = "".join(map(_inline, prose)).strip()
    return re.sub(r"^(\w{1,9}(?=[.)](?: |$))|(?=[-+=:(]))(?<![a-z]{2})(?!\(\d+(\.\d+)?\))", r"\1\\", text)


def _inline(part: doc.Inline) -> str:
    match part:
        case doc.TypesetFormula():
            return f"${portable(inline_latex(part)).strip()}$"
        case doc.CrossReference():
            return part.text
        case doc.Anchor():
            return ""
        case doc.Code(text):
            return f"`{one_line(text)}`" if not re.search(r"[`|\\]", text) else escaped(text)
        case doc.Strong(text):
            return f"**{escaped(text)}**"
    return escaped(part)


def table(head: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """Lay out a table whose cells are Markdown already."""
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def escaped(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>$|&#~@{}^])", r"\\\1", one_line(text))


def portable(source: str) -> str:
    source = re.sub(r"(?<=[\w}]) (?=\\operatorname)", r"\\,", source)
    for usual, safe in _PORTABLE.items():
        source = source.replace(usual, safe)
    return source
