"""Proofs that a problem has at most one solution, so that no other state can have been missed."""

import sympy as sp

from derive.algebra.classification import ProblemClass
from derive.algebra.normal_form import normal_form
from derive.algebra.signs import proved_sign
from derive.model import Condition, Result, name_of


def has_one_state(result: Result) -> bool:
    """Whether uniqueness is proved: by linearity, or for one steady unknown by the maximum principle."""
    kind = ProblemClass(result.problem)
    # A constant sink stops where its reactant runs out, which makes a steady problem nonlinear after all.
    may_run_out = result.problem.time is None and (result.solver or result.exhaustible is not None)
    if kind.is_linear and not (may_run_out and any(form.source != 0 for form in kind.balances)):
        return True
    return _obeys_maximum_principle(result)


def _obeys_maximum_principle(result: Result) -> bool:
    """Whether it is a c'' + b c' = r(c), with a r rising with c, and each end's inflow falling with c."""
    problem = result.problem
    sizes = map(len, (problem.coordinates, problem.unknowns, problem.equations))
    if set(sizes) != {1} or problem.time is not None or problem.constants:
        return False
    (span,), (unknown,), (equation,) = problem.coordinates, problem.unknowns, problem.equations
    form, x = normal_form(equation), span.variable
    second, first, zeroth = (form.coefficient(unknown.diff(x, order)) for order in (2, 1, 0))
    if second == 0 or sp.Tuple(second, first).has(*form.symbols.values()):
        return False
    if form.residual.has(sp.Piecewise) or set(form.symbols) != set(form.parts_of(unknown)):
        return False  # a jump has no derivative to show its direction
    is_concentration = result.quantities[name_of(unknown)].domain.low.is_nonnegative
    level = {form.symbols.get(unknown): sp.Dummy(positive=True) if is_concentration else sp.Dummy(real=True)}
    rise = proved_sign(-zeroth.xreplace(level) / second, result.quantities)
    has_no_pole = all(
        proved_sign(power.base.xreplace(level), result.quantities)
        for power in form.residual.atoms(sp.Pow)
        if not power.exp.is_nonnegative
    )
    if rise not in (0, 1) or not has_no_pole or form.residual.has(sp.tan, sp.cot):
        return False
    if [each.point for each in problem.conditions] not in ([span.low, span.high], [span.high, span.low]):
        return False
    holds = [_hold_of(each, result) for each in problem.conditions]
    return None not in holds and (rise == 1 or any(holds))


def _hold_of(condition: Condition, result: Result) -> bool | None:
    """Whether a condition ties the unknown to a level, or None if it may feed the unknown's growth."""
    if condition.equation is None:
        return False if condition.point.is_finite else None
    (span,), (unknown,) = result.problem.coordinates, result.problem.unknowns
    form = normal_form(condition.equation)
    value, slope = (form.coefficient(unknown.diff(span.variable, order)) for order in (0, 1))
    if not form.is_linear or not set(form.symbols) <= {unknown, unknown.diff(span.variable)}:
        return None
    if slope == 0:
        return True
    outward = slope if condition.point == span.high else -slope
    sign = proved_sign((value / outward).subs(span.variable, condition.point), result.quantities)
    return bool(sign) if sign in (0, 1) and condition.point.is_finite else None
