"""Find steady states with no guess: turn the sources up from almost nothing, and follow the solution.

Pseudo-arclength continuation goes round the folds of ignition and extinction. Each time that the branch
passes the stated strength, it gives one steady state.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.steady.collocation import (
    Accuracy,
    Heading,
    State,
    resized,
    scales,
    settle,
    tangent,
)
from numeric.solvers.general.steady.curve import Curve, nodes_of
from numeric.solvers.general.steady.system import NO_SOFTNESS, Setting, System

# Where the states are to be counted, rates are softened only if they must be, and only a little.
_COUNTING_SOFTNESS, _EASY_SOFTNESS = 1e-4, 1e-2
_ROUGH = Accuracy(degree=8, tolerance=1e-6, floor=1e-2)
_STEP = replace(_ROUGH, iterations=8)
_MOST_STEPS, _LONGEST_STEP, _SHORTEST_STEP = 1500, 2.0, 1e-6
# The search runs from a squared modulus of _WEAK to _MARGIN times the stated one, and on towards _STRONG
# for as long as that is cheap.
_WEAK, _STRONG, _MARGIN, _STEPS_BEYOND = 1e-3, 1e8, 1e3, 100
_RUNAWAY = 1e-12


def steady_states(system: System, spread: float, every: bool) -> Iterator[State]:
    """Roughly resolved states, in their order along the branch. Without `every`, the first is enough."""
    guess = _first_guess(system, spread)
    stiffness = _stiffness(system, guess)
    if system.linear or not system.has_sources:
        yield settle(system, _graded(guess, stiffness), _ROUGH)
        return
    every = every and not _is_unique(system, guess)
    weakest = min(_WEAK, _WEAK / stiffness) if every else min(1.0, 1 / stiffness)
    softness = guess.setting.softness if every else np.full(len(system.nonnegative), _EASY_SOFTNESS)
    setting = replace(guess.setting, strength=weakest, softness=softness)
    state = settle(system, State(guess.curve, setting), _ROUGH)
    if weakest == 1:
        yield state
        return
    for found in _crossings(system, state, weakest * _RUNAWAY, max(_MARGIN, _STRONG / stiffness)):
        yield found
        if not every:
            return


def _crossings(system: System, state: State, weakest: float, strongest: float) -> Iterator[State]:
    heading, step = tangent(system, state, None), 1.0
    beyond = 0
    for _ in range(_MOST_STEPS):
        beyond = beyond + 1 if state.setting.strength > _MARGIN else 0
        if not weakest < state.setting.strength < strongest or beyond > _STEPS_BEYOND:
            return
        level = np.log(state.setting.strength)
        step = min(step, max(0.05, 0.8 * abs(level)))  # short steps where a small fold would matter
        try:
            ahead, onward = _advance(system, state, heading, step)
            new_level = np.log(ahead.setting.strength)
            turned = heading.strength * onward.strength < 0
            overshoot = step * max(abs(heading.strength), abs(onward.strength))
            if turned and min(abs(level), abs(new_level)) < overshoot and step > 100 * _SHORTEST_STEP:
                raise NotConverged("A fold may hide two states.")
            if (level < 0) != (new_level < 0):
                yield _between(system, state, ahead, level / (level - new_level))
        except NotConverged:
            step /= 3
            if step < _SHORTEST_STEP:
                break
        else:
            state, heading, step = ahead, onward, min(1.6 * step, _LONGEST_STEP)
    if beyond:
        return
    raise NotConverged(
        f"The search for steady states lost its way with the sources at {state.setting.strength:.3g} times "
        "their stated strength."
    )


def _advance(system: System, state: State, heading: Heading, step: float) -> tuple[State, Heading]:
    curve = Curve(state.curve.breaks, state.curve.values + step * heading.curve.values)
    strength = state.setting.strength * np.exp(step * heading.strength)
    setting = replace(resized(system, state).setting, strength=strength)
    ahead = settle(system, State(curve, setting), _STEP, across=heading)
    miss = (ahead.curve.on(curve.breaks, curve.degree).values - curve.values) / scales(system, curve, 1.0)[
        :, None
    ]
    if (
        np.sqrt(np.mean(miss**2) + np.log(ahead.setting.strength / strength) ** 2) > max(0.25 * step, 1e-3)
        or np.abs(miss).max() > 0.5
    ):
        raise NotConverged("The step may have jumped to another part of the branch.")
    return ahead, tangent(system, ahead, heading)


def _between(system: System, before: State, after: State, share: float) -> State:
    start = before.curve.on(after.curve.breaks, after.curve.degree).values
    curve = Curve(after.curve.breaks, start + share * (after.curve.values - start))
    return settle(system, State(curve, replace(after.setting, strength=1.0)), replace(_STEP, iterations=12))


def _first_guess(system: System, spread: float) -> State:
    """Straight lines that fit the conditions as nearly as they can."""
    softness = np.where(system.exhaustible, _COUNTING_SOFTNESS, NO_SOFTNESS)
    setting = Setting(1e-30, spread, softness, np.ones(len(softness)))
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

    at_ends, lines = shapes(np.array([0.0, 1.0])), np.tile([1.0, 0.0], len(system.families))
    for _ in range(5):
        misfit, by_ends, _ = system.conditions(fixed + at_ends @ lines, setting)
        slopes = by_ends @ np.concatenate(at_ends)
        sizes = np.abs(slopes).max(axis=1, initial=0)
        usable = (sizes > 0) & np.isfinite(sizes) & np.isfinite(misfit)
        lines -= np.linalg.lstsq(slopes[usable] / sizes[usable, None], misfit[usable] / sizes[usable])[0]
    lines[np.abs(lines) < 1e-40] = 0  # what rounding leaves of a zero must not pass for a size
    curve = Curve(breaks, fixed + shapes(nodes_of(breaks, _ROUGH.degree)) @ lines)
    return resized(system, State(curve, replace(setting, strength=1.0)))


def _inside(low: float, high: float) -> float:
    """The middle of a finite interval. In an endless one, as nearly zero as may be: nothing gives a size."""
    if np.isfinite([low, high]).all():
        return (low + high) / 2
    return float(np.clip(1e-30, low + 1e-3 * abs(low) if low > 0 else low, high - 1e-30))


def _stiffness(system: System, guess: State) -> float:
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


def _graded(guess: State, stiffness: float) -> State:
    """On a mesh that halves towards both ends, down to the thickness of the layers there."""
    near = 0.5 ** np.arange(1, np.clip(np.log2(stiffness) / 2, 2, 45))
    breaks = np.union1d(guess.curve.breaks, np.concatenate([near, 1 - near]))
    return replace(guess, curve=guess.curve.on(breaks, guess.curve.degree))


def _is_unique(system: System, guess: State) -> bool:
    """A lone unknown whose consumption never falls as it rises has one state, by the maximum principle."""
    if system.size != 2 or len(system.families) != 1 or not system.linear_conditions:
        return False
    rises = np.union1d(np.geomspace(1e-15, 1e15, 900), np.linspace(0, 2, 200))
    size = guess.curve.sizes[:, 0].max() or 1.0
    levels = size * (rises if system.nonnegative else np.union1d(rises, -rises))
    s, level, slope = np.broadcast_arrays(*np.ix_(np.linspace(0.01, 0.99, 9), levels, np.arange(-1.0, 2)))
    rates, _, sources = system.rates(s, np.stack([level, slope * size], axis=-1), guess.setting)
    rounding = 1e-13 * (np.abs(rates) + np.abs(sources))[:, 1:, :, 1]
    return bool((np.diff(rates[..., 1], axis=1) >= -rounding).all())
