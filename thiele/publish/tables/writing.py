"""Write a table as text, CSV, JSON, Markdown or LaTeX, with what stands behind its values."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from types import ModuleType

from derive.support.errors import unknown_name
from thiele.publish.tables.model import Column, Contents

_PLAIN_NUMBER = re.compile(r"[+-]?[\d.]+(?:e[+-]?\d+)?|-")
_ROWS_AT_EACH_END = 10


class Table(Contents):
    """`table["phi"]` gives floats, so `pandas.DataFrame(dict(table))` works. `rows` keeps every digit."""

    def text(self, format: str = "text") -> str:
        """Write out the table as text, csv, json, markdown or latex."""
        check_format(format)
        return _WRITERS[format](self)

    def __str__(self) -> str:
        return self.text().rstrip("\n")

    def __repr__(self) -> str:
        lines, hidden = str(self).split("\n"), len(self.rows) - 2 * _ROWS_AT_EACH_END
        if hidden > 1:
            lines[-_ROWS_AT_EACH_END - hidden : -_ROWS_AT_EACH_END] = [
                f"... {hidden} more rows: print it for all"
            ]
        return "\n".join(lines)

    def _repr_markdown_(self) -> str:
        return self.text("markdown")


def check_format(format: str) -> None:
    if format not in _WRITERS:
        raise unknown_name("format", format, _WRITERS)


def _provenance(table: Contents) -> Iterator[str]:
    for column in table.columns:
        if column.record:
            yield from (column.provenance, f"  {column.record.formula}")
    yield from table.notes


def _as_text(table: Contents) -> str:
    """Lay the table out in columns that are never wrapped or cut, so that no digit is lost."""
    given = [
        f"{column.name} = {column.cells[0]} {column.unit or ''}".removesuffix(" 1").strip()
        for column in table.fixed
    ]
    lines = [[_printable(cell) for cell in (column.heading, *column.cells)] for column in table.varying]
    padded = [[cell.ljust(width) for cell in cells] for cells in lines for width in [max(map(len, cells))]]
    body = ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
    comments = [*_provenance(table), *([", ".join(given)] if given else [])]
    return "\n".join([*(f"# {_printable(line)}" for line in comments), *body, ""])


def _as_csv(table: Contents, comments: bool = True) -> str:
    text = io.StringIO()
    for line in _provenance(table) if comments else ():
        # A spreadsheet splits a comment at its commas too, and must find no formula after one.
        harmless = re.sub(r"([,;])(?=\s*[=+\-@])", r"\1 '", _printable(line).replace('"', "'"))
        text.write(f"# {harmless}\n")
    rows: Sequence[Sequence[str]] = [[column.heading for column in table.columns], *table.rows]
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue()


def _inert(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula, whichever separator it splits at."""
    return (
        cell
        if _PLAIN_NUMBER.fullmatch(cell)
        else re.sub(r"(^|;)(?=[\s\"]*[=+\-@])", r"\1'", _printable(cell))
    )


def _printable(text: str) -> str:
    return text if text.isprintable() else "".join(each if each.isprintable() else " " for each in text)


def _as_json(table: Contents) -> str:
    head: dict[str, object] = {
        "columns": list(map(_described, table.columns)),
        "notes": table.notes,
        "off": table.off,
    }
    for comparison in table.comparisons:
        if comparison.by is not None:
            head["convergence"] = [level.as_json() for level in comparison.convergence]
    names = table.keys()
    rows = ",\n".join(f"    {json.dumps(dict(zip(names, row, strict=True)))}" for row in table.rows)
    return json.dumps(head, indent=2).removesuffix("\n}") + f',\n  "rows": [\n{rows}\n  ]\n}}\n'


def _described(column: Column) -> dict[str, object]:
    fields: dict[str, object] = {"name": column.name, "role": column.role, "unit": column.unit}
    if record := column.record:
        fields |= {"meaning": record.meaning, "formula": record.formula, "approximates": record.approximates}
        fields |= {"asymptote": record.limit, "digits": column.digits, "evidence": column.evidence}
        fields["assumptions"] = [each._asdict() for each in column.assumptions]
    return fields


def _typeset() -> ModuleType:
    """Import the typeset formats late, as their printer brings SymPy with it."""
    return import_module("thiele.publish.tables.typeset")


_WRITERS: dict[str, Callable[[Contents], str]] = {
    "text": _as_text,
    "csv": _as_csv,
    "bare-csv": lambda table: _as_csv(table, comments=False),
    "json": _as_json,
    "markdown": lambda table: _typeset().as_markdown(table),
    "latex": lambda table: _typeset().as_latex(table),
}
