"""What a result becomes where its formula cannot simply be evaluated: 0/0, or an exact cancellation."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, product

from sympy import (
    Add,
    Dummy,
    Expr,
    Function,
    Limit,
    Max,
    Min,
    Piecewise,
    Rational,
    S,
    Symbol,
    Tuple,
    cancel,
    coth,
    exp,
    expand_mul,
    limit,
    nan,
    oo,
    tanh,
    zoo,
)
from sympy.core.function import AppliedUndef, PoleError
from sympy.polys.polyerrors import BasePolynomialError

from derive.algebra.expressions import residual
from derive.algebra.zero import decide_zero
from derive.expression.symbolic import term_of
from derive.model import Result, Root
from derive.records.paths import is_approached
from derive.records.record import ClosedEnds, Form
from derive.support.budget import OutOfTime, within

_SECONDS = 5
_LARGEST_ARGUMENT = 10_000
_MOST_ENDS_AT_ONCE = 3
_MOST_DIRECTIONS = 4
_GAVE_UP = (
    OutOfTime,
    BasePolynomialError,
    NotImplementedError,
    PoleError,
    RecursionError,
    TypeError,
    ValueError,
)

Approach = tuple[Symbol, Expr, int]
"""A parameter, the value that it tends to, and the side that it comes from, +1 or -1."""


def form_of(expression: Expr, roots: Iterable[Root], ends: Mapping[str, str], is_limit: bool = False) -> Form:
    recorded = (
        Root(*map(term_of, (root.symbol, root.residual, root.low, root.high, root.guess))) for root in roots
    )
    return Form(term_of(expression), tuple(recorded), ends, is_limit)


def forms_at_ends(result: Result) -> list[Form]:
    """A form for each combination of closed ends at which the general one fails or is exactly rational."""
    forms = (_bounded(partial(_form_at_ends, result, path)) for path in _paths_to_ends(result))
    return [form for form in forms if form is not None]


def form_at_point(result: Result, point: Mapping[str, Fraction]) -> Form | None:
    """Find the form at one point: zero if that is proved, or the limit if every side has the same."""
    values = {symbol: Rational(point[symbol.name]) for symbol in result.parameters}
    return (
        None
        if result.roots or result.computed is not None
        else _bounded(partial(_form_at_point, result, values))
    )


def is_endless(definition: Expr) -> bool:
    """Whether a result takes a limit, or reads or integrates the solution at infinity."""
    return definition.has(Limit, oo, -oo)


def delicate_ends(result: Result, names: Container[str]) -> ClosedEnds:
    """List the closed ends of these parameters at which the result may differ from its limit there.

    A result that is not endless is safe in a parameter that only scales given terms of the problem.
    Where a region shrinks to nothing there is no problem to solve, and so the limit is all that can be meant.
    """
    problem, endless = result.problem, is_endless(result.definition)
    lines = [*problem.equations, *(each.equation for each in problem.conditions if each.equation is not None)]
    terms = [term for line in lines for term in Add.make_args(expand_mul(residual(line)))]
    spans = [span for field in problem.fields for span in problem.spans_of(field)]
    places = Tuple(*(end for span in spans for end in (span.low, span.high)))
    unknowns = (AppliedUndef, *(span.variable for span in problem.constants))
    symbols = Tuple(*terms, places, *[result.definition] * endless).free_symbols - set(problem.variables)
    found = []
    for symbol in sorted((each for each in symbols if each.name in names), key=str):
        own = [term for term in terms if term.has(symbol)]
        is_datum = all(term.is_polynomial(symbol) and not term.has(*unknowns) for term in own)
        if is_datum and not (endless or places.has(symbol)):
            continue
        domain = result.quantities[symbol.name].domain
        for side, end, is_open in (
            ("low", domain.low, domain.low_open),
            ("high", domain.high, domain.high_open),
            ("zero", S.Zero, not (domain.low.is_extended_negative and domain.high.is_extended_positive)),
        ):
            widths = ((span.high - span.low).xreplace({symbol: end}) for span in spans)
            if not is_open and not end.has(oo, -oo) and all(width != 0 for width in widths):
                found.append((symbol.name, side))
    return tuple(found)


def _bounded(work: Callable[[], Form | None]) -> Form | None:
    try:
        return within(_SECONDS, work)
    except _GAVE_UP:
        return None


def _paths_to_ends(result: Result) -> Iterator[list[Approach]]:
    closed: dict[Symbol, list[Approach]] = {}
    for symbol in result.parameters:
        domain = result.quantities[symbol.name].domain
        for end, is_open, side in ((domain.low, domain.low_open, 1), (domain.high, domain.high_open, -1)):
            if not is_open and not end.has(oo, -oo) and end.free_symbols <= set(result.parameters):
                closed.setdefault(symbol, []).append((symbol, end, side))
    for count in range(1, _MOST_ENDS_AT_ONCE + 1):
        for approaches in combinations(closed.values(), count):
            yield from map(list, product(*approaches))


def _form_at_ends(result: Result, path: list[Approach]) -> Form | None:
    expression: Expr = result.expression
    at = {symbol: value for symbol, value, _ in path}
    ends = {symbol.name: "low" if side > 0 else "high" for symbol, _, side in path}
    parts = [part for root in result.roots for part in (root.residual, root.low, root.high)]
    squeezed = any(root.low.xreplace(at) == root.high.xreplace(at) for root in result.roots)
    if not (squeezed or any(is_singular(part, at) for part in (expression, *parts))):
        if result.roots or _is_rational(expression):
            return None
        there = _simplified(expression.xreplace(at), result)
        return form_of(there, (), ends) if _is_rational(there) else None

    def tend(part: Expr) -> Expr:
        return _agreed({_along(part, order, result) for order in {tuple(path), tuple(path[::-1])}}, result)

    roots = []
    for root in result.roots:
        low, high = tend(root.low), tend(root.high)
        if low == high and low is not nan:  # squeezed, so the root tends there too
            path = [(root.symbol, low, 1), *path]
        else:
            roots.append(replace(root, residual=tend(root.residual), low=low, high=high, guess=nan))
    if is_singular(expression, at) and expression.has(*(root.symbol for root in roots)):
        return None  # holding a root still would give a limit, but not the result's
    there = tend(expression)
    if len(ends) > 1 and not result.roots and is_singular(expression, at):
        sides = {symbol: (value, side) for symbol, value, side in path}
        there = there if is_approached(expression, there, sides) else nan
    return None if there is nan else form_of(there, roots, ends, is_limit=True)


def _form_at_point(result: Result, values: Mapping[Symbol, Expr]) -> Form | None:
    expression: Expr = result.expression
    if not is_singular(expression, values):
        return form_of(S.Zero, (), {}) if _is_zero(expression.xreplace(values), result) else None
    limits = set()
    moving: dict[Symbol, list[int]] = {}
    for symbol, value in values.items():
        others = {other: values[other] for other in values if other != symbol}
        if is_singular(expression, others):
            continue
        domain = result.quantities[symbol.name].domain
        for side, end in ((-1, domain.low), (1, domain.high)):
            if end.xreplace(values) != value:
                moving.setdefault(symbol, []).append(side)
                limits.add(_limit(expression.xreplace(others), (symbol, value, side), result))
    if not limits:
        return None
    agreed = _agreed(limits, result)
    if len(moving) > 1:
        rest = expression.xreplace({symbol: values[symbol] for symbol in values if symbol not in moving})
        for ways in islice(product(*moving.values()), _MOST_DIRECTIONS):
            sides = {symbol: (values[symbol], side) for symbol, side in zip(moving, ways, strict=True)}
            agreed = agreed if is_approached(rest, agreed, sides) else nan
    return form_of(agreed, (), {}, is_limit=True)


def _agreed(limits: set[Expr], result: Result) -> Expr:
    first, *rest = sorted(limits, key=str)
    return first if all(_is_zero(first - other, result) for other in rest) else nan


def _along(expression: Expr, path: tuple[Approach, ...], result: Result) -> Expr:
    for approach in path:
        expression = _limit(expression, approach, result)
    return expression.xreplace({symbol: value for symbol, value, _ in path})


def is_singular(expression: Expr, at: Mapping[Symbol, Expr]) -> bool:
    """Whether an expression has no value at a point. Parts count, as SymPy takes 1/(1 + 1/0) for 0."""
    if not expression.has(*at):
        return False
    if not isinstance(expression, Piecewise) and any(is_singular(part, at) for part in expression.args):
        return True
    there = expression.xreplace(at)
    return there.has(nan, zoo) or there in (oo, -oo)


def _limit(expression: Expr, approach: Approach, result: Result) -> Expr:
    symbol, value, side = approach
    if not is_singular(expression, {symbol: value}):
        return expression.xreplace({symbol: value})
    if isinstance(expression, Min | Max):
        return expression.func(*(_limit(part, approach, result) for part in expression.args))
    gap = Dummy(positive=True)
    near = expression.xreplace({symbol: value + side * gap})
    signed = {other: _with_sign(other, result) for other in sorted(near.free_symbols - {gap}, key=str)}
    near = near.xreplace(signed)
    for form in dict.fromkeys((near.replace(coth, lambda x: 1 / tanh(x)), near.rewrite(exp))):
        found = limit(form, gap, 0)
        if not found.has(Limit) and is_approached(near, found, {gap: (S.Zero, 1)}):
            return found.xreplace({dummy: other for other, dummy in signed.items()})
    return nan


def _with_sign(symbol: Symbol, result: Result) -> Dummy:
    quantity = result.quantities.get(symbol.name)
    return Dummy(positive=True) if quantity and quantity.domain.low.is_nonnegative else Dummy(real=True)


def _is_rational(expression: Expr) -> bool:
    """Whether exact arithmetic evaluates it."""
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        return all(map(_is_rational, expression.args))
    return bool(expression.is_Symbol or expression.is_Rational)


def _is_zero(expression: Expr, result: Result) -> bool:
    # A proof would expand exp(370000) as a power, in one step that no time budget can interrupt.
    arguments = (part for call in expression.atoms(Function) for part in call.args if part.is_Rational)
    return (
        not expression.has(nan, zoo, oo, -oo)
        and all(abs(argument) < _LARGEST_ARGUMENT for argument in arguments)
        and decide_zero(expression, result.quantities).outcome == "proved"
    )


def _simplified(expression: Expr, result: Result) -> Expr:
    if _is_rational(expression) or expression.has(Piecewise):
        return expression
    return S.Zero if _is_zero(expression, result) else cancel(expression.rewrite(exp))
