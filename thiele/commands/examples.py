"""`thiele examples`."""

from pathlib import Path
from typing import Annotated

import typer

from derive.support.files import refuse_existing, write_file
from thiele.commands.common import Force

_PACKAGE = Path(__file__).parents[1]


def command(
    folder: Annotated[Path, typer.Option("--output", "-o", metavar="FOLDER", help="Where to put them.")],
    force: Force = False,
) -> None:
    """Copy the example files into a folder, as a start for your own.

    \b
    thiele examples -o examples
    thiele show examples/biofilm.toml
    """
    # A wheel carries them inside the package, and a checkout beside it.
    source = next(
        path for path in (_PACKAGE / "examples", _PACKAGE.parent / "docs/examples") if path.is_dir()
    )
    copies = {folder / file.relative_to(source): file for file in sorted(source.rglob("*")) if file.is_file()}
    refuse_existing(copies, force)
    for copy, example in copies.items():
        write_file(copy, example.read_bytes(), force)
        print(copy)
