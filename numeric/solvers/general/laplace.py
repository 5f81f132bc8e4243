"""Numerical inversion of a Laplace transform with mpmath, trusted only where two methods agree."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import Any

import numpy as np
import sympy as sp
from sympy import Expr, Symbol

from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.evaluation import Number, QuickEvaluation
from derive.evaluate.precise.expressions import evaluator
from derive.support.errors import NotConverged

_MOST_WORKING_DIGITS = 400
_DE_HOOG_DIGITS = 40  # it grows slow with more
_PER_DECADE, _DECADES = 6, 30
_DIP, _NOISE = 0.15, 1e-20


def invert(transform: Expr, p: Symbol, values: Mapping[Symbol, Fraction], t: Fraction, digits: int) -> Number:
    """The function of time at `t`, to `digits` significant digits."""
    exact = {symbol: sp.Rational(values[symbol]) for symbol in sorted(transform.free_symbols - {p}, key=str)}
    function = _compiled((p, *exact), transform)
    # Each method sees only the poles within a distance that grows with its working digits.
    working = digits + 10 + int(2 * t * _furthest_pole(transform.xreplace(exact), p, float(t)))
    if working > _MOST_WORKING_DIGITS:
        raise NotConverged(
            f"By t = {float(t):g} the solution has grown or oscillated too much for Laplace inversion."
        )
    while working <= _MOST_WORKING_DIGITS:
        with working_digits(4 * working):
            time = mp.mpf(t.numerator) / t.denominator
            image = _image(function, [mp.mpf(number.p) / number.q for number in exact.values()], working)
        found = _inverse(image, time, working, digits) if t else _initial_value(image, working, digits)
        if found is not None:
            return found
        working *= 2
    raise NotConverged(
        f"Numerical Laplace inversion did not give {digits} digits at t = {float(t):g}: no two methods agree."
    )


def _image(function: Callable[..., Any], numbers: list[Number], working: int) -> Callable[[Any], Any]:
    """The transform at these parameters; or its limit, as at the centre of a sphere, where that is 0/0."""

    def beside(p: Any, digits: int) -> Any:
        with working_digits(mp.dps + 3 * digits):
            step = mp.mpf(10) ** -digits
            return function(p, *(n + (n or 1) * step * (k + 1) for k, n in enumerate(numbers)))

    trial = mp.mpc("0.7318", "0.2817")
    with suppress(ZeroDivisionError, Undefined):
        if mp.isfinite(function(trial, *numbers)):
            return lambda p: function(p, *numbers)
    if not _agree(beside(trial, 2 * working), beside(trial, 3 * working), working):
        raise NotConverged("The Laplace transform has no finite value at this point.")
    return lambda p: beside(p, 2 * working)


def _inverse(image: Callable[[Any], Any], t: Number, working: int, digits: int) -> Number | None:
    """Talbot's contour bends into the left half-plane; Cohen's and de Hoog's methods keep to a line."""
    found = []
    for method in ("talbot", "cohen", "dehoog")[: 3 if working <= _DE_HOOG_DIGITS else 2]:
        try:
            with working_digits(working):
                found.append(mp.invertlaplace(image, t, method=method))
        except (ZeroDivisionError, OverflowError, Undefined):
            continue
        for first, second in combinations(found, 2):
            if _agree(first, second, digits):
                return second
    return None


def _initial_value(image: Callable[[Any], Any], working: int, digits: int) -> Number | None:
    """The limit of p F(p) as p grows."""
    with working_digits(10 * working):
        near, far = (p * image(p) for p in (mp.mpf(10) ** (4 * working), mp.mpf(10) ** (8 * working)))
        if abs(far) <= abs(near) * mp.mpf(10) ** -working:
            return mp.mpf(0)
        return far if _agree(near, far, digits) else None


def _agree(first: Number, second: Number, digits: int) -> bool:
    return bool(abs(first - second) <= abs(second) * mp.mpf(10) ** -(digits + 2))


@lru_cache(maxsize=64)
def _compiled(arguments: tuple[Symbol, ...], transform: Expr) -> Callable[..., Any]:
    value = evaluator(transform, QuickEvaluation)
    return lambda *numbers: value(dict(zip(arguments, numbers, strict=True)))


def _furthest_pole(transform: Expr, p: Symbol, t: float) -> float:
    """How far the singularities off the negative axis reach. One within 1/t of the origin may be missed."""
    powers = [power for power in transform.atoms(sp.Pow) if power.base.free_symbols == {p}]
    found = [0.0]
    for power in powers:
        for factor in sp.Mul.make_args(power.base):
            if factor.is_polynomial(p):
                is_whole = power.exp.is_positive and power.exp.is_integer
                found += [] if is_whole else _roots(sp.Poly(factor, p))
            elif factor.is_Add and power.exp.is_negative and t:
                found.append(_last_real_zero(factor, p, int(np.floor(-np.log10(t)))))
    return max(found)


def _roots(polynomial: sp.Poly) -> list[float]:
    roots = map(complex, np.roots([complex(c) for c in polynomial.all_coeffs()]))
    return [abs(root) for root in roots if root.real > -abs(root.imag)]


@lru_cache(maxsize=256)
def _last_real_zero(denominator: Expr, p: Symbol, first_decade: int) -> float:
    """A bound on the fastest growing mode. Diffusion has real modes only, so the positive axis is searched.

    A zero shows as a change of sign, and a close pair of them as a dip below the size of the terms.
    """
    value, size = (_compiled((p,), each) for each in (denominator, _size_of_terms(denominator)))
    steps = range(first_decade * _PER_DECADE - 1, (first_decade + _DECADES) * _PER_DECADE)
    shares = []
    with working_digits(30):
        for place in (mp.mpf(10) ** (mp.mpf(step) / _PER_DECADE) for step in steps):
            try:
                share = complex(value(place) / size(place))
            except ArithmeticError:
                continue
            shares += [(float(place), share)] if abs(share) > _NOISE else []
    found = 0.0
    for (_, before), (_, here), (beyond, after) in zip(shares, shares[1:], shares[2:], strict=False):
        if (after / here).real < 0 or abs(here) < min(_DIP, 0.99 * abs(before), 0.99 * abs(after)):
            found = beyond
    return found


def _size_of_terms(node: Expr) -> Expr:
    if node.is_Add or node.is_Mul:
        return node.func(*map(_size_of_terms, node.args), evaluate=False)
    if node.is_Pow and node.exp.is_Integer and node.exp > 0:
        return sp.Pow(_size_of_terms(node.base), node.exp, evaluate=False)
    return sp.Abs(node, evaluate=False)
