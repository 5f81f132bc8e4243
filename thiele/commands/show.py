"""`thiele show`: print a derivation."""

from pathlib import Path
from typing import Annotated

import typer

NotationFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A TOML file that renames symbols, with lines like phi = 'M_T'."),
]


def command(
    name: Annotated[
        str, typer.Argument(metavar="TOPIC|RESULT", help="As in `thiele list`, or a problem file.")
    ],
    format: Annotated[str, typer.Option(metavar="text|latex|markdown", help="How to write it.")] = "text",
    notation: NotationFile = None,
) -> None:
    """Print a derivation step by step, with its worked examples.

    For one result, only the steps that it rests on are printed. Examples:

    \b
      thiele show slab
      thiele show sphere.effectiveness --format latex
      thiele show my-problem.toml:flux --format markdown
    """
    from derive import catalogue
    from thiele.publish.notes.showing import show

    origin, result = catalogue.locate(name)
    print(show(origin.derivation(), format, result, notation), end="")
