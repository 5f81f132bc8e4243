"""The stagnant film, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric.floats import FloatParameter, Floats, evaluate

_x = FloatParameter("x", "[0, delta]", 0, lambda delta, **_: delta)
_delta = FloatParameter("delta", "(0, inf)", 0, np.inf)
_D = FloatParameter("D", "(0, inf)", 0, np.inf)
_dC = FloatParameter("dC", "(-inf, inf)", -np.inf, np.inf)


def profile(x: ArrayLike, delta: ArrayLike) -> Floats:
    """Scaled concentration in a stagnant film.

        theta = x/delta

    x: distance from the surface; m; in [0, delta].
    delta: film thickness; m; in (0, inf).
    Returns theta; dimensionless.
    """

    def formula(x: Any, delta: Any) -> Any:
        return x / delta

    return evaluate("film.profile", formula, {_x: x, _delta: delta}, reach=1e60, quick=formula)


def flux(D: ArrayLike, delta: ArrayLike, dC: ArrayLike) -> Floats:
    """Flux across a stagnant film.

        N = D*dC/delta

    D: diffusivity; m^2/s; in (0, inf).
    delta: film thickness; m; in (0, inf).
    dC: concentration difference across the film; mol/m^3; in (-inf, inf).
    Returns N; mol/(m^2 s).
    """

    def formula(D: Any, delta: Any, dC: Any) -> Any:
        return D * dC / delta

    return evaluate("film.flux", formula, {_D: D, _delta: delta, _dC: dC}, reach=1e60, quick=formula)


def coefficient(D: ArrayLike, delta: ArrayLike) -> Floats:
    """Mass transfer coefficient of a stagnant film.

        k_c = D/delta

    D: diffusivity; m^2/s; in (0, inf).
    delta: film thickness; m; in (0, inf).
    Returns k_c; m/s.
    """

    def formula(D: Any, delta: Any) -> Any:
        return D / delta

    return evaluate("film.coefficient", formula, {_D: D, _delta: delta}, reach=1e100, quick=formula)
