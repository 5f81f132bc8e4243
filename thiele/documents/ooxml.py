"""The package of a Word or PowerPoint file (ECMA-376): its parts, their relationships, and their XML."""

import posixpath
import re
from collections.abc import Iterator
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

_LARGEST_PART = 50_000_000
_REMOVED = ("del", "moveFrom")
_WRAPPERS = ("ins", "moveTo", "sdt", "sdtContent", "smartTag", "customXml")
_CHARACTERS = {"noBreakHyphen": "-", "tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n"}
_SYMBOL_FONT = dict(
    zip(
        "abcdefghijklmnopqrstuvwxyzDFGLPQSWXY\xa3\xa5\xae\xb3\xb4\xb6\xb8\xb9\xba\xbb\xd1\xd6\xd7",
        "αβχδεφγηιϕκλμνοπθρστυϖωξψζΔΦΓΛΠΘΣΩΞΨ≤∞→≥×∂÷≠≡≈∇√·",
        strict=True,
    )
) | {same: same for same in "0123456789 !%()+,-./:;<=>[]|°±"}


class Package:
    """An open file. Elements come without namespaces, so that strict and transitional files look alike."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {unquote(name).lower(): name for name in archive.namelist()}
        self._opened: set[str] = set()

    def related(self, source: str, *kinds: str) -> dict[str, str]:
        """Give the parts of these kinds that a part refers to, by their keys. The package itself is ""."""
        folder, name = posixpath.split(source)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        links = self.xml(listing) if listing in self._members else Element("Relationships")
        return {
            link.attrib["Id"]: posixpath.normpath(
                posixpath.join("/", folder, unquote(link.attrib["Target"]).lower())
            ).lstrip("/")
            for kind in kinds
            for link in links
            if link.attrib["Type"].endswith(f"/{kind}") and link.get("TargetMode") != "External"
        }

    def xml(self, part: str) -> Element:
        """Give a part as it reads with every tracked change accepted."""
        self._opened.add(part)
        root = ElementTree.fromstring(self._bytes(part))
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {
                re.sub(r"\{.*\}", "r:" if "relationships}" in key else "", key): value
                for key, value in element.attrib.items()
            }
        return _accepted(root)[0]

    def unopened_with_equations(self) -> Iterator[str]:
        """Name the parts that hold an equation and were never opened, except comments and templates."""
        for part, member in self._members.items():
            if part in self._opened or not part.endswith(".xml"):
                continue
            # A diagram's drawing is a copy of its data.
            is_aside = re.search("comments|glossary|layout|master|diagrams/drawing", part)
            if not is_aside and re.search(rb"[<:]oMath[\s>]", self._bytes(part)):
                yield member

    def _bytes(self, part: str) -> bytes:
        with self._archive.open(self._members[part]) as member:
            data = member.read(_LARGEST_PART + 1)
        if len(data) > _LARGEST_PART or b"<!ENTITY" in data:
            raise ValueError(part)
        return data


def _accepted(element: Element) -> list[Element]:
    """Give what stands in an element's place once changes are accepted, with special characters as text."""
    tag = element.tag
    if tag in (*_REMOVED, "tabs", "tabLst") or tag.endswith("PrChange") or _is_removed(element, "trPr"):
        return []
    if tag == "AlternateContent":  # its branches show the same thing
        with_text = [branch for branch in element if branch.find(".//t") is not None]
        return [
            kept for branch in (with_text or element)[:1] for child in branch for kept in _accepted(child)
        ]
    if tag in _CHARACTERS or tag == "sym" and "char" in element.attrib:
        text = Element("t")
        text.text = _CHARACTERS.get(tag) or _symbol(element)
        return [text]
    if _is_removed(element, "pPr/rPr"):
        element.set("runs-on", "true")
    is_dissolved = _is_removed(element, f"{tag}Pr/ctrlPr")  # a fraction, a root or a pair of brackets
    element[:] = [kept for child in element for kept in _accepted(child)]
    if is_dissolved:
        return [kept for argument in element if not argument.tag.endswith("Pr") for kept in argument]
    if tag == "r" and element.find("rPr/rFonts[@ascii='Symbol']") is not None:
        for text in element.findall("t"):
            text.text = "".join(_SYMBOL_FONT.get(chr(ord(c) % 0xF000), c) for c in text.text or "")
    return list(element) if tag in _WRAPPERS else [element]


def _is_removed(element: Element, properties: str) -> bool:
    if not len(element) or not element[0].tag.endswith("Pr") and element.tag != "tr":
        return False
    return any(mark.tag in _REMOVED for each in element.findall(properties) for mark in each.iter())


def _symbol(element: Element) -> str:
    """A character of an unknown font becomes one that makes its formula unreadable."""
    code = int(element.attrib["char"], 16)
    if element.get("font") == "Symbol":
        return _SYMBOL_FONT.get(chr(code % 0xF000), "\ufffd")
    return chr(code) if 0xFF < code < 0xD800 else "\ufffd"
