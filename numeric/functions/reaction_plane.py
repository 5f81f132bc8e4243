"""The moving reaction plane, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from derive.codegen.primitives import find_root, polynomial, where
from numeric.floats import FloatParameter, Floats, evaluate

SERIES_1 = (
    -1.1283791670955126,
    0.37612638903183754,
    -0.11283791670955126,
    0.026866170645131252,
    -0.005223977625442188,
    0.0008548327023450853,
    -0.00012055332981789664,
    1.492565035840625e-05,
    -1.6462114365889248e-06,
    1.6365844691234924e-07,
    -1.4807192815879218e-08,
    1.2290555301717928e-09,
)
_D_A = FloatParameter("D_A", "(0, inf)", 0, np.inf)
_D_B = FloatParameter("D_B", "(0, inf)", 0, np.inf)
_C_Ai = FloatParameter("C_Ai", "(0, inf)", 0, np.inf)
_C_B0 = FloatParameter("C_B0", "(0, inf)", 0, np.inf)
_nu = FloatParameter("nu", "(0, inf)", 0, np.inf)
_t = FloatParameter("t", "(0, inf)", 0, np.inf)
_y = FloatParameter("y", "[0, inf)", 0, np.inf)
_s = FloatParameter("s", "(0, inf)", 0, np.inf)
_D = FloatParameter("D", "(0, inf)", 0, np.inf)
_dy = FloatParameter("dy", "(0, inf)", 0, np.inf)


def beta(D_A: ArrayLike, D_B: ArrayLike, C_Ai: ArrayLike, C_B0: ArrayLike, nu: ArrayLike) -> Floats:
    """Growth constant of the reaction plane, which lies at twice this times the root of time.

        beta = u*sqrt(D_A)
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    Returns beta; m/s^0.5.
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        return u * np.sqrt(D_A)

    return evaluate(
        "reaction_plane.beta",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu},
        reach=1e30,
    )


def position(
    D_A: ArrayLike,
    D_B: ArrayLike,
    C_Ai: ArrayLike,
    C_B0: ArrayLike,
    nu: ArrayLike,
    t: ArrayLike,
) -> Floats:
    """Depth of the reaction plane.

        y_R = 2*u*sqrt(D_A*t)
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    t: time of exposure; s; in (0, inf).
    Returns y_R; m.
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any, t: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        return 2 * u * np.sqrt(D_A) * np.sqrt(t)

    return evaluate(
        "reaction_plane.position",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu, _t: t},
        reach=1e30,
    )


def concentration_a(
    D_A: ArrayLike,
    D_B: ArrayLike,
    C_Ai: ArrayLike,
    C_B0: ArrayLike,
    nu: ArrayLike,
    y: ArrayLike,
    t: ArrayLike,
) -> Floats:
    """Concentration of A, which is zero below the plane.

        C_A = max(0, C_Ai*(1 - erf(y/(2*sqrt(D_A*t)))/erf(u)))
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    y: depth; m; in [0, inf).
    t: time of exposure; s; in (0, inf).
    Returns C_A; mol/m^3.
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any, y: Any, t: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        w10 = special.erf(u)
        w11 = y / (2 * np.sqrt(D_A) * np.sqrt(t))
        w12 = (special.erfc(w11) - special.erfc(u)) / w10
        return np.maximum(0, C_Ai * where(u > 1 / 2, w12, 1 - special.erf(w11) / w10))

    return evaluate(
        "reaction_plane.concentration_a",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu, _y: y, _t: t},
        reach=1e20,
    )


