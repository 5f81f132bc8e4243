"""Problems whose unknowns are numbers, each in its interval; or which have none, and only integrate.

Newton's method is written out because an interval may depend on other unknowns, which SciPy's bounds cannot.
"""

from functools import cache

import numpy as np
import sympy as sp

from derive.model import Problem
from derive.support.errors import InputError, NotConverged
from numeric.solvers.general.expressions import Array, Numbers, residual
from numeric.solvers.general.measuring import Fields, Gauge
from numeric.solvers.general.solution import NumericalMethod, Solution

_ROOTS = NumericalMethod("root finding", 1e-10, levels=4)
_QUADRATURE = NumericalMethod("quadrature", 1e-10, levels=4)
_TRIALS, _STARTS, _ITERATIONS = 200, 20, 100


def solve_algebraic(problem: Problem, values: Numbers) -> Solution:
    if len(problem.equations) != len(problem.constants):
        raise InputError(f"{len(problem.equations)} equations cannot fix {len(problem.constants)} unknowns.")
    if not problem.constants:
        return Solution(problem, values, _QUADRATURE, lambda _: Fields({}))
    return Solution(problem, values, _ROOTS, cache(lambda level: _Equations(problem, values, level).solve()))


class _Equations:
    def __init__(self, problem: Problem, values: Numbers, level: int) -> None:
        self._gauge = Gauge(problem, Fields({}), level)
        self._known = {symbol: np.asarray(value) for symbol, value in values.items()}
        self._spans = problem.constants
        self._unknowns = [span.variable for span in problem.constants]
        self._residuals = [residual(equation) for equation in problem.equations]
        self._sizes = [sp.Add(*map(abs, sp.Add.make_args(r))) for r in self._residuals]
        self._slopes = [r.diff(unknown) for r in self._residuals for unknown in self._unknowns]
        self._random = np.random.default_rng(
            level
        )  # each level starts elsewhere, and must find the same root

    def solve(self) -> Fields:
        trials = self._trials()
        with np.errstate(all="ignore"):
            misfit = np.abs(self._read(self._residuals, trials) / self._read(self._sizes, trials)).sum(
                axis=-1
            )
            for start in trials[np.argsort(misfit)[:_STARTS]]:
                root = self._newton(start)
                if root is not None:
                    return Fields(dict(zip(self._unknowns, root, strict=True)))
        names = ", ".join(map(str, self._unknowns))
        raise NotConverged(f"No solution for {names} was found within the stated range.")

    def _trials(self) -> Array:
        """Points spread over the intervals, and over the decades where an interval is endless."""
        trials = np.zeros((_TRIALS, len(self._spans)))
        for index, span in enumerate(self._spans):
            low, high = np.moveaxis(self._read([span.low, span.high], trials), -1, 0)
            distance = 10 ** self._random.uniform(-12, 6, _TRIALS)
            if np.isfinite([low, high]).all():
                trials[:, index] = low + (high - low) * self._random.uniform(size=_TRIALS)
            elif np.isfinite(low).all():
                trials[:, index] = low + distance
            else:
                trials[:, index] = np.where(np.isfinite(high), high, 0) - distance
        return trials

    def _newton(self, root: Array) -> Array | None:
        for _ in range(_ITERATIONS):
            misfit = self._read(self._residuals, root)
            try:
                step = -np.linalg.solve(self._read(self._slopes, root).reshape(len(root), -1), misfit)
            except np.linalg.LinAlgError:
                return None
            if not np.isfinite(step).all():
                return None
            moved = root + step
            low, high = (self._read([getattr(s, end) for s in self._spans], moved) for end in ("low", "high"))
            balanced = (np.abs(misfit) <= 1e-14 * self._read(self._sizes, root)).all()
            if balanced or (np.abs(step) <= 1e-13 * np.abs(root)).all():
                return moved if ((low <= moved) & (moved <= high)).all() else None
            root = np.where(
                moved < low, low + (root - low) / 10, np.where(moved > high, high - (high - root) / 10, moved)
            )
        return None

    def _read(self, expressions: list[sp.Expr], unknowns: Array) -> Array:
        point = {**self._known, **dict(zip(self._unknowns, np.moveaxis(unknowns, -1, 0), strict=True))}
        values = [np.broadcast_to(self._gauge.read(e, point), unknowns.shape[:-1]) for e in expressions]
        return np.stack(values, axis=-1)
