"""The profiles across a system, solved from its statement for round values at which they show something."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import sympy as sp

from derive.expression.sampling import place
from derive.support.errors import InputError, NotConverged
from numeric.crosscheck.sampling import draw
from numeric.solvers import general
from numeric.solvers.general.expressions import parameters_of
from thiele.publish.figures.data import Floats
from thiele.publish.figures.defaults import round_number
from thiele.publish.figures.system.scene import Scene, coefficient

_TRIALS, _POINTS, _TOLERANCE = 4, 121, 1e-2
_FOURIER_NUMBERS = (0.02, 0.1, 0.5)
_GOOD_ENOUGH = 0.5


@dataclass(frozen=True)
class ProfileCurve:
    unknown: sp.Expr
    time: float | None
    x: Floats
    y: Floats


@dataclass(frozen=True)
class DrawnProfiles:
    values: dict[sp.Symbol, float]
    places: list[float]
    """Of the boundaries. An endless region is cut where all has settled."""
    curves: list[ProfileCurve]


def profiles(scene: Scene) -> DrawnProfiles | None:
    """None if the solver fails at every point tried."""
    found = []
    for trial in range(_TRIALS):
        with suppress(NotConverged, InputError):
            found.append(_solved(scene, _round_values(scene, trial)))
            if _clarity(found[-1]) >= _GOOD_ENOUGH:
                break
    return max(found, key=_clarity, default=None)


def _round_values(scene: Scene, trial: int) -> dict[sp.Symbol, float]:
    quantities = scene.result.quantities
    drawn = draw(parameters_of(scene.problem), quantities, trial)

    def ends_of(symbol: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
        return quantities[symbol.name].domain.low, quantities[symbol.name].domain.high

    # Two levels that are rounded to the same number would leave nothing to drive the transfer.
    ends = (each.place for each in scene.boundaries)
    levels = drawn.keys() - sp.Tuple(*scene.problem.equations, *ends).free_symbols
    taken: set[float] = set()

    def pick(symbol: sp.Symbol, low: float, high: float) -> float:
        value = drawn.get(symbol, math.nan)
        choices = (
            [round_number(value), round_number(value / 3), float(f"{value:.2g}")] if symbol in drawn else []
        )
        choices = [each for each in choices if low < each < high and not (symbol in levels and each in taken)]
        choices.append((low + high) / 2 if math.isfinite(high - low) else min(max(1, low + 1), high - 1))
        if symbol in levels:
            taken.add(choices[0])
        return choices[0]

    point = place(list(drawn), ends_of, lambda end, known: float(end.subs(known)), pick)
    return {symbol: point[symbol] for symbol in drawn}


def _solved(scene: Scene, values: dict[sp.Symbol, float]) -> DrawnProfiles:
    problem = scene.problem
    times = _times(scene, values)
    latest = {problem.time: times[-1] or 0.0} if problem.time else {}
    solutions = general.independent_solutions(scene.result, values | latest)
    solution = solutions[0]
    low, high = solution.extent(times[-1] or 0.0)
    margin = 0.25 * (high - low)
    first, *inner, last = scene.boundaries
    places = [
        low - margin * (first.kind == "far"),
        *(solution.measure(each.place, _TOLERANCE) for each in inner),
        high + margin * (last.kind == "far"),
    ]
    if not (np.diff(places) > 0).all():
        raise NotConverged("A region has no width.")
    position = {each.place: at for each, at in zip(scene.boundaries, places, strict=True)}
    curves = []
    for unknown in problem.fields:
        start, end = (
            position.get(each, at)
            for each, at in zip(problem.region_of(unknown), (places[0], places[-1]), strict=True)
        )
        x = start + (end - start) * np.linspace(1e-6, 1 - 1e-6, _POINTS)
        for time in times:
            at = {scene.coordinate: x} | ({problem.time: np.full(_POINTS, time)} if problem.time else {})
            y = solution.measure_along(unknown, dict(at), _TOLERANCE)
            curves.append(ProfileCurve(unknown, time, x, np.broadcast_to(y, x.shape)))
    return DrawnProfiles(values, places, curves)


def _times(scene: Scene, values: dict[sp.Symbol, float]) -> list[float | None]:
    """Three for one unknown between fixed ends, and otherwise one."""
    problem, kinds = scene.problem, [each.kind for each in scene.boundaries]
    if problem.time is None:
        return [None]
    if problem.period is not None:
        return [float(f"{float(problem.period.subs(values)) * share:.3g}") for share in (0.25, 0.5, 1)]
    usual = round_number(math.sqrt(abs(math.prod(scene.result.quantities[problem.time.name].typical))) or 1)
    times = [usual / 10, usual / 2, 2 * usual]
    if "far" not in kinds and "front" not in kinds and (crossing := _diffusion_time(scene, values)):
        times = [round_number(crossing * number) for number in _FOURIER_NUMBERS]
    return [*times] if len(problem.fields) == 1 and "front" not in kinds else [times[1]]


def _diffusion_time(scene: Scene, values: dict[sp.Symbol, float]) -> float | None:
    problem, x = scene.problem, scene.coordinate
    low, high = scene.boundaries[0].place, scene.boundaries[-1].place
    for equation in problem.equations:
        for unknown in problem.fields:
            if spreading := coefficient(equation, unknown.diff(x, 2)):
                time = (high - low) ** 2 * coefficient(equation, unknown.diff(problem.time)) / spreading
                time = (
                    time.subs(dict.fromkeys(problem.unknowns, sp.S.Half))
                    .subs(x, (low + high) / 2)
                    .subs(values)
                )
                if time.is_comparable and time.is_finite and time != 0:
                    return abs(float(time))
    return None


def _clarity(found: DrawnProfiles) -> float:
    """The dullest unknown counts: a level curve shows nothing, and neither does a step."""
    scores: dict[sp.Expr, float] = {}
    for curve in found.curves:
        rise = float(np.ptp(curve.y))
        if rise > 0:
            steepness = np.abs(np.diff(curve.y)).max() * _POINTS / rise
            score = min(1, rise / np.abs(curve.y).max()) * min(1, 5 / steepness)
            if curve.time is None and curve.y.min() < -0.01 * rise:  # a sink has taken more than there is
                score /= 4
            scores[curve.unknown] = max(score, scores.get(curve.unknown, 0))
    return min(scores.values(), default=0)
