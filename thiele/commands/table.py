"""`thiele table`."""

import math
import sys
from collections.abc import Iterable, Sequence
from enum import Enum
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from derive.support.errors import InputError
from derive.support.files import read_stream, refuse_existing, write_file
from thiele.commands.common import AsJson, Force, assignments, console
from thiele.commands.value import Digits, Unit, with_units

T = TypeVar("T")
_FORMATS = {
    ".csv": "csv",
    ".json": "json",
    ".md": "markdown",
    ".tex": "latex",
    ".txt": "text",
    ".dat": "text",
}
_READING = "Reading a file"
_STUDY = "Convergence"


class DecimalMark(Enum):
    point = "point"
    comma = "comma"


def command(
    words: Annotated[
        list[str], typer.Argument(metavar="RESULT... NAME=RANGE", help="A unit may follow a range.")
    ],
    digits: Digits = None,
    unit: Unit = None,
    format: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="FORMAT",
            help="text, csv, bare-csv (no comments), json, markdown or latex. By default as FILE ends.",
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to a file.")
    ] = None,
    force: Force = False,
    as_json: AsJson = False,
    path: Annotated[
        Path | None,
        typer.Option(
            "--from",
            metavar="FILE",
            help="Take rows from a CSV or xlsx file; - is standard input.",
            rich_help_panel=_READING,
        ),
    ] = None,
    compare: Annotated[
        list[str] | None,
        typer.Option(
            metavar="COLUMN",
            help="Hold this column against the true values, to the digits printed. Exits 1 if a cell is off."
            " FACTOR*@COLUMN scales it, and --unit gives its unit.",
            rich_help_panel=_READING,
        ),
    ] = None,
    tolerance: Annotated[
        str | None,
        typer.Option(
            metavar="SIZE", help="Allow this relative error instead: 1e-6, 2%.", rich_help_panel=_READING
        ),
    ] = None,
    absolute: Annotated[
        str | None,
        typer.Option(
            metavar="SIZE", help="Allow this absolute error, in the column's unit.", rich_help_panel=_READING
        ),
    ] = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="COLUMN",
            help="Group by a mesh count or a step, and find the order.",
            rich_help_panel=_STUDY,
        ),
    ] = None,
    order: Annotated[
        float | None,
        typer.Option(
            metavar="NUMBER", help="Exit 1 if the order is more than 0.2 below this.", rich_help_panel=_STUDY
        ),
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the errors as .pdf, .png or .svg.", rich_help_panel=_STUDY),
    ] = None,
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet, if several fit.", rich_help_panel=_READING)
    ] = None,
    decimal: Annotated[
        DecimalMark | None,
        typer.Option(
            metavar="point|comma",
            help="The decimal mark, if the file leaves it open.",
            rich_help_panel=_READING,
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="The encoding, if it is guessed wrongly: cp1251.", rich_help_panel=_READING
        ),
    ] = None,
) -> None:
    """Tabulate results over ranges or the rows of a file, or check a table against them.

    A RANGE is a number, a list 1,2,5, START:STOP:COUNT or START:STOP:COUNT:log. Several make a grid.

    With --from, a parameter comes from the column of its name, or as NAME=@COLUMN or NAME=2*@COLUMN says.

    \b
    thiele table slab.effectiveness sphere.effectiveness phi=0.1:10:9:log
    thiele table sphere.profile rho=0:1:11 phi=1,5 -o profile.csv
    thiele table renewal.coefficient D="1e-5,2e-5 cm^2/s" s=10 --unit cm/s
    thiele table first_order.higbie --from printed.csv --compare E
    thiele table sphere.profile phi=5 --from meshes.csv --compare c --by N
    """
    from thiele.publish.tables import table
    from thiele.publish.tables.comparing import Tolerance
    from thiele.publish.tables.reading.rows import TableFile
    from thiele.publish.tables.writing import check_format

    format = _format_of(format, as_json, output)
    check_format(format)
    outputs = [each for each in (output, plot) if each]
    refuse_existing(outputs, force)
    if (order is not None or plot) and by is None:
        raise InputError("--order and --plot need --by COLUMN.")
    if (tolerance or absolute) and not compare:
        raise InputError("A tolerance needs --compare COLUMN.")
    if (sheet or decimal or encoding) and not path:
        raise InputError("--sheet, --decimal and --encoding need --from FILE.")
    mark = {DecimalMark.point: ".", DecimalMark.comma: ",", None: None}[decimal]
    source = TableFile(path, sheet, mark, encoding) if path else None
    if path == Path("-"):
        source = TableFile(Path("standard input"), sheet, mark, encoding, _piped())
    words = with_units(words)
    made = table(
        [word for word in words if "=" not in word],
        assignments(word for word in words if "=" in word),
        digits,
        unit,
        source,
        compare or (),
        Tolerance.of(tolerance, absolute),
        _with_progress,
        by,
    )
    messages = list(made.messages)
    shortfall = None if order is None else made.comparisons[0].shortfall(order)
    if shortfall:
        messages.append(shortfall)
    refuse_existing(outputs, force)  # the inputs are known by now
    if plot:
        made.comparisons[0].plot().save(plot, force)
        messages.append(f"Wrote {plot}.")
    if output:
        write_file(output, made.text(format), force)
        messages.append(f"Wrote {output}.")
    else:
        print(made.text(format), end="", flush=True)
    for message in [*(made.notes if output or format == "bare-csv" else ()), *messages]:
        print(message, file=sys.stderr)
    is_lost = any(level.largest == math.inf for each in made.comparisons for level in each.convergence)
    if made.off or shortfall or is_lost:
        raise typer.Exit(1)


def _piped() -> bytes:
    from thiele.publish.tables.reading.grids import MOST_BYTES

    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("--from - reads standard input, and nothing is piped into it.")
    return read_stream(sys.stdin.buffer, Path("standard input"), MOST_BYTES)


def _format_of(format: str | None, as_json: bool, output: Path | None) -> str:
    if as_json and format not in (None, "json"):
        raise InputError(f"--json and --format {format} contradict each other.")
    if as_json or format or not output:
        return "json" if as_json else format or "text"
    if output.suffix.lower() not in _FORMATS:
        raise InputError(
            f"Cannot tell the format of {output}. End it in {', '.join(_FORMATS)}, or give --format."
        )
    return _FORMATS[output.suffix.lower()]


def _with_progress(items: Sequence[T], name: str) -> Iterable[T]:
    if not sys.stderr.isatty():
        return items
    from rich.markup import escape
    from rich.progress import track

    return track(items, escape(name), console=console(stderr=True), transient=True)
