"""The rows under a file's header, with the wanted columns as numbers."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from pathlib import Path

from derive.support.errors import InputError
from derive.units.amounts import decimal_of, split_unit
from derive.units.conversion import Conversion, conversion
from thiele.publish.ranges import MOST_ROWS, plain
from thiele.publish.tables.reading.cells import Marks, starts_as_number
from thiele.publish.tables.reading.grids import UNCOMPUTED, Row, grids_of, too_many_rows
from thiele.publish.tables.reading.header import Header, find_header, is_rule
from thiele.publish.tables.reading.headings import Wanted, bare_unit, name_in, places_of, unit_in

_MOST_CELLS = 2_000_000
_ROWS_OF_PROSE = 1000
_FAULTS_SHOWN = 10
_BLANK = re.compile(r"[-–—.…]*|n/?a", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[+-]?(?:nan|inf|infinity)|\*+|#[A-Z/0]+[!?A]", re.IGNORECASE)


@dataclass(frozen=True)
class TableFile:
    path: Path
    sheet: str | None = None
    decimal: str | None = None
    """"." or ",", where the file cannot show it."""
    encoding: str | None = None
    data: bytes | None = None
    """What was read already, from standard input. The path is then only a name for messages."""


@dataclass
class FileColumn:
    heading: str
    wanted: Wanted | None = None
    unit: str = ""
    unit_in_cells: bool = False
    cells: list[str] = field(default_factory=list)
    """A number is written with a decimal point and no unit. A compared cell may also be empty or "nan"."""


@dataclass(frozen=True)
class Rows:
    numbers: list[int]
    columns: list[FileColumn]
    messages: list[str]


def read_rows(source: TableFile, wanted: Sequence[Wanted], given: Sequence[Wanted] = ()) -> Rows:
    """`given` are parameters that have their values already, so that a column for one is a contradiction."""
    path = source.path
    header = find_header(path, grids_of(path, source.sheet, source.encoding, source.data), wanted)
    rows = _rows_under(header, path)
    headings = header.row.cells
    if header.grid.separator == " " and headings[0] in "#%":
        headings = headings[1:]
    columns = [FileColumn(heading) for heading in headings]
    messages = _claim_columns(columns, wanted, given, f"{path}, row {header.row.number}")
    used = {place: column for place, column in enumerate(columns) if column.wanted}
    rows = [row for row in rows if not _is_comment(row, used) and row.cells != header.row.cells]
    if uncomputed := [row.number for row in rows if _lacks_value(row, used)]:
        cure = "Open the file in a spreadsheet program, and save it."
        raise bad_rows(path, dict.fromkeys(uncomputed, f"it has {UNCOMPUTED}. {cure}"))
    if rows and _take_units(rows[0], used):
        del rows[0]
    while len(columns) > 1 and rows and len(rows[-1].cells) == 1 and not starts_as_number(rows[-1].cells[0]):
        messages.insert(0, f"Row {rows.pop().number} is taken for a footnote.")
    if not rows:
        raise InputError(f"{path} has no rows under its header.")
    if len(rows) > MOST_ROWS:
        raise too_many_rows(path)
    marks = Marks.of((cell for row in rows for cell in row.cells), header.grid.separator, source.decimal)
    faults: dict[int, str] = {}
    for row in rows:
        try:
            _read_row(row, columns, marks, header.grid.separator)
        except InputError as error:
            faults[row.number] = str(error)
    if faults:
        raise bad_rows(path, faults)
    kept = [column for column in columns if column.heading or any(column.cells)]
    return Rows([row.number for row in rows], kept, messages)


def bad_rows(path: Path, faults: Mapping[int, str]) -> InputError:
    lines = [f"{path}, row {number}: {fault}" for number, fault in islice(faults.items(), _FAULTS_SHOWN)]
    if len(faults) > _FAULTS_SHOWN:
        lines.append(f"... and {len(faults) - _FAULTS_SHOWN:,} more bad rows.")
    return InputError("\n".join(lines))


def _rows_under(header: Header, path: Path) -> list[Row]:
    under = (row for row in header.grid.rows() if row.number > header.row.number and not is_rule(row))
    rows, cells = [], 0
    for row in under:
        rows.append(row)
        cells += max(len(row.cells), len(header.row.cells))
        if len(rows) > MOST_ROWS + _ROWS_OF_PROSE:
            raise too_many_rows(path)
        if cells > _MOST_CELLS:
            raise InputError(f"{path} has more cells than the limit of {_MOST_CELLS:,}.")
    return rows


def _claim_columns(
    columns: list[FileColumn], wanted: Sequence[Wanted], given: Sequence[Wanted], where: str
) -> list[str]:
    headings = [column.heading for column in columns]
    messages = []
    # Columns that the user has named go first, and are then out of the running.
    for each in sorted(wanted, key=lambda each: each.heading is None):
        places = places_of(each, ["" if column.wanted else column.heading for column in columns])
        if not places:
            there = ", ".join(f"'{heading[:40]}'" for heading in headings[:20] if heading)
            cure = (
                ""
                if each.heading
                else f" Name its column with {each.name}=@COLUMN, or give {each.name}=NUMBER."
            )
            raise InputError(f"{where}: no column for '{each.name}' among {there}.{cure}")
        if len(places) > 1:
            twins = " and ".join(f"{place + 1} ('{headings[place]}')" for place in places)
            raise InputError(f"{where}: columns {twins} could each be {each.name}. Rename one.")
        column = columns[places[0]]
        try:
            column.wanted, (column.unit, message) = each, unit_in(column.heading, each)
        except InputError as error:
            raise InputError(f"{where}, {error}") from None
        if message or each.name not in (column.heading, name_in(column.heading)):
            messages.append(message or f"Column '{column.heading}' is read as {each.name}.")
    for each in given:
        if any(name_in(column.heading) == each.name and not column.wanted for column in columns):
            raise InputError(f"{where}: {each.name} is given twice, as a column and as {each.name}=...")
    return messages


def _is_comment(row: Row, used: Mapping[int, FileColumn]) -> bool:
    """Not a spreadsheet's #N/A, and not a row that is labelled #1."""
    if not row.cells[0].startswith("#") or _NOT_FINITE.fullmatch(row.cells[0]):
        return False
    return not all(place < len(row.cells) and starts_as_number(row.cells[place]) for place in used)


