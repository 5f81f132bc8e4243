"""Fill a table with values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from derive import catalogue
from derive.catalogue.data import in_terms_of
from derive.records import Record
from derive.support.errors import InputError, NotConverged
from derive.units.conversion import conversion
from numeric.values import Value
from numeric.values.answer import Evidence, notes_on
from numeric.values.forward import check_digits, value_at
from numeric.values.inputs import check_domain, onto_ends
from numeric.values.rounding import DEFAULT_DIGITS
from thiele.publish.convergence import Comparison
from thiele.publish.tables.comparing import (
    Tolerance,
    check_levels,
    digits_to_judge,
    errors_of,
    has_float_digits,
    heading_and_factor,
    judged,
    summary,
)
from thiele.publish.tables.inputs import Inputs, gather
from thiele.publish.tables.model import Column
from thiele.publish.tables.reading.rows import TableFile, bad_rows
from thiele.publish.tables.writing import Table

MOST_SOLVED_ROWS = 2_000
MOST_DIGITS_IN_ALL = 20_000_000

Point = dict[str, Fraction]
Progress = Callable[[Sequence[Point], str], Iterable[Point]]


def table(
    results: "catalogue.Subject | Sequence[catalogue.Subject]",
    inputs: Mapping[str, object],
    digits: int | None = None,
    unit: str | None = None,
    source: TableFile | None = None,
    compare: Sequence[str] = (),
    tolerance: Tolerance | None = None,
    progress: Progress = lambda points, name: points,
    by: str | None = None,
) -> Table:
    """Compute results side by side, over a grid of inputs, each a number, a sequence or a range as typed.

    Parameters that are not among the inputs come from `source`.
    `compare` names one of its columns for each result, as COLUMN or FACTOR*@COLUMN. `by` names the column of
    mesh counts or steps; without a tolerance, the cells then get no verdicts.
    """
    records = catalogue.distinct(map(catalogue.record, catalogue.several(results)))
    if not records:
        raise InputError("Name a result, as in: thiele table sphere.effectiveness phi=1,2,5")
    own = {each.name for record in records for each in (*record.parameters, *record.spare)}
    if source is None and (len(records) == 1 or inputs.keys() - own):
        records = [in_terms_of(record, inputs, shared=len(records) > 1) for record in records]
    for record in records:
        check_digits(record, digits)
    if compare and (source is None or not len(set(compare)) == len(compare) == len(records)):
        raise InputError("--compare needs --from FILE, and one column for each result, in their order.")
    if by is not None and len(compare) != 1:
        raise InputError("--by needs one result, and --compare COLUMN.")
    scaled = [heading_and_factor(text) for text in compare]
    if len(dict(scaled)) < len(scaled):
        raise InputError("--compare names one column twice.")
    gathered = gather(records, inputs, source, [heading for heading, _ in scaled])
    if by is not None:
        check_levels(by, gathered)
    units = _units(records, unit, gathered.compared)
    if gathered.count * len(records) * (digits or DEFAULT_DIGITS) > MOST_DIGITS_IN_ALL:
        raise InputError(f"That is more than the limit of {MOST_DIGITS_IN_ALL:,} digits in one table.")
    all_points = [_points(record, gathered, source) for record in records]
    columns, messages = list(gathered.columns), list(gathered.messages)
    notes = [note for record in records for note in notes_on(record)]
    found = []
    for record, points, its_unit in zip(records, all_points, units, strict=True):
        found.append(_values(record, progress(points, record.name), digits, its_unit, gathered, source))
        notes += [note for value in found[-1] for note in value.notes if note.startswith("Warning")]
        count = min(value.digits for value in found[-1])
        weakest: Evidence = "converged" if any(v.evidence == "converged" for v in found[-1]) else "certified"
        assumptions = tuple(dict.fromkeys(each for value in found[-1] for each in value.assumptions))
        columns.append(
            Column(
                record.name, "result", [], its_unit, record.symbol_latex, record, count, weakest, assumptions
            )
        )
    comparisons, tolerance = [], tolerance or Tolerance()
    for n, (read, (_, factor)) in enumerate(zip(gathered.compared, scaled, strict=True)):
        column = replace(read, unit=units[n])
        true = _true_values(records[n], all_points[n], found[n], column, tolerance, digits)
        comparisons.append(errors_of(column, factor, true, gathered, by))
        marked, *added = _comparison(column, factor, true, tolerance, by is None or tolerance.is_given)
        columns = [marked if each is read else each for each in columns] + added
        messages += _findings(marked, comparisons[-1], gathered, tolerance)
    if any(len(value.values) > 1 for values in found for value in values):
        notes.append("Some points have several steady states. Each has a row of its own.")
    columns = _named_apart(_by_state(columns, found))
    return Table(columns, tuple(dict.fromkeys(notes)), tuple(messages), tuple(comparisons))


def _units(records: list[Record], unit: str | None, compared: list[Column]) -> list[str | None]:
    """A unit is meant for the results that have one. A compared column sets its result's."""
    if compared:
        for record, column in zip(records, compared, strict=True):
            asked, stated = (conversion(each, record.standard, record.name) for each in (unit, column.unit))
            if unit and column.unit and asked != stated:
                raise InputError(f"Column '{column.name}' is in {column.unit} by its heading, not in {unit}.")
        return [column.unit or unit or record.unit for record, column in zip(records, compared, strict=True)]
    meant = [record for record in records if record.unit != "1"] or records
    for record in meant:
        conversion(unit, record.standard, record.name)
    return [unit if unit and record in meant else record.unit for record in records]


