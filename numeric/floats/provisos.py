"""Hold arrays of inputs against what a formula takes for granted."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from derive import catalogue
from derive.codegen.probe import Probe
from derive.evaluate.balls import evaluate
from derive.expression.tree import ZERO, names_in
from derive.model import Hazard, Result
from derive.records import Record
from derive.support.errors import LOG
from derive.support.turns import in_turn
from numeric.floats.arguments import Floats, point_at
from numeric.floats.evaluation import warn_of_slow_path
from numeric.values.closed_ends import restated
from numeric.values.forward import value_at
from numeric.values.inputs import check_names
from numeric.values.provisos import Unassumed, has_dead_core, warnings_at

_FEW = 1000
"""Cases that may be tested one by one without a word."""


@in_turn
def beyond_formula(result: Result, arrays: Mapping[str, Floats], shape: tuple[int, ...]) -> Any:
    """Mark the points where only a solver gives the value: past a dead core, or against an assumption.

    Other provisos warn or raise. What has run out stays so, and so of points that differ in time alone the
    latest is tried.
    """
    record, problem = catalogue.record(result), result.problem
    beyond = np.zeros(shape, bool)
    for row in _likely_outside(result, arrays, shape):
        list(warnings_at(record, point_at(arrays, shape, row)))
    if any(each.kind != Hazard.DEAD_CORE for each in result.provisos):
        is_profile = result.definition in problem.unknowns
        running = list(map(str, problem.variables if is_profile else [problem.time]))
        points, case_of = _cases(result, arrays, shape, running)
        warnings: list[str] = []
        unassumed = np.zeros(len(points), bool)
        for number, point in enumerate(points):
            try:
                warnings += warnings_at(record, point)
            except Unassumed:
                unassumed[number] = True
        for warning in dict.fromkeys(warnings):
            LOG.warning(warning)
        beyond |= unassumed[case_of]
    if record.proviso(Hazard.DEAD_CORE):
        points, case_of = _cases(result, arrays, shape, list(map(str, problem.positions)))
        beyond |= np.array([has_dead_core(record, point) for point in points], bool)[case_of]
    return beyond


@in_turn
def mend_delicate_ends(record: Record, arrays: Mapping[str, Floats], values: Floats) -> None:
    """Overwrite the formula's values at those closed ends where the problem has others, or refuse them."""
    parameters = {each.name: each for each in record.parameters + record.spare}
    cases = np.zeros(values.shape, int)
    for bit, (name, side) in enumerate(record.delicate_ends):
        end = ZERO if side == "zero" else getattr(parameters[name], side)
        if {name, *names_in(end)} <= arrays.keys():
            place = arrays[end.text] if names_in(end) else float(arb(evaluate(end, {})))
            cases |= (arrays[name] == place) << bit
    for case in np.unique(cases[cases > 0]):
        holding = restated(
            record, tuple(each for bit, each in enumerate(record.delicate_ends) if case >> bit & 1)
        )
        if holding is not record:
            check_names(record.name, holding.parameters, parameters.values(), arrays)
            for row in np.flatnonzero(cases == case).tolist():
                point = point_at(arrays, values.shape, row)
                found = value_at(
                    replace(holding, delicate_ends=()), point, 17 if holding.forms else None, None
                )
                values.flat[row] = float(found)


def _likely_outside(result: Result, arrays: Mapping[str, Floats], shape: tuple[int, ...]) -> Iterator[int]:
    """Yield, for each end of a region, the index of the point that lies furthest beyond it in float64."""
    for distance in (each.expression for each in result.provisos if each.kind == Hazard.OUTSIDE):
        roots = (
            result.roots if distance is not None and distance.has(*(r.symbol for r in result.roots)) else ()
        )
        known = {*result.parameters, *(root.symbol for root in roots)}
        if distance is not None and distance.free_symbols <= known and 0 not in shape:
            with np.errstate(all="ignore"):
                probe = Probe({each: arrays[each.name] for each in result.parameters}, roots)
                distances = np.nan_to_num(np.broadcast_to(probe(distance), shape))
            if distances.min() < 0:
                yield int(distances.argmin())


def _cases(
    result: Result, arrays: Mapping[str, Floats], shape: tuple[int, ...], running: Sequence[str]
) -> tuple[list[dict[str, Fraction]], Any]:
    """Group points that differ only in the `running` arguments. Return each one's latest, and the groups."""
    columns = {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
    case_of = np.zeros(int(np.prod(shape)), int)
    for name, column in columns.items():
        if name not in running and arrays[name].size > 1:
            ranks = np.unique(column, return_inverse=True)[1]
            case_of = np.unique(case_of * len(column) + ranks, return_inverse=True)[1]
    times = columns.get(str(result.problem.time), np.zeros(case_of.size))
    latest = np.full(case_of.max(initial=-1) + 1, -np.inf)
    np.maximum.at(latest, case_of, times)
    candidates = np.flatnonzero(times == latest[case_of])
    rows = candidates[np.unique(case_of[candidates], return_index=True)[1]]
    if len(rows) > _FEW:
        warn_of_slow_path(
            result.name, len(rows), case_of.size, "are each held against the formula's provisos"
        )
    points = [{name: Fraction(column[row]) for name, column in columns.items()} for row in rows]
    return points, case_of.reshape(shape)
