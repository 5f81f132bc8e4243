"""Run a stable form over arrays in cache-sized blocks, with many digits wherever float64 cannot serve."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from numeric.floats.arguments import Argument, Floats, arrays_of, check_domains

Exact = Callable[[Mapping[str, Fraction]], float]
Index = tuple[slice, ...]

_BLOCK = 2**15
"""Points at a time: few enough for the intermediate arrays to stay in the processor's cache."""


def evaluate(
    exact: str | Exact, formula: Callable[..., Any], arguments: Sequence[Argument], reach: float
) -> Floats:
    """`exact` serves the points beyond `reach`, and those where the formula is not finite.

    It is a function of one point, or the name of a result whose certified value is to be used.
    """
    arrays, shape = arrays_of(arguments)
    values = np.empty(shape)
    with np.errstate(all="ignore"):
        if not values.size:
            check_domains(arguments, arrays)
        for index in _blocks(shape):
            block = {name: _part(array, index) for name, array in arrays.items()}
            out = values[index] if index else values
            doubtful = _checked(arguments, block, reach)
            out[...] = formula(*block.values())
            finite = np.isfinite(out)
            if doubtful is not None or not finite.all():
                rows = ~finite if doubtful is None else ~finite | doubtful
                out[rows] = _exactly(
                    partial(_certified, exact) if isinstance(exact, str) else exact, block, rows
                )
    return values[()]


def by_solver(solver: str, arguments: Sequence[Argument]) -> Floats:
    from numeric.solvers import dedicated

    arrays, _ = arrays_of(arguments)
    check_domains(arguments, arrays)
    return dedicated.floats(solver, **arrays)[()]


def _blocks(shape: tuple[int, ...]) -> Iterator[Index]:
    """Slices of the leading axes, so that an argument which is constant along an axis stays small."""
    if not shape:
        yield ()
    elif math.prod(shape):
        rows = max(1, _BLOCK // math.prod(shape[1:]))
        for start in range(0, shape[0], rows):
            for rest in _blocks(shape[1:]):
                yield (slice(start, start + rows), *rest)


def _part(array: Floats, index: Index) -> Any:
    own = index[len(index) - array.ndim :]
    return array[
        tuple(part if size > 1 else slice(None) for part, size in zip(own, array.shape, strict=True))
    ]


def _checked(arguments: Sequence[Argument], block: Mapping[str, Any], reach: float) -> Any:
    """Refuse what is outside the domain, and mark what is beyond reach: None if nothing is."""
    doubtful = None
    for argument in arguments:
        values = block[argument.name]
        least, most = float(values.min()), float(values.max())
        if argument.is_fixed:
            inside = argument.holds(least, block) and argument.holds(most, block)
        else:
            inside = argument.holds(values, block).all()
        if not inside:
            check_domains(arguments, block)
        if least < 1 / reach or most > reach:
            size = np.abs(values) if least < 0 else values
            if max(-least, most) > reach or not size.min() > 1 / reach:
                beyond = (size > reach) | ((size < 1 / reach) & (size > 0))
                if beyond.any():
                    doubtful = beyond if doubtful is None else doubtful | beyond
    return doubtful


def _exactly(exact: Exact, block: Mapping[str, Any], rows: Any) -> list[float]:
    columns = [np.broadcast_to(values, rows.shape)[rows].tolist() for values in block.values()]
    points = list(zip(*columns, strict=True)) if columns else [()]
    found = {point: exact(dict(zip(block, map(Fraction, point), strict=True))) for point in set(points)}
    return [found[point] for point in points]


def _certified(name: str, point: Mapping[str, Fraction]) -> float:
    from numeric.digits import value

    return float(value(name, point, digits=18).value)
