"""What the formats share."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.notation.layout.as_latex import Typesetter
from derive.notation.layout.breaking import BrokenLines, break_lines, side_by_side
from thiele.publish.notes import document as doc

FIGURE_FOLDER = "figures"


def one_line(text: str) -> str:
    """Line ends and control characters would end a heading or a cell, or steer a terminal."""
    return re.sub(r"[ \x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]+", " ", text)


def inline_latex(formula: doc.TypesetFormula) -> str:
    source = Typesetter(formula.notation, "flat").box(formula.node).source
    return re.sub(r"\\quad\\text\{(at|as) \}", r"\\text{ \1 }", source)


def display_lines(block: doc.NumberedEquation, width: float) -> BrokenLines:
    """A box takes the place of punctuation."""
    setter, stop = Typesetter(block.formula.notation), "" if block.boxed else block.stop
    width -= block.boxed + 0.3 * len(stop)
    if block.beside:
        return side_by_side([each.node for each in (block.formula, *block.beside)], setter, width).ending(
            stop
        )
    return break_lines(block.formula.node, setter, width).ending(stop)


def flowing(blocks: Sequence[doc.Block]) -> Iterator[doc.Block]:
    """On a page, the words after a display run on into the next sentence."""
    carried: doc.Prose = ()
    for block in blocks:
        if carried and isinstance(block, doc.NumberedEquation):
            block = replace(block, lead=[*carried, " " * (carried[-1] != ". "), *block.lead])
        elif carried and isinstance(block, doc.Paragraph):
            block = replace(block, prose=[*carried, " " * (carried[-1] != ". "), *block.prose])
        elif carried:
            yield doc.Paragraph(carried)
        carried = block.after if isinstance(block, doc.NumberedEquation) else ()
        yield block
    if carried:
        yield doc.Paragraph(carried)


def picture_path(name: str, kind: str) -> str:
    return f"{FIGURE_FOLDER}/{name}.{kind}"
