"""What an approximation stands for, and its measured error."""

from derive import catalogue
from derive.model import Derivation, Result
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.kept import Shelf


def accuracy(chapter: Chapter, result: Result) -> list[doc.Inline]:
    """Say what an approximation stands for and how close it is, in words that follow "This"."""
    assert result.approximation is not None
    name = result.approximation.exact
    exact = chapter.reference_to(name)
    meaning = catalogue.cited(name, result).derived().meaning
    target: doc.Prose = [exact] if exact else ["the ", *chapter.prose(meaning[:1].lower() + meaning[1:])]
    drops = chapter.prose(result.approximation.drops)
    measured = chapter.prose(_shelf(result).kept(lambda: _measured(result)))
    return ["stands in for ", *target, " and neglects ", *drops, ". ", *measured]


def measure_errors(derivation: Derivation) -> None:
    """Measure each approximation's error again, in place of what the cache holds."""
    for result in derivation.results.values():
        if result.approximation:
            _shelf(result).write(_measured(result))


def _shelf(result: Result) -> Shelf:
    return Shelf(catalogue.origin(result), "error", result.name)


def _measured(result: Result) -> str:
    from numeric.studies.approximations import worst_error  # most derivations are shown without SciPy

    return worst_error(result).sentence
