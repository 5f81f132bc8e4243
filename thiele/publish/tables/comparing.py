"""Hold a column of printed or computed numbers against the true values."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from statistics import median

from flint import arb

from derive.evaluate.balls import Number, precision
from derive.support.errors import InputError
from derive.units.amounts import decimal_of, to_si
from numeric.values import Value
from numeric.values.rounding import MOST_DIGITS, rounded
from thiele.publish.convergence import Comparison, MeshErrors, measured
from thiele.publish.tables.inputs import Inputs
from thiele.publish.tables.model import Column, Verdict
from thiele.publish.tables.reading.headings import Wanted, places_of

_SPARE_DIGITS = 12
_ROWS_NAMED = 10
_FLOAT_DIGITS = 14
_SCALED = re.compile(r"([^@*]+)\*\s*@(.+)")


@dataclass(frozen=True)
class Tolerance:
    """A cell may be off by `relative` times the true value plus `absolute`, in the column's unit.

    With neither, it must be the true value rounded to the digits that it shows.
    """

    relative: Fraction | None = None
    absolute: Fraction | None = None

    @classmethod
    def of(cls, relative: str | None, absolute: str | None) -> "Tolerance":
        numbers = [
            None if text is None else to_si(text, "1", option)
            for text, option in ((relative, "--tolerance"), (absolute, "--absolute"))
        ]
        if any(number is not None and number <= 0 for number in numbers):
            raise InputError("A tolerance must be positive, such as 1e-6 or 0.1%.")
        return cls(*numbers)

    @property
    def is_given(self) -> bool:
        return bool(self.relative or self.absolute)

    def __str__(self) -> str:
        kinds = (("relative", self.relative), ("absolute", self.absolute))
        parts = [f"{Decimal(size.numerator) / size.denominator:g} {kind}" for kind, size in kinds if size]
        return "within " + " plus ".join(parts) if parts else "to the digits printed"


def heading_and_factor(text: str) -> tuple[str, Decimal]:
    """Split COLUMN or FACTOR*@COLUMN into the heading and the factor."""
    scaled = _SCALED.fullmatch(text)
    if not scaled:
        return text, Decimal(1)
    factor = decimal_of(scaled[1].strip())
    if not factor:
        raise InputError(f"The factor '{scaled[1]}' for {scaled[2]} must be a number other than zero.")
    return scaled[2].strip(), factor


def has_float_digits(cells: Sequence[str], verdicts: Sequence[Verdict]) -> bool:
    """Whether a cell that is off was printed in full by a program, which does not mean every digit."""
    off = (cell for cell, verdict in zip(cells, verdicts, strict=True) if verdict == "off")
    return any(len(Decimal(cell).as_tuple().digits) >= _FLOAT_DIGITS for cell in off)


def digits_to_judge(cells: Sequence[str], tolerance: Tolerance) -> int:
    """Choose enough digits that the true value's own rounding decides nothing."""
    needed = max((len(Decimal(cell).as_tuple().digits) for cell in cells if cell), default=1)
    if tolerance.relative:
        needed = max(needed, len(str(int(1 / tolerance.relative))))
    return min(MOST_DIGITS, needed + _SPARE_DIGITS)


def judged(cell: str, value: Value, tolerance: Tolerance, factor: Decimal) -> tuple[Verdict, str]:
    """Give a cell's verdict and relative difference, against the nearest steady state."""
    if cell in ("", "nan"):
        return ("off" if cell else "blank"), ""
    with precision(4 * max(value.digits, len(cell)) + 100):
        claimed = arb(cell) * arb(str(factor))
        truth = min(value.values, key=lambda truth: abs(claimed - arb(truth)).mid())
        true = arb(truth)
        allowed = _last_place(cell) * arb(str(abs(factor))) / 2
        if tolerance.is_given:
            allowed = abs(true) * arb(str(tolerance.relative or 0)) + arb(str(tolerance.absolute or 0))
        doubt = 0 if true == 0 else _last_place(truth) / (2 if value.evidence == "certified" else 1)
        excess = abs(claimed - true) - allowed
        # So near the limit that many more digits cannot tell, it is a tie, which may go either way.
        sure = excess + doubt <= 0 or doubt < allowed / 1000
        verdict: Verdict = "off" if excess > doubt else "ok" if sure or true == 0 else "undecided"
        return verdict, "" if true == 0 else _difference(claimed - true, true, doubt)


