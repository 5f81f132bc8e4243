"""The classroom scheme for the moving reaction plane: forward in time, central in space.

A has a grid from the surface to the plane, and B one from the plane to where B is undisturbed. Both grids
stretch with the root of time, so a node at depth y moves at y/(2t), and on a node

    dC/dt = D d2C/dy2 + y/(2t) dC/dy.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from derive.support.errors import InputError, NotConverged
from numeric.functions import reaction_plane

Floats = NDArray[np.float64]

_START = 1e-12  # of the duration: early enough for the crude first profiles to be forgotten
_FRAME = 0.1  # the spacing of the recorded times, in their logarithm
_UNDISTURBED = 20  # e-folds from the plane to the far end of B's grid
_FEWEST_INTERVALS, _MOST_INTERVALS = 4, 400
_MOST_STEPS = 1e11  # past this, rounding outgrows the scheme's own error


@dataclass(frozen=True, repr=False)
class PlaneHistory:
    """The profiles around a reaction plane, in SI, with a row for each recorded time up to the duration."""

    times: Floats
    depths: Floats
    """Of the nodes, from the surface down. The middle one is the plane."""
    C_A: Floats
    C_B: Floats
    flux: Floats
    """Of A through the surface."""
    steps: int

    def __repr__(self) -> str:
        return (
            f"<PlaneHistory: {self.depths.shape[1]} nodes at {len(self.times)} times to {self.times[-1]:g} s>"
        )

    @property
    def position(self) -> Floats:
        return self.depths[:, self.depths.shape[1] // 2]

    def average_flux(self, s: float) -> float:
        """The flux averaged over Danckwerts' ages, with the renewal rate s."""
        if not 12 <= s * self.times[-1] <= 1e4:
            raise InputError("To cover the ages that matter, s times the duration must be from 12 to 10,000.")
        integrand = self.flux * s * np.exp(-s * self.times) * self.times
        return float(np.trapezoid(integrand, np.log(self.times)))


def explicit_scheme(
    *,
    D_A: float,
    D_B: float,
    C_Ai: float,
    C_B0: float,
    nu: float = 1.0,
    duration: float,
    intervals: int = 40,
    step_fraction: float = 0.99,
) -> PlaneHistory:
    """March A + nu B from fresh liquid, to second order in the `intervals` on each side of the plane.

    The time step is `step_fraction` of the stability limit. Much above 1 it blows up, and this raises.

    >>> history = explicit_scheme(D_A=1, D_B=1, C_Ai=1, C_B0=1, duration=1)
    >>> round(float(history.position[-1]), 2)
    0.95
    """
    given = {"D_A": D_A, "D_B": D_B, "C_Ai": C_Ai, "C_B0": C_B0, "nu": nu, "duration": duration}
    for name, value in (given | {"step_fraction": step_fraction}).items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} must be positive and finite.")
    if intervals not in range(_FEWEST_INTERVALS, _MOST_INTERVALS + 1):
        raise InputError(f"intervals must be a whole number from {_FEWEST_INTERVALS} to {_MOST_INTERVALS}.")
    intervals = int(intervals)

    # Depths at t = 1. The stable step grows in proportion to t, so every step has the same weights.
    plane = 2 * float(reaction_plane.beta(D_A=D_A, D_B=D_B, C_Ai=C_Ai, C_B0=C_B0, nu=nu))
    above = np.linspace(0, plane, intervals + 1)
    below = np.linspace(plane, math.sqrt(plane**2 + 4 * _UNDISTURBED * D_B), intervals + 1)
    step = step_fraction * min(_stable_step(above, D_A), _stable_step(below, D_B))
    growth = math.log1p(step)
    if growth * _MOST_STEPS < -math.log(_START):
        raise NotConverged(f"Stability would take more than {_MOST_STEPS:.0e} steps. Use fewer intervals.")
    stride = math.ceil(_FRAME / growth)
    frames = math.ceil(-math.log(_START) / (stride * growth))
    times = duration * np.exp(stride * growth * np.arange(1 - frames, 1))

    nothing = np.zeros((frames, intervals))
    a = C_Ai * _march(np.r_[1.0, np.zeros(intervals)], _weights(above, D_A, step), stride, frames)
    b = C_B0 * _march(np.r_[0.0, np.ones(intervals)], _weights(below, D_B, step), stride, frames)
    return PlaneHistory(
        times,
        np.sqrt(times)[:, None] * np.r_[above, below[1:]],
        np.hstack([a, nothing]),
        np.hstack([nothing, b]),
        D_A * (3 * a[:, 0] - 4 * a[:, 1] + a[:, 2]) / (2 * above[1] * np.sqrt(times)),
        stride * frames,
    )


def _stable_step(depths: Floats, D: float) -> float:
    """The limit of a fixed grid, or on a very coarse one the limit that the nodes' speed sets."""
    fixed = float(reaction_plane.stable_step(D=D, dy=depths[1] - depths[0]))
    return min(fixed, 2 * D / (depths[-1] / 2) ** 2)


def _weights(depths: Floats, D: float, step: float) -> Floats:
    """One step as a matrix. The two end nodes keep their values."""
    spacing, inner = depths[1] - depths[0], np.arange(1, len(depths) - 1)
    fourier, drift = D * step / spacing**2, depths[inner] / 2 * step / (2 * spacing)
    matrix = np.eye(len(depths))
    matrix[inner, inner - 1] = fourier - drift
    matrix[inner, inner] = 1 - 2 * fourier
    matrix[inner, inner + 1] = fourier + drift
    return matrix


def _march(profile: Floats, weights: Floats, stride: int, frames: int) -> Floats:
    """The steps between two recorded times are all alike, so they are taken as one power of the matrix."""
    profiles = []
    with np.errstate(all="ignore"):
        leap = np.linalg.matrix_power(weights, stride)
        for _ in range(frames):
            profile = leap @ profile
            profiles.append(profile)
    if not np.all(np.abs(profile - 0.5) < 1.5):
        raise NotConverged("The scheme is unstable with this step. Keep step_fraction at 1 or below.")
    return np.array(profiles)
