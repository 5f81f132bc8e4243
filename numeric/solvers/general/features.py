"""Narrow features of a problem's given functions, such as a thin active layer or a short pulse.

Two grids that both step over one would agree on a wrong answer. A feature sits where a function's argument,
or a power's base, comes nearest to zero. That argument is smooth, so a grid does find the place.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import ELSEWHERE, Array, along

_NARROW = 0.02
"""Of a finite region."""
_NARROW_FAR_OUT = 0.2
"""Of its distance from the start of an endless region, whose grids widen."""
_FAR = 1e15
_MOST_FEATURES = 20


class Feature(NamedTuple):
    centre: float
    width: float
    is_inside: bool


def narrow_features(expressions: Iterable[Expr], variable: Symbol, low: float, high: float) -> list[Feature]:
    """The expressions hold numbers for their parameters."""
    endless = np.isinf(high)
    grid = _grid(low, high)
    found = []
    for node in _given_functions(expressions, variable):
        function, argument = (along(part, variable) for part in (node, _argument(node, variable)))
        for centre in _nearest_zero(argument, grid):
            width, inside = _width(function, centre, grid[0], grid[-1]), grid[0] < centre < grid[-1]
            room = (
                (_NARROW_FAR_OUT * (centre - low) if inside else _FAR) if endless else _NARROW * (high - low)
            )
            if width < room:
                found.append(Feature(centre, width, inside))
    return found


def refuse_poles(expressions: Iterable[Expr], variable: Symbol, low: float, high: float) -> None:
    """A mesh that is symmetric about a pole would give a principal value for what diverges."""
    grid = _grid(low, high)
    for expression in expressions:
        others = expression.free_symbols - {variable}
        whole = along(expression.xreplace(dict.fromkeys(others, ELSEWHERE)), variable)
        for node in (
            each for each in _given_functions([expression], variable) if each.is_Pow and each.exp.is_negative
        ):
            for centre in _nearest_zero(along(node.base, variable), grid):
                room = min(centre - grid[0], grid[-1] - centre)
                if room <= 1e-9 * abs(centre):  # at an end, as in every sphere
                    continue
                far, near, nearer = np.abs(whole(centre + room * np.array([1e-3, 1e-7, 1e-11])))
                if 1e3 * far < near < nearer / 10:
                    raise NotConverged(f"A given function has a pole at {variable} = {centre:.6g}.")


def _grid(low: float, high: float) -> Array:
    endless = np.append(0, np.geomspace(1 / _FAR, _FAR, 4096))
    return low + (endless if np.isinf(high) else np.linspace(0, high - low, 4097))


def marks_of(features: Iterable[Feature]) -> Array:
    """Breaks for a mesh, which widen away from each feature."""
    steps = np.concatenate([[0], 2.0 ** np.arange(50), -(2.0 ** np.arange(50))])
    return np.unique([feature.centre + feature.width * steps for feature in features])


def _given_functions(expressions: Iterable[Expr], variable: Symbol) -> list[Expr]:
    nodes = sp.Tuple(*expressions).atoms(sp.Function, sp.Pow)
    own = (node for node in nodes if node.free_symbols == {variable} and not node.has(AppliedUndef))
    smooth = (node for node in own if not isinstance(node, sp.Piecewise) and not node.is_polynomial(variable))
    return sorted(smooth, key=sp.default_sort_key)


def _argument(node: Expr, variable: Symbol) -> Expr:
    return next(part for part in node.args if part.has(variable))


def _nearest_zero(argument: Callable[[Array], Array], grid: Array) -> Iterator[float]:
    def size(x: Array) -> Array:
        return np.nan_to_num(np.abs(argument(x)), nan=np.inf, posinf=np.inf)

    sizes = np.pad(size(grid), 1, constant_values=np.inf)
    before, here, after = sizes[:-2], sizes[1:-1], sizes[2:]
    is_least = (here < before) & (here <= after) & (np.maximum(before, after) * (1 - 1e-12) > here)
    for index in np.flatnonzero(is_least)[:_MOST_FEATURES]:
        places = grid
        for _ in range(14):
            places = np.linspace(places[max(index - 1, 0)], places[min(index + 1, len(places) - 1)], 17)
            index = size(places).argmin()
        yield float(places[index])


def _width(function: Callable[[Array], Array], centre: float, low: float, high: float) -> float:
    """The least distance over which it makes a quarter of its whole change. Infinite at a singularity."""
    distances = (high - low) * 0.5 ** np.arange(100 if high - low >= _FAR / 2 else 44)
    places = np.clip(centre + np.stack([distances, -distances]), low, high)
    with np.errstate(all="ignore"):
        changes = np.abs(function(places) - function(np.asarray(centre))).max(axis=0)
    finite = np.isfinite(changes)
    return float(distances[finite & (changes > changes[finite].max(initial=0) / 4)].min(initial=np.inf))
