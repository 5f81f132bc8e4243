"""A Word document with native equations. pandoc is given its own tree, so text is never read as markup."""

import base64
import json
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from derive.notation.layout.breaking import BrokenLines
from derive.support.errors import InputError
from thiele.documents import pandoc
from thiele.publish.notes import document as doc
from thiele.publish.notes.formats.common import display_lines, flowing, inline_latex, one_line
from thiele.publish.notes.formats.word_styles import DISPLAY, LEAD, RESULT, styled

PICTURE_KIND = "png"
_WIDTH = 33
_API_VERSION = [1, 23]
_EQUATION_COLUMNS = {"AlignCenter": 0.86, "AlignRight": 0.14}
_SPACES = {"quad": "\u00a0" * 3, "qquad": "\u00a0" * 7}
_LOOSE_BRACKETS = {"l": r"\text{[}", "r": r"\text{]}"}

Element = dict[str, Any]


def render(document: doc.Document) -> bytes:
    blocks = [element for block in flowing(document.blocks) for element in _block(block, document.images)]
    title = _element("MetaInlines", _prose([document.title]))
    source = {"pandoc-api-version": _API_VERSION, "meta": {"title": title}, "blocks": blocks}
    done = pandoc.run(json.dumps(source).encode(), "json", "docx")
    complaint = done.stderr.decode(errors="replace").strip()
    if done.returncode:
        raise InputError(f"pandoc failed: {complaint[-200:]}")
    if complaint:
        warnings.warn(f"pandoc: {complaint}", stacklevel=3)
    return styled(done.stdout, bool(document.chapters))


def _element(kind: str, content: object = None) -> Element:
    return {"t": kind} if content is None else {"t": kind, "c": content}


def _attributes(name: str = "", **keys: str) -> list[object]:
    return [name, [], list(keys.items())]


def _block(block: doc.Block, images: Mapping[str, bytes]) -> Iterator[Element]:
    match block:
        case doc.SectionTitle(level, text, label, number):
            yield _element("Header", [level, _attributes(label), _prose([f"{number} {text}".strip()])])
        case doc.Paragraph(prose):
            leads = bool(prose) and isinstance(prose[-1], str) and prose[-1].endswith(":")
            yield _paragraph(LEAD, _prose(prose)) if leads else _element("Para", _prose(prose))
        case doc.Bullets(items):
            yield _element("BulletList", [[_element("Plain", _prose(item))] for item in items])
        case doc.Tabular(columns, rows):
            head = [_element("Plain", _prose([doc.Strong(title)])) for title in columns]
            body = [[_element("Plain", _prose(cell)) for cell in row] for row in rows]
            yield _table([("AlignLeft", share) for share in columns.values()], [head], body)
        case doc.Picture(name, number, caption):
            address = "data:image/png;base64," + base64.b64encode(images[name]).decode()
            image = _element(
                "Image",
                [
                    _attributes(width="5.6in" if block.wide else "4.8in"),
                    _prose([f"Figure {number}"]),
                    [address, ""],
                ],
            )
            words = _element("Para", _prose([doc.Strong(f"Figure {number}."), " ", *caption]))
            content = [_element("Plain", [image])]
            yield _element("Figure", [_attributes(block.reference.label), [None, [words]], content])
        case doc.NumberedEquation():
            yield from _equation(block)


def _equation(block: doc.NumberedEquation) -> Iterator[Element]:
    """Word has no equation numbers, so each stands in a cell beside its formula."""
    if block.lead:
        yield _paragraph(LEAD, _prose(block.lead))
    source = _stacked(display_lines(block, _WIDTH))
    formula = [_mathematics("DisplayMath", rf"\boxed{{{source}}}" if block.boxed else source)]
    if not block.tag:
        yield _paragraph(DISPLAY, formula)
        return
    number = _element(
        "Span", [_attributes(block.reference.label if block.reference else ""), _prose([f"({block.tag})"])]
    )
    cell = _paragraph(RESULT, formula) if block.boxed else _element("Plain", formula)
    yield _table(list(_EQUATION_COLUMNS.items()), [], [[cell, _element("Plain", [number])]])


def _paragraph(style: str, content: list[Element]) -> Element:
    return _element("Div", [_attributes("", **{"custom-style": style}), [_element("Para", content)]])


def _stacked(lines: BrokenLines) -> str:
    """As a matrix, with something before each leading sign: LibreOffice marks any other form as faulty."""
    if len(lines.rows) == 1:
        return lines.source
    first, *others = (row.source for row in lines.rows)
    rows = [f"{lines.left.source} {first}", *(r"\quad " * bool(lines.left.source) + row for row in others)]
    return r"\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}"


def _table(
    columns: Sequence[tuple[str, float]],
    head: Sequence[Sequence[Element]],
    body: Sequence[Sequence[Element]],
) -> Element:
    def row(cells: Sequence[Element]) -> list[object]:
        default = _element("AlignDefault")
        return [_attributes(), [[_attributes(), default, 1, 1, [cell]] for cell in cells]]

    widths = [[_element(alignment), _element("ColWidth", share)] for alignment, share in columns]
    top, rest = [_attributes(), list(map(row, head))], [[_attributes(), 0, [], list(map(row, body))]]
    return _element("Table", [_attributes(), [None, []], widths, top, rest, [_attributes(), []]])


def _mathematics(style: str, source: str) -> Element:
    """Upright letters and wide spaces go as text, since LibreOffice would drop them otherwise."""
    source = re.sub(r"\\text\{.*?\}", lambda found: found[0].replace(" ", "\u00a0"), source)
    source = re.sub(r"\\mathrm\{((?:[^{}]|\{[^{}]*\})*)\}", _upright, source)
    source = source.replace(r"\bar{", r"\overline{")  # LibreOffice would draw an acute accent
    source = re.sub(r"\\(q?quad)(?![a-z])", lambda found: rf"\text{{{_SPACES[found[1]]}}}", source)
    return _element("Math", [_element(style), _paired(source)])


def _upright(found: re.Match[str]) -> str:
    """The letters of a name or a unit, with its commands and exponents left alone."""
    words = re.sub(
        r"\\[A-Za-z]+|([A-Za-z]+)", lambda run: rf"\text{{{run[1]}}}" if run[1] else run[0], found[1]
    )
    return f"{{{words}}}"


def _paired(source: str) -> str:
    """Brackets become Word's own pairs. Those that part across lines cannot, and go as text."""
    source = re.sub(r"\\bigg?([lr])(?:\\[{}]|[][()])", lambda found: _LOOSE_BRACKETS[found[1]], source)
    source = re.sub(r"(?<!\\left)(?<!\\text\{)([(\[]|\\\{)", r"\\left\1", source)
    return re.sub(r"(?<!\\right)(?<!\\text\{)([)\]]|\\\})", r"\\right\1", source)


def _prose(prose: doc.Prose) -> list[Element]:
    return [_inline(part) for part in prose if part != ""]


def _inline(part: doc.Inline) -> Element:
    match part:
        case doc.TypesetFormula():
            return _mathematics("InlineMath", inline_latex(part))
        case doc.CrossReference(label):
            return _element("Link", [_attributes(), _prose([part.text]), [f"#{label}", ""]])
        case doc.Anchor(label):
            return _element("Span", [_attributes(label), []])
        case doc.Code(text):
            return _element("Code", [_attributes(), one_line(text)])
        case doc.Strong(text):
            return _element("Strong", _prose([text]))
    return _element("Str", one_line(part))
