"""A named outcome of a derivation, with what is needed to compute it and to check it independently."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sympy import Eq, Expr, Symbol

from derive.expression.qualifiers import Asymptote, Hazard, Proviso, Root
from derive.model.problem import Problem
from derive.model.quantity import Quantity, name_of


@dataclass(frozen=True)
class Approximation:
    """How a result stands in for an exact one, and what it neglects."""

    exact: str
    """The name of the result that this one stands for."""
    drops: str
    arguments: Mapping[str, Expr] = field(default_factory=dict)
    """The exact result's parameters in terms of this one's, where they are not the same by name.

    A parameter of the exact result that is neither here nor shared is free: the error depends on it.
    """


@dataclass(frozen=True)
class ClosedForm:
    """A formula in the result's parameters, and in the symbols of the roots that are found first."""

    expression: Expr
    roots: tuple[Root, ...] = ()


@dataclass(frozen=True)
class Contour:
    """A series or an inverse transform, whose values come from contour integrals that hold at every time."""

    expression: Expr
    integrals: Expr
    roots: tuple[Root, ...] = ()


@dataclass(frozen=True)
class Solver:
    """A numerical method, by the name under which the numeric layer knows it."""

    name: str


@dataclass(frozen=True, repr=False)
class Result:
    """One named quantity that a derivation has found: how to compute it, and the problem that it answers."""

    name: str
    """`topic.result`, or `FILE:result`."""
    meaning: str
    symbol: Expr
    """What it is the value of: a symbol, or an unknown function such as c(z)."""
    parameters: tuple[Symbol, ...]
    quantities: Mapping[str, Quantity]
    """Every quantity of the derivation, by name."""

    equation: Eq
    """As printed: explicit, implicit, or just the definition where there is no formula."""
    method: ClosedForm | Contour | Solver
    """How its values are computed."""

    problem: Problem
    definition: Expr
    """The value in terms of the problem's unknowns, through Derivative, Subs and Integral.

    A space or time variable left free in it is sampled like any other symbol.
    """
    arguments: Mapping[Symbol, Expr]
    """Each parameter in the problem's own terms: D is D, phi is L sqrt(k/D), E is -a'(0).

    The cross-check samples the problem's symbols, solves it, and evaluates these and the definition.
    """

    provisos: tuple[Proviso, ...] = ()
    fallback: Solver | None = None
    """What gives the value where the formula breaks a proviso, or has no value."""
    transform: tuple[Symbol, Expr] | None = None
    """The Laplace variable, and the definition's transform over the problem's time in its symbols."""
    approximation: Approximation | None = None
    legend: tuple[Eq, ...] = ()
    """What the symbols of `equation` mean, where they are no parameters."""
    asymptote: Asymptote | None = None
    home: Any = field(default=None, init=False, compare=False)
    """The derivation that holds it, or that derivation's place in the catalogue. A changed copy has none."""

    def found_in(self, home: object) -> "Result":
        object.__setattr__(self, "home", home)
        return self

    def __repr__(self) -> str:
        return f"<Result {self.name}: {self.symbol} of {', '.join(map(str, self.parameters)) or 'nothing'}>"

    @property
    def quantity(self) -> Quantity:
        return self.quantities[name_of(self.symbol)]

    @property
    def expression(self) -> Expr | None:
        """The formula in SymPy, or None where a solver gives the value."""
        return None if isinstance(self.method, Solver) else self.method.expression

    @property
    def roots(self) -> tuple[Root, ...]:
        return () if isinstance(self.method, Solver) else self.method.roots

    @property
    def solver(self) -> str | None:
        return self.method.name if isinstance(self.method, Solver) else None

    @property
    def computed(self) -> Expr | None:
        """The contour integrals that give its values, if it has any."""
        return self.method.integrals if isinstance(self.method, Contour) else None

    @property
    def exhaustible(self) -> Expr | None:
        """The profile whose going below zero would mean a dead core, if there can be one."""
        return next((each.expression for each in self.provisos if each.kind == Hazard.DEAD_CORE), None)

    @property
    def runs_out(self) -> bool:
        """Whether it is a transient that holds only until its concentration first reaches zero."""
        return any(each.kind == Hazard.RUNS_OUT for each in self.provisos)

    @property
    def guards(self) -> tuple[Proviso, ...]:
        """The provisos other than those of `exhaustible` and `runs_out`."""
        return tuple(each for each in self.provisos if each.kind not in (Hazard.DEAD_CORE, Hazard.RUNS_OUT))
