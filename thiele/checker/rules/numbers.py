"""Numbers carried through a worked example."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from derive.expression.tree import Op, Term, contains, names_in, substitute, walk
from thiele.checker.context.glosses import has_unread_unit
from thiele.checker.context.memory import Fact, Memory
from thiele.checker.link import Link
from thiele.checker.testing.arithmetic import arithmetic, is_printed_number
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict, doubted, listed, with_source

_MOST_FORMULAS = 4
_DEEPEST = 4
_FARTHEST_INPUT = 2500
"""In characters of prose. A number from further back may belong to another example."""
_TAKES = re.compile(r"(?i)\b(at|for|with|taking|using)\b")
_CHANGES_OF_UNIT = (1, 60, 3600, 86400, 1.01325, 4.184, 8.314 / 1.987, 8.314 / 8.206)


class Working(NamedTuple):
    """A formula with the page's numbers put in."""

    claim: Claim
    formulas: list[Fact]
    givens: list[Fact]

    @property
    def lines(self) -> list[int]:
        return [fact.line for fact in (*self.formulas, *self.givens)]


def worked_numbers(link: Link) -> Verdict | None:
    """A formula, or a symbol that has one, said to equal a number where its symbols have numbers."""
    if names_in(link.claim.right) or contains(link.claim.right, Op.APPLY, Op.REST):
        return None
    workings = list(_workings(link.claim, link.memory))
    verdicts = [arithmetic(each.claim) for each in workings]
    for working, verdict in zip(workings, verdicts, strict=True):
        if verdict.upheld:
            return with_source(verdict, working.lines)
    if not verdicts or any(each.verdict != "wrong" for each in verdicts) or not link.search:
        return None
    if _was_worked_out(link, workings[0]):
        return None
    if link.prose.poses_equation and not link.is_chained or link.prose.compares:
        return None
    if all(_is_certain(each, link) for each in workings):
        return with_source(verdicts[0], workings[0].lines)
    return _doubt(workings[0], verdicts[0], link)


def agrees_by_numbers(claim: Claim, memory: Memory) -> bool:
    return any(arithmetic(each.claim).upheld for each in _workings(claim, memory))


def _workings(claim: Claim, memory: Memory) -> Iterator[Working]:
    numbers = {each: fact for each, fact in memory.numbers().items() if each != claim.left.text}
    starts: list[tuple[Term, list[Fact]]] = [(claim.left, [])]
    if claim.left.op == Op.NAME:
        starts = [(term, [fact]) for fact, term in memory.formulas_for(claim.left.text) if names_in(term)]
    for term, formulas in starts[:_MOST_FORMULAS]:
        for _ in range(_DEEPEST):
            missing = sorted(names_in(term) - set(numbers) - {claim.left.text})
            found = {each: option for each in missing if (option := next(memory.formulas_for(each), None))}
            term = substitute(term, {each: formula for each, (_, formula) in found.items()})
            formulas = formulas + [fact for fact, _ in found.values()]
        if any(node.op == Op.INTEGRAL and node.args[1].text in numbers for node in walk(term)):
            continue  # it may be the inner one of a double integral
        if (
            not names_in(term)
            or not names_in(term) <= set(numbers)
            or contains(term, Op.APPLY, Op.DIFF, Op.AT, Op.UNREAD)
        ):
            continue
        givens = [numbers[each] for each in sorted(names_in(term))]
        if not any(has_unread_unit(fact.claim.right, fact.prose) for fact in givens):
            values = {fact.claim.left.text: fact.claim.right for fact in givens}
            yield Working(claim._replace(left=substitute(term, values)), formulas, givens)


def _was_worked_out(link: Link, working: Working) -> bool:
    """These very numbers have given the symbol its value already, so this one is for another case."""
    earlier = link.memory.numbers().get(link.claim.left.text)
    if earlier is None or link.is_chained or not (earlier.verdict and earlier.verdict.upheld):
        return False
    return all(fact.prose.place <= earlier.prose.place for fact in working.givens)


def _is_certain(working: Working, link: Link) -> bool:
    """The sentence itself gives the numbers, and says that they are taken."""
    prose = link.prose
    start = max(prose.sentence_start, prose.place - 200)
    is_fresh = all(fact.prose.place >= start for fact in working.givens)
    is_taken = any(_TAKES.search(fact.prose.lead) for fact in working.givens)
    is_result = (
        link.claim.left.op == Op.NAME and contains(working.claim.left, Op.CALL) and not prose.takes_limit
    )
    return is_printed_number(link.claim.right) and is_fresh and is_taken and (link.is_chained or is_result)


def _doubt(working: Working, verdict: Verdict, link: Link) -> Verdict | None:
    example = verdict.counterexample
    is_concluded = link.is_chained or link.prose.concludes
    if (
        not is_concluded
        or link.memory.since_slip < 4
        or not example
        or not example.claimed
        or not example.true
    ):
        return None
    if any(link.prose.place - fact.prose.place > _FARTHEST_INPUT for fact in working.givens):
        return None
    ratio = abs(example.claimed / example.true)
    decades = [math.log10(ratio * factor**power) for factor in _CHANGES_OF_UNIT for power in (1, -1)]
    if any(abs(each - round(each)) < 0.004 for each in decades) and example.claimed * example.true > 0:
        return None
    return doubted(
        f"The numbers of {listed(working.lines)} give {example.true:.4g} here, and not {example.claimed:.4g}."
    )
