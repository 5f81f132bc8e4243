"""Formulas that SymPy would carry through without complaint, to an answer for another problem."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import evaluated, residual
from derive.expression.symbolic import PULSE
from derive.model import Span
from derive.support.errors import InputError


def refuse_differentiated_jump(equation: sp.Eq) -> None:
    """Refuse a jump inside a derivative: SymPy would drop it, and with it the continuity of the flux."""
    for derivative in equation.atoms(sp.Derivative):
        operand = evaluated(derivative.expr)
        for variable in derivative.variables:
            if any(jump.has(variable) for jump in _jumps(operand)):
                raise InputError(
                    "a coefficient that may jump stands inside a derivative. Write a kink with max or min, "
                    f"and a step as (1 + tanh(({variable} - a)/w))/2 with a small w."
                )
            operand = operand.diff(variable)


def _jumps(operand: sp.Expr) -> Iterator[sp.Basic]:
    for cases in operand.atoms(sp.Piecewise):
        yield from (case.cond for case in cases.args)
    yield from operand.atoms(sp.sign, sp.Heaviside)
    divisors = [power.base for power in operand.atoms(sp.Pow) if power.exp.is_negative]
    for size in operand.atoms(sp.Abs):  # as in abs(u)/u
        if any(sp.cancel(divisor / part).is_number for divisor in divisors for part in (size, *size.args)):
            yield size


def positions_in(definition: sp.Expr, unknown: sp.Expr, axis: int = 0) -> set[sp.Expr]:
    """Where a result reads a field along one coordinate: its points, and the limits of its integrals."""
    found = {call.args[axis] for call in definition.atoms(unknown.func)}
    for part in definition.atoms(sp.Subs, sp.Integral):
        inside = {call.args[axis] for call in part.atoms(unknown.func)}
        bound = zip(part.variables, part.point, strict=True) if isinstance(part, sp.Subs) else part.limits
        found |= {end for variable, *ends in bound if variable in inside for end in ends}
    return {position for position in found if position.free_symbols <= definition.free_symbols}


def refuse_outside(positions: Sequence[sp.Expr], space: Span) -> None:
    for position in positions:
        if (position - space.low).is_negative or (space.high - position).is_negative:
            raise InputError(f"{space.variable} = {position} lies outside the domain.")


def refuse_stray_pulses(stated: sp.Basic, variables: Sequence[sp.Symbol] = ()) -> None:
    """A pulse must be a factor of a given term, with an argument that is linear in one of `variables`."""
    for pulse in stated.atoms(PULSE):
        slopes, mark = sp.Tuple(*map(pulse.args[0].diff, variables)), sp.Dummy()
        weight = residual(stated).xreplace({pulse: mark}).diff(mark) if isinstance(stated, sp.Eq) else mark
        if (
            all(each == 0 for each in slopes)
            or slopes.has(*variables)
            or weight.has(mark, PULSE, AppliedUndef)
        ):
            raise InputError(
                "a pulse may stand in the start, as M*delta(x - a), or in a condition, as M*delta(t). "
                "For a source at one place, use two regions and a jump in the flux. "
                "For a product, write delta*(...)."
            )
