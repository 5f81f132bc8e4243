"""Absorption with a first-order reaction, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from derive.codegen.primitives import where
from numeric.floats import FloatParameter, Floats, evaluate

_zeta = FloatParameter("zeta", "[0, 1]", 0, 1)
_Ha = FloatParameter("Ha", "[0, inf)", 0, np.inf)
_xi = FloatParameter("xi", "[0, inf)", 0, np.inf)
_theta = FloatParameter("theta", "(0, inf)", 0, np.inf)
_P = FloatParameter("P", "[0, inf)", 0, np.inf)
_k = FloatParameter("k", "[0, inf)", 0, np.inf)
_k_L = FloatParameter("k_L", "(0, inf)", 0, np.inf)
_a_v = FloatParameter("a_v", "(0, inf)", 0, np.inf)
_C_i = FloatParameter("C_i", "[0, inf)", 0, np.inf)


def film_profile(zeta: ArrayLike, Ha: ArrayLike) -> Floats:
    """Scaled concentration in a reacting film.

        a = sinh(Ha*(1 - zeta))/sinh(Ha)

    zeta: scaled depth in the film; dimensionless; in [0, 1].
    Ha: Hatta number; dimensionless; in [0, inf).
    Returns a; dimensionless.
    """

    def formula(zeta: Any, Ha: Any) -> Any:
        w1 = 1 - zeta
        w2 = -2 * Ha
        return where(Ha == 0, w1, np.exp(-Ha * zeta) * np.expm1(w1 * w2) / np.expm1(w2))

    return evaluate("first_order.film_profile", formula, {_zeta: zeta, _Ha: Ha}, reach=1e60)


def film(Ha: ArrayLike) -> Floats:
    """Enhancement factor by film theory.

        E = Ha/tanh(Ha)

    Ha: Hatta number; dimensionless; in [0, inf).
    Returns E; dimensionless.
    """

    def formula(Ha: Any) -> Any:
        return where(Ha == 0, 1, Ha / np.tanh(Ha))

    def quick(Ha: Any) -> Any:
        return Ha / np.tanh(Ha)

    return evaluate("first_order.film", formula, {_Ha: Ha}, reach=1e100, quick=quick)


def fast_limit(Ha: ArrayLike) -> Floats:
    """Enhancement factor in the fast regime.

        E = Ha

    Ha: Hatta number; dimensionless; in [0, inf).
    Returns E; dimensionless.

    An approximation to first_order.film.
    """

    def formula(Ha: Any) -> Any:
        return Ha

    return evaluate("first_order.fast_limit", formula, {_Ha: Ha}, reach=1e100)


def higbie_profile(xi: ArrayLike, theta: ArrayLike, Ha: ArrayLike) -> Floats:
    """Scaled concentration in a reacting surface element.

        a = (1/2)*(exp(Ha*xi)*erfc(Ha*sqrt(theta) + xi/(2*sqrt(theta))) +
            exp(-Ha*xi)*erfc(xi/(2*sqrt(theta)) - Ha*sqrt(theta)))

    xi: depth, scaled as in the film; dimensionless; in [0, inf).
    theta: age over the time scale of renewal; dimensionless; in (0, inf).
    Ha: Hatta number; dimensionless; in [0, inf).
    Returns a; dimensionless.
    """

    def formula(xi: Any, theta: Any, Ha: Any) -> Any:
        w1 = np.sqrt(theta)
        w2 = Ha * w1
        w3 = xi / (2 * w1)
        w4 = special.erfcx(w2 + w3) * np.exp(-((2 * Ha * theta - xi) ** 2) / (4 * theta)) / 2
        return (w4 + special.erfc(w3 - w2) / 2) * np.exp(-Ha * xi)

    return evaluate("first_order.higbie_profile", formula, {_xi: xi, _theta: theta, _Ha: Ha}, reach=1e30)


def point_flux(theta: ArrayLike, Ha: ArrayLike) -> Floats:
    """Flux into an element of one age, over the mean flux without reaction.

        j = exp(-Ha^2*theta)/sqrt(pi*theta) + Ha*erf(Ha*sqrt(theta))

    theta: age over the time scale of renewal; dimensionless; in (0, inf).
    Ha: Hatta number; dimensionless; in [0, inf).
    Returns j; dimensionless.
    """

    def formula(theta: Any, Ha: Any) -> Any:
        w1 = np.sqrt(theta)
        return Ha * special.erf(Ha * w1) + np.exp(-theta * Ha**2) / (np.sqrt(np.pi) * w1)

    return evaluate("first_order.point_flux", formula, {_theta: theta, _Ha: Ha}, reach=1e60)


def higbie(Ha: ArrayLike) -> Floats:
    """Enhancement factor by Higbie's theory.

        E = (Ha + pi/(8*Ha))*erf(2*Ha/sqrt(pi)) + (1/2)*exp(-4*Ha^2/pi)

    Ha: Hatta number; dimensionless; in [0, inf).
    Returns E; dimensionless.
    """

    def formula(Ha: Any) -> Any:
        w1 = (Ha + np.pi / (8 * Ha)) * special.erf(2 * Ha / np.sqrt(np.pi))
        return where(Ha == 0, 1, w1 + np.exp(-4 * Ha**2 / np.pi) / 2)

    return evaluate("first_order.higbie", formula, {_Ha: Ha}, reach=1e100)


def danckwerts(Ha: ArrayLike) -> Floats:
    """Enhancement factor by Danckwerts' theory.

        E = sqrt(1 + Ha^2)

    Ha: Hatta number; dimensionless; in [0, inf).
    Returns E; dimensionless.
    """

    def formula(Ha: Any) -> Any:
        return np.sqrt(Ha**2 + 1)

    return evaluate("first_order.danckwerts", formula, {_Ha: Ha}, reach=1e100, quick=formula)


def danckwerts_profile(xi: ArrayLike, Ha: ArrayLike) -> Floats:
    """Scaled concentration averaged over Danckwerts' ages.

        a_avg = exp(-xi*sqrt(1 + Ha^2))

    xi: depth, scaled as in the film; dimensionless; in [0, inf).
    Ha: Hatta number; dimensionless; in [0, inf).
    Returns a_avg; dimensionless.
    """

    def formula(xi: Any, Ha: Any) -> Any:
        return np.exp(-xi * np.sqrt(Ha**2 + 1))

    return evaluate("first_order.danckwerts_profile", formula, {_xi: xi, _Ha: Ha}, reach=1e60)


def bulk_concentration(P: ArrayLike) -> Floats:
    """Scaled bulk concentration in the slow regime.

        a_b = 1/(1 + P)

    P: reaction in the bulk over transfer to it; dimensionless; in [0, inf).
    Returns a_b; dimensionless.
    """

    def formula(P: Any) -> Any:
        return 1 / (P + 1)

    return evaluate("first_order.bulk_concentration", formula, {_P: P}, reach=1e100, quick=formula)


def slow_rate(k: ArrayLike, k_L: ArrayLike, a_v: ArrayLike, C_i: ArrayLike) -> Floats:
    """Rate of absorption in the slow regime.

        R = C_i/(1/k + 1/(k_L*a_v))

    k: first-order rate constant; 1/s; in [0, inf).
    k_L: mass transfer coefficient without reaction; m/s; in (0, inf).
    a_v: interfacial area per volume of liquid; 1/m; in (0, inf).
    C_i: concentration at the interface; mol/m^3; in [0, inf).
    Returns R; mol/(m^3 s).
    """

    def formula(k: Any, k_L: Any, a_v: Any, C_i: Any) -> Any:
        return where(k == 0, 0, C_i / (1 / k + 1 / (a_v * k_L)))

    return evaluate("first_order.slow_rate", formula, {_k: k, _k_L: k_L, _a_v: a_v, _C_i: C_i}, reach=1e60)


def kinetic_rate(k: ArrayLike, C_i: ArrayLike) -> Floats:
    """Rate in the kinetic sub-regime.

        R = k*C_i

    k: first-order rate constant; 1/s; in [0, inf).
    C_i: concentration at the interface; mol/m^3; in [0, inf).
    Returns R; mol/(m^3 s).

    An approximation to first_order.slow_rate.
    """

    def formula(k: Any, C_i: Any) -> Any:
        return C_i * k

    return evaluate("first_order.kinetic_rate", formula, {_k: k, _C_i: C_i}, reach=1e60, quick=formula)


def diffusional_rate(k_L: ArrayLike, a_v: ArrayLike, C_i: ArrayLike) -> Floats:
    """Rate in the diffusional sub-regime.

        R = k_L*a_v*C_i

    k_L: mass transfer coefficient without reaction; m/s; in (0, inf).
    a_v: interfacial area per volume of liquid; 1/m; in (0, inf).
    C_i: concentration at the interface; mol/m^3; in [0, inf).
    Returns R; mol/(m^3 s).

    An approximation to first_order.slow_rate.
    """

    def formula(k_L: Any, a_v: Any, C_i: Any) -> Any:
        return C_i * a_v * k_L

    return evaluate(
        "first_order.diffusional_rate",
        formula,
        {_k_L: k_L, _a_v: a_v, _C_i: C_i},
        reach=1e60,
        quick=formula,
    )
