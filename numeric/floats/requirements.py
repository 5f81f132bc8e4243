"""Hold arrays of inputs against the inequalities that physically possible ones meet together."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial, update_wrapper
from typing import Any

from numpy.typing import ArrayLike

from derive import catalogue
from derive.records import Record
from derive.support.errors import InputError
from numeric.floats.arguments import Floats, arrays_of
from numeric.floats.lookup import function


def physical_function(result: "catalogue.Subject") -> Callable[..., Floats]:
    """Get a result's function for a user. The cross-check samples the bare one instead."""
    record = catalogue.record(result)
    bare = function(record)
    if not record.requires:
        return bare
    return update_wrapper(partial(_if_possible, record, bare), bare, updated=())


def impossible_points(record: Record, given: Mapping[str, ArrayLike]) -> Iterator[tuple[Any, str]]:
    """Give the mask of the points that break each requirement, and its cause."""
    for inequality, cause in record.requires:
        from sympy import Symbol

        from derive.evaluate.arrays import array_function
        from derive.expression.symbolic import to_sympy

        arrays, symbols = arrays_of(given)[0], {name: Symbol(name) for name in given}
        holds = to_sympy(inequality, symbols)
        if holds.free_symbols <= set(symbols.values()):
            yield ~array_function(list(symbols.values()), [holds])(*arrays.values())[0], cause


def _if_possible(record: Record, bare: Callable[..., Floats], /, **given: ArrayLike) -> Floats:
    values = bare(**given)
    for mask, cause in impossible_points(record, given):
        if mask.any():
            raise InputError(f"{record.name} has no value for these data: {cause}.")
    return values
