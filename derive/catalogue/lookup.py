"""Find things by name: committed for the built-in topics, derived and cached for problem files."""

import json
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from derive import topics
from derive.catalogue.cache import CacheEntry
from derive.records import Record, dumps, loads
from derive.records.record import LAW
from derive.records.settings import Setting, setting_from
from derive.support.errors import LOG, InputError, unknown_name
from derive.support.names import is_problem_file, split_name
from derive.support.turns import in_turn

if TYPE_CHECKING:
    from derive.model import Derivation, Result

Named = TypeVar("Named", Record, "Result")

RECORDS = Path(__file__).with_name("records")
"""One file for each topic, so that a value reads no more than it needs."""
SETTINGS = Path(__file__).with_name("settings.json")


@in_turn
def derivation(name: str) -> "Derivation":
    """The derivation of a topic or a problem file, or the one that holds the named result."""
    topic, _ = split_name(name)
    if is_problem_file(topic):
        from derive.problems import derive_file

        return derive_file(topic)
    if topic == LAW:
        raise InputError(
            f"{name} is stated and not derived. `thiele list {name}` shows it; `value` computes it."
        )
    if topic not in topics.all_names():
        raise unknown_name("topic", topic, topics.all_names())
    return topics.derived(topic)


@in_turn
def result(name: str) -> "Result":
    """As derived, with its problem."""
    topic, _ = split_name(name)
    known = _results_in(topic) if is_problem_file(topic) else derivation(name).results
    if name not in known:
        raise unknown_name("result", name, known)
    return known[name]


def record(name: str) -> Record:
    topic, own_name = split_name(name)
    known = {each.name: each for each in records(topic)}
    if name in known:
        return known[name]
    in_topic = [each.name for each in known.values() if each.topic == topic]
    if in_topic and not own_name:
        raise InputError(f"{topic} is not one result. Name one of its results: {', '.join(in_topic)}.")
    raise unknown_name("result", name, known or [each.name for each in library()])


def library() -> list[Record]:
    """Every built-in result, and the laws."""
    return [each for topic in (*topics.all_names(), LAW) for each in _built_in(topic)]


def records(file: str | None = None) -> list[Record]:
    """Those of a problem file, or of a topic, or else of all the topics that are written out."""
    if file is None:
        return [each for topic in topics.topic_names() for each in _built_in(topic)]
    if not is_problem_file(file):
        return list(_built_in(file))
    entry = CacheEntry(file, "records")
    found = entry.read(partial(loads, derive=result))
    if found is None:
        found = _recorded(file)
        entry.write(dumps(found))
    names = [f"{file}:{each.name}" for each in found]
    return [
        replace(each, name=name, derived=partial(result, name))
        for each, name in zip(found, names, strict=True)
    ]


@cache
def settings() -> list[Setting]:
    """How people write about the built-in topics."""
    return list(map(setting_from, json.loads(SETTINGS.read_text(encoding="utf-8"))))


@cache
def _built_in(topic: str) -> list[Record]:
    path = RECORDS / f"{topic}.json"
    return loads(path.read_text(encoding="utf-8"), result) if path in _files() else []


@cache
def _files() -> set[Path]:
    return set(RECORDS.iterdir())


@in_turn
def _recorded(file: str) -> list[Record]:
    from derive.problems.summary import as_read
    from derive.records.recording import record_of

    whole = derivation(file)
    LOG.info(as_read(whole))
    return [_unfiled(record_of(each, whole)) for each in whole.results.values()]


def _results_in(file: str) -> dict[str, "Result"]:
    from derive.records.results import results_from, results_text

    entry = CacheEntry(file, "results")
    found = entry.read(results_from)
    if found is None:
        found = [_unfiled(each) for each in derivation(file).results.values()]
        if text := results_text(found):
            entry.write(text)
    return {f"{file}:{each.name}": replace(each, name=f"{file}:{each.name}") for each in found}


def _unfiled(named: Named) -> Named:
    """Named without the file, so that the cache serves any path to it."""
    return replace(named, name=named.name.rpartition(":")[2])