def summary(name: str, verdicts: Sequence[Verdict], numbers: Sequence[int], tolerance: Tolerance) -> str:
    counts = Counter(verdicts)
    compared = len(verdicts) - counts["blank"]
    off = [str(number) for number, verdict in zip(numbers, verdicts, strict=True) if verdict == "off"]
    rows = ", ".join(off[:_ROWS_NAMED]) + ", ..." * (len(off) > _ROWS_NAMED)
    words = f"{name}: {counts['ok']} of {compared} cells agree {tolerance}"
    if off:
        words += f"; {len(off)} off, in row{'s' * (len(off) > 1)} {rows}"
    if counts["undecided"]:
        words += f"; {counts['undecided']} undecided, as the true value is not known to enough digits"
    return words + "."


def _last_place(decimal: str) -> Number:
    mantissa, _, exponent = decimal.partition("e")
    return arb(10) ** (int(exponent or 0) - len(mantissa.partition(".")[2]))


def _difference(gap: Number, true: Number, doubt: Number) -> str:
    return str(rounded((gap / abs(true)).mid(), 2)) if abs(gap) > doubt else "0"


def errors_of(
    column: Column, factor: Decimal, true: Sequence[Value], inputs: Inputs, by: str | None
) -> Comparison:
    """Measure the errors of a column's filled cells, each against the nearest steady state."""
    rows = [row for row, cell in enumerate(column.cells) if cell]
    errors, roundings = [], []
    for row in rows:
        cell, states = Decimal(column.cells[row]), [Decimal(each) for each in true[row].values]
        errors.append(
            float(min(abs(cell * factor - each) for each in states)) if cell.is_finite() else math.inf
        )
        if cell.is_finite():
            roundings.append(
                max(_last_place_as_float(cell) * abs(float(factor)) / 2, _last_place_as_float(states[0]))
            )
    varying = {
        each.name: [float(each.cells[row]) for row in rows]
        for each in inputs.columns
        if each.role == "input" and len(set(each.cells)) > 1
    }
    scale = max(abs(float(true[row].values[0])) for row in rows)
    # A few cells such as 1.0 say nothing of how many digits were printed.
    floor = max(median(roundings or [0.0]), 1e-15 * scale)
    levels = None if by is None else _levels(by, inputs, rows)
    return measured(true[0].result, MeshErrors(errors, varying, levels, floor), by, column.unit)


def check_levels(by: str, inputs: Inputs) -> None:
    """Refuse a faulty column of mesh counts or steps, before any value is computed."""
    _levels(by, inputs, [row for row, cell in enumerate(inputs.compared[0].cells) if cell])


def _last_place_as_float(number: Decimal) -> float:
    return float(Decimal(1).scaleb(int(number.as_tuple().exponent)))


def _levels(by: str, inputs: Inputs, rows: Sequence[int]) -> list[float]:
    columns = [each for each in inputs.columns if each.role in ("label", "input")]
    places = places_of(Wanted(by, None, by), [each.name for each in columns])
    if len(places) != 1:
        there = ", ".join(f"'{each.name[:40]}'" for each in columns[:20])
        raise InputError(f"--by needs one column '{by}', and finds {len(places) or 'none'} among {there}.")
    cells = columns[places[0]].cells
    numbers = {cell: decimal_of(cell) for cell in set(cells)}
    for row in rows:
        if not 0 < float(numbers[cells[row]] or 0) < math.inf:
            raise InputError(
                f"Row {inputs.numbers[row]}: {by} = '{cells[row][:40]}' is no mesh count or step."
                " It must be a positive number."
            )
    return [float(numbers[cells[row]] or 0) for row in rows]
