"""`thiele export`"""

from pathlib import Path
from typing import Annotated

import typer

from derive.support.errors import InputError
from derive.support.files import refuse_existing, write_file
from thiele.commands.common import Force

_BY_SUFFIX = {".c": "c", ".f90": "fortran", ".m": "matlab", ".py": "python"}


def command(
    names: Annotated[
        list[str], typer.Argument(metavar="RESULT...", help="Results, whole topics, or problem files.")
    ],
    language: Annotated[
        str | None,
        typer.Option("--language", "-l", help="c, fortran, matlab or python. With -o, the suffix will do."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write, instead of printing.")
    ] = None,
    force: Force = False,
) -> None:
    """Write stable float64 forms as standalone C, Fortran, MATLAB or Python.

    Examples:

    thiele export sphere.effectiveness --language c

    thiele export slab second_order.van_krevelen -o pellets.f90

    thiele export my-problem.toml:flux -o my_flux.m
    """
    from numeric.floats.exporting import export

    language = language or (_BY_SUFFIX.get(output.suffix.lower()) if output else None)
    if language is None:
        raise InputError(f"Say which --language: {', '.join(_BY_SUFFIX.values())}.")
    refuse_existing([output] if output else [], force)
    source = export(names, language, output.stem if output else None, lambda note: typer.echo(note, err=True))
    if output:
        write_file(output, source, force)
        typer.echo(f"Wrote {output}", err=True)
    else:
        typer.echo(source.encode("utf-8"), nl=False)
