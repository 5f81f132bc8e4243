"""Make the record of a result."""

import re
from dataclasses import replace

from sympy import Eq, Expr, Tuple, oo

from derive.expression.symbolic import term_of
from derive.expression.tree import ZERO
from derive.model import Derivation, Quantity, Result, Span
from derive.notation import writing
from derive.records.limits import form_of, forms_at_ends
from derive.records.record import Parameter, Profile, Record


def record_of(result: Result, derivation: Derivation) -> Record:
    notation = writing.notation_of(derivation)
    equations = _self_contained(result)
    forms = []
    if result.computed is not None:
        forms = [form_of(result.computed, result.roots, {})]
    elif result.expression is not None:
        forms = [form_of(result.expression, result.roots, {}), *forms_at_ends(result)]
    approximation = result.approximation
    return Record(
        name=result.name,
        title=_plain(derivation.title, result),
        meaning=_plain(result.meaning, result),
        symbol=result.quantity.name,
        symbol_latex=result.quantity.latex,
        formula=", where ".join(writing.text(equation, notation) for equation in equations),
        formula_latex=r", \quad ".join(writing.latex(equation, notation) for equation in equations),
        unit=result.quantity.unit,
        parameters=tuple(_parameter(result.quantities[symbol.name], result) for symbol in result.parameters),
        spare=tuple(_parameter(quantity, result) for quantity in _spare(result, derivation)),
        forms=tuple(forms),
        solver=result.solver,
        exhaustible=None if result.exhaustible is None else _along(result.exhaustible, result.problem.space),
        runs_out=result.runs_out,
        guards=tuple((guard.kind, _along(guard.expression, guard.span)) for guard in result.guards),
        approximates=approximation.exact if approximation else None,
        drops=_plain(approximation.drops, result) if approximation else None,
        remarks=tuple(_plain(remark, result) for remark in derivation.remarks),
        derived=lambda: result,
    )


def _self_contained(result: Result) -> list[Eq]:
    """The formula as printed, or as computed if the printed one needs symbols from the derivation."""
    if result.legend or result.computed is not None:
        return (
            [Eq(result.symbol, result.equation.rhs, evaluate=False), *result.legend]
            if result.expression is not None
            else [result.equation]
        )
    known = {*result.parameters, result.symbol}
    if result.expression is None or result.equation.free_symbols <= known:
        return [result.equation]
    sides = [(result.symbol, result.expression), *((root.residual, 0) for root in result.roots)]
    return [Eq(left, right, evaluate=False) for left, right in sides]


def _spare(result: Result, derivation: Derivation) -> list[Quantity]:
    """Not a position or a time: whoever gives one expects it to count."""
    if not derivation.is_stated:
        return []
    problem = result.problem
    stated = Tuple(*problem.equations, *(each.point for each in problem.conditions))
    stated += Tuple(*(each.equation for each in problem.conditions if each.equation is not None))
    taken = {symbol for each in derivation.results.values() for symbol in each.parameters}
    variables = set(problem.variables)
    names = {symbol.name for symbol in (stated.free_symbols | taken) - variables - set(result.parameters)}
    return [quantity for name, quantity in result.quantities.items() if name in names]


def provisos_of(result: Result) -> Record:
    """A record that serves to test where the result holds, without the work of finding its limits."""
    alone = Derivation(result.name, "", "", (), result.quantities, (), {result.name: result}, {})
    return replace(record_of(replace(result, expression=None, computed=None), alone), derived=lambda: result)


def with_forms(record: Record, result: Result) -> Record:
    """A record of provisos, made to give the values of the result's contour integrals and no warnings."""
    return replace(record, forms=(form_of(result.computed, result.roots, {}),), guards=(), runs_out=False)


def _along(expression: Expr, span: Span | None) -> Profile:
    if span is None:
        return Profile(term_of(expression), "", ZERO, ZERO)
    return Profile(term_of(expression), span.variable.name, term_of(span.low), term_of(span.high))


def _plain(sentence: str, result: Result) -> str:
    return re.sub(r"\{(\w+)\}", lambda found: found[1 if found[1] in result.quantities else 0], sentence)


def _parameter(quantity: Quantity, result: Result) -> Parameter:
    domain = quantity.domain
    # An end in terms of a quantity that this result does not take cannot bind it.
    taken = set(result.parameters)
    low = domain.low if domain.low.free_symbols <= taken else -oo
    high = domain.high if domain.high.free_symbols <= taken else oo
    above, below = ("<" if is_open else "<=" for is_open in (domain.low_open, domain.high_open))
    if high == oo:
        words = "any number" if low == -oo else f"{quantity.name} {above.replace('<', '>')} {low}"
    else:
        words = ("" if low == -oo else f"{low} {above} ") + f"{quantity.name} {below} {high}"
    return Parameter(
        name=quantity.name,
        latex=quantity.latex,
        meaning=_plain(quantity.meaning, result),
        unit=quantity.unit,
        domain=words,
        low=term_of(low),
        high=term_of(high),
        low_open=domain.low_open or low == -oo,
        high_open=domain.high_open or high == oo,
        typical=(float(quantity.typical[0]), float(quantity.typical[1])),
    )
