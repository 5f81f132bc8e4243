"""A derived term as people write it: with fraction bars, roots and minus signs in place of powers."""

from derive.expression.tree import (
    ONE,
    TWO,
    Op,
    Term,
    call,
    negative,
    power,
    product,
    quotient,
    rebuild,
    total,
)

_HALF = quotient(ONE, TWO)


def in_fractions(term: Term) -> Term:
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