def _lacks_value(row: Row, used: Mapping[int, FileColumn]) -> bool:
    return UNCOMPUTED in row.cells and any(row.cells[place : place + 1] == [UNCOMPUTED] for place in used)


def _take_units(row: Row, used: Mapping[int, FileColumn]) -> bool:
    """Whether the row is a second line of the header, with the units."""
    cells = {place: row.cells[place] for place in used if place < len(row.cells) and row.cells[place]}
    if not cells or any(starts_as_number(cell) and not cell.startswith("1/") for cell in cells.values()):
        return False
    units = {place: unit for place, cell in cells.items() if (unit := bare_unit(cell))}
    with suppress(InputError):
        for place, unit in units.items():
            _check_unit(used[place], unit)
        for place, unit in units.items():
            used[place].unit = unit
        return True
    return False


def _check_unit(column: FileColumn, unit: str) -> None:
    assert column.wanted is not None
    quantity, si_unit = column.wanted.quantity, column.wanted.si_unit
    fresh = not column.unit and not any(column.cells)
    if conversion(unit, si_unit, quantity) != conversion(column.unit, si_unit, quantity) and not fresh:
        raise InputError(f"{column.wanted.name} is in {unit} here, but in {column.unit or 'SI units'} above.")


def _read_row(row: Row, columns: list[FileColumn], marks: Marks, separator: str | None) -> None:
    extra = len(row.cells) - len(columns)
    # A spreadsheet's cells cannot slip sideways, so a remark beside its table does no harm.
    if (extra > 0 and separator) or (extra and separator == " "):
        hint = " Is a decimal comma splitting a number?" if separator == "," else ""
        raise InputError(f"it has {len(row.cells)} cells, and the header has {len(columns)}.{hint}")
    for column, cell in zip(columns, row.cells + [""] * -extra, strict=False):
        column.cells.append(_number(cell, column, marks) if column.wanted else _label(cell, marks))


def _number(cell: str, column: FileColumn, marks: Marks) -> str:
    assert column.wanted is not None
    name = column.wanted.name
    if column.wanted.compared and (_BLANK.fullmatch(cell) or _NOT_FINITE.fullmatch(cell)):
        return "" if _BLANK.fullmatch(cell) else "nan"
    if not cell:
        raise InputError(f"{name} is empty.")
    number, unit = split_unit(marks.with_point(cell), name)
    if not isinstance(number, Decimal):
        raise InputError(f"{name} = '{cell}' is not a decimal number.")
    if unit:
        _check_unit(column, unit)
        if not column.unit:
            column.unit, column.unit_in_cells = (
                unit,
                conversion(unit, column.wanted.si_unit, name) != Conversion(),
            )
    elif column.unit_in_cells:
        raise InputError(f"{name} has no unit here, but is in {column.unit} above.")
    # 1.2e3 claims two digits, which 1200 would not show.
    return f"{number:e}" if column.wanted.compared and int(number.as_tuple().exponent) > 0 else plain(number)


def _label(cell: str, marks: Marks) -> str:
    """As it stands, except that a number is spelled like the others."""
    with suppress(InputError):
        if re.search("[.,e]", cell) and (number := decimal_of(marks.with_point(cell))) is not None:
            return plain(number)
    return cell
