"""A ball that holds an inverse Laplace transform.

The Bromwich line is bent into a hyperbola round the singularities, through the saddle of exp(p t + E), and
the trapezoid rule is used along it. Its error is at most M/(exp(2 pi d/h) - 1), where M is the integral of
the integrand's size along the two edges of a strip of half-width d (Trefethen and Weideman, SIAM Review 56,
2014, theorem 5.1). M and the terms left out are bounded box by box, and then out to infinity.

The transform is exp(E) R, where R neither grows nor decays exponentially; see derive.algebra.decaying.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from flint import acb, arb, ctx, fmpq

from derive.evaluate.enclosures import Dual, FarEnclosure, Transform, transform_of
from derive.expression.tree import ZERO, Op, Term, product, total
from derive.support.errors import NotConverged

_SHAPES = ((0.75, 0.45), (0.4, 0.3))
"""The angle by which the arms lean past the vertical, and d. The second suits a front that drifts."""
_MOST_POINTS, _MOST_BOXES = 12_000, 20_000
_SLACK = 1000


@dataclass(frozen=True)
class _Hyperbola:
    """The contour p = shift + size (1 + sin(i u - angle)). Its lower half mirrors the half u > 0."""

    exponent: Transform
    rest: Transform
    time: Any
    shift: Any
    size: Any
    angle: Any

    def place(self, u: Any) -> tuple[Any, Any]:
        """Return p and (dp/du)/i at the parameter u."""
        sine, cosine = self.angle.sin_cos()
        rising, even = u.sinh(), u.cosh()
        p = self.shift + self.size * acb(1 - sine * even, cosine * rising)
        return p, self.size * acb(cosine * even, sine * rising)

    def integrand(self, u: Any) -> Any:
        p, pace = self.place(u)
        return (p * self.time + self.exponent(p)).exp() * self.rest(p) * pace

    def modulus_bound(self, low: Any, high: Any) -> Any:
        """Bound the integrand's modulus for u between low and high.

        The two parts of the exponent cancel, so their sum is also enclosed by the mean value theorem.
        """
        box, pace = self.place(low.union(high))
        middle = self.place((low + high) / 2)[0]
        slope = self.time + self.exponent(Dual(box, acb(1))).slope
        by_slope = middle * self.time + self.exponent(middle) + slope * (box - middle)
        heights = [each.real.upper() for each in (by_slope, box * self.time + self.exponent(box))]
        height = min((each for each in heights if each.is_finite()), default=arb.nan())
        return height.exp() * (self.rest(box) * pace).abs_upper()

    def tail_bound(self, u: Any, spacing: Any) -> Any:
        """Bound the tail from u to infinity of the integral, or of a sum with that spacing, or return NaN."""
        start = (self.size * u.exp() / 2).lower()
        echo, offset = arb(0).union((-2 * u).exp()), arb(0).union((self.shift + self.size) / start)
        sine, cosine = self.angle.sin_cos()
        p = FarEnclosure(fmpq(1), acb(offset - sine * (1 + echo), cosine * (1 - echo)), start)
        exponent, rest = p * p.constant(acb(self.time)) + self.exponent(p), self.rest(p)
        fall = -exponent.box.real.upper() * start
        if exponent.degree != 1 or not fall > 2 * abs(rest.degree) + 4:
            return arb.nan()
        return 2 * rest.box.abs_upper() * start ** (rest.degree + 1) * (-fall).exp() * (spacing + 2 / fall)

    def mass(self, start: Any, width: float, negligible: Any, spacing: Any = 0) -> Any:
        """Bound the integral of the integrand's modulus from `start` on, or its sum with that spacing."""
        found, low, widest = arb(0), start, 0.5
        for _ in range(_MOST_BOXES):
            high = (low + width).mid()
            bound = self.modulus_bound(low, high) * (high - low + spacing)
            if bound < found + negligible:
                far = self.tail_bound(low, spacing)
                if far < found + negligible:
                    return (found + far).upper()
            elif not bound < _SLACK * width * self.integrand((low + high) / 2).abs_upper():
                width /= 2
                continue
            found, low, width = found + bound, high, min(widest, 1.5 * width)
        return arb.nan()


