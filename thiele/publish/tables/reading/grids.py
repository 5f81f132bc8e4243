"""The ways in which a file can be cut into rows of cells: one for each separator, or one for each sheet."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import islice, repeat
from pathlib import Path
from typing import Any, NamedTuple

from derive.support.errors import InputError, unknown_name
from derive.support.files import DAMAGED_ARCHIVE, decoded, read_bytes
from thiele.publish.ranges import MOST_ROWS

MOST_BYTES = 20_000_000
MOST_COLUMNS = 200
UNCOMPUTED = "a formula with no stored value"
"""The text of a spreadsheet's cell whose formula was never calculated."""
_MOST_UNPACKED_BYTES = 100_000_000
_LINES_TO_A_ROW = 3
_SHEET_ROWS = 2**20
_END = "\x00end"
_INVISIBLE = dict.fromkeys([0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = {**_INVISIBLE, **_FULL_WIDTH}
# A unit in brackets stays with the name before it.
_WORD = re.compile(
    r'"[^"]{0,200}"|[^ (\[]{0,200} ?(?:\[[^\]]{0,80}\]|\((?:[^()]|\([^()]{0,80}\)){0,80}\))|\S+'
)
_FORMULA_TAG = re.compile(rb"f(?<=[<:]f)[\s/>]")
_SEPARATORS = ("\t", ";", ",", "|", " ")


class Row(NamedTuple):
    number: int
    """As an editor or a spreadsheet shows it."""
    cells: list[str]
    """Trimmed, and without the empty ones at the end."""


@dataclass(frozen=True)
class Grid:
    rows: Callable[[], Iterator[Row]]
    """Those that are not empty."""
    separator: str | None = None
    sheet: str | None = None


def grids_of(path: Path, sheet: str | None, encoding: str | None, data: bytes | None = None) -> list[Grid]:
    data = read_bytes(path, MOST_BYTES) if data is None else data
    if data.startswith(b"PK\x03\x04"):
        return _sheets(path, data, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    if sheet is not None:
        raise InputError(f"{path} is not an xlsx file, so it has no sheet '{sheet}'.")
    # A spreadsheet may save a million empty rows after the last one.
    text = decoded(data, path, encoding).rstrip("\n" + "".join(_SEPARATORS))
    if text.count("\n") > _LINES_TO_A_ROW * MOST_ROWS:
        raise too_many_rows(path)
    return [Grid(partial(_text_rows, path, text, each), separator=each) for each in _SEPARATORS]


def too_many_rows(path: Path) -> InputError:
    return InputError(f"{path} has more rows than the limit of {MOST_ROWS:,}.")


def _row(number: int, cells: list[str]) -> Iterator[Row]:
    cells = [" ".join((cell if cell.isascii() else cell.translate(_PLAIN)).split()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    if cells:
        yield Row(number, cells)


def _text_rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        for number, line in enumerate(io.StringIO(text), 1):
            words = islice(_WORD.finditer(" ".join(line.split())), MOST_COLUMNS + 1)
            yield from _row(number, [word[0].strip('"') for word in words])
        return
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if cells != [_END]:
                    raise InputError(f"{path}, row {number}: a quotation mark is never closed.")
                return
            yield from _row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{path}, row {number}: a cell is too long, or a quotation mark is never closed."
        ) from None


def _sheets(path: Path, data: bytes, sheet: str | None) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise InputError(f"{path} unpacks to more than the limit of {_MOST_UNPACKED_BYTES // 10**6} MB.")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            # openpyxl gives a cell's value or its formula, never both.
            has_formulas = any(_FORMULA_TAG.search(archive.read(member)) for member in archive.infolist())
            formulas = load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
    except InputError:
        raise
    except DAMAGED_ARCHIVE:
        raise _unreadable(path) from None
    sheets = {each.title: each for each in book.worksheets}
    if sheet is not None and sheet not in sheets:
        raise unknown_name("sheet", sheet, sheets)
    names = [sheet] if sheet else [name for name in sheets if sheets[name].sheet_state == "visible"]
    return [
        Grid(partial(_sheet_rows, path, sheets[name], formulas and formulas[name]), sheet=name)
        for name in names
    ]


def _sheet_rows(path: Path, values: Any, formulas: Any) -> Iterator[Row]:
    """`formulas` is the same sheet with formulas in place of their values, or None if the file has none."""
    try:
        rows = zip(_cells(values), _cells(formulas) if formulas else repeat(repeat(None)), strict=False)
        for number, (cells, written) in enumerate(rows, 1):
            yield from _row(number, list(map(_cell_text, cells, written)))
    except DAMAGED_ARCHIVE:
        raise _unreadable(path) from None


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs record them wrongly, which would drop rows
    return (cells[: MOST_COLUMNS + 1] for cells in islice(sheet.iter_rows(), _SHEET_ROWS))


def _cell_text(cell: Any, written: Any) -> str:
    """A number gets back the trailing zeros that its format shows: 0.100 claims more than 0.1."""
    # The type "str" marks a formula that was calculated, and gave empty text.
    if cell.value is None and written and written.data_type == "f" and cell.data_type != "str":
        return UNCOMPUTED
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return "" if cell.value is None else str(cell.value)
    number = Decimal(repr(cell.value))
    if shown := re.match(r"[#,0]*0(?:\.(0+))?(E|%|$)", cell.number_format or ""):
        last = {"E": number.adjusted(), "%": -2, "": 0}[shown[2]] - len(shown[1] or "")
        if number.adjusted() - 17 < last < int(number.as_tuple().exponent):
            number = number.quantize(Decimal(1).scaleb(last))
    # The exponent marks it as a true number, which no decimal comma can be mistaken in.
    return f"{number:e}"


def _unreadable(path: Path) -> InputError:
    return InputError(f"{path} is not a readable xlsx file. Save it as .xlsx or CSV.")
