"""`thiele value`, and the options and output that `solve` and `table` share with it."""

import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from derive.support.errors import InputError
from thiele.commands.common import AsJson, assignments, print_json

if TYPE_CHECKING:
    from derive.records import Record
    from numeric.values import Value

Inputs = Annotated[
    list[str] | None,
    typer.Argument(metavar="NAME=NUMBER", help="The parameters. A bare number is SI.", show_default=False),
]
Digits = Annotated[
    int | None,
    typer.Option(
        "--digits",
        "-d",
        metavar="N",
        help="Significant digits, up to 1000. By default 15, or the most that a solver can stand behind.",
    ),
]
Unit = Annotated[
    str | None,
    typer.Option("--unit", "-u", metavar="UNIT", help="The answer's unit, such as cm/s. By default SI."),
]


def command(
    result: Annotated[
        str, typer.Argument(metavar="RESULT", help="A name from `thiele list`, or FILE.toml:name.")
    ],
    inputs: Inputs = None,
    digits: Digits = None,
    unit: Unit = None,
    as_json: AsJson = False,
) -> None:
    """Give a result's value, with every digit correct.

    Digits are "certified" when interval arithmetic proves them, and "converged" when solvers agree on them.

    \b
    thiele value sphere.effectiveness phi=6 --digits 50
    thiele value penetration.coefficient D="1.8e-5 cm^2/s" t=0.1 --unit cm/s
    thiele value my-problem.toml:flux D=1e-9 k=4e-3 L=1e-3
    """
    from derive import catalogue
    from numeric.values import value

    record = catalogue.record(result)
    print_value(value(record, inputs_for(record, inputs), digits, unit), as_json)


def inputs_for(record: "Record", words: list[str] | None) -> dict[str, str]:
    from derive.records.record import described

    names = [word.partition("=")[0].strip() for word in words or ()]
    for parameter in record.parameters:
        if names.count(parameter.name) > 1:
            raise InputError(f"{parameter.name} is given twice. Expected once: {described(parameter)}.")
    return assignments(with_units(words or ()))


def with_units(words: Iterable[str]) -> list[str]:
    """Put back together what the shell splits when D=1e-5 cm^2/s is typed without quotes."""
    joined: list[str] = []
    for word in words:
        is_result = re.search(r"[a-z]{4}\.[a-z]|\.toml", word, re.IGNORECASE)
        if joined and "=" in joined[-1] and "=" not in word and not is_result:
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def print_value(value: "Value", as_json: bool) -> None:
    from numeric.values.answer import assumed

    if as_json:
        print_json(value.as_json())
    else:
        print(value.headline)
    sys.stdout.flush()
    for note in value.notes:
        print(f"Note: {note}", file=sys.stderr)
    for assumption in value.assumptions:
        print(assumed(assumption), file=sys.stderr)
