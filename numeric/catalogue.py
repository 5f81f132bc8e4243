"""Find a result's record by name: committed for the built-in topics, derived and cached for problem files."""

import hashlib
import os
import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import derive
from derive import catalogue
from derive.records import Record, dumps, loads
from derive.support.errors import InputError, unknown_name
from derive.support.files import read_bytes, write_file

BUILT_IN = Path(__file__).parent / "functions" / "catalogue.json"
_MOST_BYTES = 10_000_000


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
    entry = _cache_entry(file)
    found = _cached(entry)
    if found is None:
        found = _derived(file)
        if entry == _cache_entry(file):  # not if the file was saved again meanwhile
            _store(entry, found)
    return [replace(each, name=f"{file}:{each.name}") for each in found]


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
    """Named without the file, so that the cache serves any path to it."""
    from derive.records.recording import record_of

    derivation = catalogue.derivation(file)
    return [
        replace(record_of(result, derivation), name=name.rpartition(":")[2])
        for name, result in derivation.results.items()
    ]


def _cache_entry(file: str) -> Path:
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("THIELE_CACHE") or user_cache_path("thiele", appauthor=False))
    # The name is the title of a file that gives none.
    key = _checksum(
        b"\0".join((_version(), os.fsencode(Path(file).name), read_bytes(Path(file), _MOST_BYTES)))
    )
    return folder / f"{key}.records"


@cache
def _version() -> bytes:
    """A digest of the symbolic layer's source, which also tells apart two checkouts of one version."""
    sources = sorted(
        path for path in Path(derive.__file__).parent.rglob("*") if path.suffix in (".py", ".lark")
    )
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).digest()


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _cached(entry: Path) -> list[Record] | None:
    """An entry starts with a checksum of its name and content, so that no damage goes unseen."""
    with suppress(OSError, ValueError):
        checksum, _, text = read_bytes(entry, _MOST_BYTES).decode("ascii").partition("\n")
        if checksum == _checksum((entry.name + text).encode()):
            return loads(text)
    return None


def _store(entry: Path, found: list[Record]) -> None:
    text = dumps(found)
    with suppress(InputError):  # without a cache the next call is slower, and no more
        write_file(entry, f"{_checksum((entry.name + text).encode())}\n{text}", overwrite=True)
