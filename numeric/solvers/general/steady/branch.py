"""Find steady states with no guess: turn the sources up from almost nothing, and follow the solution.

Pseudo-arclength continuation goes round the folds of ignition and extinction. Each time that the branch
passes the stated strength, it gives one steady state.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

import numpy as np

from derive.support.errors import NoSteadyState, NotConverged
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.steady.collocation import (
    Accuracy,
    BranchDirection,
    State,
    resized,
    scales,
    settle,
    tangent,
)
from numeric.solvers.general.steady.curve import PiecewiseCurve
from numeric.solvers.general.steady.guessing import first_guess, graded, is_unique, stiffness_of
from numeric.solvers.general.steady.system import FirstOrderSystem

_EASY_SOFTNESS, _MOST_RESIZINGS = 1e-2, 40
_ROUGH = Accuracy(degree=8, tolerance=1e-6, floor=1e-2)
_STEP = replace(_ROUGH, iterations=8)
_MOST_STEPS, _LONGEST_STEP, _SHORTEST_STEP = 1500, 2.0, 1e-6
_SHORTEST_ABOVE = 1e-3
"""At a meeting of branches above the stated strength, which is passed."""
# The search runs from a squared modulus of _WEAK to _MARGIN times the stated one, and on towards _STRONG
# for as long as that is cheap.
_WEAK, _STRONG, _MARGIN, _STEPS_BEYOND = 1e-3, 1e8, 1e3, 100
_RUNAWAY = 1e-12
# The solution grows without end while the strength comes to rest, as in Frank-Kamenetskii's sphere.
_STALL, _STEPS_STALLED, _STALL_CLEARANCE = 1e-8, 10, 1e-5


def steady_states(system: FirstOrderSystem, spread: float, every: bool) -> list[State]:
    """Roughly resolved states, in their order along the branch. Without `every`, the first is enough."""
    guess = first_guess(system, spread)
    stiffness = stiffness_of(system, guess)
    if system.linear or not system.has_sources:
        return [settle(system, graded(guess, stiffness), _ROUGH)]
    if every and not is_unique(system, guess):
        return _every_state(system, guess, stiffness)
    return [_first_state(system, guess, stiffness)]


def _first_state(system: FirstOrderSystem, guess: State, stiffness: float) -> State:
    softness = np.full(len(system.nonnegative), _EASY_SOFTNESS)
    strength = min(1.0, 1 / stiffness)
    while True:
        try:
            setting = replace(guess.setting, strength=strength, softness=softness)
            start = _with_own_sizes(system, State(guess.curve, setting))
            break
        except NotConverged:  # a weak sink may be unable to take up an imposed flux
            if strength == 1:
                raise
            strength = min(1.0, 10 * strength)
    return start if strength == 1 else _at_least_one(list(islice(_crossings(system, start, _MARGIN), 1)))[0]


def _with_own_sizes(system: FirstOrderSystem, state: State) -> State:
    """Solved with a softness that suits the solution, which a film may hold far below the guess."""
    for _ in range(_MOST_RESIZINGS):
        solved = settle(system, state, _ROUGH)
        state = resized(system, solved)
        if np.allclose(state.setting.sizes, solved.setting.sizes, rtol=1e-3, atol=0):
            break
    return solved


def _every_state(system: FirstOrderSystem, guess: State, stiffness: float) -> list[State]:
    setting = replace(guess.setting, strength=_WEAK / max(1, stiffness))
    start = settle(system, State(guess.curve, setting), _ROUGH)
    if any(start.curve.sizes[:, family[0]].max() < 1e-100 for family in system.families):
        raise NotConverged(
            "With nothing to seed it, an unknown can stay zero throughout. Other states may branch off "
            "from that one, and cannot be searched for. Give it a small value at a boundary."
        )
    found = _at_least_one(list(_crossings(system, start, max(_MARGIN, _STRONG / stiffness))))
    if any(
        _distance(system, first.curve, second.curve).max() < 1e-6 for first, second in combinations(found, 2)
    ):
        raise NotConverged("Two steady states are too close to be told apart.")
    return found


def _at_least_one(found: list[State]) -> list[State]:
    if not found:
        raise NoSteadyState(
            "No steady state was found: the solution turns back before the sources are this strong."
        )
    return found


def _crossings(system: FirstOrderSystem, state: State, strongest: float) -> Iterator[State]:
    heading, step, weakest = tangent(system, state, None), 1.0, state.setting.strength * _RUNAWAY
    beyond = stalled = 0
    for _ in range(_MOST_STEPS):
        beyond = beyond + 1 if _is_past_folds(system, state, heading) else 0
        if not weakest < state.setting.strength < strongest or beyond > _STEPS_BEYOND:
            return
        level = np.log(state.setting.strength)
        if stalled > _STEPS_STALLED and abs(level) > _STALL_CLEARANCE:
            return
        step = min(step, max(0.05, 0.8 * abs(level)))  # short steps where a small fold would matter
        try:
            ahead, onward = _advance(system, state, heading, step)
            new_level = np.log(ahead.setting.strength)
            turned = heading.strength * onward.strength < 0
            overshoot = step * max(abs(heading.strength), abs(onward.strength))
            if turned and min(abs(level), abs(new_level)) < overshoot and step > 100 * _SHORTEST_STEP:
                raise NotConverged("A fold may hide two states.")
            # Where two branches nearly meet, a long step lands on the other one.
            meets = onward.orientation != heading.orientation
            if meets and step > (10 * _SHORTEST_STEP if level < 0 else _SHORTEST_ABOVE):
                raise NotConverged("The step may have jumped to another branch.")
            if (level < 0) != (new_level < 0):
                yield _between(system, state, ahead, level / (level - new_level))
        except NotConverged:
            step /= 3
            if step < _SHORTEST_STEP:
                break
        else:
            if meets and level < 0:
                raise NotConverged(
                    f"Other steady states branch off with the sources at {state.setting.strength:.3g} times "
                    "their stated strength, and cannot be searched for. A slight change at a boundary, "
                    "such as a small seed, parts the branches."
                )
            stalled = stalled + 1 if abs(onward.strength) < _STALL else 0
            state, heading, step = ahead, onward, min(1.6 * step, _LONGEST_STEP)
    if not beyond:
        raise NotConverged(
            f"The search for steady states lost its way with the sources at {state.setting.strength:.3g} "
            "times their stated strength."
        )


def _is_past_folds(system: FirstOrderSystem, state: State, heading: BranchDirection) -> bool:
    """Far above the stated strength; or above it and rising, with a lone reactant already used up inside."""
    if system.size == 2 and system.nonnegative and state.setting.strength > 1 and heading.strength > 0:
        concentration = state.curve.values[..., 0]
        if concentration.min() < 1e-3 * concentration.max():
            return True
    return state.setting.strength > _MARGIN


def _advance(
    system: FirstOrderSystem, state: State, heading: BranchDirection, step: float
) -> tuple[State, BranchDirection]:
    curve = PiecewiseCurve(state.curve.breaks, state.curve.values + step * heading.curve.values)
    strength = state.setting.strength * np.exp(step * heading.strength)
    setting = replace(resized(system, state).setting, strength=strength)
    ahead = settle(system, State(curve, setting), _STEP, across=heading)
    miss = _distance(system, curve, ahead.curve)
    overall = np.sqrt(np.mean(miss**2) + np.log(ahead.setting.strength / strength) ** 2)
    onward = tangent(system, ahead, heading)
    # The strength cannot turn from rising steeply to falling steeply in one step, unless the way was lost.
    if overall > max(0.25 * step, 1e-3) or miss.max() > 0.5 or heading.strength * onward.strength < -0.1:
        raise NotConverged("The step may have jumped to another part of the branch.")
    return ahead, onward


def _distance(system: FirstOrderSystem, curve: PiecewiseCurve, other: PiecewiseCurve) -> Array:
    difference = other.on(curve.breaks, curve.degree).values - curve.values
    return np.abs(difference) / scales(system, curve, 1.0)[:, None]


def _between(system: FirstOrderSystem, before: State, after: State, share: float) -> State:
    start = before.curve.on(after.curve.breaks, after.curve.degree).values
    curve = PiecewiseCurve(after.curve.breaks, start + share * (after.curve.values - start))
    return settle(system, State(curve, replace(after.setting, strength=1.0)), replace(_STEP, iterations=12))
