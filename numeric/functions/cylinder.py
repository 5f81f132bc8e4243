"""A cylindrical catalyst pellet, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from derive.codegen.primitives import times_exp, where
from numeric.floats import FloatParameter, Floats, evaluate

_rho = FloatParameter("rho", "[0, 1]", 0, 1)
_phi = FloatParameter("phi", "[0, inf)", 0, np.inf)
_Phi = FloatParameter("Phi", "[0, inf)", 0, np.inf)
_phi_ = FloatParameter("phi", "(0, inf)", 0, np.inf)


def profile(rho: ArrayLike, phi: ArrayLike) -> Floats:
    """Scaled concentration in a cylinder.

        psi = besseli(0, phi*rho)/besseli(0, phi)

    rho: scaled radius, 1 at the surface; dimensionless; in [0, 1].
    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns psi; dimensionless.
    """

    def formula(rho: Any, phi: Any) -> Any:
        return times_exp(special.i0e(phi * rho) / special.i0e(phi), phi * (rho - 1))

    return evaluate("cylinder.profile", formula, {_rho: rho, _phi: phi}, reach=1e60)


def effectiveness(phi: ArrayLike) -> Floats:
    """Effectiveness factor of a cylinder.

        eta = 2*besseli(1, phi)/(phi*besseli(0, phi))

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns eta; dimensionless.
    """

    def formula(phi: Any) -> Any:
        return where(phi == 0, 1, 2 * special.i1e(phi) / (phi * special.i0e(phi)))

    return evaluate("cylinder.effectiveness", formula, {_phi: phi}, reach=1e60)


def generalized_effectiveness(Phi: ArrayLike) -> Floats:
    """Effectiveness factor of a cylinder, with the modulus on volume over surface.

        eta = besseli(1, 2*Phi)/(Phi*besseli(0, 2*Phi))

    Phi: Thiele modulus on volume over surface; dimensionless; in [0, inf).
    Returns eta; dimensionless.
    """

    def formula(Phi: Any) -> Any:
        w1 = 2 * Phi
        return where(Phi == 0, 1, special.i1e(w1) / (Phi * special.i0e(w1)))

    return evaluate("cylinder.generalized_effectiveness", formula, {_Phi: Phi}, reach=1e60)


def weisz_prater(phi: ArrayLike) -> Floats:
    """Weisz–Prater number of a cylinder.

        C_WP = 2*phi*besseli(1, phi)/besseli(0, phi)

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns C_WP; dimensionless.
    """

    def formula(phi: Any) -> Any:
        return 2 * phi * special.i1e(phi) / special.i0e(phi)

    return evaluate("cylinder.weisz_prater", formula, {_phi: phi}, reach=1e60)


def small_modulus(phi: ArrayLike) -> Floats:
    """Effectiveness factor for a small modulus.

        eta = 1 - phi^2/8

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Returns eta; dimensionless.

    An approximation to cylinder.effectiveness.
    """

    def formula(phi: Any) -> Any:
        return 1 - phi**2 / 8

    return evaluate("cylinder.small_modulus", formula, {_phi: phi}, reach=1e100, quick=formula)


def large_modulus(phi: ArrayLike) -> Floats:
    """Effectiveness factor for a large modulus.

        eta = 2/phi

    phi: Thiele modulus on the radius; dimensionless; in (0, inf).
    Returns eta; dimensionless.

    An approximation to cylinder.effectiveness.
    """

    def formula(phi: Any) -> Any:
        return 2 / phi

    return evaluate("cylinder.large_modulus", formula, {_phi_: phi}, reach=1e100, quick=formula)
