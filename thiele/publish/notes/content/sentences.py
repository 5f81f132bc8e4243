"""Find the mathematics in a sentence: {phi}, {k} {delta}/{D} = 0.1, -2.8 or 1e-05."""

import re
from collections.abc import Iterator, Mapping

from derive.notation.layout import tree
from thiele.publish.notes.document import Inline, TypesetFormula

_FACTOR = r"\{(\w+)\}(?:\^(\d+))?"
_PRODUCT = rf"{_FACTOR}(?: {_FACTOR})*"
_TERM = rf"{_PRODUCT}(?:/(?:{_FACTOR}|\({_PRODUCT}\)))?"
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d{1,3})?(?![\w/^]|\.\d)"
_MATHEMATICS = re.compile(
    rf"(?P<left>{_TERM})(?: (?P<relation>[=<>]) (?P<right>{_TERM}|{_NUMBER}))?"
    rf"|(?<= )(?=-\d|[\d.]+e)(?P<number>{_NUMBER})"
)


def sentence(text: str, notation: Mapping[str, str]) -> Iterator[Inline]:
    """Braces around anything but a quantity's name are plain text."""
    start = 0
    for found in _MATHEMATICS.finditer(text):
        if all(name in notation for name, _ in re.findall(_FACTOR, found[0])):
            node = _term(found["left"] or found["number"])
            if found["relation"]:
                node = tree.Chain(node, ((found["relation"], _term(found["right"])),))
            yield from (text[start : found.start()], TypesetFormula(node, notation))
            start = found.end()
    yield text[start:]


def _term(text: str) -> tree.Node:
    if not text.startswith("{"):
        return tree.numeral(text)
    top, *bottom = (
        tree.product([_factor(*factor) for factor in re.findall(_FACTOR, side)]) for side in text.split("/")
    )
    return tree.Fraction(top, *bottom) if bottom else top


def _factor(name: str, power: str) -> tree.Node:
    return tree.Power(tree.Name(name), tree.Numeral(power)) if power else tree.Name(name)
