"""`thiele list`."""

import shutil
import textwrap
from itertools import groupby
from typing import Annotated

import typer

from derive.records import Parameter, Record
from derive.records.record import LAW
from thiele.commands.common import AsJson, print_json


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORDS]", help="Words to look for, a topic, a result or a problem file."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the topics and their results, with parameters and units.

    With WORDS, the results that match come with their formulas and the range of each parameter.

    \b
    thiele list
    thiele list effectiveness
    thiele list time lag
    thiele list my-problem.toml
    """
    from derive.catalogue import search
    from derive.catalogue.data import relations_for

    word = " ".join(words or ())
    found = search(word)
    if as_json:
        print_json({"results": [_as_json(record) for record in found]})
        return
    for number, (topic, group) in enumerate(groupby(found, lambda record: record.topic)):
        records = list(group)
        print(end="\n" * (number > 0))
        _print(f"{topic}: {records[0].title}", 0)
        for record in records:
            inputs = ", ".join(_with_unit(each.name, each.unit) for each in record.parameters)
            _print(_with_unit(record.name, record.unit) + (f" of {inputs}" if inputs else ""), 2)
            _print(record.meaning + _standing(record), 6)
            if word:
                _print(record.formula, 6)
                for parameter in record.parameters:
                    _print(f"{parameter.name}: {parameter.meaning}; {parameter.domain}", 8)
        if word and (ways := list(dict.fromkeys(way for record in records for way in relations_for(record)))):
            _print(f"Data may be given through {'; '.join(ways)}.", 2)


def _print(line: str, indent: int) -> None:
    width = max(shutil.get_terminal_size((110, 24)).columns, 30)
    margin = " " * indent
    lines = textwrap.fill(
        line, width, initial_indent=margin, subsequent_indent=margin + "  ", break_long_words=False
    )
    print(lines.replace("\0", " "))


def _with_unit(name: str, unit: str | None) -> str:
    """Its spaces are masked, so that a line never breaks inside it."""
    return name if unit in (None, "1") else f"{name} [{unit}]".replace(" ", "\0")


def _standing(record: Record) -> str:
    if record.topic == LAW:
        return " (stated, not derived)"
    if record.approximates:
        return f" (approximates {record.approximates})"
    if record.asymptote:
        return f" (an asymptote for {record.limit}{'' if record.forms else ', found numerically'})"
    return "" if record.forms else " (found numerically)"


def _as_json(record: Record) -> dict[str, object]:
    def fields(source: Record | Parameter, names: str) -> dict[str, object]:
        return {name: getattr(source, name) for name in names.split()}

    return {
        **fields(record, "name topic title meaning symbol unit formula approximates"),
        "asymptote": record.limit,
        "parameters": [fields(each, "name meaning unit domain") for each in record.parameters],
    }
