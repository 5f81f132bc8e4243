"""A chapter's results by name, and the regimes of its groups."""

from collections.abc import Iterator

from derive import catalogue
from derive.laws.glossary import BANDS
from derive.model import Result, Step
from derive.notation.layout import tree
from derive.notation.layout.as_latex import Typesetter
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter

_WIDEST_FORMULA = 26
"""In ems. A wider one is only cited."""


def summary(chapter: Chapter) -> Iterator[doc.Block]:
    results = chapter.derivation.results
    items = [_item(chapter, step, results[name]) for step in chapter.steps for name in step.results]
    yield from (chapter.heading("Summary"), doc.Bullets(items), *_regimes(chapter))


def _item(chapter: Chapter, step: Step, result: Result) -> doc.Prose:
    meaning = chapter.prose(result.meaning.rstrip("."))
    if result.solver:
        return [*meaning, ": found numerically"]
    named, formula = [*meaning, ", ", chapter.references[step.number]], chapter.stated(step)
    width = Typesetter(chapter.notation, "flat").box(formula.node).width
    if width > _WIDEST_FORMULA or formula.node.holds(tree.Operator, tree.Cases, tree.Evaluated):
        return named
    return [*named, ": ", formula]


def _regimes(chapter: Chapter) -> Iterator[doc.Block]:
    """Tabulate the regimes of a group that decides a result alone. A user's group may mean something else."""
    if not catalogue.origin(chapter.derivation).is_built_in:
        return
    deciding = [
        {symbol.name for symbol in result.parameters} - chapter.notation.variables
        for result in chapter.derivation.results.values()
    ]
    for group, (low, high, *regimes) in BANDS.items():
        if {group} in deciding:
            symbol = chapter.formula(tree.Name(group))
            spans = (f" below {low:g}", f" from {low:g} to {high:g}", f" above {high:g}")
            rows: list[list[doc.Prose]] = [
                [[symbol, span], [regime]] for span, regime in zip(spans, regimes, strict=True)
            ]
            yield doc.Paragraph(["By custom, ", symbol, " divides three regimes:"])
            yield doc.Tabular({"Range": 0.35, "Regime": 0.65}, rows)
