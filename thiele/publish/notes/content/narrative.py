"""The steps as a lecturer writes them: paragraphs, with a display only where one is worth it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from derive.model import Step
from derive.notation.layout import tree
from thiele.publish.notes import document as doc
from thiele.publish.notes.content import phrasing
from thiele.publish.notes.content.approximations import accuracy
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.glossary import Glossary
from thiele.publish.notes.content.passages import Passage
from thiele.publish.notes.content.steps import is_exercise


def narrative(
    chapter: Chapter,
    passages: Sequence[Passage],
    illustrations: Mapping[int, Sequence[doc.Block]],
    glossary: Glossary,
    solutions: bool,
) -> Iterator[doc.Block]:
    """`illustrations` close the section of the step whose number they stand under."""
    exercises = [step for step in chapter.steps if is_exercise(step)]
    for section, grouped in groupby(passages, lambda each: each.section or "Derivation"):
        members = list(grouped)
        yield chapter.heading(section)
        pending: list[doc.Inline] = []
        for passage in members:
            lead = [*_anchors(chapter, passage), *phrasing.lead(chapter, passage)]
            if pending[-1:] == [". "] and lead[-1] == "Hence":
                pending[-1], lead[-1] = ", ", "and then" if ", so" in pending else "so"
            formulas = _formulas(chapter, passage)
            where = glossary.where(formulas, passage.steps)
            afterthought = phrasing.afterthought(chapter, passage)
            if passage.inline:
                pending += [*lead, " ", *doc.listed(formulas), ", " * bool(where), *where, ". "]
                pending += [*afterthought, " "] if any(afterthought) else []
                continue
            yield doc.NumberedEquation(
                formulas[0],
                [*pending, *lead],
                chapter.references.get(passage.steps[0].number),
                chapter.is_boxed(passage.steps[-1]),
                beside=formulas[1:],
                stop="," if where else ".",
                after=[part for part in (*where, ". " * bool(where), *afterthought) if part],
                continues=lead[-1] == "Hence",
            )
            pending = []
            yield from _remarks(chapter, passage.steps[-1], exercises if solutions else ())
        if pending:
            yield doc.Paragraph(pending)
        for step in (step for passage in members for step in passage.steps):
            yield from illustrations.get(step.number, ())
    for text in chapter.derivation.remarks:
        yield doc.Paragraph(chapter.prose(text))


def _formulas(chapter: Chapter, passage: Passage) -> list[doc.TypesetFormula]:
    formulas = [chapter.stated(step) for step in passage.steps]
    if not passage.chained:
        return formulas
    chains = [each.node for each in formulas if isinstance(each.node, tree.Chain)]
    return [chapter.formula(chains[0].first, *(link for chain in chains for link in chain.links))]


def _anchors(chapter: Chapter, passage: Passage) -> Iterator[doc.Anchor]:
    """Every step keeps its label, whether or not it has a number of its own."""
    for step in passage.steps:
        label, reference = chapter.label(step), chapter.references.get(step.number)
        if reference is None:
            yield doc.Anchor(label, "before" if step.number < max(chapter.references, default=0) else "after")
        elif reference.label != label:
            yield doc.Anchor(label, "at")


def _remarks(chapter: Chapter, step: Step, exercises: Sequence[Step]) -> Iterator[doc.Block]:
    for name in step.results:
        result = chapter.derivation.results[name]
        if result.approximation:
            yield doc.Paragraph(["This ", *accuracy(chapter, result)])
    if step in exercises:
        count = chapter.numbered(exercises.index(step) + 1)
        yield doc.Paragraph(["That completes ", doc.Strong(f"Exercise {count}.")])
