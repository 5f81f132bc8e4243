"""Word and PowerPoint, with their native equations. A place is a paragraph, or a slide."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZipFile

from derive.support.errors import InputError
from derive.support.files import DAMAGED_ARCHIVE, read_bytes
from thiele.documents import pandoc
from thiele.documents.ooxml import Package
from thiele.documents.parts import Heading, Math, Part, Prose, Skipped
from thiele.documents.plain import formulas_in
from thiele.documents.scanning import UNREAD_PICTURE, Page, may_be_equation

_LARGEST_FILE = 200_000_000
_SCHEMAS = "http://schemas.openxmlformats.org"
_WORD = f"{_SCHEMAS}/wordprocessingml/2006/main"
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MATH = f"{_SCHEMAS}/officeDocument/2006/math"
_OLD_EQUATION = (
    "This equation is a field, or an embedded object as MathType makes. Convert it to a native one."
)
_INCLUDED = "This included document was not read."
_EQUATION_NUMBER = re.compile(r"\\#\s*(?:\\left)?\([\w. -]*(?:\\right)?\)")
_OUTLINE_LEVELS = 9


class _Run(NamedTuple):
    kind: str
    """"text", "_" or "^" for text that is lowered or raised, "equation" for OMML, or "unread"."""
    content: str


class _Paragraph(NamedTuple):
    place: int
    pieces: list[_Run]
    heading_level: int = 0


def office_parts(file: Path) -> Iterator[Part]:
    data = read_bytes(file, _LARGEST_FILE)
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            package = Package(archive)
            (main,) = package.related("", "officeDocument").values()
            paragraphs = list((_of_slides if file.suffix.lower() == ".pptx" else _of_text)(package, main))
            unread = list(package.unopened_with_equations())
    except DAMAGED_ARCHIVE:
        raise InputError(f"{file} is not a readable {file.suffix} file.") from None
    equations = [content for each in paragraphs for kind, content in each.pieces if kind == "equation"]
    latex = dict(zip(equations, pandoc.as_latex(equations, "docx", _as_document), strict=True))
    for paragraph in paragraphs:
        yield from _paragraph_parts(paragraph, latex, file)
        yield Prose("\n\n")
    for part in unread:
        yield Skipped(str(file), 1, f"The equations in its part {part} were not read.")


def _paragraph_parts(paragraph: _Paragraph, latex: Mapping[str, str | None], file: Path) -> Iterator[Part]:
    place, pieces, level = paragraph
    all_words = "".join(content for kind, content in pieces if kind in ("text", "_", "^"))
    if level:
        yield Heading(all_words, level)
    words = ""
    for kind, group in groupby(pieces, lambda piece: piece.kind):
        contents = [piece.content for piece in group]
        if kind in ("text", "_", "^"):
            words += {"text": "{}", "_": "_{}", "^": "^({})"}[kind].format("".join(contents))
            continue
        yield from _typed(words, file, place)
        words = ""
        for content in contents:
            if kind == "unread":
                yield Skipped(str(file), place, content)
            elif (text := latex[content]) is None:
                yield Skipped(str(file), place, "This equation could not be converted.")
            else:
                text, display = _EQUATION_NUMBER.sub("", text), not re.search(r"[^\W\d]", all_words)
                yield Math(text, file, (place,) * (text.count("\n") + 1), display)
    yield from _typed(words, file, place)


def _typed(words: str, file: Path, place: int) -> Iterator[Part]:
    """Find the formulas in ordinary text."""
    pieces = re.split(r"([\t\n]+)", words)
    for index in range(1, len(pieces), 2):
        pieces[index] = " " if _goes_on(*pieces[index - 1 : index + 2]) else "\n"
    text = "".join(pieces)
    return formulas_in(Page(text, file, {}, [place] * len(pieces)), 0, len(text))


def _goes_on(before: str, gap: str, after: str) -> bool:
    """Whether a formula continues across a tab or a line break, where it would otherwise end."""
    if re.search(r"[=≈≃+−×·*/(-]$", before.rstrip()) or re.match(r"\s*[=≈≃]", after):
        return True
    may_be_unit = "\n" not in gap and before.rstrip()[-1:].isdigit() and after.lstrip()[:1].isalpha()
    return not re.search("[=≈≃]", after) and (may_be_unit or bool(re.match(r"\s*[+−×·*/-]", after)))


def _pieces(element: Element, kind: str = "text") -> Iterator[_Run]:
    """Yield runs of text, equations, and what may be an equation in another form."""
    for child in element:
        tag = child.tag
        if tag == "t":
            yield _Run(kind if (child.text or "").strip() else "text", child.text or "")
        elif tag == "oMath":
            yield from (_Run("equation", f"<m:oMath>{row}</m:oMath>") for row in _rows(child))
        elif _is_old_equation(child):
            yield _Run("unread", _OLD_EQUATION)
        elif tag in ("docPr", "cNvPr") and may_be_equation(" ".join(child.attrib.values())):
            yield _Run("unread", UNREAD_PICTURE)
        elif tag == "subDoc":
            yield _Run("unread", _INCLUDED)
        elif tag != "p" and child.find("*[@customMarkFollows]") is None:  # a footnote's mark is no exponent
            yield from _pieces(child, _script_of(child) if tag == "r" else kind)


def _is_old_equation(element: Element) -> bool:
    if element.tag in ("instrText", "fldSimple"):
        return bool(re.match(r"\s*EQ\b", element.get("instr", element.text or "")))
    is_object = element.tag in ("OLEObject", "oleObj")
    return is_object and bool(re.search("(?i)equation|mathtype", str(element.attrib)))


def _script_of(run: Element) -> str:
    """Typed formulas lower and raise their letters by formatting."""
    setting = _setting(run, "rPr/vertAlign") or _setting(run, "rPr", "baseline")
    if setting in ("", "0", "0%", "baseline"):
        return "text"
    return "_" if setting.startswith(("sub", "-")) else "^"


def _setting(element: Element, path: str, attribute: str = "val") -> str:
    found = element.find(path)
    return "" if found is None else found.get(attribute, "")


def _rows(equation: Element) -> list[str]:
    """Write an equation as OMML, cut where a tab or a line break ends a formula."""
    pieces = re.split(r"([\t\n]+)", "".join(_omml(child, may_cut=child.tag == "r") for child in equation))
    texts = [re.sub("<[^>]*>", "", piece) for piece in pieces]
    rows = pieces[:1]
    for index in range(1, len(pieces), 2):
        if _goes_on(*texts[index - 1 : index + 2]):
            rows[-1] += pieces[index + 1]
        else:
            rows[-1] += "</m:t></m:r>"
            rows.append("<m:r><m:t>" + pieces[index + 1])
    return [row for row in rows if re.sub("<[^>]*>", "", row).strip()]


def _omml(element: Element, may_cut: bool) -> str:
    """Write an element with the prefix by which pandoc knows equations."""
    attributes = "".join(f" m:val={quoteattr(value)}" for key, value in element.items() if key == "val")
    text = escape(element.text or "") if element.tag == "t" else ""
    inside = "".join(_omml(child, may_cut and child.tag == "t") for child in element)
    text = text if may_cut else re.sub(r"[\t\n]", " ", text)
    return f"<m:{element.tag}{attributes}>{text}{inside}</m:{element.tag}>"


def _heading_level(paragraph: Element, styles: Mapping[str, Element]) -> int:
    """Find the outline level that a paragraph states or inherits from its styles, or 0 for body text."""
    holder, key = paragraph, _setting(paragraph, "pPr/pStyle")
    for _ in range(len(styles) + 1):  # styles may be based on each other in a circle
        if level := _setting(holder, "pPr/outlineLvl"):
            return int(level) + 1 if int(level) < _OUTLINE_LEVELS else 0
        holder = styles.get(key, Element("style"))
        if built_in := re.fullmatch(r"(?i)heading ?([1-9])", _setting(holder, "name") or key):
            return int(built_in[1])
        key = _setting(holder, "basedOn")
    return 0


def _of_text(package: Package, main: str) -> Iterator[_Paragraph]:
    """Footnotes, endnotes, headers and footers are counted on from the last paragraph."""
    styles = {
        style.get("styleId", ""): style
        for part in package.related(main, "styles").values()
        for style in package.xml(part).iter("style")
    }
    others = package.related(main, "footnotes", "endnotes", "header", "footer", "diagramData").values()
    place = 0
    waiting: list[_Run] = []
    for part in dict.fromkeys((main, *others)):
        for element in package.xml(part).iter():
            if element.tag == "altChunk":  # it stands between paragraphs
                yield _Paragraph(place + 1, [_Run("unread", _INCLUDED)])
            elif element.tag == "p":
                place += 1
                waiting += _pieces(element)
                if not element.get("runs-on"):
                    yield _Paragraph(place, waiting, _heading_level(element, styles))
                    waiting = []
    yield _Paragraph(place, waiting)


def _of_slides(package: Package, main: str) -> Iterator[_Paragraph]:
    """A slide's diagrams and the speaker's notes count as part of it."""
    slides = package.related(main, "slide")
    keys = (each.get("r:id") for each in package.xml(main).iter("sldId"))
    for number, key in enumerate(filter(None, keys), 1):
        for part in slides[key], *package.related(slides[key], "diagramData", "notesSlide").values():
            root = package.xml(part)
            yield _Paragraph(number, list(_pieces(root)))  # objects and pictures stand in no paragraph
            titles = [
                shape.find("txBody/p")
                for shape in root.iter("sp")
                if _setting(shape, "nvSpPr/nvPr/ph", "type") in ("title", "ctrTitle")
            ]
            yield from (_Paragraph(number, list(_pieces(p)), int(p in titles)) for p in root.iter("p"))


def _as_document(equations: Sequence[str]) -> bytes:
    body = "".join(f"<w:p>{equation}</w:p>" for equation in equations)
    link = f'<Relationship Id="r1" Type="{_RELATION}/officeDocument" Target="word/document.xml"/>'
    data = io.BytesIO()
    with ZipFile(data, "w") as archive:
        archive.writestr(
            "_rels/.rels",
            f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{link}</Relationships>',
        )
        archive.writestr(
            "word/document.xml",
            f'<w:document xmlns:w="{_WORD}" xmlns:m="{_MATH}"><w:body>{body}</w:body></w:document>',
        )
    return data.getvalue()
