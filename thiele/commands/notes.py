"""`thiele notes`: write a handout."""

import sys
import warnings
from pathlib import Path
from typing import Annotated

import typer

from thiele.commands.common import Force, console
from thiele.commands.show import NotationFile


def command(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where the files go.")],
    topics: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TOPIC ...]", help="Topics or problem files. None means all topics."),
    ] = None,
    format: Annotated[
        str, typer.Option(metavar="html|tex|pdf|markdown|slides|docx", help="Only pdf and slides need TeX.")
    ] = "html",
    title: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The handout's title, as plain text.")
    ] = None,
    detail: Annotated[
        str,
        typer.Option(
            metavar="steps|full|results", help="Paragraphs, a number for each step, or results only."
        ),
    ] = "steps",
    exercises: Annotated[
        bool, typer.Option("--exercises", help="Hide the steps, and write a solution sheet beside it.")
    ] = False,
    fragments: Annotated[
        bool, typer.Option("--fragments", help="With --format tex: one file a topic, to \\input.")
    ] = False,
    notation: NotationFile = None,
    skip_checks: Annotated[
        bool, typer.Option("--skip-checks", help="For a quick draft: do not run the numerical cross-check.")
    ] = False,
    fresh: Annotated[
        bool,
        typer.Option("--fresh", help="Run the checks and draw the figures again, even if nothing changed."),
    ] = False,
    force: Force = False,
) -> None:
    """Write course notes: derivations, boxed results, figures, worked examples and common slips.

    The results are cross-checked first, and the notes record the outcome. Examples:

    \b
      thiele notes slab sphere -o week3
      thiele notes penetration -o week4 --format pdf --title "Week 4"
      thiele notes sphere -o sheet --exercises --notation notation.toml
    """
    from thiele.publish.notes.publishing import write_notes

    with (
        console(stderr=True).status("Checking and typesetting"),
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.simplefilter("ignore", DeprecationWarning)  # those are between libraries
        written = write_notes(
            topics or [],
            output,
            format=format,
            title=title,
            detail=detail,
            exercises=exercises,
            fragments=fragments,
            notation=notation,
            checks=not skip_checks,
            overwrite=force,
            fresh=fresh,
        )
    for warning in caught:
        print(f"thiele: {warning.message}", file=sys.stderr)
    print(*written, sep="\n")
