"""Gather what the lines before one line imply, and find the small sets that could imply that line."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from derive.expression.tree import Op, Term, names_in
from thiele.checker.argument.calculus import CURVATURE
from thiele.checker.argument.equation import Equation, LineReading, Move, Moves, geometries, step_in
from thiele.checker.argument.jets import Jet, jet_of
from thiele.checker.argument.variation import NABLA
from thiele.checker.context.functions import COORDINATE

REACH_OF_CONDITION = 12
"""In lines of the argument."""
_HIGHEST_ORDER = 3
_MOST_IMPLIED = 120
_MOST_PREMISES = 7
_MOST_BRANCHES = 8
_MOST_VISITS = 250


def implied(sources: Sequence[LineReading], goal: Equation) -> list[Equation]:
    """The lines' equations, with those derivatives and values of them that some line mentions."""
    found = [equation for source in sources if (equation := source.equation()) and equation.essential]
    found += [each for equation in found for each in _specialised(equation, goal) if each and each.essential]
    points: dict[str, Term] = {}
    for source in (*sources, goal.source):
        points |= source.calculus.points
    general = [each for each in found if len(each.essential) > 1]
    known = set(found)
    asked: set[str] = set()
    for _ in range(2):
        wanted = {
            atom for each in (goal, *found) for atom in each.essential if "∂" in atom or "@" in atom
        } - asked
        asked |= wanted
        by_base = defaultdict(list)
        for atom in sorted(wanted):
            by_base[jet_of(atom).base].append(jet_of(atom))
        for equation in reversed(general):
            for atom in sorted(equation.essential):
                for jet in by_base.get(jet_of(atom).base, ()):
                    moves = _moves_between(jet_of(atom), jet, points)
                    further = equation.source.equation(equation.moves + moves) if moves else None
                    if further and further not in known and len(known) < len(general) + _MOST_IMPLIED:
                        known.add(further)
                        found += [further] if _says_something(further) else []
    return found


def _says_something(equation: Equation) -> bool:
    """If all but one name were taken for constants, its derivative only says that the last is one too."""
    is_placed = any(move.kind == "place" for move in equation.moves)
    return len(equation.essential) > (0 if is_placed else 1)


def _specialised(equation: Equation, goal: Equation) -> Iterator[Equation | None]:
    """At steady state, in a geometry, or for a thin slice, where the goal is in that form."""
    jets, wanted = list(map(jet_of, equation.atoms)), list(map(jet_of, goal.atoms))
    orders, wanted_orders = ({each for jet in some for each in jet.orders} for some in (jets, wanted))
    options: list[Moves] = [()]
    if any(step_in(*place) for jet in jets for place in jet.places):
        options = [(), (Move("expand"),)]
    if NABLA in orders and NABLA not in wanted_orders and CURVATURE not in goal.atoms:
        options += [(move,) for move in geometries(wanted_orders)]
    if "t" in orders and len(equation.essential) > 2 and "t" not in wanted_orders:
        options += [(*moves, Move("steady", "t")) for moves in options]
    return (equation.source.equation(moves) for moves in options[1:])


def _moves_between(have: Jet, want: Jet, points: dict[str, Term]) -> Moves:
    orders = list(want.orders)
    for variable in have.orders:
        if variable not in orders:
            return ()
        orders.remove(variable)
    if not set(have.places) <= set(want.places) or len(want.orders) > _HIGHEST_ORDER:
        return ()
    places = [place for place in want.places if place not in have.places]
    if any(point not in points for _, point in places):
        return ()
    placing = (Move("place", variable, points[point]) for variable, point in places)
    return *(Move("differentiate", variable) for variable in orders), *placing


class PremiseSet(NamedTuple):
    premises: tuple[Equation, ...]
    loose: frozenset[str]
    """The atoms that only one of the premises and the goal has."""


