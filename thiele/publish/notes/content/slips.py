"""Common slips, each put to the checker as the notes are written."""

from collections.abc import Iterator

from sympy import Symbol
from sympy.core.function import AppliedUndef

from derive import catalogue
from derive.model import Slip
from derive.notation.layout import tree
from derive.notation.layout.tree import rounded
from derive.notation.writing import text
from derive.support.errors import StepError
from thiele.checker import check
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter
from thiele.publish.notes.content.counterexamples import Witness, needs_a_calculator, witness


def slips(chapter: Chapter, solved: bool) -> Iterator[doc.Block]:
    chosen = chapter.derivation.slips
    if chosen:
        yield chapter.heading("Common slips" if len(chosen) > 1 else "A common slip")
    for count, slip in enumerate(chosen, 1):
        name = doc.Strong(f"Slip {chapter.numbered(count)}.")
        lead = chapter.prose(slip.text) if solved else ["Find the mistake, and mend it."]
        built_in = slip.against and catalogue.origin(chapter.derivation).is_built_in
        comment = f"expect wrong; against {slip.against}" if built_in else "expect wrong"
        approximate = _is_approximate(chapter, slip)
        wrong = chapter.equation(slip.wrong, approximate)
        yield doc.NumberedEquation(wrong, [name, " ", *lead], mark="wrong", comment=comment)
        if solved:
            right = chapter.equation(slip.right, approximate)
            words = [*_refutation(chapter, slip), " It should read"]
            yield doc.NumberedEquation(right, words, mark="right", continues=True)


def _is_approximate(chapter: Chapter, slip: Slip) -> bool:
    if slip.against:
        return catalogue.cited(slip.against, chapter.derivation).approximates is not None
    return check(text(slip.right)).verdict == "approximate"


def _refutation(chapter: Chapter, slip: Slip) -> list[doc.Inline]:
    against = catalogue.cited(slip.against, chapter.derivation) if slip.against else None
    finding = check(text(slip.wrong, chapter.notation), against=against)
    if finding.verdict != "wrong":
        raise StepError(f"A slip of {chapter.derivation.name} was not shown false: {finding.reason}")
    if simple := witness(slip, chapter.derivation.quantities):
        return _in_round_numbers(chapter, slip, simple)
    if finding.counterexample is None:
        clash = finding.evidence == "dimensions"
        return ["The dimensions of its two sides differ." if clash else finding.reason]
    example = finding.counterexample
    point = [
        chapter.formula(tree.Name(name), ("=", rounded(value, 6))) for name, value in example.point.items()
    ]
    digits = next(n for n in range(3, 18) if rounded(example.claimed, n - 1) != rounded(example.true, n - 1))
    claimed, true = (chapter.formula(rounded(value, digits)) for value in (example.claimed, example.true))
    quantities = chapter.derivation.quantities
    in_si = any(quantities[name].unit != "1" for name in example.point if name in quantities)
    where = ["For ", *doc.listed(point), " in SI units" * in_si] if point else ["As it stands"]
    if isinstance(slip.wrong.lhs, Symbol | AppliedUndef):
        return [*where, ", this gives ", claimed, " where the true value is ", true, "."]
    return [*where, ", the left side is ", true, " but the right side is ", claimed, "."]


def _in_round_numbers(chapter: Chapter, slip: Slip, found: Witness) -> list[doc.Inline]:
    many_ones = list(found.point.values()).count(1) > 2
    settings: list[doc.Inline] = [
        chapter.formula(tree.Name(symbol.name), ("=", rounded(float(value))))
        for symbol, value in found.point.items()
        if value != 1 or not many_ones
    ]
    if many_ones:
        settings.append("every other symbol equal to 1" if settings else "every symbol equal to 1")
    in_si = any(chapter.derivation.quantities[symbol.name].unit not in ("1", None) for symbol in found.point)
    opening = ["Try ", *doc.listed(settings), ", in SI units" * in_si, ". "] if settings else []
    claimed, true = (
        chapter.formula(rounded(float(value)) if needs_a_calculator(found) else chapter.arranged(value))
        for value in (found.claimed, found.true)
    )
    if slip.against or isinstance(slip.wrong.lhs, Symbol | AppliedUndef):
        return [*opening, "The right side gives ", claimed, " in place of ", true, _factor(found), "."]
    return [*opening, "The left side is ", true, ", but the right side is ", claimed, "."]


def _factor(found: Witness) -> str:
    """A whole factor can be seen without working either side out."""
    if found.claimed * found.true <= 0:
        return ""
    ratio = max(found.claimed / found.true, found.true / found.claimed)
    if not ratio.is_Integer:
        return ""
    return f", too {'large' if abs(found.claimed) > abs(found.true) else 'small'} by a factor of {ratio}"
