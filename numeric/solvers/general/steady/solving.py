"""Every steady state of a problem, at ever finer resolution, by either of two methods."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from derive.model import Problem
from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import Numbers
from numeric.solvers.general.solution import Method, Solution
from numeric.solvers.general.steady import lobatto
from numeric.solvers.general.steady.branch import FIRST_SOFTNESS, softness, steady_states
from numeric.solvers.general.steady.collocation import Accuracy, State, settle
from numeric.solvers.general.steady.profiles import Profiles, dead_share
from numeric.solvers.general.steady.reduction import Reduction
from numeric.solvers.general.steady.system import System

# By level: the accuracy, the softness of a rate at zero concentration, and the cut of an endless region.
_LEVELS = (
    (Accuracy(10, 1e-9, 1e-2), 1e-12, 8.0),
    (Accuracy(12, 1e-11, 1e-6), 1e-14, 14.0),
    (Accuracy(14, 1e-12, 1e-16), 1e-16, 22.0),
    (Accuracy(15, 1e-12, 1e-40), 1e-18, 28.0),
    (Accuracy(16, 1e-12, 1e-100), 1e-20, 32.0),
    (Accuracy(17, 1e-12, 1e-200), 1e-22, 36.0),
    (Accuracy(18, 1e-12, 1e-280), 1e-24, 40.0),
)
COLLOCATION = Method("Gauss collocation", 1e-10, len(_LEVELS))
SCIPY = Method("SciPy boundary-value solution", 1e-8, 5)
_FLOOR_STAGE = 1e-8
_NEGATIVE = -1e-3


def solve_steady(
    problem: Problem, values: Numbers, method: Method, nonnegative: Collection[str] = (), every: bool = False
) -> list[Solution]:
    """With `every`, all the states on the branch that starts from weak sources; otherwise its first."""
    ladder = _Ladder(System(Reduction(problem, values, nonnegative), values), values, every)
    discretise = ladder.by_scipy if method is SCIPY else ladder.by_collocation
    return [Solution(problem, values, method, partial(discretise, number)) for number in range(ladder.count)]


class _Ladder:
    def __init__(self, system: System, values: Numbers, every: bool) -> None:
        self._system, self._values, self._every = system, values, every
        self._rough = {0: self._search(0)}
        self._fine: dict[tuple[int, int], State] = {}
        self.count = len(self._rough[0])

    def by_collocation(self, number: int, level: int) -> Profiles:
        state = self._refined(number, level)
        return Profiles(self._system, self._values, state, state.curve)

    def by_scipy(self, number: int, level: int) -> Profiles:
        state = self._refined(number, level if self._system.endless else 0)
        with np.errstate(all="ignore"):
            along = lobatto.resolve(self._system, state, 24 * 2**level, 1e-6 / 4**level)
        return Profiles(self._system, self._values, state, along)

    def _search(self, level: int) -> list[State]:
        with np.errstate(all="ignore"):
            found = list(steady_states(self._system, _LEVELS[level][2], self._every))
        if not found:
            raise NotConverged(
                "There is no steady state: the sources run away before they reach this strength."
            )
        allowed = [state for state in found if self._lowest(state) > _NEGATIVE]
        if not allowed:
            raise NotConverged("There is no steady state without a negative concentration.")
        return allowed

    def _lowest(self, state: State) -> float:
        values = state.curve.values[..., self._system.nonnegative]
        return float(np.min(values / np.abs(values).max(axis=(0, 1), initial=1e-300), initial=0))

    def _refined(self, number: int, level: int) -> State:
        if (number, level) not in self._fine:
            if level and not self._system.endless:
                start, (accuracy, soft, _) = self._refined(number, level - 1), _LEVELS[level - 1]
                floor = accuracy.floor
            else:
                if level not in self._rough:
                    self._rough[level] = self._search(level)
                if len(self._rough[level]) != self.count:
                    raise NotConverged(
                        "The number of steady states depends on where the endless region is cut."
                    )
                start, soft, floor = self._rough[level][number], FIRST_SOFTNESS, 1.0
            with np.errstate(all="ignore"):
                state = self._sharpened(start, soft, floor, level)
            if self._lowest(state) < -1e-7:
                raise NotConverged("There is no steady state without a negative concentration.")
            self._fine[number, level] = state
        return self._fine[number, level]

    def _sharpened(self, state: State, soft: float, floor: float, level: int) -> State:
        """Lower the softness, and then the floor, in stages: each solution guides the mesh of the next."""
        system, (accuracy, last_soft, _) = self._system, _LEVELS[level]
        while soft > last_soft:
            lowest = (state.curve.values / state.curve.sizes.max(axis=0))[..., system.exhaustible].min(
                initial=1
            )
            soft = last_soft if lowest > 100 * soft else max(soft / 10, last_soft)
            state = replace(
                state, setting=replace(state.setting, softness=softness(system, state.curve, soft))
            )
            if system.exhaustible:
                floor = soft
                state = settle(system, state, Accuracy(8, 1e-5, floor))
        shares = [dead_share(order) for order in system.reduction.lowest_orders.values()]
        last_floor = soft * min(1, 1e4 * min(shares)) if shares else accuracy.floor
        while True:
            floor = max(floor * _FLOOR_STAGE, last_floor)
            state = settle(system, state, replace(accuracy, floor=floor))
            if floor == last_floor:
                return state
