"""The built-in topics.

One that is written out is a module with a `derive()`, and perhaps `SETTINGS`. One that is stated is a file in
stated/, which the general methods derive.
"""

import importlib
import pkgutil
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from derive.records.settings import Setting
from derive.support.errors import InputError

if TYPE_CHECKING:
    from derive.model import Derivation, Result

TEACHING_ORDER = (
    "film",
    "dimerization",
    "slab",
    "cylinder",
    "sphere",
    "series",
    "penetration",
    "renewal",
    "first_order",
    "second_order",
    "reaction_plane",
)


def topic_names() -> list[str]:
    """List the topics that are written out, in teaching order. One that the order lacks comes last."""
    found = sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_")
    return list(dict.fromkeys([*TEACHING_ORDER, *found]))


def stated_names() -> list[str]:
    return sorted(path.stem for path in Path(__file__).with_name("stated").glob("*.toml"))


@cache
def all_names() -> list[str]:
    """List every built-in topic. A name that two of them share is refused, as one would hide the other."""
    for name in sorted(set(topic_names()) & {*stated_names(), "law"}):
        raise InputError(f"Two topics are called {name}. Give derive/topics/{name}.py another name.")
    return [*topic_names(), *stated_names()]


@cache
def derived(topic: str) -> "Derivation":
    if topic in stated_names():
        return importlib.import_module(f"{__name__}._stated").derive(topic)
    derivation = importlib.import_module(f"{__name__}.{topic}").derive()
    if derivation.name != topic:
        raise InputError(f"derive/topics/{topic}.py calls its topic {derivation.name}. Use one name.")
    return derivation


def result_of(name: str) -> "Result":
    """Get a result of a built-in topic, for another topic that builds on it."""
    return derived(name.partition(".")[0]).results[name]


def settings_of(topic: str) -> list[Setting]:
    if topic in stated_names():
        return [importlib.import_module(f"{__name__}._stated").setting(topic)]
    return list(getattr(importlib.import_module(f"{__name__}.{topic}"), "SETTINGS", ()))
