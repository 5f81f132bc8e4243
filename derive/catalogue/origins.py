"""Where results come from: a built-in topic, the text of a problem, or a derivation that a program made."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from derive import topics
from derive.catalogue.cache import CacheEntry
from derive.records import Origin, Record, dumps, loads
from derive.records.record import LAW, ClosedEnds
from derive.records.settings import Setting
from derive.support.errors import LOG, InputError
from derive.support.names import full_name, stem_of
from derive.support.turns import in_turn

if TYPE_CHECKING:
    from derive.model import Derivation, Result

RECORDS = Path(__file__).with_name("records")
"""One file for each topic, so that a value reads no more than it needs."""
SETTINGS = Path(__file__).with_name("settings.json")

STATED_IN_PYTHON: dict[str, "ProblemText"] = {}
"""Each problem that this process has stated, so that its name can be looked up."""


@cache
def settings() -> list[Setting]:
    """List the ways in which people write about the built-in topics."""
    return loads(SETTINGS.read_text(encoding="utf-8"), Setting)


@dataclass(frozen=True)
class BuiltIn(Origin):
    """A topic of the library, or the laws. Its records are generated beforehand and committed."""

    name: str
    is_built_in = True

    @property
    def fingerprint(self) -> bytes:
        return self.name.encode()

    def records(self) -> list[Record]:
        return _committed(self)

    @in_turn
    def derivation(self) -> "Derivation":
        if self.name == LAW:
            raise InputError(
                "A law is stated and not derived. `thiele list law` shows each, and `value` computes it."
            )
        return topics.derived(self.name).found_in(self)

    def settings(self) -> list[Setting]:
        return [each for each in settings() if each.name.partition(",")[0] == self.name]


@cache
def _committed(topic: BuiltIn) -> list[Record]:
    """A topic that has just been written has no records until they are generated."""
    path = RECORDS / f"{topic.name}.json"
    return loads(path.read_text(encoding="utf-8"), Record, origin=topic) if path.exists() else []


@dataclass(frozen=True)
class ProblemText(Origin):
    """A user's problem, in the format of a problem file. What is derived from a file goes into the cache."""

    name: str
    text: str
    is_file: bool
    ends: ClosedEnds = ()
    can_be_restated = True
    range_advice = " The problem's [ranges] can widen that."

    def __reduce__(self) -> tuple[type, tuple[str, str, bool, ClosedEnds]]:
        return type(self), (self.name, self.text, self.is_file, self.ends)

    @property
    def fingerprint(self) -> bytes | None:
        # The file's name is the title of a problem that gives none.
        return json.dumps([Path(self.name).name, self.text, *self.ends]).encode() if self.is_file else None

    def records(self) -> list[Record]:
        return self._records

    def at_ends(self, ends: ClosedEnds) -> Origin:
        return _at_ends(self, ends)

    def results(self) -> Mapping[str, "Result"]:
        return self._results

    @in_turn
    def derivation(self) -> "Derivation":
        return _derived(self.name, self.text, self.ends).found_in(self)

    @cached_property
    def _records(self) -> list[Record]:
        entry = CacheEntry(self.fingerprint, "records")
        found = entry.read(lambda text: loads(text, Record, origin=self))
        if found is None:
            found = self._recorded()
            entry.write(dumps(found))
        return list(map(self._named_in_full, found))

    @in_turn
    def _recorded(self) -> list[Record]:
        from derive.problems.statement import as_read
        from derive.records.recording import records_of

        if not self.ends:
            LOG.info(as_read(self.derivation()))
        return list(map(_named_briefly, records_of(self)))

    @cached_property
    @in_turn
    def _results(self) -> dict[str, "Result"]:
        from derive.model import Result

        entry = CacheEntry(self.fingerprint, "results")
        found = entry.read(lambda text: loads(text, Result))
        if found is None:
            found = list(map(_named_briefly, self.derivation().results.values()))
            if self.is_file and (text := _if_it_reads_back(found, Result)):
                entry.write(text)
        return {each.name: each.found_in(self) for each in map(self._named_in_full, found)}

    def _named_in_full(self, named: Any) -> Any:
        return replace(named, name=full_name(self.name, named.name))


def _named_briefly(named: Any) -> Any:
    """Drop the file from a result's name, so that the cache serves any path to that file."""
    return replace(named, name=named.name.rpartition(":")[2])


def _if_it_reads_back(things: list[Any], kind: type) -> str | None:
    try:
        text = dumps(things)
        return text if loads(text, kind) == things else None
    except (ValueError, RecursionError):
        return None


@lru_cache(maxsize=32)
def _at_ends(problem: ProblemText, ends: ClosedEnds) -> ProblemText:
    return replace(problem, ends=ends)


@lru_cache(maxsize=32)
def _derived(name: str, text: str, ends: ClosedEnds) -> "Derivation":
    from derive.problems.deriving import derive_problem
    from derive.problems.file import read_problem

    try:
        return derive_problem(name, replace(read_problem(text, default_title=stem_of(name)), ends=ends))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


@in_turn
def stated_in_python(keys: Mapping[str, object]) -> ProblemText:
    """Name a problem after its title, with a number if another problem has had that title."""
    text = "".join(f"{_toml(key)} = {_toml(content)}\n" for key, content in keys.items())
    stem = re.sub(r"[^a-z0-9]+", "-", str(keys.get("title", "")).lower()).strip("-")[:40] or "problem"
    name, count = f"<{stem}>", 1
    while name in STATED_IN_PYTHON and STATED_IN_PYTHON[name].text != text:
        name = f"<{stem} #{(count := count + 1)}>"
    problem = ProblemText(name, text, is_file=False)
    problem.derivation()  # a faulty problem takes no name
    return STATED_IN_PYTHON.setdefault(name, problem)


def _toml(content: object) -> str:
    if isinstance(content, Mapping):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(entry)}" for key, entry in content.items()) + " }"
    if isinstance(content, Sequence) and not isinstance(content, str):
        return "[" + ", ".join(map(_toml, content)) + "]"
    return json.dumps(str(content), ensure_ascii=False)


class InMemory(Origin):
    """A derivation that a program has made or changed. Nothing about it is kept between runs."""

    def __init__(self, derivation: "Derivation") -> None:
        self.name, self._derivation = derivation.name, derivation.found_in(self)
        self._records: list[Record] | None = None

    @in_turn
    def records(self) -> list[Record]:
        from derive.records.recording import records_of

        if self._records is None:
            self._records = records_of(self)
        return self._records

    def derivation(self) -> "Derivation":
        return self._derivation
