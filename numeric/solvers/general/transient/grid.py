"""The grid in space: elements whose ends move with time, and the nodes inside each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import sympy as sp

from derive.support.errors import InputError
from numeric.solvers.general.expressions import Array, along, compiled
from numeric.solvers.general.polynomials import Basis
from numeric.solvers.general.transient.restating import Ends
from numeric.solvers.general.transient.statement import TransientEquations

_UNBOUNDED = "The method of lines needs a finite diffusivity above zero, and a bounded flow."
_DISTANCES = np.geomspace(1e-15, 1e15, 1201)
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
        """The widths of the elements, along a new last axis. Complex arguments give their derivatives."""
        low, high = (
            (size * (t + self.head_start) ** power + self.drift * t)[..., None] for size, power in self.depths
        )
        if self.endless:
            return low * _ENDLESS if self.endless > 0 else high * _ENDLESS[::-1]
        first, last = (1 / (1 / depth + 3 / length[..., None]) for depth in (low, high))
        half = (length[..., None] - first - last) / 2
        return np.concatenate([first * _LAYER, half, half, last * _LAYER[::-1]], axis=-1)


def layout_of(statement: TransientEquations, ends: Ends, until: float, reach: float) -> MeshPlan:
    """Plan a region's mesh from how fast a change travels in it. `reach` is the depth over sqrt(D t)."""
    low, high = (float(end) if end.is_number else np.nan for end in ends)
    low = low if ends[0].is_number else 1.0 if np.isinf(high) else 0.0
    high = high if ends[1].is_number else low + 1
    endless = int(np.isinf(high)) - int(np.isinf(low))
    wall, inwards = (high, -1) if endless < 0 else (low, 1)
    middle = wall + inwards * 1e9 * (1 + abs(wall)) if endless else (low + high) / 2
    diffusivity, drift = _transport(statement, ends, np.array([middle]), until)[0]
    depths = []
    for end, side in ((low, 1), (high, -1)):
        near = np.array([1e6, 1e9]) * (1 + abs(wall)) if endless else np.array([1e-7, 1e-5]) * (high - low)
        own = _transport(statement, ends, (wall + inwards * near) if endless else end + side * near, until)[
            :, 0
        ]
        with np.errstate(all="ignore"):
            fall = np.round(12 * np.log(own[0] / own[1]) / np.log(near[1] / near[0])) / 12
        if not (0 < diffusivity < np.inf and np.isfinite(drift)):
            raise InputError(_UNBOUNDED)
        if fall > 0 or (endless and -2 < fall < 0):  # D = own (near/distance)^fall
            order = 1 + fall / 2
            depths.append(
                Depth((reach * order * np.sqrt(own[0] * near[0] ** fall)) ** (1 / order), 0.5 / order)
            )
        else:
            depths.append(Depth(reach * np.sqrt(diffusivity), 0.5))
    head_start = 2 * statement.earliest if np.isfinite(statement.earliest) else 0.0
    if endless:
        extent = _extent_of_start(statement, ends, wall, inwards)
        head_start = max(head_start, (extent / depths[0].size) ** (1 / depths[0].power))
        if drift * until > 1e6 * depths[0].size * until ** depths[0].power:
            raise InputError(_UNBOUNDED)
    return MeshPlan(endless, (depths[0], depths[1]), drift, head_start)


def _transport(statement: TransientEquations, ends: Ends, places: Array, until: float) -> Array:
    """Find at each place the largest diffusivity and speed of flow so far, at the problem's given values."""
    times, found = until * np.geomspace(1e-4, 1, 17), []
    mobile = (each for each in statement.fields if each not in statement.immobile)
    for unknown in (each for each in mobile if statement.regions[each] == ends):
        jet, equation = statement.jets[unknown], statement.equations[unknown]
        ratios = [
            sp.expand_mul(equation.diff(each) / equation.diff(jet.rate))
            for each in (jet.curvature, jet.slope)
        ]
        for level in statement.levels:
            state = {symbol: sp.S.Zero for each in statement.jets.values() for symbol in each}
            state |= {statement.jets[each].value: level for each in statement.fields}
            found.append(
                compiled((statement.x, statement.t), tuple(each.xreplace(state) for each in ratios))(
                    places[:, None], times
                )
            )
    return np.fmax.reduce(np.abs(found), axis=(0, 2))


def _extent_of_start(statement: TransientEquations, ends: Ends, wall: float, inwards: int) -> float:
    extent = 0.0
    for unknown in (each for each in statement.fields if statement.regions[each] == ends):
        start = along(statement.initial[unknown], statement.x)(wall + inwards * _DISTANCES)
        change = np.abs(start - start[-1])
        extent = max(extent, _DISTANCES[~(change <= 1e-15 * change.max())].max(initial=0))
    if extent > _DISTANCES[-100]:
        raise InputError("In an endless region the method of lines needs a start that levels off quickly.")
    return extent
