"""Org and reStructuredText, whose formulas are LaTeX."""

import re
from collections.abc import Iterator
from pathlib import Path

from thiele.documents.parts import Heading, Part, blanked, in_place_of
from thiele.documents.scanning import Page

_ORG_HIDDEN = (
    r"(?msi)^[ \t]*#\+begin_(?P<block>src(?! +latex)|example|comment)\b.*?(?:^[ \t]*#\+end_|\Z)"
    r"|^[ \t]*# (?P<comment>[^\n]*)|^[ \t]*: [^\n]*"
)
_INDENTED = r"(?:\n(?:[ \t]*(?=\n)|(?P=indent)[ \t]+[^\n]*))*"
_RST_HIDDEN = (
    r"(?m)^(?P<indent>[ \t]*)(?:\.\. (?:code|code-block|sourcecode|raw|testcode|plot)::[^\n]*"
    rf"|\.\. (?![^\n]*::)(?P<comment>[^\n]*)|(?!\.\.)\S[^\n]*::[ \t]*$){_INDENTED}|``[^`]+``"
)
_RST_DISPLAY = re.compile(rf"(?m)^(?P<indent>[ \t]*)\.\. math::(?P<body>[^\n]*{_INDENTED})")
_RST_TITLE = re.compile(r"(?m)^(\S[^\n]*)\n([=\-~^\"*#+])\2{2,}[ \t]*$")


def org_parts(text: str, file: Path) -> Iterator[Part]:
    page = Page(text, file, {})
    page.take_comments(_ORG_HIDDEN)
    yield from page.pictures()
    page.take_definitions()
    page.blank(r"(?m)^[ \t]*#\+\w+[^\n]*")
    found = re.finditer(r"(?m)^(\*+) +(.*)", page.text)
    yield from page.under_titles(
        {page.line_at(each.start()): Heading(each[2], len(each[1])) for each in found}, True
    )


def rst_parts(text: str, file: Path) -> Iterator[Part]:
    page = Page(text.replace("$", " "), file, {})
    page.take_comments(_RST_HIDDEN)
    yield from page.pictures()
    found = list(_RST_TITLE.finditer(page.text))
    underlines = list(dict.fromkeys(each[2] for each in found))
    titles = {page.line_at(each.start()): Heading(each[1], underlines.index(each[2])) for each in found}
    text = _RST_DISPLAY.sub(_display, _RST_TITLE.sub(lambda each: each[1] + "\n", page.text))
    page.rewrite(re.sub(r":math:`([^`]*)`", r"\\(\1\\)", text))
    page.take_definitions()
    yield from page.under_titles(titles, prices=False)


def _display(found: re.Match[str]) -> str:
    """Its options are no mathematics, and a blank line parts two equations."""
    body = re.sub(r"(?m)^[ \t]*:\w+:.*", lambda option: blanked(option[0]), found["body"]).rstrip()
    body = re.sub(r"(?<=\S)(?=[ \t]*\n[ \t]*\n)", r" \\\\ ", body)
    return in_place_of(found[0], rf"\[{body}\]")
