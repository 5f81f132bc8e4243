"""The positive roots of an eigenvalue equation, in rising order.

The equation is first cleared of its denominators, since a root of b tan b = Bi may lie right beside a pole.
The scan then goes by the phase of its waves, so that its steps suit any unit of the variable.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import Any

from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp
from derive.evaluate.precise.roots import bracketed_root
from derive.expression.tree import ONE, Op, Term, call, names_in, negative, power, product, total, walk

Number = Any
Curve = Callable[[Number], Number]

_WAVES = ("sin", "cos", "besselj", "bessely", "kummer", "airyai", "airybi")
_QUOTIENTS = {"tan": ("sin", "cos"), "cot": ("cos", "sin"), "sec": (None, "cos"), "csc": (None, "sin")}
_FIRST_PHASE, _STRIDE = 1e-9, 0.35
_MOST_IDLE_STEPS = 400


@cache
def as_fraction(term: Term) -> tuple[Term, Term]:
    """A numerator and a denominator without poles."""
    if term.op == Op.CALL and term.text in _QUOTIENTS:
        top, bottom = (call(wave, *term.args) if wave else ONE for wave in _QUOTIENTS[term.text])
        return top, bottom
    if term.op == Op.POWER:
        top, bottom = as_fraction(term.args[0])
        exponent = term.args[1]
        if exponent.op == Op.NEGATE:
            top, bottom, exponent = bottom, top, exponent.args[0]
        return (power(top, exponent), power(bottom, exponent)) if exponent.text.isdigit() else (term, ONE)
    if term.op not in (Op.ADD, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE):
        return term, ONE
    tops, bottoms = zip(*map(as_fraction, term.args), strict=True)
    if term.op == Op.NEGATE:
        return negative(tops[0]), bottoms[0]
    if term.op == Op.DIVIDE:
        return _times(tops[0], bottoms[1]), _times(bottoms[0], tops[1])
    if term.op == Op.MULTIPLY:
        return _times(*tops), _times(*bottoms)
    distinct = list(dict.fromkeys(bottoms))
    widened = (
        _times(top, *(other for other in distinct if other != own))
        for top, own in zip(tops, bottoms, strict=True)
    )
    return total(*widened), _times(*distinct)


def _times(*factors: Term) -> Term:
    return product(*(factor for factor in factors if factor != ONE))


def phases_in(term: Term, variable: str) -> list[Term]:
    waves = (node for node in walk(as_fraction(term)[0]) if node.op == Op.CALL and node.text in _WAVES)
    return list(dict.fromkeys(wave.args[-1] for wave in waves if variable in names_in(wave.args[-1])))


class Zeros:
    def __init__(self, residual: Term, variable: str, along: Callable[[Term, str], Curve]) -> None:
        self._top, self._bottom = (along(part, variable) for part in as_fraction(residual))
        self._phases = [along(phase, variable) for phase in phases_in(residual, variable)]
        self._state: tuple[Any, Any] = ((), ())
        """The roots so far and the last two samples: one tuple, so that a time budget leaves it whole."""
        if not self._phases:
            self._state = ((self._only_root(),), ())
            return
        start = mp.one
        for _ in range(_MOST_IDLE_STEPS):
            if self._turn(start / 16, start) < _FIRST_PHASE:
                break
            start /= 16
        self._state = ((), (self._sample(start / 2), self._sample(start)))

    def __getitem__(self, index: int) -> Number:
        """From 1."""
        idle = 0
        while len(self._state[0]) < index:
            if not self._phases:
                raise Undefined
            found, (before, last) = self._state
            following = self._sample(self._next(before[0], last[0]))
            fresh = [
                root for pair in self._crossings(before, last, following, 4) for root in self._root(*pair)
            ]
            self._state = ((*found, *fresh), (last, following))
            idle = 0 if fresh else idle + 1
            if idle > _MOST_IDLE_STEPS:
                raise Undefined
        return self._state[0][index - 1]

    def _only_root(self) -> Number:
        """Of an equation without waves, which must have just one."""
        samples = []
        for exponent in range(-60, 61):
            with suppress(Undefined):
                samples.append(self._sample(mp.mpf(1.7) ** exponent))
        roots = [root for a, b in pairwise(samples) if a[1] * b[1] < 0 for root in self._root(a, b)]
        if len(roots) != 1:
            raise Undefined
        return roots[0]

    def _turn(self, start: Number, end: Number) -> Number:
        return sum(abs(phase(end) - phase(start)) for phase in self._phases)

    def _next(self, before: Number, last: Number) -> Number:
        step = min(3 * last, 4 * (last - before))
        turn = self._turn(last, last + step)
        return last + (step * _STRIDE / turn if turn > _STRIDE else step)

    def _height(self, x: Number) -> Number:
        # Near zero the terms cancel, as in sin b - b cos b.
        with mp.extraprec(20 if self._state[0] else 150):
            height = self._top(x)
        if mp.im(height):
            raise Undefined
        return mp.re(height)

    def _sample(self, x: Number) -> tuple[Number, Number]:
        return x, self._height(x)

    def _crossings(self, before: Any, last: Any, following: Any, depth: int) -> list[tuple[Any, Any]]:
        """Between the last two samples; or about the middle one, where a dip may hide a close pair."""
        if (last[1] > 0) != (following[1] > 0):
            return [(last, following)]
        is_dip = (before[1] > 0) == (last[1] > 0) and abs(last[1]) < min(abs(before[1]), abs(following[1]))
        if not (is_dip and depth):
            return []
        finer = [before, *map(self._sample, mp.linspace(before[0], following[0], 12)[1:-1]), following]
        if crossed := [(a, b) for a, b in pairwise(finer) if (a[1] > 0) != (b[1] > 0)]:
            return crossed
        least = min(range(1, len(finer) - 1), key=lambda index: abs(finer[index][1]))
        return self._crossings(finer[least - 1], finer[least], finer[least + 1], depth - 1)

    def _root(self, low: Any, high: Any) -> list[Number]:
        """None, where the denominator vanishes too."""
        sign = 1 if high[1] > 0 else -1
        guess = low[0] - low[1] * (high[0] - low[0]) / (high[1] - low[1])
        with mp.extraprec(30):
            root = bracketed_root(lambda x: sign * self._height(x), low[0], high[0], guess)
        if mp.isnan(root):
            raise Undefined
        around = max(abs(self._bottom(end[0])) for end in (low, high))
        return [root] if abs(self._bottom(root)) > around * mp.eps * 1000 else []
