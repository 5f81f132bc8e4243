"""The light tree: a formula as it was written or derived.

Unlike a SymPy expression it is never reordered, cancelled or evaluated, and it needs no import.
"""

from collections.abc import Callable, Iterator, Mapping
from enum import StrEnum
from fractions import Fraction
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple


class Op(StrEnum):
    """The kinds of node in a term. The values are what stored terms spell them as."""

    NUMBER = "number"
    NAME = "name"
    CONSTANT = "constant"
    """One of CONSTANTS."""
    UNIT = "unit"
    REST = "rest"
    """The dots that end a series."""
    UNREAD = "unread"
    """A side of a relation that could not be read."""

    ADD = "+"
    NEGATE = "neg"
    MULTIPLY = "*"
    DIVIDE = "/"
    POWER = "^"
    CALL = "call"
    """A function from the table of functions, named by `text`."""
    APPLY = "apply"
    """An unknown function, named by `text`."""
    RESULT = "result"
    """The value of the catalogue's result `text`, with its parameters as arguments."""
    ALONG = "along"
    """A quantity inside an integral, as (quantity, dummy variable, the variable that the dummy replaces)."""

    # The binders, whose arguments begin with a body and the variable that is bound in it.
    DIFF = "diff"
    AT = "at"
    """The body where the variable equals the third argument."""
    LIMIT = "limit"
    INTEGRAL = "integral"
    """With two ends, or none if it is indefinite."""
    SUM = "sum"
    ROOT = "root"
    """A positive zero of the body. The third argument says which, counting from 1."""
    INVERSE = "inverse"
    """An inverse Laplace transform, with the time and a bound that no singularity exceeds. All are real."""

    CASES = "cases"
    CASE = "case"
    """One branch of CASES: a value and, unless it is the default, a condition."""
    RELATION = "relation"
    """A condition between two sides, with one of RELATIONS in `text`."""
    AND = "and"
    OR = "or"


class Term(NamedTuple):
    """One node of a formula: its kind, its operands, and the name, digits or sign that it carries."""

    op: Op
    args: tuple["Term", ...] = ()
    text: str = ""


BINDERS = (Op.DIFF, Op.AT, Op.LIMIT, Op.INTEGRAL, Op.SUM, Op.ROOT, Op.INVERSE)
CONSTANTS = ("pi", "e", "oo", "euler", "i", "nan")
COMPARISONS = {"=": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
RELATIONS = tuple(COMPARISONS)
PI = Term(Op.CONSTANT, text="pi")
INFINITY = Term(Op.CONSTANT, text="oo")
REST = Term(Op.REST, text="...")
_NAME = Op.NAME  # for the busiest walks: Python 3.11 takes 100 ns to look up a member of an enum


def name(text: str) -> Term:
    return Term(_NAME, text=text)


def number(value: str | int | Fraction) -> Term:
    if isinstance(value, str):
        return Term(Op.NUMBER, text=value)
    if value < 0:
        return negative(number(-value))
    top = number(str(value.numerator))
    return top if value.denominator == 1 else quotient(top, number(value.denominator))


def total(*terms: Term) -> Term:
    return terms[0] if len(terms) == 1 else Term(Op.ADD, terms)


def product(*factors: Term) -> Term:
    return Term(Op.MULTIPLY, factors) if len(factors) > 1 else factors[0] if factors else ONE


def negative(term: Term) -> Term:
    return Term(Op.NEGATE, (term,))


def difference(left: Term, right: Term) -> Term:
    return total(left, negative(right))


def quotient(top: Term, bottom: Term) -> Term:
    return Term(Op.DIVIDE, (top, bottom))


def power(base: Term, exponent: Term) -> Term:
    return Term(Op.POWER, (base, exponent))


def call(function: str, *arguments: Term) -> Term:
    return Term(Op.CALL, arguments, function)


def relation(left: Term, sign: str, right: Term) -> Term:
    return Term(Op.RELATION, (left, right), sign)


ZERO, ONE, TWO = number(0), number(1), number(2)


def walk(term: Term) -> Iterator[Term]:
    """Yield every node, each before its operands, from left to right."""
    waiting = [term]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += node.args[::-1]


def contains(term: Term, *ops: Op) -> bool:
    return any(node.op in ops for node in walk(term))


def binds(term: Term) -> bool:
    """Tell whether the term's variable is a dummy, which has no meaning outside it."""
    return len(term.args) > 2 and term.op in BINDERS


def names_in(*terms: Term) -> set[str]:
    """Return the names that are free in any of the terms."""
    found: set[str] = set()
    for term in terms:
        if term.op == _NAME:
            found.add(term.text)
        elif binds(term):
            found |= names_in(term.args[0]) - {term.args[1].text} | names_in(*term.args[2:])
        elif term.args:
            found |= names_in(*term.args)
    return found


def rebuild(term: Term, change: Callable[[Term], Term]) -> Term:
    """Apply `change` to every node, from the leaves up."""
    return change(Term(term.op, tuple([rebuild(part, change) for part in term.args]), term.text))


def replaced(term: Term, swaps: Mapping[Term, Term]) -> Term:
    """Replace whole nodes wherever they stand, dummies included."""
    if term in swaps:
        return swaps[term]
    return (
        Term(term.op, tuple([replaced(part, swaps) for part in term.args]), term.text) if term.args else term
    )


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    """Replace free names, all at once."""
    if term.op == _NAME:
        return values.get(term.text, term)
    if term.op not in BINDERS:
        return Term(term.op, tuple([substitute(part, values) for part in term.args]), term.text)
    body, variable, *rest = term.args
    body = substitute(body, {key: value for key, value in values.items() if key != variable.text})
    inner = Term(term.op, (body, variable, *(substitute(end, values) for end in rest)), term.text)
    if not rest and variable.text in values:
        return Term(Op.AT, (inner, variable, values[variable.text]))
    return inner
