"""Physical dimensions of units and of expressions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model import name_of
from derive.support.errors import InputError
from derive.units.grammar import factors, written

BASE_UNITS = ("kg", "mol", "m", "s", "K", "A")
_DERIVED_UNITS = {"N": "kg m/s^2", "Pa": "kg/(m s^2)", "J": "kg m^2/s^2", "W": "kg m^2/s^3", "rad": "1"}


class DimensionClash(InputError):
    """Two things that must have the same dimension do not."""


@dataclass(frozen=True)
class Dimension:
    """A physical dimension, as the exponents of `BASE_UNITS`."""

    exponents: tuple[Fraction, ...] = (Fraction(0),) * len(BASE_UNITS)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b for a, b in zip(self.exponents, other.exponents, strict=True)))

    def __pow__(self, power: Fraction | int) -> "Dimension":
        return Dimension(tuple(exponent * power for exponent in self.exponents))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __str__(self) -> str:
        return written(zip(BASE_UNITS, self.exponents, strict=True))


DIMENSIONLESS = Dimension()


@lru_cache(maxsize=1024)
def si_dimension(unit: str) -> Dimension:
    """Find the dimension of an SI unit without prefixes, such as "W/(m K)". This does not load Pint."""
    total = DIMENSIONLESS
    for symbol, power in factors(unit):
        if symbol in _DERIVED_UNITS:
            total *= si_dimension(_DERIVED_UNITS[symbol]) ** power
        elif symbol in BASE_UNITS:
            total *= Dimension(tuple(power * (base == symbol) for base in BASE_UNITS))
        else:
            raise InputError(f"'{unit}' is not a plain SI unit.")
    return total


def dimension_of(expr: sp.Basic, units: Mapping[str, str | None]) -> Dimension | None:
    """Find the dimension of an expression or of both sides of a relation, or None if it cannot be told."""

    def of(part: sp.Basic) -> Dimension | None:
        return dimension_of(part, units)

    if isinstance(expr, sp.Symbol | AppliedUndef):
        unit = units.get(name_of(expr))
        return None if unit is None else si_dimension(unit)
    if expr in (0, sp.oo, -sp.oo):
        return None
    if expr.is_Atom:
        return DIMENSIONLESS
    if isinstance(expr, sp.Add | sp.Rel | sp.Max | sp.Min | sp.Abs):
        return _common(expr.args, units)
    if isinstance(expr, sp.Piecewise):
        return _common([piece for piece, _ in expr.args], units)
    if isinstance(expr, sp.Subs | sp.Limit | sp.Sum):
        return of(expr.args[0])
    if isinstance(expr, sp.Mul):
        return _combined([(of(factor), 1) for factor in expr.args])
    if isinstance(expr, sp.Derivative):
        return _combined([(of(expr.expr), 1), *((of(variable), -1) for variable in expr.variables)])
    if isinstance(expr, sp.Integral):
        return _combined([(of(part), 1) for part in (expr.function, *expr.variables)])
    if isinstance(expr, sp.Pow):
        _require_dimensionless(expr.exp, "the exponent", units)
        base = of(expr.base)
        if base is not None and expr.exp.is_Rational:
            return base ** Fraction(expr.exp.p, expr.exp.q)
        return base if base == DIMENSIONLESS else None
    if type(expr).__name__ == "pulse":
        return _combined([(of(expr.args[0]), -1)])
    if isinstance(expr, sp.Function):
        for argument in expr.args:
            # ln R - ln r is sound although neither term is, so a logarithm is let through.
            if isinstance(expr, sp.log):
                of(argument)
            else:
                _require_dimensionless(argument, f"the argument of {expr.func.__name__}", units)
        return DIMENSIONLESS
    return None


def _combined(parts: Iterable[tuple[Dimension | None, int]]) -> Dimension | None:
    total = DIMENSIONLESS
    for dimension, power in parts:
        if dimension is None:
            return None
        total *= dimension**power
    return total


def _common(parts: Iterable[sp.Basic], units: Mapping[str, str | None]) -> Dimension | None:
    known = [(part, found) for part in parts if (found := dimension_of(part, units)) is not None]
    for part, dimension in known[1:]:
        if dimension != known[0][1]:
            raise DimensionClash(f"{_described(*known[0])}, but {_described(part, dimension)}")
    return known[0][1] if known else None


def _require_dimensionless(part: sp.Basic, role: str, units: Mapping[str, str | None]) -> None:
    dimension = dimension_of(part, units)
    if dimension not in (None, DIMENSIONLESS):
        raise DimensionClash(f"{role} must be dimensionless, but {_described(part, dimension)}")


def _described(part: sp.Basic, dimension: Dimension | None) -> str:
    return f"{part} is dimensionless" if dimension == DIMENSIONLESS else f"{part} is in {dimension}"
