"""A result as it is laid out against a user's data, and the groups that those data form."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np
import sympy as sp

from derive.model import Result
from derive.notation.writing import default_latex
from derive.records import Record
from derive.steps import NON_NEGATIVE
from numeric.values.groups import own_point
from thiele.publish.figures.data import Floats


def in_data(result: Result, asked: Record) -> Result:
    if asked.forming is None:
        return result
    quantities = {
        each.name: replace(
            result.quantity,
            name=each.name,
            latex=default_latex(each.name),
            meaning=each.meaning,
            unit=each.unit,
            domain=NON_NEGATIVE,
        )
        for each in asked.parameters
    }
    parameters, quantities = tuple(map(sp.Symbol, quantities)), {**result.quantities, **quantities}
    return replace(result, parameters=parameters, quantities=quantities).found_in(asked.origin)


def own_inputs(asked: Record, inputs: Mapping[str, Floats]) -> dict[str, Floats]:
    if asked.forming is None:
        return dict(inputs)
    rows = zip(*np.broadcast_arrays(*map(np.atleast_1d, inputs.values())), strict=True)
    points = [own_point(asked.forming, dict(zip(inputs, map(Fraction, row), strict=True))) for row in rows]
    columns = {
        each.name: np.array([float(point[each.name]) for point in points])
        for each in asked.forming.record.parameters
    }
    return {name: column if np.ptp(column) else column[0] for name, column in columns.items()}
