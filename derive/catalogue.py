"""Find a derivation or a result by name. A problem file stands wherever a topic does."""

import importlib
import pkgutil
from collections.abc import Iterable
from functools import cache
from os import PathLike, path
from typing import TYPE_CHECKING

from derive import topics
from derive.support.errors import InputError, unknown_name

if TYPE_CHECKING:
    from derive.model import Derivation, Result


def topic_names() -> list[str]:
    """In teaching order. A topic that the order does not mention comes last."""
    found = sorted(module.name for module in pkgutil.iter_modules(topics.__path__) if module.name[0] != "_")
    return list(dict.fromkeys([*topics.TEACHING_ORDER, *found]))


def name_for(subject: object) -> str:
    """A name, a path, a result or a derivation, as the name under which it is found."""
    return str(subject if isinstance(subject, PathLike) else getattr(subject, "name", subject))


def names_for(subjects: object) -> list[str]:
    """The same for one subject or several."""
    if isinstance(subjects, Iterable) and not isinstance(subjects, str):
        return [name_for(subject) for subject in subjects]
    return [name_for(subjects)]


def is_problem_file(topic: str) -> bool:
    return topic.lower().endswith(".toml")


def split_name(name: str) -> tuple[str, str | None]:
    """The topic or file in a name, and the result if it names one."""
    file, _, result = name.rpartition(":")
    if is_problem_file(file):
        return file, result
    if file and path.isfile(f"{file}.toml"):
        raise InputError(f"Write the file's whole name: {file}.toml:{result}.")
    if is_problem_file(name) or "." not in name:
        return name, None
    topic, _, result = name.partition(".")
    return topic, result


def derivation(name: str) -> "Derivation":
    """The derivation of a topic or a problem file, or the one that holds the named result."""
    topic, _ = split_name(name)
    if is_problem_file(topic):
        return importlib.import_module("derive.problems").derive_file(topic)
    if topic not in topic_names():
        raise unknown_name("topic", topic, topic_names())
    return _built_in(topic)


def result(name: str) -> "Result":
    results = derivation(name).results
    if name not in results:
        raise unknown_name("result", name, results)
    return results[name]


@cache
def _built_in(topic: str) -> "Derivation":
    return importlib.import_module(f"derive.topics.{topic}").derive()
