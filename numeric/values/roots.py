"""Enclose a root between two points at which the function is proved to have opposite signs.

SciPy's root finders and minimisers work in floats, and prove nothing.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, ctx, fmpq

from derive.evaluate import Undefined
from derive.evaluate.balls import Number, evaluate, sign, tightened
from derive.expression.qualifiers import Root
from derive.expression.tree import Term
from derive.records import Form

_FARTHEST = 2**24
_GOLDEN = (3 - 5**0.5) / 2


@dataclass(frozen=True)
class Stretch:
    """An interval pulled out over the whole line, so that a search can come as near to an end as it needs."""

    low: Number
    high: Number

    def at(self, u: Number) -> Number:
        """Map the real line into the interval, rising with u. The point is exact if the ends are."""
        from_low, from_high = arb(self.low).is_finite(), arb(self.high).is_finite()
        if from_low and from_high:
            gap = (self.high - self.low) * tightened((1 / (1 + abs(u).exp())).mid())
            return self.low + gap if u < 0 else self.high - gap
        if from_low:
            return self.low + tightened(u.exp().mid())
        return self.high - tightened((-u).exp().mid()) if from_high else tightened(u.sinh().mid())

    def place_of(self, x: Number) -> Number:
        """Invert `at` roughly. A point that is not inside maps to the middle."""
        gaps = [arb(gap).log() if arb(gap).is_finite() else None for gap in (x - self.low, self.high - x)]
        u = arb(x).asinh() if gaps == [None, None] else (gaps[0] or 0) - (gaps[1] or 0)
        return arb(u).mid() if arb(u).is_finite() else arb(0)


class BracketEnd(NamedTuple):
    u: Number
    height: Number


def narrowed(
    f: Callable[[Number], Number], a: BracketEnd, b: BracketEnd, bits: int
) -> tuple[BracketEnd, BracketEnd]:
    """Shrink a bracket to 2^-bits, or as far as signs can be proved: secant steps, guarded by bisection."""
    ends = {sign(a.height): a, sign(b.height): b}
    before, last = sorted((a, b), key=lambda sample: -abs(arb(sample.height).mid()))
    steps = [2 * abs(a.u - b.u)] * 2

    def is_inside(u: Number) -> bool:
        return bool((u - ends[1].u) * (u - ends[-1].u) < 0)

    def tried(u: Number) -> BracketEnd:
        sample = BracketEnd(u, f(u))
        if sign(sample.height):
            ends[sign(sample.height)] = sample
        return sample

    while abs(ends[1].u - ends[-1].u) > 4 * (least := (1 + abs(last.u)).mid() * arb(2) ** -bits):
        middle = ((ends[1].u + ends[-1].u) / 2).mid()
        here, there = arb(last.height).mid(), arb(before.height).mid()
        step = here * (before.u - last.u) / (here - there)
        if abs(step) < least:
            step = least if middle > last.u else -least
        u = (last.u + step).mid()
        if not (is_inside(u) and abs(step) < steps[-2] / 2):
            u = middle
        steps.append(abs(u - last.u).mid())
        sample = tried(u)
        if not sign(sample.height):
            # Too near the root to tell: step away on each side until the sign shows again.
            blur = abs(3 * arb(sample.height).rad() * (last.u - u) / here).mid()
            first = blur if blur.is_finite() and blur > least else least
            for gap in (first, -first):
                growth = arb(2)
                while is_inside((u + gap).mid()) and not sign(tried((u + gap).mid()).height):
                    gap, growth = gap * growth, growth * growth
            break
        before, last = last, sample
    return ends[-1], ends[1]


def golden_section(f: Callable[[float], Number], low: float, best: float, high: float, steps: int) -> float:
    """Find where f is highest between `low` and `high`, given a place that is higher than both."""
    top = f(best)
    for _ in range(steps):
        u = best + _GOLDEN * ((low if best - low > high - best else high) - best)
        if (height := f(u)) > top:
            best, u, top = u, best, height
        low, high = (u, high) if u < best else (low, u)
    return best


def enclose_form(form: Form, point: Mapping[str, Number]) -> Number:
    known = dict(point)
    for root in form.roots:
        known[root.symbol.text] = _enclose_root(root, known)
    return evaluate(form.expression, known)


def _enclose_root(root: Root[Term], point: Mapping[str, Number]) -> Number:
    """Enclose a root in a ball, which is NaN if this precision proves no change of sign."""
    stretch = Stretch(evaluate(root.low, point), evaluate(root.high, point))
    if stretch.low == stretch.high:
        return stretch.low
    if not stretch.low < stretch.high:
        return arb(stretch.low).union(arb(stretch.high))

    def residual(x: Number) -> Number:
        try:
            return evaluate(root.residual, {**point, root.symbol.text: x})
        except Undefined:
            return arb.nan()

    def height(u: Number) -> Number:
        return residual(stretch.at(u))

    try:
        start = stretch.place_of(evaluate(root.guess, point))
    except Undefined:
        start = arb(0)
    # A residual that rises has one zero, so an exact one at an end or at 0 is the root.
    for x in (stretch.low, stretch.high, fmpq(0)):
        if stretch.low <= x <= stretch.high and arb(x).is_finite() and residual(x) == 0:
            return x
    bracket = _bracket(height, start)
    if bracket is None:
        return arb.nan()
    below, above = narrowed(height, *bracket, ctx.prec - 12)
    ball = arb(stretch.at(below.u)).union(arb(stretch.at(above.u)))
    return ball if arb(residual(ball)).is_finite() else arb.nan()  # a pole changes sign too


def _bracket(f: Callable[[Number], Number], start: Number) -> tuple[BracketEnd, BracketEnd] | None:
    """Walk away from the start in doubling strides until a rising function has shown both signs."""
    found: dict[int | None, BracketEnd] = {}
    for direction in (1, -1):
        stride = 0.0
        while direction not in found and stride < _FARTHEST:
            u = (start + direction * stride).mid()
            sample = BracketEnd(u, f(u))
            found[sign(sample.height)] = sample
            stride = 2 * stride or 0.25
    return (found[-1], found[1]) if -1 in found and 1 in found else None
