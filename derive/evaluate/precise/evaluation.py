"""The value of a term by mpmath, at the working precision.

This walk does not use the fold that the other evaluators share, so that it can check them.
"""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any, Self

from flint import acb, arb
from mpmath import libmp

from derive.evaluate import Undefined
from derive.evaluate.balls import precision
from derive.evaluate.precise.calculus import BINDERS
from derive.evaluate.precise.context import mp
from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, name

Number = Any

_HIGHEST_ORDER = 100
_NAME = Op.NAME  # looked up once, since every node is compared with it
_CONSTANTS = {"pi": "pi", "e": "e", "oo": "inf", "euler": "euler", "i": "j", "nan": "nan"}
_ORDERS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class Evaluation:
    """Evaluates terms at one point, which may be complex. It caches by id, so the terms must outlive it."""

    def __init__(self, values: Mapping[str, Number], known: Mapping[int, Number] | None = None) -> None:
        """`known` holds the values of some nodes by their id."""
        self.values = values
        self._known = dict(known) if known else {}

    def __call__(self, term: Term) -> Number:
        if term.op == _NAME:
            return self.values[term.text]
        value = self._known.get(id(term))
        if value is None:
            rule = _RULES.get(term.op)
            value = rule(self, term) if rule else self.other(term, [*map(self, term.args)])
            self._known[id(term)] = value
        return value

    def afresh(self) -> Self:
        return type(self)(self.values)

    def along(self, body: Term, variable: str) -> Callable[[Number], Number]:
        return lambda x: type(self)({**self.values, variable: x})(body)

    def _chosen(self, cases: Term) -> Number:
        for value, *condition in (case.args for case in cases.args):
            if all(map(self._holds, condition)):
                return self(value)
        raise Undefined

    def _holds(self, condition: Term) -> bool:
        if condition.op == Op.AND:
            return all(map(self._holds, condition.args))
        if condition.op == Op.OR:
            return any(map(self._holds, condition.args))
        left, right = map(self, condition.args)
        gap = 0 if left == right else self.total([left, -right])
        return bool(_ORDERS[condition.text](gap, 0))

    def number(self, digits: str) -> Number:
        return _number(digits, mp.prec)

    def total(self, terms: list[Number]) -> Number:
        return reduce(operator.add, terms)

    def product(self, factors: list[Number]) -> Number:
        return reduce(operator.mul, factors)

    def quotient(self, top: Number, bottom: Number) -> Number:
        return top / bottom

    def power(self, base: Number, exponent: Number) -> Number:
        return base**exponent

    def call(self, text: str, arguments: list[Number]) -> Number:
        function = FUNCTIONS[text]
        if function.mpmath:
            return function.mpmath(mp, *arguments)
        assert function.definition
        slots = {f"x{index}": argument for index, argument in enumerate(arguments)}
        return type(self)(slots)(function.definition(*map(name, slots)))

    def bound(self, binder: Term) -> Number:
        return BINDERS[binder.op](binder, self)

    def other(self, term: Term, arguments: list[Number]) -> Number:
        raise Undefined(f"{term.text or term.op} has no value")


_RULES: dict[Op, Callable[[Evaluation, Term], Number]] = {
    Op.NUMBER: lambda value, term: value.number(term.text),
    Op.CONSTANT: lambda value, term: +getattr(mp, _CONSTANTS[term.text]),
    Op.ADD: lambda value, term: value.total([*map(value, term.args)]),
    Op.MULTIPLY: lambda value, term: value.product([*map(value, term.args)]),
    Op.NEGATE: lambda value, term: -value(term.args[0]),
    Op.DIVIDE: lambda value, term: value.quotient(*map(value, term.args)),
    Op.POWER: lambda value, term: value.power(*map(value, term.args)),
    Op.CALL: lambda value, term: value.call(term.text, [*map(value, term.args)]),
    Op.CASES: Evaluation._chosen,
    **dict.fromkeys(BINDERS, lambda value, term: value.bound(term)),
}


class QuickEvaluation(Evaluation):
    """An evaluation that calls Arb where mpmath is slow, and so cannot serve as a check on Arb."""

    def call(self, text: str, arguments: list[Number]) -> Number:
        method = FUNCTIONS[text].quick
        return _by_arb(method, *arguments) if method else super().call(text, arguments)


@lru_cache(maxsize=1024)
def _number(digits: str, _bits: int) -> Number:
    return mp.mpf(digits)


def _by_arb(method: str, order: Any, x: Any) -> Any:
    """Call Arb's routine for a function with an order, on mpmath's numbers."""
    if abs(order) > _HIGHEST_ORDER:
        raise Undefined
    is_real = not (mp.im(order) or mp.im(x))
    for bits in (2 * mp.prec, 8 * mp.prec, 64 * mp.prec):
        with precision(bits):
            ball = getattr(_ball(x, is_real), method)(_ball(order, is_real))
        if ball.is_finite() and ball.rel_accuracy_bits() >= mp.prec:
            return _middle(ball) if is_real else mp.mpc(_middle(ball.real), _middle(ball.imag))
    raise Undefined


def _ball(number: Any, is_real: bool) -> Any:
    real, imaginary = arb(mp.mpf(mp.re(number))), arb(mp.mpf(mp.im(number)))
    return real if is_real else acb(real, imaginary)


def _middle(ball: Any) -> Any:
    return +mp.make_mpf(libmp.from_man_exp(*map(int, ball.mid().man_exp())))
