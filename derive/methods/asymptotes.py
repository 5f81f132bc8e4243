"""The short-time form of a transform, and the range in which an approximation holds."""

from collections.abc import Callable

import numpy as np
import sympy as sp

from derive.algebra.decaying import leading_form
from derive.algebra.laplace import inverse_transform
from derive.algebra.laurent import laurent
from derive.algebra.points import Quantities, sample_points
from derive.evaluate.inverse_arrays import expression_estimate
from derive.evaluate.running_error import Estimate, with_running_error
from derive.model import Span
from derive.support.errors import NoClosedForm

_TIMES = np.geomspace(1e-7, 1e2, 271)
_SHARES, _INSET = np.arange(21) / 20, 1e-4
"""The positions that are tried, as shares of the way across the region."""
_PARTS = ((0, 1), (0.25, 1), (0, 0.75), (0.25, 0.75))
"""The parts of the region, in the same shares, for which a range is sought in turn."""
_CLOSE = 0.01


def short_time_form(transform: sp.Expr, p: sp.Symbol, t: sp.Symbol, quantities: Quantities) -> sp.Expr:
    """The body is as good as endless while nothing has crossed it."""
    leading = sp.powsimp(
        sp.expand_mul(sp.factor_terms(leading_form(transform, p, quantities))), combine="exp"
    )
    marks = {wave: sp.Dummy() for wave in leading.atoms(sp.exp) if wave.has(p)}
    waves = {mark: wave for wave, mark in marks.items()}
    top, bottom = sp.fraction(sp.factor(leading.xreplace(marks)))
    terms = [
        sp.powsimp((term / bottom).xreplace(waves), combine="exp")
        for term in sp.Add.make_args(sp.expand_mul(top))
    ]
    by_wave: dict[sp.Expr, sp.Expr] = {}
    for term in terms:
        wave = sp.Mul(*(each for each in sp.Mul.make_args(term) if isinstance(each, sp.exp)))
        by_wave[wave] = by_wave.get(wave, 0) + term / wave
    if transform.has(sp.besseli, sp.besselk):
        by_wave = {wave: _two_terms(rest, p, quantities) for wave, rest in by_wave.items()}
    return sp.Add(*(inverse_transform(sp.factor(rest) * wave, p, t) for wave, rest in by_wave.items()))


def _two_terms(rest: sp.Expr, p: sp.Symbol, quantities: Quantities) -> sp.Expr:
    w = sp.Dummy(positive=True)
    terms = laurent(sp.factor(rest.subs(p, 1 / w**2)), w, 6, quantities)
    return sp.Add(*(sp.factor(terms[power]) / sp.sqrt(p) ** power for power in sorted(terms)[:2]))


def reach(
    approximation: sp.Expr,
    exact: sp.Expr,
    base: sp.Expr | None,
    time: sp.Symbol,
    space: Span,
    quantities: Quantities,
) -> str:
    """Say when an approximation is within 1% of the exact value, and at which positions and parameters.

    It is a long-time form that tends to `base`, or without one a short-time form. A profile that is close
    in only a part of the region, as where a short-time form lacks the far face's reflection, names that part.
    """
    x, symbols = space.variable, exact.free_symbols | approximation.free_symbols
    ends = sp.Tuple(space.low, space.high)
    parameters = sorted((symbols | (ends.free_symbols if x in symbols else set())) - {time, x}, key=str)
    (drawn,) = sample_points({*parameters, *ends.free_symbols}, quantities, 1)
    point = {symbol: sp.Rational(f"{float(value):.2g}") for symbol, value in drawn.items()}
    low, high = map(float, ends.xreplace(point))
    shares = _SHARES if x in symbols else _SHARES[:1]
    # On a face itself the value may be zero, and a formula 0/0.
    places = low + (high - low) * np.clip(shares, _INSET, 1 - _INSET)
    times = _TIMES if base is None else _TIMES[::-1]
    columns = [each.ravel() for each in np.meshgrid(places, times, indexing="ij")]

    def values(expr: sp.Expr, estimator: Callable[..., Estimate] = with_running_error) -> list[np.ndarray]:
        found = estimator((x, time), expr.xreplace(point))(*columns)
        return [np.broadcast_to(each, columns[0].shape).reshape(len(places), -1) for each in found]

    with np.errstate(all="ignore"):
        true, error = values(exact, expression_estimate)
        close, rounding = values(approximation)
        # Being close to a value that has hardly moved is no merit, so the change counts where it is smaller.
        if base is None:
            change = np.maximum(np.abs(true - true[:, :1]), 1e-3 * np.abs(true))
        else:
            change = np.abs(true - values(base)[0])
        allowed = _CLOSE * np.minimum(np.abs(true), change)
        counts = _times_in_range(np.abs(close - true), allowed, true, error + rounding)
    for first, last in _PARTS:
        if count := min(counts[(first <= shares) & (shares <= last)], default=0):
            edge = times[count - 1] * (0.95 if base is None else 1.05)
            words = f"for {{{time}}} {'<' if base is None else '>'} {float(f'{edge:.2g}'):g}"
            if x in symbols:
                words += f" and {{{x}}} from {low + first * (high - low):g} to {low + last * (high - low):g}"
            given = ", ".join(f"{{{each}}} = {float(point[each]):g}" for each in parameters)
            return f"It is within 1% of the exact value {words}{', measured at ' * bool(given)}{given}."
    raise NoClosedForm("it is nowhere close")


def _times_in_range(miss: np.ndarray, allowed: np.ndarray, true: np.ndarray, error: np.ndarray) -> np.ndarray:
    """Count, in each position's row, the times before the first miss.

    Where rounding or underflow hides the miss, nothing is known. Such times alone make no range.
    """
    noise = 10 * error + 1e-10 * np.abs(true) + 1e-290
    so_far = np.logical_and.accumulate(miss <= np.maximum(allowed, noise), axis=1)
    is_seen = noise < _CLOSE * np.abs(true)
    return np.where((so_far & is_seen).any(axis=1), so_far.sum(axis=1), 0)
