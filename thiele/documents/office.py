"""Word and PowerPoint, with their native equations. A place is a paragraph, or a slide."""

import io
import posixpath
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from derive.support.errors import InputError
from derive.support.files import DAMAGED_ARCHIVE, read_bytes
from thiele.documents import pandoc
from thiele.documents.parts import Heading, Math, Part, Prose, Skipped
from thiele.documents.plain import formulas_in
from thiele.documents.scanning import UNREAD_PICTURE, Page, may_be_equation

_LARGEST_FILE, _LARGEST_PART = 200_000_000, 50_000_000
_SCHEMAS = "http://schemas.openxmlformats.org"
_WORD = f"{_SCHEMAS}/wordprocessingml/2006/main"
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MATH = f"{_SCHEMAS}/officeDocument/2006/math"
_OLD_EQUATION = "This equation is an embedded object, as MathType makes. Convert it to a native one."

ElementTree.register_namespace("m", _MATH)  # pandoc knows equations by this prefix


def office_parts(file: Path) -> Iterator[Part]:
    data = read_bytes(file, _LARGEST_FILE)
    try:
        with ZipFile(io.BytesIO(data)) as archive:
            paragraphs = list(_of_slides(archive) if file.suffix.lower() == ".pptx" else _of_text(archive))
    except DAMAGED_ARCHIVE:
        raise InputError(f"{file} is not a readable {file.suffix} file.") from None
    pieces = [(place, paragraph, list(_pieces(paragraph))) for place, paragraph in paragraphs]
    equations = [each for *_, found in pieces for each in found if _tag(each) == "oMath"]
    sources = [ElementTree.tostring(each, encoding="unicode") for each in equations]
    latex = dict(zip(equations, pandoc.as_latex(sources, "docx", _as_document), strict=True))
    for place, paragraph, found in pieces:
        words = "".join(each.text or "" for each in found if _tag(each) == "t")
        if level := _heading_level(paragraph):
            yield Heading(words, level)
        yield from _paragraph_parts(found, latex, file, place, display=not re.search(r"[^\W\d]", words))
        yield Prose("\n\n")


def _paragraph_parts(
    pieces: list[Element], latex: dict[Element, str | None], file: Path, place: int, display: bool
) -> Iterator[Part]:
    words = ""
    for piece in pieces:
        if _tag(piece) == "t":
            words += piece.text or ""
            continue
        yield from _typed(words, file, place)
        words = ""
        if _tag(piece) != "oMath":
            yield Skipped(str(file), place, UNREAD_PICTURE if _tag(piece).endswith("Pr") else _OLD_EQUATION)
        elif (text := latex[piece]) is None:
            yield Skipped(str(file), place, "This equation could not be converted.")
        else:
            yield Math(text, file, (place,) * (text.count("\n") + 1), display)
    yield from _typed(words, file, place)


def _typed(words: str, file: Path, place: int) -> Iterator[Part]:
    page = Page(words.replace("\n", " "), file, {}, [place])
    return formulas_in(page, 0, len(words))


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _pieces(element: Element) -> Iterator[Element]:
    """Runs of text, equations, and what may be an equation in another form."""
    for child in element:
        tag = _tag(child)
        if tag == "r" and (script := _script_of(child)):
            for text in _pieces(child):
                text.text = f"{script}({text.text})" if script == "^" else f"_{text.text}"
                yield text
        elif (
            tag in ("t", "oMath")
            or tag in ("OLEObject", "oleObj")
            and re.search("(?i)equation|mathtype", str(child.attrib))
            or tag in ("docPr", "cNvPr")
            and may_be_equation(" ".join(child.attrib.values()))
        ):
            yield child
        elif tag not in ("Fallback", "del", "p"):
            yield from _pieces(child)


def _script_of(run: Element) -> str:
    """Typed formulas lower and raise their letters by formatting."""
    for node in run.iter():
        setting = (
            next(iter(node.attrib.values()), "") if _tag(node) == "vertAlign" else node.get("baseline", "0")
        )
        if setting != "0" and setting != "baseline":
            return "_" if setting.startswith(("sub", "-")) else "^"
    return ""


def _paragraphs(element: Element) -> Iterator[Element]:
    for child in element:
        if _tag(child) == "p":
            yield child
        if _tag(child) != "Fallback":  # a picture of what stands beside it
            yield from _paragraphs(child)


def _heading_level(paragraph: Element) -> int:
    style = paragraph.find(f"{{{_WORD}}}pPr/{{{_WORD}}}pStyle")
    found = re.fullmatch(r"\D+([1-6])", "" if style is None else style.get(f"{{{_WORD}}}val", ""))
    return int(found[1]) if found else 0


def _xml(archive: ZipFile, name: str) -> Element:
    with archive.open(name) as member:
        data = member.read(_LARGEST_PART + 1)
    if len(data) > _LARGEST_PART or b"<!ENTITY" in data:
        raise ValueError(name)
    return ElementTree.fromstring(data)


def _of_text(archive: ZipFile) -> Iterator[tuple[int, Element]]:
    """Footnotes and endnotes are counted on from the last paragraph."""
    names = [f"word/{part}.xml" for part in ("footnotes", "endnotes")]
    names = ["word/document.xml", *(name for name in names if name in archive.namelist())]
    yield from enumerate((each for name in names for each in _paragraphs(_xml(archive, name))), 1)


def _of_slides(archive: ZipFile) -> Iterator[tuple[int, Element]]:
    targets = {
        each.get("Id"): each.get("Target", "") for each in _xml(archive, "ppt/_rels/presentation.xml.rels")
    }
    order = (
        each.get(f"{{{_RELATION}}}id")
        for each in _xml(archive, "ppt/presentation.xml").iter()
        if _tag(each) == "sldId"
    )
    for number, key in enumerate(filter(None, order), 1):
        slide = _xml(archive, posixpath.normpath(posixpath.join("ppt", targets[key])).lstrip("/"))
        yield number, slide  # its objects and pictures, which stand in no paragraph
        yield from ((number, paragraph) for paragraph in _paragraphs(slide))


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
