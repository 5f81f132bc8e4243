"""Does one reading of one line follow, is it an integral, or is it one edit from either?"""

import re
from collections.abc import Sequence
from dataclasses import replace

from derive.expression.tree import ZERO, Op, contains, name, names_in
from thiele.checker.argument.equation import Equation, LineReading, Move
from thiele.checker.argument.inference import Inference, Kind, Miss
from thiele.checker.argument.jets import jet_of
from thiele.checker.argument.likeness import are_alike
from thiele.checker.argument.line import Line
from thiele.checker.argument.premises import REACH_OF_CONDITION, PremiseSet, candidates, implied
from thiele.checker.argument.slips import Editor
from thiele.checker.argument.testing import Consistency, first_point, holds_on_some_branch, is_met_at, outcome
from thiele.checker.argument.variation import Variation
from thiele.checker.testing.claim import Claim

_MOST_TESTS = 16
_MOST_NEAR_SETS = 4
_MOST_NEAR_LINES = 4
_LEAST_NODES = 4
_ARBITRARY = re.compile(r"[A-DKabc]'?|[A-CKMabck]_?[1-4]|const(ant)?|cste?|\"const.*")


class Enquiry:
    def __init__(self, line: Line, sources: list[LineReading], variation: Variation) -> None:
        self.line, self.sources, self.variation = line, sources, variation
        self.near: list[PremiseSet] = []
        """The sets that came close, each with its goal last."""

    def upheld(self) -> Inference:
        for claim in self.line.forms:
            own = LineReading(self.line, claim, self.variation)
            goal = own.equation()
            if goal is None or not goal.atoms:
                continue
            if not goal.essential:
                has_calculus = any(
                    contains(side, Op.DIFF, Op.APPLY, Op.SUM, Op.INTEGRAL) for side in claim.sides
                )
                if has_calculus and claim is self.line.claim and outcome([], goal) is Consistency.HOLDS:
                    return _inference("identity", [], goal, claim)
                continue
            if goal.essential == goal.carried and outcome([], goal) is Consistency.FAILS:
                self.near.append(PremiseSet((goal,), frozenset()))
            sources = self.sources
            if claim is not self.line.claim:
                sources = [each for each in sources if each.line.chain != self.line.chain]
            if found := self._derived(goal, implied(sources, goal), ()):
                return _inference(_kind_of(goal, *found), found[0], goal, claim)
        return self._as_integral()

    def _derived(
        self, goal: Equation, pool: list[Equation], start: Sequence[Equation]
    ) -> tuple[Sequence[Equation], Consistency] | None:
        tests = 0
        for candidate in candidates(pool, goal, start):
            premises, loose = candidate
            if not _may_fix(premises, goal):
                continue
            has_zero = any(each.is_zero for each in premises)
            if loose and not (has_zero and len(loose) < (2 if loose & goal.essential else 4)):
                if len(premises) <= 3 and not start and _may_be_confused(premises, goal, loose):
                    self.near.append(PremiseSet((*premises, goal), loose))
                continue
            found = outcome(premises, goal)
            if found in (Consistency.HOLDS, Consistency.ROUNDED):
                return _fewest(list(premises), goal, found, start), found
            if found is Consistency.FAILS and not loose:
                self.near.append(PremiseSet((*premises, goal), loose))
            tests += 1
            if tests == _MOST_TESTS:
                break
        return None

    def _as_integral(self) -> Inference:
        """A line may be the integral of an earlier one, which then follows from it."""
        own = LineReading(self.line, self.line.forms[-1], self.variation)
        stated = own.equation()
        if stated is None or len(stated.essential) < 2:
            return Inference()
        earlier = [each for source in reversed(self.sources) if (each := source.equation())]
        for balance, variable, drop in [way for each in earlier if (way := _integrable(each, stated))][:3]:
            top = own.equation((Move("differentiate", variable),) * drop)
            if top is None or len(top.essential) < 2 and not drop > 1:
                continue
            others = [
                each
                for each in self.sources
                if each.line is not balance.source.line
                and _is_relation(each, stated)
                and not _has_slope_of(each, balance)
            ]
            found = self._derived(balance, implied([*others, own], balance), [top])
            helping = [each for each in found[0] if each.source is not own] if found else []
            # If the other lines give the balance by themselves, it says nothing of this one.
            if found and found[1] is Consistency.HOLDS and outcome(helping, balance) is not Consistency.HOLDS:
                premises = [balance, *helping]
                start = self._start_of(stated, premises, variable, drop)
                inference = _inference("integrates" if start else "satisfies", premises, stated, own.claim)
                return replace(inference, manner=start or "")
        return Inference()

    def _start_of(self, stated: Equation, premises: list[Equation], variable: str, drop: int) -> str | None:
        """What fixes the constants of integration, in words. None if they are left open."""
        new = stated.essential - {atom for each in premises for atom in each.atoms}
        constants = sorted(
            each for each in new if _ARBITRARY.fullmatch(each) and not self.variation.variables_of(each)
        )
        # With other new names in it, any formula at all would be the integral of "nothing changes".
        bases = {jet_of(atom).base for each in premises for atom in each.atoms}
        strange = new - {*constants, variable} - bases
        if len(constants) >= drop and not strange:
            return f"for any {' and '.join(constants)}"
        fields = [each for each in stated.essential if self.variation.varies(jet_of(each).base, variable)]
        if drop > 1 or len(fields) != 1:
            return None
        starts = [each for each in stated.atoms if re.search(r"_\w*(0|o|i|in)$|=0\}$", each)]
        for place in (ZERO, *(name(each) for each in starts if each[0] == variable[0])):
            for value in (*(name(each) for each in starts if each[0] == fields[0][0]), ZERO):
                there = Equation(
                    stated.source, (), stated.claim.substituted({variable: place, fields[0]: value})
                )
                point = first_point([], there)
                if point is not None and is_met_at(there, point):
                    return f"from {fields[0]} = {value.text} at {variable} = {place.text}"
        return None

    def misses(self) -> tuple[Miss, ...]:
        if _is_stipulation(self.line):
            return ()
        editor = Editor(self.line.position)
        balanced = sorted((each for each in self.near if not each.loose), key=_intricacy)[:_MOST_NEAR_SETS]
        unbalanced = sorted((each for each in self.near if each.loose), key=lambda each: len(each.premises))[
            :2
        ]
        found = []
        for equations, loose in balanced + unbalanced:
            sources = sorted(
                dict.fromkeys(each.source for each in equations), key=lambda each: -each.line.position
            )
            if not len({each.line.position for each in sources}) == len(sources) <= _MOST_NEAR_LINES:
                continue
            is_assumed = any(move.kind == "steady" for each in equations for move in each.moves)
            if is_assumed and len(equations[-1].essential) < 3:
                continue  # too plain to show that a steady state is meant
            open_to_edit = sources[:1] if loose else sources
            suspects = [each for source in open_to_edit if (each := editor.suspect(source, equations, loose))]
            if suspects and not holds_on_some_branch(equations[:-1], equations[-1]):
                found.append(Miss(_positions(equations), tuple(suspects), loose))
                if len(found) == 2:
                    break
        return tuple(found)


