"""HTML, with MathJax, KaTeX or MathML."""

import re
from collections.abc import Iterator, Sequence
from html import unescape

from thiele.documents import pandoc
from thiele.documents.parts import Heading, Inclusion, Part, Skipped, blanked, in_place_of
from thiele.documents.scanning import Page

_MATHML = re.compile(r"(?si)<(?:\w+:)?math\b([^>]*)>.*?</(?:\w+:)?math>")
_SOURCE = re.compile(r"(?s)<annotation[^>]*tex[^>]*>(.*?)</annotation>")
_SCRIPT = re.compile(r"(?si)<script[^>]*type=.math/tex([^>]*)>(.*?)</script>")
_HIDDEN = (
    r"(?si)<!--(?P<comment>.*?)-->|<(?P<tag>pre|code|script|style)\b.*?</(?P=tag)>"
    r"|(?P<unread><svg\b.*?</svg>|<(?:!--|(?:pre|code|script|style|svg)\b).*)"
)
_TAG = re.compile(r"</?([A-Za-z][\w:-]*)(?:\s+[\w:-]+(?:\s*=\s*(?:\"[^\"]*\"|'[^']*'|[^\s>]+))?)*\s*/?>")
_TITLE = re.compile(r"(?si)<h([1-6])\b[^>]*>(.{0,2000}?)</h\1>")


def html_parts(page: Page) -> Iterator[Part | Inclusion]:
    text = _SCRIPT.sub(lambda found: _delimited(found[0], found[2], "display" in found[1]), page.text)
    unsourced = [found[0] for found in _MATHML.finditer(text) if not _SOURCE.search(found[0])]
    converted = dict(zip(unsourced, pandoc.as_latex(unsourced, "html", _as_document), strict=True))
    for found in _MATHML.finditer(text):
        if converted.get(found[0], "") is None:
            yield Skipped(
                str(page.file), text.count("\n", 0, found.start()) + 1, "This MathML could not be converted."
            )

    def as_tex(found: re.Match[str]) -> str:
        source = _SOURCE.search(found[0])
        latex = source[1] if source else converted[found[0]]
        return blanked(found[0]) if latex is None else _delimited(found[0], latex, "block" in found[1])

    page.rewrite(_MATHML.sub(as_tex, text))
    page.take_comments(_HIDDEN)
    yield from page.pictures()
    titles = {
        page.line_at(found.start()): Heading(_TAG.sub("", found[2]), int(found[1]))
        for found in _TITLE.finditer(page.text)
    }
    bare = _TAG.sub(lambda found: in_place_of(found[0], " "), page.text)
    page.rewrite("\n".join(unescape(line).replace("\n", " ") for line in bare.split("\n")))
    page.take_definitions()
    yield from page.under_titles(titles, prices=True)


def _delimited(original: str, latex: str, display: bool) -> str:
    opening, closing = (r"\[", r"\]") if display else (r"\(", r"\)")
    return in_place_of(original, opening + latex.replace("<", "&lt;") + closing)


def _as_document(formulas: Sequence[str]) -> bytes:
    plain = (re.sub(r"(</?)\w+:", r"\1", formula) for formula in formulas)
    return "".join(f"<p>{formula}</p>" for formula in plain).encode()
