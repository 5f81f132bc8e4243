"""Group errors by level, and find the order between levels."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from derive.support.errors import InputError
from thiele.publish.convergence.comparison import Comparison, Level

_NAMES_A_STEP = re.compile(r"h|d_?[xyzrt]|(Δ|delta).*|.*(step|spacing|width)", re.IGNORECASE)


class MeshErrors(NamedTuple):
    errors: Sequence[float]
    """Absolute, and infinite for a value that is not finite."""
    inputs: Mapping[str, Sequence[float]]
    """Those that vary."""
    levels: Sequence[float] | None
    floor: float


def measured(result: str, sample: MeshErrors, by: str | None, unit: str | None) -> Comparison:
    if sample.levels is None:
        whole = _level(None, range(len(sample.errors)), sample)
        return Comparison(result, (whole,), None, False, unit, sample.floor)
    groups: dict[float, list[int]] = {}
    for row, level in enumerate(sample.levels):
        if not 0 < level < math.inf:
            raise InputError(f"{by} = {level:g} is no mesh count or step: it must be positive.")
        # A step that was computed differs from row to row in its last bits.
        groups.setdefault(float(f"{level:.10g}"), []).append(row)
    is_step = _is_step(str(by), groups)
    ordered = sorted(groups, reverse=is_step)
    levels = [_level(int(level) if level.is_integer() else level, groups[level], sample) for level in ordered]
    for n in range(1, len(levels)):
        coarse, fine, ratio = levels[n - 1], levels[n], abs(math.log(ordered[n] / ordered[n - 1]))
        if all(sample.floor < each.largest < math.inf for each in (coarse, fine)):
            order, rms_order = math.log(coarse.largest / fine.largest), math.log(coarse.rms / fine.rms)
            levels[n] = replace(fine, order=order / ratio, rms_order=rms_order / ratio)
    return Comparison(result, tuple(levels), by, is_step, unit, sample.floor)


def _is_step(name: str, groups: Mapping[float, Sequence[int]]) -> bool:
    """The errors have no say, or a scheme that diverges would be turned round and pass."""
    if not all(level.is_integer() for level in groups):
        return True
    of_least, of_most = len(groups[min(groups)]), len(groups[max(groups)])
    if of_least != of_most:
        return of_least > of_most
    return bool(_NAMES_A_STEP.fullmatch(re.split(r"\s*[(\[]", name)[0]))


def _level(level: float | None, rows: Sequence[int], sample: MeshErrors) -> Level:
    worst = max(rows, key=sample.errors.__getitem__)
    rms = math.hypot(*(sample.errors[row] for row in rows)) / math.sqrt(len(rows))
    where = {name: values[worst] for name, values in sample.inputs.items()}
    return Level(level, len(rows), sample.errors[worst], rms, where)
