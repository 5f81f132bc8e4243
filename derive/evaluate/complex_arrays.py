"""The costly complex functions of a transform, made cheap for the nodes of a contour.

Each is accurate relative to its modulus, which is all that a sum along a contour needs.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from derive.expression.functions import BY_SYMPY_NAME

_SERIES_REACH, _SERIES_TERMS = 3.5, 15
_FAR, _FAR_TERMS, _HIGHEST_ORDER = 19, 28, 46


def exp_in_steps(z: Any) -> Any:
    """exp(z), where z rises evenly down its first axis: two exponentials and a product for each row."""
    values, factor = np.empty_like(z), np.exp((z[-1] - z[0]) / (len(z) - 1))
    values[0], done = np.exp(z[0]), 1
    while done < len(z):
        np.multiply(values[: min(done, len(z) - done)], factor, out=values[done : 2 * done])
        done, factor = 2 * done, factor * factor
    return values


def rise_in_steps(z: Any) -> Any:
    """rise(z), for z evenly spaced down its first axis, by rise(z + d) = rise(z) + (1 - rise(z)) rise(d)."""
    values, step = np.empty_like(z), rise((z[-1] - z[0]) / (len(z) - 1))
    values[0], done = rise(z[0]), 1
    while done < len(z):
        known = values[: min(done, len(z) - done)]
        values[done : 2 * done] = known + (1 - known) * step
        done, step = 2 * done, step * (2 - step)
    return values


def rise(z: Any) -> Any:
    """1 - exp(-z)."""
    if np.isrealobj(z):
        return -np.expm1(-z)
    gain, half = np.expm1(-z.real), np.tan(0.5 * z.imag)
    imaginary = (1 + gain) * 2 * half / (1 + half * half)
    return imaginary * (half + 1j) - gain


def ive(order: Any, z: Any) -> Any:
    """exp(-z) I_n(z), for Re z >= 0."""
    if np.ndim(order) or order not in (0, 1) or np.isrealobj(z) or np.size(z) < 200:
        from scipy import special

        general = BY_SYMPY_NAME["ive"].numpy
        assert general
        return general(np, special, order, z)
    size, values = np.abs(z), np.empty_like(z)
    near, far = size <= _SERIES_REACH, size >= _FAR
    for part, method in ((near, _by_series), (far, _by_asymptotes), (~(near | far), _by_recurrence)):
        if part.any():
            values[part] = method(int(order), z[part])
    return values


def _horner(x: Any, coefficients: Any) -> Any:
    total = np.full_like(x, coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


def _by_series(order: int, z: Any) -> Any:
    coefficients = np.cumprod([1.0, *(1 / (4 * k * (k + order)) for k in range(1, _SERIES_TERMS))])
    return np.exp(-z) * _horner(z * z, coefficients) * (z / 2 if order else 1)


def _by_asymptotes(order: int, z: Any) -> Any:
    ratios = (((2 * k - 1) ** 2 - 4 * order) / (8 * k) for k in range(1, _FAR_TERMS))
    coefficients, inverse = np.cumprod([1.0, *ratios]), 1 / z
    square = inverse * inverse
    even, odd = _horner(square, coefficients[0::2]), inverse * _horner(square, coefficients[1::2])
    reflected = (-1j if order else 1j) * np.sign(z.imag) * np.exp(-2 * z)
    return (even + odd + reflected * (even - odd)) * np.sqrt(inverse * (0.5 / np.pi))


def _by_recurrence(order: int, z: Any) -> Any:
    """Run Miller's recurrence downwards in the order, and scale by exp(z) = I_0 + 2 I_1 + 2 I_2 + ..."""
    above, here, total, twice = np.zeros_like(z), np.ones_like(z), np.zeros_like(z), 2 / z
    factor = np.empty_like(z)
    for k in range(_HIGHEST_ORDER, 0, -1):
        total += here
        np.multiply(twice.view(float), k, out=factor.view(float))
        factor *= here
        above += factor
        above, here = here, above
    return (above if order else here) / (here + 2 * total)


ROUTINES: dict[str, Callable[..., Any]] = {
    each.__name__: each for each in (rise, ive, exp_in_steps, rise_in_steps)
}
