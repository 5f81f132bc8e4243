"""Gauss collocation: Newton's method on a mesh that adapts until the solution is resolved.

The continuation parameter is the strength, a factor on the sources that is 1 in the stated problem.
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
from derive.support.iteration import newton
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
    """A component's error is relative to its local size, down to this fraction of its largest value."""
    iterations: int = 60


@dataclass(frozen=True)
class State:
    """A solution or an iterate, with the continuation parameters at which it was found."""

    curve: PiecewiseCurve
    setting: Homotopy

    def moved(self, step: tuple[Array, float]) -> "State":
        """Add a step to the curve's values and to log(strength)."""
        curve = PiecewiseCurve(self.curve.breaks, self.curve.values + step[0])
        return State(curve, replace(self.setting, strength=self.setting.strength * np.exp(step[1])))


@dataclass(frozen=True)
class Tangent:
    """A unit tangent to the branch: the rates of change of the solution and of log(strength)."""

    curve: PiecewiseCurve
    strength: float
    orientation: int
    """The sign of the bordered Jacobian's determinant. It changes only at a bifurcation."""


def scales(system: FirstOrderSystem, curve: PiecewiseCurve, floor: float) -> Array:
    """Return the weights of the error norm, one for each element and component."""
    largest = curve.sizes.max(axis=0)
    largest = np.where(largest > 0, largest, 1)
    local = np.maximum(curve.sizes, max(floor, 1e-3) * largest)
    widths = np.diff(curve.breaks)
    for first, *derivatives in system.families:
        local[:, first] = np.maximum(curve.sizes[:, first], floor * largest[first])
        for index in derivatives:
            # A slope is known no better than the differences of the values under it.
            ceiling = max(curve.sizes[:, index].max(), 1e-3 * largest[first])
            local[:, index] = np.maximum(
                curve.sizes[:, index], np.minimum(ceiling, local[:, index - 1] / widths)
            )
    return np.maximum(local, 1e-290)


def collocate(
    system: FirstOrderSystem, state: State, accuracy: Accuracy, direction: Tangent | None = None
) -> State:
    """Solve from a nearby state, and refine the mesh until the error estimate meets the tolerance.

    Given a direction, this is the pseudo-arclength corrector: the continuation parameter is an unknown too,
    and each correction is orthogonal to the direction.
    """
    breaks = state.curve.merged(scales(system, state.curve, accuracy.floor), accuracy.tolerance)
    breaks = _with_points(breaks, system.marks(state.setting))
    for _ in range(_MOST_MESHES):
        guess = replace(state, curve=state.curve.on(breaks, accuracy.degree))
        state = _solve_on_mesh(system, guess, accuracy, direction)
        errors = state.curve.errors(scales(system, state.curve, accuracy.floor))
        breaks = state.curve.split(errors, accuracy.tolerance)
        kinks = _kinks(system, state)
        if (_distances(kinks, state.curve.breaks) > accuracy.tolerance).any():
            breaks = _with_kinks(kinks, breaks)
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


def _distances(places: Array, breaks: Array) -> Array:
    return np.abs(places[:, None] - breaks).min(axis=1, initial=np.inf)


def _with_kinks(kinks: Array, breaks: Array) -> Array:
    """Add the kinks to the mesh, and drop breakpoints so near one that thin elements would pile up."""
    widths = np.diff(breaks)
    spare = _distances(breaks[1:-1], kinks) < 1e-2 * np.minimum(widths[:-1], widths[1:])
    return _with_points(np.delete(breaks, 1 + np.flatnonzero(spare)), kinks[(kinks > 0) & (kinks < 1)])


def _with_points(breaks: Array, marks: Array) -> Array:
    """Add points to the mesh, but none so near a breakpoint that the element could not be solved."""
    both = np.union1d(breaks, marks)
    return both[np.append(np.diff(both) > 1e-13 * both[1:], True)] if marks.size else breaks


def resized(system: FirstOrderSystem, state: State) -> State:
    """Rescale the regularisation of the sinks (the softness) to the solution's present concentrations."""
    largest = state.curve.sizes.max(axis=0)[system.nonnegative]
    return replace(state, setting=replace(state.setting, sizes=np.where(largest > 0, largest, 1)))


def tangent(system: FirstOrderSystem, state: State, before: Tangent | None) -> Tangent:
    """Return the unit tangent to the branch, oriented as the previous tangent `before` is."""
    weights = scales(system, state.curve, 1.0)
    change, strength, factors = _bordered_solve(system, state, weights, before, for_tangent=True)
    length = np.sqrt(np.mean((change / weights[:, None]) ** 2) + strength**2)
    return Tangent(
        PiecewiseCurve(state.curve.breaks, change / length), strength / length, _determinant_sign(factors)
    )


def _determinant_sign(factors: SuperLU) -> int:
    """Read the sign from the LU factors. Each element adds a positive factor, so no mesh changes it."""
    swaps = 0
    for order in (factors.perm_r, factors.perm_c):
        cycles, _ = connected_components(csc_array((np.ones(len(order)), order, np.arange(len(order) + 1))))
        swaps += len(order) - cycles
    return (-1) ** int(swaps + np.count_nonzero(factors.U.diagonal() < 0))


