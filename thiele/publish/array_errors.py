"""Compare arrays with a result's float64 function."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from derive import catalogue
from derive.support.errors import InputError
from derive.units.conversion import conversion
from numeric.floats import Floats
from numeric.floats.arguments import arrays_of
from numeric.floats.lookup import accuracy_of
from numeric.floats.requirements import physical_function
from thiele.publish.convergence import Comparison, MeshErrors, measured

_VALUES, _LEVELS = "the values", "the levels"


def compare(
    result: "catalogue.Subject", values: Any, inputs: Mapping[str, Any], by: Any, unit: str | None
) -> Comparison:
    record, given = catalogue.record(result), dict(inputs)
    needed = [each.name for each in record.parameters]
    known = {*needed, *(each.name for each in record.spare)}
    label = by if isinstance(by, str) else None if by is None else "level"
    if isinstance(by, str):
        if by not in given:
            raise InputError(f"by='{by}' needs the levels too, as {by}=...")
        by = given[by] if by in known else given.pop(by)
    if given.keys() - known or set(needed) - given.keys():
        takes = ", ".join(needed) or "no parameters"
        raise InputError(f"{record.name} takes {takes}, and was given {', '.join(given) or 'none'}.")
    columns = _flat({**given, _VALUES: values} | ({} if by is None else {_LEVELS: by}))
    varying = {key: columns[key] for key in given if np.any(columns[key] != columns[key][0])}
    true = physical_function(record)(**{key: varying.get(key, columns[key][0]) for key in needed})
    to_si = conversion(unit, record.standard, record.name).to_si
    true = (true - float(to_si(Fraction(0)))) / float(to_si(Fraction(1)) - to_si(Fraction(0)))
    errors = np.where(np.isfinite(columns[_VALUES]), np.abs(columns[_VALUES] - true), np.inf)
    sample = MeshErrors(
        errors.tolist(),
        {key: column.tolist() for key, column in varying.items()},
        None if by is None else columns[_LEVELS].tolist(),
        accuracy_of(record) * float(np.max(np.abs(true))),
    )
    return measured(record.name, sample, label, unit or record.unit)


def _flat(given: Mapping[str, Any]) -> dict[str, Floats]:
    """Columns of one length. With a list of arrays for values, any other list has an item for each mesh."""
    values = given[_VALUES]
    if _LEVELS in given and isinstance(values, list | tuple) and values and np.ndim(values[0]):
        levels = given[_LEVELS]
        given = {**given, _LEVELS: list(levels) if np.iterable(levels) else levels}
        for name, each in given.items():
            if isinstance(each, list | tuple) and len(each) != len(values):
                raise InputError(
                    f"There are values for {len(values)} meshes, but {len(each)} items in {name}."
                )
        by_mesh = {name for name, each in given.items() if isinstance(each, list | tuple)}
        meshes = [
            _broadcast({name: each[n] if name in by_mesh else each for name, each in given.items()})
            for n in range(len(values))
        ]
        return {name: np.concatenate([mesh[name] for mesh in meshes]) for name in given}
    return _broadcast(given)


def _broadcast(given: Mapping[str, Any]) -> dict[str, Floats]:
    arrays, shape = arrays_of(given)
    if shape != arrays[_VALUES].shape:
        raise InputError(f"The values have shape {arrays[_VALUES].shape}, but the inputs make it {shape}.")
    if not arrays[_VALUES].size:
        raise InputError("There are no values to compare.")
    return {name: np.broadcast_to(array, shape).ravel() for name, array in arrays.items()}
