"""Gauss collocation: Newton's method on a mesh that adapts until the solution is resolved.

SciPy's solve_bvp is the method that this one is held against, and it cannot follow a branch round a fold.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import SuperLU, splu
from sympy import Expr

from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.kinks import crossings
from numeric.solvers.general.steady.curve import PiecewiseCurve, basis, nodes_of
from numeric.solvers.general.steady.system import FirstOrderSystem, Homotopy

_MOST_ELEMENTS, _MOST_MESHES = 2000, 60


@dataclass(frozen=True)
class Accuracy:
    degree: int
    tolerance: float
    floor: float
    """A state is resolved relative to its local size, down to this share of its largest."""
    iterations: int = 60


@dataclass(frozen=True)
class State:
    curve: PiecewiseCurve
    setting: Homotopy


@dataclass(frozen=True)
class BranchDirection:
    """A direction in the space of curves and of the logarithm of the strength."""

    curve: PiecewiseCurve
    strength: float
    orientation: int
    """The sign of the bordered Jacobian's determinant. It turns only where two branches meet."""


def scales(system: FirstOrderSystem, curve: PiecewiseCurve, floor: float) -> Array:
    """What an error in each state is measured against, in each element."""
    largest = curve.sizes.max(axis=0)
    largest = np.where(largest > 0, largest, 1)
    local = np.maximum(curve.sizes, max(floor, 1e-3) * largest)
    widths = np.diff(curve.breaks)
    for first, *slopes in system.families:
        local[:, first] = np.maximum(curve.sizes[:, first], floor * largest[first])
        for index in slopes:
            # A slope is known no better than the differences of the values under it.
            ceiling = max(curve.sizes[:, index].max(), 1e-3 * largest[first])
            local[:, index] = np.maximum(
                curve.sizes[:, index], np.minimum(ceiling, local[:, index - 1] / widths)
            )
    return np.maximum(local, 1e-290)


def settle(
    system: FirstOrderSystem, state: State, accuracy: Accuracy, across: BranchDirection | None = None
) -> State:
    """Solve from a nearby state. With `across`, the strength is free and the move is normal to it."""
    breaks = state.curve.merged(scales(system, state.curve, accuracy.floor), accuracy.tolerance)
    breaks = _with_marks(breaks, system.marks(state.setting))
    for _ in range(_MOST_MESHES):
        state = _newton(
            system, replace(state, curve=state.curve.on(breaks, accuracy.degree)), accuracy, across
        )
        errors = state.curve.errors(scales(system, state.curve, accuracy.floor))
        breaks = state.curve.split(errors, accuracy.tolerance)
        kinks = _kinks(system, state)
        if (_gaps(kinks, state.curve.breaks) > accuracy.tolerance).any():
            breaks = _moved_to(kinks, breaks)
            continue
        if errors.max() <= accuracy.tolerance:
            return state
        if not len(state.curve.breaks) < len(breaks) <= _MOST_ELEMENTS:
            break
    raise NotConverged("The solution changes too sharply for any mesh that was tried.")


def _kinks(system: FirstOrderSystem, state: State) -> Array:
    def along(switch: Expr, s: Array) -> Array:
        return system.evaluate(switch, s, state.curve(s), state.setting)

    found = (
        crossings(partial(along, switch), state.curve.breaks, switch.has(*system.states))
        for switch in system.switches
    )
    return np.concatenate([[], *(places[changes] for places, changes in found)])


def _gaps(places: Array, breaks: Array) -> Array:
    return np.abs(places[:, None] - breaks).min(axis=1, initial=np.inf)


def _moved_to(kinks: Array, breaks: Array) -> Array:
    """A break that is very near a kink gives way to it, so that no thin elements pile up there."""
    widths = np.diff(breaks)
    spare = _gaps(breaks[1:-1], kinks) < 1e-2 * np.minimum(widths[:-1], widths[1:])
    return _with_marks(np.delete(breaks, 1 + np.flatnonzero(spare)), kinks[(kinks > 0) & (kinks < 1)])


def _with_marks(breaks: Array, marks: Array) -> Array:
    """A mark that all but falls on a break would leave an element too thin to be solved."""
    both = np.union1d(breaks, marks)
    return both[np.append(np.diff(both) > 1e-13 * both[1:], True)] if marks.size else breaks


def resized(system: FirstOrderSystem, state: State) -> State:
    """With the softness measured against the concentrations as they now are."""
    largest = state.curve.sizes.max(axis=0)[system.nonnegative]
    return replace(state, setting=replace(state.setting, sizes=np.where(largest > 0, largest, 1)))


def tangent(system: FirstOrderSystem, state: State, before: BranchDirection | None) -> BranchDirection:
    """The unit direction in which the solution moves with the strength, the same way on as `before`."""
    weights = scales(system, state.curve, 1.0)
    change, strength, factors = _linear_step(system, state, weights, before, along=True)
    length = np.sqrt(np.mean((change / weights[:, None]) ** 2) + strength**2)
    return BranchDirection(
        PiecewiseCurve(state.curve.breaks, change / length), strength / length, _sign_of(factors)
    )


def _sign_of(factors: SuperLU) -> int:
    """That of the determinant. Each element adds a positive factor, so it is the same on any mesh."""
    swaps = 0
    for order in (factors.perm_r, factors.perm_c):
        cycles, _ = connected_components(csc_array((np.ones(len(order)), order, np.arange(len(order) + 1))))
        swaps += len(order) - cycles
    return (-1) ** int(swaps + np.count_nonzero(factors.U.diagonal() < 0))


