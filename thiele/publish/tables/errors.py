"""The errors of a compared column, for the study of their sizes and their order."""

import math
from collections.abc import Sequence
from decimal import Decimal
from statistics import median

from derive.support.errors import InputError
from derive.units.amounts import decimal_of
from numeric.values import Value
from thiele.publish.convergence import Comparison, MeshErrors, measured
from thiele.publish.tables.inputs import Inputs
from thiele.publish.tables.model import Column
from thiele.publish.tables.reading.headings import Wanted, places_of


def errors_of(
    column: Column, factor: Decimal, true: Sequence[Value], inputs: Inputs, by: str | None
) -> Comparison:
    """Blank cells are left out. With several steady states, the nearest counts."""
    rows = [row for row, cell in enumerate(column.cells) if cell]
    errors, roundings = [], []
    for row in rows:
        cell, states = Decimal(column.cells[row]), [Decimal(each) for each in true[row].values]
        errors.append(
            float(min(abs(cell * factor - each) for each in states)) if cell.is_finite() else math.inf
        )
        if cell.is_finite():
            roundings.append(max(_last_place(cell) * abs(float(factor)) / 2, _last_place(states[0])))
    varying = {
        each.name: [float(each.cells[row]) for row in rows]
        for each in inputs.columns
        if each.role == "input" and len(set(each.cells)) > 1
    }
    scale = max(abs(float(true[row].values[0])) for row in rows)
    # A few cells such as 1.0 say nothing of how many digits were printed.
    floor = max(median(roundings or [0.0]), 1e-15 * scale)
    levels = None if by is None else _levels(by, inputs, rows)
    return measured(true[0].result, MeshErrors(errors, varying, levels, floor), by, column.unit)


def check_levels(by: str, inputs: Inputs) -> None:
    """Before any value is computed."""
    _levels(by, inputs, [row for row, cell in enumerate(inputs.compared[0].cells) if cell])


def _last_place(number: Decimal) -> float:
    return float(Decimal(1).scaleb(int(number.as_tuple().exponent)))


def _levels(by: str, inputs: Inputs, rows: Sequence[int]) -> list[float]:
    columns = [each for each in inputs.columns if each.role in ("label", "input")]
    places = places_of(Wanted(by, None, by), [each.name for each in columns])
    if len(places) != 1:
        there = ", ".join(f"'{each.name[:40]}'" for each in columns[:20])
        raise InputError(f"--by needs one column '{by}', and finds {len(places) or 'none'} among {there}.")
    cells = columns[places[0]].cells
    numbers = {cell: decimal_of(cell) for cell in set(cells)}
    for row in rows:
        if not 0 < float(numbers[cells[row]] or 0) < math.inf:
            raise InputError(
                f"Row {inputs.numbers[row]}: {by} = '{cells[row][:40]}' is no mesh count or step."
                " It must be a positive number."
            )
    return [float(numbers[cells[row]] or 0) for row in rows]
