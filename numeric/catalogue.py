"""Find a result's record by name: committed for the built-in topics, derived and cached for problem files."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from derive import catalogue
from derive.records import Record, dumps, loads
from derive.support.errors import InputError, unknown_name
from numeric.cache import Entry

if TYPE_CHECKING:
    from derive.model import Result

Named = TypeVar("Named", Record, "Result")
BUILT_IN = Path(__file__).parent / "functions" / "catalogue.json"


def record(name: str) -> Record:
    topic, result = catalogue.split_name(name)
    known = {each.name: each for each in records(topic if catalogue.is_problem_file(topic) else None)}
    if name in known:
        return known[name]
    in_topic = [each.name for each in known.values() if each.topic == topic]
    if in_topic and not result:
        raise InputError(f"{topic} is not one result. Name one of its results: {', '.join(in_topic)}.")
    raise unknown_name("result", name, known)


def records(file: str | None = None) -> list[Record]:
    """Those of a problem file, or else all the built-in ones."""
    if file is None:
        return list(_built_in())
    entry = Entry(file, "records")
    found = entry.read(loads)
    if found is None:
        found = _derived(file)
        entry.write(dumps(found))
    return [replace(each, name=f"{file}:{each.name}") for each in found]


def result(name: str) -> "Result":
    """As derived, with its problem. A problem file's comes from the cache where it can."""
    from derive.records.results import results_from, results_text

    file, own_name = catalogue.split_name(name)
    if catalogue.is_problem_file(file):
        entry = Entry(file, "results")
        found = entry.read(results_from)
        if found is None:
            found = [_unfiled(each) for each in catalogue.derivation(file).results.values()]
            if text := results_text(found):
                entry.write(text)
        for each in found:
            if each.name == own_name:
                return replace(each, name=name)
    return catalogue.result(name)


def search(word: str | None) -> list[Record]:
    """The results of a problem file, a topic or a name; failing that, those that mention the word."""
    topic, result = catalogue.split_name(word or "")
    if word and catalogue.is_problem_file(topic):
        return [record(word)] if result else records(topic)

    def folded(text: str) -> str:
        return re.sub(r"[\s_-]+", " ", text.casefold())

    if named := [each for each in records() if word in (each.topic, each.name)]:
        return named
    wanted = folded(word or "").split()
    found = []
    for each in records():
        names = " ".join(f"{parameter.name} {parameter.meaning}" for parameter in each.parameters)
        text = folded(f"{each.name} {each.title} {each.meaning} {each.symbol} {names}")
        if all(re.search(rf"\b{re.escape(part)}", text) for part in wanted):
            found.append(each)
    if not found:
        names_known = [name for each in records() for name in (each.topic, each.name)]
        raise unknown_name("topic or result", str(word), names_known)
    return found


@cache
def _built_in() -> list[Record]:
    return loads(BUILT_IN.read_text(encoding="utf-8"))


def _derived(file: str) -> list[Record]:
    from derive.records.recording import record_of

    derivation = catalogue.derivation(file)
    return [_unfiled(record_of(each, derivation)) for each in derivation.results.values()]


def _unfiled(named: Named) -> Named:
    """Named without the file, so that the cache serves any path to it."""
    return replace(named, name=named.name.rpartition(":")[2])
