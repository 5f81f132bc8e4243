"""A spherical catalyst pellet, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from derive.codegen.primitives import polynomial, times_exp, where
from numeric.floats import FloatParameter, Floats, evaluate

SERIES_1 = (
    0.3333333333333333,
    -0.022222222222222223,
    0.0021164021164021165,
    -0.00021164021164021165,
    2.1377799155576935e-05,
    -2.1644042808063972e-06,
    2.1925947851873778e-07,
    -2.2214608789979678e-08,
    2.2507846516808994e-09,
    -2.2805151204592183e-10,
    2.3106432599002624e-11,
    -2.3411706819824882e-12,
    2.3721017400233653e-13,
    -2.4034415333307705e-14,
    2.4351954029183367e-15,
    -2.4673688045172075e-16,
    2.499967277122081e-17,
)
_rho = FloatParameter("rho", "[0, 1]", 0, 1)
_phi = FloatParameter("phi", "[0, inf)", 0, np.inf)
_Phi = FloatParameter("Phi", "[0, inf)", 0, np.inf)
_phi_ = FloatParameter("phi", "(0, inf)", 0, np.inf)


def profile(rho: ArrayLike, phi: ArrayLike) -> Floats:
    """Scaled concentration in a sphere.

        psi = sinh(phi*rho)/(rho*sinh(phi))

    rho: scaled radius, 1 at the surface; dimensionless; in [0, 1].
    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns psi; dimensionless.
    """

    def formula(rho: Any, phi: Any) -> Any:
        w1 = -2 * phi
        w2 = np.expm1(w1)
        w3 = where(phi == 0, 1, times_exp(np.expm1(rho * w1) / (rho * w2), phi * (rho - 1)))
        return where(rho == 0, where(phi == 0, 1, times_exp(w1 / w2, -phi)), w3)

    def quick(rho: Any, phi: Any) -> Any:
        return np.sinh(phi * rho) / (rho * np.sinh(phi))

    return evaluate("sphere.profile", formula, {_rho: rho, _phi: phi}, reach=1e60, quick=quick)


def effectiveness(phi: ArrayLike) -> Floats:
    """Effectiveness factor of a sphere.

        eta = 3*(phi*coth(phi) - 1)/phi^2

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns eta; dimensionless.
    """

    def formula(phi: Any) -> Any:
        w1 = phi**2
        w2 = 3 * where(phi < 1, w1 * polynomial(w1, SERIES_1), phi / np.tanh(phi) - 1) / w1
        return where(phi == 0, 1, w2)

    return evaluate("sphere.effectiveness", formula, {_phi: phi}, reach=1e60)


def generalized_effectiveness(Phi: ArrayLike) -> Floats:
    """Effectiveness factor of a sphere, with the modulus on volume over surface.

        eta = (3*Phi*coth(3*Phi) - 1)/(3*Phi^2)

    Phi: Thiele modulus on volume over surface; dimensionless; in [0, inf).
    Returns eta; dimensionless.
    """

    def formula(Phi: Any) -> Any:
        w1 = Phi**2
        w2 = 9 * w1
        w3 = 3 * Phi
        w4 = where(Phi < 1 / 3, w2 * polynomial(w2, SERIES_1), w3 / np.tanh(w3) - 1) / (3 * w1)
        return where(Phi == 0, 1, w4)

    return evaluate("sphere.generalized_effectiveness", formula, {_Phi: Phi}, reach=1e60)


def weisz_prater(phi: ArrayLike) -> Floats:
    """Weisz–Prater number of a sphere.

        C_WP = 3*(phi*coth(phi) - 1)

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns C_WP; dimensionless.
    """

    def formula(phi: Any) -> Any:
        w1 = phi**2
        return where(phi < 1, 3 * w1 * polynomial(w1, SERIES_1), 3 * phi / np.tanh(phi) - 3)

    return evaluate("sphere.weisz_prater", formula, {_phi: phi}, reach=1e100)


def small_modulus(phi: ArrayLike) -> Floats:
    """Effectiveness factor for a small modulus.

        eta = 1 - phi^2/15

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns eta; dimensionless.

    An approximation to sphere.effectiveness.
    """

    def formula(phi: Any) -> Any:
        return 1 - phi**2 / 15

    return evaluate("sphere.small_modulus", formula, {_phi: phi}, reach=1e100, quick=formula)


def large_modulus(phi: ArrayLike) -> Floats:
    """Effectiveness factor for a large modulus.

        eta = 3/phi

    phi: Thiele modulus on the radius; dimensionless; in (0, inf).
    Returns eta; dimensionless.

    An approximation to sphere.effectiveness.
    """

    def formula(phi: Any) -> Any:
        return 3 / phi

    return evaluate("sphere.large_modulus", formula, {_phi_: phi}, reach=1e100, quick=formula)
