"""Surface renewal, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from derive.codegen.primitives import times_exp
from numeric.floats import FloatParameter, Floats, evaluate

_t_e = FloatParameter("t_e", "(0, inf)", 0, np.inf)
_D = FloatParameter("D", "(0, inf)", 0, np.inf)
_t = FloatParameter("t", "[0, inf)", 0, np.inf)
_s = FloatParameter("s", "(0, inf)", 0, np.inf)
_dC = FloatParameter("dC", "(-inf, inf)", -np.inf, np.inf)
_k_L = FloatParameter("k_L", "(0, inf)", 0, np.inf)


def higbie_ages(t_e: ArrayLike) -> Floats:
    """Higbie's density of ages, up to the exposure time.

        psi_H = 1/t_e

    t_e: time of exposure; s; in (0, inf).
    Returns psi_H; 1/s.
    """

    def formula(t_e: Any) -> Any:
        return 1 / t_e

    return evaluate("renewal.higbie_ages", formula, {_t_e: t_e}, reach=1e100, quick=formula)


def higbie_coefficient(D: ArrayLike, t_e: ArrayLike) -> Floats:
    """Coefficient with Higbie's ages.

        k_L = 2*sqrt(D/(pi*t_e))

    D: diffusivity; m^2/s; in (0, inf).
    t_e: time of exposure; s; in (0, inf).
    Returns k_L; m/s.
    """

    def formula(D: Any, t_e: Any) -> Any:
        return 2 * np.sqrt(D) / (np.sqrt(np.pi) * np.sqrt(t_e))

    return evaluate("renewal.higbie_coefficient", formula, {_D: D, _t_e: t_e}, reach=1e100, quick=formula)


def danckwerts_ages(t: ArrayLike, s: ArrayLike) -> Floats:
    """Danckwerts' density of ages.

        psi = s*exp(-s*t)

    t: age of an element; s; in [0, inf).
    s: rate of surface renewal; 1/s; in (0, inf).
    Returns psi; 1/s.
    """

    def formula(t: Any, s: Any) -> Any:
        return times_exp(s, -s * t)

    return evaluate("renewal.danckwerts_ages", formula, {_t: t, _s: s}, reach=1e60)


def coefficient(D: ArrayLike, s: ArrayLike) -> Floats:
    """Coefficient with Danckwerts' ages.

        k_L = sqrt(D*s)

    D: diffusivity; m^2/s; in (0, inf).
    s: rate of surface renewal; 1/s; in (0, inf).
    Returns k_L; m/s.
    """

    def formula(D: Any, s: Any) -> Any:
        return np.sqrt(D) * np.sqrt(s)

    return evaluate("renewal.coefficient", formula, {_D: D, _s: s}, reach=1e100, quick=formula)


def flux(D: ArrayLike, s: ArrayLike, dC: ArrayLike) -> Floats:
    """Mean flux with Danckwerts' ages.

        N = dC*sqrt(D*s)

    D: diffusivity; m^2/s; in (0, inf).
    s: rate of surface renewal; 1/s; in (0, inf).
    dC: driving force, surface less bulk; mol/m^3; in (-inf, inf).
    Returns N; mol/(m^2 s).
    """

    def formula(D: Any, s: Any, dC: Any) -> Any:
        return dC * np.sqrt(D) * np.sqrt(s)

    return evaluate("renewal.flux", formula, {_D: D, _s: s, _dC: dC}, reach=1e100, quick=formula)


def time_scale(D: ArrayLike, k_L: ArrayLike) -> Floats:
    """Time scale of surface renewal.

        tau = D/k_L^2

    D: diffusivity; m^2/s; in (0, inf).
    k_L: mean mass transfer coefficient; m/s; in (0, inf).
    Returns tau; s.
    """

    def formula(D: Any, k_L: Any) -> Any:
        return D / k_L**2

    return evaluate("renewal.time_scale", formula, {_D: D, _k_L: k_L}, reach=1e60, quick=formula)
