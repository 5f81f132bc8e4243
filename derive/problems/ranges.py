"""The domain and the typical values of each symbol of a problem file."""

import re
from dataclasses import replace
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import is_linear, normal_form
from derive.expression.symbolic import PULSE
from derive.model import Domain
from derive.problems.conditions import period_of
from derive.problems.formulas import Formulas
from derive.problems.reader import Reader, under
from derive.problems.soundness import positions_in
from derive.steps import NON_NEGATIVE, POSITIVE, REAL
from derive.support.errors import InputError
from derive.units.conversion import conversion

_SPREAD = 1.1


def domains(stated: dict[str, str], reader: Reader, read: Formulas) -> dict[sp.Symbol, Domain]:
    """Parameters are positive and unknowns are concentrations, unless the file says or implies otherwise.

    Each symbol comes after those that bound it.
    """
    found = dict.fromkeys(read.symbols, POSITIVE)
    geometry = read.geometry
    parameters = read.symbols[len(read.spans) :]
    regions = [(each, *axis) for each in geometry.fields for axis in enumerate(geometry.spans_of(each))]
    for low, high in ((span.low, span.high) for _, _, span in regions):
        if sp.Tuple(low, high).has(AppliedUndef):
            continue
        if low.is_Symbol and high != sp.oo and not high.has(low) and found[low] == POSITIVE:
            found[low] = Domain(sp.S.Zero, high, True, True)
        elif high.is_Symbol and low.is_positive:
            found[high] = Domain(low, sp.oo, True, True)
    of_problem = sp.Tuple(*read.equations, *read.conditions, *read.ends).free_symbols
    for unknown, axis, span in regions:
        inside = fixed_domain(span.low, span.high)
        for result in read.results.values():
            for position in positions_in(result, unknown, axis).intersection(parameters) - of_problem:
                found[position] = inside
        for place in (
            _switches_of_start(unknown, span.variable, read) if span.high.is_finite is not False else ()
        ):
            if place in parameters and not sp.Tuple(*read.ends).has(place):
                found[place] = replace(inside, low_open=True, high_open=True)
    for name, text in stated.items():
        with under(f"ranges.{name}"):
            if sp.Symbol(name) not in parameters and name not in reader.functions:
                raise InputError("only a parameter or an unknown has a range here.")
            found[sp.Symbol(name)] = domain = reader.range(text)
            if not _bounds(domain) <= set(parameters):
                raise InputError("an end must be a number or a parameter.")
    found |= {span.variable: fixed_domain(span.low, span.high) for span in read.coordinates}
    if time := read.time:
        found[time.variable] = Domain(time.low, time.high, True, time.high == sp.oo)
    for unknown in read.unknowns:
        signed = _may_be_negative(unknown, read, found)
        found.setdefault(sp.Symbol(str(unknown.func)), REAL if signed else NON_NEGATIVE)
    try:
        order = TopologicalSorter(
            {symbol: sorted(_bounds(domain), key=str) for symbol, domain in found.items()}
        )
        return {symbol: found[symbol] for symbol in order.static_order()}
    except CycleError as cycle:
        raise InputError(f"ranges: the range of {cycle.args[1][0]} depends on itself.") from None


def fixed_domain(low: sp.Expr, high: sp.Expr) -> Domain:
    """The domain of a position between two ends. A moving end bounds nothing."""
    low, high = sp.S.Zero if low.has(AppliedUndef) else low, sp.oo if high.has(AppliedUndef) else high
    return Domain(low, high, low == -sp.oo, high == sp.oo)


def _switches_of_start(unknown: sp.Expr, x: sp.Symbol, read: Formulas) -> set[sp.Expr]:
    """Each place a at which an unknown's initial condition has a step or a pulse at x = a."""
    found, at_first = set(), unknown.func(*unknown.args[:-1], 0)
    for start in (each for each in read.conditions if read.time and each.has(at_first)):
        gaps = [part.lhs - part.rhs for part in start.atoms(sp.Rel) - {start}] + [
            p.args[0] for p in start.atoms(PULSE)
        ]
        found |= {x - gap / gap.diff(x) for gap in gaps if gap.diff(x) in (1, -1)}
    return found


def typical_range(
    texts: tuple[str, ...], name: str, unit: str | None, domain: Domain, centres: dict[sp.Symbol, float]
) -> tuple[float, float]:
    """A quantity's typical range, from one value or two. Its middle joins `centres`, for later bounds."""
    sizes = sorted(_size(text, name, unit) for text in texts)
    if len(sizes) not in (1, 2):
        raise InputError("give one value, or the two ends of a range.")
    low, high = (end.xreplace(centres) for end in (domain.low, domain.high))
    for bound in sorted(sp.Tuple(sp.S(low), sp.S(high)).free_symbols, key=str):
        raise InputError(f"{bound} bounds it, so {bound} needs a typical value too.")
    if not low < sizes[0] <= sizes[-1] < high:
        raise InputError(f"this must lie inside {domain}.")
    centres[sp.Symbol(name)] = (sizes[0] + sizes[-1]) / 2
    first, last = sizes if len(sizes) == 2 else sorted((sizes[0] / _SPREAD, sizes[0] * _SPREAD))
    if not (domain.low.is_finite and domain.high.is_finite is not False):
        return first, last
    first, last = (float((size - low) / (high - low)) for size in (first, last))
    return max(first, last / 100), min(last, 0.99)


def _size(text: str, name: str, unit: str | None) -> float:
    number, _, given_unit = text.partition(" ")
    if not re.fullmatch(r"[+-]?(\d{1,30}\.?\d{0,30}|\.\d{1,30})([eE][+-]?\d\d?)?", number):
        raise InputError(f"'{text}' is not a number, or a number and a unit.")
    return float(conversion(given_unit, unit, name).to_si(Fraction(number)))


def _bounds(domain: Domain) -> set[sp.Symbol]:
    return sp.Tuple(domain.low, domain.high).free_symbols


def _may_be_negative(unknown: sp.Expr, read: Formulas, found: dict[sp.Symbol, Domain]) -> bool:
    """An unknown that can be set to a negative value, or is never given a supply, is no concentration."""
    signs = {symbol: sp.Dummy(positive=True) for symbol, domain in found.items() if domain.low.is_nonnegative}
    stated = [condition for condition in read.conditions if isinstance(condition, sp.Eq)]
    values = [each.rhs for each in stated if each.lhs.func == unknown.func and not each.rhs.has(AppliedUndef)]
    if any(value.xreplace(signs).is_negative or value.free_symbols - signs.keys() for value in values):
        return True
    supplies = (normal_form(each).source for each in stated)
    if any(value.has(sp.sin, sp.cos) and value.has(*unknown.args[1:]) for value in values) and any(
        period_of(each, read) for each in stated
    ):
        return True
    return len(read.unknowns) == 1 and is_linear(read.equations) and all(supply == 0 for supply in supplies)
