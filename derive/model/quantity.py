"""What is known about a symbol. SymPy symbols stay plain; their quantity is looked up by name."""

from dataclasses import dataclass

from sympy import Expr, Symbol, oo


@dataclass(frozen=True)
class Domain:
    """An interval. An end may name other quantities, as in 0 <= z <= L.

    A closed end belongs to the domain even where a formula only has a limit there.
    """

    low: Expr
    high: Expr
    low_open: bool
    high_open: bool

    def __str__(self) -> str:
        low, high = ({oo: "inf", -oo: "-inf"}.get(end, end) for end in (self.low, self.high))
        return f"{'(' if self.low_open else '['}{low}, {high}{')' if self.high_open else ']'}"


@dataclass(frozen=True)
class Quantity:
    name: str
    latex: str
    meaning: str
    unit: str | None
    """SI, as "mol/(m^2 s)"; "1" if dimensionless; None if a problem file does not say."""
    domain: Domain
    typical: tuple[float, float]
    """Ordinary values, where solvers are run. Between two finite ends: fractions of the domain."""
    refined_unit: str | None = None
    """Says what `unit` leaves open: that a rate is angular, or that a number of kelvins is a difference."""

    @property
    def standard(self) -> str | None:
        """The unit to which a value in another one is converted."""
        return self.refined_unit or self.unit


def name_of(symbol: Expr) -> str:
    """The quantity's name for a symbol such as phi, or for an unknown function such as c(z)."""
    return str(symbol.name if isinstance(symbol, Symbol) else symbol.func.__name__)
