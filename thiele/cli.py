"""The `thiele` command."""

import importlib
import io
import logging
import os
import re
import shutil
import sys
import traceback
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

from derive.support.errors import LOG, OWN_FAULT, InputError, ThieleError, own_fault
from derive.support.files import protecting_inputs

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


def _without_types(parameters: list[Any]) -> list[Any]:
    """Keep Python's types, such as <bool> and <list[str]>, out of the help. Newer Typers print them."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False) or isinstance(parameter, TyperArgument):
            parameter.display_type_rich = lambda ctx: None
    return parameters


class _Subcommand(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))


class _Program(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))


app = typer.Typer(
    cls=_Program,
    context_settings={"help_option_names": ["-h", "--help"]},
    add_completion=False,
    # Rich's panels cut words short in a narrow terminal.
    rich_markup_mode="rich" if shutil.get_terminal_size().columns >= 70 else None,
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

    Exit status: 0 fine, 1 something was found wrong, 2 unusable input, 3 a fault in Thiele itself.
    """


for _name in COMMANDS:
    _module = importlib.import_module(f"thiele.commands.{_name}")
    app.command(_name, cls=_Subcommand, context_settings=getattr(_module, "CONTEXT", None))(_module.command)


@protecting_inputs()
def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            _never_fail_to_encode(stream)
    handler = logging.StreamHandler(sys.stderr)
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    try:
        _require_decoded(sys.argv[1:])
        app()
    except ThieleError as error:
        print(f"thiele: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except Exception as error:  # status 1 would say that something was found wrong
        if os.environ.get("THIELE_TRACEBACK"):
            traceback.print_exc()
        print(f"thiele: {own_fault(error)} Set THIELE_TRACEBACK=1 to see where.", file=sys.stderr)
        sys.exit(OWN_FAULT)
    finally:
        LOG.removeHandler(handler)
        LOG.setLevel(logging.NOTSET)


def _require_decoded(words: list[str]) -> None:
    if any(re.search("[\udc80-\udcff]", word) for word in words):
        raise InputError(
            f"The command holds characters that this locale ({sys.getfilesystemencoding()}) lacks. "
            "Set PYTHONUTF8=1, or use a UTF-8 locale."
        )


def _never_fail_to_encode(stream: io.TextIOWrapper) -> None:
    """A file or a pipe gets UTF-8 in any locale. A terminal gets what it can show."""
    stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
