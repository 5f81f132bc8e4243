"""Whole results as JSON, so that a solver can have its problem and transform without a derivation.

Not pickle, nor text for sympify: reading must run nothing that the file chooses.
"""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from derive import model
from derive.model import Result

_KEPT_AS_WRITTEN = (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Eq)


def results_text(results: list[Result]) -> str | None:
    """None if they would not read back exactly."""
    try:
        text = json.dumps([_data(result) for result in results])
        return text if results_from(text) == results else None
    except (ValueError, RecursionError):
        return None


@lru_cache(maxsize=8)  # a table asks at every row
def results_from(text: str) -> list[Result]:
    try:
        return [_thing(data) for data in json.loads(text)]
    except (AttributeError, TypeError) as error:
        raise ValueError(error) from None


def _data(thing: Any) -> Any:
    if isinstance(thing, sp.Symbol):
        return ["symbol", thing.name, thing.assumptions0, getattr(thing, "dummy_index", None)]
    if isinstance(thing, sp.Rational):
        return ["rational", int(thing.p), int(thing.q)]
    if isinstance(thing, sp.Basic):
        kind = "unknown" if isinstance(thing, AppliedUndef) else "constant" if thing.is_Atom else "sympy"
        return [kind, type(thing).__name__, *map(_data, thing.args)]
    if is_dataclass(thing):
        return ["model", type(thing).__name__, *(_data(getattr(thing, f.name)) for f in fields(thing))]
    if isinstance(thing, Mapping):
        return ["mapping", *map(_data, thing.items())]
    return ["tuple", *map(_data, thing)] if isinstance(thing, tuple) else thing


def _thing(data: Any) -> Any:
    match data:
        case ["symbol", name, assumptions, None]:
            return sp.Symbol(name, **assumptions)
        case ["symbol", name, assumptions, index]:
            return sp.Dummy(name, index, **assumptions)
        case ["rational", int(numerator), int(denominator)]:
            return sp.Rational(numerator, denominator)
        case ["constant", name] if isinstance(getattr(sp.S, name), sp.Basic):
            return getattr(sp.S, name)
        case ["unknown", name, *parts]:
            return sp.Function(name)(*_expressions(parts))
        case ["sympy", name, *parts] if issubclass(getattr(sp, name), _KEPT_AS_WRITTEN):
            return getattr(sp, name)(*_expressions(parts), evaluate=False)
        case ["sympy", name, *parts] if issubclass(getattr(sp, name), sp.Basic):
            return getattr(sp, name)(*_expressions(parts))
        case ["model", name, *parts] if is_dataclass(getattr(model, name)):
            return getattr(model, name)(*map(_thing, parts))
        case ["mapping", *pairs]:
            return dict(map(_thing, pairs))
        case ["tuple", *parts]:
            return tuple(map(_thing, parts))
        case list() | dict():
            raise ValueError(data)
    return data


def _expressions(parts: list[Any]) -> list[sp.Basic]:
    found = [_thing(part) for part in parts]
    if not all(isinstance(each, sp.Basic) for each in found):
        raise ValueError(parts)  # SymPy would evaluate a string
    return found
