"""Does an equation hold wherever some others do?"""

from collections.abc import Collection, Sequence
from enum import Enum
from itertools import islice

from derive.expression.tree import Op
from thiele.checker.argument.equation import Equation
from thiele.checker.argument.points import PremiseSystem, is_degenerate
from thiele.checker.testing.complex_values import FAILURES, Point
from thiele.checker.testing.scales import scales_in

AGREEMENTS = 3
_TRIES = 9
_SWITCHING = ("abs", "sqrt", "min", "max", "tanh", "coth", "erf", "erfc", "exp")


class Consistency(Enum):
    HOLDS = "holds"
    ROUNDED = "holds to the digits printed"
    FAILS = "fails at every point"
    UNCLEAR = "unclear"


def system_for(premises: Sequence[Equation], goal: Equation) -> PremiseSystem:
    indices = {index for each in (*premises, goal) for index in each.source.calculus.indices}
    return PremiseSystem(premises, indices)


def error_at(goal: Equation, point: Point) -> float:
    """Not a number where it has no value, or says nothing."""
    try:
        return goal.error(point)
    except FAILURES:
        return float("nan")


def outcome(premises: Sequence[Equation], goal: Equation) -> Consistency:
    """It holds if it does at three points. At others a root or a logarithm may be on another branch."""
    system = system_for(premises, goal)
    tolerance = max(each.tolerance for each in (*premises, goal))
    rounding = max(each.source.rounding for each in (*premises, goal)) if goal.source.rounding else 0
    holding: list[Point] = []
    failures: list[float] = []
    for point in system.points(goal.atoms, _TRIES):
        error = error_at(goal, point)
        if error < tolerance:
            holding.append(point)
        elif error >= tolerance:
            failures.append(error)
        if len(holding) == AGREEMENTS or (len(failures) == AGREEMENTS + 1 and not holding):
            break
    if len(holding) == AGREEMENTS and not (failures and system.indices):
        if _has_lost_an_atom(holding[0], premises, goal):
            return Consistency.UNCLEAR
        is_accident = is_degenerate(holding[0], holding[1], [*premises, goal]) or _fails_far_off(system, goal)
        return Consistency.UNCLEAR if is_accident else Consistency.HOLDS
    if holding or len(failures) < AGREEMENTS:
        return Consistency.UNCLEAR
    if max(failures) < rounding:
        return Consistency.ROUNDED
    return Consistency.FAILS if max(failures) > 1e-4 else Consistency.UNCLEAR


def _has_lost_an_atom(point: Point, premises: Sequence[Equation], goal: Equation) -> bool:
    """An atom that is forced to zero hides any slip around it, unless a premise says so outright."""
    stated = {atom for each in (*premises, goal) if len(each.essential) == 1 for atom in each.essential}
    return any(abs(point[atom]) < 1e-9 for atom in goal.essential - stated)


def _fails_far_off(system: PremiseSystem, goal: Equation) -> bool:
    """At the scales that its own numbers set, as |x - 1000| = 1000 - x does."""
    nodes = [node for each in (*system.equations, goal) for node in each.claim.nodes()]
    if not any(node.op == Op.CALL and node.text in _SWITCHING for node in nodes):
        return False
    for scale in scales_in(goal.claim, *(each.claim for each in system.equations)):
        for point in system.points(goal.atoms, 2, scale=scale):
            is_positive = all(not value.imag and value.real > 0 for value in point.values())
            if is_positive and error_at(goal, point) > 1e-2:
                return True
    return False


def holds_on_some_branch(premises: Sequence[Equation], goal: Equation) -> bool:
    """As x = -sqrt(a) does after x^2 = a."""
    points = system_for(premises, goal).points(goal.atoms, 12, signed=True)
    return any(error_at(goal, point) < 1e-6 for point in points)


def first_point(premises: Sequence[Equation], goal: Equation, others: Collection[str] = ()) -> Point | None:
    return next(islice(system_for(premises, goal).points({*goal.atoms, *others}, _TRIES), 1), None)


def is_met_at(equation: Equation, point: Point) -> bool:
    """Also where it only says that 0 = 0."""
    try:
        return abs(equation.residual(point)) < 1e-9
    except FAILURES:
        return False
