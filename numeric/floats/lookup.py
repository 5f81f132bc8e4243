"""Find a result's float64 function."""

import importlib
from collections.abc import Callable, Mapping

from derive import catalogue
from derive.records import Record
from numeric.floats.arguments import Floats
from numeric.floats.evaluation import slow_paths_expected


def function(result: "catalogue.Subject") -> Callable[..., Floats]:
    """Get the function of a result, which takes its parameters by name, as arrays."""
    record = catalogue.record(result)
    if record.is_generated:
        return getattr(importlib.import_module(f"numeric.functions.{record.topic}"), record.short_name)
    from numeric.floats.compiling import ResultFunction

    return ResultFunction(
        record.derived(), tuple(each.name for each in record.spare), record if record.delicate_ends else None
    )


def finest_value(record: Record, point: Mapping[str, float]) -> float:
    """Compute a result at one point, by the solver itself where its function is a spline."""
    from derive.codegen.splines.frames import FRAMES
    from numeric.solvers import dedicated

    with slow_paths_expected():
        if record.solver in FRAMES:
            return float(dedicated.floats(record.solver, **point))
        return float(function(record)(**point))


def accuracy_of(record: Record) -> float:
    """Estimate how far a result's function may be off, relative to the largest of its values."""
    if record.forms:
        return 1e-14 if record.is_generated else 1e-12
    from derive.codegen.splines.frames import FRAMES
    from numeric.values.converged import most_digits

    if record.solver in FRAMES:
        return FRAMES[record.solver].tolerance
    return 10.0 ** -min(10, most_digits(record))
