"""Evaluate a result over arrays, each point by the cheapest means that is accurate there.

These are the form as derived, if it has only faults that show; the stable form; and many digits.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from functools import partial, reduce
from typing import Any

import numpy as np

from derive import catalogue
from derive.codegen.primitives import UNDERFLOW
from derive.support.errors import LOG, InputError, NotConverged
from numeric.floats.arguments import Arguments, Floats, arrays_at, arrays_of, check_domains, checked_arrays

Kernel = Callable[..., Any]
Exact = Callable[[Mapping[str, Fraction]], float]
Index = tuple[slice, ...]

_BLOCK = 2**16
"""Points at a time, which keeps a long formula's intermediate arrays small and in the cache."""
_IS_EXPECTED = ContextVar("slow paths are expected", default=False)


def evaluate(
    exact: str | Exact,
    formula: Kernel,
    arguments: Arguments,
    reach: float,
    quick: Kernel | None = None,
    name: str = "",
) -> Floats:
    """Evaluate the stable `formula`, and use `exact` beyond `reach` and where the formula is not finite.

    `exact` is a function of one point, or the name of a result whose certified value is to be used.
    `quick` is right wherever it neither overflows, underflows nor divides by zero.
    `name` stands in messages if `exact` is a function.
    """
    arrays, shape = arrays_of({parameter.name: given for parameter, given in arguments.items()})
    if quick:
        check_domains(arguments, arrays)
        faults: list[str] = []
        with np.errstate(all="call", call=lambda fault, _: faults.append(fault)):
            values = np.asarray(quick(*arrays.values()))
        if not faults:
            return values[()]
    else:
        values = np.empty(shape)
    bounds = {name: (array.min(), array.max()) for name, array in arrays.items() if array.size}
    if not all(
        each.is_fixed and each.holds(np.array(bounds.get(each.name, ())), {}).all() for each in arguments
    ):
        check_domains(arguments, arrays)

    by_digits = partial(_certified, exact) if isinstance(exact, str) else exact
    unsure = [name for name, (least, most) in bounds.items() if least < 1 / reach or most > reach]
    slow = 0
    with np.errstate(all="ignore"):
        for index in _blocks(shape):
            block = {key: _part(array, index) for key, array in arrays.items()}
            out = np.atleast_1d(values[index] if index else values)
            if quick:
                size = np.abs(out)
                places = np.nonzero(~((size > UNDERFLOW) & (size < np.inf)))
                out[places] = fresh = formula(*_picked(block, out, places))
            else:
                out[...] = fresh = formula(*block.values())
            beyond = [_beyond(block[name], reach) for name in unsure]
            if not np.isfinite(np.sum(fresh)) or any(np.any(mask) for mask in beyond):
                places = np.nonzero(reduce(np.logical_or, beyond, ~np.isfinite(out)))
                out[places] = _one_by_one(by_digits, [*block], _picked(block, out, places))
                slow += places[0].size
    warn_of_slow_path(exact if isinstance(exact, str) else name, slow, values.size)
    return values[()]


def by_solver(solver: str, arguments: Arguments) -> Floats:
    from numeric.solvers import dedicated

    arrays, _ = checked_arrays(arguments)
    return dedicated.floats(solver, **arrays)[()]


def by_spline(solver: str, formula: Kernel, arguments: Arguments) -> Floats:
    """Evaluate a spline's `formula`, and call the solver beyond its table, where the formula gives NaN."""
    arrays, shape = checked_arrays(arguments)
    values = np.empty(shape)
    with np.errstate(all="ignore"):
        for index in _blocks(shape):
            values[index] = formula(*(_part(array, index) for array in arrays.values()))
    beyond = np.isnan(values)
    if beyond.any():
        from numeric.solvers import dedicated

        warn_of_slow_path(solver, int(beyond.sum()), values.size, "lie beyond its table and need the solver")
        values[beyond] = dedicated.floats(solver, **arrays_at(arrays, beyond))
    return values[()]


@contextmanager
def slow_paths_expected() -> Iterator[None]:
    """Silence the warnings of slow paths, for work that chooses extreme points itself."""
    token = _IS_EXPECTED.set(True)
    try:
        yield
    finally:
        _IS_EXPECTED.reset(token)


def warn_of_slow_path(name: str, slow: int, count: int, why: str = "need many digits") -> None:
    if slow and not _IS_EXPECTED.get():
        LOG.warning(f"{name}: {slow} of {count} points {why}, which is far slower.")


def _blocks(shape: tuple[int, ...]) -> Iterator[Index]:
    """Yield slices of the leading axes, so that an argument which is constant along an axis stays small."""
    if not shape:
        yield ()
    elif math.prod(shape):
        rows = max(1, _BLOCK // math.prod(shape[1:]))
        for start in range(0, shape[0], rows):
            for rest in _blocks(shape[1:]):
                yield (slice(start, start + rows), *rest)


def _part(array: Floats, index: Index) -> Any:
    own = zip(index[len(index) - array.ndim :], array.shape, strict=True)
    return array[tuple(part if size > 1 else slice(None) for part, size in own)]


def _picked(block: Mapping[str, Any], out: Floats, places: tuple[Any, ...]) -> list[Any]:
    return [np.broadcast_to(values, out.shape)[places] for values in block.values()]


def _beyond(values: Any, reach: float) -> Any:
    size = np.abs(values)
    if size.min() >= 1 / reach and size.max() <= reach:
        return False
    return (size > reach) | ((size > 0) & (size < 1 / reach))


def _one_by_one(exact: Exact, names: list[str], columns: list[Any]) -> list[float]:
    points = list(zip(*(column.tolist() for column in columns), strict=True)) if columns else [()]
    found = {point: exact(dict(zip(names, map(Fraction, point), strict=True))) for point in set(points)}
    return [found[point] for point in points]


def _certified(name: str, point: Mapping[str, Fraction]) -> float:
    from numeric.values import value

    try:
        return float(value(name, point, digits=18).value)
    except InputError as error:
        where = ", ".join(f"{parameter} = {float(number)}" for parameter, number in point.items())
        raise InputError(f"{where}: {error}") from None
    except NotConverged:  # no ball can prove a zero, but a float needs no proof
        from numeric.values.reference import reference_value

        return float(reference_value(catalogue.result(name), point, 18))
