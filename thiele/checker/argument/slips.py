"""Find the single edit of one line after which a set of lines would agree."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from derive.expression.tree import name
from thiele.checker.argument.equation import EXACT, Equation, LineReading
from thiele.checker.argument.likeness import are_alike
from thiele.checker.argument.testing import Consistency, error_at, first_point, outcome
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit, edits_of_detail, edits_of_power, tidied

_MOST_FALSE_LEADS = 8
_MOST_NODES = 160
_MOST_SOLVED_AFRESH = 45


class Suspect(NamedTuple):
    position: int
    mended: Claim
    slip: str
    kind: str


class Editor:
    """Keeps each line's edited equations, as one line is tried against several sets."""

    def __init__(self, judged: int) -> None:
        """Lines before the one at this position are blamed for the commonest slips only."""
        self.judged = judged
        self._edited: dict[tuple[LineReading, frozenset[str]], list[tuple[Edit, LineReading]]] = {}

    def suspect(
        self, source: LineReading, equations: Sequence[Equation], loose: frozenset[str]
    ) -> Suspect | None:
        """`loose` are the atoms that only one of the equations has. An edit must then add or remove them."""
        *own, probe = sorted(
            (each for each in equations if each.source is source), key=lambda each: len(each.moves)
        )
        others = [each for each in equations if each.source is not source]
        point = None if own else first_point(others, probe, loose)
        if (not own and point is None) or len(source.claim.nodes()) > _MOST_NODES:
            return None
        false_leads = 0
        for tried, (edit, edited) in enumerate(self._edits(source, loose)):
            if (own or probe.tolerance > EXACT) and tried > _MOST_SOLVED_AFRESH:
                break
            goal = edited.equation(probe.moves)
            if goal is None:
                continue
            premises = others + [found for each in own if (found := edited.equation(each.moves))]
            there = first_point(premises, goal) if own else point
            if there is None or not error_at(goal, there) < 1e-4:
                continue
            if (
                probe.essential - loose - probe.carried <= goal.essential
                and (goal.essential or not premises)
                and _needs_all(premises, goal)
            ):
                return Suspect(source.line.position, tidied(edit.claim, source.claim), edit.slip, edit.kind)
            false_leads += 1
            if false_leads == _MOST_FALSE_LEADS:
                break
        return None

    def _edits(self, source: LineReading, loose: frozenset[str]) -> list[tuple[Edit, LineReading]]:
        if (source, loose) not in self._edited:
            found = (
                _for_loose_names(source.claim, loose)
                if loose
                else edits_of_detail(source.claim, source.line.position != self.judged)
            )
            self._edited[source, loose] = [
                (edit, LineReading(source.line, edit.claim, source.variation)) for edit in found
            ]
        return self._edited[source, loose]


def _for_loose_names(claim: Claim, loose: frozenset[str]) -> Iterator[Edit]:
    if len(loose) == 1:
        yield from edits_of_power(claim, name(min(loose)))
    for stray in sorted(loose & claim.names):
        for meant in sorted(loose - {stray} or claim.names - loose):
            if are_alike(stray, meant) and "∂" not in meant:
                yield Edit(claim.substituted({stray: name(meant)}), f"{stray} stands for {meant}", "name")


def _needs_all(premises: list[Equation], goal: Equation) -> bool:
    """Otherwise the edit only makes the line a copy of one among the others."""
    if outcome(premises, goal) is not Consistency.HOLDS:
        return False
    fewer = ([each for each in premises if each is not spare] for spare in premises)
    return not any(outcome(each, goal) is Consistency.HOLDS for each in fewer)
