"""The record of a result, and its JSON."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from derive.expression.stored import data_of, term_from
from derive.expression.tree import Op, Term, contains
from derive.support.names import split_name

if TYPE_CHECKING:
    from derive.model import Result


@dataclass(frozen=True)
class Parameter:
    name: str
    latex: str
    meaning: str
    unit: str | None
    domain: str
    """In words for a person: "0 <= z <= L"."""
    low: Term
    high: Term
    low_open: bool
    high_open: bool
    typical: tuple[float, float]


def described(parameter: Parameter) -> str:
    unit = "" if parameter.unit in (None, "1") else f", in {parameter.unit}"
    meaning = parameter.meaning.rstrip(".")
    return f"{parameter.name} ({meaning}{unit}; {parameter.domain})"


@dataclass(frozen=True)
class RootRecord:
    """The one zero of `residual`, which rises through it between `low` and `high`."""

    name: str
    residual: Term
    low: Term
    high: Term
    guess: Term


@dataclass(frozen=True)
class Form:
    """How to compute a result: find the roots in turn, then evaluate the expression."""

    expression: Term
    roots: tuple[RootRecord, ...]
    ends: Mapping[str, str]
    """The parameters that sit on an end of their domain, "low" or "high". Empty for the general form."""


@dataclass(frozen=True)
class Profile:
    """An expression along `variable`, from `low` to `high`."""

    profile: Term
    variable: str
    low: Term
    high: Term


@dataclass(frozen=True)
class Formed:
    """A quantity in terms of a user's data."""

    quantity: Parameter
    term: Term
    how: str
    """The relation that gives it, or nothing if it is given outright."""


@dataclass(frozen=True)
class Forming:
    """How a result's own parameters come from the data by which it is asked for."""

    record: "Record"
    """In its own parameters."""
    groups: tuple[Formed, ...]
    """Those parameters, and what leads to them."""
    repeated: tuple[tuple[Formed, Formed], ...]
    """What the data fix twice."""
    further: tuple[Formed, ...]
    """What else follows. The result itself has the name ANSWER there."""
    target: Term | None
    """The result's value, where the data fix it and a parameter is sought."""


ANSWER = "the answer"
LAW = "law"
"""The topic of the results that are stated and not derived."""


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
    guards: tuple[tuple[str, Profile], ...]
    """Each kind, as in derive.model.Guard, with what to look at."""
    approximates: str | None
    """The name of the exact result, if this one is an approximation."""
    drops: str | None
    remarks: tuple[str, ...]
    derived: "Callable[[], Result]" = field(compare=False, repr=False)
    """Gives the result in SymPy, with its problem. That takes time, and most uses do without."""
    forming: Forming | None = field(default=None, compare=False, repr=False)
    """Where `parameters` are a user's data, and not the result's own."""

    @property
    def is_costly(self) -> bool:
        """A value takes a solver or a contour integral."""
        return not self.forms or contains(self.forms[0].expression, Op.INVERSE)

    @property
    def topic(self) -> str:
        return split_name(self.name)[0]


def dumps(records: Iterable[Record]) -> str:
    """JSON with one line to a field, so that a change reads well in a diff."""
    objects = (
        ",\n".join(f'    "{key}": {json.dumps(content)}' for key, content in _data(record).items())
        for record in records
    )
    return "[\n" + ",\n".join(f"  {{\n{lines}\n  }}" for lines in objects) + "\n]\n"


def _data(thing: Any) -> Any:
    if isinstance(thing, Term):
        return data_of(thing)
    if is_dataclass(thing):
        return {each.name: _data(getattr(thing, each.name)) for each in fields(thing) if each.compare}
    return list(map(_data, thing)) if isinstance(thing, tuple) else thing


def loads(text: str, derive: "Callable[[str], Result]") -> list[Record]:
    """`derive` gives a result by its name. Raises ValueError if the text is not a list of records."""
    try:
        return [_record(data, derive) for data in json.loads(text)]
    except (KeyError, TypeError, RecursionError) as error:
        raise ValueError(error) from None


def _record(data: dict[str, Any], derive: "Callable[[str], Result]") -> Record:
    for key in ("parameters", "spare"):
        data[key] = tuple(map(_parameter, data[key]))
    data["forms"] = tuple(map(_form, data["forms"]))
    if data["exhaustible"]:
        data["exhaustible"] = _profile(data["exhaustible"])
    data["guards"] = tuple((kind, _profile(profile)) for kind, profile in data["guards"])
    data["remarks"] = tuple(data["remarks"])
    return Record(**data, derived=partial(derive, data["name"]))


def _profile(data: dict[str, Any]) -> Profile:
    return Profile(**_with_terms(data, "profile", "low", "high"))


def _parameter(data: dict[str, Any]) -> Parameter:
    return replace(Parameter(**_with_terms(data, "low", "high")), typical=tuple(data["typical"]))


def _form(data: dict[str, Any]) -> Form:
    roots = (RootRecord(**_with_terms(root, "residual", "low", "high", "guess")) for root in data["roots"])
    return Form(term_from(data["expression"]), tuple(roots), data["ends"])


def _with_terms(data: dict[str, Any], *keys: str) -> dict[str, Any]:
    return data | {key: term_from(data[key]) for key in keys}
