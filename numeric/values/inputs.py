"""Hold the inputs that a user gives against a result's parameters."""

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction

from flint import arb

from derive.evaluate import Undefined
from derive.evaluate.balls import Number, evaluate, exact, is_exact, precision, sign, tightened
from derive.expression.tree import Term, names_in
from derive.records import Parameter, Record
from derive.records.record import described
from derive.support.errors import InputError, unknown_name
from derive.units.amounts import MOST_EXPONENT, text_of, to_si, unit_in
from derive.units.conversion import conversion
from numeric.values.rounding import rounded

_BITS, _ARITHMETIC_BITS = 1024, 5000
_ROUNDING = Fraction(1, 10**15)


def check_names(
    result: str, parameters: Iterable[Parameter], spare: Collection[Parameter], given: Collection[str]
) -> None:
    """Refuse names that are neither parameters nor spare ones, and parameters that are not given."""
    known = {parameter.name: parameter for parameter in parameters}
    for name in given:
        if name not in known and all(name != each.name for each in spare):
            takes = ", ".join(map(described, known.values())) or "no more parameters"
            nearest = str(unknown_name("parameter", name, known)).partition(" Choices:")[0]
            raise InputError(f"{nearest} {result} takes {takes}.")
    missing = [described(parameter) for name, parameter in known.items() if name not in given]
    if missing:
        raise InputError(f"{result} needs {', '.join(missing)}.")


def read_inputs(
    record: Record, inputs: Mapping[str, object], unknown: str | None = None
) -> dict[str, Fraction]:
    """Every parameter but the unknown, and the spare ones given, in SI and within their domains."""
    parameters = [parameter for parameter in record.parameters if parameter.name != unknown]
    check_names(record.name, parameters, record.spare, inputs)
    point = {}
    for parameter in (*parameters, *(each for each in record.spare if each.name in inputs)):
        try:
            point[parameter.name] = amount(inputs[parameter.name], parameter.standard, parameter.name)
        except InputError as error:
            raise InputError(f"{error} Expected: {described(parameter)}.") from None
    check_domain(record, point)
    return point


def amount(given: object, si_unit: str | None, name: str) -> Fraction:
    """Convert an input to SI. Its number may be arithmetic, as in "ln(2)/300 1/s"."""
    try:
        return to_si(given, si_unit, name)
    except InputError:
        text = " ".join(text_of(given).split())
        unit = unit_in(text)
        arithmetic = text.removesuffix(unit)
        if not re.search(r"[-+*/^×·(]|pi", arithmetic.lstrip("+-")) or re.search(r"[:,\[]", arithmetic):
            raise
        if (number := _worked_out(arithmetic)) is None:
            raise
    return conversion(unit, si_unit, name).to_si(number)


def _worked_out(arithmetic: str) -> Fraction | None:
    """An irrational number gets more digits than any answer has."""
    from derive.notation.reading.formula import declare, read_one

    with suppress(InputError, Undefined), precision(_ARITHMETIC_BITS):
        (term,) = read_one(arithmetic, declare(whole_names=True)).sides
        number = evaluate(term, {})
        if number == 0 or arb(10) ** -MOST_EXPONENT < abs(arb(number)) < arb(10) ** MOST_EXPONENT:
            return as_fraction(number)
    return None


def as_fraction(number: Number) -> Fraction:
    """Convert an exact number, or the middle of a ball, to a fraction."""
    number = number if is_exact(number) else tightened(number.mid())
    return Fraction(int(number.p), int(number.q))


def check_domain(record: Record, point: Mapping[str, Fraction]) -> None:
    numbers = {name: exact(number) for name, number in point.items()}
    # Plain ends first: with L = -1 the fault is in L, not in 0 <= z <= L.
    for parameter in sorted(record.parameters + record.spare, key=lambda each: len(_named_by_ends(each))):
        if parameter.name in point and not is_inside(parameter, numbers):
            shown = [parameter.name, *sorted(_named_by_ends(parameter) & set(point))]
            values = " with ".join(f"{name} = {_every_digit(point[name])}" for name in shown)
            hint = record.origin.range_advice
            raise InputError(
                f"{values} is out of range. Expected: {described(parameter)}.{hint * (not shown[1:])}"
            )
    for cause in broken_requirements(record, numbers):
        raise InputError(f"{record.name} has no value for these data: {cause}.")


def broken_requirements(record: Record, point: Mapping[str, Number]) -> list[str]:
    """List the causes for which inputs, each within its own range, are impossible together."""
    with precision(_BITS):
        return [
            cause
            for inequality, cause in record.requires
            if names_in(inequality) <= point.keys() and evaluate(inequality, point) is False
        ]


def _every_digit(number: Fraction) -> str:
    """Write a number with all its digits, as rounding could put it on the end that it just misses."""
    for digits in (12, 20, 40, 200):
        if Fraction(text := brief(exact(number), digits)) == number:
            return text
    return brief(exact(number), 20)


def onto_ends(record: Record, point: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """The closed ends that values miss by no more than a program's rounding, as 1.0000000000000002 does."""
    numbers = {name: exact(number) for name, number in point.items()}
    ends = {}
    for each in record.parameters:
        for end, is_open in ((each.low, each.low_open), (each.high, each.high_open)):
            if not is_open and names_in(end) <= point.keys() and not is_inside(each, numbers):
                with precision(_BITS):
                    there = evaluate(end, numbers)
                if is_exact(there) and abs(numbers[each.name] - there) <= abs(there) * exact(_ROUNDING):
                    ends[each.name] = as_fraction(there)
    return ends


def is_inside(parameter: Parameter, point: Mapping[str, Number]) -> bool:
    return all(
        side in (inward, None) or (side == 0 and not is_open)
        for side, inward, is_open in (
            (_side_of(parameter.low, parameter.name, point), 1, parameter.low_open),
            (_side_of(parameter.high, parameter.name, point), -1, parameter.high_open),
        )
    )


def ends_reached(record: Record, point: Mapping[str, Number]) -> dict[str, str]:
    """The parameters that sit exactly on a closed end of their domain, and on which."""
    return {
        each.name: end
        for each in record.parameters
        for end, term, is_open in (("high", each.high, each.high_open), ("low", each.low, each.low_open))
        if not is_open and _side_of(term, each.name, point) == 0
    }


def brief(number: Number, digits: int = 12) -> str:
    """Round a number for a message, without trailing zeros."""
    if not arb(number).is_finite():
        return "-inf" if number < 0 else "inf"
    mantissa, e, exponent = (rounded(number, digits) or rounded(number.mid(), digits) or "?").partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def _named_by_ends(parameter: Parameter) -> set[str]:
    return names_in(parameter.low) | names_in(parameter.high)


def _side_of(end: Term, name: str, point: Mapping[str, Number]) -> int | None:
    """Find on which side of an end a parameter lies, or None if the end has no value yet."""
    if not names_in(end) <= point.keys():
        return None
    try:
        with precision(_BITS):
            return sign(point[name] - evaluate(end, point))
    except Undefined:
        return None
