"""Penetration into a deep liquid, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from derive.codegen.primitives import times_exp
from numeric.floats import FloatParameter, Floats, evaluate

_z = FloatParameter("z", "[0, inf)", 0, np.inf)
_t = FloatParameter("t", "(0, inf)", 0, np.inf)
_D = FloatParameter("D", "(0, inf)", 0, np.inf)
_dC = FloatParameter("dC", "(-inf, inf)", -np.inf, np.inf)
_h = FloatParameter("h", "(0, inf)", 0, np.inf)
_w = FloatParameter("w", "(0, 1]", 0, 1)


def profile(z: ArrayLike, t: ArrayLike, D: ArrayLike) -> Floats:
    """Scaled concentration in a deep liquid.

        theta = erfc(z/(2*sqrt(D*t)))

    z: depth; m; in [0, inf).
    t: time of exposure; s; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    Returns theta; dimensionless.
    """

    def formula(z: Any, t: Any, D: Any) -> Any:
        return special.erfc(z / (2 * np.sqrt(D) * np.sqrt(t)))

    return evaluate("penetration.profile", formula, {_z: z, _t: t, _D: D}, reach=1e100)


def flux(z: ArrayLike, t: ArrayLike, D: ArrayLike, dC: ArrayLike) -> Floats:
    """Flux at a depth.

        N = dC*sqrt(D/(pi*t))*exp(-z^2/(4*D*t))

    z: depth; m; in [0, inf).
    t: time of exposure; s; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    dC: driving force, surface less bulk; mol/m^3; in (-inf, inf).
    Returns N; mol/(m^2 s).
    """

    def formula(z: Any, t: Any, D: Any, dC: Any) -> Any:
        return times_exp(dC * np.sqrt(D) / (np.sqrt(np.pi) * np.sqrt(t)), -(z**2) / (4 * D * t))

    return evaluate("penetration.flux", formula, {_z: z, _t: t, _D: D, _dC: dC}, reach=1e30)


def point_coefficient(D: ArrayLike, t: ArrayLike) -> Floats:
    """Mass transfer coefficient at one instant.

        k_t = sqrt(D/(pi*t))

    D: diffusivity; m^2/s; in (0, inf).
    t: time of exposure; s; in (0, inf).
    Returns k_t; m/s.
    """

    def formula(D: Any, t: Any) -> Any:
        return np.sqrt(D) / (np.sqrt(np.pi) * np.sqrt(t))

    return evaluate("penetration.point_coefficient", formula, {_D: D, _t: t}, reach=1e100, quick=formula)


def coefficient(D: ArrayLike, t: ArrayLike) -> Floats:
    """Higbie's mean mass transfer coefficient.

        k_L = 2*sqrt(D/(pi*t))

    D: diffusivity; m^2/s; in (0, inf).
    t: time of exposure; s; in (0, inf).
    Returns k_L; m/s.
    """

    def formula(D: Any, t: Any) -> Any:
        return 2 * np.sqrt(D) / (np.sqrt(np.pi) * np.sqrt(t))

    return evaluate("penetration.coefficient", formula, {_D: D, _t: t}, reach=1e100, quick=formula)


def mean_flux(D: ArrayLike, t: ArrayLike, dC: ArrayLike) -> Floats:
    """Mean flux over an exposure.

        N_avg = 2*dC*sqrt(D/(pi*t))

    D: diffusivity; m^2/s; in (0, inf).
    t: time of exposure; s; in (0, inf).
    dC: driving force, surface less bulk; mol/m^3; in (-inf, inf).
    Returns N_avg; mol/(m^2 s).
    """

    def formula(D: Any, t: Any, dC: Any) -> Any:
        return 2 * dC * np.sqrt(D) / (np.sqrt(np.pi) * np.sqrt(t))

    return evaluate("penetration.mean_flux", formula, {_D: D, _t: t, _dC: dC}, reach=1e100, quick=formula)


def uptake(z: ArrayLike, t: ArrayLike, D: ArrayLike, dC: ArrayLike) -> Floats:
    """Amount per area that has passed a depth.

        Q = dC*(2*sqrt(D*t/pi)*exp(-z^2/(4*D*t)) - z*erfc(z/(2*sqrt(D*t))))

    z: depth; m; in [0, inf).
    t: time of exposure; s; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    dC: driving force, surface less bulk; mol/m^3; in (-inf, inf).
    Returns Q; mol/m^2.
    """

    def formula(z: Any, t: Any, D: Any, dC: Any) -> Any:
        w1 = np.sqrt(D)
        w2 = np.sqrt(t)
        w3 = dC * (2 * w1 * w2 / np.sqrt(np.pi) - z * special.erfcx(z / (2 * w1 * w2)))
        return times_exp(w3, -(z**2) / (4 * D * t))

    return evaluate("penetration.uptake", formula, {_z: z, _t: t, _D: D, _dC: dC}, reach=1e30)


def retained_fraction(z: ArrayLike, t: ArrayLike, D: ArrayLike) -> Floats:
    """Share of the absorbed gas that lies above a depth.

        f = 1 + (z/2)*sqrt(pi/(D*t))*erfc(z/(2*sqrt(D*t))) - exp(-z^2/(4*D*t))

    z: depth; m; in [0, inf).
    t: time of exposure; s; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    Returns f; dimensionless.
    """

    def formula(z: Any, t: Any, D: Any) -> Any:
        w1 = np.sqrt(D)
        w2 = np.sqrt(t)
        w3 = np.sqrt(np.pi) * z * special.erfc(z / (2 * w1 * w2)) / (2 * w1 * w2)
        return w3 - np.expm1(-(z**2) / (4 * D * t))

    return evaluate("penetration.retained_fraction", formula, {_z: z, _t: t, _D: D}, reach=1e30)


def liquid_resistance(D: ArrayLike, t: ArrayLike) -> Floats:
    """Resistance of the liquid at one instant.

        R_L = sqrt(pi*t/D)

    D: diffusivity; m^2/s; in (0, inf).
    t: time of exposure; s; in (0, inf).
    Returns R_L; s/m.
    """

    def formula(D: Any, t: Any) -> Any:
        return np.sqrt(np.pi) * np.sqrt(t) / np.sqrt(D)

    return evaluate("penetration.liquid_resistance", formula, {_D: D, _t: t}, reach=1e100, quick=formula)


def surface_share(h: ArrayLike, D: ArrayLike, t: ArrayLike) -> Floats:
    """Share of the surface in the summed resistance.

        w = 1/(1 + h*sqrt(pi*t/D))

    h: transfer coefficient of the surface itself; m/s; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    t: time of exposure; s; in (0, inf).
    Returns w; dimensionless.
    """

    def formula(h: Any, D: Any, t: Any) -> Any:
        return 1 / (1 + np.sqrt(np.pi) * h * np.sqrt(t) / np.sqrt(D))

    return evaluate("penetration.surface_share", formula, {_h: h, _D: D, _t: t}, reach=1e100, quick=formula)


def share_time(h: ArrayLike, D: ArrayLike, w: ArrayLike) -> Floats:
    """Time at which the surface has a given share of the resistance.

        t = D*(1 - w)^2/(pi*h^2*w^2)

    h: transfer coefficient of the surface itself; m/s; in (0, inf).
    D: diffusivity; m^2/s; in (0, inf).
    w: share of the surface in the total resistance; dimensionless; in (0, 1].
    Returns t; s.
    """

    def formula(h: Any, D: Any, w: Any) -> Any:
        return D * (1 - w) ** 2 / (np.pi * h**2 * w**2)

    return evaluate("penetration.share_time", formula, {_h: h, _D: D, _w: w}, reach=1e30, quick=formula)
