"""A stated problem: all that an independent solver is allowed to see."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Eq, Expr, Symbol

from derive.expression.qualifiers import Span
from derive.support.errors import InputError


@dataclass(frozen=True)
class Condition:
    """`equation` holds where `variable` equals `point`, which may be infinite.

    The equation is written in the unknowns as they stand, c(z) and its derivatives. None means that
    the unknowns stay bounded there. An initial condition is one whose variable is the time.
    """

    variable: Symbol
    point: Expr
    equation: Eq | None


@dataclass(frozen=True)
class Problem:
    """Equations and their conditions, in any number of space variables, with or without time."""

    equations: tuple[Eq, ...]
    unknowns: tuple[Expr, ...] = ()
    """Unknown functions, with the time as their last argument: c(z), c(x, y, t), or y(t) for a front."""
    conditions: tuple[Condition, ...] = ()
    coordinates: tuple[Span, ...] = ()
    """The space variables with their ranges. An algebraic problem has none."""
    time: Symbol | None = None
    """The time runs from 0 without end. A steady problem has none."""
    constants: tuple[Span, ...] = ()
    """Unknown numbers, each with the interval it lies in. Each needs one more equation or condition."""
    regions: Mapping[Expr, tuple[Expr, Expr]] = field(default_factory=dict)
    """The ends of each unknown that lives on only part of a single coordinate. An end may be unknown."""
    period: Expr | None = None
    """The period of a sustained oscillation, which has no initial condition."""

    @property
    def space(self) -> Span | None:
        """The only coordinate, or None if there is none. With several, this raises InputError."""
        if len(self.coordinates) > 1:
            names = ", ".join(map(str, self.positions))
            raise InputError(f"The problem has several space variables ({names}). Use its `coordinates`.")
        return self.coordinates[0] if self.coordinates else None

    @property
    def positions(self) -> tuple[Symbol, ...]:
        """The symbols of the space variables."""
        return tuple(span.variable for span in self.coordinates)

    @property
    def variables(self) -> tuple[Symbol, ...]:
        """The independent variables: those of space, and then the time if there is one."""
        return self.positions if self.time is None else (*self.positions, self.time)

    @property
    def fields(self) -> list[Expr]:
        """The unknowns that vary in space."""
        return [each for each in self.unknowns if not set(self.positions).isdisjoint(each.args)]

    @property
    def lumped(self) -> list[Expr]:
        """The unknowns of time alone: a bath, or a moving boundary."""
        return [each for each in self.unknowns if set(self.positions).isdisjoint(each.args)]

    @property
    def balances(self) -> list[Eq]:
        """The equations that hold throughout a region, as opposed to those of a bath or a front."""
        return [each for each in self.equations if not each.free_symbols.isdisjoint(self.positions)]

    def spans_of(self, unknown: Expr) -> tuple[Span, ...]:
        """The range of each coordinate over which a field lives."""
        if unknown in self.regions:
            (x,) = self.positions
            return (Span(x, *self.regions[unknown]),)
        return self.coordinates

    def region_of(self, unknown: Expr) -> tuple[Expr, Expr]:
        """The two ends of a field's region, in a problem with one coordinate."""
        (span,) = self.spans_of(unknown)
        return span.low, span.high

    def kept_finite(self, point: Expr, fields: list[Expr]) -> list[Expr]:
        """Which of the fields that end at a point are meant by the demands of boundedness there."""
        stated = [
            each.equation for each in self.conditions if each.point == point and each.variable != self.time
        ]
        if stated.count(None) >= len(fields):
            return fields
        return [c for c in fields if not any(each is not None and each.has(c) for each in stated)]

    def flows_upwards(self, unknown: Expr) -> bool:
        """Whether the inlet of a first-order equation, where its condition stands, is the lower end."""
        inlets = {span.low for span in self.coordinates}
        stated = (
            each for each in self.conditions if each.equation is not None and each.equation.has(unknown)
        )
        return bool(inlets) and all(each.point in inlets for each in stated)
