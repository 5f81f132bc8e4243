"""Measure a float64 function against mpmath over its whole domain, in units of the condition number."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from derive.codegen.primitives import UNDERFLOW
from derive.codegen.sampling import Spread, sample
from derive.evaluate.precise.context import mp
from derive.model import Result
from derive.model.domains import domains_of
from derive.support.errors import InputError
from numeric.values.reference import reference_value

SWEPT = Spread(-12, 6)
_SEED = 20
"""This differs from the seeds of the points on which the generator chooses its rewrites."""


class WorstError(NamedTuple):
    error: float
    """The relative error is divided by max(1, condition number). It is infinite for a NaN or an overflow."""
    where: dict[str, float]


class Sweep:
    """Points that include the extremes of a result's domain, with their values at 50 digits."""

    def __init__(self, result: Result, count: int = 200, spread: Spread = SWEPT) -> None:
        self._result = result
        self.points: list[dict[str, float]] = []
        self._values = []
        drawn = sample(domains_of(result), count, _SEED, spread)
        for row in range(min(map(len, drawn.values()), default=1)):
            point = {symbol.name: float(drawn[symbol][row]) for symbol in result.parameters}
            try:
                value = reference_value(result, point)
            except InputError:
                continue  # a pole: there is nothing to hold a float against
            if abs(value) < np.finfo(float).max:
                self.points.append(point)
                self._values.append(value)

    @property
    def columns(self) -> dict[str, Any]:
        return {s.name: np.array([point[s.name] for point in self.points]) for s in self._result.parameters}

    def worst(self, floats: Any) -> WorstError:
        """Find the worst error among `floats`, which are a function's values at the points."""
        errors = [
            _relative_error(complex(got), true)
            for got, true in zip(np.broadcast_to(floats, len(self.points)), self._values, strict=True)
        ]
        worst = WorstError(0.0, self.points[0])
        for index in sorted(range(len(errors)), key=lambda index: -errors[index]):
            error, point = errors[index], self.points[index]
            if error <= worst.error:
                break  # dividing by a condition number can only make the rest smaller still
            if math.isfinite(error):
                error /= max(1.0, condition_number(self._result, point))
            if error > worst.error:
                worst = WorstError(error, point)
        return worst


def worst_float_error(result: Result, function: Callable[..., Any], count: int = 200) -> WorstError:
    sweep = Sweep(result, count)
    return sweep.worst(function(**sweep.columns))


def condition_number(result: Result, point: Mapping[str, float]) -> float:
    """Return the largest |x/f df/dx| over the parameters, which is what rounding one input would cost."""
    exact = {name: Fraction(value) for name, value in point.items()}
    value = reference_value(result, exact, 45)
    step = Fraction(1, 10**30)
    change = mp.mpf(0)
    for name in exact:
        try:
            moved = reference_value(result, {**exact, name: exact[name] * (1 - step)}, 45)
        except InputError:  # that side of an end is undefined
            moved = reference_value(result, {**exact, name: exact[name] * (1 + step)}, 45)
        change = max(change, abs(moved - value))
    if not value:
        return math.inf if change else 0.0
    return float(change / abs(value) / float(step))


def _relative_error(got: complex, true: Any) -> float:
    if got.imag or not math.isfinite(got.real):
        return math.inf
    if abs(true) < UNDERFLOW and abs(got) < 2 * UNDERFLOW:
        return 0.0
    return min(float(abs(got.real - true) / (abs(true) or UNDERFLOW)), 1e300)
