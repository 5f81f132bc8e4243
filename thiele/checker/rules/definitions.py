"""A line with the page's own formulas put in: an identity, an expansion, a limit, or a slip of one."""

from dataclasses import replace

from derive.expression.tree import Op, contains, names_in, walk
from derive.notation.layout.terms import spell
from thiele.checker.context.functions import evaluable, is_opaque
from thiele.checker.context.memory import Memory
from thiele.checker.link import Link
from thiele.checker.rules import identity
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict, listed, with_source


def link_by_definitions(link: Link) -> Verdict | None:
    verdict = _by_definitions(link.claim, link.memory)
    through = (expanded.names for expanded, _ in link.memory.expansions(link.claim))
    if verdict and link.head and link.head.op == Op.NAME and any(link.head.text in each for each in through):
        link.shown = link.whole  # that is what was confirmed, and not the side between
    return verdict


def chain_by_definitions(link: Link) -> Verdict | None:
    return _by_definitions(link.whole, link.memory)


def _by_definitions(claim: Claim, memory: Memory) -> Verdict | None:
    """Correct, if it is an identity once the document's formulas are put in."""
    for expanded, lines in memory.expansions(claim):
        ready = evaluable(expanded, memory.dependents - _given(lines, memory))
        if ready.left != ready.right and ready.names and (verdict := identity.holds(ready)):
            return with_source(verdict, lines)
        if ready.left == ready.right and claim.left.op != Op.NAME:
            return with_source(Verdict("correct", "The two sides are the same.", "proved"), lines)
    return None


def _given(lines: list[int], memory: Memory) -> set[str]:
    return {found[0] for fact in memory.facts if fact.line in lines and (found := fact.formula())}


def against_definitions(link: Link) -> Verdict | None:
    """Approximate or wrong, if with the document's formulas put in it is surely meant as an identity."""
    claim, memory, prose, linked, search = link.claim, link.memory, link.prose, link.is_chained, link.search
    calculus = contains(claim.left, *identity.CALCULUS)
    firm = (
        linked or calculus or claim.relation == "≈" or (prose.infers(strictly=True) and memory.since_slip > 0)
    )
    for expanded, lines in memory.expansions(claim):
        ready = evaluable(expanded, memory.dependents - _given(lines, memory))
        left, right = map(names_in, ready.sides)
        if not is_opaque(ready) and right and (right <= left if claim.relation == "≈" else right == left):
            verdict = identity.fails(
                ready, True, search and firm and not prose.poses_equation, needs_mend=True
            )
            if verdict is None or verdict.verdict == "undecided" or not (firm or prose.takes_limit):
                return None
            is_restated = not (linked or calculus or claim.relation == "≈")
            if (
                is_restated
                and not verdict.upheld
                and lines[0] not in (fact.line for fact in memory.facts[-3:])
            ):
                return None  # after other lines, it may be the same quantity in another case
            sizes = [len(list(walk(side))) for side in ready.sides]
            if is_restated and not verdict.upheld and sizes[0] > 1.5 * sizes[1] + 4:
                return None  # it may be the earlier formula with a term neglected
            mended = verdict.mended and verdict.mended.replace(spell(ready.left), spell(claim.left), 1)
            return _with_doubts(with_source(replace(verdict, mended=mended), lines), lines, memory)
    return None


def _with_doubts(verdict: Verdict, lines: list[int], memory: Memory) -> Verdict:
    """Two formulas that contradict each other do not show which of them is at fault."""
    unchecked = [
        fact.line
        for fact in memory.facts
        if fact.line in lines and fact.verdict and fact.verdict.verdict == "undecided"
    ]
    if verdict.verdict != "wrong" or not unchecked:
        return verdict
    reason = f"{verdict.reason.partition(' The likely slip')[0]} There is a slip either here or in "
    return Verdict("undecided", reason + f"{listed(unchecked)}, which nothing confirms.")
