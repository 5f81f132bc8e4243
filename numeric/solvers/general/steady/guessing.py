"""A first guess made from the conditions, and what the equations show of themselves there."""

from dataclasses import replace

import numpy as np

from derive.support.iteration import newton
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.steady.collocation import State, resized
from numeric.solvers.general.steady.curve import PiecewiseCurve, nodes_of
from numeric.solvers.general.steady.system import NO_SOFTNESS, FirstOrderSystem, Homotopy

_DEGREE = 8
# So that the number of states is unchanged, rates are softened only if they must be, and only a little.
_COUNTING_SOFTNESS = 1e-4


def first_guess(system: FirstOrderSystem, spread: float) -> State:
    """Straight lines that fit the conditions as nearly as they can."""
    softness = np.where(system.exhaustible, _COUNTING_SOFTNESS, NO_SOFTNESS)
    setting = Homotopy(1e-30, spread, softness, np.ones(len(softness)))
    fixed = np.zeros(system.size)
    fixed[: len(system.spans)] = [_inside(low, high) for low, high in system.spans]
    breaks = np.linspace(0, 1, 9 if system.endless else 3)

    def shapes(s: Array) -> Array:
        """The states along a level line and along a rising one, for each unknown."""
        lines = np.zeros((*s.shape, system.size, 2 * len(system.families)))
        for number, (first, *slopes) in enumerate(system.families):
            lines[..., first, 2 * number], lines[..., first, 2 * number + 1] = 1, s
            lines[..., slopes[:1], 2 * number + 1] = 1
        return lines

    at_ends = shapes(np.array([0.0, 1.0]))

    def least_squares_step(lines: Array) -> tuple[Array, float]:
        residual, by_ends, _ = system.conditions(fixed + at_ends @ lines, setting)
        jacobian = by_ends @ np.concatenate(at_ends)
        sizes = np.abs(jacobian).max(axis=1, initial=0)
        usable = (sizes > 0) & np.isfinite(sizes) & np.isfinite(residual)
        step = np.linalg.lstsq(jacobian[usable] / sizes[usable, None], residual[usable] / sizes[usable])[0]
        return step, np.abs(step).max(initial=0)

    lines, _ = newton(np.tile([1.0, 0.0], len(system.families)), least_squares_step, 1e-300, 5)
    lines[np.abs(lines) < 1e-40] = 0  # what rounding leaves of a zero must not pass for a size
    curve = PiecewiseCurve(breaks, fixed + shapes(nodes_of(breaks, _DEGREE)) @ lines)
    return resized(system, State(curve, replace(setting, strength=1.0)))


def _inside(low: float, high: float) -> float:
    """The middle of a finite interval. In an endless one, as nearly zero as may be: nothing gives a size."""
    if np.isfinite([low, high]).all():
        return (low + high) / 2
    return float(np.clip(1e-30, low + 1e-3 * abs(low) if low > 0 else low, high - 1e-30))


def stiffness_of(system: FirstOrderSystem, guess: State) -> float:
    """The square of the Thiele modulus, whatever form the sources take."""
    curve = guess.curve
    _, slopes, by_strength = system.rates(
        nodes_of(curve.breaks, curve.degree)[:, 1:], curve.values[:, 1:], guess.setting
    )
    _, by_ends, conditions_by_strength = system.conditions(curve(np.array([0.0, 1.0])), guess.setting)
    largest, found = curve.sizes.max(axis=0), [1e-30]
    for family in system.families:
        first, last = family[0], family[-1]
        size = largest[first] or 1.0
        found += [np.abs(by_strength[..., last]).max() / size, np.median(np.abs(slopes[..., last, first]))]
        by_slope = np.abs(by_ends[:, [last, last + system.size]]).max(axis=1)
        found += list(np.abs(conditions_by_strength[by_slope > 0]) / by_slope[by_slope > 0] / size)
    return float(max(value for value in found if np.isfinite(value)))


def graded(guess: State, stiffness: float) -> State:
    """On a mesh that halves towards both ends, down to the thickness of the layers there."""
    near = 0.5 ** np.arange(1, np.clip(np.log2(stiffness) / 2, 2, 45))
    breaks = np.union1d(guess.curve.breaks, np.concatenate([near, 1 - near]))
    return replace(guess, curve=guess.curve.on(breaks, guess.curve.degree))


def is_unique(system: FirstOrderSystem, guess: State) -> bool:
    """A lone unknown whose consumption never falls as it rises has one state, by the maximum principle."""
    if system.size == 1 and system.linear_conditions:  # an initial-value problem
        return True
    if system.size != 2 or len(system.families) != 1 or not system.linear_conditions:
        return False
    rises = np.union1d(np.geomspace(1e-15, 1e15, 900), np.linspace(0, 2, 200))
    size = guess.curve.sizes[:, 0].max() or 1.0
    levels = size * (rises if system.nonnegative else np.union1d(rises, -rises))
    s, level, slope = np.broadcast_arrays(*np.ix_(np.linspace(0.01, 0.99, 9), levels, np.arange(-1.0, 2)))
    rates, _, sources = system.rates(s, np.stack([level, slope * size], axis=-1), guess.setting)
    rounding = 1e-13 * (np.abs(rates) + np.abs(sources))[:, 1:, :, 1]
    return bool((np.diff(rates[..., 1], axis=1) >= -rounding).all())
