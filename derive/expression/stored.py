"""Terms as JSON data. This is the one place where they are loaded, and nothing unknown gets through it."""

import re
from collections.abc import Container
from typing import Any

from derive.expression.functions import FUNCTIONS
from derive.expression.tree import CONSTANTS, RELATIONS, Op, Term, name, negative, number

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_DECIMAL = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
_MANY = range(1, 10_000)
_COUNTS: dict[str, Container[int]] = {
    **dict.fromkeys((Op.ADD, Op.MULTIPLY, Op.CASES, Op.AND, Op.OR), _MANY),
    **dict.fromkeys((Op.DIVIDE, Op.POWER, Op.DIFF), (2,)),
    **dict.fromkeys((Op.AT, Op.LIMIT, Op.ROOT), (3,)),
    Op.NEGATE: (1,),
    Op.CASE: (1, 2),
    Op.INTEGRAL: (2, 4),
    **dict.fromkeys((Op.SUM, Op.INVERSE), (4,)),
}


def data_of(term: Term) -> Any:
    """A name is a string and a whole number an integer. The rest is [op, text if it has one, *arguments]."""
    if term.op == Op.NAME:
        return term.text
    if term.op == Op.NUMBER and term.text.isdigit():
        return int(term.text)
    if term.op == Op.NEGATE and term.args[0].text.isdigit() and int(term.args[0].text):
        return -int(term.args[0].text)
    head = [term.op, term.text] if term.text else [term.op]
    return head + [data_of(argument) for argument in term.args]


def term_from(data: Any) -> Term:
    """Raises ValueError for anything but a well-formed term in the table's functions."""
    match data:
        case str() if _NAME.fullmatch(data):
            return name(data)
        case int() if not isinstance(data, bool):
            return negative(number(-data)) if data < 0 else number(data)
        case [Op.NUMBER, str(digits)] if _DECIMAL.fullmatch(digits):
            return number(digits)
        case [Op.CONSTANT, str(constant)] if constant in CONSTANTS:
            return Term(Op.CONSTANT, text=constant)
        case [Op.CALL, str(text), *parts] if text in FUNCTIONS and len(parts) in FUNCTIONS[text].counts:
            return Term(Op.CALL, _terms(parts), text)
        case [Op.APPLY, str(text), *parts] if _NAME.fullmatch(text) and parts:
            return Term(Op.APPLY, _terms(parts), text)
        case [Op.RELATION, str(sign), left, right] if sign in RELATIONS:
            return Term(Op.RELATION, _terms([left, right]), sign)
        case [str(op), *parts] if len(parts) in _COUNTS.get(op, ()):
            return Term(Op(op), _terms(parts))
    raise ValueError(f"This is no term: {str(data)[:80]}")


def _terms(parts: list[Any]) -> tuple[Term, ...]:
    return tuple(map(term_from, parts))
