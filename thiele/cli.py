"""The `thiele` command."""

import importlib
import io
import sys
from typing import Annotated

import typer

from derive.support.errors import ThieleError

COMMANDS = (
    "list",
    "show",
    "crosscheck",
    "value",
    "solve",
    "table",
    "regime",
    "check",
    "notes",
    "plot",
    "export",
    "examples",
)

app = typer.Typer(
    context_settings={"help_option_names": ["-h", "--help"]},
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"thiele {version('thiele')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Derive, check and evaluate the formulas of mass transfer with chemical reaction.

    Exit status: 0 fine, 1 something was found wrong, 2 unusable input.
    """


for _name in COMMANDS:
    _module = importlib.import_module(f"thiele.commands.{_name}")
    app.command(_name, context_settings=getattr(_module, "CONTEXT", None))(_module.command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            _never_fail_to_encode(stream)
    try:
        app()
    except ThieleError as error:
        print(f"thiele: {error}", file=sys.stderr)
        sys.exit(error.exit_status)


def _never_fail_to_encode(stream: io.TextIOWrapper) -> None:
    """A file or a pipe gets UTF-8 in any locale. A terminal gets what it can show."""
    stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
