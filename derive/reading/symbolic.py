"""Between terms and SymPy."""

from collections.abc import Callable
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.reading.functions import derivative
from derive.reading.terms import Term, call, name, negative, number, power, product, quotient, total
from derive.reading.vocabulary import TRIGONOMETRIC
from derive.support.errors import InputError

_CONSTANTS = {"pi": sp.pi, "e": sp.E, "oo": sp.oo}
_SAME_NAME = ["exp", "erf", "erfc", "erfi", "factorial", "gamma", "besseli", "besselk", "besselj", "bessely"]
_CLASSES = {
    **{word: getattr(sp, word) for word in (*_SAME_NAME, *TRIGONOMETRIC)},
    **{"a" + word: getattr(sp, "a" + word) for word in TRIGONOMETRIC},
    "ln": sp.log,
    "abs": sp.Abs,
    "min": sp.Min,
    "max": sp.Max,
    "lambertw": sp.LambertW,
}
_FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **_CLASSES,
    "sqrt": sp.sqrt,
    "log10": lambda x: sp.log(x) / sp.log(10),
    "log1p": lambda x: sp.log(1 + x),
    "expm1": lambda x: sp.exp(x) - 1,
    "erfcx": lambda x: sp.exp(x**2) * sp.erfc(x),
    "ierfc": lambda x: sp.exp(-(x**2)) / sp.sqrt(sp.pi) - x * sp.erfc(x),
}
_FUNCTION_NAMES = {function: word for word, function in _CLASSES.items()}
_OPERATIONS: dict[str, Callable[..., sp.Expr]] = {
    "+": sp.Add,
    "*": sp.Mul,
    "^": sp.Pow,
    "neg": lambda x: -x,
    "/": lambda top, bottom: top / bottom,
    "diff": lambda body, variable: sp.Derivative(body, variable, evaluate=False),
    "cases": sp.Piecewise,
    "at": sp.Subs,
    "limit": sp.Limit,
    "integral": lambda body, *limits: sp.Integral(body, limits),
    "sum": lambda body, *limits: sp.Sum(body, limits),
}
_RELATIONS = {
    "=": sp.Eq,
    ":=": sp.Eq,
    "≈": sp.Eq,
    "<": sp.Lt,
    ">": sp.Gt,
    "<=": sp.Le,
    ">=": sp.Ge,
    "!=": sp.Ne,
}


def to_sympy(term: Term) -> sp.Expr:
    if term.op == "number":
        return sp.Rational(*Fraction(term.text).as_integer_ratio())
    if term.op == "name":
        return sp.Symbol(term.text)
    if term.op == "constant":
        return _CONSTANTS[term.text]
    if not term.args:
        raise InputError(f"'{term.text}' cannot stand in this formula.")
    if term.op == "case":
        conditions = map(to_relation, term.args[1:], term.text.split(), term.args[2:])
        return sp.Tuple(to_sympy(term.args[0]), sp.And(*conditions))
    arguments = map(to_sympy, term.args)
    if term.op == "apply":
        return sp.Function(term.text)(*arguments)
    try:
        return (_FUNCTIONS[term.text] if term.op == "call" else _OPERATIONS[term.op])(*arguments)
    except (ValueError, TypeError, NotImplementedError) as error:
        raise InputError(f"The formula has no meaning: {' '.join(str(error).split())}") from None


def to_relation(left: Term, relation: str, right: Term) -> sp.Rel:
    if relation not in _RELATIONS:
        raise InputError(f"'{relation}' cannot stand in this formula.")
    return _RELATIONS[relation](to_sympy(left), to_sympy(right), evaluate=False)


def from_sympy(expr: sp.Expr) -> Term:
    if expr.is_Symbol:
        return name(expr.name)
    if expr.is_Rational:
        return number(Fraction(expr.p, expr.q))
    if expr.is_Float:
        return number(Fraction(str(expr)))
    for text, constant in _CONSTANTS.items():
        if expr == constant:
            return Term("constant", text=text)
    if (expr.is_Mul or expr == -sp.oo) and expr.could_extract_minus_sign():
        return negative(from_sympy(-expr))
    if isinstance(expr, sp.Derivative):
        return derivative(from_sympy(expr.expr), [from_sympy(variable) for variable in expr.variables])
    if isinstance(expr, sp.Subs | sp.Integral | sp.Sum):
        op = {sp.Subs: "at", sp.Integral: "integral", sp.Sum: "sum"}[type(expr)]
        term = from_sympy(expr.args[0])
        for limits in zip(expr.variables, expr.point, strict=True) if op == "at" else expr.limits:
            term = Term(op, (term, *map(from_sympy, limits)))
        return term
    if isinstance(expr, sp.Limit):
        return Term("limit", tuple(map(from_sympy, expr.args[:3])))
    if isinstance(expr, sp.Piecewise):
        return Term("cases", tuple(_case(*pair) for pair in expr.args))
    if expr.is_Add:
        return total(*sorted(map(from_sympy, expr.args), key=lambda term: term.op == "neg"))
    if expr.is_Mul or expr.is_Pow:
        return _ratio(expr)
    arguments = tuple(map(from_sympy, expr.args))
    if isinstance(expr, AppliedUndef) or expr.func not in _FUNCTION_NAMES:
        return Term("apply", arguments, expr.func.__name__)
    return call(_FUNCTION_NAMES[expr.func], *arguments)


def _case(value: sp.Expr, condition: sp.Basic) -> Term:
    if not isinstance(condition, sp.Rel):
        return Term("case", (from_sympy(value),))
    return Term("case", tuple(map(from_sympy, (value, *condition.args))), condition.rel_op)


def _ratio(expr: sp.Expr) -> Term:
    above: list[Term] = []
    below: list[Term] = []
    for factor in sp.Mul.make_args(expr):
        if factor.is_Rational:
            above += [number(factor.p)] * (factor.p != 1)
            below += [number(factor.q)] * (factor.q != 1)
        elif factor.is_Pow:
            inverse = factor.exp.could_extract_minus_sign()
            base, exponent = from_sympy(factor.base), -factor.exp if inverse else factor.exp
            raised = call("sqrt", base) if exponent == sp.S.Half else power(base, from_sympy(exponent))
            (below if inverse else above).append(base if exponent == 1 else raised)
        else:
            above.append(from_sympy(factor))
    return quotient(product(*above), product(*below)) if below else product(*above)
