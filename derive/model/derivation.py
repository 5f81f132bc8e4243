"""A finished derivation: numbered steps, results, worked examples and common slips.

In every sentence, `{phi}` stands for the symbol of the quantity named phi, so that a change of notation
reaches the prose. Any other character is plain text.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from textwrap import shorten
from typing import Any, Literal

from sympy import Eq, Expr, Rel, Symbol

from derive.model.quantity import Quantity
from derive.model.result import Result
from derive.support.errors import UnknownKey, unknown_name

StepKind = Literal["assumption", "condition", "definition", "derived", "approximation"]
Basis = Literal["given", "computed", "proved", "numerical", "asserted"]


@dataclass(frozen=True)
class StepCheck:
    """A test that a step has passed. Agreement of dimensions is evidence of its own kind, and no proof."""

    method: str
    evidence: Literal["proved", "numerical", "dimensions"]


@dataclass(frozen=True, repr=False)
class Step:
    """One numbered line, with the sentence that leads to it and the lines that it follows from."""

    number: int
    kind: StepKind
    text: str
    equation: Rel
    sources: tuple[int, ...] = ()
    checks: tuple[StepCheck, ...] = ()
    at: tuple[Symbol, Expr] | None = None
    """Where a condition holds: (z, 0) or (z, oo). Boundedness is written |c| < oo."""
    section: str = ""
    """The heading that the step stands under."""
    results: tuple[str, ...] = ()
    """The names of the results that it states."""
    needs: tuple[int, ...] = ()
    """Earlier lines that it does not follow from, but that give symbols needed to compute it."""
    is_computed: bool = False
    """The line is what SymPy made of its sources, and no form that was written for it."""

    def __repr__(self) -> str:
        return f"<Step {self.number}, {self.kind}: {shorten(str(self.equation), 80, placeholder=' ...')}>"

    @property
    def basis(self) -> Basis:
        """Why the line may be believed. One that was written out is as good as its weakest check."""
        if self.kind not in ("derived", "approximation") and not self.sources:
            return "given"
        if self.is_computed:
            return "computed"
        evidence = {check.evidence for check in self.checks}
        return "numerical" if "numerical" in evidence else "proved" if "proved" in evidence else "asserted"

    @property
    def lhs(self) -> Expr:
        return self.equation.lhs

    @property
    def rhs(self) -> Expr:
        return self.equation.rhs


@dataclass(frozen=True)
class Calculation:
    """One line of a worked example, which finds `symbol` from the givens and the lines before.

    Either `formula` gives it, or `result` does, with its parameters set by `arguments`. With `target`,
    the result is known to have that value, and the one argument that is `symbol` is solved for.
    """

    symbol: Symbol
    text: str
    formula: Expr | None = None
    result: str | None = None
    arguments: Mapping[str, Expr] = field(default_factory=dict)
    target: Expr | None = None
    unit: str | None = None
    """To print the answer in, if not the symbol's SI unit."""


@dataclass(frozen=True)
class Example:
    title: str
    statement: str
    givens: Mapping[Symbol, str]
    """Each as a number with its unit, such as "0.1 cm^2/s"."""
    calculations: tuple[Calculation, ...]


@dataclass(frozen=True)
class Slip:
    text: str
    wrong: Eq
    right: Eq
    against: str | None = None
    """The result that shows it false. None where it is false on its own."""


@dataclass(frozen=True, repr=False)
class Derivation:
    """The steps from a stated problem to its results. It gives each result by its short or full name."""

    name: str
    title: str
    statement: str
    assumptions: tuple[str, ...]
    quantities: Mapping[str, Quantity]
    steps: tuple[Step, ...]
    results: Mapping[str, Result]
    """By full name."""
    definitions: Mapping[Expr, Expr]
    """Each group or scaled variable in terms of earlier symbols, as phi: L sqrt(k/D)."""
    examples: tuple[Example, ...] = ()
    slips: tuple[Slip, ...] = ()
    remarks: tuple[str, ...] = ()
    """What a reader must be told, such as that a value is found numerically, and why."""
    plots: Mapping[str, Mapping[str, str]] = field(default_factory=dict, kw_only=True)
    """The results to draw in notes, each with the ranges of its parameters."""
    is_stated: bool = field(default=False, kw_only=True)
    """The general methods derived it from a statement."""
    scalings: tuple[str, ...] = field(default=(), kw_only=True)
    """Where it is stated in groups: the relations that define them, as plain text."""
    home: Any = field(default=None, init=False, compare=False)
    """Its place in the catalogue, once it has one. A changed copy has none."""

    def __post_init__(self) -> None:
        # Copies, so that a result which two derivations share leads back to the one that it was taken from.
        own = {name: replace(result).found_in(self) for name, result in self.results.items()}
        object.__setattr__(self, "results", own)

    def found_in(self, home: object) -> "Derivation":
        for each in (self, *self.results.values()):
            object.__setattr__(each, "home", home)
        return self

    def __iter__(self) -> Iterator[str]:
        return (name.removeprefix(self.name)[1:] for name in self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __contains__(self, name: object) -> bool:
        return name in (*self, *self.results)

    def __getitem__(self, name: str) -> Result:
        if name not in self:
            raise UnknownKey(*unknown_name("result", str(name), self).args)
        return dict(zip(self, self.results.values(), strict=True)).get(name) or self.results[name]

    def keys(self) -> list[str]:
        """List the short names of its results."""
        return list(self)

    def __repr__(self) -> str:
        return f"<Derivation {self.name}: {len(self.steps)} steps to {', '.join(self) or 'no result'}>"
