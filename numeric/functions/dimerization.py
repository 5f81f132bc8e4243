"""Dimerization behind a gas film, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from derive.codegen.primitives import find_root
from numeric.floats import FloatParameter, Floats, evaluate

_zeta = FloatParameter("zeta", "[0, 1]", 0, 1)
_x0 = FloatParameter("x0", "[0, 1]", 0, 1)
_c = FloatParameter("c", "(0, inf)", 0, np.inf)
_D = FloatParameter("D", "(0, inf)", 0, np.inf)
_delta = FloatParameter("delta", "(0, inf)", 0, np.inf)
_k = FloatParameter("k", "(0, inf)", 0, np.inf)
_Da = FloatParameter("Da", "(0, inf)", 0, np.inf)


def instantaneous_profile(zeta: ArrayLike, x0: ArrayLike) -> Floats:
    """Mole fraction of A, instantaneous reaction.

        x = 2*(1 - (1 - x0/2)^(1 - zeta))

    zeta: scaled distance, 1 at the catalyst; dimensionless; in [0, 1].
    x0: mole fraction of A in the bulk; dimensionless; in [0, 1].
    Returns x; dimensionless.
    """

    def formula(zeta: Any, x0: Any) -> Any:
        return -2 * np.expm1((1 - zeta) * np.log1p(-x0 / 2))

    return evaluate("dimerization.instantaneous_profile", formula, {_zeta: zeta, _x0: x0}, reach=1e100)


def instantaneous_flux(c: ArrayLike, D: ArrayLike, delta: ArrayLike, x0: ArrayLike) -> Floats:
    """Flux of A, instantaneous reaction.

        N = (2*c*D/delta)*ln(1/(1 - x0/2))

    c: total concentration; mol/m^3; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    delta: film thickness; m; in (0, inf).
    x0: mole fraction of A in the bulk; dimensionless; in [0, 1].
    Returns N; mol/(m^2 s).
    """

    def formula(c: Any, D: Any, delta: Any, x0: Any) -> Any:
        return 2 * D * c * np.log1p(-x0 / (x0 - 2)) / delta

    return evaluate(
        "dimerization.instantaneous_flux",
        formula,
        {_c: c, _D: D, _delta: delta, _x0: x0},
        reach=1e30,
    )


def flux(c: ArrayLike, D: ArrayLike, delta: ArrayLike, x0: ArrayLike, k: ArrayLike) -> Floats:
    """Flux of A, finite surface rate.

        N = 2*c*D*n/delta
        where n solves n - ln(1/(1 - x0/2)) - ln(1 - D*n/(k*delta)) = 0

    c: total concentration; mol/m^3; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    delta: film thickness; m; in (0, inf).
    x0: mole fraction of A in the bulk; dimensionless; in [0, 1].
    k: surface rate constant; m/s; in (0, inf).
    Returns N; mol/(m^2 s).
    """

    def residual(n: Any, w1: Any, w2: Any) -> Any:
        return n - w1 - np.log1p(-n * w2)

    def formula(c: Any, D: Any, delta: Any, x0: Any, k: Any) -> Any:
        w1 = np.log1p(-x0 / (x0 - 2))
        w2 = D / (delta * k)
        w3 = w2 + 1
        w4 = 5 * w1 / (4 * w3)
        w5 = np.log(1 / (1 - x0 / 2)) / w3
        n = find_root(residual, 0, w4, w5, w1, w2)
        return 2 * D * c * n / delta

    return evaluate("dimerization.flux", formula, {_c: c, _D: D, _delta: delta, _x0: x0, _k: k}, reach=1e30)


def profile(zeta: ArrayLike, x0: ArrayLike, Da: ArrayLike) -> Floats:
    """Mole fraction of A, finite surface rate.

        x = 2*(1 - (1 - n/Da)^zeta*(1 - x0/2)^(1 - zeta))
        where n solves n - ln(1/(1 - x0/2)) - ln(1 - n/Da) = 0

    zeta: scaled distance, 1 at the catalyst; dimensionless; in [0, 1].
    x0: mole fraction of A in the bulk; dimensionless; in [0, 1].
    Da: Damköhler number; dimensionless; in (0, inf).
    Returns x; dimensionless.
    """

    def residual(n: Any, w2: Any, w5: Any) -> Any:
        return n - w2 - np.log1p(-n * w5)

    def formula(zeta: Any, x0: Any, Da: Any) -> Any:
        w1 = 1 + 1 / Da
        w2 = np.log1p(-x0 / (x0 - 2))
        w3 = 5 * w2 / (4 * w1)
        w4 = np.log(1 / (1 - x0 / 2)) / w1
        w5 = 1 / Da
        n = find_root(residual, 0, w3, w4, w2, w5)
        return -2 * np.expm1(zeta * np.log1p(-n / Da) + (1 - zeta) * np.log1p(-x0 / 2))

    return evaluate("dimerization.profile", formula, {_zeta: zeta, _x0: x0, _Da: Da}, reach=1e60)


def surface_fraction(x0: ArrayLike, Da: ArrayLike) -> Floats:
    """Mole fraction of A at the catalyst.

        x_s = 2*n/Da
        where n solves n - ln(1/(1 - x0/2)) - ln(1 - n/Da) = 0

    x0: mole fraction of A in the bulk; dimensionless; in [0, 1].
    Da: Damköhler number; dimensionless; in (0, inf).
    Returns x_s; dimensionless.
    """

    def residual(n: Any, w2: Any, w5: Any) -> Any:
        return n - w2 - np.log1p(-n * w5)

    def formula(x0: Any, Da: Any) -> Any:
        w1 = 1 + 1 / Da
        w2 = np.log1p(-x0 / (x0 - 2))
        w3 = 5 * w2 / (4 * w1)
        w4 = np.log(1 / (1 - x0 / 2)) / w1
        w5 = 1 / Da
        n = find_root(residual, 0, w3, w4, w2, w5)
        return 2 * n / Da

    return evaluate("dimerization.surface_fraction", formula, {_x0: x0, _Da: Da}, reach=1e60)


def large_k_flux(c: ArrayLike, D: ArrayLike, delta: ArrayLike, x0: ArrayLike, k: ArrayLike) -> Floats:
    """Flux of A for a large surface rate constant.

        N = (2*c*D/(delta*(1 + D/(k*delta))))*ln(1/(1 - x0/2))

    c: total concentration; mol/m^3; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    delta: film thickness; m; in (0, inf).
    x0: mole fraction of A in the bulk; dimensionless; in [0, 1].
    k: surface rate constant; m/s; in (0, inf).
    Returns N; mol/(m^2 s).

    An approximation to dimerization.flux.
    """

    def formula(c: Any, D: Any, delta: Any, x0: Any, k: Any) -> Any:
        w1 = D / delta
        return 2 * c * w1 * np.log1p(-x0 / (x0 - 2)) / (1 + w1 / k)

    return evaluate(
        "dimerization.large_k_flux",
        formula,
        {_c: c, _D: D, _delta: delta, _x0: x0, _k: k},
        reach=1e30,
    )
