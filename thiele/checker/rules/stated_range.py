"""An approximation against the range that the text states for it."""

import re
from collections.abc import Iterator

from derive.expression.tree import names_in
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.testing.approximation import end_named_in

_REACH = 2
_TURNS = re.compile(r"\b(and|but|while|whereas)\b")
"""What follows such a word is about the next formula."""


def stated_ranges(page: JudgedPage) -> Iterator[Doubt]:
    relations = list(page.findings)
    for index, relation in enumerate(relations):
        finding = page.findings[relation]
        end = end_named_in(finding.reason) if finding.verdict == "approximate" else None
        if end is None:
            continue
        symbol, is_for_large = end
        stated = set()
        for other in relations[max(0, index - _REACH) : index + _REACH + 1]:
            left, right, sign = other.readings[0]
            is_near = other.item.prose.sentence_start == relation.item.prose.sentence_start
            if other.item.prose.place > relation.item.prose.place and _TURNS.search(other.item.prose.lead):
                break
            if (
                is_near
                and left.text == symbol
                and sign[0] in "<>"
                and not names_in(right)
                and not other.before
            ):
                stated.add(other.readings[0])
        if len(stated) == 1 and ((claim := stated.pop()).relation[0] == ">") != is_for_large:
            size = "large" if is_for_large else "small"
            yield Doubt(relation, f"It is given for {claim}, but it holds only for {size} {symbol}.")
