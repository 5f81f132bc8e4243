"""The problem, its symbols and its numbered steps."""

from collections.abc import Iterable, Iterator
from typing import Literal

from derive.model import Step
from derive.writing import tree
from numeric.notes import document as doc
from numeric.notes.content.approximations import accuracy
from numeric.notes.content.chapter import Chapter

Voice = Literal["notes", "named", "results", "exercises", "solutions"]
"""How a result is introduced: by its step, by its step and its name, by its meaning, or as a task."""


def problem(chapter: Chapter) -> Iterator[doc.Block]:
    derivation = chapter.derivation
    if derivation.statement:
        yield doc.Paragraph(chapter.prose(derivation.statement))
    if derivation.assumptions:
        yield chapter.heading("Assumptions")
        yield doc.Bullets([chapter.prose(assumption) for assumption in derivation.assumptions])


def symbols(chapter: Chapter, blocks: Iterable[doc.Block]) -> Iterator[doc.Block]:
    """The table of those symbols that the blocks use."""
    used = {node.name for node in tree.walk(list(blocks)) if isinstance(node, tree.Name)}
    quantities = [quantity for name, quantity in chapter.derivation.quantities.items() if name in used]
    rows: list[list[doc.Prose]] = [
        [
            [chapter.formula(tree.Name(quantity.name))],
            chapter.prose(quantity.meaning),
            _unit(chapter, quantity.unit),
        ]
        for quantity in quantities
    ]
    if rows:
        yield chapter.heading("Symbols")
        yield doc.Table({"Symbol": 0.14, "Meaning": 0.64, "Unit": 0.22}, rows)


def _unit(chapter: Chapter, unit: str | None) -> doc.Prose:
    return ["not given"] if unit is None else [chapter.formula(tree.Unit(unit))]


def steps(chapter: Chapter, voice: Voice) -> Iterator[doc.Block]:
    section, exercises = "", 0
    for step in chapter.steps:
        if (step.section or "Derivation") != section:
            section = step.section or "Derivation"
            yield chapter.heading(section)
        lead = _lead(chapter, step, voice)
        if voice in ("exercises", "solutions") and is_exercise(step):
            exercises += 1
            lead = [doc.Strong(f"Exercise {chapter.numbered(exercises)}."), " ", *lead]
        yield doc.Equation(_formula(chapter, step), lead, chapter.references[step.number], bool(step.results))
        for name in step.results:
            result = chapter.derivation.results[name]
            if voice == "named":
                parameters = ", ".join(symbol.name for symbol in result.parameters)
                yield doc.Paragraph(["This is ", doc.Code(f"{name}({parameters})"), "."])
            if result.approximation and voice != "exercises":
                yield accuracy(chapter, result)
    for remark in chapter.derivation.remarks:
        yield doc.Paragraph(chapter.prose(remark))


def is_exercise(step: Step) -> bool:
    return bool(step.results) and step.kind in ("derived", "approximation")


def _lead(chapter: Chapter, step: Step, voice: Voice) -> list[doc.Inline]:
    if voice in ("results", "exercises") and step.results:
        meaning = chapter.prose(chapter.derivation.results[step.results[0]].meaning.rstrip("."))
        return [*meaning, ". Show that" if voice == "exercises" and is_exercise(step) else ":"]
    lead = chapter.prose(step.text)
    shown = list(chapter.references)
    sources = sorted(set(step.sources) & set(shown))
    just_before = shown[: shown.index(step.number)][-1:]
    if sources and sources != just_before and voice not in ("results", "exercises"):
        lead += [" From ", *doc.listed([chapter.references[number] for number in sources]), ":"]
    return lead


def _formula(chapter: Chapter, step: Step) -> doc.Formula:
    chain = chapter.arranged(step.equation)
    assert isinstance(chain, tree.Chain)
    ((relation, right),) = chain.links
    results = (chapter.derivation.results[name] for name in step.results)
    approximate = step.kind == "approximation" or any(result.approximation for result in results)
    links = [("~=" if approximate and relation == "=" else relation, right)]
    if step.at:
        variable, point = map(chapter.arranged, step.at)
        word, sign = ("as", "->") if step.at[1].is_infinite else ("at", "=")
        links.append((word, tree.Chain(variable, ((sign, point),))))
    return chapter.formula(chain.first, *links)
