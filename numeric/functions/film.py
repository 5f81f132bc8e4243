"""The stagnant film, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric.floats import Argument, Floats, evaluate


def profile(x: ArrayLike, delta: ArrayLike) -> Floats:
    """Scaled concentration in a stagnant film.

        theta = x/delta

    x: distance from the surface; m; in [0, delta].
    delta: film thickness; m; in (0, inf).
    Returns theta; dimensionless.
    """

    def formula(x: Any, delta: Any) -> Any:
        return x / delta

    arguments = [
        Argument("x", x, "[0, delta]", 0, lambda delta, **_: delta),
        Argument("delta", delta, "(0, inf)", 0, np.inf),
    ]
    return evaluate("film.profile", formula, arguments, reach=1e60, quick=formula)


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

    arguments = [
        Argument("D", D, "(0, inf)", 0, np.inf),
        Argument("delta", delta, "(0, inf)", 0, np.inf),
        Argument("dC", dC, "(-inf, inf)", -np.inf, np.inf),
    ]
    return evaluate("film.flux", formula, arguments, reach=1e60, quick=formula)


def coefficient(D: ArrayLike, delta: ArrayLike) -> Floats:
    """Mass transfer coefficient of a stagnant film.

        k_c = D/delta

    D: diffusivity; m^2/s; in (0, inf).
    delta: film thickness; m; in (0, inf).
    Returns k_c; m/s.
    """

    def formula(D: Any, delta: Any) -> Any:
        return D / delta

    arguments = [
        Argument("D", D, "(0, inf)", 0, np.inf),
        Argument("delta", delta, "(0, inf)", 0, np.inf),
    ]
    return evaluate("film.coefficient", formula, arguments, reach=1e100, quick=formula)
