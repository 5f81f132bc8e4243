"""Combine the rules that raise doubts, once every relation of a page has its verdict."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from thiele.checker.finding import Finding
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.relations import Relation
from thiele.checker.rules.carried_slip import carried_slips
from thiele.checker.rules.conservation import conservation
from thiele.checker.rules.lone_symbol import lone_symbols
from thiele.checker.rules.malformed_calculus import malformed_calculus
from thiele.checker.rules.near_miss import near_misses
from thiele.checker.rules.odd_piece import odd_pieces
from thiele.checker.rules.page_dimensions import page_dimensions
from thiele.checker.rules.required_behaviour import required_behaviour
from thiele.checker.rules.stated_range import stated_ranges
from thiele.checker.rules.unscaled_variable import unscaled_variables

# A line keeps its first doubt, so the rules that say most exactly what is amiss come first.
_DOUBTING: tuple[Callable[[JudgedPage], Iterator[Doubt]], ...] = (
    malformed_calculus,
    stated_ranges,
    near_misses,
    lone_symbols,
    unscaled_variables,
    conservation,
    required_behaviour,
    page_dimensions,
    odd_pieces,
)


def reviewed(page: JudgedPage) -> dict[Relation, Finding]:
    for rule in _DOUBTING:
        for relation, sentence, mended in rule(page):
            if not page.is_flagged(relation):
                page.findings[relation] = _with_doubt(page.findings[relation], sentence, mended)
    for relation, finding in carried_slips(page):
        page.findings[relation] = finding
    return page.findings


def _with_doubt(finding: Finding, sentence: str, mended: str | None) -> Finding:
    """A line in doubt is neither approved nor a mere definition."""
    reason = finding.reason if finding.upheld else "It is doubted, but nothing proves it wrong."
    return replace(finding, verdict="undecided", evidence=None, reason=reason, doubt=sentence, mended=mended)
