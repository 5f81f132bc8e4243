"""The signs that every balance has: what flows out lowers the content, and diffusion smooths."""

import re
from collections.abc import Iterator

from derive.expression.tree import Op
from thiele.checker.argument.equation import Equation, LineReading
from thiele.checker.argument.jets import Jet, jet_of
from thiele.checker.argument.line import Line
from thiele.checker.argument.variation import NABLA, Variation
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.testing.complex_values import FAILURES

_SPACE = ("x", "y", "z", "r", NABLA)
_CONTENT = re.compile(r"([cCTuwh]|rho|theta|[xy](?=_))(_\w+)?")
_FLUX = re.compile(r"[NJjW](_\w+)?")


def conservation(page: JudgedPage) -> Iterator[Doubt]:
    for relation in page.unsettled():
        line = page.lines.get(relation)
        if line and (sentence := _against_nature(line)):
            yield Doubt(relation, sentence)


def _against_nature(line: Line) -> str | None:
    nodes = line.claim.nodes()
    if not any(node.op == Op.DIFF and node.args[1].text == "t" for node in nodes):
        return None
    equation = LineReading(line, line.claim, Variation([line])).equation()
    if equation is None or any("@" in atom or "⟨" in atom for atom in equation.atoms):
        return None
    jets = [jet_of(atom) for atom in sorted(equation.essential)]
    rates = [jet for jet in jets if "t" in jet.orders]
    if len(rates) != 1 or rates[0].orders != ("t",) or not _CONTENT.fullmatch(rates[0].base):
        return None
    content = rates[0].base
    for jet in (each for each in jets if len(set(each.orders)) == 1 and each.orders[0] in _SPACE):
        sign = _sign(equation, jet) * _sign(equation, rates[0])
        if (
            jet.base == content
            and len(jet.orders) == 2
            and sign > 0
            and max(len(each.orders) for each in jets) == 2
        ):
            return f"With these signs, diffusion would sharpen the profile of {content} and not smooth it."
        if _FLUX.fullmatch(jet.base) and len(jet.orders) == 1 and sign < 0:
            return f"With these signs, {content} rises where more of {jet.base} flows out than in."
    return None


def _sign(equation: Equation, jet: Jet) -> int:
    """Of its coefficient, if that is real and the same whether the other symbols are small or large."""
    signs = set()
    for size, spread in ((0.2, 0.03), (0.9, -0.03), (3, 0.4)):
        point = {atom: size + spread * index for index, atom in enumerate(sorted(equation.atoms))}
        try:
            slope = complex(
                equation.residual({**point, jet.text: point[jet.text] + 1e-3}) - equation.residual(point)
            )
        except FAILURES:
            return 0
        signs.add(0 if slope.imag else 1 if slope.real > 0 else -1)
    return signs.pop() if len(signs) == 1 else 0
