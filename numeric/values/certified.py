"""Certified digits: raise the precision until every point of the enclosure rounds alike."""

import time
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from math import log2

from flint import arb

from derive.evaluate import Undefined
from derive.evaluate.balls import Number, exact, precision
from derive.expression.tree import INFINITY, Op, contains, negative
from derive.records import Form, Record
from derive.support.errors import InputError, NotConverged
from derive.units.conversion import Conversion
from numeric.values.answer import Assumption, Computed
from numeric.values.inputs import ends_reached
from numeric.values.roots import enclose_form
from numeric.values.rounding import rounded

_AMPLE_BITS, _AMPLE_FOR_CONTOURS = 2**14, 800
_MOST_BITS = 2**23
_SECONDS_PAST_AMPLE = 2
_NEAR_A_TIE = "The value is too near a tie to be rounded, so one more digit is given."


class NoRealValue(InputError):
    """A formula has no real value, as with a logarithm on the wrong branch. Its problem may have one."""


def precisions(digits: int, is_costly: bool = False) -> Iterator[tuple[int, bool]]:
    """Yield rising precisions in bits, each with whether it is ample short of a vast cancellation."""
    bits = int(digits * log2(10)) + 64
    ample = max(_AMPLE_FOR_CONTOURS, bits + 1) if is_costly else _AMPLE_BITS
    while bits < ample:
        yield bits, False
        bits *= 2
    if is_costly:
        yield bits, True
        return
    deadline = time.thread_time() + _SECONDS_PAST_AMPLE
    yield bits, True
    while (bits := 2 * bits) <= _MOST_BITS and time.thread_time() < deadline:
        yield bits, True


def form_for(record: Record, point: Mapping[str, Number]) -> Form:
    ends = ends_reached(record, point) if len(record.forms) > 1 else {}
    return next((form for form in record.forms if form.ends == ends), record.forms[0])


def assumptions_of(form: Form) -> tuple[Assumption, ...]:
    """List what an enclosure of this form leaves unproved."""
    found = []
    if form.roots:
        found.append(Assumption("the root is unique", "sampled"))
    if form.is_limit:
        found.append(Assumption("the formula tends to the limit that algebra found for it here", "sampled"))
    return tuple(found)


def in_unit(number: Number, unit: Conversion) -> Number:
    return (number - exact(unit.offset)) / exact(unit.factor)


def certified(
    record: Record,
    point: Mapping[str, Fraction],
    digits: int,
    unit: Conversion,
    formed: Callable[[], Mapping[str, Number]] = dict,
) -> Computed:
    """Prove the digits asked for, or one more if the value is too near a tie to round.

    `formed` encloses, at the working precision, those parameters that `point` can only come near.
    """
    numbers = {name: exact(number) for name, number in point.items()}
    form = form_for(record, numbers)
    simplified = bool(form.ends)
    for bits, ample in precisions(digits, contains(form.expression, Op.INVERSE)):
        with precision(bits):
            numbers.update(formed())
            number = _enclosed(form, numbers)
            if not simplified and (number is None or (ample and not (number > 0 or number < 0))):
                # No ball can prove an exact zero or cross a removable singularity. Algebra can.
                form, simplified = _simplified(record, point) or form, True
                number = _enclosed(form, numbers)
            if number is None or form.expression in (INFINITY, negative(INFINITY)):
                kind = NoRealValue if number is None else InputError
                raise kind(
                    f"{record.name} has no finite real value at this point, nor one limit from every side."
                )
            number = in_unit(number, unit)
            for count in (digits, digits + 1) if ample else (digits,):
                if text := rounded(number, count):
                    notes = (_NEAR_A_TIE,) if count > digits else ()
                    return Computed((text,), count, "certified", assumptions_of(form), notes)
    if number.is_finite() and number.contains(0):
        size = arb(number.abs_upper()).str(1, radius=False)
        raise NotConverged(f"{record.name} is within {size} of zero here, but no digit of it can be proved.")
    raise NotConverged(f"No digit of {record.name} can be proved at this point: it may have no real value.")


def _enclosed(form: Form, point: Mapping[str, Number]) -> Number:
    """Enclose the form's value in a ball, or return None where it is undefined."""
    try:
        return enclose_form(form, point)
    except Undefined:
        return None


def _simplified(record: Record, point: Mapping[str, Fraction]) -> Form | None:
    from derive.records.limits import form_at_point

    return form_at_point(record.derived(), point)
