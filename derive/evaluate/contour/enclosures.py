"""Enclosures of a transform in the upper half-plane: over a box, with its slope, and out to infinity.

Every radicand is p plus a real number, and so every argument of ive and kve has a real part of at least 0.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

from flint import acb, arb, fmpq

from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, names_in


def disc(radius: Any) -> Any:
    return acb(arb(0, arb(radius).abs_upper()), arb(0, arb(radius).abs_upper()))


def _up_to(end: Any) -> Any:
    return arb(0).union(end)


def _power(base: Any, exponent: Any) -> Any:
    if exponent.q == 1:
        return base ** int(exponent.p)
    if base.real > 0 or base.imag > 0:
        return base.sqrt() ** int(exponent.p) if exponent.q == 2 else base ** arb(exponent)
    # With the cut turned downwards, a box may touch the negative axis from above.
    return (arb(exponent) * ((base * acb(0, -1)).log() + acb(0, arb.pi() / 2))).exp()


def _leading(function: str, z: Any, least_size: Any, least_real: Any) -> Any:
    """The leading term for a large argument, with the bound on its error of DLMF 10.40.10 to 12."""
    error = 1.2 / least_size * (1.2 / least_size).exp()
    if function == "kve":
        return (arb.pi() / (2 * z)).sqrt() * (1 + disc(error))
    return (1 / (2 * arb.pi() * z)).sqrt() * (1 + disc(error + (1 + error) * (-2 * least_real).exp()))


def _bessel(function: str, order: Any, z: Any) -> Any:
    """From the middle of the box and a bound on the slope. Arb's own enclosure of a box is far too wide."""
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
    return routine(order, acb(z.real.mid().max(arb(0)), z.imag.mid())) + disc(slope * radius)


def _called(function: str, *arguments: Any) -> Any:
    if function in ("ive", "kve"):
        return _bessel(function, arguments[0].real, arguments[1])
    routine = FUNCTIONS[function].arb
    assert routine
    return routine(*arguments)


@dataclass(frozen=True)
class Sloped:
    """A value with its derivative by p. It serves exponents, which are sums of roots."""

    value: Any
    slope: Any

    def __add__(self, other: "Sloped") -> "Sloped":
        return Sloped(self.value + other.value, self.slope + other.slope)

    def __mul__(self, other: "Sloped") -> "Sloped":
        return Sloped(self.value * other.value, self.slope * other.value + self.value * other.slope)

    def like(self, constant: Any) -> "Sloped":
        return Sloped(constant, acb(0))

    def power(self, exponent: Any) -> "Sloped":
        return Sloped(_power(self.value, exponent), exponent * _power(self.value, exponent - 1) * self.slope)


@dataclass(frozen=True)
class Far:
    """A function of rho that lies in rho^degree times `box` for every rho from `start` on."""

    degree: Any
    box: Any
    start: Any

    def __add__(self, other: "Far") -> "Far":
        if self.box.is_zero() or other.box.is_zero():
            return other if self.box.is_zero() else self
        degree = max(self.degree, other.degree)
        return Far(degree, self._as_of(degree) + other._as_of(degree), self.start)

    def __mul__(self, other: "Far") -> "Far":
        return Far(self.degree + other.degree, self.box * other.box, self.start)

    def like(self, constant: Any) -> "Far":
        return Far(fmpq(0), constant, self.start)

    def power(self, exponent: Any) -> "Far":
        return Far(self.degree * exponent, _power(self.box, exponent), self.start)

    def called(self, function: str, *orders: Any) -> "Far":
        if self.degree <= 0 or self.box.is_zero():
            return self.like(_called(function, *orders, self._as_of(fmpq(0))))
        least = (self.box.real if function != "exp" else -self.box.real).lower() * self.start**self.degree
        if function in ("exp", "rise") and least > 0:
            return self.like((function == "rise") + disc((-least).exp()))
        if function in ("ive", "kve") and least > 0:
            return Far(-self.degree / 2, _leading(function, self.box, least, least), self.start)
        return self.like(acb(arb.nan()))

    def _as_of(self, degree: Any) -> Any:
        if degree == self.degree or self.box.is_zero():
            return self.box
        return self.box * _up_to(self.start ** (self.degree - degree))


class CompiledTransform:
    """A term as a list of operations on p, with all that is free of p worked out beforehand."""

    def __init__(self, term: Term, variable: str, constant: Callable[[Term], Any]) -> None:
        self._variable, self._constant = variable, constant
        self._places: dict[Term, int] = {}
        self._steps: list[tuple[str, Any, list[int]]] = []
        self._place(term)

    def __call__(self, p: Any) -> Any:
        """Of a box, a Sloped or a Far."""
        plain = isinstance(p, acb)
        values: list[Any] = []
        for kind, detail, sources in self._steps:
            parts = [values[source] for source in sources]
            if kind == "join":
                values.append(reduce(detail, parts))
            elif kind == "constant":
                values.append(detail if plain else p.like(detail))
            elif kind == "power":
                values.append(_power(parts[0], detail) if plain else parts[0].power(detail))
            elif kind == "call":
                *orders, z = parts
                values.append(
                    _called(detail, *parts) if plain else z.called(detail, *(n.box for n in orders))
                )
            else:
                values.append(p)
        return values[-1]

    def _place(self, term: Term) -> int:
        if term not in self._places:
            self._steps.append(self._step(term))
            self._places[term] = len(self._steps) - 1
        return self._places[term]

    def _step(self, term: Term) -> tuple[str, Any, list[int]]:
        if self._variable not in names_in(term):
            return "constant", acb(self._constant(term)), []
        if term.op == Op.NAME:
            return "variable", None, []
        if term.op == Op.POWER:
            return "power", fmpq(self._constant(term.args[1])), [self._place(term.args[0])]
        sources = [self._place(part) for part in term.args]
        if term.op == Op.CALL:
            return "call", term.text, sources
        return "join", {"+": operator.add, "*": operator.mul}[term.op], sources
