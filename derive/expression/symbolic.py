"""Between terms and SymPy."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache, partial
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, ArgumentIndexError

from derive.expression.binders import Binder, InverseTransform, NthRoot
from derive.expression.functions import BY_SYMPY_NAME, FUNCTIONS, Function
from derive.expression.tree import INFINITY, ONE, ZERO, Op, Term, call, name, negative, number, relation
from derive.support.errors import InputError

_CONSTANTS = {"pi": sp.pi, "e": sp.E, "oo": sp.oo, "euler": sp.EulerGamma, "i": sp.I, "nan": sp.nan}
_CONSTANT_NAMES = {constant: text for text, constant in _CONSTANTS.items()} | {sp.zoo: "nan"}
_ARITHMETIC = {Op.ADD: sp.Add, Op.MULTIPLY: sp.Mul, Op.POWER: sp.Pow}
_OPERATIONS: dict[str, Callable[..., sp.Expr]] = {
    Op.NEGATE: lambda x: -x,
    Op.DIVIDE: lambda top, bottom: top / bottom,
    Op.DIFF: lambda body, variable: sp.Derivative(body, variable, evaluate=False),
    Op.CASES: sp.Piecewise,
    Op.CASE: lambda value, condition=sp.true: sp.Tuple(value, condition),
    Op.AND: sp.And,
    Op.OR: sp.Or,
    Op.AT: sp.Subs,
    Op.LIMIT: sp.Limit,
    Op.INTEGRAL: lambda body, *limits: sp.Integral(body, limits),
    Op.SUM: lambda body, *limits: sp.Sum(body, limits),
    Op.ROOT: NthRoot,
    Op.INVERSE: InverseTransform,
}
_HEADS = {sp.Add: Op.ADD, sp.Mul: Op.MULTIPLY, sp.Pow: Op.POWER, sp.And: Op.AND, sp.Or: Op.OR}
_RELATIONS = {"=": sp.Eq, "<": sp.Lt, ">": sp.Gt, "<=": sp.Le, ">=": sp.Ge, "!=": sp.Ne}
_EQUALITIES = (":=", "≈", "==")


def to_sympy(term: Term, symbols: Mapping[str, sp.Symbol] | None = None, as_it_is: bool = False) -> sp.Expr:
    """Names that are not in `symbols` become plain ones. `as_it_is` keeps SymPy from simplifying."""
    if term.op == Op.NUMBER:
        return sp.Rational(*Fraction(term.text).as_integer_ratio())
    if term.op == Op.NAME:
        return symbols[term.text] if symbols and term.text in symbols else sp.Symbol(term.text)
    if term.op == Op.CONSTANT:
        return _CONSTANTS[term.text]
    if not term.args:
        raise InputError(f"'{term.text}' cannot stand in this formula.")
    arguments = [to_sympy(argument, symbols, as_it_is) for argument in term.args]
    if term.op == Op.APPLY:
        return sp.Function(term.text)(*arguments)
    options = {"evaluate": False} if as_it_is else {}
    try:
        if term.op == Op.RELATION:
            return _related(term.text, *arguments)
        if term.op == Op.CALL:
            return sympy_function(term.text)(*arguments, **options)
        if term.op in _ARITHMETIC:
            return _ARITHMETIC[term.op](*arguments, **options)
        return _OPERATIONS[term.op](*arguments)
    except InputError:
        raise
    except (ValueError, TypeError, NotImplementedError) as error:
        raise InputError(f"The formula has no meaning: {' '.join(str(error).split())}") from None


def _related(sign: str, left: sp.Expr, right: sp.Expr) -> sp.Rel:
    sign = "=" if sign in _EQUALITIES else sign
    if sign not in _RELATIONS:
        raise InputError(f"'{sign}' cannot stand in this formula.")
    return _RELATIONS[sign](left, right, evaluate=False)


@cache
def sympy_function(text: str) -> Callable[..., sp.Expr]:
    """The table's function of that name, for SymPy's expressions."""
    function = FUNCTIONS[text]
    if function.sympy:
        return getattr(sp, function.sympy)
    if function.definition:
        return partial(_put_into, function.definition)
    return type(text, (_Tabled,), {"entry": function})


def _put_into(formula: Callable[..., Term], *arguments: sp.Expr, evaluate: bool = True) -> sp.Expr:
    slots = {f"x{index}": argument for index, argument in enumerate(arguments)}
    return to_sympy(formula(*map(name, slots)), slots)


class _Tabled(sp.Function):
    """A function that SymPy lacks."""

    entry: Function

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        if self.entry.derivative is None or argindex != len(self.args):
            raise ArgumentIndexError(self, argindex)
        return _put_into(self.entry.derivative, *self.args)

    def _eval_mpmath(self) -> tuple[Callable[..., Any], tuple[sp.Expr, ...]]:
        import mpmath

        assert self.entry.mpmath
        return partial(self.entry.mpmath, mpmath.mp), self.args

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return _called, (self.entry.name, *self.args)


def _called(text: str, *arguments: sp.Expr) -> sp.Expr:
    return sympy_function(text)(*arguments)


def term_of(expression: sp.Basic, names: Mapping[sp.Symbol, str] | None = None) -> Term:
    """Node for node, with equal parts as one object. `names` are for symbols whose own would not do."""
    done: dict[sp.Basic, Term] = {symbol: name(text) for symbol, text in (names or {}).items()}

    def convert(node: sp.Basic) -> Term:
        if node not in done:
            done[node] = _leaf(node) if node.is_Atom else _branch(node, convert)
        return done[node]

    return convert(sp.sympify(expression, strict=True))


def _leaf(node: sp.Basic) -> Term:
    if node.is_Symbol:
        return name(f"{node.name}_{node.dummy_index}" if node.is_Dummy else str(node.name))
    if node.is_Rational or node.is_Float:
        return number(Fraction(int(node.p), int(node.q)) if node.is_Rational else Fraction(str(node)))
    if node is sp.true or node is sp.false:
        return relation(ZERO, "=", ZERO if node else ONE)
    if node is -sp.oo:
        return negative(INFINITY)
    if node not in _CONSTANT_NAMES:
        raise InputError(f"The constant {node} is not known.")
    return Term(Op.CONSTANT, text=_CONSTANT_NAMES[node])


def _branch(node: sp.Basic, convert: Callable[[sp.Basic], Term]) -> Term:
    if node.func in _HEADS:
        return Term(_HEADS[node.func], tuple(map(convert, node.args)))
    if node.is_Relational:
        return relation(convert(node.lhs), node.rel_op.replace("==", "="), convert(node.rhs))
    if isinstance(node, sp.Piecewise):
        cases = (pair[:1] if pair[1] is sp.true else pair for pair in node.args)
        return Term(Op.CASES, tuple(Term(Op.CASE, tuple(map(convert, case))) for case in cases))
    if bindings := _bindings(node):
        term = convert(node.args[0])
        for op, *rest in bindings:
            term = Term(op, (term, *map(convert, rest)))
        return term
    head, arguments = type(node).__name__, tuple(map(convert, node.args))
    if head in BY_SYMPY_NAME and not isinstance(node, AppliedUndef):
        return call(BY_SYMPY_NAME[head].name, *arguments)
    return Term(Op.APPLY, arguments, head)


def _bindings(node: sp.Basic) -> list[tuple[Any, ...]]:
    """From the inside outwards: each binder, with its variable and its ends."""
    if isinstance(node, Binder):
        return [(node.op, *node.args[1:])]
    if isinstance(node, sp.Derivative):
        return [(Op.DIFF, variable) for variable in node.variables]
    if isinstance(node, sp.Subs):
        return [(Op.AT, *pair) for pair in zip(node.variables, node.point, strict=True)]
    if isinstance(node, sp.Integral | sp.Sum):
        return [(Op(type(node).__name__.lower()), *limits) for limits in node.limits]
    return [(Op.LIMIT, *node.args[1:3])] if isinstance(node, sp.Limit) else []


PULSE: Any = sympy_function("pulse")
"""Dirac's delta. SymPy's own is zero for a positive symbol, and so at the start of a domain."""
