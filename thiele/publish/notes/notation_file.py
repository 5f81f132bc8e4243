"""A user's TOML file that renames symbols."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from derive import catalogue
from derive.expression.functions import BY_SYMPY_NAME
from derive.model import Derivation
from derive.notation.layout.symbols import GREEK, appearance, checked_markup
from derive.notation.writing.notation import Notation, notation_of
from derive.support.errors import InputError, unknown_name
from derive.support.files import read_text
from derive.support.names import stem_of

MOST_BYTES = 100_000
_NAMES = {letter: name for name, letter in GREEK.items()} | {"ϕ": "phi"}
_RESERVED = {r"\pi": "the number pi", r"\infty": "infinity"}


def notations_for(derivations: Sequence[Derivation], path: Path | None) -> list[Notation]:
    """The notation of each derivation, renamed as the file says, if there is one."""
    if path is None:
        return [notation_of(derivation) for derivation in derivations]
    source = read_text(path, MOST_BYTES)
    try:
        renaming = _Renaming.read(source)
        renaming.refuse_unknown_names(derivations)
        return [renaming.applied_to(derivation) for derivation in derivations]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@dataclass(frozen=True)
class _Renaming:
    everywhere: Mapping[str, str]
    by_topic: Mapping[str, Mapping[str, str]]

    @classmethod
    def read(cls, source: str) -> "_Renaming":
        # TOML knows neither a no-break space nor a bare Greek key, but people type both.
        source = re.sub(r"(?m)^ *([α-ωΑ-Ωϕ])(?= *=)", r'"\1"', source.replace("\xa0", " "))
        try:
            entries = tomllib.loads(source)
        except tomllib.TOMLDecodeError as error:
            raise InputError(f"{error}. Write each line as D = '\\mathcal{{D}}', in single quotes.") from None
        except (RecursionError, ValueError):
            raise InputError("This is nested too deeply, or has too long a number.") from None
        version = entries.pop("version", 1)
        if type(version) is not int or version != 1:
            raise InputError(f"This Thiele reads notation files of version 1, not {version!r}.")
        tables = {key: entries.pop(key) for key in list(entries) if isinstance(entries[key], dict)}
        everywhere = _symbols([*entries.items(), *tables.pop("symbols", {}).items()])
        return cls(everywhere, {topic: _symbols(list(table.items())) for topic, table in tables.items()})

    def refuse_unknown_names(self, chosen: Sequence[Derivation]) -> None:
        """One file may serve a whole course, so a name need only exist in some topic."""
        own = {_table_name(derivation): derivation for derivation in chosen}
        for topic, symbols in self.by_topic.items():
            if topic not in own and topic not in catalogue.all_names():
                raise unknown_name("table", topic, dict.fromkeys(["symbols", *own, *catalogue.all_names()]))
            for name in symbols:
                if topic in own and name not in own[topic].quantities:
                    raise unknown_name(f"symbol of {topic}", name, own[topic].quantities)
        known = dict.fromkeys(name for derivation in chosen for name in derivation.quantities)
        for name in self.everywhere:
            elsewhere = (name in catalogue.derivation(topic).quantities for topic in catalogue.topic_names())
            if name not in known and not any(elsewhere):
                raise unknown_name("symbol", name, known)

    def applied_to(self, derivation: Derivation) -> Notation:
        topic = _table_name(derivation)
        symbols = {**self.everywhere, **self.by_topic.get(topic, {})}
        notation = notation_of(derivation).renamed(symbols)
        taken = _RESERVED | _indexed_functions(derivation)
        for name in sorted(notation, key=lambda name: name in symbols):
            look = appearance(notation[name])
            if look in taken and name in symbols:
                raise InputError(
                    f"Clash in {topic}: {notation[name]} would stand for both {taken[look]} and "
                    f"{_described(derivation, name)}. Rename one of them, under [{topic}] if only there."
                )
            taken[look] = _described(derivation, name)
        return notation


def _symbols(entries: list[tuple[str, object]]) -> dict[str, str]:
    symbols = {}
    for key, source in entries:
        name = _NAMES.get(key, key)
        if name in symbols:
            raise InputError(f"{name} is renamed twice.")
        if not isinstance(source, str):
            raise InputError(f"{name} must be LaTeX in quotes, such as 'M_T'.")
        try:
            symbols[name] = checked_markup(source)
        except InputError as error:
            raise InputError(f"The symbol for {name} is refused: {error}.") from None
    return symbols


def _table_name(derivation: Derivation) -> str:
    return stem_of(derivation.name)


def _described(derivation: Derivation, name: str) -> str:
    meaning = derivation.quantities[name].meaning
    return f"{name} ({meaning})" if meaning and meaning != name else name


def _indexed_functions(derivation: Derivation) -> dict[str, str]:
    calls = (call for step in derivation.steps for call in step.equation.find(lambda part: part.is_Function))
    entries = ((BY_SYMPY_NAME.get(type(call).__name__), call.args[0]) for call in calls)
    return {
        f"{entry.letter}_{order}": "a Bessel function" for entry, order in entries if entry and entry.indexed
    }
