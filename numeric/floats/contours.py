"""The float64 function of a result that is computed as contour integrals."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from flint import arb

from derive import catalogue
from derive.codegen.primitives import UNDERFLOW
from derive.codegen.probe import Probe
from derive.codegen.sampling import Spread, sample
from derive.evaluate import Undefined
from derive.evaluate.balls import exact, precision
from derive.evaluate.inverse_arrays import expression_function
from derive.evaluate.running_error import picked
from derive.model import Hazard, Result
from derive.model.domains import domains_of
from derive.records import Record
from derive.support.budget import OutOfTime, within
from derive.support.errors import ThieleError
from numeric.floats.arguments import Arguments, Floats, checked_arrays, point_at
from numeric.floats.evaluation import warn_of_slow_path
from numeric.values.forward import value_at
from numeric.values.roots import enclose_form

_BLOCK = 16_000
"""Points at a time. Arrays under 128 kB stay in the cache, and the allocator reuses them."""
_BITS = (120, 240, 480, 1100)
"""The last is enough for terms of an ordinary size to cancel down to an underflow."""
_TRIED, _SEED, _SPREAD, _SECONDS = 30, 20, Spread(-3, 2), 0.5


def contour_function(result: Result) -> Callable[[Arguments], Floats]:
    roots = [root.symbol for root in result.roots]
    function = expression_function([*result.parameters, *roots], result.computed)

    def block(*arrays: Any) -> Any:
        with np.errstate(all="ignore"):
            probe = Probe(dict(zip(result.parameters, arrays, strict=True)), result.roots)
            # Any number below the first eigenvalue serves, and 0 is one.
            return function(*arrays, *(np.nan_to_num(probe(root)) for root in roots))

    def evaluate(arguments: Arguments) -> Floats:
        arrays, shape = checked_arrays(arguments)
        values = in_blocks(block, arrays, shape)
        unsure = np.flatnonzero(~np.isfinite(values))
        warn_of_slow_path(result.name, unsure.size, values.size)
        if not unsure.size:
            return values[()]
        record = replace(catalogue.record(result), provisos=())
        for row in unsure.tolist():
            values.flat[row] = _by_many_digits(record, point_at(arrays, shape, row))
        return values[()]

    return evaluate


def _by_many_digits(record: Record, point: Mapping[str, Fraction]) -> float:
    """Enclose a value ever more tightly. One that underflows is 0, since a zero never gives a digit."""
    numbers = {name: exact(number) for name, number in point.items()}
    for bits in _BITS:
        with precision(bits), suppress(Undefined):
            ball = arb(enclose_form(record.forms[0], numbers))
            if ball.rel_accuracy_bits() > 53:
                return float(ball)
            if ball.abs_upper() < UNDERFLOW:
                return 0.0
    return float(value_at(record, point, 17, None).value)


def in_blocks(function: Callable[..., Any], arrays: Mapping[str, Floats], shape: tuple[int, ...]) -> Floats:
    """Apply a function of flat columns a block at a time. An argument that does not vary stays a scalar."""
    columns = [
        each.flat[0] if each.size == 1 else np.broadcast_to(each, shape).ravel() for each in arrays.values()
    ]
    values = np.empty(int(np.prod(shape)))
    with np.errstate(all="ignore"):
        for start in range(0, len(values), _BLOCK):
            rows = slice(start, start + _BLOCK)
            values[rows] = function(*picked(columns, rows))
    return values.reshape(shape)


def contour_accuracy(result: Result, kernel: Callable[..., Any]) -> str:
    """Measure an export's quadrature against certified values, and say in words how it did."""
    drawn = sample(domains_of(result), _TRIED, _SEED, _SPREAD)
    columns = {symbol.name: drawn[symbol] for symbol in result.parameters}
    record, errors, lost = catalogue.record(result), [], 0
    regions = tuple(each for each in record.provisos if each.kind == Hazard.OUTSIDE)
    record = replace(record, provisos=regions, fallback=None)
    with np.errstate(all="ignore"):
        values = np.atleast_1d(kernel(*columns.values()))
    for row, value in enumerate(values):
        point = {name: Fraction(float(column[row])) for name, column in columns.items()}
        with suppress(ThieleError, OutOfTime):  # there is nothing to hold it against
            true = float(within(_SECONDS, partial(value_at, record, point, 17, None)).value)
            if np.isnan(value):
                lost += 1
            else:
                errors.append(abs(value - true) / max(abs(true), UNDERFLOW))
    return (
        "It gives NaN where eight digits are not assured, as where its terms all but cancel."
        f" Of {len(errors) + lost} points with arguments from 1e{_SPREAD.lowest} to 1e{_SPREAD.highest},"
        f" {lost} gave NaN, and the worst relative error of the rest was {max(errors, default=0):.1e}."
    )
