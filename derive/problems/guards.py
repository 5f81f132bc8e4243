"""What a problem's formulas take for granted, and the statement alone does not settle."""

from collections.abc import Iterator, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import put, residual
from derive.algebra.normal_form import normal_form, standard_form
from derive.algebra.points import Quantities, sample_points
from derive.algebra.zero import unknown_parts
from derive.expression.symbolic import PULSE
from derive.model import Condition, Hazard, Problem, Proviso, Span
from derive.problems.soundness import positions_in

_SAMPLES = 40


def outside(
    definition: sp.Expr, problem: Problem, quantities: Quantities, fronts: Mapping[sp.Expr, sp.Expr]
) -> Iterator[Proviso]:
    """A position that is a parameter has the region for its domain, and needs no guard."""
    for unknown in problem.fields:
        low, high = problem.region_of(unknown)
        for position, moment in sorted(_readings(definition, unknown, problem), key=str):
            domain = quantities[position.name].domain if position.is_Symbol else None
            if position in (low, high) or (domain and (domain.low, domain.high) == (low, high)):
                continue
            for end, side in ((low, 1), (high, -1)):
                room = side * (position - end.xreplace({problem.time: moment}))
                for front, formula in fronts.items():
                    room = put(room, front, formula)
                if not room.has(sp.oo, -sp.oo, sp.nan, AppliedUndef) and not room.is_nonnegative:
                    yield Proviso(Hazard.OUTSIDE, room)
        if problem.regions and not (high - low).is_extended_positive and not (high - low).has(AppliedUndef):
            yield Proviso(Hazard.OUTSIDE, high - low)


def _readings(definition: sp.Expr, unknown: sp.Expr, problem: Problem) -> set[tuple[sp.Expr, sp.Expr | None]]:
    """The places at which a result reads a field, each with its time if an end of the region moves."""
    if not sp.Tuple(*problem.region_of(unknown)).has(AppliedUndef):
        return {(position, problem.time) for position in positions_in(definition, unknown)}
    return {
        (position, moment)
        for part in unknown_parts(definition)
        for position in positions_in(part, unknown)
        for moment in positions_in(part, unknown, axis=-1)
        if sp.Tuple(position, moment).free_symbols <= definition.free_symbols
    }


def poles(definition: sp.Expr, problem: Problem) -> Iterator[Proviso]:
    """Of the equation's coefficients, and of the weights in a result's integrals."""
    stretches = []
    for form in map(normal_form, problem.balances):
        for index, x in enumerate(problem.positions):
            highest = form.leading(x)
            region = problem.spans_of(highest.expr if highest.is_Derivative else highest)[index]
            stretches += [(form.residual, region), (1 / form.coefficient(highest), region)]
    for integral in sorted(definition.atoms(sp.Integral), key=str):
        stretches += [(integral.function, Span(*limits)) for limits in integral.limits if len(limits) == 3]
    for expression, span in stretches:
        for divisor in (
            _divisors(expression, span.variable)
            if not sp.Tuple(span.low, span.high).has(AppliedUndef)
            else ()
        ):
            if not _keeps_its_sign(divisor, span):
                yield Proviso(Hazard.POLE, divisor, span)


