"""Enclosures of a transform in the upper half-plane: over a box, with its slope, and out to infinity.

Every radicand is p plus a real number, and so every argument of ive and kve has a real part of at least 0.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any, ClassVar

from flint import acb, arb, fmpq

from derive.expression.fold import Arithmetic, Evaluator, Folder, Operation, fold_shared
from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, names_in


def _disc(radius: Any) -> Any:
    """Return a complex box that holds the disc of this radius about zero."""
    return acb(arb(0, arb(radius).abs_upper()), arb(0, arb(radius).abs_upper()))


def _power(base: Any, exponent: Any) -> Any:
    if exponent.q == 1:
        return base ** int(exponent.p)
    if base.real > 0 or base.imag > 0:
        return base.sqrt() ** int(exponent.p) if exponent.q == 2 else base ** arb(exponent)
    # With the cut turned downwards, a box may touch the negative axis from above.
    return (arb(exponent) * ((base * acb(0, -1)).log() + acb(0, arb.pi() / 2))).exp()


def _leading(function: str, z: Any, least_size: Any, least_real: Any) -> Any:
    """Enclose ive or kve at a large argument by its leading term and DLMF 10.40.10 to 10.40.12."""
    error = 1.2 / least_size * (1.2 / least_size).exp()
    if function == "kve":
        return (arb.pi() / (2 * z)).sqrt() * (1 + _disc(error))
    return (1 / (2 * arb.pi() * z)).sqrt() * (1 + _disc(error + (1 + error) * (-2 * least_real).exp()))


def _bessel(function: str, order: Any, z: Any) -> Any:
    """Enclose ive or kve by its value at the box's middle and a bound on its slope. Arb's is too wide."""
    radius = z.rad()
    if z.real > 1 and z.abs_lower() > 6 and radius * z.abs_upper() ** 1.5 > 0.25:
        return _leading(function, z, z.abs_lower(), z.real.lower())
    slope = arb(2)
    if function == "kve":
        nearest = z.abs_lower()
        size = (arb.pi() / (2 * nearest) * (1 + 1 / nearest)).sqrt()
        slope = size * (2 + order / nearest)
    routine = FUNCTIONS[function].arb
    assert routine
    return routine(order, acb(z.real.mid().max(arb(0)), z.imag.mid())) + _disc(slope * radius)


def _called(function: str, *arguments: Any) -> Any:
    if function in ("ive", "kve"):
        return _bessel(function, arguments[0].real, arguments[1])
    routine = FUNCTIONS[function].arb
    assert routine
    return routine(*arguments)


@dataclass(frozen=True)
class Dual:
    """A dual number: enclosures of a value and its derivative by p. It serves sums of roots only."""

    value: Any
    slope: Any

    def __add__(self, other: "Dual") -> "Dual":
        return Dual(self.value + other.value, self.slope + other.slope)

    def __mul__(self, other: "Dual") -> "Dual":
        return Dual(self.value * other.value, self.slope * other.value + self.value * other.slope)

    def constant(self, value: Any) -> "Dual":
        return Dual(value, acb(0))

    def power(self, exponent: Any) -> "Dual":
        return Dual(_power(self.value, exponent), exponent * _power(self.value, exponent - 1) * self.slope)


@dataclass(frozen=True)
class FarEnclosure:
    """An enclosure of a function of rho: it lies in rho^degree times `box` for all rho from `start` on."""

    degree: Any
    box: Any
    start: Any

    def __add__(self, other: "FarEnclosure") -> "FarEnclosure":
        if self.box.is_zero() or other.box.is_zero():
            return other if self.box.is_zero() else self
        degree = max(self.degree, other.degree)
        return FarEnclosure(degree, self._box_at_degree(degree) + other._box_at_degree(degree), self.start)

    def __mul__(self, other: "FarEnclosure") -> "FarEnclosure":
        return FarEnclosure(self.degree + other.degree, self.box * other.box, self.start)

    def constant(self, value: Any) -> "FarEnclosure":
        return FarEnclosure(fmpq(0), value, self.start)

    def power(self, exponent: Any) -> "FarEnclosure":
        return FarEnclosure(self.degree * exponent, _power(self.box, exponent), self.start)

    def called(self, function: str, *orders: Any) -> "FarEnclosure":
        if self.degree <= 0 or self.box.is_zero():
            return self.constant(_called(function, *orders, self._box_at_degree(fmpq(0))))
        least = (self.box.real if function != "exp" else -self.box.real).lower() * self.start**self.degree
        if function in ("exp", "rise") and least > 0:
            return self.constant((function == "rise") + _disc((-least).exp()))
        if function in ("ive", "kve") and least > 0:
            return FarEnclosure(-self.degree / 2, _leading(function, self.box, least, least), self.start)
        return self.constant(acb(arb.nan()))

    def _box_at_degree(self, degree: Any) -> Any:
        if degree == self.degree or self.box.is_zero():
            return self.box
        return self.box * arb(0).union(self.start ** (self.degree - degree))


Transform = Callable[[Any], Any]
"""Encloses a function of p. It takes a complex box, a Dual or a FarEnclosure, and returns the same kind."""


def transform_of(term: Term, variable: str, constant: Callable[[Term], Any]) -> Transform:
    """Return the term as a function of the variable. `constant` evaluates, once, each part free of it."""
    evaluator = fold_shared(term, _Enclosures(variable, constant))
    return lambda p: evaluator({variable: p})


@dataclass
class _Enclosures(Arithmetic):
    variable: str
    constant: Callable[[Term], Any]

    operations: ClassVar = {
        Op.ADD: lambda *terms: reduce(operator.add, terms),
        Op.MULTIPLY: lambda *factors: reduce(operator.mul, factors),
    }

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        variable = self.variable
        if variable not in names_in(term):
            box = acb(self.constant(term))
            return lambda point: box if isinstance(p := point[variable], acb) else p.constant(box)
        if term.op == Op.POWER:
            base, exponent = folded(term.args[0]), fmpq(self.constant(term.args[1]))
            return lambda point: (
                _power(z, exponent) if isinstance(z := base(point), acb) else z.power(exponent)
            )
        return None

    def operation(self, term: Term) -> Operation | None:
        return partial(_enclose_call, term.text) if term.op == Op.CALL else self.operations.get(term.op)


def _enclose_call(function: str, *arguments: Any) -> Any:
    *orders, z = arguments
    return (
        _called(function, *arguments) if isinstance(z, acb) else z.called(function, *(n.box for n in orders))
    )
