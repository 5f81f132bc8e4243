"""The value of a term by mpmath, at the working precision."""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any, Self

from derive.evaluate import Undefined
from derive.evaluate.precise.calculus import BINDERS
from derive.evaluate.precise.context import mp
from derive.evaluate.precise.quick import by_arb
from derive.expression.functions import FUNCTIONS
from derive.expression.tree import Op, Term, name

Number = Any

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
    """At one point. Values may be complex. Each node is worked out once, so the terms must outlive this."""

    def __init__(self, values: Mapping[str, Number], known: Mapping[int, Number] | None = None) -> None:
        """`known` holds the values of some nodes by their id."""
        self.values = values
        self._known = dict(known) if known else {}

    def __call__(self, term: Term) -> Number:
        if term.op == Op.NAME:
            return self.values[term.text]
        value = self._known.get(id(term))
        if value is None:
            value = self._known[id(term)] = self._compute(term)
        return value

    def afresh(self) -> Self:
        return type(self)(self.values)

    def along(self, body: Term, variable: str) -> Callable[[Number], Number]:
        return lambda x: type(self)({**self.values, variable: x})(body)

    def _compute(self, term: Term) -> Number:
        op = term.op
        if op == Op.NUMBER:
            return self.number(term.text)
        if op == Op.CONSTANT:
            return +getattr(mp, _CONSTANTS[term.text])
        if op in BINDERS:
            return self.bound(term)
        if op == Op.CASES:
            return self._chosen(term)
        arguments = [self(argument) for argument in term.args]
        if op == Op.ADD:
            return self.total(arguments)
        if op == Op.MULTIPLY:
            return self.product(arguments)
        if op == Op.NEGATE:
            return -arguments[0]
        if op == Op.DIVIDE:
            return self.quotient(*arguments)
        if op == Op.POWER:
            return self.power(*arguments)
        if op == Op.CALL:
            return self.call(term.text, arguments)
        return self.other(term, arguments)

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


class QuickEvaluation(Evaluation):
    """It borrows from Arb where mpmath is slow, so it is not for holding the one against the other."""

    def call(self, text: str, arguments: list[Number]) -> Number:
        method = FUNCTIONS[text].quick
        return by_arb(method, *arguments) if method else super().call(text, arguments)


@lru_cache(maxsize=1024)
def _number(digits: str, _bits: int) -> Number:
    return mp.mpf(digits)
