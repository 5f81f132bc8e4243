"""Org and reStructuredText, whose formulas are LaTeX."""

import re
from collections.abc import Iterator

from thiele.documents.parts import Heading, Inclusion, Part, blanked, in_place_of
from thiele.documents.scanning import LISTINGS, Page

_ORG_HIDDEN = (
    r"(?msi)^[ \t]*#\+begin_(?P<block>src(?! +latex)|example|comment)\b.*?^[ \t]*#\+end_(?P=block)"
    r"|^[ \t]*# (?P<comment>[^\n]*)|^[ \t]*(?:: |#\+tblfm:)[^\n]*"
)
_ORG_INCLUSION = (
    r"(?mi)^[ \t]*#\+include:[ \t]*(?:.*[ \t](?:src(?! +latex)|example)\b"
    r'|(?P<quote>")?(?P<name>(?(quote)[^"\n]+?|\S+?))(?=::|"|\s|$)(?(quote)(?=::|"))).*'
)
_INDENTED = r"(?:\n(?:[ \t]*(?=\n)|(?P=indent)[ \t]+[^\n]*))*"
_RST_HIDDEN = (
    # A paragraph that ends in :: is text, and the block under it is code.
    r"(?m)^(?P<keep>(?![^\n]*\.\. )(?P<outer>[ \t]*)\S[^\n]*::)[ \t]*\n(?:[ \t]*\n)+"
    r"(?P<inner>(?P=outer)[ \t]+)[^\n]*(?:\n(?:[ \t]*(?=\n)|(?P=inner)[^\n]*))*"
    rf"|^(?P<indent>[ \t]*)\.\. (?:(?:{LISTINGS})::[^\n]*|(?P<unread>raw::)[^\n]*"
    rf"|(?![^\n]*::|\[)(?P<comment>[^\n]*)){_INDENTED}|``[^`]+``"
)
_RST_INCLUSION = (
    r"(?m)^[ \t]*\.\. +include:: *(?:<.*|.*(?=(?:\n[ \t]+:.*)*\n[ \t]+:(?:literal|code):)|(?P<name>\S.*))"
)
_RST_DISPLAY = re.compile(rf"(?m)^(?P<indent>[ \t]*)\.\. math::(?P<body>[^\n]*{_INDENTED})")
_RST_TITLE = re.compile(r"(?m)^(\S[^\n]*)\n([=\-~^\"*#+])\2{2,}[ \t]*$")


def org_parts(page: Page) -> Iterator[Part | Inclusion]:
    page.take_comments(_ORG_HIDDEN)
    page.take_inclusions(_ORG_INCLUSION)
    yield from page.pictures()
    page.take_definitions()
    page.blank(r"(?mi)^[ \t]*#\+(?:caption:|\w+[^\n]*)")
    found = re.finditer(r"(?m)^(\*+) +(.*)", page.text)
    yield from page.under_titles(
        {page.line_at(each.start()): Heading(each[2], len(each[1])) for each in found}, True
    )


def rst_parts(page: Page) -> Iterator[Part | Inclusion]:
    page.blank(r"(?m)^[ \t]*(?:[*+-] +)+(?=\.\. )")  # the bullets before a directive
    page.take_comments(_RST_HIDDEN)
    page.take_inclusions(_RST_INCLUSION)
    page.blank(r"\$")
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
