"""Every steady state of a problem, at ever finer resolution, by either of two methods."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from derive.model import Problem
from derive.support.errors import NoSteadyState, NotConverged
from numeric.solvers.general.expressions import Numbers
from numeric.solvers.general.solution import NumericalMethod, Solution
from numeric.solvers.general.steady import lobatto
from numeric.solvers.general.steady.branch import steady_states
from numeric.solvers.general.steady.collocation import Accuracy, State, collocate, resized, scales
from numeric.solvers.general.steady.curve import nodes_of
from numeric.solvers.general.steady.profiles import SteadyProfiles, dead_share
from numeric.solvers.general.steady.reduction import Reduction
from numeric.solvers.general.steady.system import NO_SOFTNESS, FirstOrderSystem


class _Level(NamedTuple):
    accuracy: Accuracy
    softness: float
    spread: float


_LEVELS = (
    _Level(Accuracy(10, 1e-9, 1e-2), 1e-12, 8.0),
    _Level(Accuracy(12, 1e-11, 1e-6), 1e-14, 14.0),
    _Level(Accuracy(14, 1e-12, 1e-16), 1e-16, 22.0),
    _Level(Accuracy(15, 1e-12, 1e-40), 1e-18, 28.0),
    _Level(Accuracy(16, 1e-12, 1e-100), 1e-20, 32.0),
    _Level(Accuracy(17, 1e-12, 1e-200), 1e-22, 36.0),
    _Level(Accuracy(18, 1e-12, 1e-280), 1e-24, 40.0),
)
COLLOCATION = NumericalMethod("Gauss collocation", 1e-10, len(_LEVELS))
SCIPY = NumericalMethod("SciPy solve_bvp", 1e-8, 5)
_FLOOR_STAGE = 1e-8
_NEGATIVE = (
    "No steady state without a negative concentration was found. "
    'If the unknown may be negative, set it to "real" under [ranges].'
)


def solve_steady(
    problem: Problem,
    values: Numbers,
    method: NumericalMethod,
    nonnegative: Collection[str] = (),
    every: bool = False,
) -> list[Solution]:
    """With `every`, all the states on the branch that starts from weak sources; otherwise its first."""
    ladder = _Ladder(FirstOrderSystem(Reduction(problem, values, nonnegative), values), values, every)
    discretise = ladder.by_scipy if method is SCIPY else ladder.by_collocation
    return [
        Solution(problem, values, method, cache(partial(discretise, number)))
        for number in range(ladder.count)
    ]


class _Ladder:
    def __init__(self, system: FirstOrderSystem, values: Numbers, every: bool) -> None:
        self._system, self._values, self._every = system, values, every
        self._rough = {0: self._search(0)}
        self._fine: dict[tuple[int, int], State] = {}
        self.count = len(self._rough[0])

    def by_collocation(self, number: int, level: int) -> SteadyProfiles:
        state = self._refined(number, level)
        return SteadyProfiles(self._system, self._values, state, state.curve)

    def by_scipy(self, number: int, level: int) -> SteadyProfiles:
        state = self._refined(number, 0)
        # Where all has long settled, a later cut adds nothing but stiffness.
        if self._system.endless and not _has_settled(state):
            state = self._refined(number, level)
        with np.errstate(all="ignore"):
            along = lobatto.resolve(self._system, state, 24 * 2**level, 1e-6 / 4**level)
        return SteadyProfiles(self._system, self._values, state, along)

    def _search(self, level: int) -> list[State]:
        with np.errstate(all="ignore"):
            found = steady_states(self._system, _LEVELS[level].spread, self._every)
        low, high = self._system.spans.T
        constants = [state.curve.values[0, 0, : len(low)] for state in found]
        found = [state for state, c in zip(found, constants, strict=True) if ((low <= c) & (c <= high)).all()]
        if not found:
            raise NotConverged("No steady state was found with the unknown constants in their ranges.")
        found = [state for state in found if self._lowest(state) > -1e-3]
        if not found:
            raise NoSteadyState(_NEGATIVE)
        return found

    def _lowest(self, state: State) -> float:
        values = state.curve.values[..., self._system.nonnegative]
        return float(np.min(values / np.abs(values).max(axis=(0, 1), initial=1e-300), initial=0))

    def _refined(self, number: int, level: int) -> State:
        if (number, level) not in self._fine:
            if level and not self._system.endless:
                start, floor = self._refined(number, level - 1), _LEVELS[level - 1].accuracy.floor
            else:
                if level not in self._rough:
                    self._rough[level] = self._search(level)
                if len(self._rough[level]) != self.count:
                    raise NotConverged(
                        "The number of steady states depends on where the endless region is cut."
                    )
                start, floor = self._rough[level][number], 1.0
            with np.errstate(all="ignore"):
                state = _deepened(
                    self._system, _hardened(self._system, start, _LEVELS[level]), floor, _LEVELS[level]
                )
            if self._lowest(state) < -1e-7:
                raise NotConverged(_NEGATIVE)
            self._fine[number, level] = state
        return self._fine[number, level]


def _has_settled(state: State) -> bool:
    far = np.ptp(state.curve(np.linspace(0.75, 1, 20)), axis=0)
    return bool((far <= 1e-12 * np.abs(state.curve.values).max(axis=(0, 1))).all())


def _hardened(system: FirstOrderSystem, state: State, level: _Level) -> State:
    """Lower the softness by decades, solving again whenever that has changed the rates."""
    last = np.where(system.exhaustible, level.softness, NO_SOFTNESS)
    setting = state.setting
    while (setting.softness > last).any():
        setting = replace(setting, softness=np.maximum(setting.softness / 10, last))
        curve, floor = state.curve, setting.softness.max()
        s, y = nodes_of(curve.breaks, curve.degree)[:, 1:], curve.values[:, 1:]
        (before, *_), (after, *_) = (system.rates(s, y, each) for each in (state.setting, setting))
        change = np.abs(after - before).max(axis=1) * np.diff(curve.breaks)[:, None]
        if (change > 0.05 * scales(system, curve, max(floor, 1e-30))).any():
            state = resized(system, collocate(system, State(curve, setting), Accuracy(8, 1e-5, floor)))
            setting = state.setting
    return State(state.curve, setting)


def _deepened(system: FirstOrderSystem, state: State, floor: float, level: _Level) -> State:
    """Lower the floor in stages, as each solution must guide the mesh of the next."""
    last = level.accuracy.floor
    if orders := system.reduction.lowest_orders.values():
        floor, last = level.softness, level.softness * min(1, 1e4 * dead_share(max(orders)))
    while True:
        floor = max(floor * _FLOOR_STAGE, last)
        state = collocate(system, state, replace(level.accuracy, floor=floor))
        if floor == last:
            return state
