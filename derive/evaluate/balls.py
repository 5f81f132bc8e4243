"""The value of a term: in exact rationals as far as they go, and from there in Arb balls.

A ball holds the true value at any precision, so too little precision gives a wide ball, never a wrong one.
Balls compare as true only when every pair of their points does.
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from flint import arb, ctx, fmpq

from derive.evaluate import Undefined
from derive.evaluate.contour.proved import inverse
from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, name
from derive.support.errors import InputError
from derive.support.turns import turn

Number: TypeAlias = Any
"""An fmpq where the value is known exactly, and otherwise an arb."""

_MOST_EXACT_BITS = 50_000


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """python-flint has one precision for the whole process, so threads take turns and put it back."""
    with turn(), ctx.workprec(bits):
        yield


def exact(number: Fraction) -> Number:
    return fmpq(number.numerator, number.denominator)


def is_exact(number: Number) -> bool:
    return isinstance(number, fmpq)


def tightened(ball: Number) -> Number:
    """A ball of radius zero as a rational, unless that would be huge."""
    if ball.is_exact() and ball.is_finite():
        mantissa, exponent = ball.man_exp()
        if abs(exponent) < _MOST_EXACT_BITS:
            return fmpq(mantissa) * fmpq(2) ** int(exponent)
    return ball


def sign(number: Number) -> int | None:
    """None while it is not proved."""
    if number > 0:
        return 1
    if number < 0:
        return -1
    return 0 if number == 0 else None


def evaluate(term: Term, point: Mapping[str, Number]) -> Number:
    if term.op == Op.NAME:
        return point[term.text]
    if term.op == Op.NUMBER:
        return _number(term.text)
    if term.op == Op.CASES:
        return _chosen(term.args, point)
    if term.op == Op.INVERSE:
        return inverse(term, lambda part: evaluate(part, point))
    if term.op == Op.CONSTANT:
        if term.text not in _CONSTANTS:
            raise Undefined
        return _CONSTANTS[term.text]()
    if term.op != Op.CALL and term.op not in _ARITHMETIC:
        raise InputError(f"The formula holds {term.text or term.op}, for which no digits can be certified.")
    arguments = [evaluate(argument, point) for argument in term.args]
    return _call(term.text, arguments) if term.op == Op.CALL else _ARITHMETIC[term.op](*arguments)


@lru_cache(maxsize=1024)
def _number(digits: str) -> Number:
    return exact(Fraction(digits))


def _call(text: str, arguments: list[Number]) -> Number:
    if text in _EXACT_WHERE_POSSIBLE:
        return _EXACT_WHERE_POSSIBLE[text](*arguments)
    function = FUNCTIONS[text]
    if function.arb is None:
        assert function.definition
        slots = {f"x{index}": argument for index, argument in enumerate(arguments)}
        return evaluate(function.definition(*map(name, slots)), slots)
    if text == "ln" and arguments[0] < 0:
        raise Undefined
    ball = function.arb(*map(arb, arguments))
    if not ball.is_finite() and arguments[-1] == 0:
        raise Undefined
    return tightened(ball)


def _quotient(top: Number, bottom: Number) -> Number:
    if bottom == 0:
        raise Undefined
    return top / bottom


def _product(*factors: Number) -> Number:
    product = reduce(operator.mul, factors)
    return product if is_exact(product) else tightened(product)


def _power(base: Number, exponent: Number) -> Number:
    if base == 0 and sign(exponent) is not None:
        if exponent < 0:
            raise Undefined
        return fmpq(int(exponent == 0))
    whole = is_exact(exponent) and exponent.q == 1
    if base < 0 and not whole:
        raise Undefined
    if (
        is_exact(base)
        and is_exact(exponent)
        and base.height_bits() * exponent.height_bits() < _MOST_EXACT_BITS
    ):
        small = base.height_bits() * abs(exponent.p) < _MOST_EXACT_BITS and exponent.q < 100
        root = (
            base if whole or not small else fmpq(base.p.root(int(exponent.q)), base.q.root(int(exponent.q)))
        )
        if small and root ** int(exponent.q) == base:
            return root ** int(exponent.p)
    if whole and exponent > 0 and sign(base) is None:  # Arb gives NaN for a power of a ball centred on zero
        return arb(0, (abs(base).upper() ** arb(exponent)).upper())
    return tightened(arb(base) ** arb(exponent))


def _extreme(choose: Callable[..., Number], join: str) -> Callable[..., Number]:
    def of_two(a: Number, b: Number) -> Number:
        return choose(a, b) if a <= b or b <= a else getattr(arb(a), join)(arb(b))

    return lambda *numbers: reduce(of_two, numbers)


def _chosen(cases: tuple[Term, ...], point: Mapping[str, Number]) -> Number:
    """Where the condition cannot be decided, a ball that holds both outcomes."""
    if not cases:
        raise Undefined
    value, *condition = cases[0].args
    holds = _truth(condition[0], point) if condition else True
    if holds is None:
        try:
            return arb(evaluate(value, point)).union(arb(_chosen(cases[1:], point)))
        except Undefined:
            return arb.nan()
    return evaluate(value, point) if holds else _chosen(cases[1:], point)


def _truth(condition: Term, point: Mapping[str, Number]) -> bool | None:
    """None while it is not proved either way."""
    if condition.op == Op.RELATION:
        left, right = (evaluate(side, point) for side in condition.args)
        found = sign(left - right)
        return None if found is None else found in _SIGNS_THAT_SATISFY[condition.text]
    truths = [_truth(part, point) for part in condition.args]
    if condition.op == Op.AND and False in truths:
        return False
    if condition.op == Op.OR and True in truths:
        return True
    if None in truths:
        return None
    return condition.op == Op.AND


_SIGNS_THAT_SATISFY = {"<": (-1,), "<=": (-1, 0), "=": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
_CONSTANTS = {"pi": arb.pi, "e": arb.const_e, "euler": arb.const_euler, "oo": arb.pos_inf}
_ARITHMETIC: dict[str, Callable[..., Number]] = {
    "+": lambda *terms: reduce(operator.add, terms),
    "neg": operator.neg,
    "*": _product,
    "/": _quotient,
    "^": _power,
}
_EXACT_WHERE_POSSIBLE: dict[str, Callable[..., Number]] = {
    "abs": abs,
    "max": _extreme(max, "max"),
    "min": _extreme(min, "min"),
    "sqrt": lambda x: _power(x, fmpq(1, 2)),
}
