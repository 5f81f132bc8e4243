"""The problem, its symbols and its steps, each with a number of its own."""

from collections.abc import Iterable, Iterator
from typing import Literal

from sympy import Symbol
from sympy.core.function import AppliedUndef

from derive.catalogue.data import read_relation
from derive.model import Result, Step, name_of
from derive.notation.layout import tree
from derive.notation.layout.symbols import alphabetical
from derive.notation.layout.terms import laid_out
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.approximations import accuracy
from thiele.publish.notes.content.basis import caveat
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.roles import meaning_of

Voice = Literal["full", "named", "results", "exercises"]
"""How a result is introduced: by its step, by its step and its name, by its meaning, or as a task."""


def problem(chapter: Chapter) -> Iterator[doc.Block]:
    derivation = chapter.derivation
    if derivation.statement:
        yield doc.Paragraph(chapter.prose(derivation.statement))
    if items := assumptions(chapter):
        yield chapter.heading("Assumptions")
        yield doc.Bullets(items)


def assumptions(chapter: Chapter) -> list[doc.Prose]:
    items: list[doc.Prose] = [chapter.prose(text) for text in chapter.derivation.assumptions]
    groups = [
        chapter.formula(laid_out(left), ("=", laid_out(right)))
        for left, right in map(read_relation, chapter.derivation.scalings)
    ]
    return [*items, ["The problem is scaled, with ", *doc.listed(groups), "."]] if groups else items


def symbols(chapter: Chapter, blocks: Iterable[doc.Block]) -> Iterator[doc.Block]:
    """The table of those symbols that the blocks use."""
    used = {node.name for node in tree.walk(list(blocks)) if isinstance(node, tree.Name)}
    quantities = [quantity for name, quantity in chapter.derivation.quantities.items() if name in used]
    quantities.sort(key=lambda quantity: alphabetical(chapter.notation[quantity.name]))
    rows: list[list[doc.Prose]] = [
        [
            [chapter.formula(tree.Name(quantity.name))],
            meaning_of(chapter, quantity),
            unit_cell(chapter, quantity.unit),
        ]
        for quantity in quantities
    ]
    yield chapter.heading("Symbols")
    if any(quantity.unit for quantity in quantities):
        yield doc.Tabular({"Symbol": 0.17, "Meaning": 0.61, "Unit": 0.22}, rows)
    else:
        yield doc.Tabular({"Symbol": 0.17, "Meaning": 0.83}, [row[:2] for row in rows])


def unit_cell(chapter: Chapter, unit: str | None) -> doc.Prose:
    return [unit or "not given"] if unit in (None, "1") else [chapter.formula(tree.Unit(unit))]


def steps(chapter: Chapter, voice: Voice) -> Iterator[doc.Block]:
    section, exercises = "", 0
    for step in chapter.steps:
        if (step.section or "Derivation") != section:
            section = step.section or "Derivation"
            yield chapter.heading(section)
        lead = _lead(chapter, step, voice)
        exercises += is_exercise(step)
        if voice == "exercises" and is_exercise(step):
            lead = [doc.Strong(f"Exercise {chapter.numbered(exercises)}."), " ", *lead]
        yield doc.NumberedEquation(
            chapter.stated(step), lead, chapter.references[step.number], chapter.is_boxed(step)
        )
        if (words := caveat([step])) and not (voice == "exercises" and is_exercise(step)):
            yield doc.Paragraph([words])
        for name in step.results:
            result = chapter.derivation.results[name]
            remark: list[doc.Inline] = ["This is ", signature(result), ". "] if voice == "named" else []
            if result.approximation and voice != "exercises":
                remark += ["It " if remark else "This ", *accuracy(chapter, result)]
            if remark:
                yield doc.Paragraph(remark)
    for text in chapter.derivation.remarks:
        yield doc.Paragraph(chapter.prose(text))


def signature(result: Result) -> doc.Code:
    return doc.Code(f"{result.name}({', '.join(symbol.name for symbol in result.parameters)})")


def is_exercise(step: Step) -> bool:
    return bool(step.results) and step.kind in ("derived", "approximation")


def _lead(chapter: Chapter, step: Step, voice: Voice) -> list[doc.Inline]:
    if voice in ("results", "exercises"):
        ending = ". Show that" if voice == "exercises" and is_exercise(step) else ":"
        subject = _subject(chapter, step)
        return [*chapter.prose(subject), ending] if subject else chapter.prose(step.text)
    lead = chapter.prose(step.text)
    shown = list(chapter.references)
    sources = sorted(set(step.sources) & set(shown))
    if sources and sources != shown[: shown.index(step.number)][-1:]:
        lead += [" From ", *chapter.cited(sources), ":"]
    return lead


def _subject(chapter: Chapter, step: Step) -> str:
    """What a step gives. Its own sentence may lean on steps that are left out."""
    if is_exercise(step):
        return chapter.derivation.results[step.results[0]].meaning.rstrip(".")
    if step.kind not in ("definition", "derived") or not isinstance(step.lhs, Symbol | AppliedUndef):
        return ""
    meaning = chapter.derivation.quantities[name_of(step.lhs)].meaning
    return meaning[:1].upper() + meaning[1:]
