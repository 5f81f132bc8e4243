"""Places where abs, max, min or a list of cases switches.

One that lies between an element's end and its first node is seen by no resolution, so each gets a break.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy import Expr

from numeric.solvers.general.expressions import Array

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


def crossings(switch: Callable[[Array], Array], breaks: Array) -> tuple[Array, NDArray[np.bool_]]:
    """Along the last axis: a place in each of many small pieces, and whether the sign changes there."""
    starts = np.moveaxis(np.linspace(breaks[..., :-1], breaks[..., 1:], _PIECES, endpoint=False), 0, -1)
    places = np.concatenate([starts.reshape(*breaks.shape[:-1], -1), breaks[..., -1:]], axis=-1)
    places, values = np.broadcast_arrays(places, switch(places))
    low, high, is_above = places[..., :-1], places[..., 1:], values[..., :-1] > 0
    sizes = np.nan_to_num(np.abs(values))
    # Where the switch is zero but for rounding, both sides are the same.
    matters = np.maximum(sizes[..., :-1], sizes[..., 1:]) > 1e-15 * sizes.max(axis=-1, keepdims=True)
    changes = matters & (is_above != (values[..., 1:] > 0))
    for _ in range(_HALVINGS * bool(changes.any())):
        middle = (low + high) / 2
        is_before = (switch(middle) > 0) == is_above
        low, high = np.where(is_before, middle, low), np.where(is_before, high, middle)
    return high, changes