def concentration_b(
    D_A: ArrayLike,
    D_B: ArrayLike,
    C_Ai: ArrayLike,
    C_B0: ArrayLike,
    nu: ArrayLike,
    y: ArrayLike,
    t: ArrayLike,
) -> Floats:
    """Concentration of B, which is zero above the plane.

        C_B = max(0, C_B0*(1 - erfc(y/(2*sqrt(D_B*t)))/erfc(u*sqrt(D_A/D_B))))
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    y: depth; m; in [0, inf).
    t: time of exposure; s; in (0, inf).
    Returns C_B; mol/m^3.
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any, y: Any, t: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        w10 = np.sqrt(D_B)
        w11 = u * np.sqrt(D_A)
        w12 = w11 / w10
        w13 = y / np.sqrt(t)
        w14 = w13 / w10
        w15 = D_A * u**2
        w16 = w15 / D_B
        w17 = special.erfcx(w12)
        w18 = y**2
        w19 = 1 / (4 * D_B * t)
        w20 = 2 * w11 * polynomial(w16, SERIES_1) - w13 * polynomial(w18 * w19, SERIES_1)
        w21 = 1 - special.erfcx(w14 / 2) * np.exp(-w19 * (w18 - 4 * t * w15)) / w17
        w22 = C_B0 * where((w12 < 1 / 2) & (w14 < 1), w20 * np.exp(w16) / (2 * w10 * w17), w21)
        return np.maximum(0, w22)

    return evaluate(
        "reaction_plane.concentration_b",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu, _y: y, _t: t},
        reach=1e30,
    )


def flux(
    D_A: ArrayLike,
    D_B: ArrayLike,
    C_Ai: ArrayLike,
    C_B0: ArrayLike,
    nu: ArrayLike,
    t: ArrayLike,
) -> Floats:
    """Flux of A at one instant.

        N = C_Ai*sqrt(D_A/(pi*t))/erf(u)
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    t: time of exposure; s; in (0, inf).
    Returns N; mol/(m^2 s).
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any, t: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        return C_Ai * np.sqrt(D_A) / (np.sqrt(np.pi) * np.sqrt(t) * special.erf(u))

    return evaluate(
        "reaction_plane.flux",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu, _t: t},
        reach=1e30,
    )


def enhancement(D_A: ArrayLike, D_B: ArrayLike, C_Ai: ArrayLike, C_B0: ArrayLike, nu: ArrayLike) -> Floats:
    """Enhancement factor of an instantaneous reaction.

        E = 1/erf(u)
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    Returns E; dimensionless.
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        return 1 / special.erf(u)

    return evaluate(
        "reaction_plane.enhancement",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu},
        reach=1e30,
    )


def average_flux(
    D_A: ArrayLike,
    D_B: ArrayLike,
    C_Ai: ArrayLike,
    C_B0: ArrayLike,
    nu: ArrayLike,
    s: ArrayLike,
) -> Floats:
    """Flux of A averaged over Danckwerts' ages.

        N_avg = C_Ai*sqrt(D_A*s)/erf(u)
        where u solves
            ln(C_B0*sqrt(D_B/D_A)*exp(u^2)*exp(-D_A*u^2/D_B)*erf(u)/(nu*C_Ai*erfc(u*sqrt(D_A/D_B)))) = 0

    D_A: diffusivity of A; m^2/s; in (0, inf).
    D_B: diffusivity of B; m^2/s; in (0, inf).
    C_Ai: concentration of A at the surface; mol/m^3; in (0, inf).
    C_B0: concentration of B in the bulk; mol/m^3; in (0, inf).
    nu: moles of B per mole of A; dimensionless; in (0, inf).
    s: rate of surface renewal; 1/s; in (0, inf).
    Returns N_avg; mol/(m^2 s).
    """

    def residual(u: Any, w3: Any, w9: Any) -> Any:
        return np.log(w9 * special.erf(u) * np.exp(u**2) / special.erfcx(u * w3))

    def formula(D_A: Any, D_B: Any, C_Ai: Any, C_B0: Any, nu: Any, s: Any) -> Any:
        w1 = np.sqrt(D_A)
        w2 = np.sqrt(D_B)
        w3 = w1 / w2
        w4 = C_Ai * nu / C_B0
        w5 = D_A / D_B
        w6 = (np.sqrt(3 * np.sqrt(np.pi) * w4 * w5 + 1) + 1) ** 2
        w7 = 2 * np.sqrt(np.log1p(w3 * w4))
        w8 = np.sqrt(np.log(np.pi * w5 * C_Ai**2 * nu**2 / (C_B0**2 * w6) + 1))
        w9 = C_B0 * w2 / (C_Ai * nu * w1)
        u = find_root(residual, 0, w7, w8, w3, w9)
        return C_Ai * np.sqrt(D_A) * np.sqrt(s) / special.erf(u)

    return evaluate(
        "reaction_plane.average_flux",
        formula,
        {_D_A: D_A, _D_B: D_B, _C_Ai: C_Ai, _C_B0: C_B0, _nu: nu, _s: s},
        reach=1e30,
    )


def stable_step(D: ArrayLike, dy: ArrayLike) -> Floats:
    """Longest stable time step of the explicit scheme.

        dt = dy^2/(2*D)

    D: diffusivity of the species on the grid; m^2/s; in (0, inf).
    dy: grid spacing; m; in (0, inf).
    Returns dt; s.
    """

    def formula(D: Any, dy: Any) -> Any:
        return dy**2 / (2 * D)

    return evaluate("reaction_plane.stable_step", formula, {_D: D, _dy: dy}, reach=1e60, quick=formula)
