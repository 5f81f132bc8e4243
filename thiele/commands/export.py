"""`thiele export`"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from derive.support.errors import InputError
from derive.support.files import refuse_existing, write_file
from thiele.commands.common import Force

_BY_SUFFIX = {".c": "c", ".f90": "fortran", ".m": "matlab", ".py": "python", ".h": "c-header"}


def command(
    names: Annotated[
        list[str], typer.Argument(metavar="RESULT...", help="Results, whole topics, or problem files.")
    ],
    language: Annotated[
        str | None,
        typer.Option(
            "--language",
            "-l",
            metavar="NAME",
            help="c, fortran, matlab, python or c-header. With -o, the suffix will do.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="The file to write, instead of printing."),
    ] = None,
    force: Force = False,
    header: Annotated[bool, typer.Option("--header", help="With -o FILE.c, write FILE.h as well.")] = False,
    prefix: Annotated[str, typer.Option(metavar="TEXT", help="Start every function's name with this.")] = "",
    module: Annotated[str | None, typer.Option(metavar="NAME", help="The Fortran module's name.")] = None,
) -> None:
    """Write stable float64 forms as standalone C, Fortran, MATLAB or Python.

    Examples:

    thiele export sphere.effectiveness --language c

    thiele export slab second_order.film -o pellets.f90 --module pellets

    thiele export sphere -o bed.c --header --prefix bed_

    thiele export my-problem.toml:flux -o my_flux.m
    """
    from numeric.floats.exporting import C_HEADER, export

    language = language or (_BY_SUFFIX.get(output.suffix.lower()) if output else None)
    if language is None:
        raise InputError(f"Say which --language: {', '.join(_BY_SUFFIX.values())}.")
    paths = [output] if output else []
    if header:
        if output is None or language.lower() != "c" or output.suffix.lower() == ".h":
            raise InputError("--header goes with -o FILE.c. For a header alone, give --language c-header.")
        paths.append(output.with_suffix(".h"))
    refuse_existing(paths, force)
    stem = output.stem if output else None
    texts = [export(names, language, stem, partial(typer.echo, err=True), prefix=prefix, module=module)]
    if header:
        texts.append(export(names, C_HEADER, prefix=prefix))
    refuse_existing(paths, force)  # the inputs are known by now
    for path, text in zip(paths, texts, strict=False):
        write_file(path, text, force)
        typer.echo(f"Wrote {path}", err=True)
    if not output:
        typer.echo(texts[0].encode("utf-8"), nl=False)
