"""Options and output that the commands share."""

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from derive.support.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Force = Annotated[bool, typer.Option("--force", help="Overwrite files that are already there.")]


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def console(stderr: bool = False) -> "Console":
    """Markup is off, so that brackets in users' text stay text."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def assignments(words: Iterable[str]) -> dict[str, str]:
    """Read words of the form name=value."""
    found: dict[str, str] = {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not (name and equals):
            raise InputError(f"'{word}' is not of the form name=value.")
        if name in found:
            raise InputError(f"{name} is given twice.")
        found[name] = value
    return found
