"""The built-in topics.

One that is written out is a module with a `derive()`, and perhaps `SETTINGS` and `ASYMPTOTES`. One that is
stated is a file in stated/, which the general methods derive.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from derive.expression.qualifiers import Asymptote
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
        stated = importlib.import_module(f"{__name__}._stated")
        return _with_asymptotes(stated.derive(topic), stated.asymptotes(topic))
    module = importlib.import_module(f"{__name__}.{topic}")
    derivation = module.derive()
    if derivation.name != topic:
        raise InputError(f"derive/topics/{topic}.py calls its topic {derivation.name}. Use one name.")
    return _with_asymptotes(derivation, getattr(module, "ASYMPTOTES", {}))


def _with_asymptotes(derivation: "Derivation", asymptotes: Mapping[str, Asymptote]) -> "Derivation":
    """Mark the results that are limiting forms. Each key lists the short names of some, between spaces."""
    results = dict(derivation.results)
    for names, asymptote in asymptotes.items():
        for result in (derivation[name] for name in names.split()):
            results[result.name] = replace(result, asymptote=asymptote)
    return replace(derivation, results=results)


def result_of(name: str) -> "Result":
    """Get a result of a built-in topic, for another topic that builds on it."""
    return derived(name.partition(".")[0]).results[name]


def settings_of(topic: str) -> list[Setting]:
    if topic in stated_names():
        return [importlib.import_module(f"{__name__}._stated").setting(topic)]
    return list(getattr(importlib.import_module(f"{__name__}.{topic}"), "SETTINGS", ()))