def _intricacy(candidate: PremiseSet) -> float:
    return sum(1 + len(each.moves) / 2 for each in candidate.premises)


def _kind_of(goal: Equation, premises: Sequence[Equation], found: Consistency) -> Kind:
    if found is not Consistency.HOLDS:
        return "rounded"
    return "repeats" if _is_copy(goal, premises) else "follows"


def _is_copy(goal: Equation, premises: Sequence[Equation]) -> bool:
    first, *others = premises
    is_as_written = first.source.claim in first.source.line.forms and not first.moves
    return (
        is_as_written and not others and not goal.source.calculus.used and goal.claim.is_copy_of(first.claim)
    )


def _may_be_confused(premises: Sequence[Equation], goal: Equation, loose: frozenset[str]) -> bool:
    """The goal has one name where the premises have one like it, or one that should have cancelled."""
    own = loose & goal.essential
    if len(own) != 1 or len(loose) > 2:
        return False
    (stray,) = own
    return loose == own or are_alike(stray, min(loose - own))


def _is_stipulation(line: Line) -> bool:
    """A value, a condition or a new name is the author's to choose."""
    left, right, relation = line.claim
    is_slight = len(line.claim.nodes()) < _LEAST_NODES and line.head is None
    return (
        is_slight
        or left.op == right.op == Op.NAME
        or relation == ":="
        or (left.op in (Op.NAME, Op.AT) and not names_in(right))
    )


