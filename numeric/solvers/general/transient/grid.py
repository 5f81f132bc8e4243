"""The grid in space: elements whose ends move with time, and the nodes inside each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from numeric.solvers.general.expressions import Array
from numeric.solvers.general.polynomials import Basis

_ENDLESS = np.diff([0, 0.012, 0.06, 0.22, 0.5, 1])
_LAYER = np.diff([0, 0.08, 0.35, 1])
_STENCIL = 9


@dataclass(frozen=True)
class SpectralElement:
    """Nodes from 0 to 1, with the matrices that differentiate there and the weights that interpolate."""

    nodes: Array
    first: Array
    second: Array
    at: Callable[[Array], Array]


def chebyshev(degree: int) -> SpectralElement:
    basis = Basis((1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2)
    return SpectralElement(basis.nodes, basis.derivative, basis.derivative @ basis.derivative, basis.at)


def finite_differences(intervals: int) -> SpectralElement:
    """Nine-point differences on evenly spaced nodes, one-sided near the ends."""
    nodes, window = np.linspace(0, 1, intervals + 1), Basis(np.arange(float(_STENCIL)))

    def weights(points: Array, order: int) -> Array:
        start = np.clip(np.rint(points * intervals).astype(int) - _STENCIL // 2, 0, intervals + 1 - _STENCIL)
        local = window.at(points * intervals - start) @ np.linalg.matrix_power(
            window.derivative * intervals, order
        )
        spread = np.zeros((*points.shape, intervals + 1))
        np.put_along_axis(spread, start[..., None] + np.arange(_STENCIL), local, axis=-1)
        return spread

    return SpectralElement(nodes, weights(nodes, 1), weights(nodes, 2), lambda points: weights(points, 0))


class Depth(NamedTuple):
    """How far diffusion has come from one end, as size t^power: 1/2 unless the flow stops there."""

    size: float
    power: float


@dataclass(frozen=True)
class MeshPlan:
    """How a region is cut into elements. Nothing has changed beyond each end's depth, plus drift t."""

    endless: int
    """1 if it has no upper end, -1 if it has no lower one, and else 0."""
    depths: tuple[Depth, Depth]
    drift: float
    head_start: float
    """The time by which the depths take in a start that is not level."""

    @property
    def count(self) -> int:
        return len(_ENDLESS) if self.endless else 2 * len(_LAYER) + 2

    def widths(self, t: np.ndarray, length: np.ndarray) -> np.ndarray:
        """Along a new last axis. The arguments may be complex, so that this can be differentiated."""
        low, high = (
            (size * (t + self.head_start) ** power + self.drift * t)[..., None] for size, power in self.depths
        )
        if self.endless:
            return low * _ENDLESS if self.endless > 0 else high * _ENDLESS[::-1]
        first, last = (1 / (1 / depth + 3 / length[..., None]) for depth in (low, high))
        half = (length[..., None] - first - last) / 2
        return np.concatenate([first * _LAYER, half, half, last * _LAYER[::-1]], axis=-1)
