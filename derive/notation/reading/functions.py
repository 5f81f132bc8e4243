"""Turn a function's name and arguments into a term."""

import re
from collections.abc import Sequence

from derive.expression.functions import FUNCTIONS, TRIGONOMETRIC
from derive.expression.tree import (
    ONE,
    PI,
    TWO,
    Op,
    Term,
    call,
    names_in,
    number,
    power,
    product,
    quotient,
    total,
)
from derive.notation.reading import vocabulary as words
from derive.notation.reading.source import Choose, Unreadable

_INDEXED = {each.letter: each.name for each in FUNCTIONS.values() if each.indexed} | {"i": "besseli"}
_INDEXED_NAME = re.compile(rf"({'|'.join(map(str, _INDEXED))})_?([0-9])")
_LETTERED = {each.letter: each for each in FUNCTIONS.values() if each.letter and not each.indexed}
_ORDERS = ("a", "b", "s", "n", "nu", "alpha")
_ARGUMENT_COUNTS: dict[str, Sequence[int]] = {
    **{function.name: function.counts for function in FUNCTIONS.values()},
    **dict.fromkeys(("power", "hypot"), (2,)),
    "integral": (2, 4),
    "sum": (4,),
    "limit": (3,),
    "diff": (2, 3),
    "log": (1, 2),
}
_INVERSES = {
    **{each: f"a{each}" for each in TRIGONOMETRIC},
    "erf": "erfinv",
    "erfc": "erfcinv",
    "laplace": "inverse_laplace",
}
_RARER_INVERSES = {"ln": "exp", "exp": "ln", "log": "antilog", "log10": "antilog"}
"""On these functions, the exponent -1 more often means the reciprocal."""
HIGHEST_ORDER = 10


def inverse_of(function: str, choose: Choose) -> str | None:
    """Name the function that is meant by f^-1, or return None to read it as 1/f."""
    if function in _RARER_INVERSES:
        return _RARER_INVERSES[function] if choose(f"{function}^-1", 2) else None
    if function in ("ierfc", "erfi", "erfcx", "lambertw"):
        return "inverse"
    return _INVERSES.get(function)


def in_radians(degrees: Term) -> Term:
    return quotient(product(degrees, PI), number(180))


def known_call(function: str, arguments: list[Term], place: int, choose: Choose) -> Term:
    is_extreme = function in ("min", "max") and len(arguments) == 1
    if (
        function in words.OPAQUE_FUNCTIONS | words.OPAQUE_FORMS
        or function in words.ACCENTS.values()
        or is_extreme
    ):
        return Term(Op.APPLY, tuple(arguments), function)
    if function == "piecewise":
        raise Unreadable("each case must be (value, condition)", place)
    spreadsheet = function.isupper()
    function = function.lower() if spreadsheet else function
    if len(arguments) not in _ARGUMENT_COUNTS.get(function, (1,)):
        raise Unreadable(f"{function} does not take {len(arguments)} arguments", place)
    first, *rest = arguments
    if function == "log" and rest:
        return quotient(call("ln", first), call("ln", rest[0]))
    if function == "log":
        return call("log10" if choose("log", 2) != spreadsheet else "ln", first)
    if function == "power":
        return power(*arguments)
    if function == "antilog":
        return power(number(10), first)
    if function == "hypot":
        return call("sqrt", total(*(power(each, TWO) for each in arguments)))
    whole_angle = function in ("sin", "cos", "tan") and first.op == Op.NUMBER and first.text.isdigit()
    if whole_angle and choose("the angle", 2):
        return call(function, in_radians(first))
    if function in ("asin", "acos", "atan") and not names_in(first) and choose("the angle", 2):
        return quotient(product(call(function, first), number(180)), PI)
    if function == "cbrt":
        return power(first, quotient(ONE, number(3)))
    if function not in ("integral", "sum", "limit", "diff"):
        return call(function, *(reversed(arguments) if spreadsheet else arguments))
    if rest[0].op != Op.NAME:
        raise Unreadable(f"the second argument of {function} must be its variable", place)
    if function == "diff":
        return derivative(first, [rest[0]] * (order_of(rest[1], place) if rest[1:] else 1))
    return Term(Op(function), tuple(arguments), "+-" if function == "limit" else "")


def derivative(body: Term, variables: list[Term]) -> Term:
    for variable in variables:
        body = Term(Op.DIFF, (body, variable))
    return body


def order_of(term: Term, place: int) -> int:
    if term.op != Op.NUMBER or not term.text.isdigit() or not 0 < int(term.text) <= HIGHEST_ORDER:
        raise Unreadable(f"the order of a derivative must be a whole number up to {HIGHEST_ORDER}", place)
    return int(term.text)


def special_call(name: str, argument: Term, tex: bool, choose: Choose) -> Term | None:
    """I_0(x) and W(x) are functions, unless these letters are constants that multiply a bracket."""
    if (indexed := _INDEXED_NAME.fullmatch(name)) and not (tex and name[0] == "i"):
        special = call(_INDEXED[indexed[1]], number(indexed[2]), argument)
    elif name in ("W", "W_0", "W0") and argument.op not in (Op.NAME, Op.NUMBER):
        special = call("lambertw", argument)
    elif name == "Gamma" and argument.op == Op.DIVIDE and all(part.op == Op.NUMBER for part in argument.args):
        special = call("gamma", argument)
    elif name == "Gamma" and argument.op == Op.ADD and not names_in(argument.args[-1]):
        return None if choose("Gamma(", 2) else call("gamma", argument)
    else:
        return None
    if argument.op != Op.ADD and name[0] in "IW":
        return special
    likelier_a_product = argument.op == Op.ADD and name[0] != "I"
    return special if choose(f"{name}(", 2) == likelier_a_product else None


def lettered_call(letter: str, arguments: list[Term], formula: str) -> Term | None:
    """Ai(x), Gamma(1/3, x) and M(a, b, x), where these are no Biot number and no field at a place."""
    function = _LETTERED.get(letter)
    if function is None or len(arguments) not in function.counts:
        return None
    first = arguments[0]
    if len(arguments) > 1:
        is_surely_it = first.op in (Op.DIVIDE, Op.ADD, Op.NEGATE) or first.text in _ORDERS
    else:
        is_surely_it = bool(re.search(r"(?<![A-Za-z_{])Ai\b|\\[a-z]+\{Ai\}", formula))
    return call(function.name, *arguments) if is_surely_it else None
