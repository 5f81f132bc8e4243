"""Find steady states with no guess: turn the sources up from almost nothing, and follow the solution.

The continuation parameter is the strength, a factor on the sources. Pseudo-arclength continuation goes round
the folds of ignition and extinction. Each time that the branch passes a strength of 1, that is a solution.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice

import numpy as np

from derive.support.errors import NoSteadyState, NotConverged
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.steady.collocation import (
    Accuracy,
    State,
    Tangent,
    collocate,
    resized,
    scales,
    tangent,
)
from numeric.solvers.general.steady.curve import PiecewiseCurve
from numeric.solvers.general.steady.guessing import first_guess, graded, is_unique, stiffness_of
from numeric.solvers.general.steady.system import FirstOrderSystem

_EASY_SOFTNESS, _MOST_RESIZINGS = 1e-2, 40
_ROUGH = Accuracy(degree=8, tolerance=1e-6, floor=1e-2)
_STEP = replace(_ROUGH, iterations=8)
_MOST_STEPS, _LONGEST_STEP, _SHORTEST_STEP = 1500, 2.0, 1e-6
_SHORTEST_STEP_ABOVE = 1e-3
"""The step with which a bifurcation above the stated strength is passed."""
# The search runs from a squared modulus of _WEAK to _MARGIN times the stated one, and on towards _STRONG
# for as long as that is cheap.
_WEAK, _STRONG, _MARGIN, _STEPS_BEYOND = 1e-3, 1e8, 1e3, 100
_RUNAWAY = 1e-12
# The solution grows without end while the strength comes to rest, as in Frank-Kamenetskii's sphere.
_STALL, _STEPS_STALLED, _STALL_CLEARANCE = 1e-8, 10, 1e-5


def steady_states(system: FirstOrderSystem, spread: float, every: bool) -> list[State]:
    """Return roughly resolved states in their order along the branch: all if `every`, or else the first."""
    guess = first_guess(system, spread)
    stiffness = stiffness_of(system, guess)
    if system.linear or not system.has_sources:
        return [collocate(system, graded(guess, stiffness), _ROUGH)]
    if every and not is_unique(system, guess):
        return _every_state(system, guess, stiffness)
    return [_first_state(system, guess, stiffness)]


def _first_state(system: FirstOrderSystem, guess: State, stiffness: float) -> State:
    softness = np.full(len(system.nonnegative), _EASY_SOFTNESS)
    strength = min(1.0, 1 / stiffness)
    while True:
        try:
            setting = replace(guess.setting, strength=strength, softness=softness)
            start = _solve_and_rescale(system, State(guess.curve, setting))
            break
        except NotConverged:  # a weak sink may be unable to take up an imposed flux
            if strength == 1:
                raise
            strength = min(1.0, 10 * strength)
    if strength == 1:
        return start
    return _at_least_one(list(islice(_continuation(system, start, _MARGIN), 1)))[0]


def _solve_and_rescale(system: FirstOrderSystem, state: State) -> State:
    """Solve until the regularisation suits the solution's size, which a film may hold far below the guess."""
    for _ in range(_MOST_RESIZINGS):
        solved = collocate(system, state, _ROUGH)
        state = resized(system, solved)
        if np.allclose(state.setting.sizes, solved.setting.sizes, rtol=1e-3, atol=0):
            break
    return solved


def _every_state(system: FirstOrderSystem, guess: State, stiffness: float) -> list[State]:
    setting = replace(guess.setting, strength=_WEAK / max(1, stiffness))
    start = collocate(system, State(guess.curve, setting), _ROUGH)
    if any(start.curve.sizes[:, family[0]].max() < 1e-100 for family in system.families):
        raise NotConverged(
            "With nothing to seed it, an unknown can stay zero throughout. Other states may branch off "
            "from that one, and cannot be searched for. Give it a small value at a boundary."
        )
    found = _at_least_one(list(_continuation(system, start, max(_MARGIN, _STRONG / stiffness))))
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