def _newton(
    system: FirstOrderSystem, state: State, accuracy: Accuracy, across: BranchDirection | None
) -> State:
    previous = np.inf
    for _ in range(accuracy.iterations):
        weights = scales(system, state.curve, accuracy.floor)
        change, strength, _ = _linear_step(system, state, weights, across, along=False)
        if abs(strength) > 3:
            break
        if state.setting.strength == 1 or system.reduction.problem.regions:
            change *= _room(system, state.curve.values[0, 0], change[0, 0])
        curve = PiecewiseCurve(state.curve.breaks, state.curve.values + change)
        state = State(curve, replace(state.setting, strength=state.setting.strength * np.exp(strength)))
        size = max(np.abs(change / scales(system, curve, accuracy.floor)[:, None]).max(), abs(strength))
        # Rounding moves a sharp front a little, and so the tiny values beside it a good deal.
        overall = np.abs(change / scales(system, curve, 1)[:, None]).max()
        at_rounding = previous / 2 < size < 0.03 and overall < 1e-8
        if size < accuracy.tolerance or at_rounding:
            return state
        previous = size
    raise NotConverged("Newton's method did not converge.")


def _room(system: FirstOrderSystem, start: Array, change: Array) -> float:
    """The share of a step that keeps the constants inside their intervals."""
    start, change = start[: len(system.spans)], change[: len(system.spans)]
    gap = np.abs(np.where(change > 0, system.spans[:, 1], system.spans[:, 0]) - start)
    blocked = np.abs(change) > gap
    return float(np.min(0.9 * gap[blocked] / np.abs(change[blocked]), initial=1.0))


def _linear_step(
    system: FirstOrderSystem, state: State, weights: Array, across: BranchDirection | None, along: bool
) -> tuple[Array, float, SuperLU]:
    """Newton's correction; or with `along`, the tangent. The last unknown is log(strength)."""
    rows, columns, entries, misfit = _linearised(system, state)
    curve, last = state.curve, state.curve.values.size
    column_scale = np.append(np.broadcast_to(weights[:, None], curve.values.shape), 1)
    border_columns, border = np.array([last]), np.array([1.0])
    if across:
        norm = scales(system, curve, 1.0)[:, None]
        heading = across.curve.on(curve.breaks, curve.degree).values
        border_columns, border = np.arange(last + 1), np.append(heading / norm**2 / last, across.strength)
    rows, columns = np.append(rows, np.full(len(border), last)), np.append(columns, border_columns)
    entries = np.append(entries, border) * column_scale[columns]
    target = np.append(np.zeros(last), 1.0) if along else np.append(-misfit, 0.0)
    row_scale = np.bincount(rows, np.abs(entries), last + 1)
    if not (np.isfinite(row_scale).all() and np.isfinite(target).all() and row_scale.all()):
        raise NotConverged("The equations have no finite value at a trial solution.")
    row_scale[last] *= 1e6  # so that the one full row is chosen as a pivot last, and fills nothing in
    matrix = csc_array((entries / row_scale[rows], (rows, columns)), shape=(last + 1, last + 1))
    try:
        factors = splu(matrix, permc_spec="NATURAL")
        step = factors.solve(target / row_scale) * column_scale
    except RuntimeError:
        raise NotConverged("The conditions do not fix one solution.") from None
    if not np.isfinite(step).all():
        raise NotConverged("The equations have no finite value at a trial solution.")
    return step[:last].reshape(curve.values.shape), float(step[last]), factors


def _linearised(system: FirstOrderSystem, state: State) -> tuple[np.ndarray, np.ndarray, Array, Array]:
    """The Jacobian's rows, columns and entries, and the residual.

    The rows of an element's Gauss points hold the equations. Those of its start join it to the element
    before, or in the first element hold the conditions.
    """
    y, degree, size = state.curve.values, state.curve.degree, system.size
    derivative, to_end = basis(degree).derivative[1:], basis(degree).at(np.asarray(1.0))
    widths = np.diff(state.curve.breaks)[:, None, None]
    rates, slopes, by_strength = system.rates(
        nodes_of(state.curve.breaks, degree)[:, 1:], y[:, 1:], state.setting
    )
    rise = y - y[:, :1]
    ends = np.array([y[0, 0], y[-1, 0] + to_end @ rise[-1]])
    conditions, by_ends, conditions_by_strength = system.conditions(ends, state.setting)

    misfit = np.empty(y.shape)
    misfit[:, 1:] = derivative @ rise - widths * rates
    misfit[1:, 0] = (y[1:, 0] - y[:-1, 0]) - to_end @ rise[:-1]
    misfit[0, 0] = conditions

    index = np.arange(y.size).reshape(y.shape)
    inner, first = index[:, 1:], index[0, 0]
    blocks: list[tuple[ArrayLike, ...]] = [
        (inner[:, :, None], index[:, None], derivative[:, :, None]),
        (inner[..., None], inner[:, :, None], -widths[..., None] * slopes),
        (inner, y.size, -widths * by_strength),
        (index[1:, 0], index[1:, 0], 1.0),
        (index[1:, :1], index[:-1], -to_end[:, None]),
        (first[:, None], first, by_ends[:, :size]),
        (first[:, None, None], index[-1], by_ends[:, None, size:] * to_end[:, None]),
        (first, y.size, conditions_by_strength),
    ]
    flat = [[part.ravel() for part in np.broadcast_arrays(*block)] for block in blocks]
    rows, columns, entries = (np.concatenate(parts) for parts in zip(*flat, strict=True))
    kept = entries != 0
    return rows[kept], columns[kept], entries[kept], misfit.ravel()
