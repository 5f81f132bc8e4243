"""One HTML file with MathML, which needs no script and no network."""

import base64
import re
from collections.abc import Mapping
from html import escape
from importlib.resources import files

from derive.notation.layout.breaking import BrokenLines
from thiele.publish.notes import document as doc
from thiele.publish.notes.formats.common import display_lines, flowing, inline_latex, one_line
from thiele.publish.notes.formats.mathml import mathml

PICTURE_KIND = "svg"
_FORMULA_AND_STOP = re.compile(r"<math>(?:(?!<math>).)*</math>[.,;:]")
_ASSETS = files(__package__) / "assets"
_WIDE, _NARROW = 32, 19
"""Line widths in ems. The style sheet shows the one that fits."""


def render(document: doc.Document) -> str:
    return page(_escaped(document.title), "notes.css", f"<body>\n{_article(document)}\n</body>")


def page(title: str, sheet: str, body: str) -> str:
    """Make a page that needs no other file, from a style sheet's name and a title and body in HTML."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{_math_font()}{_style("page.css")}{_style(sheet)}</style>
</head>
{body}
</html>
"""


def fragment(document: doc.Document) -> str:
    """Render the document for a notebook, whose own styles it leaves alone."""
    return f"<style>{_style('notes.css')}</style>\n{_article(document)}\n"


def _style(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _math_font() -> str:
    data = base64.b64encode((_ASSETS / "math.woff").read_bytes()).decode()
    return f'@font-face {{ font-family: "Thiele Math"; src: url(data:font/woff;base64,{data}); }}\n'


def _article(document: doc.Document) -> str:
    parts = [f"<h1>{_escaped(document.title)}</h1>"]
    if document.chapters:
        links = (f'<li><a href="#{top.label}">{_escaped(top.text)}</a></li>' for top in document.chapters)
        parts.append(f"<nav><ol>{''.join(links)}</ol></nav>")
    body = "\n".join([*parts, *(_block(block, document.images) for block in flowing(document.blocks))])
    return f'<article class="thiele tex2jax_ignore mathjax_ignore">\n{body}\n</article>'


def _block(block: doc.Block, images: Mapping[str, bytes]) -> str:
    match block:
        case doc.SectionTitle(level, text, label, number):
            opening = f' class="topic" id="{label}">{number}&emsp;' if number else ">"
            return f"<h{level + 1}{opening}{_escaped(text)}</h{level + 1}>"
        case doc.Paragraph(prose):
            return f"<p>{_prose(prose)}</p>"
        case doc.Bullets(items):
            return f"<ul>{''.join(f'<li>{_prose(item)}</li>' for item in items)}</ul>"
        case doc.Tabular(columns, rows):
            head = "".join(f"<th>{title}</th>" for title in columns)
            body = "\n".join(
                f"<tr>{''.join(f'<td>{_prose(cell)}</td>' for cell in row)}</tr>" for row in rows
            )
            return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>"
        case doc.Picture(name, number, caption):
            data = base64.b64encode(images[name]).decode()
            image = f'<img alt="Figure {number}" src="data:image/svg+xml;base64,{data}">'
            words = f"<figcaption><b>Figure {number}.</b> {_prose(caption)}</figcaption>"
            return f'<figure id="fig:{name}">{image}{words}</figure>'
        case doc.NumberedEquation():
            return _equation(block)


def _equation(block: doc.NumberedEquation) -> str:
    wide, narrow = (display_lines(block, width) for width in (_WIDE, _NARROW))
    layouts = {"": wide} if wide == narrow else {" wide": wide, " narrow": narrow}
    formula = "".join(_lines(lines, kind + " boxed" * block.boxed) for kind, lines in layouts.items())
    anchor = f' id="{block.reference.label}"' if block.reference else ""
    lead = f"<p>{_prose(block.lead)}</p>" if block.lead else ""
    number = f'<span class="tag {block.mark}">({block.tag})</span>' if block.tag else ""
    return f'<div class="step"{anchor}>{lead}<div class="equation">{formula}{number}</div></div>'


def _lines(lines: BrokenLines, kind: str) -> str:
    sources = (
        [lines.source] if len(lines.rows) == 1 else [lines.left.source, *(row.source for row in lines.rows)]
    )
    cells = "".join(f"<span>{mathml(source, True) if source else ''}</span>" for source in sources)
    kind += " rows" * (len(sources) > 1)
    return f'<div class="lines{kind}" style="--ems:{lines.width + 1:.0f}">{cells}</div>'


def _prose(prose: doc.Prose) -> str:
    """Render prose, with no line break between a formula and its punctuation."""
    return _FORMULA_AND_STOP.sub(r'<span class="joined">\g<0></span>', "".join(map(_inline, prose)))


def _inline(part: doc.Inline) -> str:
    match part:
        case doc.TypesetFormula():
            return mathml(inline_latex(part), False)
        case doc.CrossReference(label):
            return f'<a href="#{label}">{part.text}</a>'
        case doc.Anchor(label):
            return f'<span id="{label}"></span>'
        case doc.Code(text):
            return f"<code>{_escaped(text)}</code>"
        case doc.Strong(text):
            return f"<b>{_escaped(text)}</b>"
    return _escaped(part)


def _escaped(text: str) -> str:
    return escape(one_line(text))
