"""The domain of a problem file: one for all its unknowns, or regions that follow one another."""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import OUTSIDE
from derive.model import Span
from derive.problems.file import ProblemFile
from derive.problems.reader import Reader
from derive.support.errors import InputError

Ends = tuple[sp.Expr, sp.Expr]


def read_domain(
    file: ProblemFile,
    reader: Reader,
    unknowns: Sequence[sp.Expr],
    time: sp.Symbol | None,
    span_of: Callable[[str, sp.Symbol, Sequence[str]], Span],
) -> tuple[list[Span], dict[sp.Expr, Ends]]:
    """The span of each variable, and the fields' regions along the coordinate if they differ."""
    x, *others = unknowns[0].args
    variables = [each.name for each in unknowns[0].args]
    shared = reader.table("domain", file.domain, variables)
    fields = [unknown for unknown in unknowns if x in unknown.args]
    own = reader.table("domain", file.regions, [str(each.func) for each in fields])
    if own and set(others) - {time}:
        raise InputError(f"domain: a region for each unknown, in several space variables, {OUTSIDE}.")
    regions: dict[sp.Expr, Ends] = {}
    for unknown in fields:
        name = str(unknown.func)
        given = reader.table(f"domain.{name}", own.get(name, {}), variables)
        shared |= {variable: ends for variable, ends in given.items() if variable != x.name}
        if x.name not in given | shared:
            raise InputError(f"domain.{f'{name}.' * bool(own)}{x}: its ends are missing.")
        span = span_of(f"{name}.{x}" if x.name in given else x.name, x, (shared | given)[x.name])
        regions[unknown] = span.low, span.high
    chain = _in_order(list(dict.fromkeys(regions.values())))
    spans = [Span(x, chain[0][0], chain[-1][1])]
    for variable in others:
        if variable != time and variable.name not in shared:
            raise InputError(f"domain.{variable}: its ends are missing.")
        spans.append(span_of(variable.name, variable, shared.get(variable.name, ("0", "oo"))))
    return spans, regions if len(chain) > 1 else {}


def _in_order(regions: list[Ends]) -> list[Ends]:
    """The regions from the lowest to the highest. Raises InputError if they do not form one chain."""
    chain = [each for each in regions if each[0] not in (high for _, high in regions)]
    while chain and len(following := [each for each in regions if each[0] == chain[-1][1]]) == 1 <= len(
        regions
    ) - len(chain):
        chain += following
    if len(chain) != len(regions) or any(
        inner[1] != outer[0] for inner, outer in zip(chain, chain[1:], strict=False)
    ):
        raise InputError(
            "domain: each region must begin where the one before it ends, or be the same as another."
        )
    return chain


def checked_span(span: Span, unknowns: Sequence[sp.Expr], time: sp.Symbol | None) -> Span:
    """The span itself, if its ends are in order and are either fixed or unknown fronts."""
    variables = unknowns[0].args
    for end in (span.low, span.high):
        is_front = end in unknowns and end.args == (time,) and span.variable != time
        if end.has(AppliedUndef, *variables) and not is_front:
            raise InputError(f"an end that moves, and is not itself an unknown such as s(t), {OUTSIDE}.")
    if span.low == sp.oo or span.high == -sp.oo or (span.high - span.low).is_nonpositive:
        raise InputError("the second end must lie above the first.")
    if span.variable == time and span.low != 0:
        raise InputError("time must start at 0.")
    if span.low == -sp.oo and len(variables) == 1:
        raise InputError(
            f"a steady problem on a line with no first end {OUTSIDE}. Use its symmetry, or turn it round."
        )
    return span
