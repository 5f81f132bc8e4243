"""How long a transient may lie still and yet change later, judged from each term of its equations."""

import numpy as np
import sympy as sp

from numeric.solvers.general.expressions import Array, compiled
from numeric.solvers.general.transient.lines import MethodOfLines

_PLACES = 9
_LATER = np.geomspace(1, 1e30, 61)[:, None]
_NEGLIGIBLE = 1e-13


def slowest_time(lines: MethodOfLines, t: float, u: Array, crossing: float) -> float:
    """The time in which the weakest term would change the state `u`, if diffusion takes `crossing`.

    It is infinite while a given function of time has yet to do something new after `t`.
    """
    statement, sizes = lines.statement, lines.sizes(u)
    ends = [float(end) for region in lines.layouts for end in region]
    length = max(ends) - min(ends)
    point = {statement.x: np.linspace(min(ends), max(ends), _PLACES + 2)[1:-1], statement.t: t * _LATER}
    scales, derivatives = {}, set()
    for key, jet in (*statement.jets.items(), *statement.end_jets.items()):
        own = lines.slices[key[0] if isinstance(key, tuple) else key]
        size = scales[jet.value] = sizes[own.start] or 1
        point[jet.value] = u[np.linspace(own.start, own.stop - 1, _PLACES).astype(int)]
        point |= {jet.slope: size / length, jet.curvature: size / length**2, jet.rate: size / crossing}
        derivatives |= {jet.slope, jet.curvature, jet.rate}
    slowest = crossing
    for line in (*statement.equations.values(), *statement.conditions):
        terms = sp.Add.make_args(line)
        # A term that vanishes at this state still acts, at the rate that its derivative gives.
        changes = (sp.Add(*(abs(term.diff(v)) * size for v, size in scales.items())) for term in terms)
        strengths = tuple(abs(term) + change for term, change in zip(terms, changes, strict=True))
        by_time = np.fmax.reduce(compiled(tuple(point), strengths)(*point.values()), axis=1)
        now, is_derivative = by_time[0], [term.has(*derivatives) for term in terms]
        if not all(_is_established(each, np.fmax.reduce(now)) for each in by_time.T):
            return np.inf
        is_lasting = (now > 0) & (by_time[-1] >= now / 2)
        if any(is_derivative) and is_lasting.any():
            slowest = max(slowest, crossing * now[is_derivative].max() / now[is_lasting].min())
    return max(slowest, statement.marks.max(initial=0))


def _is_established(strength: Array, largest: float) -> bool:
    """Whether a term, sampled at the later times, stays negligible or keeps to one power of time."""
    with np.errstate(all="ignore"):
        bends = np.abs(np.diff(np.log(strength), 2))
    return bool(not (strength > _NEGLIGIBLE * largest).any() or (bends < 1e-9).all())
