"""Diffusion and reaction in a slab, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from derive.codegen.primitives import times_exp, where
from numeric.floats import FloatParameter, Floats, evaluate

_zeta = FloatParameter("zeta", "[0, 1]", 0, 1)
_phi = FloatParameter("phi", "[0, inf)", 0, np.inf)
_z = FloatParameter("z", "[0, L]", 0, lambda L, **_: L)
_c0 = FloatParameter("c0", "[0, inf)", 0, np.inf)
_D = FloatParameter("D", "(0, inf)", 0, np.inf)
_L = FloatParameter("L", "(0, inf)", 0, np.inf)
_k = FloatParameter("k", "[0, inf)", 0, np.inf)
_phi_ = FloatParameter("phi", "(0, inf)", 0, np.inf)


def profile(zeta: ArrayLike, phi: ArrayLike) -> Floats:
    """Scaled concentration in a slab.

        Gamma = cosh(phi*(1 - zeta))/cosh(phi)

    zeta: scaled depth, 0 at the exposed face; dimensionless; in [0, 1].
    phi: Thiele modulus on the depth; dimensionless; in [0, inf).
    Returns Gamma; dimensionless.
    """

    def formula(zeta: Any, phi: Any) -> Any:
        w1 = -2 * phi
        return (np.expm1(w1 * (1 - zeta)) + 2) * np.exp(-phi * zeta) / (np.expm1(w1) + 2)

    return evaluate("slab.profile", formula, {_zeta: zeta, _phi: phi}, reach=1e60)


def concentration(z: ArrayLike, c0: ArrayLike, D: ArrayLike, L: ArrayLike, k: ArrayLike) -> Floats:
    """Concentration in a slab.

        c = c0*cosh((L - z)*sqrt(k/D))/cosh(L*sqrt(k/D))

    z: distance from the exposed face; m; in [0, L].
    c0: concentration at the exposed face; mol/m^3; in [0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    L: depth of the slab; m; in (0, inf).
    k: rate constant; 1/s; in [0, inf).
    Returns c; mol/m^3.
    """

    def formula(z: Any, c0: Any, D: Any, L: Any, k: Any) -> Any:
        w1 = np.sqrt(k) / np.sqrt(D)
        w2 = -2 * w1
        return times_exp(c0 * (np.expm1(w2 * (L - z)) + 2) / (np.expm1(L * w2) + 2), -w1 * z)

    return evaluate("slab.concentration", formula, {_z: z, _c0: c0, _D: D, _L: L, _k: k}, reach=1e30)


def effectiveness(phi: ArrayLike) -> Floats:
    """Effectiveness factor, or scaled mean concentration, of a slab.

        eta = tanh(phi)/phi

    phi: Thiele modulus on the depth; dimensionless; in [0, inf).
    Returns eta; dimensionless.
    """

    def formula(phi: Any) -> Any:
        return where(phi == 0, 1, np.tanh(phi) / phi)

    def quick(phi: Any) -> Any:
        return np.tanh(phi) / phi

    return evaluate("slab.effectiveness", formula, {_phi: phi}, reach=1e100, quick=quick)


def mean_concentration(c0: ArrayLike, D: ArrayLike, L: ArrayLike, k: ArrayLike) -> Floats:
    """Mean concentration in a slab.

        c_avg = (c0/L)*sqrt(D/k)*tanh(L*sqrt(k/D))

    c0: concentration at the exposed face; mol/m^3; in [0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    L: depth of the slab; m; in (0, inf).
    k: rate constant; 1/s; in [0, inf).
    Returns c_avg; mol/m^3.
    """

    def formula(c0: Any, D: Any, L: Any, k: Any) -> Any:
        w1 = np.sqrt(D)
        w2 = np.sqrt(k)
        return where(k == 0, c0, c0 * w1 * np.tanh(L * w2 / w1) / (L * w2))

    return evaluate("slab.mean_concentration", formula, {_c0: c0, _D: D, _L: L, _k: k}, reach=1e30)


def flux(c0: ArrayLike, D: ArrayLike, L: ArrayLike, k: ArrayLike) -> Floats:
    """Flux into a slab.

        N_0 = c0*sqrt(D*k)*tanh(L*sqrt(k/D))

    c0: concentration at the exposed face; mol/m^3; in [0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    L: depth of the slab; m; in (0, inf).
    k: rate constant; 1/s; in [0, inf).
    Returns N_0; mol/(m^2 s).
    """

    def formula(c0: Any, D: Any, L: Any, k: Any) -> Any:
        w1 = np.sqrt(D)
        w2 = np.sqrt(k)
        return c0 * w1 * w2 * np.tanh(L * w2 / w1)

    return evaluate("slab.flux", formula, {_c0: c0, _D: D, _L: L, _k: k}, reach=1e60)


def small_modulus(phi: ArrayLike) -> Floats:
    """Effectiveness factor for a small modulus.

        eta = 1 - phi^2/3

    phi: Thiele modulus on the depth; dimensionless; in [0, inf).
    Returns eta; dimensionless.

    An approximation to slab.effectiveness.
    """

    def formula(phi: Any) -> Any:
        return 1 - phi**2 / 3

    return evaluate("slab.small_modulus", formula, {_phi: phi}, reach=1e100, quick=formula)


def large_modulus(phi: ArrayLike) -> Floats:
    """Effectiveness factor for a large modulus.

        eta = 1/phi

    phi: Thiele modulus on the depth; dimensionless; in (0, inf).
    Returns eta; dimensionless.

    An approximation to slab.effectiveness.
    """

    def formula(phi: Any) -> Any:
        return 1 / phi

    return evaluate("slab.large_modulus", formula, {_phi_: phi}, reach=1e100, quick=formula)
