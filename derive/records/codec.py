"""Frozen dataclasses as JSON: records, whole results and settings.

Reading follows the declared types and refuses anything else. Every expression is stored as a term, so nothing
that a file holds is run, and no text reaches SymPy in place of an expression.
"""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import MISSING, Field, fields, is_dataclass
from enum import Enum
from functools import cache
from types import UnionType
from typing import Any, TypeVar, Union, get_args, get_origin

from derive.expression.stored import data_of, term_from
from derive.expression.tree import Term

Reader = Callable[..., Any]

UNSTORED = {"stored": False}
"""The metadata of a field that is left out of the JSON."""
_SIGNS = ("positive", "real")


def dumps(things: Iterable[Any]) -> str:
    """Write a list of dataclasses with one line to a field, so that a change reads well in a diff."""
    objects = (
        ",\n".join(f'    "{key}": {json.dumps(content)}' for key, content in _data(thing).items())
        for thing in things
    )
    return "[\n" + ",\n".join(f"  {{\n{lines}\n  }}" for lines in objects) + "\n]\n"


def loads(text: str, kind: Any, **unstored: Any) -> list[Any]:
    """Read a list of `kind`, each with these values of its unstored fields. Other text is a ValueError."""
    try:
        return [_reader(kind)(data, **unstored) for data in _expected(json.loads(text), list)]
    except (AttributeError, LookupError, TypeError, RecursionError) as error:
        raise ValueError(error) from None


def _stored_fields(kind: Any) -> list[Any]:
    return [each for each in fields(kind) if each.init and each.metadata != UNSTORED]


def _data(thing: Any) -> Any:
    if thing is None or isinstance(thing, str | int | float):
        return thing
    if isinstance(thing, Term):
        return data_of(thing)
    if is_dataclass(thing):
        values = ((each, getattr(thing, each.name)) for each in _stored_fields(thing))
        return {each.name: _data(value) for each, value in values if value != _default(each)}
    if isinstance(thing, Mapping):
        pairs = [[_data(key), _data(value)] for key, value in thing.items()]
        return dict(pairs) if all(isinstance(key, str) for key in thing) else pairs
    if isinstance(thing, tuple | list):
        return [_data(each) for each in thing]
    return _sympy_data(thing)


def _default(field: Field[Any]) -> Any:
    return field.default if field.default_factory is MISSING else field.default_factory()


@cache
def _reader(kind: Any, expression: Any = None) -> Reader:
    """Build the function that reads one type. A type variable stands for `expression`, or else for SymPy."""
    origin, arguments = get_origin(kind), get_args(kind)
    if isinstance(kind, TypeVar):
        return _reader(expression) if expression else _sympy_from
    if kind is Term:
        return term_from
    if is_dataclass(origin or kind):
        return _dataclass_reader(origin or kind, Term if Term in arguments else expression)
    readers = [_reader(each, expression) for each in arguments if each is not ...]
    if origin in (Union, UnionType):
        return lambda data: _first_that_fits(readers, data)
    if origin is Mapping:
        return lambda data: {
            readers[0](key): readers[1](value)
            for key, value in (data.items() if isinstance(data, dict) else _expected(data, list))
        }
    if origin is Sequence or ... in arguments:
        return lambda data: tuple(map(readers[0], _expected(data, list)))
    if origin is tuple:
        return lambda data: tuple(read(each) for read, each in zip(readers, data, strict=True))
    if issubclass(kind, Enum):
        return kind
    if kind.__module__.startswith("sympy"):
        return _sympy_from
    return lambda data: _expected(data, int | float if kind is float else kind)


def _dataclass_reader(kind: Any, expression: Any) -> Reader:
    readers = {each.name: _reader(each.type, expression) for each in _stored_fields(kind)}
    return lambda data, **rest: kind(**{key: readers[key](value) for key, value in data.items()}, **rest)


def _first_that_fits(readers: Sequence[Reader], data: Any) -> Any:
    for read in readers[:-1]:
        try:
            return read(data)
        except (AttributeError, LookupError, TypeError, ValueError):
            continue
    return readers[-1](data)


def _expected(data: Any, kind: Any) -> Any:
    if not isinstance(data, kind):
        raise ValueError(f"This is no {kind}: {str(data)[:80]}")
    return data


def _sympy_data(expression: Any) -> dict[str, Any]:
    from sympy import Symbol

    from derive.expression.symbolic import term_of

    signs = {
        symbol.name: next((sign for sign in _SIGNS if symbol.assumptions0.get(sign)), None)
        for symbol in sorted(expression.atoms(Symbol), key=str)
    }
    return {"term": data_of(term_of(expression)), "signs": signs}


def _sympy_from(data: Any) -> Any:
    from sympy import Symbol

    from derive.expression.symbolic import to_sympy

    symbols = {name: Symbol(name, **{sign: True}) for name, sign in data["signs"].items() if sign in _SIGNS}
    return to_sympy(term_from(data["term"]), symbols, as_it_is=True)