def _points(record: Record, inputs: Inputs, source: TableFile | None) -> list[Point]:
    """Convert every row to SI, and hold it against the domain before any row is computed."""
    given = {column.name: column for column in inputs.columns if column.role in ("input", "fixed")}
    points: list[Point] = [{} for _ in range(inputs.count)]
    if not record.forms and len(points) > MOST_SOLVED_ROWS:
        raise InputError(f"{record.name} is found numerically, so its limit is {MOST_SOLVED_ROWS:,} rows.")
    for parameter in (*record.parameters, *(each for each in record.spare if each.name in given)):
        column = given[parameter.name]
        to_si = conversion(column.unit, parameter.standard, parameter.name).to_si
        numbers = {cell: to_si(Fraction(Decimal(cell))) for cell in set(column.cells)}
        for point, cell in zip(points, column.cells, strict=True):
            point[parameter.name] = numbers[cell]
    faults = {}
    for index, point in enumerate(points):
        try:
            if source:
                point.update(onto_ends(record, point))
            check_domain(record, point)
        except InputError as error:
            if source is None:
                raise
            faults[inputs.numbers[index]] = str(error)
    if source and faults:
        raise bad_rows(source.path, faults)
    return points


def _values(
    record: Record,
    points: Iterable[Point],
    digits: int | None,
    unit: str | None,
    inputs: Inputs,
    source: TableFile | None,
) -> list[Value]:
    values: list[Value] = []
    try:
        for point in points:
            values.append(value_at(record, point, digits, unit))
    except (InputError, NotConverged) as error:
        row = len(values)
        cells = ", ".join(
            f"{each.name} = {each.cells[row]}" for each in inputs.columns if each.role == "input"
        )
        where = f"{source.path}, row {inputs.numbers[row]}" if source else f"At {cells or 'this point'}"
        raise type(error)(f"{where}: {error}") from None
    return values


def _true_values(
    record: Record,
    points: list[Point],
    shown: list[Value],
    column: Column,
    tolerance: Tolerance,
    digits: int | None,
) -> list[Value]:
    """Compute the true values to enough digits to judge the column by, whatever digits are shown."""
    if not any(column.cells):
        raise InputError(f"Column '{column.name}' holds no number to compare.")
    needed = digits_to_judge(column.cells, tolerance)
    true = []
    for point, value in zip(points, shown, strict=True):
        if value.evidence == "certified" and value.digits < needed:
            value = value_at(record, point, needed, column.unit)
        elif value.evidence == "converged" and digits is not None:
            value = value_at(record, point, None, column.unit)
        true.append(value)
    return true


def _comparison(
    column: Column, factor: Decimal, true: list[Value], tolerance: Tolerance, with_verdicts: bool
) -> list[Column]:
    """Give the compared column its verdicts, and add the columns that explain them."""
    outcomes = [
        judged(cell, value, tolerance, factor) for cell, value in zip(column.cells, true, strict=True)
    ]
    verdicts = [verdict for verdict, _ in outcomes]
    differences = Column("relative difference", "difference", [difference for _, difference in outcomes])
    if factor != 1:  # the unit is that of the product
        column = replace(column, unit=None)
    if not with_verdicts:
        return [column, differences]
    return [replace(column, verdicts=verdicts), differences, Column("verdict", "verdict", list(verdicts))]


def _findings(column: Column, errors: Comparison, inputs: Inputs, tolerance: Tolerance) -> list[str]:
    if not column.verdicts:
        return [str(errors)]
    findings = [summary(column.name, column.verdicts, inputs.numbers, tolerance)]
    if tolerance.is_given:
        findings.insert(0, str(errors))
    elif has_float_digits(column.cells, column.verdicts):
        findings.append(
            f"These look like a program's floats, and were held to their last digit. {errors}"
            " To allow for rounding or a solver's error, give --tolerance, such as 1e-12."
        )
    return findings


def _by_state(columns: list[Column], found: list[list[Value]]) -> list[Column]:
    """Fill the result columns, with a row for each steady state."""
    counts = [max(len(value.values) for value in row) for row in zip(*found, strict=True)]
    rows = [(row, state) for row, count in enumerate(counts) for state in range(count)]
    results = iter(found)
    filled = []
    for column in columns:
        if column.role != "result":
            verdicts = [column.verdicts[row] for row, _ in rows if column.verdicts]
            filled.append(replace(column, cells=[column.cells[row] for row, _ in rows], verdicts=verdicts))
            continue
        if max(counts) > 1 and not any(each.role == "state" for each in filled):
            filled.append(Column("state", "state", [str(state + 1) for _, state in rows]))
        values = [value.values for value in next(results)]
        # A single value belongs to every state.
        cells = [
            values[row][0] if len(values[row]) == 1 else "".join(values[row][state : state + 1])
            for row, state in rows
        ]
        filled.append(replace(column, cells=cells))
    return filled


def _named_apart(columns: list[Column]) -> list[Column]:
    """A file's column gives way if it has the name of one of ours, as in a table that is read back."""
    own = {column.name for column in columns if column.role not in ("label", "compared")}
    taken: set[str] = set()
    named = []
    for column in columns:
        stem = (
            f"given {column.name}"
            if column.role in ("label", "compared") and column.name in own
            else column.name
        )
        name, copy = stem or "column", 1
        while name in taken:
            name = f"{stem or 'column'} {(copy := copy + 1)}"
        taken.add(name)
        named.append(replace(column, name=name))
    return named
