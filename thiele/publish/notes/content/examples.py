"""Worked examples: formula, substitution, and the answer with its unit."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive.model import Example
from derive.notation.layout import tree
from numeric.studies.examples import WorkedLine, work
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.glossary import Glossary


def examples(
    chapter: Chapter, chosen: Sequence[Example], solved: bool = True, glossary: Glossary | None = None
) -> Iterator[doc.Block]:
    for count, example in enumerate(chosen, 1):
        yield chapter.heading(f"Example {chapter.numbered(count)}: {example.title}")
        yield doc.Paragraph(chapter.prose(example.statement))
        lines = work(example, chapter.derivation) if solved else []
        in_si = {symbol: value for line in lines for symbol, value in line.values.items()}
        givens = [_given(chapter, symbol, text, in_si.get(symbol)) for symbol, text in example.givens.items()]
        where = glossary.where(givens) if glossary else []
        yield doc.Paragraph(["The data are ", *doc.listed(givens), ", " * bool(where), *where, "."])
        for line in lines:
            yield from _worked(chapter, line)


def _given(chapter: Chapter, symbol: sp.Symbol, text: str, in_si: str | None) -> doc.TypesetFormula:
    number, _, unit = text.strip().partition(" ")
    si_unit = _si_unit(chapter, symbol)
    converted = [("=", _measure(in_si, si_unit))] if in_si and unit not in ("", si_unit) else []
    return chapter.formula(tree.Name(symbol.name), ("=", _measure(number, unit)), *converted)


def _si_unit(chapter: Chapter, symbol: sp.Symbol) -> str:
    return chapter.derivation.quantities[symbol.name].unit or "1"


def _worked(chapter: Chapter, line: WorkedLine) -> Iterator[doc.Block]:
    lead, symbol = chapter.prose(line.text.removesuffix(".") + ":"), tree.Name(line.symbol.name)
    si_unit = _si_unit(chapter, line.symbol)
    answers = dict.fromkeys([_measure(line.si_answer, si_unit), _measure(line.answer, line.unit)])
    answer = [("=", measure) for measure in answers]
    left, right = line.formula.args
    if left == line.symbol and not right.has(line.symbol):
        stages = [("=", chapter.arranged(right, values)) for values in (None, line.values)]
        yield doc.NumberedEquation(chapter.formula(symbol, *stages, *answer), lead, stop=".")
    else:
        yield doc.NumberedEquation(chapter.formula(chapter.arranged(line.formula)), lead, stop=".")
        filled = chapter.formula(chapter.arranged(line.formula, line.values))
        yield doc.NumberedEquation(filled, ["With the numbers,"], stop=",", continues=True)
        yield doc.Paragraph(["which holds for ", chapter.formula(symbol, *answer), "."])


def _measure(number: str, unit: str) -> tree.Node:
    return tree.numeral(number) if unit in ("", "1") else tree.Measure(tree.numeral(number), tree.Unit(unit))
