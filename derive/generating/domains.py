"""Where a result is defined, in terms of its own parameters alone, and points that cover that region."""

import math
import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from sympy import Expr, Max, Min, S, Symbol, lambdify, oo

from derive.model import Domain, Quantity, Result

Domains = Mapping[Symbol, Domain]
"""Ordered so that an end names earlier parameters only."""


@dataclass(frozen=True)
class Spread:
    """How far sampled points go: decimal exponents of the distance from an end of the domain."""

    lowest: float
    highest: float


SWEPT = Spread(-12, 6)


def domains_of(result: Result) -> Domains:
    waiting = {symbol: result.quantities[symbol.name].domain for symbol in result.parameters}
    found: dict[Symbol, Domain] = {}
    while waiting:
        ready = (s for s, d in waiting.items() if not (d.low.free_symbols | d.high.free_symbols) & {*waiting})
        symbol = next(ready, next(iter(waiting)))
        domain = waiting.pop(symbol)
        known = {parameter.name: parameter for parameter in found}
        low, high = (
            _widest(end, pick, known, result.quantities, {symbol.name})
            for end, pick in ((domain.low, Min), (domain.high, Max))
        )
        found[symbol] = Domain(low, high, domain.low_open or low == -oo, domain.high_open or high == oo)
    return found


def _widest(
    end: Expr, pick: type, known: Mapping[str, Symbol], quantities: Mapping[str, Quantity], seen: set[str]
) -> Expr:
    """The end, pushed as far out as the quantities in it that are not parameters allow."""
    unbounded = oo if pick is Max else -oo
    for symbol in sorted(end.free_symbols, key=str):
        if symbol.name in known:
            end = end.xreplace({symbol: known[symbol.name]})
            continue
        if symbol.name in seen or symbol.name not in quantities:
            return unbounded
        own = quantities[symbol.name].domain
        options = [end.subs(symbol, extreme) for extreme in (own.low, own.high)]
        if any(option.has(S.NaN, S.ComplexInfinity) for option in options):
            return unbounded
        end = pick(*(_widest(o, pick, known, quantities, seen | {symbol.name}) for o in options))
    return unbounded if end.has(oo, -oo) else end


def sample(domains: Domains, count: int, seed: int, spread: Spread = SWEPT) -> list[dict[Symbol, float]]:
    """Seeded points that mix ordinary values, extreme ones, closed ends and the close vicinity of ends."""
    generator = random.Random(seed)
    ends = {s: (_end_at(d.low), _end_at(d.high)) for s, d in domains.items()}
    points = []
    for _ in range(20 * count):
        # Groups of several parameters are rarely near 1, where forms switch, unless all are tame at once.
        tame = generator.random() < 0.4
        point: dict[Symbol, float] = {}
        for symbol, domain in domains.items():
            low, high = (end(point) for end in ends[symbol])
            value = _draw(generator, domain, low, high, Spread(-2, 2) if tame else spread)
            above = value > low if domain.low_open else value >= low
            below = value < high if domain.high_open else value <= high
            if not (above and below):
                break
            point[symbol] = value
        else:
            points.append(point)
        if len(points) == count:
            break
    return points


def as_columns(domains: Domains, points: Sequence[Mapping[Symbol, float]]) -> dict[Symbol, Any]:
    return {symbol: np.array([point[symbol] for point in points]) for symbol in domains}


def _end_at(end: Expr) -> Callable[[Mapping[Symbol, float]], float]:
    if end.is_number:
        number = float(end)
        return lambda point: number
    symbols = sorted(end.free_symbols, key=str)
    function = lambdify(symbols, end, "math", dummify=True)
    return lambda point: float(function(*(point[symbol] for symbol in symbols)))


def _draw(generator: random.Random, domain: Domain, low: float, high: float, spread: Spread) -> float:
    # Only random() keeps its sequence across Python versions, and only exact operations across machines.
    kind, side, place, digits = (generator.random() for _ in range(4))
    closed = [end for end, is_open in ((low, domain.low_open), (high, domain.high_open)) if not is_open]
    if closed and kind < 0.08:
        return closed[int(side * len(closed))]

    def distance(highest: float) -> float:
        exponent = spread.lowest + place * (highest - spread.lowest)
        return math.ldexp(1 + digits, math.floor(exponent * 3.321928) - 1)

    if math.isinf(low) or math.isinf(high):
        if math.isinf(low) and math.isinf(high):
            return math.copysign(distance(spread.highest), side - 0.5)
        return low + distance(spread.highest) if math.isinf(high) else high - distance(spread.highest)
    if kind > 0.6:
        return low + digits * (high - low)
    gap = distance(0) * (high - low)
    return low + gap if side < 0.5 else high - gap
