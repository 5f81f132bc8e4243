"""The value of a result at a point."""

from collections.abc import Mapping
from fractions import Fraction

from derive.records import Record
from derive.support.units import conversion
from numeric import catalogue
from numeric.digits.answer import Value, evidence_for, notes_on
from numeric.digits.certified import certified
from numeric.digits.converged import converged
from numeric.digits.inputs import read_inputs
from numeric.digits.rounding import DEFAULT_DIGITS, check_digits


def value(
    name: str, inputs: Mapping[str, object], digits: int | None = None, unit: str | None = None
) -> Value:
    """Bare numbers are SI. Without `digits` there are 15, or as many as a solver can stand behind."""
    check_digits(digits)
    record = catalogue.record(name)
    return value_at(record, read_inputs(record, inputs), digits, unit)


def value_at(record: Record, point: Mapping[str, Fraction], digits: int | None, unit: str | None) -> Value:
    """`point` is in SI and within the domain."""
    to_unit = conversion(unit, record.unit, record.symbol)
    notes = notes_on(record)
    if record.forms:
        asked = int(digits or DEFAULT_DIGITS)
        text, given = certified(record, point, asked, to_unit)
        values = [text]
        if given > asked:
            notes += ("The value is too near a tie to be rounded, so one more digit is given.",)
    else:
        values, given = converged(record, point, digits, to_unit)
        if len(values) > 1:
            notes += (f"There are {len(values)} steady states at this point, and all are given.",)
    return Value(
        result=record.name,
        symbol=record.symbol,
        symbol_latex=record.symbol_latex,
        values=tuple(values),
        digits=given,
        unit=unit or record.unit,
        evidence=evidence_for(record),
        approximates=record.approximates,
        notes=notes,
    )
