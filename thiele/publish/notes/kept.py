"""Work that is kept between runs, for as long as the problem, Thiele and its libraries stay the same."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from derive.catalogue.cache import CacheEntry
from derive.notation.layout import tree
from derive.records import Origin
from numeric.crosscheck import Check
from thiele.publish.notes import document, record

T = TypeVar("T")

_LIBRARIES = ("matplotlib", "mpmath", "numpy", "pint", "python-flint", "scipy", "sympy")
_KINDS: dict[str, Any] = {
    f"{each.__module__}.{each.__name__}": each
    for each in (*vars(tree).values(), *vars(document).values(), record.CheckLog, Check)
    if isinstance(each, type) and is_dataclass(each)
}
"""All that an entry may hold. They are plain data, so nothing stored can run."""


class Shelf:
    """The place in the cache for one piece of work on a topic. A topic without a fingerprint has none."""

    def __init__(self, origin: Origin, kind: str, *options: object) -> None:
        particulars = _version() + repr((origin.name, options)).encode()
        self._entry = CacheEntry(origin.fingerprint, kind, particulars)

    def read(self) -> Any:
        return self._entry.read(_loads)

    def write(self, work: object) -> None:
        shared: list[Mapping[str, str]] = []
        self._entry.write(json.dumps([_plain(work, shared), shared]))

    def kept(self, make: Callable[[], T]) -> T:
        work = self.read()
        if work is None:
            work = make()
            self.write(work)
        return work


def _plain(part: Any, notations: list[Mapping[str, str]]) -> Any:
    """A chapter's formulas share their notation, which is written once."""
    if isinstance(part, document.TypesetFormula):
        if part.notation not in notations:
            notations.append(part.notation)
        return {"formula": _plain(part.node, notations), "notation": notations.index(part.notation)}
    if is_dataclass(part):
        values = {each.name: _plain(getattr(part, each.name), notations) for each in fields(part)}
        return {"kind": f"{type(part).__module__}.{type(part).__name__}", "fields": values}
    if isinstance(part, Mapping):
        return {"items": {key: _plain(value, notations) for key, value in part.items()}}
    if isinstance(part, list | tuple):
        return [_plain(each, notations) for each in part]
    return part


def _loads(text: str) -> Any:
    try:
        return _built(*json.loads(text))
    except (LookupError, TypeError, AttributeError, RecursionError):
        return None


def _built(part: Any, notations: list[Mapping[str, str]]) -> Any:
    if isinstance(part, list):
        return tuple(_built(each, notations) for each in part)
    if not isinstance(part, dict):
        return part
    if "formula" in part:
        return document.TypesetFormula(_built(part["formula"], notations), notations[part["notation"]])
    if "items" in part:
        return {key: _built(value, notations) for key, value in part["items"].items()}
    return _KINDS[part["kind"]](**{key: _built(value, notations) for key, value in part["fields"].items()})


@cache
def _version() -> bytes:
    root = Path(__file__).parents[3]
    sources = sorted(path for package in ("numeric", "thiele") for path in (root / package).rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources))
    digest.update(" ".join(map(version, _LIBRARIES)).encode())
    return digest.digest()
