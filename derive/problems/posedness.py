"""Checks that a problem in one coordinate has the equations and conditions that fix a solution."""

from itertools import combinations

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import OUTSIDE, ProblemClass
from derive.algebra.expressions import linear_root, residual
from derive.algebra.normal_form import JetSymbols, normal_form, order_in
from derive.algebra.points import Quantities
from derive.algebra.signs import proved_sign
from derive.model import Problem, Span, name_of
from derive.notation.writing import text
from derive.problems.reader import under
from derive.problems.soundness import positions_in
from derive.support.errors import InputError


def require_well_posed(kind: ProblemClass, quantities: Quantities) -> None:
    """Raise InputError, with the key and the cause, if an equation or a condition is missing or unfit."""
    (space,) = kind.problem.coordinates
    with under("equation"):
        _require_local_balances(kind)
        orders = _solvable_orders(kind, space.variable)
        _require_forward_diffusion(kind, space.variable, quantities)
    with under("conditions"):
        _require_enough(kind, space, sum(orders))
        if kind.problem.time is not None:
            _require_one_at_each_end(kind, space.variable)
        else:
            _require_rest_far_away(kind, space.variable, quantities)


def _require_local_balances(kind: ProblemClass) -> None:
    """Each field needs one balance, in the unknowns of one region, taken at one point or at an end."""
    problem = kind.problem
    if len(kind.balances) != len(problem.fields) or len(problem.equations) > len(problem.unknowns):
        raise InputError(f"there are {len(problem.equations)} for {len(problem.unknowns)} unknowns.")
    for part in (part for form in kind.balances for part in form.symbols):
        is_local = (part.expr if isinstance(part, sp.Derivative) else part) in problem.unknowns
        if not (is_local or (problem.time and _is_at_an_end(part, problem))):
            raise InputError(f"{text(part)} is not local, so the equation {OUTSIDE}.")
    for equation in problem.balances:
        if len({problem.region_of(each) for each in problem.fields if equation.has(each)}) > 1:
            raise InputError("an equation holds unknowns of two regions. Join them by conditions.")


def _is_at_an_end(part: sp.Expr, problem: Problem) -> bool:
    """Whether a part is a value or a slope on a boundary, such as the flux that drives a Stefan flow."""
    ends = {end for unknown in problem.fields for end in problem.region_of(unknown) if end.is_finite}
    if isinstance(part, sp.Subs):
        return part.point[0] in ends and part.expr.atoms(AppliedUndef).pop().args[1] == problem.time
    return isinstance(part, AppliedUndef) and part.args[0] in ends and part.args[1] == problem.time


def _solvable_orders(kind: ProblemClass, x: sp.Symbol) -> list[int]:
    """The order in space of each field. Raises InputError for orders that no method takes."""
    fields, time = kind.problem.fields, kind.problem.time
    orders = [kind.order(unknown, x) for unknown in fields]
    for unknown, order in zip(fields, orders, strict=True):
        if order not in (1, 2) and not (order == 0 and time and 2 in orders):
            raise InputError(f"it is of order {order} in {unknown.func}, which {OUTSIDE}.")
    if time is not None:
        local = [part for form in kind.balances for each in fields for part in form.parts_of(each)]
        if 1 in orders or {part for part in local if order_in(part, time)} != {c.diff(time) for c in fields}:
            raise InputError(f"it is not of first order in time and second in space, so it {OUTSIDE}.")
    return orders


def _require_forward_diffusion(kind: ProblemClass, x: sp.Symbol, quantities: Quantities) -> None:
    """A negative diffusivity makes the finest ripple grow fastest, so nothing can be computed."""
    time = kind.problem.time
    for form in kind.balances if time else ():
        curvature, *others = [part for part in form.symbols if order_in(part, x) == 2] or [None]
        if curvature is None or others or (capacity := form.coefficient(curvature.expr.diff(time))) == 0:
            continue
        if proved_sign(form.coefficient(curvature) / capacity, quantities) == 1:
            name = curvature.expr.func
            raise InputError(f"the diffusivity of {name} is negative, which is ill-posed. Is a sign wrong?")


def _require_one_at_each_end(kind: ProblemClass, x: sp.Symbol) -> None:
    """In a transient, any set of species that diffuse needs as many conditions at each of its ends."""
    problem = kind.problem
    mobile = [each for each in problem.fields if kind.order(each, x) == 2]
    lumped = [each for each in problem.equations if each not in problem.balances]
    for end in dict.fromkeys(end for each in mobile for end in problem.region_of(each)):
        here = [each for each in mobile if end in problem.region_of(each)]
        stated = [each.equation for each in problem.conditions if (each.variable, each.point) == (x, end)]
        bound = [{c for c in here if each is None or each.has(c)} for each in stated]
        bound += [{c for c in here if end in positions_in(each, c)} for each in lumped]
        for group in (group for size in range(len(here)) for group in combinations(here, size + 1)):
            if sum(not each.isdisjoint(group) for each in bound) < len(group):
                names = " and ".join(str(each.func) for each in group)
                raise InputError(
                    f"there are too few for {names} at {x} = {end}. What diffuses needs one at each end."
                )


