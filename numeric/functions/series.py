"""Resistances in series, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from derive.codegen.primitives import polynomial, where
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
_k_r = FloatParameter("k_r", "(0, inf)", 0, np.inf)
_k_c = FloatParameter("k_c", "(0, inf)", 0, np.inf)
_C_b = FloatParameter("C_b", "[0, inf)", 0, np.inf)
_a = FloatParameter("a", "(0, inf)", 0, np.inf)
_tau = FloatParameter("tau", "[0, inf)", 0, np.inf)
_C_in = FloatParameter("C_in", "[0, inf)", 0, np.inf)
_phi = FloatParameter("phi", "[0, inf)", 0, np.inf)
_Bi = FloatParameter("Bi", "(0, inf)", 0, np.inf)
_k_G = FloatParameter("k_G", "(0, inf)", 0, np.inf)
_k_L = FloatParameter("k_L", "(0, inf)", 0, np.inf)
_H = FloatParameter("H", "(0, inf)", 0, np.inf)
_p = FloatParameter("p", "[0, inf)", 0, np.inf)
_C_L = FloatParameter("C_L", "[0, inf)", 0, np.inf)


def surface_concentration(k_r: ArrayLike, k_c: ArrayLike, C_b: ArrayLike) -> Floats:
    """Surface concentration behind a film.

        C_s = k_c*C_b/(k_c + k_r)

    k_r: rate constant, per outer area; m/s; in (0, inf).
    k_c: mass transfer coefficient; m/s; in (0, inf).
    C_b: concentration in the bulk; mol/m^3; in [0, inf).
    Returns C_s; mol/m^3.
    """

    def formula(k_r: Any, k_c: Any, C_b: Any) -> Any:
        return C_b * k_c / (k_c + k_r)

    return evaluate(
        "series.surface_concentration",
        formula,
        {_k_r: k_r, _k_c: k_c, _C_b: C_b},
        reach=1e60,
        quick=formula,
    )


def rate(k_r: ArrayLike, k_c: ArrayLike, C_b: ArrayLike) -> Floats:
    """Overall rate of a film and a surface reaction.

        N = k_c*k_r*C_b/(k_c + k_r)

    k_r: rate constant, per outer area; m/s; in (0, inf).
    k_c: mass transfer coefficient; m/s; in (0, inf).
    C_b: concentration in the bulk; mol/m^3; in [0, inf).
    Returns N; mol/(m^2 s).
    """

    def formula(k_r: Any, k_c: Any, C_b: Any) -> Any:
        return C_b * k_c * k_r / (k_c + k_r)

    return evaluate("series.rate", formula, {_k_r: k_r, _k_c: k_c, _C_b: C_b}, reach=1e60, quick=formula)


def overall_coefficient(k_r: ArrayLike, k_c: ArrayLike) -> Floats:
    """Overall coefficient of film and surface.

        k_o = 1/(1/k_c + 1/k_r)

    k_r: rate constant, per outer area; m/s; in (0, inf).
    k_c: mass transfer coefficient; m/s; in (0, inf).
    Returns k_o; m/s.
    """

    def formula(k_r: Any, k_c: Any) -> Any:
        return 1 / (1 / k_r + 1 / k_c)

    return evaluate("series.overall_coefficient", formula, {_k_r: k_r, _k_c: k_c}, reach=1e100, quick=formula)


def kinetic_limit(k_r: ArrayLike, C_b: ArrayLike) -> Floats:
    """Rate under reaction control.

        N = k_r*C_b

    k_r: rate constant, per outer area; m/s; in (0, inf).
    C_b: concentration in the bulk; mol/m^3; in [0, inf).
    Returns N; mol/(m^2 s).

    An approximation to series.rate.
    """

    def formula(k_r: Any, C_b: Any) -> Any:
        return C_b * k_r

    return evaluate("series.kinetic_limit", formula, {_k_r: k_r, _C_b: C_b}, reach=1e60, quick=formula)


def transfer_limit(k_c: ArrayLike, C_b: ArrayLike) -> Floats:
    """Rate under film control.

        N = k_c*C_b

    k_c: mass transfer coefficient; m/s; in (0, inf).
    C_b: concentration in the bulk; mol/m^3; in [0, inf).
    Returns N; mol/(m^2 s).

    An approximation to series.rate.
    """

    def formula(k_c: Any, C_b: Any) -> Any:
        return C_b * k_c

    return evaluate("series.transfer_limit", formula, {_k_c: k_c, _C_b: C_b}, reach=1e60, quick=formula)


def tank_concentration(
    k_r: ArrayLike,
    k_c: ArrayLike,
    a: ArrayLike,
    tau: ArrayLike,
    C_in: ArrayLike,
) -> Floats:
    """Concentration in a stirred tank with a film and a surface reaction.

        C_b = C_in/(1 + a*tau/(1/k_c + 1/k_r))

    k_r: rate constant, per outer area; m/s; in (0, inf).
    k_c: mass transfer coefficient; m/s; in (0, inf).
    a: outer catalyst area per volume of tank; 1/m; in (0, inf).
    tau: residence time; s; in [0, inf).
    C_in: concentration in the feed; mol/m^3; in [0, inf).
    Returns C_b; mol/m^3.
    """

    def formula(k_r: Any, k_c: Any, a: Any, tau: Any, C_in: Any) -> Any:
        return C_in / (a * tau / (1 / k_r + 1 / k_c) + 1)

    return evaluate(
        "series.tank_concentration",
        formula,
        {_k_r: k_r, _k_c: k_c, _a: a, _tau: tau, _C_in: C_in},
        reach=1e60,
    )


def overall_effectiveness(phi: ArrayLike, Bi: ArrayLike) -> Floats:
    """Overall effectiveness factor of a sphere behind a film.

        Omega = 3*(phi*coth(phi) - 1)/(phi^2*(1 + (phi*coth(phi) - 1)/Bi))

    phi: Thiele modulus on the radius; dimensionless; in [0, inf).
    Bi: Biot number for mass, on the radius; dimensionless; in (0, inf).
    Returns Omega; dimensionless.
    """

    def formula(phi: Any, Bi: Any) -> Any:
        w1 = phi**2
        w2 = where(phi < 1, w1 * polynomial(w1, SERIES_1), phi / np.tanh(phi) - 1)
        return where(phi == 0, 1, 3 * w2 / (w1 * (1 + w2 / Bi)))

    return evaluate("series.overall_effectiveness", formula, {_phi: phi, _Bi: Bi}, reach=1e30)


def interface_concentration(
    k_G: ArrayLike,
    k_L: ArrayLike,
    H: ArrayLike,
    p: ArrayLike,
    C_L: ArrayLike,
) -> Floats:
    """Concentration between gas and liquid films.

        C_i = (k_L*C_L + k_G*p)/(k_L + H*k_G)

    k_G: gas film coefficient; mol/(m^2 s Pa); in (0, inf).
    k_L: liquid film coefficient; m/s; in (0, inf).
    H: Henry's constant, pressure over concentration; Pa m^3/mol; in (0, inf).
    p: partial pressure in the gas; Pa; in [0, inf).
    C_L: concentration in the liquid; mol/m^3; in [0, inf).
    Returns C_i; mol/m^3.
    """

    def formula(k_G: Any, k_L: Any, H: Any, p: Any, C_L: Any) -> Any:
        return (C_L * k_L + k_G * p) / (H * k_G + k_L)

    return evaluate(
        "series.interface_concentration",
        formula,
        {_k_G: k_G, _k_L: k_L, _H: H, _p: p, _C_L: C_L},
        reach=1e60,
        quick=formula,
    )


def two_film_flux(k_G: ArrayLike, k_L: ArrayLike, H: ArrayLike, p: ArrayLike, C_L: ArrayLike) -> Floats:
    """Flux across gas and liquid films.

        J = -(C_L - p/H)/(1/k_L + 1/(H*k_G))

    k_G: gas film coefficient; mol/(m^2 s Pa); in (0, inf).
    k_L: liquid film coefficient; m/s; in (0, inf).
    H: Henry's constant, pressure over concentration; Pa m^3/mol; in (0, inf).
    p: partial pressure in the gas; Pa; in [0, inf).
    C_L: concentration in the liquid; mol/m^3; in [0, inf).
    Returns J; mol/(m^2 s).
    """

    def formula(k_G: Any, k_L: Any, H: Any, p: Any, C_L: Any) -> Any:
        return (p / H - C_L) / (1 / k_L + 1 / (H * k_G))

    return evaluate(
        "series.two_film_flux",
        formula,
        {_k_G: k_G, _k_L: k_L, _H: H, _p: p, _C_L: C_L},
        reach=1e60,
    )


def two_film_coefficient(k_G: ArrayLike, k_L: ArrayLike, H: ArrayLike) -> Floats:
    """Overall coefficient of two films.

        K_L = 1/(1/k_L + 1/(H*k_G))

    k_G: gas film coefficient; mol/(m^2 s Pa); in (0, inf).
    k_L: liquid film coefficient; m/s; in (0, inf).
    H: Henry's constant, pressure over concentration; Pa m^3/mol; in (0, inf).
    Returns K_L; m/s.
    """

    def formula(k_G: Any, k_L: Any, H: Any) -> Any:
        return 1 / (1 / k_L + 1 / (H * k_G))

    return evaluate(
        "series.two_film_coefficient",
        formula,
        {_k_G: k_G, _k_L: k_L, _H: H},
        reach=1e100,
        quick=formula,
    )
