"""The door: a name, a path, a result or a derivation becomes an object here, and travels as one after it."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from derive import topics
from derive.catalogue.origins import STATED_IN_PYTHON, BuiltIn, InMemory, ProblemText
from derive.records import Origin, Record
from derive.records.record import LAW
from derive.support.errors import InputError, unknown_name
from derive.support.files import read_text
from derive.support.names import is_problem_file, split_name

if TYPE_CHECKING:
    from derive.model import Derivation, Result

Subject: TypeAlias = "str | PathLike[str] | Result | Derivation | Record | Origin"
"""Whatever stands for a result, or for a whole topic."""
Named = TypeVar("Named", Record, Origin)

_MOST_BYTES = 100_000


def locate(subject: Subject) -> tuple[Origin, str | None]:
    """Find where a subject comes from, and the full name of the result if it stands for a single one."""
    if isinstance(subject, Origin):
        return subject, None
    if isinstance(subject, Record):
        return subject.origin, subject.name
    if hasattr(subject, "found_in"):  # a test by class would import SymPy
        return _home_of(subject)
    topic, result = split_name(str(subject))
    name = None if result is None else str(subject)
    return _named(topic, name), name


def _named(topic: str, result: str | None) -> Origin:
    if is_problem_file(topic):
        return ProblemText(topic, read_text(Path(topic), _MOST_BYTES), is_file=True)
    if topic in STATED_IN_PYTHON:
        return STATED_IN_PYTHON[topic]
    if topic == LAW or topic in topics.all_names():
        return BuiltIn(topic)
    results = [each.name for each in library()]
    if result is not None:
        raise unknown_name("result", result, results)
    raise unknown_name("topic", topic, [*topics.all_names(), *results])


def _home_of(made: Any) -> tuple[Origin, str | None]:
    from derive.model import Derivation

    if isinstance(made, Derivation):
        return made.home or InMemory(made), None
    if made.home is None:  # it was built or changed by itself
        topic = split_name(made.name)[0]
        made.found_in(Derivation(topic, made.meaning, "", (), made.quantities, (), {made.name: made}, {}))
    return origin(made.home), made.name


def origin(subject: Subject) -> Origin:
    return locate(subject)[0]


def derivation(subject: Subject) -> "Derivation":
    """Get the derivation of a topic or a problem, or the one that holds a result."""
    return origin(subject).derivation()


def result(subject: Subject) -> "Result":
    """Get one result in SymPy, with its problem."""
    home, name = locate(subject)
    return home.result(name or record(home).name)


def record(subject: Subject) -> Record:
    """Get the record of one result. A whole topic is refused, with the names of its results."""
    if isinstance(subject, Record):
        return subject
    home, name = locate(subject)
    known = {each.name: each for each in home.records()}
    if name is None:
        raise InputError(f"{home.name} is not one result. Name one of its results: {', '.join(known)}.")
    if name not in known:
        raise unknown_name("result", name, known)
    return known[name]


def records(subject: Subject) -> list[Record]:
    """Get the records of a whole topic, or that of a single result."""
    home, name = locate(subject)
    return list(home.records()) if name is None else [record(subject)]


def cited(name: str, source: Subject) -> Record:
    """Get the result that a derivation refers to by name: its own if it has one, or else the library's."""
    own = (each for each in origin(source).records() if each.name == name)
    return next(own, None) or record(name)


def several(subjects: "Subject | Iterable[Subject]") -> list[Subject]:
    """Make a list of one subject or of many."""
    is_one = isinstance(subjects, str) or hasattr(subjects, "found_in") or not isinstance(subjects, Iterable)
    return [subjects] if is_one else list(subjects)  # type: ignore[list-item, arg-type]


def distinct(found: Iterable[Named]) -> list[Named]:
    """Drop repetitions. Two different things of one name are refused, as no output could tell them apart."""
    by_name: dict[str, Named] = {}
    for each in found:
        if by_name.setdefault(each.name, each) != each:
            raise InputError(f"Two different things are both called {each.name}. Give one another name.")
    return list(by_name.values())


def core() -> list[Record]:
    """List the results of the topics that are written out step by step."""
    return [each for topic in topics.topic_names() for each in BuiltIn(topic).records()]


def library() -> list[Record]:
    """List every built-in result, and the laws."""
    return [each for topic in (*topics.all_names(), LAW) for each in BuiltIn(topic).records()]
