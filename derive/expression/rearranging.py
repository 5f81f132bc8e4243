"""Rearrangements of a term that need no computer algebra."""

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
    rebuild,
    total,
    walk,
)

_HALF = quotient(ONE, TWO)
_INVERSES = {"exp": "ln", "ln": "exp"}


def in_fractions(term: Term) -> Term:
    """Rewrite a derived term as people write it, with fraction bars, roots and minus signs for powers."""
    return rebuild(term, _written)


def _written(node: Term) -> Term:
    if node.op == Op.ADD:
        return total(*sorted(node.args, key=lambda term: term.op == Op.NEGATE))
    if node.op == Op.MULTIPLY:
        return _one_fraction(node.args)
    if node.op == Op.POWER:
        base, exponent = node.args
        if exponent.op == Op.NEGATE:
            return quotient(ONE, _raised(base, exponent.args[0]))
        return _raised(base, exponent)
    return node


def _raised(base: Term, exponent: Term) -> Term:
    if exponent == _HALF:
        return call("sqrt", base)
    return base if exponent == ONE else power(base, exponent)


def _one_fraction(factors: tuple[Term, ...]) -> Term:
    above, below = [], []
    minus = False
    for factor in factors:
        if factor.op == Op.NEGATE:
            minus, factor = not minus, factor.args[0]
        top, bottom = factor.args if factor.op == Op.DIVIDE else (factor, ONE)
        if top != ONE:
            above.append(top)
        if bottom != ONE:
            below.append(bottom)
    whole = quotient(product(*above), product(*below)) if below else product(*above)
    return negative(whole) if minus else whole


def isolated(left: Term, right: Term, unknown: str) -> Term | None:
    """Solve for a name that occurs once, undoing each operation on it. Of two roots, take the positive."""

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
        elif side.op == Op.CALL and side.text in _INVERSES:
            value = call(_INVERSES[side.text], value)
        else:
            return None
        side = side.args[place]
    return value
