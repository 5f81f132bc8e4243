"""The `thiele` command."""

import importlib
import importlib.util
import sys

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
)

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)


@app.callback()
def _root() -> None:
    """Derive, check and evaluate the formulas of mass transfer with chemical reaction."""


for _name in COMMANDS:
    if importlib.util.find_spec(f"thiele.commands.{_name}"):
        _module = importlib.import_module(f"thiele.commands.{_name}")
        app.command(_name, context_settings=getattr(_module, "CONTEXT", None))(_module.command)


def main() -> None:
    try:
        app()
    except ThieleError as error:
        print(f"thiele: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