def _solve_on_mesh(
    system: FirstOrderSystem, state: State, accuracy: Accuracy, direction: Tangent | None
) -> State:
    previous = np.inf

    def correction(state: State) -> tuple[tuple[Array, float], float]:
        nonlocal previous
        weights = scales(system, state.curve, accuracy.floor)
        change, log_factor, _ = _bordered_solve(system, state, weights, direction, for_tangent=False)
        if abs(log_factor) > 3:
            raise NotConverged("Newton's method did not converge.")
        if state.setting.strength == 1 or system.reduction.problem.regions:
            change *= _damping(system, state.curve.values[0, 0], change[0, 0])
        curve = state.moved((change, 0)).curve
        norm = max(np.abs(change / scales(system, curve, accuracy.floor)[:, None]).max(), abs(log_factor))
        # Rounding moves a sharp front a little, and so the tiny values beside it a good deal.
        has_stalled, previous = previous / 2 < norm < 0.03, norm
        is_rounding = has_stalled and np.abs(change / scales(system, curve, 1)[:, None]).max() < 1e-8
        return (change, log_factor), 0.0 if is_rounding else norm

    state, has_converged = newton(state, correction, accuracy.tolerance, accuracy.iterations, State.moved)
    if not has_converged:
        raise NotConverged("Newton's method did not converge.")
    return state


def _damping(system: FirstOrderSystem, start: Array, change: Array) -> float:
    """Return the fraction of a Newton step that keeps the unknown constants inside their intervals."""
    start, change = start[: len(system.spans)], change[: len(system.spans)]
    gap = np.abs(np.where(change > 0, system.spans[:, 1], system.spans[:, 0]) - start)
    blocked = np.abs(change) > gap
    return float(np.min(0.9 * gap[blocked] / np.abs(change[blocked]), initial=1.0))


def _bordered_solve(
    system: FirstOrderSystem,
    state: State,
    weights: Array,
    direction: Tangent | None,
    for_tangent: bool,
) -> tuple[Array, float, SuperLU]:
    """Solve for Newton's correction or the tangent, and return the LU factors too.

    The Jacobian is bordered by a column for log(strength), and by a row that holds either the direction or,
    if there is none, the strength fixed.
    """
    rows, columns, entries, residual = _linearised(system, state)
    curve, last = state.curve, state.curve.values.size
    column_scale = np.append(np.broadcast_to(weights[:, None], curve.values.shape), 1)
    border_columns, border = np.array([last]), np.array([1.0])
    if direction:
        norm = scales(system, curve, 1.0)[:, None]
        on_mesh = direction.curve.on(curve.breaks, curve.degree).values
        border_columns, border = np.arange(last + 1), np.append(on_mesh / norm**2 / last, direction.strength)
    rows, columns = np.append(rows, np.full(len(border), last)), np.append(columns, border_columns)
    entries = np.append(entries, border) * column_scale[columns]
    right_side = np.append(np.zeros(last), 1.0) if for_tangent else np.append(-residual, 0.0)
    row_scale = np.bincount(rows, np.abs(entries), last + 1)
    if not (np.isfinite(row_scale).all() and np.isfinite(right_side).all() and row_scale.all()):
        raise NotConverged("The equations have no finite value at a trial solution.")
    row_scale[last] *= 1e6  # so that the one full row is chosen as a pivot last, and fills nothing in
    matrix = csc_array((entries / row_scale[rows], (rows, columns)), shape=(last + 1, last + 1))
    try:
        factors = splu(matrix, permc_spec="NATURAL")
        step = factors.solve(right_side / row_scale) * column_scale
    except RuntimeError:
        raise NotConverged(
            "The solver met a singular system. The conditions may not fix one solution."
        ) from None
    if not np.isfinite(step).all():
        raise NotConverged("The equations have no finite value at a trial solution.")
    return step[:last].reshape(curve.values.shape), float(step[last]), factors


def _linearised(system: FirstOrderSystem, state: State) -> tuple[np.ndarray, np.ndarray, Array, Array]:
    """Return the sparse Jacobian's rows, columns and entries, and the residual.

    The rows of an element's Gauss points hold the equations. Those of its start join it to the element
    before, or in the first element hold the conditions.
    """
    y, degree, size = state.curve.values, state.curve.degree, system.size
    derivative, to_end = basis(degree).derivative[1:], basis(degree).at(np.asarray(1.0))
    widths = np.diff(state.curve.breaks)[:, None, None]
    rates, derivatives, by_strength = system.rates(
        nodes_of(state.curve.breaks, degree)[:, 1:], y[:, 1:], state.setting
    )
    rise = y - y[:, :1]
    ends = np.array([y[0, 0], y[-1, 0] + to_end @ rise[-1]])
    conditions, by_ends, conditions_by_strength = system.conditions(ends, state.setting)

    residual = np.empty(y.shape)
    residual[:, 1:] = derivative @ rise - widths * rates
    residual[1:, 0] = (y[1:, 0] - y[:-1, 0]) - to_end @ rise[:-1]
    residual[0, 0] = conditions

    index = np.arange(y.size).reshape(y.shape)
    inner, first = index[:, 1:], index[0, 0]
    blocks: list[tuple[ArrayLike, ...]] = [
        (inner[:, :, None], index[:, None], derivative[:, :, None]),
        (inner[..., None], inner[:, :, None], -widths[..., None] * derivatives),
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
    return rows[kept], columns[kept], entries[kept], residual.ravel()
