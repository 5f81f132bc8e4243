"""Solve problems whose unknowns are numbers, each in its interval. One with no unknowns only integrates.

An interval may depend on other unknowns, which SciPy's bounds cannot.
"""

from contextlib import suppress
from functools import cache

import numpy as np
import sympy as sp

from derive.model import Problem
from derive.support.errors import InputError, NotConverged
from derive.support.iteration import newton
from numeric.solvers.general.expressions import Array, Numbers, residual
from numeric.solvers.general.measuring import Fields, Gauge
from numeric.solvers.general.solution import NumericalMethod, Solution

_ROOTS = NumericalMethod("root finding", 1e-10, levels=4)
_QUADRATURE = NumericalMethod("quadrature", 1e-10, levels=4)
_TRIALS, _STARTS, _ITERATIONS, _TOLERANCE = 200, 20, 100, 1e-13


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
        self._term_sizes = [sp.Add(*map(abs, sp.Add.make_args(r))) for r in self._residuals]
        self._jacobian = [r.diff(unknown) for r in self._residuals for unknown in self._unknowns]
        # Each level starts elsewhere, and must find the same root.
        self._random = np.random.default_rng(level)

    def solve(self) -> Fields:
        trials = self._trials()
        with np.errstate(all="ignore"):
            relative = np.abs(self._read(self._residuals, trials) / self._read(self._term_sizes, trials))
            for start in trials[np.argsort(relative.sum(axis=-1))[:_STARTS]]:
                with suppress(np.linalg.LinAlgError):
                    root, is_root = newton(start, self._correction, _TOLERANCE, _ITERATIONS, _projected)
                    if is_root:
                        return Fields(dict(zip(self._unknowns, root, strict=True)))
        names = ", ".join(map(str, self._unknowns))
        raise NotConverged(f"No solution for {names} was found within the stated range.")

    def _trials(self) -> Array:
        """Draw starting points from the intervals: uniformly, or by decades where one is unbounded."""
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

    def _correction(self, x: Array) -> tuple[list[np.ndarray], float]:
        """Return Newton's step with the bounds at its end, and its relative size, or zero if x is a root."""
        residuals = self._read(self._residuals, x)
        step = np.linalg.solve(self._read(self._jacobian, x).reshape(len(x), -1), residuals)
        if not np.isfinite(step).all():
            raise np.linalg.LinAlgError("The step is not finite.")
        moved = x - step
        low, high = (self._read([getattr(s, end) for s in self._spans], moved) for end in ("low", "high"))
        is_root = (np.abs(residuals) <= 1e-14 * self._read(self._term_sizes, x)).all()
        norm = 0.0 if is_root else np.abs(step / x).max(where=step != 0, initial=0)
        if norm < _TOLERANCE and not ((low <= moved) & (moved <= high)).all():
            raise np.linalg.LinAlgError("The root is not admissible.")
        return [step, low, high], norm

    def _read(self, expressions: list[sp.Expr], unknowns: Array) -> Array:
        point = {**self._known, **dict(zip(self._unknowns, np.moveaxis(unknowns, -1, 0), strict=True))}
        values = [np.broadcast_to(self._gauge.read(e, point), unknowns.shape[:-1]) for e in expressions]
        return np.stack(values, axis=-1)


def _projected(x: Array, correction: list[Array]) -> Array:
    """Take the step. An unknown that would leave its interval goes nine tenths of the way to the end."""
    step, low, high = correction
    moved = x - step
    return np.where(moved < low, low + (x - low) / 10, np.where(moved > high, high - (high - x) / 10, moved))