def candidates(
    pool: Sequence[Equation], goal: Equation, start: Sequence[Equation] = ()
) -> Iterator[PremiseSet]:
    """Small and near sets first. An atom in one equation alone could satisfy it, so each needs a second."""
    here = max(each.source.line.position for each in (goal, *start))
    usable = [each for each in pool if _may_serve(each, goal) and each not in start]
    prices = {each: _price(each, here) for each in usable}
    holders: dict[str, list[Equation]] = defaultdict(list)
    for equation in sorted(usable, key=prices.__getitem__):
        for atom in equation.essential:
            holders[atom].append(equation)
    once, twice = goal.essential - goal.carried, goal.carried
    for each in start:
        once, twice = _joined(once, twice, each)
    order = count()
    queue = [(0.0, next(order), 0.0, tuple(start), once, twice)]
    seen: set[frozenset[Equation]] = set()
    for _ in range(_MOST_VISITS):
        if not queue:
            return
        _, _, price, premises, once, twice = heapq.heappop(queue)
        if premises:
            yield PremiseSet(premises, once)
        stranded = [atom for atom in once if not any(each not in premises for each in holders[atom])]
        if len(premises) == _MOST_PREMISES or len(stranded) > 2:
            continue
        for equation in _next_premises(holders, premises, once.difference(stranded), twice, bool(stranded)):
            more = (*premises, equation)
            if frozenset(more) not in seen and not any(_are_rivals(equation, each) for each in premises):
                seen.add(frozenset(more))
                loose, tied = _joined(once, twice, equation)
                dearer = price + prices[equation]
                estimate = dearer + 0.45 * len(loose) + len(stranded)
                heapq.heappush(queue, (estimate, next(order), dearer, more, loose, tied))


def _are_rivals(first: Equation, second: Equation) -> bool:
    """Two formulas for one quantity, one in no other symbols than the other. They are of different cases."""
    if first.claim.left != second.claim.left or first.moves or second.moves:
        return False
    return first.claim.left.op in (Op.NAME, Op.NEGATE) and (
        first.essential <= second.essential or second.essential <= first.essential
    )


def _joined(
    once: frozenset[str], twice: frozenset[str], equation: Equation
) -> tuple[frozenset[str], frozenset[str]]:
    return (once ^ equation.essential) - twice, twice | (once & equation.essential)


def _next_premises(
    holders: dict[str, list[Equation]],
    premises: tuple[Equation, ...],
    loose: frozenset[str],
    tied: frozenset[str],
    is_stranded: bool,
) -> list[Equation]:
    if loose:
        rarest = min(loose, key=lambda atom: (len(holders[atom]), atom))
        options = [each for each in holders[rarest] if each not in premises]
        options.sort(key=lambda each: len(each.essential - tied - loose))
        zeros = (
            each for atom in sorted(loose) for each in holders[atom] if each.is_zero and each not in premises
        )
        return [*options[:_MOST_BRANCHES], *zeros]
    if is_stranded:
        return []
    # Every atom has its second, but more may be needed, as when two equations give two constants.
    options = list(dict.fromkeys(each for atom in sorted(tied) for each in holders[atom]))
    return [each for each in options if each not in premises and len(each.essential - tied) < 2][
        :_MOST_BRANCHES
    ]


def _may_serve(equation: Equation, goal: Equation) -> bool:
    """A value holds for one case. It may explain why a name is gone, but proves nothing about that name."""
    if all(side.op == Op.NAME for side in equation.source.claim.sides):  # as often a case as a synonym
        return goal.source.line.position - equation.source.line.position <= REACH_OF_CONDITION
    if len(equation.essential) > 1:
        return True
    (atom,) = equation.essential
    if "@" in atom or equation.moves:
        return True
    is_variable = atom in goal.source.variation.variables or bool(COORDINATE.fullmatch(atom))
    kept = names_in(goal.claim.right)
    is_put_in = goal.source.line.head is not None and bool(kept) and atom not in kept
    return (atom not in goal.atoms or is_put_in) and not is_variable


def _price(equation: Equation, here: int) -> float:
    distance = here - equation.source.line.position
    return 1 + min(0.04 * distance, 1.5) + 0.2 * len(equation.moves)
