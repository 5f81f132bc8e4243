"""Make the records of a derivation's results."""

import re

from sympy import Eq, Tuple, oo

from derive.algebra.uniqueness import has_one_state
from derive.expression.symbolic import term_of
from derive.expression.tree import Term
from derive.model import Derivation, Proviso, Quantity, Result, Span
from derive.notation import writing
from derive.records.limits import delicate_ends, form_of, forms_at_ends, is_endless
from derive.records.record import Origin, Parameter, Record, range_in_words


def records_of(origin: Origin) -> list[Record]:
    derivation = origin.derivation()
    return [_record(result, derivation, origin) for result in derivation.results.values()]


def _record(result: Result, derivation: Derivation, origin: Origin) -> Record:
    notation = writing.notation_of(derivation)
    equations = _self_contained(result)
    forms = []
    if result.computed is not None:
        forms = [form_of(result.computed, result.roots, {})]
    elif result.expression is not None:
        forms = [form_of(result.expression, result.roots, {}), *forms_at_ends(result)]
    approximation, spare = result.approximation, _spare(result, derivation)
    names = [each.name for each in (*result.parameters, *spare)]
    # A solver with no transform takes the problem as it stands at any value.
    is_general = forms or result.transform
    ends = delicate_ends(result, names) if origin.can_be_restated and is_general else ()
    return Record(
        name=result.name,
        title=_plain(derivation.title, result),
        meaning=_plain(result.meaning, result),
        symbol=result.quantity.name,
        symbol_latex=result.quantity.latex,
        formula=", where ".join(writing.text(equation, notation) for equation in equations),
        formula_latex=r", \quad ".join(writing.latex(equation, notation) for equation in equations),
        unit=result.quantity.unit,
        refined_unit=result.quantity.refined_unit,
        parameters=tuple(_parameter(result.quantities[symbol.name], result) for symbol in result.parameters),
        origin=origin,
        spare=tuple(_parameter(quantity, result) for quantity in spare),
        forms=tuple(forms),
        solver=result.solver,
        fallback=result.fallback.name if result.fallback else None,
        provisos=tuple(map(_in_terms, result.provisos)),
        has_one_state=has_one_state(result),
        delicate_ends=ends,
        is_endless=bool(ends) and is_endless(result.definition),
        approximates=approximation.exact if approximation else None,
        drops=_plain(approximation.drops, result) if approximation else None,
        asymptote=result.asymptote,
        remarks=tuple(_plain(remark, result) for remark in derivation.remarks),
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
    """List the problem's other parameters. A position or a time is none: whoever gives one means it."""
    if not derivation.is_stated:
        return []
    problem = result.problem
    stated = Tuple(*problem.equations, *(each.point for each in problem.conditions))
    stated += Tuple(*(each.equation for each in problem.conditions if each.equation is not None))
    taken = {symbol for each in derivation.results.values() for symbol in each.parameters}
    variables = set(problem.variables)
    names = {symbol.name for symbol in (stated.free_symbols | taken) - variables - set(result.parameters)}
    return [quantity for name, quantity in result.quantities.items() if name in names]


def _in_terms(proviso: Proviso) -> Proviso[Term]:
    expression, span = proviso.expression, proviso.span
    return Proviso(
        proviso.kind,
        None if expression is None else term_of(expression),
        span and Span(term_of(span.variable), term_of(span.low), term_of(span.high)),
    )


def _plain(sentence: str, result: Result) -> str:
    return re.sub(r"\{(\w+)\}", lambda found: found[1 if found[1] in result.quantities else 0], sentence)


def _parameter(quantity: Quantity, result: Result) -> Parameter:
    domain = quantity.domain
    # An end in terms of a quantity that this result does not take cannot bind it.
    taken = set(result.parameters)
    low = domain.low if domain.low.free_symbols <= taken else -oo
    high = domain.high if domain.high.free_symbols <= taken else oo
    return Parameter(
        name=quantity.name,
        latex=quantity.latex,
        meaning=_plain(quantity.meaning, result),
        unit=quantity.unit,
        refined_unit=quantity.refined_unit,
        domain=range_in_words(quantity.name, str(low), str(high), domain.low_open, domain.high_open),
        low=term_of(low),
        high=term_of(high),
        low_open=domain.low_open or low == -oo,
        high_open=domain.high_open or high == oo,
        typical=(float(quantity.typical[0]), float(quantity.typical[1])),
    )