def inverse(term: Term, constant: Callable[[Term], Any]) -> Any:
    """Enclose an inverse transform to about the working precision. `constant` evaluates parts free of p."""
    body, variable, time, abscissa = term.args
    factors = body.args if body.op == Op.MULTIPLY else (body,)
    waves = [each for each in factors if each.op == Op.CALL and each.text == "exp"]
    exponent = transform_of(total(ZERO, *(each.args[0] for each in waves)), variable.text, constant)
    rest = transform_of(product(*(each for each in factors if each not in waves)), variable.text, constant)
    t, shift = arb(constant(time)), arb(constant(abscissa)).upper()
    if not (t > 0 and shift.is_finite()):
        return arb.nan()
    # Zero on any box means zero throughout. A wide one would leave a Bessel divisor unbounded.
    if rest(acb(arb(2, 1e-12), arb(2, 1e-12))).is_zero():
        return fmpq(0)
    nats = (ctx.prec - 30) * math.log(2)
    for angle, spread in _SHAPES:
        nearest = (nats * (1 - math.sin(angle)) / (4 * t)).mid()
        vertex = _saddle(exponent, t, shift, nearest)
        size = (vertex / (1 - math.sin(angle))).mid()
        spread = min(spread, math.sqrt(nats / (2 * float((vertex * t).min(arb(1e300))))))
        found = _trapezoid(_Hyperbola(exponent, rest, t, shift, size, arb(angle)), spread, nats)
        if found is not None:
            return found
    raise NotConverged("No bound on the error of the contour integral was found at this point.")


def _saddle(exponent: Transform, t: Any, shift: Any, nearest: Any) -> Any:
    """Return the distance from the shift to the real minimum of exp(p t + E), or `nearest` if larger."""
    from derive.support.iteration import bisection  # few values need it, and all import this module

    def falls(distance: Any) -> bool:
        return bool((t + exponent(Dual(acb(shift + distance), acb(1))).slope).real < 0)

    def is_narrow(low: Any, high: Any) -> bool:
        return bool((high / low - 1) ** 2 * high * t < 0.1)

    if not falls(nearest):
        return nearest
    low, high = nearest, 4 * nearest
    while falls(high):
        low, high = high, (high * high / nearest).mid()
    low, _ = bisection(falls, low, high, 200, midpoint=lambda a, b: (a * b).sqrt().mid(), is_narrow=is_narrow)
    return low


def _trapezoid(path: _Hyperbola, spread: float, nats: float) -> Any:
    """Enclose the integral by the trapezoid rule and its error, or return None if it is too costly."""
    scale = path.integrand(arb(spread) / 8).abs_upper() * spread
    tolerance = scale * arb(-nats).exp()
    with ctx.workprec(min(ctx.prec, 256)):
        edges = (replace(path, angle=path.angle + side * arb(spread)) for side in (-1, 1))
        mass = 2 * sum(edge.mass(arb(0), spread / 2, scale) for edge in edges)
    if not (mass / tolerance).is_finite():
        return None
    step = (2 * math.pi * spread / (1 + mass / tolerance).log()).mid()
    if spread / step > _MOST_POINTS / 6:
        return None
    found = arb(0)
    for count in range(_MOST_POINTS):
        u = (count + 0.5) * step
        height = path.integrand(u)
        if not height.is_finite():
            return arb.nan()
        if abs(height).lower() * spread < tolerance / _SLACK:
            break
        found += height.real
    else:
        return None
    with ctx.workprec(min(ctx.prec, 256)):
        left_out = path.mass(u.lower(), spread / 4, tolerance, step)
    if not left_out.is_finite():
        return None
    aliased = mass / (2 * arb.pi() * spread / step).expm1()
    return (step * found + arb(0, (left_out + aliased / 2).upper())) / arb.pi()
