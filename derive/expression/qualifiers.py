"""What goes with a formula: the roots that it needs, and the provisos under which it holds.

Each holds SymPy expressions in a result, and terms in its record.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Generic, TypeVar

E = TypeVar("E")


@dataclass(frozen=True)
class Span(Generic[E]):
    """A variable, with the two ends of the interval that it runs over."""

    variable: E
    low: E
    high: E


@dataclass(frozen=True)
class Root(Generic[E]):
    """The one zero of `residual`, which rises through it between `low` and `high`.

    The residual may be singular at those ends. Where they coincide, they are the root.
    """

    symbol: E
    residual: E
    low: E
    high: E
    guess: E


class Hazard(StrEnum):
    """The ways in which inputs can break what a result takes for granted."""

    OUTSIDE = "outside"
    """The expression, which is the distance from a position to an end of its region, is negative."""
    POLE = "pole"
    """The expression, which divides a coefficient, changes sign along the span."""
    ASSUMED = "assumed"
    """The expression goes below zero, which the derivation ruled out. A solver then gives the value."""
    DEAD_CORE = "dead core"
    """A sink that never stops takes this steady profile below zero. A solver then gives the value."""
    RUNS_OUT = "runs out"
    """Such a sink takes a transient to zero, after which there is no value."""
    NEGATIVE = "negative"
    """Growth or an outflow takes this concentration profile below zero, which calls for a warning."""
    DRAINED = "drained"
    """The same happens to a transient that has no formula."""


@dataclass(frozen=True)
class Proviso(Generic[E]):
    """Something that a result takes for granted, and that only its inputs can settle."""

    kind: Hazard
    expression: E | None = None
    """None where it takes a numerical solution to tell."""
    span: Span[E] | None = None


@dataclass(frozen=True)
class Asymptote:
    """The limit in which a formula holds, where it solves a simpler problem than the one it is used for."""

    limit: str
    """In words that follow "an asymptote for", such as "a large modulus"."""
    ranges: tuple[str, ...] = ()
    """Each is `a <= b` or `a >= b` in the topic's quantities. It ends near 10% error, or by custom."""

    def __str__(self) -> str:
        where = f", and is meant for {' and '.join(self.ranges)}" if self.ranges else ""
        return f"an asymptote for {self.limit}{where}"
