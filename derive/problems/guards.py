"""What a problem's formulas take for granted, and the statement alone does not settle."""

from collections.abc import Iterator, Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import residual
from derive.algebra.normal_form import normal_form, order_in, standard_form
from derive.algebra.points import Quantities, sample_points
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
        for position in sorted(positions_in(definition, unknown) - {low, high}, key=str):
            domain = quantities[position.name].domain if position.is_Symbol else None
            if domain and (domain.low, domain.high) == (low, high):
                continue
            for room in ((position - low).xreplace(fronts), (high - position).xreplace(fronts)):
                if not room.has(sp.oo, -sp.oo, sp.nan, AppliedUndef) and not room.is_nonnegative:
                    yield Proviso(Hazard.OUTSIDE, room)
        if problem.regions and not (high - low).is_extended_positive and not (high - low).has(AppliedUndef):
            yield Proviso(Hazard.OUTSIDE, high - low)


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
        or (is_tied and _is_eaten(unknown, equation, problem))
        or any(_drains(each, unknown, problem, quantities) for each in own)
    )


def _is_eaten(unknown: sp.Expr, equation: sp.Eq, problem: Problem) -> bool:
    """At a rate that another unknown sets."""
    form = normal_form(equation)
    highest = form.leading(unknown.args[0], unknown)
    others = (each for each in problem.unknowns if each != unknown)
    shares = (form.coefficient(each) / form.coefficient(highest) for each in others)
    return order_in(highest, unknown.args[0]) != 2 or not all(
        sp.factor(share).is_nonnegative for share in shares
    )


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


def zero_order_remarks(problem: Problem, definitions: list[sp.Expr], quantities: Quantities) -> Iterator[str]:
    """A solver stops a zero-order sink in a dead core, but only in its reactant's equation."""
    sources = [normal_form(equation).source for equation in problem.equations]
    constants = [source.free_symbols - set(problem.positions) for source in sources]
    if not any(quantities[str(unknown.func)].domain.low.is_nonnegative for unknown in problem.unknowns):
        return
    advice = "Write the rate with c^n, and give n = 0, to make it stop there."
    if len(sources) - sources.count(0) > 1 and not problem.regions:
        yield f"Should a reactant run out, a constant rate goes on in the other equations. {advice}"
    for integral in sp.Tuple(*definitions).atoms(sp.Integral):
        given = [
            term for term in sp.Add.make_args(sp.expand_mul(integral.function)) if not term.has(AppliedUndef)
        ]
        if any(term.free_symbols & each for term in given for each in constants):
            yield f"An integral of a constant rate counts a dead core too, where nothing reacts. {advice}"
