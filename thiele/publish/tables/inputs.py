"""The input columns of a table: the rows of a file, crossed with every range."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from itertools import product
from math import prod

from derive.records import Parameter, Record
from derive.support.errors import InputError
from derive.units.amounts import decimal_of
from derive.units.conversion import conversion
from numeric.values.inputs import check_names
from thiele.publish.ranges import MOST_ROWS, axis_of, plain
from thiele.publish.tables.model import Column
from thiele.publish.tables.reading.headings import Wanted
from thiele.publish.tables.reading.rows import FileColumn, Rows, TableFile, read_rows

_FROM_COLUMN = re.compile(r"(?:([^@*]+)\*)?\s*@(.+)")


@dataclass(frozen=True)
class Inputs:
    count: int
    columns: list[Column]
    numbers: list[int]
    """Each row's number in the file. Empty without one."""
    compared: list[Column]
    """Those among the columns that are to be compared, one to a result."""
    messages: list[str]


def gather(
    records: Sequence[Record], given: Mapping[str, object], source: TableFile | None, compare: Sequence[str]
) -> Inputs:
    parameters = _parameters(records)
    names = " with ".join(record.name for record in records)
    spare = [each for record in records for each in record.spare]
    check_names(names, parameters.values(), spare, {*given, *parameters} if source else given)
    parameters = {each.name: each for each in spare if each.name in given} | parameters
    named = {
        name: found
        for name, text in given.items()
        if isinstance(text, str) and (found := _FROM_COLUMN.fullmatch(text))
    }
    axes = {name: axis_of(name, each) for name, each in given.items() if name not in named}
    for name, axis in axes.items():
        conversion(axis.unit, parameters[name].standard, name)
    rows = Rows([], [], [])
    if source:
        wanted = [
            Wanted(name, each.standard, named[name][2].strip() if name in named else None, each.meaning)
            for name, each in parameters.items()
            if name not in axes
        ]
        wanted += [
            Wanted(each.symbol, each.standard, heading, compared=True)
            for each, heading in zip(records, compare, strict=False)
        ]
        if not wanted:
            raise InputError(
                f"Every parameter has a value already, so nothing is left to read from {source.path}."
            )
        rows = read_rows(source, wanted, [Wanted(name, parameters[name].standard) for name in axes])
    elif named:
        raise InputError(f"{min(named)}={given[min(named)]} names a column, so it needs --from FILE.")
    sizes = [len(rows.numbers) or 1, *(len(axis.numbers) for axis in axes.values())]
    if prod(sizes) > MOST_ROWS:
        raise InputError(f"That makes {prod(sizes):,} rows, and the limit is {MOST_ROWS:,}.")
    if compare and prod(sizes[1:]) > 1:
        raise InputError("A compared cell has one true value, so give no range with --compare.")
    file_rows, *places = zip(*product(*map(range, sizes)), strict=True)
    factors = {name: found[1] for name, found in named.items() if found[1]}
    columns, compared = [], {}
    for read in rows.columns:
        read = replace(read, cells=[read.cells[row] for row in file_rows])
        columns += _from_file(read, parameters, factors)
        if read.wanted and read.wanted.compared:
            compared[read.wanted.name] = columns[-1]
    for (name, axis), indices in zip(axes.items(), places, strict=True):
        texts = list(map(plain, axis.numbers))
        column = _input(parameters[name], [texts[index] for index in indices], axis.unit)
        columns.append(replace(column, role="fixed") if len(texts) == 1 else column)
    numbers = [rows.numbers[row] for row in file_rows] if source else []
    return Inputs(prod(sizes), columns, numbers, [compared[heading] for heading in compare], rows.messages)


def _parameters(records: Sequence[Record]) -> dict[str, Parameter]:
    parameters: dict[str, Parameter] = {}
    for record in records:
        for each in record.parameters:
            first = parameters.setdefault(each.name, each)
            if first.unit != each.unit:
                raise InputError(
                    f"{each.name} is in {each.unit or 'no stated unit'} for {record.name}, but in "
                    f"{first.unit or 'no stated unit'} for another result. Make separate tables."
                )
    return parameters


def _input(parameter: Parameter, cells: list[str], unit: str) -> Column:
    return Column(parameter.name, "input", cells, unit or parameter.unit, parameter.latex)


def _from_file(
    read: FileColumn, parameters: Mapping[str, Parameter], factors: Mapping[str, str]
) -> list[Column]:
    wanted = read.wanted
    if wanted is None:
        return [Column(read.heading, "label", read.cells)]
    if wanted.compared:
        return [Column(wanted.name, "compared", read.cells, read.unit or None)]
    if wanted.quantity not in factors:
        return [_input(parameters[wanted.quantity], read.cells, read.unit)]
    factor = decimal_of(factors[wanted.quantity])
    if factor is None:
        raise InputError(f"The factor '{factors[wanted.quantity]}' for {wanted.quantity} is not a number.")
    exactly = Context(prec=5000)
    scaled = [plain(exactly.multiply(factor, Decimal(cell))) for cell in read.cells]
    return [Column(read.heading, "label", read.cells), _input(parameters[wanted.quantity], scaled, read.unit)]
