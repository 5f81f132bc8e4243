"""The keys of a problem file, checked for shape. The formulas in it are still text here."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from derive.records.record import ClosedEnds
from derive.support.errors import InputError, unknown_name

FORMAT_VERSION = 1
MOST_ENTRIES = 40
_TEXT_TABLES = ("units", "results", "definitions", "ranges", "meanings")
_KEYS = (
    "version",
    "title",
    "statement",
    "assumptions",
    "unknown",
    "equation",
    "domain",
    "conditions",
    "typical",
)
_PLURALS = {"unknowns": "unknown", "equations": "equation"}


@dataclass(frozen=True)
class ProblemFile:
    title: str
    statement: str
    assumptions: tuple[str, ...]
    unknowns: tuple[str, ...]
    equations: tuple[str, ...]
    domain: Mapping[str, tuple[str, ...]]
    regions: Mapping[str, Mapping[str, tuple[str, ...]]]
    """The domain of each unknown that has one of its own."""
    conditions: tuple[str, ...]
    units: Mapping[str, str]
    results: Mapping[str, str]
    definitions: Mapping[str, str]
    ranges: Mapping[str, str]
    meanings: Mapping[str, str]
    typical: Mapping[str, tuple[str, ...]]
    ends: ClosedEnds = ()
    """No key of the file: the parameters that are to be held at an end of their range."""

    @property
    def formulas(self) -> list[str]:
        ends = [end for own in (self.domain, *self.regions.values()) for pair in own.values() for end in pair]
        return [*self.equations, *ends, *self.conditions, *self.definitions.values(), *self.results.values()]

    @property
    def declared(self) -> list[str]:
        """The names that its tables speak of."""
        tables = (self.units, self.ranges, self.meanings, self.definitions, self.results)
        return list(dict.fromkeys(name for table in tables for name in table))


def read_problem(text: str, default_title: str) -> ProblemFile:
    return problem_from(parsed(text), default_title)


def problem_from(keys: Mapping[str, Any], default_title: str) -> ProblemFile:
    version = keys.get("version", FORMAT_VERSION)
    if str(version) != str(FORMAT_VERSION):
        raise InputError(f"version: this Thiele reads format {FORMAT_VERSION}, and the file says {version}.")
    for plural, singular in _PLURALS.items():
        if plural in keys and singular in keys:
            raise InputError(f"{singular}: it is given twice, once as '{plural}'.")
    keys = {_PLURALS.get(key, key): content for key, content in keys.items()}
    for key in keys:
        if key not in (*_KEYS, *_TEXT_TABLES):
            raise unknown_name("key", key, (*_KEYS, *_TEXT_TABLES))
    is_algebraic = "(" not in str(keys.get("unknown"))
    for key in ("unknown", "equation") if is_algebraic else ("unknown", "equation", "domain", "conditions"):
        if not keys.get(key):
            raise InputError(f"{key}: this key is missing{_strayed(key, keys)}.")
    tables = {
        key: {name: _text(f"{key}.{name}", entry) for name, entry in _table(key, keys).items()}
        for key in _TEXT_TABLES
    }
    domain = _table("domain", keys)
    return ProblemFile(
        title=_text("title", keys.get("title", default_title)),
        statement=_text("statement", keys.get("statement", "")),
        assumptions=_texts("assumptions", keys.get("assumptions", [])),
        unknowns=_texts("unknown", keys["unknown"]),
        equations=_texts("equation", keys["equation"]),
        domain={name: _ends(name, ends) for name, ends in domain.items() if not isinstance(ends, dict)},
        regions={
            name: {variable: _ends(f"{name}.{variable}", ends) for variable, ends in own.items()}
            for name, own in domain.items()
            if isinstance(own, dict)
        },
        conditions=_texts("conditions", keys.get("conditions", [])),
        typical={name: _texts(f"typical.{name}", sizes) for name, sizes in _table("typical", keys).items()},
        ends=(),
        **tables,
    )


def parsed(text: str) -> dict[str, Any]:
    # Text pasted from a web page brings a code fence and invisible spaces with it.
    text = re.sub(r"(?m)^```\w*[ \t]*$", "", text).replace("\u00a0", " ").replace("\u200b", "")
    try:
        # Numbers stay the exact decimals typed.
        return tomllib.loads(text, parse_float=str)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1] if place else ""
        hint = ""
        if "\\" in line:
            hint = " Put LaTeX in single quotes."
        elif re.search("[“”„‘’]", line):
            hint = " Use straight quotes, not typographic ones."
        raise InputError(f"this is not valid TOML: {str(error)[:200]}.{hint}") from None


def _strayed(key: str, keys: Mapping[str, Any]) -> str:
    holders = [name for name, content in keys.items() if isinstance(content, dict) and key in content]
    return f"; move it above the heading [{holders[0]}]" if holders else ""


def _table(key: str, keys: Mapping[str, Any]) -> dict[str, Any]:
    table = keys.get(key, {})
    if not isinstance(table, dict):
        raise InputError(f"{key}: this must be a table of name = value entries.")
    _refuse_many(key, len(table))
    return table


def _texts(key: str, content: object) -> tuple[str, ...]:
    entries = content if isinstance(content, list) else [content]
    _refuse_many(key, len(entries))
    return tuple(_text(key, entry) for entry in entries)


def _text(key: str, content: object) -> str:
    if isinstance(content, bool) or not isinstance(content, str | int):
        raise InputError(f"{key}: this must be text in quotes.")
    # In double quotes, TOML turns the \f of \frac and the \t of \theta into control characters.
    if re.search(r"[\b\f\r]|\t(?:heta|au|anh|imes|ext)|\nu\b", str(content)):
        raise InputError(f"{key}: TOML took a backslash for an escape. Put LaTeX in single quotes.")
    return " ".join(str(content).split())


def _ends(name: str, ends: object) -> tuple[str, ...]:
    if not isinstance(ends, list) or len(ends) != 2:
        raise InputError(f'domain.{name}: give its two ends, as in ["0", "L"].')
    return _texts(f"domain.{name}", ends)


def _refuse_many(key: str, count: int) -> None:
    if count > MOST_ENTRIES:
        raise InputError(f"{key}: there are {count} entries, and the limit is {MOST_ENTRIES}.")
