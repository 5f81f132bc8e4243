"""The value of a term: in exact rationals as far as they go, and from there in Arb balls.

A ball holds the true value at any precision, so too little precision gives a wide ball, never a wrong one.
Balls compare as true only when every pair of their points does.
"""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import partial, reduce
from typing import Any, ClassVar, TypeAlias

from flint import arb, ctx, fmpq

from derive.evaluate import Undefined
from derive.evaluate.contour import inverse
from derive.expression.fold import Arithmetic, Evaluator, Folder, Operation, by_definition, cached_fold, fixed
from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term
from derive.support.errors import InputError
from derive.support.turns import turn

Number: TypeAlias = Any
"""An fmpq where the value is known exactly, and otherwise an arb."""

_MOST_EXACT_BITS = 50_000


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set python-flint's precision for a block. It is global, so threads take turns and put it back."""
    with turn(), ctx.workprec(bits):
        yield


def exact(number: Fraction) -> Number:
    return fmpq(number.numerator, number.denominator)


def is_exact(number: Number) -> bool:
    return isinstance(number, fmpq)


def tightened(ball: Number) -> Number:
    """Turn a ball of radius zero into a rational, unless that would be huge."""
    if ball.is_exact() and ball.is_finite():
        mantissa, exponent = ball.man_exp()
        if abs(exponent) < _MOST_EXACT_BITS:
            return fmpq(mantissa) * fmpq(2) ** int(exponent)
    return ball


def sign(number: Number) -> int | None:
    """Return -1, 0 or 1, or None if the ball is too wide to prove the sign."""
    if number > 0:
        return 1
    if number < 0:
        return -1
    return 0 if number == 0 else None


def evaluate(term: Term, point: Mapping[str, Number]) -> Number:
    """Return the term's value, as a rational or as a ball at the working precision."""
    return _evaluator(term)(point)


def _called(function: str, routine: Operation, *arguments: Number) -> Number:
    if function == "ln" and arguments[0] < 0:
        raise Undefined
    ball = routine(*map(arb, arguments))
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


def _chosen(cases: Sequence[Sequence[Evaluator]], point: Mapping[str, Number]) -> Number:
    """Evaluate the first case that holds. If a condition is undecided, the ball holds both outcomes."""
    if not cases:
        raise Undefined
    value, *condition = cases[0]
    holds = condition[0](point) if condition else True
    if holds is None:
        try:
            return arb(value(point)).union(arb(_chosen(cases[1:], point)))
        except Undefined:
            return arb.nan()
    return value(point) if holds else _chosen(cases[1:], point)


def _compared(relation: str, left: Number, right: Number) -> bool | None:
    found = sign(left - right)
    return None if found is None else found in _SIGNS_THAT_SATISFY[relation]


_SIGNS_THAT_SATISFY = {"<": (-1,), "<=": (-1, 0), "=": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}
_CONSTANTS = {"pi": arb.pi, "e": arb.const_e, "euler": arb.const_euler, "oo": arb.pos_inf}
_EXACT_WHERE_POSSIBLE: dict[str, Callable[..., Number]] = {
    "abs": abs,
    "max": _extreme(max, "max"),
    "min": _extreme(min, "min"),
    "sqrt": lambda x: _power(x, fmpq(1, 2)),
}


class _Balls(Arithmetic):
    """Rationals and balls. A condition is True, False, or None while it is not proved either way."""

    operations: ClassVar = {
        Op.ADD: lambda *terms: reduce(operator.add, terms),
        Op.NEGATE: operator.neg,
        Op.MULTIPLY: _product,
        Op.DIVIDE: _quotient,
        Op.POWER: _power,
        Op.AND: lambda *truths: False if False in truths else None if None in truths else True,
        Op.OR: lambda *truths: True if True in truths else None if None in truths else False,
    }

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        if term.op == Op.NUMBER:
            return fixed(exact(Fraction(term.text)))
        if term.op == Op.CASES:
            return partial(_chosen, [[*map(folded, case.args)] for case in term.args])
        if term.op == Op.INVERSE:
            return lambda point: inverse(term, partial(evaluate, point=point))
        return None

    def operation(self, term: Term) -> Operation | None:
        if term.op == Op.CONSTANT:
            return _CONSTANTS.get(term.text)
        if term.op == Op.RELATION:
            return partial(_compared, term.text)
        if term.op != Op.CALL:
            return self.operations.get(term.op)
        if term.text in _EXACT_WHERE_POSSIBLE:
            return _EXACT_WHERE_POSSIBLE[term.text]
        routine = FUNCTIONS[term.text].arb
        return partial(_called, term.text, routine) if routine else by_definition(term, self)

    def refusal(self, term: Term) -> Exception:
        if term.op == Op.CONSTANT:
            return Undefined()
        return InputError(f"The formula holds {term.text or term.op}, for which no digits can be certified.")


_evaluator = cached_fold(_Balls())
