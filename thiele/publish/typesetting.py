"""A user's formulas as MathML that holds nothing but mathematics."""

import re
from html import escape
from xml.etree import ElementTree

from derive.notation.layout.as_latex import Typesetter
from derive.notation.layout.terms import laid_out
from derive.notation.reading.formula import declare, read_one
from derive.notation.reading.macros import expand
from derive.notation.reading.source import SourceText
from derive.support.errors import InputError
from thiele.documents import Math
from thiele.publish.notes.formats.mathml import mathml

_ATTRIBUTES = [
    "displaystyle",
    "mathvariant",
    "stretchy",
    "accent",
    "accentunder",
    "form",
    "fence",
    "symmetric",
    "lspace",
    "rspace",
    "width",
    "linethickness",
    "columnalign",
    "minsize",
    "maxsize",
]
_SIGNS = {
    "≈": r"\approx",
    ":=": r"\equiv",
    "->": r"\to",
    "~": r"\sim",
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
}
_LAYOUT = re.compile(
    r"\\(?:begin|end)\{(?:aligned|split|gathered|(?:align|equation|gather)\*?)\}|\\no(?:number|tag)"
)


def as_written(math: Math) -> str:
    if not math.tex:
        return as_read(math.text)
    try:
        source = _LAYOUT.sub(" ", expand(SourceText.of(math.text), math.macros).text).replace(
            r"\opaque", r"\mathrm"
        )
    except InputError:
        return _as_text(math.text)
    if re.search(r"\\\\|&", source) and math.display:
        source = rf"\begin{{array}}{{{'rl' if '&' in source else 'l'}}}{source}\end{{array}}"
    return _typeset(source, math.display) or _as_text(math.text)


def as_read(text: str) -> str:
    """From plain text, as a finding spells it."""
    try:
        names = re.findall(r"(?<![\w.])(?!pi\b|oo\b|d)[A-Za-z]\w+\b(?!\()", text)
        reading = read_one(text, declare(names))
    except InputError:
        return _as_text(text)
    sign = "".join(_SIGNS.get(each, each) for each in reading.relations)
    return _typeset(
        f" {sign} ".join(Typesetter({}).box(laid_out(side)).source for side in reading.sides), True
    ) or _as_text(text)


def _as_text(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def _typeset(source: str, display: bool) -> str | None:
    try:
        math = ElementTree.fromstring(mathml(source, display))
    except Exception:  # the converter has a dozen errors of its own, with no common base
        return None
    for element in math.iter():
        element.attrib = {key: value for key, value in element.attrib.items() if key in _ATTRIBUTES}
        if element.tag == "mtd":
            element.set("displaystyle", "true")
    return ElementTree.tostring(math, encoding="unicode", short_empty_elements=False)
