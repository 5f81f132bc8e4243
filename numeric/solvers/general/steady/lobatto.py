"""SciPy's solve_bvp, a fourth-order Lobatto scheme: the second method for every steady problem."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_bvp

from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.steady.collocation import State, scales
from numeric.solvers.general.steady.system import FirstOrderSystem

_MOST_NODES = 20_000
_CENTRE, _NEAR_CENTRE = 1e-100, 1e-8


def resolve(
    system: FirstOrderSystem, guess: State, pieces: int, tolerance: float
) -> Callable[[Array], Array]:
    """Solve again from `guess`, with each of its elements first cut into `pieces`."""
    setting, breaks = guess.setting, guess.curve.breaks
    scale = scales(system, guess.curve, 1.0).max(axis=0)
    rescale = scale / scale[:, None]
    # The part that grows as 1/s at the centre of a cylinder or sphere is handed over apart.
    singular = _CENTRE * system.rates(np.asarray(_CENTRE), guess.curve.values[0, 0], setting)[1]
    singular = np.where(np.abs(singular) > 1e-50, singular, 0)

    def regular(s: Array, scaled: Array) -> tuple[Array, Array]:
        y, s = scaled.T * scale, np.maximum(s, _NEAR_CENTRE) if singular.any() else s
        rates, slopes, _ = system.rates(s, y, setting)
        if singular.any():
            rates, slopes = rates - y @ singular.T / s[:, None], slopes - singular / s[:, None, None]
        return (rates / scale).T, np.moveaxis(slopes * rescale, 0, -1)

    _, by_ends, _ = system.conditions(guess.curve(np.array([0.0, 1.0])), setting)
    sizes = np.abs(by_ends * np.tile(scale, 2)).max(axis=1)

    def conditions(start: Array, end: Array) -> tuple[Array, tuple[Array, Array]]:
        misfit, by_ends, _ = system.conditions(np.array([start, end]) * scale, setting)
        by_start, by_end = np.hsplit(by_ends * np.tile(scale, 2) / sizes[:, None], 2)
        return misfit / sizes, (by_start, by_end)

    mesh = np.append(np.linspace(breaks[:-1], breaks[1:], pieces, endpoint=False).T, 1)
    answer = solve_bvp(
        lambda s, y: regular(s, y)[0],
        lambda start, end: conditions(start, end)[0],
        mesh,
        (guess.curve(mesh) / scale).T,
        S=singular * rescale if singular.any() else None,
        fun_jac=lambda s, y: regular(s, y)[1],
        bc_jac=lambda start, end: conditions(start, end)[1],
        tol=tolerance,
        bc_tol=1e-12,
        max_nodes=_MOST_NODES,
    )
    if not answer.success:
        raise NotConverged(f"SciPy's solve_bvp failed. {answer.message}")
    return lambda s: np.moveaxis(answer.sol(s), 0, -1) * scale
