"""Worked examples: formula, substitution, and the answer with its unit."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive.model import Example
from derive.writing import tree
from numeric.examples import WorkedLine, work
from numeric.notes import document as doc
from numeric.notes.content.chapter import Chapter


def examples(chapter: Chapter, chosen: Sequence[Example], solved: bool = True) -> Iterator[doc.Block]:
    for count, example in enumerate(chosen, 1):
        yield chapter.heading(f"Example {chapter.numbered(count)}: {example.title}")
        yield doc.Paragraph(chapter.prose(example.statement))
        givens = [_given(chapter, symbol, text) for symbol, text in example.givens.items()]
        units = " Numbers are put into the formulas in SI units." if solved else ""
        yield doc.Paragraph(["Given are ", *doc.listed(givens), f".{units}"])
        if solved:
            for line in work(example, chapter.derivation):
                yield from _worked(chapter, line)


def _given(chapter: Chapter, symbol: sp.Symbol, text: str) -> doc.Formula:
    number, _, unit = text.strip().partition(" ")
    return chapter.formula(tree.Name(symbol.name), ("=", _measure(number, unit)))


def _worked(chapter: Chapter, line: WorkedLine) -> Iterator[doc.Block]:
    lead, symbol = chapter.prose(line.text), tree.Name(line.symbol.name)
    si_unit = chapter.derivation.quantities[line.symbol.name].unit or "1"
    answers = dict.fromkeys([_measure(line.si_answer, si_unit), _measure(line.answer, line.unit)])
    answer = [("=", measure) for measure in answers]
    left, right = line.formula.args
    if left == line.symbol and not right.has(line.symbol):
        stages = [("=", chapter.arranged(right, values)) for values in (None, line.values)]
        yield doc.Equation(chapter.formula(symbol, *stages, *answer), lead)
    else:
        yield doc.Equation(chapter.formula(chapter.arranged(line.formula)), lead)
        yield doc.Equation(
            chapter.formula(chapter.arranged(line.formula, line.values)), ["With the numbers,"]
        )
        yield doc.Equation(chapter.formula(symbol, *answer), ["which holds for"])


def _measure(number: str, unit: str) -> tree.Node:
    return tree.numeral(number) if unit in ("", "1") else tree.Measure(tree.numeral(number), tree.Unit(unit))
