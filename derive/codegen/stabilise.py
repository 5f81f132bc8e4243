"""Find a form of a result that float64 evaluates to full accuracy over its whole domain.

The form as derived is kept where it is good enough. Otherwise its roots are mended first, then the
expression inside the domain, and last each closed end at which only a limit exists.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from sympy import (
    AccumBounds,
    Eq,
    Expr,
    Limit,
    Piecewise,
    PoleError,
    S,
    Symbol,
    coth,
    limit,
    oo,
    tanh,
)

from derive.codegen.formula import Formula
from derive.codegen.probe import Columns, Probe
from derive.codegen.rewrites.scaling import with_late_underflow
from derive.codegen.rounding import excess_error
from derive.codegen.sampling import Spread, sample
from derive.codegen.search import agree, improvements
from derive.model import Domain, Root
from derive.support.budget import OutOfTime, within

End = tuple[Symbol, Expr]

_SECONDS = 30.0
_ROUGH = 100
"""No rewriting brings back what a routine loses if it is off by more than this many roundings."""


def stabilise(derived: Formula) -> Formula:
    """Return the most accurate form that is found within the time budget."""
    found = [derived]

    def search() -> None:
        found.append(replace(derived, roots=_stable_roots(derived)))
        for form in _forms(found[-1], derived, _trial_points(derived), _closed_ends(derived)):
            found.append(form)

    with suppress(OutOfTime), np.errstate(all="ignore"):
        if derived.domains and derived.worst_routine_error <= _ROUGH:
            within(_SECONDS, search)
    return found[-1]


def _trial_points(formula: Formula) -> Columns:
    usual, wide = (
        sample(formula.domains, 2000, 1, Spread(-14, 9)),
        sample(formula.domains, 500, 2, Spread(-25, 25)),
    )
    return {symbol: np.concatenate([usual[symbol], wide[symbol]]) for symbol in usual}


def _stable_roots(formula: Formula) -> tuple[Root, ...]:
    needed = {symbol for part in formula.parts[1:] for symbol in part.free_symbols}
    for symbol, domain in reversed([*formula.domains.items()]):
        if symbol in needed:
            needed |= domain.low.free_symbols | domain.high.free_symbols
    domains = tuple(item for item in formula.domains.items() if item[0] in needed)
    return _mended_roots(formula.roots, domains) if domains else formula.roots


@lru_cache(maxsize=32)  # several results rest on one root
def _mended_roots(roots: tuple[Root, ...], domains: tuple[tuple[Symbol, Domain], ...]) -> tuple[Root, ...]:
    form = Formula(roots[-1].symbol, roots, dict(domains))
    inside = _inside(_trial_points(form), _closed_ends(form))
    return [form, *improvements(form, range(1, len(form.parts)), inside)][-1].roots


def _closed_ends(formula: Formula) -> list[End]:
    ends = (
        (s, end) for s, d in formula.domains.items() for end in ((d.low, d.low_open), (d.high, d.high_open))
    )
    return [(symbol, end) for symbol, (end, is_open) in ends if not is_open]


def _forms(start: Formula, derived: Formula, columns: Columns, ends: Sequence[End]) -> Iterator[Formula]:
    inside, form = _inside(columns, ends), start
    for form in improvements(start, range(1), inside):
        yield form
    late = form.with_part(0, with_late_underflow(form.expression, Probe(inside, form.roots)))
    if late != form and agree(late, derived, inside, _everywhere(inside)):
        form = late
    yield form

    failing, left = excess_error(form, columns) > 1, _everywhere(columns)
    branches = []
    # An end that fails throughout goes first: its branch also serves where it meets the others.
    for symbol, end in sorted(ends, key=lambda end: not failing[_at(columns, *end)].all()):
        rows = left & _at(columns, symbol, end)
        value = _value_at(derived, symbol, end) if np.any(failing & rows) else None
        if value is None:
            continue
        there, others = _rows(columns, rows), [other for other in ends if other[0] != symbol]
        *_, branch = _forms(form.with_part(0, value), derived.with_part(0, value), there, others)
        helps = np.sum(excess_error(branch, there) > 1) < np.sum(failing & rows)
        # Where it meets another end there may be no limit at all.
        corners = [_at(there, *other) for other in others]
        if helps and all(agree(branch, derived, there, part) for part in (_everywhere(there), *corners)):
            branches.append((branch.expression, Eq(symbol, end, evaluate=False)))
            left = left & ~rows
            yield form.with_part(0, Piecewise(*branches, (form.expression, True), evaluate=False))


def _value_at(derived: Formula, symbol: Symbol, end: Expr) -> Expr | None:
    """Take the limit at a closed end. A root whose bracket closes there goes to its end first."""
    pinned = [root for root in derived.roots if (root.high - root.low).subs(symbol, end) == 0]
    value = derived.expression
    for variable, place in (*((root.symbol, root.low.subs(symbol, end)) for root in pinned), (symbol, end)):
        there = value.subs(variable, place)
        if not _is_finite(there):
            side = "-" if variable == symbol and end == derived.domains[symbol].high else "+"
            try:  # SymPy's limits go wrong on coth
                there = limit(value.replace(coth, lambda x: 1 / tanh(x)), variable, place, side)
            except (NotImplementedError, PoleError, ValueError):
                return None
        value = there
    return value if _is_finite(value) else None


def _is_finite(value: Expr) -> bool:
    return not value.has(S.NaN, S.ComplexInfinity, oo, -oo, Limit, AccumBounds)


def _at(columns: Columns, symbol: Symbol, end: Expr) -> Any:
    return columns[symbol] == Probe(columns)(end)


def _everywhere(columns: Columns) -> Any:
    return np.full(len(next(iter(columns.values()))), True)


def _inside(columns: Columns, ends: Sequence[End]) -> Columns:
    return _rows(columns, _everywhere(columns) & ~np.any([_at(columns, *end) for end in ends], axis=0))


def _rows(columns: Columns, rows: Any) -> Columns:
    return {symbol: column[rows] for symbol, column in columns.items()}
