"""Absorption with a second-order reaction, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from derive.codegen.primitives import find_root, polynomial, where
from derive.codegen.splines.stored import stored_spline
from numeric.floats import FloatParameter, Floats, by_solver, by_spline, evaluate

SERIES_1 = stored_spline("second_order.film")
SERIES_2 = (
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
)
SERIES_3 = stored_spline("second_order.higbie")
SERIES_4 = stored_spline("second_order.danckwerts")
_Ha = FloatParameter("Ha", "[0, inf)", 0, np.inf)
_E_inf = FloatParameter("E_inf", "(1, inf)", 1, np.inf)
_zeta = FloatParameter("zeta", "[0, 1]", 0, 1)
_E = FloatParameter("E", "[1, E_inf]", 1, lambda E_inf, **_: E_inf)
_q = FloatParameter("q", "(0, inf)", 0, np.inf)
_r = FloatParameter("r", "(0, inf)", 0, np.inf)


def film(Ha: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Enhancement factor from the coupled film equations.

    There is no formula: a solver gives the value.

    Ha: Hatta number; dimensionless; in [0, inf).
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns E; dimensionless.

    Here a smooth spline stands in for it, with a relative error within 1e-10 for the whole domain.
    """

    def formula(Ha: Any, E_inf: Any) -> Any:
        w1 = np.maximum(1e-30, np.minimum(Ha, 1e20 * E_inf))
        w2 = w1 / (2 * (E_inf - 1)) + 1 / w1
        w3 = 1 / (w2 * (np.sqrt(1 + 1 / w2**2) + 1))
        w4 = w1 * w3
        w5 = w4 * (SERIES_1(np.log(w4 + 1), -np.log(w3 * (w3 + 2 / w1)), 0) + 1) + 1
        return np.minimum(E_inf, w5)

    return by_spline("second_order.film", formula, {_Ha: Ha, _E_inf: E_inf})


