"""The figures of a topic, and where each belongs."""

from derive.model import Derivation
from derive.support.names import split_name
from thiele.publish.figures import Plot, figures_for
from thiele.publish.figures.system import system_of
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter

OPENING, CLOSING = 0, -1
"""In place of a step's number: before the first step, and after the last."""


def plots(derivation: Derivation, solved: bool) -> dict[str, Plot]:
    """Gather a topic's figures, by the ends of their labels. An exercise sheet has the bare system alone."""
    system = system_of(derivation, solved)
    named = (
        {doc.slug(split_name(plot.name)[1] or plot.name): plot for plot in figures_for(derivation)}
        if solved
        else {}
    )
    key = "system" if "system" not in named else "the-system"
    return ({key: system} if system else {}) | named


def figures(chapter: Chapter, solved: bool) -> dict[int, list[doc.Block]]:
    """Place each figure at the step that it illustrates, with a sentence that points to it."""
    places = {split_name(name)[1]: step.number for step in chapter.steps for name in step.results}
    chosen = plots(chapter.derivation, solved)

    def place(name: str) -> int:
        plot = chosen[name]
        return OPENING if plot.name == "system" else places.get(split_name(plot.name)[1] or "", CLOSING)

    found: dict[int, list[doc.Block]] = {}
    in_order = sorted(chosen, key=lambda name: (place(name) == CLOSING, place(name)))
    for count, name in enumerate(in_order, 1):
        caption = chapter.prose(chosen[name].caption)
        wide, drawing = place(name) in (OPENING, CLOSING), place(name) == OPENING
        picture = doc.Picture(f"{chapter.key}-{name}", chapter.numbered(count), caption, wide, drawing)
        blocks = found.setdefault(place(name), [])
        if drawn := chapter.references.get(place(name)):
            blocks.append(doc.Paragraph([picture.reference, " plots ", drawn, "."], aside=True))
        blocks.append(picture)
    if closing := [each.reference for each in found.get(CLOSING, ()) if isinstance(each, doc.Picture)]:
        verb = " illustrate" if len(closing) > 1 else " illustrates"
        pointer = doc.Paragraph([*doc.listed(closing), verb, " these results."], aside=True)
        found[CLOSING][:0] = [chapter.heading("The results, plotted"), pointer]
    return found
