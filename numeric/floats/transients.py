"""The kernel of a transient whose closed form cancels somewhere, whatever the rewrites do."""

from typing import Any

import numpy as np

from derive.codegen.formula import Formula
from derive.codegen.special import ROUTINES
from derive.evaluate.running_error import vouched_for, with_running_error
from derive.model import Result
from numeric.floats.arguments import arrays_at
from numeric.floats.contours import in_blocks
from numeric.floats.evaluation import Kernel
from numeric.floats.transforms import transform_function

_ROUGHEST = 6
"""The running estimate takes every routine to be off by at most this many roundings."""


def suits(result: Result, formula: Formula) -> bool:
    is_fine = formula.worst_routine_error <= _ROUGHEST
    return result.transform is not None and is_fine and not formula.roots and not formula.missing_routines


def transient_kernel(result: Result, formula: Formula, plain: Kernel) -> Kernel:
    """Use the stable form where its running error allows, then the transform's contour, and else give NaN."""
    by_name = {symbol.name: symbol for symbol in formula.domains}
    symbols = [by_name[parameter.name] for parameter in result.parameters]
    routines = {name: routine.call for name, routine in ROUTINES.items()}
    estimate, by_contour = (
        with_running_error(symbols, formula.expression, routines),
        transform_function(result),
    )

    def block(*columns: Any) -> Any:
        values, unsure = vouched_for(estimate, plain, columns)
        values[unsure] = np.nan
        return values

    def kernel(*arrays: Any) -> Any:
        named = {symbol.name: array for symbol, array in zip(symbols, arrays, strict=True)}
        values = in_blocks(block, named, np.broadcast_shapes(*map(np.shape, arrays)))
        if by_contour and (lost := np.isnan(values)).any():
            values[lost] = in_blocks(by_contour, arrays_at(named, lost), values[lost].shape)
        return values

    return kernel