def film_a(zeta: ArrayLike, Ha: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Scaled concentration of A from the coupled film equations.

    There is no formula: a solver gives the value.

    zeta: scaled depth in the film; dimensionless; in [0, 1].
    Ha: Hatta number; dimensionless; in [0, inf).
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns a; dimensionless.
    """
    return by_solver("second_order.film_a", {_zeta: zeta, _Ha: Ha, _E_inf: E_inf})


def film_b(zeta: ArrayLike, Ha: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Scaled concentration of B from the coupled film equations.

    There is no formula: a solver gives the value.

    zeta: scaled depth in the film; dimensionless; in [0, 1].
    Ha: Hatta number; dimensionless; in [0, inf).
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns b; dimensionless.
    """
    return by_solver("second_order.film_b", {_zeta: zeta, _Ha: Ha, _E_inf: E_inf})


def interface_b(E: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Scaled concentration of B at the interface.

        b_i = (E_inf - E)/(E_inf - 1)

    E: enhancement factor; dimensionless; in [1, E_inf].
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns b_i; dimensionless.
    """

    def formula(E: Any, E_inf: Any) -> Any:
        return (E_inf - E) / (E_inf - 1)

    return evaluate("second_order.interface_b", formula, {_E: E, _E_inf: E_inf}, reach=1e100, quick=formula)


def van_krevelen(Ha: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Enhancement factor by van Krevelen and Hoftijzer.

        E = m/tanh(m)
        where m solves m/tanh(m) - 1 - (E_inf - 1)*(1 - m^2/Ha^2) = 0

    Ha: Hatta number; dimensionless; in [0, inf).
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns E; dimensionless.

    An approximation to second_order.film.
    """

    def residual(m: Any, E_inf: Any, w2: Any, w3: Any, w4: Any, w7: Any) -> Any:
        w8 = m**2
        w9 = w7 * (E_inf * w8 + w2 * w8 * polynomial(w8, SERIES_2) + w2 - w4 - w8)
        return where(m < 1 / 2, w9, m / np.tanh(m) - w3 * (1 - w7 * w8) - 1)

    def formula(Ha: Any, E_inf: Any) -> Any:
        w1 = 2 * E_inf - 2
        w2 = Ha**2
        w3 = E_inf - 1
        w4 = E_inf * w2
        w5 = np.sqrt(w1 / (E_inf * w1 + w2 + np.sqrt(Ha**4 + 4 * w3**2 + w4 * (4 * E_inf - 4))))
        w6 = Ha * w5 * np.sqrt(E_inf + 1)
        w7 = 1 / w2
        m = find_root(residual, 0, Ha, w6, E_inf, w2, w3, w4, w7)
        return where(Ha == 0, 1, m / np.tanh(m))

    return evaluate("second_order.van_krevelen", formula, {_Ha: Ha, _E_inf: E_inf}, reach=1e30)


def quadratic(Ha: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Enhancement factor by the quadratic shortcut.

        E = (Ha*sqrt(Ha^2 + 4*E_inf*(E_inf - 1)) - Ha^2)/(2*(E_inf - 1))

    Ha: Hatta number; dimensionless; in [0, inf).
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns E; dimensionless.

    An approximation to second_order.film.
    """

    def formula(Ha: Any, E_inf: Any) -> Any:
        w1 = Ha**2
        w2 = 4 * E_inf * (E_inf - 1)
        return where(Ha == 0, 0, w1 * w2 / ((2 * E_inf - 2) * (Ha * np.sqrt(w1 + w2) + w1)))

    return evaluate("second_order.quadratic", formula, {_Ha: Ha, _E_inf: E_inf}, reach=1e30)


def instantaneous(q: ArrayLike) -> Floats:
    """Enhancement factor of an instantaneous reaction in a film.

        E = 1 + q

    q: supply of B over supply of A; dimensionless; in (0, inf).
    Returns E; dimensionless.
    """

    def formula(q: Any) -> Any:
        return q + 1

    return evaluate("second_order.instantaneous", formula, {_q: q}, reach=1e100, quick=formula)


def plane_position(q: ArrayLike) -> Floats:
    """Scaled position of the reaction plane in a film.

        zeta_R = 1/(1 + q)

    q: supply of B over supply of A; dimensionless; in (0, inf).
    Returns zeta_R; dimensionless.
    """

    def formula(q: Any) -> Any:
        return 1 / (q + 1)

    return evaluate("second_order.plane_position", formula, {_q: q}, reach=1e100, quick=formula)


def higbie(Ha: ArrayLike, q: ArrayLike, r: ArrayLike) -> Floats:
    """Enhancement factor from the coupled transient equations, with Higbie's ages.

    There is no formula: a solver gives the value.

    Ha: Hatta number; dimensionless; in [0, inf).
    q: supply of B over supply of A; dimensionless; in (0, inf).
    r: diffusivity of B over that of A; dimensionless; in (0, inf).
    Returns E_H; dimensionless.

    Here a smooth spline stands in for it, with a relative error within 1e-06 for Ha up to 100, q from
    0.01, r from 0.1 up to 10.
    """

    def formula(Ha: Any, q: Any, r: Any) -> Any:
        w1 = np.maximum(1e-30, Ha)
        w2 = np.sqrt(r) / q
        w3 = w1 * w2 / 2 + 1 / w1
        w4 = np.log(Ha**2 * (w2 + 1) + 1) / np.log(10000 * w2 + 10001)
        w5 = SERIES_3(w4, np.log(100 * w2 + 1), np.log(r)) + 1
        w6 = w1 * w5 / (w3 * (np.sqrt(1 + 1 / w3**2) + 1)) + 1
        return where((q >= 1 / 100) & (r >= 1 / 10) & (Ha <= 100) & (r <= 10), w6, np.nan)

    return by_spline("second_order.higbie", formula, {_Ha: Ha, _q: q, _r: r})


def danckwerts(Ha: ArrayLike, q: ArrayLike, r: ArrayLike) -> Floats:
    """Enhancement factor from the coupled transient equations, with Danckwerts' ages.

    There is no formula: a solver gives the value.

    Ha: Hatta number; dimensionless; in [0, inf).
    q: supply of B over supply of A; dimensionless; in (0, inf).
    r: diffusivity of B over that of A; dimensionless; in (0, inf).
    Returns E_D; dimensionless.

    Here a smooth spline stands in for it, with a relative error within 1e-06 for Ha up to 100, q from
    0.01, r from 0.1 up to 10.
    """

    def formula(Ha: Any, q: Any, r: Any) -> Any:
        w1 = np.maximum(1e-30, Ha)
        w2 = np.sqrt(r) / q
        w3 = w1 * w2 / 2 + 1 / w1
        w4 = np.log(Ha**2 * (w2 + 1) + 1) / np.log(10000 * w2 + 10001)
        w5 = SERIES_4(w4, np.log(100 * w2 + 1), np.log(r)) + 1
        w6 = w1 * w5 / (w3 * (np.sqrt(1 + 1 / w3**2) + 1)) + 1
        return where((q >= 1 / 100) & (r >= 1 / 10) & (Ha <= 100) & (r <= 10), w6, np.nan)

    return by_spline("second_order.danckwerts", formula, {_Ha: Ha, _q: q, _r: r})


def decoursey(Ha: ArrayLike, E_inf: ArrayLike) -> Floats:
    """Enhancement factor by DeCoursey.

        E = sqrt(1 + Ha^2*E_inf/(E_inf - 1) + Ha^4/(4*(E_inf - 1)^2)) - Ha^2/(2*(E_inf - 1))

    Ha: Hatta number; dimensionless; in [0, inf).
    E_inf: instantaneous enhancement factor; dimensionless; in (1, inf).
    Returns E; dimensionless.

    An approximation to second_order.danckwerts.
    """

    def formula(Ha: Any, E_inf: Any) -> Any:
        w1 = E_inf - 1
        w2 = Ha**2
        w3 = E_inf * w2
        w4 = 2 * E_inf - 2
        return (w3 + w1) / (w1 * (w2 / w4 + np.sqrt(Ha**4 / w4**2 + 1 + w3 / w1)))

    return evaluate("second_order.decoursey", formula, {_Ha: Ha, _E_inf: E_inf}, reach=1e30)