def _continuation(system: FirstOrderSystem, state: State, strongest: float) -> Iterator[State]:
    """Follow the branch up to the strength `strongest`, and yield each state at the stated strength."""
    direction, step, weakest = tangent(system, state, None), 1.0, state.setting.strength * _RUNAWAY
    beyond = stalled = 0
    for _ in range(_MOST_STEPS):
        beyond = beyond + 1 if _is_past_folds(system, state, direction) else 0
        if not weakest < state.setting.strength < strongest or beyond > _STEPS_BEYOND:
            return
        level = np.log(state.setting.strength)
        if stalled > _STEPS_STALLED and abs(level) > _STALL_CLEARANCE:
            return
        step = min(step, max(0.05, 0.8 * abs(level)))  # short steps where a small fold would matter
        try:
            new_state, new_direction = _predict_and_correct(system, state, direction, step)
            new_level = np.log(new_state.setting.strength)
            is_fold = direction.strength * new_direction.strength < 0
            overshoot = step * max(abs(direction.strength), abs(new_direction.strength))
            if is_fold and min(abs(level), abs(new_level)) < overshoot and step > 100 * _SHORTEST_STEP:
                raise NotConverged("A fold may hide two states.")
            # Where two branches nearly meet, a long step lands on the other one.
            bifurcates = new_direction.orientation != direction.orientation
            if bifurcates and step > (10 * _SHORTEST_STEP if level < 0 else _SHORTEST_STEP_ABOVE):
                raise NotConverged("The step may have jumped to another branch.")
            if (level < 0) != (new_level < 0):
                yield _at_stated_strength(system, state, new_state, level / (level - new_level))
        except NotConverged:
            step /= 3
            if step < _SHORTEST_STEP:
                break
        else:
            if bifurcates and level < 0:
                raise NotConverged(
                    f"Other steady states branch off with the sources at {state.setting.strength:.3g} times "
                    "their stated strength, and cannot be searched for. A slight change at a boundary, "
                    "such as a small seed, parts the branches."
                )
            stalled = stalled + 1 if abs(new_direction.strength) < _STALL else 0
            state, direction, step = new_state, new_direction, min(1.6 * step, _LONGEST_STEP)
    if not beyond:
        raise NotConverged(
            f"The search for steady states lost its way with the sources at {state.setting.strength:.3g} "
            "times their stated strength."
        )


def _is_past_folds(system: FirstOrderSystem, state: State, direction: Tangent) -> bool:
    """Tell whether the branch is unlikely to fold back to the stated strength.

    It is then far above that strength; or above it and rising, with a lone reactant already used up inside.
    """
    if system.size == 2 and system.nonnegative and state.setting.strength > 1 and direction.strength > 0:
        concentration = state.curve.values[..., 0]
        if concentration.min() < 1e-3 * concentration.max():
            return True
    return state.setting.strength > _MARGIN


def _predict_and_correct(
    system: FirstOrderSystem, state: State, direction: Tangent, step: float
) -> tuple[State, Tangent]:
    """Take one pseudo-arclength step, and return the new state and its tangent."""
    guess = resized(system, state).moved((step * direction.curve.values, step * direction.strength))
    new_state = collocate(system, guess, _STEP, direction)
    errors = _distance(system, guess.curve, new_state.curve)
    norm = np.sqrt(np.mean(errors**2) + np.log(new_state.setting.strength / guess.setting.strength) ** 2)
    new_direction = tangent(system, new_state, direction)
    # The strength cannot turn from rising steeply to falling steeply in one step, unless the way was lost.
    reverses = direction.strength * new_direction.strength < -0.1
    if norm > max(0.25 * step, 1e-3) or errors.max() > 0.5 or reverses:
        raise NotConverged("The step may have jumped to another part of the branch.")
    return new_state, new_direction


def _distance(system: FirstOrderSystem, curve: PiecewiseCurve, other: PiecewiseCurve) -> Array:
    difference = other.on(curve.breaks, curve.degree).values - curve.values
    return np.abs(difference) / scales(system, curve, 1.0)[:, None]


def _at_stated_strength(system: FirstOrderSystem, before: State, after: State, share: float) -> State:
    """Solve at a strength of 1, from a guess interpolated between two states on either side of it."""
    start = before.curve.on(after.curve.breaks, after.curve.degree).values
    curve = PiecewiseCurve(after.curve.breaks, start + share * (after.curve.values - start))
    guess = State(curve, replace(after.setting, strength=1.0))
    return collocate(system, guess, replace(_STEP, iterations=12))
