"""A formula with cases, as the pieces between the places where it switches."""

from collections.abc import Callable
from itertools import combinations, pairwise

import sympy as sp

from derive.algebra.expressions import linear_root
from derive.algebra.points import Quantities
from derive.algebra.signs import proved_sign
from derive.expression.symbolic import PULSE
from derive.support.errors import NoClosedForm


def pieces_of(
    expr: sp.Expr, x: sp.Symbol, low: sp.Expr, quantities: Quantities | None = None
) -> list[tuple[sp.Expr, sp.Expr]]:
    """Where each piece starts, from `low` upwards, and its formula. `quantities` may settle their order."""

    def sign(gap: sp.Expr) -> int | None:
        return proved_sign(gap, quantities or {})

    crossings = {relation: _crossing(relation, x) for relation in expr.atoms(sp.Rel) if relation.has(x)}
    places = {place for place, _ in crossings.values()} | {low}
    if any(sign(a - b) is None for a, b in combinations(places, 2)):
        raise NoClosedForm("the order of the places where it switches is not known")
    ordered = sorted(places, key=lambda place: sum(sign(place - other) == 1 for other in places - {place}))
    pieces = []
    for index in range(ordered.index(low), len(ordered)):
        passed = ordered[: index + 1]
        truths = {relation: sp.S(beyond == (at in passed)) for relation, (at, beyond) in crossings.items()}
        pieces.append((ordered[index], expr.xreplace(truths)))
    return pieces


def centre_of(pulse: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """The value of x at which a pulse, whose argument is linear in x, stands."""
    return linear_root(pulse.args[0], x)


def without_pulses(expr: sp.Expr) -> sp.Expr:
    return expr.replace(PULSE, lambda _: sp.S.Zero)


def _crossing(relation: sp.Rel, x: sp.Symbol) -> tuple[sp.Expr, bool]:
    """Where a relation switches, and whether it holds beyond that place."""
    gap = relation.lhs - relation.rhs
    slope = gap.diff(x)
    if relation.rel_op in ("==", "!=") or slope.has(x) or slope.is_positive is None:
        raise NoClosedForm("it is not known where a list of cases switches")
    return sp.cancel(linear_root(gap, x)), bool(slope.is_positive) == relation.rel_op.startswith(">")


def cases_of(expr: sp.Expr) -> list[sp.Expr]:
    """The formula of each case, or the expression alone if it is no list of cases."""
    return [case.expr for case in expr.args] if isinstance(expr, sp.Piecewise) else [expr]


def case_by_case(expr: sp.Expr, change: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    if not expr.has(sp.Piecewise):
        return change(expr)
    folded = sp.piecewise_fold(expr)
    if not isinstance(folded, sp.Piecewise):
        return change(folded)
    return sp.Piecewise(*((change(value), holds) for value, holds in folded.args))


def settled(expr: sp.Expr, quantities: Quantities) -> sp.Expr:
    """Drop the cases that the domains of the symbols rule out."""
    signs = {
        relation: proved_sign(relation.lhs - relation.rhs, quantities) for relation in expr.atoms(sp.Rel)
    }
    return expr.xreplace({relation: relation.func(sign, 0) for relation, sign in signs.items() if sign})


def split_integrals(expr: sp.Expr, quantities: Quantities) -> sp.Expr:
    """Split each integral of a list of cases into one integral for each piece."""

    def split(integral: sp.Integral) -> sp.Expr:
        ((x, low, high),) = integral.limits
        starts, pieces = zip(*pieces_of(integral.function, x, low, quantities), strict=True)
        sides = [proved_sign(high - start, quantities) for start in starts]
        if None in sides:
            raise NoClosedForm("the order of the places where it switches is not known")
        ends = [*starts[: sides.count(1)], high]
        return sp.Add(
            *(sp.Integral(piece, (x, *pair)) for piece, pair in zip(pieces, pairwise(ends), strict=False))
        )

    return expr.replace(lambda part: isinstance(part, sp.Integral) and part.has(sp.Piecewise), split)
