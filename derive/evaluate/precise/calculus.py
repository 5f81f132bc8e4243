"""Calculus, sums, roots and inverse transforms by numbers. Each raises Undefined if it cannot be trusted."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, Protocol

from derive.evaluate import Undefined
from derive.evaluate.precise.comparing import close
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.zeros import Zeros
from derive.expression.tree import Op, Term, contains, name, names_in, walk

Number = Any
_MOST_TERMS, _MOST_ROOTS, _BEFORE_EXTRAPOLATING = 2000, 300, 200
_WAVES = ("sin", "cos", "tan", "cot", "sec", "csc", "besselj", "bessely")
_ZEROS: dict[object, Zeros] = {}


class Evaluating(Protocol):
    def __call__(self, term: Term) -> Number: ...

    def afresh(self) -> "Evaluating": ...

    def along(self, body: Term, variable: str) -> Callable[[Number], Number]: ...


def _along(binder: Term, value: Evaluating) -> Callable[[Number], Number]:
    return value.along(binder.args[0], binder.args[1].text)


def _derivative(term: Term, value: Evaluating) -> Number:
    body, order = term.args[0], 1
    while body.op == Op.DIFF and body.args[1] == term.args[1]:
        body, order = body.args[0], order + 1
    x = value(term.args[1])
    if not mp.isfinite(x):
        raise Undefined
    function = value.along(body, term.args[1].text)
    function(x)  # a difference across a pole would give a number too
    return mp.diff(function, x, order, h=mp.ldexp(abs(x) or 1, -mp.prec - 10))


def _at(term: Term, value: Evaluating) -> Number:
    point = value(term.args[2])
    if mp.isfinite(point):
        try:
            return _along(term, value)(point)
        except ArithmeticError:
            pass
    return _limit(term._replace(text="+-" if point else "+"), value)


def _limit(term: Term, value: Evaluating) -> Number:
    """Find a limit from the sides in the term's text, "+", "-" or "+-", and from above if it has none.

    Of two sides, one on which the function has no real value does not count.
    """
    digits = mp.dps
    if digits > 200:
        raise Undefined
    with working_digits(12 * digits):
        point, function = value.afresh()(term.args[2]), _along(term, value)

    def near(side: str, depth: float) -> Number:
        """Evaluate very near the point, with digits to spare for the cancellation there."""
        with working_digits(12 * digits):
            step = mp.mpf(10) ** -int(depth * digits)
            if not mp.isfinite(point):
                return function(mp.sign(point) / step)
            return function(point - step if side == "-" else point + step)

    def is_real(side: str) -> bool:
        with suppress(ArithmeticError, ValueError):
            return not mp.im(near(side, 2))
        return False

    sides = [*term.text] if term.text and mp.isfinite(point) else ["+"]
    if len(sides) > 1:
        sides = [*filter(is_real, sides)] or ["+"]
    has_waves = any(node.text in _WAVES for node in walk(term))
    first, *others = (_approached(partial(near, side), has_waves) for side in sides)
    if not all(close(first, other, mp.mpf(10) ** (5 - digits)) for other in others):
        raise Undefined
    return first


def _approached(at_depth: Callable[[float], Number], has_waves: bool) -> Number:
    """Find what values tend to, given them at a distance of 10^(-depth * digits) from the point."""
    near, nearer = at_depth(2), at_depth(3)
    if mp.almosteq(near, nearer, mp.mpf(10) ** (5 - mp.dps), 0):
        return +nearer
    if abs(nearer) < abs(near) / 1e3:
        return mp.zero
    if abs(nearer) > abs(near) * 1.2:
        # An oscillation may also be larger at the second point, but does not grow steadily.
        between = [at_depth(2 + step / 12) for step in range(1, 12)] if has_waves else []
        sizes = [mp.re(each / nearer) for each in (near, *between, nearer)]
        if sizes[0] > 0 and sizes == sorted(sizes):
            return mp.sign(nearer) * mp.inf
    raise Undefined


def _integral(term: Term, value: Evaluating) -> Number:
    low, high = (value(end) for end in term.args[2:])
    integrand = _along(term, value)

    def finite(start: Number, end: Number) -> tuple[Number, Number]:
        """The change of variable removes a singularity such as 1/sqrt(t) at either end."""
        width = end - start
        return mp.quad(
            lambda u: integrand(start + width * u * u * (3 - 2 * u)) * 6 * u * (1 - u) * width,
            (0, 1),
            error=True,
            method="tanh-sinh",
        )

    if mp.isfinite(low) and mp.isfinite(high):
        area, error = finite(low, high)
    else:
        start = low if mp.isfinite(low) else (high if mp.isfinite(high) else 0) + mp.sign(low)
        end = high if mp.isfinite(high) else (low if mp.isfinite(low) else 0) + mp.sign(high)
        tails = [
            mp.quad(integrand, ends, error=True) for ends in ((low, start), (end, high)) if ends[0] != ends[1]
        ]
        area, error = map(mp.fsum, zip(finite(start, end), *tails, strict=True))
    if error > abs(area) * mp.mpf(10) ** (-0.7 * mp.dps):
        raise Undefined
    return area


def _sum(term: Term, value: Evaluating) -> Number:
    low, high = (value(end) for end in term.args[2:])
    summand, total, negligible = _along(term, value), mp.zero, 0
    if not mp.isint(low) or (mp.isfinite(high) and not mp.isint(high)):
        raise Undefined
    calls = (node for node in walk(term.args[0]) if node.text in ("sin", "cos", "exp"))
    is_smooth = mp.isinf(high) and not any(term.args[1].text in names_in(each) for each in calls)
    count = _BEFORE_EXTRAPOLATING if is_smooth else _MOST_TERMS
    if contains(term, Op.ROOT):
        is_smooth, count = False, _MOST_ROOTS
    for index in range(count):
        if low + index > high or negligible > 5:
            return total
        added = summand(low + index)
        total += added
        negligible = negligible + 1 if mp.isinf(high) and abs(added) <= abs(total) * mp.eps else 0
    # Extrapolation gives a divergent series a value too, so the terms must be seen to fall.
    if not is_smooth or abs(added) > abs(summand(low + index // 2)) * 0.6:
        raise Undefined
    return mp.nsum(summand, (low, high))


def _root(term: Term, value: Evaluating) -> Number:
    residual, variable, index = term.args
    which = value(index)
    if not (mp.isint(which) and 1 <= which <= _MOST_TERMS):
        raise Undefined
    given = sorted(names_in(residual) - {variable.text})
    key = (residual, variable, mp.prec, *(value(name(each)) for each in given))
    if key not in _ZEROS:
        if len(_ZEROS) > 200:
            _ZEROS.clear()
        _ZEROS[key] = Zeros(residual, variable.text, value.along)
    return _ZEROS[key][int(which)]


def _inverse(term: Term, value: Evaluating) -> Number:
    image, time, shift = _along(term, value), value(term.args[2]), value(term.args[3])
    with working_digits(mp.dps):  # mpmath raises the precision, and leaves it so after an error
        return mp.exp(shift * time) * mp.invertlaplace(lambda p: image(p + shift), time, method="talbot")


BINDERS = {
    Op.DIFF: _derivative,
    Op.AT: _at,
    Op.LIMIT: _limit,
    Op.INTEGRAL: _integral,
    Op.SUM: _sum,
    Op.ROOT: _root,
    Op.INVERSE: _inverse,
}
