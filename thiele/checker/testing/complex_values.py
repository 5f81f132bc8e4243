"""Values in complex floats. They are quick, and no root or logarithm is out of range."""

import cmath
import math
import operator
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial, reduce
from typing import ClassVar

from derive.expression.fold import Arithmetic, Evaluator, Folder, Operation, by_definition, cached_fold, fixed
from derive.expression.functions import FUNCTIONS
from derive.expression.tree import INFINITY, Op, Term, names_in

Point = Mapping[str, complex]
FAILURES = (ArithmeticError, ValueError, TypeError, KeyError)
"""The errors that evaluation raises at a point where a term has no value."""
_CONSTANTS = {"pi": math.pi, "e": math.e, "i": 1j, "oo": 1e12, "euler": 0.5772156649015329, "nan": math.nan}
_OWN: dict[str, Callable[..., complex]] = {
    "ln": cmath.log,
    "abs": lambda z: abs(z) if z.imag else abs(z.real),
    "min": lambda *numbers: min(numbers, key=lambda z: z.real),
    "max": lambda *numbers: max(numbers, key=lambda z: z.real),
    "coth": lambda z: 1 / cmath.tanh(z),
}


def value_of(term: Term, point: Point) -> complex:
    """Return the term's value at the point, or raise one of FAILURES."""
    return _evaluator(term)(point)


def size_of(term: Term, point: Point) -> float:
    """Return the modulus that the term would have at the point if none of its sums cancelled."""
    return _size_evaluator(term)(point)


_JOINS = {Op.ADD: lambda a, b: 0 + a + b, Op.MULTIPLY: lambda a, b: 1 * a * b}
"""The sum and the product of two, which are the busiest. The 0 and the 1 settle the sign of a zero part."""


class _ComplexFloats(Arithmetic):
    operations: ClassVar = {
        Op.ADD: lambda *terms: reduce(operator.add, terms, 0),
        Op.NEGATE: partial(operator.sub, 0),  # a minus zero would put a root on its other branch
        Op.MULTIPLY: lambda *factors: math.prod(factors),
        Op.DIVIDE: operator.truediv,
        Op.POWER: lambda base, exponent: complex(base) ** exponent,
    }

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        if term.op == Op.NUMBER:
            return fixed(float(term.text))
        if term.op == Op.CONSTANT:
            return fixed(_CONSTANTS[term.text])
        if term.op == Op.INTEGRAL:
            names = sorted(names_in(term))
            return lambda point: _quadrature(term, tuple((each, point[each]) for each in names))
        return None

    def operation(self, term: Term) -> Operation | None:
        if term.op in _JOINS and len(term.args) == 2:
            return _JOINS[term.op]
        if term.op == Op.ALONG:
            rate = float(term.text)
            return lambda amplitude, dummy, outer: amplitude * cmath.exp(rate * (dummy - outer))
        if term.op != Op.CALL:
            return self.operations.get(term.op)
        routine = _OWN.get(term.text) or getattr(cmath, term.text, None) or by_definition(term, self)
        routine = routine or partial(_by_scipy, term.text)
        if len(term.args) == 1:
            return lambda z: routine(complex(z) + 0j)
        return lambda *numbers: routine(*[complex(z) + 0j for z in numbers])


class _Sizes(Arithmetic):
    operations: ClassVar = {
        Op.ADD: lambda *sizes: sum(sizes),
        Op.NEGATE: abs,
        Op.MULTIPLY: lambda *sizes: math.prod(sizes),
    }

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        if term.op in self.operations:
            return None
        if term.op == Op.DIVIDE:
            top, bottom = folded(term.args[0]), _evaluator(term.args[1])
            return lambda point: top(point) / abs(bottom(point))
        value = _evaluator(term)
        return lambda point: abs(value(point))


_evaluator, _size_evaluator = cached_fold(_ComplexFloats()), cached_fold(_Sizes())


def _by_scipy(function: str, *numbers: complex) -> complex:
    import numpy as np
    from scipy import special

    routine = FUNCTIONS[function].numpy
    if routine is None:
        raise ValueError(function)
    with np.errstate(all="ignore"):
        return complex(routine(np, special, *(z if z.imag else z.real for z in numbers)))


@cache
def _nodes(density: int) -> list[tuple[float, float]]:
    """Return the nodes and weights of the tanh-sinh rule on (0, 1), which tolerates singular ends."""
    step, nodes = 1 / density, []
    for index in range(-3 * density, 3 * density + 1):
        inner = math.pi / 2 * math.sinh(index * step)
        weight = step * math.pi / 4 * math.cosh(index * step) / math.cosh(inner) ** 2
        nodes.append((1 / (1 + math.exp(-2 * inner)), weight))
    return nodes


@lru_cache(maxsize=512)
def _quadrature(term: Term, values: tuple[tuple[str, complex], ...]) -> complex:
    body, dummy, low, high = term.args
    point, inside, body_at = dict(values), dict(values), _evaluator(body)

    def integrand(place: complex) -> complex:
        inside[dummy.text] = place
        return body_at(inside)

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