def _require_rest_far_away(kind: ProblemClass, x: sp.Symbol, quantities: Quantities) -> None:
    """Steady values at infinity must make the sources vanish, unless a coefficient grows without end."""
    stated = (each.equation for each in kind.problem.conditions if each.point == sp.oo)
    forms = [normal_form(each) for each in stated if each is not None]
    if not forms or not all(form.is_linear and len(form.symbols) == 1 for form in forms):
        return
    far = {c: linear_root(form.residual, symbol) for form in forms for c, symbol in form.symbols.items()}
    if not far.keys() <= set(kind.problem.unknowns):
        return
    for form in kind.balances:
        values = {u: sp.S.Zero if part.is_Derivative else far.get(part) for part, u in form.symbols.items()}
        highest = form.leading(x)
        if None in values.values() or highest.expr not in far:
            continue
        if far[highest.expr] == 0 and quantities[name_of(highest.expr)].domain.low == 0:
            continue  # its sink stops where it is used up
        terms = [form.residual, *(form.coefficient(part) for part in form.symbols if part.is_Derivative)]
        ratios = [(each / form.coefficient(highest)).xreplace(values) for each in terms]
        if not all(each.is_rational_function(x) for each in ratios):
            continue
        source, *others = (sp.limit(each, x, sp.oo) if each.has(x) else each for each in ratios)
        # A sign is proved only inside the ranges, and at a closed end the source may vanish.
        domains = [quantities[each.name].domain for each in source.free_symbols]
        is_settled = all(each.low_open and each.high_open for each in domains)
        if (
            is_settled
            and all(each.is_finite for each in (source, *others))
            and proved_sign(source, quantities)
        ):
            raise InputError(
                f"no bounded solution meets those at {x} = oo. With their values, the equation there "
                f"demands that {text(source)} = 0."
            )


def _is_singular(kind: ProblemClass, x: sp.Symbol, point: sp.Expr) -> bool:
    """Whether a solution could be unbounded at a point: at infinity, or where a leading term vanishes."""
    for form in kind.balances:
        leading = form.coefficient(form.leading(x))
        ratios = (sp.cancel(form.coefficient(part) / leading).subs(x, point) for part in form.symbols)
        if point.is_infinite or any(ratio.has(sp.zoo, sp.nan) for ratio in ratios):
            return True
    return False


def _require_enough(kind: ProblemClass, space: Span, total_order: int) -> None:
    """There must be as many independent conditions as the orders of the equations demand."""
    problem, x = kind.problem, space.variable
    count = sum(condition.variable == x for condition in problem.conditions)
    needed = total_order + len(problem.unknowns) - len(problem.equations)
    if count != needed:
        few = count < needed
        has_centre = space.low == 0 and _is_singular(kind, x, sp.S.Zero)
        hint = f" At the centre, write '{problem.unknowns[0].func}(0) finite'."
        raise InputError(
            f"there are too {'few' if few else 'many'}: the problem needs {needed} in {x}, and has "
            f"{count}.{hint if few and has_centre else ''}"
        )
    if problem.time is not None:
        _require_starts(problem)
    for unknown in problem.fields if problem.regions else ():
        for condition in problem.conditions:
            concerned = (
                condition.variable == x and condition.equation is not None and condition.equation.has(unknown)
            )
            if concerned and condition.point not in problem.region_of(unknown):
                raise InputError(f"{x} = {condition.point} is not an end of the region of {unknown.func}.")
    for variable, point in dict.fromkeys((each.variable, each.point) for each in problem.conditions):
        here = [
            each.equation for each in problem.conditions if (each.variable, each.point) == (variable, point)
        ]
        if None in here and not (variable == x and _is_singular(kind, x, point)):
            raise InputError(f"boundedness says nothing at {variable} = {point}, where nothing is singular.")
        symbols = JetSymbols()
        stated = [symbols.normal_form(residual(each)).residual for each in here if each is not None]
        if len(stated) > 1 and sp.Matrix(stated).jacobian(list(symbols.values())).rank() < len(stated):
            raise InputError(f"those at {variable} = {point} contradict or repeat each other.")


def _require_starts(problem: Problem) -> None:
    starts = [each.equation for each in problem.conditions if each.variable == problem.time]
    for unknown in problem.unknowns:
        count = sum(each is None or each.has(unknown) for each in starts)
        may_be_empty = unknown in problem.fields and problem.region_of(unknown)[1] in problem.lumped
        if problem.period is not None and count:
            raise InputError("a sustained oscillation has no start. Give the period or the start, not both.")
        if count != 1 and problem.period is None and not (may_be_empty and not count):
            whose = f" for {unknown.func}" * (len(problem.unknowns) > 1)
            raise InputError(f"the problem needs one at {problem.time} = 0{whose}, and has {count}.")
