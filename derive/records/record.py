"""The record of a result, and the origin that it leads back to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from derive.expression.qualifiers import Asymptote, Hazard, Proviso, Root
from derive.expression.tree import Op, Term, contains
from derive.records.codec import UNSTORED
from derive.support.errors import unknown_name

if TYPE_CHECKING:
    from derive.model import Derivation, Result
    from derive.records.settings import Setting


@dataclass(frozen=True)
class Parameter:
    """An input of a result, with its unit and the ends of its domain."""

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
    refined_unit: str | None = None
    """As that of a Quantity."""

    @property
    def standard(self) -> str | None:
        """The unit to which a value in another one is converted."""
        return self.refined_unit or self.unit


def range_in_words(name: str, low: str, high: str, low_open: bool, high_open: bool) -> str:
    """Spell a range as "0 <= z <= L". The ends are text, in which infinity is "oo"."""
    above, below = ("<" if is_open else "<=" for is_open in (low_open, high_open))
    if high == "oo":
        return "any number" if low == "-oo" else f"{name} {above.replace('<', '>')} {low}"
    return ("" if low == "-oo" else f"{low} {above} ") + f"{name} {below} {high}"


def described(parameter: Parameter) -> str:
    unit = "" if parameter.unit in (None, "1") else f", in {parameter.unit}"
    meaning = parameter.meaning.rstrip(".")
    return f"{parameter.name} ({meaning}{unit}; {parameter.domain})"


@dataclass(frozen=True)
class Form:
    """How to compute a result: find the roots in turn, then evaluate the expression."""

    expression: Term
    roots: tuple[Root[Term], ...] = ()
    ends: Mapping[str, str] = field(default_factory=dict)
    """The parameters that sit on an end of their domain, "low" or "high". Empty for the general form."""
    is_limit: bool = False
    """The general form has no value there, and this is the limit that it tends to."""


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
ClosedEnds = tuple[tuple[str, str], ...]
"""Names of parameters, each with an end of its range: "low" or "high", or "zero" where that lies inside.

Zero ends the positive and the negative half of a range, and there a term of the problem vanishes.
"""


def at_end(name: str, side: str) -> str:
    """Put one of ClosedEnds into words."""
    return f"{name} = 0" if side == "zero" else f"{name} at the {side} end of its range"


class Origin:
    """What holds a topic's results, and gives them as records or in SymPy when they are asked for.

    It can be sent to another process, which then does the deriving.
    """

    name: str
    is_built_in = False
    can_be_restated = False
    range_advice = ""
    """What to tell a user whose input lies outside a parameter's range."""

    @property
    def fingerprint(self) -> bytes | None:
        """What identifies it in the cache, or None if nothing about it is kept between runs."""
        return None

    def derivation(self) -> "Derivation":
        raise NotImplementedError

    def records(self) -> list["Record"]:
        raise NotImplementedError

    def at_ends(self, ends: ClosedEnds) -> "Origin":
        """The same problem with parameters at ends of their ranges, if it can be restated."""
        raise NotImplementedError

    def results(self) -> Mapping[str, "Result"]:
        return self.derivation().results

    def result(self, name: str) -> "Result":
        known = self.results()
        if name not in known:
            raise unknown_name("result", name, known)
        return known[name]

    def settings(self) -> list["Setting"]:
        """List the ways in which people write about it, and the relations that form its groups."""
        return []


@dataclass(frozen=True)
class Record:
    """A result in terms instead of SymPy: all that is needed to list it and to compute its values."""

    name: str
    title: str
    """The title of its topic."""
    meaning: str
    symbol: str
    symbol_latex: str
    formula: str
    formula_latex: str
    unit: str | None
    parameters: tuple[Parameter, ...]
    origin: Origin = field(repr=False, metadata=UNSTORED)
    spare: tuple[Parameter, ...] = ()
    """The problem's other parameters, which may be given though this result does not depend on them."""
    forms: tuple[Form, ...] = ()
    """The general form first. Empty where a solver gives the value."""
    solver: str | None = None
    fallback: str | None = None
    """The solver that gives the value where the forms break a proviso, or have no value."""
    provisos: tuple[Proviso[Term], ...] = ()
    has_one_state: bool = False
    """It is proved that its problem has no second solution."""
    delicate_ends: ClosedEnds = ()
    """The closed ends at which the formula's limit may not be the value, so the problem is derived again."""
    is_endless: bool = False
    """Whether it has such ends, and itself takes a limit or reaches to infinity."""
    is_generated: bool = False
    """Its float64 function stands in numeric.functions, where tests hold it to a tighter accuracy."""
    approximates: str | None = None
    """The name of the exact result, if this one is an approximation."""
    drops: str | None = None
    remarks: tuple[str, ...] = ()
    asymptote: Asymptote | None = None
    refined_unit: str | None = None
    """As that of a Quantity."""
    requires: tuple[tuple[Term, str], ...] = ()
    """Each inequality that physically possible inputs meet together, and what it means if they do not."""
    forming: Forming | None = field(default=None, compare=False, repr=False, metadata=UNSTORED)
    """Where `parameters` are a user's data, and not the result's own."""

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def standard(self) -> str | None:
        """The unit to which a value in another one is converted."""
        return self.refined_unit or self.unit

    def derived(self) -> "Result":
        """Get the result in SymPy, with its problem. That takes time, and most uses do without."""
        return self.origin.result(self.name)

    def proviso(self, kind: Hazard) -> Proviso[Term] | None:
        return next((each for each in self.provisos if each.kind == kind), None)

    @property
    def limit(self) -> str | None:
        """The limit in which it holds, in words, if it is an asymptote."""
        return self.asymptote.limit if self.asymptote else None

    @property
    def is_costly(self) -> bool:
        """Whether a value takes a solver or a contour integral."""
        return not self.forms or contains(self.forms[0].expression, Op.INVERSE)

    @property
    def topic(self) -> str:
        return self.origin.name

    @property
    def short_name(self) -> str:
        return self.name.removeprefix(self.topic)[1:]
