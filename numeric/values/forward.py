"""The value of a result at a point."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

from flint import arb

from derive import catalogue
from derive.catalogue.data import in_terms_of
from derive.evaluate.balls import Number, exact
from derive.records import Record
from derive.support.errors import InputError, NotConverged, ThieleError
from derive.support.turns import in_turn
from derive.units.conversion import Conversion, conversion
from numeric.values.answer import Computed, Value
from numeric.values.certified import NoRealValue, certified
from numeric.values.closed_ends import record_at, untested_ends
from numeric.values.converged import converged, most_digits, refuse_too_many
from numeric.values.groups import notes_of, own_numbers, own_point
from numeric.values.inputs import read_inputs
from numeric.values.provisos import (
    DEAD_CORE,
    AcrossPole,
    Unassumed,
    assumptions_at,
    by_fallback,
    has_dead_core,
    warnings_at,
)
from numeric.values.rounding import DEFAULT_DIGITS, MOST_DIGITS


@in_turn
def value(
    result: "catalogue.Subject",
    inputs: Mapping[str, object],
    digits: int | None = None,
    unit: str | None = None,
) -> Value:
    """Compute a result from inputs as typed. Without `digits` there are 15, or as many as a solver allows."""
    record = in_terms_of(catalogue.record(result), inputs)
    check_digits(record, digits)
    return value_at(record, read_inputs(record, inputs), digits, unit)


def check_digits(record: Record, digits: int | None) -> None:
    whole = hasattr(digits, "__index__") and not isinstance(digits, bool)
    if whole and not record.forms:
        refuse_too_many(record, digits, most_digits(record))
    if digits is not None and not (whole and 1 <= digits <= MOST_DIGITS):
        raise InputError(f"digits must be a whole number from 1 to {MOST_DIGITS}, the most that is given.")


def value_at(record: Record, point: Mapping[str, Fraction], digits: int | None, unit: str | None) -> Value:
    """Compute a result at a point that is in SI and within its domain."""
    if (forming := record.forming) is None:
        found = _own_value(record, point, digits, unit)
        return replace(found, notes=(*found.notes, *notes_of(record, point, None)))
    formed = partial(own_numbers, forming, {name: exact(number) for name, number in point.items()})
    found = _own_value(forming.record, own_point(forming, point), digits, unit, formed)
    answer = _ball_of(found, conversion(unit, record.standard, record.symbol))
    return replace(found, notes=(*found.notes, *notes_of(record, point, answer)))


def _ball_of(found: Value, unit: Conversion) -> Number | None:
    """Enclose a value in SI, if it is a single one of an ordinary size."""
    if len(found.values) > 1 or len(found.value.partition("e")[2]) > 4:
        return None
    middle = Decimal(found.value)
    margin = Fraction(10) ** (middle.adjusted() + 1 - found.digits) if middle else 0
    low, high = (arb(exact(unit.to_si(Fraction(middle) + side * margin))) for side in (-1, 1))
    return low.union(high)


def _own_value(
    record: Record,
    point: Mapping[str, Fraction],
    digits: int | None,
    unit: str | None,
    formed: Callable[[], Mapping[str, Number]] = dict,
) -> Value:
    holding = record_at(record, {name: exact(number) for name, number in point.items()})
    computed = _within_provisos(
        holding, point, digits, conversion(unit, record.standard, record.symbol), formed
    )
    computed = computed._replace(assumptions=(*computed.assumptions, *untested_ends(holding, point)))
    return Value.of(record, computed, record.symbol, record.symbol_latex, unit or record.unit)


def _within_provisos(
    record: Record,
    point: Mapping[str, Fraction],
    digits: int | None,
    unit: Conversion,
    formed: Callable[[], Mapping[str, Number]] = dict,
) -> Computed:
    """Compute by the formula where its provisos hold and it has a value, and otherwise by the solver."""
    notes: tuple[str, ...] = ()
    try:
        notes = tuple(warnings_at(record, point))
    except Unassumed:
        record = by_fallback(record)
    except AcrossPole:
        if record.derived().problem.time is not None:
            raise
        record = by_fallback(record)  # the solver tells a true pole from one that cancels
    if has_dead_core(record, point):
        record, notes = by_fallback(record), (*notes, DEAD_CORE)
    if record.forms:
        try:
            found = certified(record, point, int(digits or DEFAULT_DIGITS), unit, formed)
        except (NoRealValue, NotConverged):
            with suppress(ThieleError):
                solved = _within_provisos(by_fallback(record), point, digits, unit)
                if all(map(Fraction, solved.values)):  # a solver's zero may be an underflow
                    return solved
            raise
    else:
        found = converged(record, point, digits, unit)
        if len(found.values) > 1:
            notes += (f"There are {len(found.values)} steady states at this point, and all are given.",)
    assumptions = (*found.assumptions, *assumptions_at(record, point, notes))
    return found._replace(assumptions=assumptions, notes=(*notes, *found.notes))
