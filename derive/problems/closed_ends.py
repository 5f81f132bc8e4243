"""State a problem again with some of its parameters at closed ends of their ranges."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, on_both_sides, residual
from derive.algebra.points import Quantities
from derive.model import Span
from derive.problems.formulas import Formulas
from derive.records.limits import is_singular
from derive.records.record import ClosedEnds
from derive.support.errors import InputError


def at_closed_ends(read: Formulas, quantities: Quantities, ends: ClosedEnds) -> Formulas:
    """Put in the values at the ends. A result that then has no meaning as written is left out."""
    symbols = {symbol.name: symbol for symbol in read.symbols}
    values = {
        symbols[name]: sp.S.Zero if side == "zero" else getattr(quantities[name].domain, side)
        for name, side in ends
    }
    for _ in ends:  # an end may be another of these parameters
        values = {symbol: value.xreplace(values) for symbol, value in values.items()}

    def line(stated: sp.Basic) -> sp.Basic:
        if not isinstance(stated, sp.Eq):
            return stated.xreplace(values)
        if is_singular(residual(stated), values):
            stated = equal(sp.numer(sp.together(residual(stated))), 0)
        there = on_both_sides(stated, lambda side: side.xreplace(values))
        if is_singular(residual(stated), values) or not residual(there).has(AppliedUndef, *read.constants):
            raise InputError("an equation or a condition no longer says anything about the unknown.")
        return there

    def span(given: Span) -> Span:
        return Span(given.variable, given.low.xreplace(values), given.high.xreplace(values))

    def is_kept(definition: sp.Expr) -> bool:
        varied = {each.args[1] for each in definition.atoms(sp.Limit)}
        varied.update(*(each.variables for each in definition.atoms(sp.Derivative, sp.Integral, sp.Subs)))
        return varied.isdisjoint(values) and not is_singular(definition, values)

    definitions: dict[sp.Symbol, sp.Expr] = {}
    for symbol, written in read.results.items():
        definitions[symbol] = written.subs(definitions)
    return replace(
        read,
        coordinates=list(map(span, read.coordinates)),
        time=read.time and span(read.time),
        equations=list(map(line, read.equations)),
        conditions=list(map(line, read.conditions)),
        results={symbol: each.xreplace(values) for symbol, each in definitions.items() if is_kept(each)},
        regions={field: tuple(end.xreplace(values) for end in own) for field, own in read.regions.items()},
    )
