"""How fast a change travels through a region, which says how its grid must grow."""

import numpy as np
import sympy as sp

from derive.support.errors import InputError
from numeric.solvers.general.expressions import Array, along, compiled
from numeric.solvers.general.transient.grid import Depth, MeshPlan
from numeric.solvers.general.transient.restating import Ends
from numeric.solvers.general.transient.statement import TransientEquations

_UNBOUNDED = "The method of lines needs a finite diffusivity above zero, and a bounded flow."
_DISTANCES = np.geomspace(1e-15, 1e15, 1201)


def layout_of(statement: TransientEquations, ends: Ends, until: float, reach: float) -> MeshPlan:
    """`reach` is the depth in units of sqrt(D t)."""
    low, high = (float(end) if end.is_number else np.nan for end in ends)
    low = low if ends[0].is_number else 1.0 if np.isinf(high) else 0.0
    high = high if ends[1].is_number else low + 1
    endless = int(np.isinf(high)) - int(np.isinf(low))
    wall, inwards = (high, -1) if endless < 0 else (low, 1)
    middle = wall + inwards * 1e9 * (1 + abs(wall)) if endless else (low + high) / 2
    diffusivity, drift = _transport(statement, ends, np.array([middle]), until)[0]
    depths = []
    for end, side in ((low, 1), (high, -1)):
        near = np.array([1e6, 1e9]) * (1 + abs(wall)) if endless else np.array([1e-7, 1e-5]) * (high - low)
        own = _transport(statement, ends, (wall + inwards * near) if endless else end + side * near, until)[
            :, 0
        ]
        with np.errstate(all="ignore"):
            fall = np.round(12 * np.log(own[0] / own[1]) / np.log(near[1] / near[0])) / 12
        if not (0 < diffusivity < np.inf and np.isfinite(drift)):
            raise InputError(_UNBOUNDED)
        if fall > 0 or (endless and -2 < fall < 0):  # D = own (near/distance)^fall
            order = 1 + fall / 2
            depths.append(
                Depth((reach * order * np.sqrt(own[0] * near[0] ** fall)) ** (1 / order), 0.5 / order)
            )
        else:
            depths.append(Depth(reach * np.sqrt(diffusivity), 0.5))
    head_start = 2 * statement.earliest if np.isfinite(statement.earliest) else 0.0
    if endless:
        extent = _extent_of_start(statement, ends, wall, inwards)
        head_start = max(head_start, (extent / depths[0].size) ** (1 / depths[0].power))
        if drift * until > 1e6 * depths[0].size * until ** depths[0].power:
            raise InputError(_UNBOUNDED)
    return MeshPlan(endless, (depths[0], depths[1]), drift, head_start)


def _transport(statement: TransientEquations, ends: Ends, places: Array, until: float) -> Array:
    """At each place, the largest diffusivity and speed of flow so far, at the problem's given values."""
    times, found = until * np.geomspace(1e-4, 1, 17), []
    mobile = (each for each in statement.fields if each not in statement.immobile)
    for unknown in (each for each in mobile if statement.regions[each] == ends):
        jet, equation = statement.jets[unknown], statement.equations[unknown]
        ratios = [
            sp.expand_mul(equation.diff(each) / equation.diff(jet.rate))
            for each in (jet.curvature, jet.slope)
        ]
        for level in statement.levels:
            state = {symbol: sp.S.Zero for each in statement.jets.values() for symbol in each}
            state |= {statement.jets[each].value: level for each in statement.fields}
            found.append(
                compiled((statement.x, statement.t), tuple(each.xreplace(state) for each in ratios))(
                    places[:, None], times
                )
            )
    return np.fmax.reduce(np.abs(found), axis=(0, 2))


def _extent_of_start(statement: TransientEquations, ends: Ends, wall: float, inwards: int) -> float:
    extent = 0.0
    for unknown in (each for each in statement.fields if statement.regions[each] == ends):
        start = along(statement.initial[unknown], statement.x)(wall + inwards * _DISTANCES)
        change = np.abs(start - start[-1])
        extent = max(extent, _DISTANCES[~(change <= 1e-15 * change.max())].max(initial=0))
    if extent > _DISTANCES[-100]:
        raise InputError("In an endless region the method of lines needs a start that levels off quickly.")
    return extent
