"""Values in complex floats. They are quick, and no root or logarithm is out of range."""

import cmath
import math
from collections.abc import Callable, Mapping
from functools import cache, lru_cache

from derive.expression.functions import FUNCTIONS
from derive.expression.tree import INFINITY, Op, Term, name, names_in

Point = Mapping[str, complex]
FAILURES = (ArithmeticError, ValueError, TypeError, KeyError)
"""What a point raises where a term has no value."""
_CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j, "oo": 1e12, "euler": 0.5772156649015329, "nan": math.nan}
_OWN: dict[str, Callable[..., complex]] = {
    "ln": cmath.log,
    "abs": lambda z: abs(z) if z.imag else abs(z.real),
    "min": lambda *numbers: min(numbers, key=lambda z: z.real),
    "max": lambda *numbers: max(numbers, key=lambda z: z.real),
    "coth": lambda z: 1 / cmath.tanh(z),
}


def value_of(term: Term, point: Point) -> complex:
    op, parts = term.op, term.args
    if op == Op.NAME:
        return point[term.text]
    if op == Op.MULTIPLY:
        found: complex = 1
        for part in parts:
            found *= value_of(part, point)
        return found
    if op == Op.ADD:
        found = 0
        for part in parts:
            found += value_of(part, point)
        return found
    if op == Op.DIVIDE:
        return value_of(parts[0], point) / value_of(parts[1], point)
    if op == Op.NEGATE:
        return 0 - value_of(parts[0], point)  # a minus zero would put a root on its other branch
    if op == Op.NUMBER:
        return float(term.text)
    if op == Op.POWER:
        return complex(value_of(parts[0], point)) ** value_of(parts[1], point)
    if op == Op.CALL:
        return _routine(term.text, len(parts))(*(complex(value_of(part, point)) + 0j for part in parts))
    if op == Op.INTEGRAL:
        return _integral(term, point)
    if op == Op.ALONG:
        amplitude, dummy, outer = (value_of(part, point) for part in parts)
        return amplitude * cmath.exp(float(term.text) * (dummy - outer))
    if op == Op.CONSTANT:
        return _CONSTANTS[term.text]
    raise ValueError(op)


def size_of(term: Term, point: Point) -> float:
    """What the value would be if nothing in it cancelled."""
    if term.op in (Op.ADD, Op.NEGATE):
        return sum(size_of(part, point) for part in term.args)
    if term.op == Op.MULTIPLY:
        return math.prod(size_of(part, point) for part in term.args)
    if term.op == Op.DIVIDE:
        return size_of(term.args[0], point) / abs(value_of(term.args[1], point))
    return abs(value_of(term, point))


@cache
def _routine(text: str, count: int) -> Callable[..., complex]:
    function = FUNCTIONS[text]
    if text in _OWN or hasattr(cmath, text):
        return _OWN.get(text) or getattr(cmath, text)
    if function.definition:
        letters = [str(index) for index in range(count)]
        formula = function.definition(*map(name, letters))
        return lambda *numbers: value_of(formula, dict(zip(letters, numbers, strict=True)))

    def by_scipy(*numbers: complex) -> complex:
        import numpy as np
        from scipy import special

        if function.numpy is None:
            raise ValueError(text)
        with np.errstate(all="ignore"):
            return complex(function.numpy(np, special, *(z if z.imag else z.real for z in numbers)))

    return by_scipy


@cache
def _nodes(density: int) -> list[tuple[float, float]]:
    """Of the tanh-sinh rule on (0, 1), which a singular end does not spoil."""
    step, nodes = 1 / density, []
    for index in range(-3 * density, 3 * density + 1):
        inner = math.pi / 2 * math.sinh(index * step)
        weight = step * math.pi / 4 * math.cosh(index * step) / math.cosh(inner) ** 2
        nodes.append((1 / (1 + math.exp(-2 * inner)), weight))
    return nodes


def _integral(term: Term, point: Point) -> complex:
    return _quadrature(term, tuple((each, point[each]) for each in _free_names(term)))


@lru_cache(maxsize=512)
def _free_names(term: Term) -> tuple[str, ...]:
    return tuple(sorted(names_in(term)))


@lru_cache(maxsize=512)
def _quadrature(term: Term, values: tuple[tuple[str, complex], ...]) -> complex:
    body, dummy, low, high = term.args
    point, inside = dict(values), dict(values)

    def integrand(place: complex) -> complex:
        inside[dummy.text] = place
        return value_of(body, inside)

    def out_to(end: Term, start: complex) -> complex:
        if INFINITY not in (end, *end.args):
            length = value_of(end, point) - start
            return length * sum(weight * integrand(start + share * length) for share, weight in _nodes(4))
        sign = 1 if end == INFINITY else -1
        return sign * sum(
            weight * integrand(start + sign * share / (1 - share)) / (1 - share) ** 2
            for share, weight in _nodes(8)
        )

    if INFINITY in (low, *low.args):
        return out_to(high, 0) - out_to(low, 0)
    return out_to(high, value_of(low, point))
