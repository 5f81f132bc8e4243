"""Routines for the table of functions, where a library's own overflows, crawls or is missing."""

from collections.abc import Callable
from typing import Any


def erfc(mp: Any, x: Any) -> Any:
    if mp.im(x) or abs(x) < 1e100 or mp.isinf(x):
        return mp.erfc(x)
    if x < 0:
        return 2 - erfc(mp, -x)
    return mp.exp(-x * x) * mp.hyperu(0.5, 0.5, x * x) / mp.sqrt(mp.pi)


def erf(mp: Any, x: Any) -> Any:
    return mp.erf(x) if abs(x) < 1e100 else 1 - erfc(mp, x)


def inverse_erfc(mp: Any, y: Any) -> Any:
    """For a small y, erfinv(1 - y) would lose its digits, so ln erfc(x) = ln y is solved instead."""
    if mp.im(y) or not 0 < y < 1e-3:
        return mp.erfinv(1 - y)
    return mp.findroot(lambda x: mp.log(erfc(mp, x)) / mp.log(y) - 1, mp.sqrt(-mp.log(y)))


def bessel_k(mp: Any, order: Any, x: Any) -> Any:
    """At whole orders mpmath takes a limit over the order, which costs seconds. The series does not."""
    if order not in (0, 1) or mp.im(x) or not 0 < x < mp.prec:
        return mp.besselk(order, x)
    with mp.extraprec(int(3 * x) + 30):  # the terms rise to exp(x) and the sum is exp(-x)
        term, weight, k = mp.mpf(1), -mp.log(x / 2) - mp.euler, 0
        k0 = weight
        while k < x or term > mp.eps:
            k += 1
            term, weight = term * x * x / (4 * k * k), weight + mp.mpf(1) / k
            k0 += term * weight
        value = (1 / x - mp.besseli(1, x) * k0) / mp.besseli(0, x) if order else k0
    return +value


def by_its_ends(method: str) -> Callable[[Any], Any]:
    """For a monotone function, whose slope Arb bounds too crudely at a large argument."""

    def of_ball(x: Any) -> Any:
        if abs(x) > 1000:
            return getattr(x.lower(), method)().union(getattr(x.upper(), method)())
        return getattr(x, method)()

    return of_ball


def step_of_ball(x: Any, middle: Any = 0.5) -> Any:
    ball = type(x)
    if x == 0:
        return ball(middle)
    if x > 0 or x < 0:
        return ball(int(x > 0))
    return ball(0.5, 0.5)


def _decaying(a: Any, b: Any, x: Any) -> Any:
    """exp(-x) U(a, b, x). Arb's own K and E of whole order take minutes at 1,000 digits near x = 700."""
    from flint import acb

    return (-x).exp() * acb(x).hypgeom_u(a, b).real if x > 0 else x.nan()


def bessel_k_of_balls(n: Any, x: Any) -> Any:
    return x.const_sqrt_pi() * (2 * x) ** n * x.exp() * _decaying(n + 0.5, 2 * n + 1, 2 * x)


def exponential_integral_of_balls(n: Any, x: Any) -> Any:
    return x ** (n - 1) * _decaying(n, n, x) if x > 0 else x.expint(n)


def upper_gamma_of_balls(s: Any, x: Any) -> Any:
    return _decaying(1 - s, 1 - s, x) if x > 0 else x.gamma_upper(s)


def kummer_of_arrays(np: Any, special: Any, a: Any, b: Any, x: Any) -> Any:
    """NaN for vast arguments, over which SciPy takes hours."""
    return special.hyp1f1(*(np.where(np.abs(each) < 1e6, each, np.nan) for each in (a, b, x)))


def scaled_i_of_arrays(np: Any, special: Any, n: Any, z: Any) -> Any:
    """exp(-z) I_n(z), for Re z >= 0. SciPy takes out the real part of z only."""
    return np.where(
        np.real(z) > 1e8,
        (1 + (1 - 4 * n * n) / (8 * z)) / np.sqrt(2 * np.pi * z),
        special.ive(n, z) * np.exp(np.real(z) - z),
    )
