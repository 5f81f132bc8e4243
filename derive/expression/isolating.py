"""Solve an equation for a name that stands in it once, by undoing what is done to it."""

from derive.expression.tree import (
    ONE,
    TWO,
    Op,
    Term,
    call,
    difference,
    negative,
    power,
    product,
    quotient,
    total,
    walk,
)

_OPPOSITES = {"exp": "log", "log": "exp"}


def isolated(left: Term, right: Term, unknown: str) -> Term | None:
    """Of two roots, the positive one."""

    def count(term: Term) -> int:
        return sum(node.op == Op.NAME and node.text == unknown for node in walk(term))

    if count(left) + count(right) != 1:
        return None
    side, value = (left, right) if count(left) else (right, left)
    while side.op != Op.NAME:
        place = next(index for index, part in enumerate(side.args) if count(part))
        others = side.args[:place] + side.args[place + 1 :]
        if side.op == Op.ADD:
            value = difference(value, total(*others))
        elif side.op == Op.MULTIPLY:
            value = quotient(value, product(*others))
        elif side.op == Op.NEGATE:
            value = negative(value)
        elif side.op == Op.DIVIDE:
            value = quotient(others[0], value) if place else product(value, others[0])
        elif side.op == Op.POWER and not place:
            value = power(value, quotient(ONE, others[0]))
        elif side.op == Op.CALL and side.text == "sqrt":
            value = power(value, TWO)
        elif side.op == Op.CALL and side.text in _OPPOSITES:
            value = call(_OPPOSITES[side.text], value)
        else:
            return None
        side = side.args[place]
    return value
