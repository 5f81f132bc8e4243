"""The record of a result, and its JSON."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, TypeAlias

from derive.catalogue import split_name

Tree: TypeAlias = int | str | list[Any]
"""An integer, a quantity's name, or [head, *arguments] with SymPy's name for the head."""


@dataclass(frozen=True)
class Parameter:
    name: str
    latex: str
    meaning: str
    unit: str | None
    domain: str
    """In words for a person: "0 <= z <= L"."""
    low: Tree
    high: Tree
    low_open: bool
    high_open: bool
    typical: tuple[float, float]


@dataclass(frozen=True)
class RootRecord:
    """The one zero of `residual`, which rises through it between `low` and `high`."""

    name: str
    residual: Tree
    low: Tree
    high: Tree
    guess: Tree


@dataclass(frozen=True)
class Form:
    """How to compute a result: find the roots in turn, then evaluate the expression."""

    expression: Tree
    roots: tuple[RootRecord, ...]
    ends: Mapping[str, str]
    """The parameters that sit on an end of their domain, "low" or "high". Empty for the general form."""


@dataclass(frozen=True)
class Profile:
    """A concentration along `variable`, from `low` to `high`."""

    profile: Tree
    variable: str
    low: Tree
    high: Tree


@dataclass(frozen=True)
class Record:
    name: str
    title: str
    """The topic's."""
    meaning: str
    symbol: str
    symbol_latex: str
    formula: str
    formula_latex: str
    unit: str | None
    parameters: tuple[Parameter, ...]
    spare: tuple[Parameter, ...]
    """A problem file's other parameters, which may be given though this result does not depend on them."""
    forms: tuple[Form, ...]
    """The general form first. Empty where a solver gives the value."""
    solver: str | None
    exhaustible: Profile | None
    """The forms hold only while this stays at or above zero."""
    runs_out: bool
    """A transient that holds only until its concentration first reaches zero."""
    approximates: str | None
    """The name of the exact result, if this one is an approximation."""
    drops: str | None
    remarks: tuple[str, ...]

    @property
    def topic(self) -> str:
        return split_name(self.name)[0]


def names_in(tree: Tree) -> set[str]:
    if isinstance(tree, list):
        return set().union(*map(names_in, tree[1:]))
    return {tree} if isinstance(tree, str) else set()


def dumps(records: Iterable[Record]) -> str:
    """JSON with one line to a field, so that a change reads well in a diff."""
    objects = (
        ",\n".join(f'    "{field}": {json.dumps(content)}' for field, content in asdict(record).items())
        for record in records
    )
    return "[\n" + ",\n".join(f"  {{\n{fields}\n  }}" for fields in objects) + "\n]\n"


def loads(text: str) -> list[Record]:
    return list(map(_record, json.loads(text)))


def _record(fields: dict[str, Any]) -> Record:
    for key in ("parameters", "spare"):
        fields[key] = tuple(Parameter(**{**each, "typical": tuple(each["typical"])}) for each in fields[key])
    fields["forms"] = tuple(
        Form(form["expression"], tuple(RootRecord(**root) for root in form["roots"]), form["ends"])
        for form in fields["forms"]
    )
    fields["exhaustible"] = fields["exhaustible"] and Profile(**fields["exhaustible"])
    fields["remarks"] = tuple(fields["remarks"])
    return Record(**fields)
