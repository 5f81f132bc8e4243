"""The ideal stirred tank, in float64.

Written by `python -m numeric.floats.regenerate`. Do not edit.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numeric.floats import FloatParameter, Floats, evaluate

_Da = FloatParameter("Da", "[0, inf)", 0, np.inf)
_N = FloatParameter("N", "(0, inf)", 0, np.inf)


def first_order(Da: ArrayLike) -> Floats:
    """Conversion in a stirred tank, at first order.

        X = Da/(1 + Da)

    Da: Damköhler number; dimensionless; in [0, inf).
    Returns X; dimensionless.
    """

    def formula(Da: Any) -> Any:
        return Da / (Da + 1)

    return evaluate("stirred_tank.first_order", formula, {_Da: Da}, reach=1e100, quick=formula)


def second_order(Da: ArrayLike) -> Floats:
    """Conversion in a stirred tank, at second order.

        X = 2*Da/(1 + sqrt(1 + 4*Da) + 2*Da)

    Da: Damköhler number; dimensionless; in [0, inf).
    Returns X; dimensionless.
    """

    def formula(Da: Any) -> Any:
        w1 = 2 * Da
        return w1 / (w1 + np.sqrt(4 * Da + 1) + 1)

    return evaluate("stirred_tank.second_order", formula, {_Da: Da}, reach=1e100)


def in_series(Da: ArrayLike, N: ArrayLike) -> Floats:
    """Conversion in equal tanks in series, at first order.

        X = 1 - exp(-N*ln(1 + Da/N))

    Da: Damköhler number; dimensionless; in [0, inf).
    N: number of equal tanks; dimensionless; in (0, inf).
    Returns X; dimensionless.
    """

    def formula(Da: Any, N: Any) -> Any:
        return -np.expm1(-N * np.log1p(Da / N))

    return evaluate("stirred_tank.in_series", formula, {_Da: Da, _N: N}, reach=1e60)