def _may_fix(premises: Sequence[Equation], goal: Equation) -> bool:
    """A value follows only from conditions at a place. Worked examples have a rule of their own."""
    is_stated = len(goal.essential) == 1 or all(side.op == Op.NAME for side in goal.source.claim.sides)
    farthest = goal.source.line.position - min(each.source.line.position for each in premises)
    if is_stated and farthest > REACH_OF_CONDITION and not _is_copy(goal, premises):
        return False  # among lines about other cases, some always force a zero
    if _is_beside_other_condition(premises, goal):
        return False
    is_assumed = any(move.kind == "steady" for each in premises for move in each.moves)
    if (len(premises) == 1 or is_assumed) and all(side.op == Op.NAME for side in goal.source.claim.sides):
        return False  # a place, such as z = L, that is named again, or a case
    if len(goal.essential) > 1:
        return True
    (atom,) = goal.essential
    if "∂" in atom and "@" not in atom:
        return len(premises) > 1 or bool(premises[0].moves) or len(premises[0].essential) > 1
    if not goal.source.line.is_value and not any(
        side.op in (Op.NAME, Op.NUMBER) for side in goal.claim.sides
    ):
        return any(len(each.essential) > 1 for each in premises)
    if goal.source.line.is_value and contains(goal.source.claim.right, Op.UNIT):
        return False
    is_placed = any(move.kind == "place" for each in premises for move in each.moves)
    return is_placed and atom not in goal.source.variation.variables


def _is_beside_other_condition(premises: Sequence[Equation], goal: Equation) -> bool:
    """What holds at one boundary says nothing of another, whatever was taken for constant between them."""

    def places(equation: Equation) -> set[tuple[str, str]]:
        unknowns = equation.essential - equation.source.variation.variables
        is_condition = not equation.moves and len(unknowns) == 1
        return {place for atom in equation.essential if is_condition for place in jet_of(atom).places}

    own = places(goal)
    return bool(own) and any(places(each) - own for each in premises)


def _fewest(
    premises: list[Equation], goal: Equation, found: Consistency, kept: Sequence[Equation]
) -> list[Equation]:
    for spare in list(premises) if len(premises) > 1 else ():
        fewer = [each for each in premises if each is not spare]
        if spare not in kept and fewer and outcome(fewer, goal) is found:
            premises = fewer
    return premises


def _integrable(balance: Equation, stated: Equation) -> tuple[Equation, str, int] | None:
    """With the variable, and how often `stated` must be differentiated to reach the balance's order."""
    if any("@" in atom for atom in balance.atoms):
        return None
    for jet in sorted(map(jet_of, balance.essential), key=lambda jet: (-len(jet.orders), jet)):
        own = [each for each in map(jet_of, stated.essential) if each.base == jet.base and not each.places]
        if jet.orders and own and len(set(jet.orders)) == 1:
            drop = len(jet.orders) - max(len(each.orders) for each in own)
            return (balance, jet.orders[0], drop) if drop > 0 else None
    return None


def _is_relation(source: LineReading, stated: Equation) -> bool:
    """Not another formula for the same unknown, from which the balance would follow without the line."""
    equation = source.equation()
    if equation is None:
        return False
    variation = source.variation
    fields = {jet_of(each).base for each in stated.essential if variation.variables_of(jet_of(each).base)}
    own = {jet_of(each).base for each in equation.essential if variation.variables_of(jet_of(each).base)}
    return not own or not own <= fields


def _has_slope_of(source: LineReading, balance: Equation) -> bool:
    """It is another form of the balance, or a rival to it."""
    equation = source.equation()
    slopes = {atom for atom in balance.essential if jet_of(atom).orders}
    return equation is not None and slopes <= equation.essential


def _positions(equations: Sequence[Equation]) -> tuple[int, ...]:
    lines = {each.source.line.position for each in equations}
    return tuple(sorted(lines.union(*(each.source.calculus.used for each in equations))))


def _inference(kind: Kind, premises: Sequence[Equation], goal: Equation, claim: Claim) -> Inference:
    positions = tuple(each for each in _positions([*premises, goal]) if each != goal.source.line.position)
    manner = " and ".join(sorted({move.words for each in premises for move in each.moves} - {""}))
    return Inference(kind, positions, manner, claim)
