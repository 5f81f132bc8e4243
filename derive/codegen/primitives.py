"""The few array operations that stable forms need beyond NumPy's own. Nothing here imports SymPy.

A Python export carries copies of these functions, so they use no name of this module but `np`.
That is also why the root finders are not SciPy's, which moreover evaluate the ends of a bracket.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

TOLERANCE = 4e-15
"""The promised relative error, for each unit of max(1, condition number)."""
UNDERFLOW = 1e-290
"""A smaller value may lose digits, or come out as zero."""


def polynomial(x: Any, coefficients: Sequence[float]) -> Any:
    """Horner's rule, with the constant term first."""
    total = x * coefficients[-1]
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    total += coefficients[0]
    return total


def times_exp(factor: Any, exponent: Any) -> Any:
    """factor * exp(exponent), without the exponential underflowing before the product does."""
    half = np.exp(exponent / 2)
    return factor * half * half


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """np.where, skipped if the condition never holds."""
    return np.where(condition, then, otherwise) if np.count_nonzero(condition) else otherwise


def bisect(residual: Callable[..., Any], low: Any, high: Any, *parameters: Any) -> Any:
    """The zero of a rising residual, to the last bit. The ends may be infinite and are never evaluated."""
    low, high, *columns = np.broadcast_arrays(low, high, *parameters)
    root = np.full(low.shape, np.nan)
    low, high, *columns = (np.array(array, dtype=float).ravel() for array in (low, high, *columns))
    index = np.arange(root.size)
    while index.size:
        x = low / 2 + high / 2
        x = np.where(np.isinf(high), low + np.abs(low) + 1, x)
        x = np.where(np.isinf(low), np.minimum(high - np.abs(high) - 1, 0), x)
        x = np.where(np.isinf(low) & np.isinf(high), 0, x)
        value = residual(x, *columns)
        # Rounding can make a residual undefined within a few bits of a singular end.
        found = (x <= low) | (x >= high) | (value == 0) | (np.isnan(value) & (high - low < 2e-15 * np.abs(x)))
        root.flat[index[found]] = x[found]
        going = ~found & ~np.isnan(value) & ~np.isnan(x)
        low, high = np.where(value < 0, x, low), np.where(value < 0, high, x)
        if not going.all():
            index, low, high, *columns = (array[going] for array in (index, low, high, *columns))
    return root


def find_root(residual: Callable[..., Any], low: Any, high: Any, guess: Any, *parameters: Any) -> Any:
    """The zero of a rising residual: by secant steps from the guess, and by bisection where they fail."""
    arrays = np.broadcast_arrays(low, high, guess, *parameters)
    root = np.full(arrays[0].size, np.nan)
    low, high, guess, *columns = (array.ravel() for array in arrays)
    index = np.arange(root.size)
    guess = np.minimum(np.maximum(guess, low), high)
    inward = np.copysign(np.minimum(np.abs(guess), high - low), (high - guess) - (guess - low))
    before, x = guess + 1e-5 * inward, guess + 1e-7 * inward
    old, old_slope, old_length = residual(before, *columns), np.full_like(root, np.nan), np.zeros_like(root)
    for _ in range(14):
        value, last = residual(x, *columns), x - before
        slope, length = (value - old) / last, np.abs(last)
        step, bend = value / slope, np.abs(old_slope / slope - 1)
        # The error left is the step times the change of slope, once the points close in and slopes agree.
        found = (bend * np.abs(step) <= 1e-16 * np.abs(x)) & (bend < 0.1) & (2 * length <= old_length)
        before, old, old_slope, old_length = x, value, slope, length
        x = np.minimum(np.maximum(x - step, low), high)
        if found.any():
            root[index] = x
            rest = np.flatnonzero(~found)
            index, low, high, x, before, old, old_slope, old_length, *columns = (
                array[rest] for array in (index, low, high, x, before, old, old_slope, old_length, *columns)
            )
        if not index.size:
            break
    else:
        root[index] = bisect(residual, low, high, *columns)
    return root.reshape(arrays[0].shape)


def along_contour(term: Callable[..., Any], middle: Any, *parameters: Any) -> Any:
    """The real part of term(middle + i u), integrated over u > 0, and an estimate of its error."""
    total = halves = sizes = 0.0
    for node in range(140):
        value = term(middle + 0.08j * (node + 0.5), *parameters)
        total, halves, sizes = total + value.real, value.imag - halves, sizes + np.abs(value)
    # Twice the step would be off by about `halves`, which also samples the rounding noise of the terms.
    return 0.08 * total, 0.08 * (30 * np.abs(halves) + np.abs(value) + 1e-15 * sizes)


def spline_of(table: Sequence[float]) -> Callable[..., Any]:
    """A tensor-product B-spline of three coordinates, which stays level beyond its knots."""
    from scipy.interpolate import NdBSpline

    rest, degrees, counts, knots = np.array(table), [], [], []
    for _ in range(3):
        degree, count = int(rest[0]), int(rest[1])
        if degree:
            degrees.append(degree)
            counts.append(count)
            knots.append(rest[2 : count + degree + 3])
        rest = rest[count + degree + 3 :]
    inside = NdBSpline(tuple(knots), rest.reshape(counts), tuple(degrees))
    low, high = np.array([(each[0], each[-1]) for each in knots]).T

    def level_outside(*coordinates: Any) -> Any:
        points = np.stack(np.broadcast_arrays(*coordinates[: len(knots)]), axis=-1)
        return inside(np.minimum(np.maximum(points, low), high)).reshape(points.shape[:-1])

    return level_outside
