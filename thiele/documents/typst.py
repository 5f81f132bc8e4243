"""Typst. Each formula is converted by itself, so that templates and packages need not be at hand."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from thiele.documents import pandoc
from thiele.documents.parts import Heading, Inclusion, Part, Skipped, blanked, in_place_of
from thiele.documents.scanning import Page

_HIDDEN = r"(?s)(?P<keep>\\.)|(?<!:)//(?P<comment>[^\n]*)|/\*.*?\*/|(?P<ticks>```|`).*?(?P=ticks)"
_INCLUSION = r'(?m)(?:#|^[ \t]*|(?<=[{;]) *)include *\(?"(?P<name>[^"\n]+)"(?! *\+)\)?'
_FORMULA = re.compile(r"(?s)(?<!\\)\$((?:\\.|[^$\\])*)\$")
_DEFINITION = re.compile(
    r"(?m)^\s*#let +[\w-]+(?:\([\w, ]*\))? *= *(?:\$[^$]*\$|math\.\w+\(.*\)|sym\.[\w.]+)"
)
_STRING = re.compile(r'"[^"\n]*"')
_TITLE = re.compile(r"(?m)^ *(=+) +(.*)")
_USUAL = """
#let diff = sym.partial
#let dd(x) = $dif #x$
#let dv(f, x) = $(dif #f)/(dif #x)$
#let pdv(f, x) = $(partial #f)/(partial #x)$
#let grad = sym.nabla
#let laplacian = $nabla^2$
#let vb(x) = $bold(#x)$
#let boxed(x) = x
#let ce(x) = $op(#x)$
"""
"""Names from older versions of Typst, and from its physics and chemistry packages."""


def typst_parts(page: Page) -> Iterator[Part | Inclusion]:
    page.take_comments(_HIDDEN)
    page.take_inclusions(_INCLUSION)
    yield from page.pictures()
    own = _DEFINITION.findall(page.text)
    tried = pandoc.as_latex(
        own, "typst", lambda some: "\n\n".join([_USUAL, *(f"{each}\n$x$" for each in some)]).encode()
    )
    definitions = _USUAL + "\n".join(each for each, works in zip(own, tried, strict=True) if works)
    text = _DEFINITION.sub(lambda found: blanked(found[0]), page.text)
    formulas = list(
        dict.fromkeys(found[1] for found in _FORMULA.finditer(text) if re.search(r"\w", found[1]))
    )
    latex = dict(
        zip(formulas, pandoc.as_latex(formulas, "typst", partial(_as_document, definitions)), strict=True)
    )
    for found in _FORMULA.finditer(text):
        if latex.get(found[1], "") is None:
            yield Skipped(str(page.file), page.line_at(found.start()), "This formula could not be converted.")

    def as_tex(found: re.Match[str]) -> str:
        source, converted = found[1], latex.get(found[1])
        if converted is None:
            return blanked(found[0])
        if not (source[0].isspace() and source[-1].isspace()):
            return in_place_of(found[0], rf"\({converted}\)")
        before = "\n" * source[: -len(source.lstrip())].count("\n")
        rows = re.sub(r"\\(?:begin|end)\{aligned\}\n?", "", converted).strip()
        return in_place_of(found[0], rf"\[{before}{rows}\]")

    titles = {
        page.line_at(found.start()): Heading(found[2], len(found[1]))
        for found in _TITLE.finditer(_FORMULA.sub(lambda found: blanked(found[0]), text))
    }
    page.rewrite(_FORMULA.sub(as_tex, text))
    yield from page.under_titles(titles, prices=False)


def _as_document(definitions: str, formulas: Sequence[str]) -> bytes:
    return "\n\n".join(
        [definitions, *(f"${_STRING.sub(_as_name, formula)}$" for formula in formulas)]
    ).encode()


def _as_name(string: re.Match[str]) -> str:
    """The signs in a formula of chemistry would come out as operators."""
    return re.sub(r"[\^&\\_]", "", string[0]).replace("*", "Star").replace("∙", "dot").replace("•", "dot")