def _divisors(expression: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    found = {power.base for power in expression.atoms(sp.Pow) if not power.exp.is_nonnegative}
    found |= {sp.cos(call.args[0]) for call in expression.atoms(sp.tan, sp.sec)}
    found |= {sp.sin(call.args[0]) for call in expression.atoms(sp.cot, sp.csc)}
    factors = (factor.as_base_exp()[0] for each in found for factor in sp.Mul.make_args(sp.factor(each)))
    bare = {factor.args[0] if isinstance(factor, sp.Abs) else factor for factor in factors}
    return sorted(
        (each for each in bare if each.has(variable) and not each.has(AppliedUndef, sp.Dummy)), key=str
    )


def _keeps_its_sign(expression: sp.Expr, span: Span) -> bool:
    along = sp.Dummy(positive=True)
    inside = span.low + along if span.high == sp.oo else (span.low + along * span.high) / (1 + along)
    inside = sp.Dummy(real=True) if span.low == -sp.oo else inside
    there = sp.factor(expression.subs(span.variable, inside))
    return bool(there.is_positive or there.is_negative)


def may_go_negative(problem: Problem, unknown: sp.Expr, equation: sp.Eq, quantities: Quantities) -> bool:
    """In a linear problem: by growth, another unknown, an imposed outflow or the start."""
    form = standard_form(equation, unknown)
    grows = problem.time is None and form is not None and not form[1].is_nonnegative
    is_tied = sum(equation.has(each) for each in problem.unknowns) > 1
    own = [each for each in problem.conditions if each.equation is not None and each.equation.has(unknown)]
    return (
        grows
        or (is_tied and _is_eaten(problem, unknown, equation))
        or any(_drains(each, unknown, problem, quantities) for each in own)
    )


def _is_eaten(problem: Problem, unknown: sp.Expr, equation: sp.Eq) -> bool:
    """Whether another unknown, or a derivative of one, may consume an unknown of which there is none."""
    form = normal_form(equation)
    has_foreign_slope = any(part.is_Derivative and part.expr != unknown for part in form.symbols)
    return has_foreign_slope or not supply_at_zero(problem, unknown, equation, True).is_nonnegative


def supply_at_zero(problem: Problem, unknown: sp.Expr, equation: sp.Eq, with_others: bool) -> sp.Expr:
    """The rate at which an equation produces an unknown where there is none. A sink makes it negative.

    The other unknowns are either positive or zero.
    """
    form, x = normal_form(equation), unknown.args[0]
    if form.order(unknown, x) == 2:
        weight = form.coefficient(unknown.diff(x, 2))
    elif problem.time:
        weight = -form.coefficient(unknown.diff(problem.time))
    else:
        weight = form.coefficient(unknown.diff(x)) * (-1 if problem.flows_upwards(unknown) else 1)
    present = {
        symbol: sp.Dummy(positive=True) if part in problem.unknowns else sp.S.Zero
        for part, symbol in form.symbols.items()
    }
    absent = {
        symbol: sp.S.Zero for part, symbol in form.symbols.items() if part == unknown or not with_others
    }
    return sp.factor(form.residual.xreplace(present | absent) / weight.xreplace(present))


def _drains(condition: Condition, unknown: sp.Expr, problem: Problem, quantities: Quantities) -> bool:
    """Written as a c + b dc/dn = g with n outwards, a condition supplies if a, b and g share one sign."""
    if condition.equation is None:
        return False
    if sum(condition.equation.has(each) for each in problem.unknowns) > 1:  # a joint, which may hold a jump
        return bool(normal_form(condition.equation).source != 0)
    value, slope = sp.Dummy(), sp.Dummy()
    outward = -slope if condition.point == problem.region_of(unknown)[0] else slope
    balance = residual(condition.equation).replace(PULSE, lambda _: sp.S.One).doit()
    balance = balance.xreplace({unknown.diff(unknown.args[0]): outward}).xreplace({unknown: value})
    if balance.has(AppliedUndef):
        return True
    balance = balance.subs(condition.variable, condition.point)
    parts = sp.Tuple(balance.diff(value), balance.diff(slope), -balance.subs({value: 0, slope: 0}))
    for point in sample_points(parts.free_symbols, quantities, _SAMPLES):
        numbers = [part.xreplace(point).evalf() for part in parts]
        if any(each.is_positive for each in numbers) and any(each.is_negative for each in numbers):
            return True
    return False


def zero_order_remarks(problem: Problem, definitions: list[sp.Expr]) -> Iterator[str]:
    """A solver stops a zero-order sink in a dead core, but only in its reactant's equation."""
    sources = [normal_form(equation).source for equation in problem.equations]
    constants = [source.free_symbols - set(problem.positions) for source in sources]
    advice = "Write the rate with c^n, and give n = 0, to make it stop there."
    if len(sources) - sources.count(0) > 1 and not problem.regions:
        yield f"Should a reactant run out, a constant rate goes on in the other equations. {advice}"
    for integral in sp.Tuple(*definitions).atoms(sp.Integral):
        given = [
            term for term in sp.Add.make_args(sp.expand_mul(integral.function)) if not term.has(AppliedUndef)
        ]
        if any(term.free_symbols & each for term in given for each in constants):
            yield f"An integral of a constant rate counts a dead core too, where nothing reacts. {advice}"
