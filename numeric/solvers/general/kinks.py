"""Places where abs, max, min or a list of cases switches.

One that lies between an element's end and its first node is seen by no resolution, so each gets a break.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy import Expr, Symbol

from derive.support.iteration import bisection
from numeric.solvers.general.expressions import Array, along

_PIECES, _HALVINGS = 16, 52


def switches_in(expressions: Iterable[Expr]) -> list[Expr]:
    """What changes its sign at each. The innermost come first, as their breaks reveal the others."""

    def switches(node: sp.Basic) -> Iterator[Expr]:
        if isinstance(node, sp.Abs | sp.sign | sp.Heaviside):
            yield node.args[0]
        elif isinstance(node, sp.Max | sp.Min | sp.Rel):
            yield from (first - second for first, second in combinations(node.args, 2))

    nodes = (node for each in expressions for node in sp.postorder_traversal(each))
    return list(dict.fromkeys(switch for node in nodes for switch in switches(node)))


def crossings(
    switch: Callable[[Array], Array], breaks: Array, is_solved: bool = False
) -> tuple[Array, NDArray[np.bool_]]:
    """Along the last axis: a place in each of many small pieces, and whether the sign changes there."""
    starts = np.moveaxis(np.linspace(breaks[..., :-1], breaks[..., 1:], _PIECES, endpoint=False), 0, -1)
    places = np.concatenate([starts.reshape(*breaks.shape[:-1], -1), breaks[..., -1:]], axis=-1)
    places = _with_turns(switch, *np.broadcast_arrays(places, switch(places)))
    values = switch(places)
    low, high, is_above = places[..., :-1], places[..., 1:], values[..., :-1] > 0
    sizes = np.nan_to_num(np.abs(values))
    # Where a switch that is read from a solution is zero but for rounding, both sides are the same.
    noise = is_solved * 1e-15 * sizes.max(axis=-1, keepdims=True)
    matters = np.maximum(sizes[..., :-1], sizes[..., 1:]) > noise
    changes = matters & (is_above != (values[..., 1:] > 0))
    if changes.any():
        _, high = bisection(lambda x: (switch(x) > 0) == is_above, low, high, _HALVINGS, np.where)
    return high, changes


def given_kinks(expressions: Iterable[Expr], variable: Symbol, breaks: Array) -> Array:
    """Those that depend on the variable alone."""
    own = (switch for switch in switches_in(expressions) if switch.free_symbols == {variable})
    found = (crossings(along(switch, variable), breaks) for switch in own)
    return np.concatenate([[], *(places[changes] for places, changes in found)])


def _with_turns(switch: Callable[[Array], Array], places: Array, values: Array) -> Array:
    """Where the switch turns back towards its own side, it may have crossed zero twice between two places."""
    edges = [(0, 0)] * (places.ndim - 1) + [(1, 1)]
    sizes, around = np.pad(np.abs(values), edges, constant_values=np.inf), np.pad(places, edges, "edge")
    is_dip = (sizes[..., 1:-1] < sizes[..., :-2]) & (sizes[..., 1:-1] <= sizes[..., 2:])
    chosen = is_dip.reshape(-1, is_dip.shape[-1]).any(axis=0)
    low, high, side = (
        around[..., :-2][..., chosen],
        around[..., 2:][..., chosen],
        np.sign(values[..., chosen]),
    )
    for _ in range(_HALVINGS * bool(chosen.any())):
        left, right = low + 0.45 * (high - low), low + 0.55 * (high - low)
        falls = side * switch(left) > side * switch(right)
        low, high = np.where(falls, left, low), np.where(falls, high, right)
    return np.sort(np.concatenate([places, (low + high) / 2], axis=-1))
