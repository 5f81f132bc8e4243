"""Conversions between terms and SymPy's expressions, and the kinds of node that SymPy lacks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef, ArgumentIndexError
from sympy.functions.elementary.piecewise import ExprCondPair

from derive.expression.fold import Arithmetic, Evaluator, Folder, Operation, fixed, fold
from derive.expression.functions import BY_SYMPY_NAME, FUNCTIONS, Function
from derive.expression.tree import INFINITY, ONE, ZERO, Op, Term, name, negative, number, relation
from derive.support.errors import InputError


class Binder(sp.Expr):
    """An expression that binds a variable. Its first arguments are a body and that variable."""

    is_commutative = True
    op: Op

    def __new__(cls, *arguments: Any) -> "Binder":
        return super().__new__(cls, *map(sp.S, arguments))

    @property
    def body(self) -> sp.Expr:
        return self.args[0]

    @property
    def variable(self) -> sp.Symbol:
        return self.args[1]

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return self.body.free_symbols - {self.variable} | sp.Tuple(*self.args[2:]).free_symbols

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr | None:
        if old != self.variable:
            return None
        return self.func(*self.args[:2], *(part.subs(old, new) for part in self.args[2:]))


class NthRoot(Binder):
    """The n-th positive zero of the body."""

    op = Op.ROOT
    is_positive = True


class InverseTransform(Binder):
    """The function of time whose Laplace transform is the body."""

    op = Op.INVERSE
    is_real = True

    @property
    def time(self) -> sp.Expr:
        return self.args[2]

    @property
    def abscissa(self) -> sp.Expr:
        """Every singularity of the body is real, and no larger than this."""
        return self.args[3]


_CONSTANTS = {"pi": sp.pi, "e": sp.E, "oo": sp.oo, "euler": sp.EulerGamma, "i": sp.I, "nan": sp.nan}
_CONSTANT_NAMES = {constant: text for text, constant in _CONSTANTS.items()} | {sp.zoo: "nan"}
_ARITHMETIC = {Op.ADD: sp.Add, Op.MULTIPLY: sp.Mul, Op.POWER: sp.Pow}
_OPERATIONS: dict[Op, Operation] = {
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
_HEADS = {
    **{head: op for op, head in _ARITHMETIC.items()},
    sp.And: Op.AND,
    sp.Or: Op.OR,
    sp.Piecewise: Op.CASES,
    ExprCondPair: Op.CASE,
}
_RELATIONS = {"=": sp.Eq, "<": sp.Lt, ">": sp.Gt, "<=": sp.Le, ">=": sp.Ge, "!=": sp.Ne}
_EQUALITIES = (":=", "≈", "==")


def to_sympy(term: Term, symbols: Mapping[str, sp.Symbol] | None = None, as_it_is: bool = False) -> sp.Expr:
    """Convert a term. Names not in `symbols` become plain symbols. `as_it_is` stops SymPy simplifying."""
    try:
        return fold(term, _Expressions(symbols or {}, {"evaluate": False} if as_it_is else {}))({})
    except InputError:
        raise
    except (ValueError, TypeError, NotImplementedError) as error:
        raise InputError(f"The formula has no meaning: {' '.join(str(error).split())}") from None


@dataclass
class _Expressions(Arithmetic):
    symbols: Mapping[str, sp.Symbol]
    options: Mapping[str, bool]

    def special(self, term: Term, folded: Folder) -> Evaluator | None:
        if term.op == Op.NAME:
            return fixed(self.symbols[term.text] if term.text in self.symbols else sp.Symbol(term.text))
        if term.op == Op.NUMBER:
            return fixed(sp.Rational(*Fraction(term.text).as_integer_ratio()))
        return fixed(_CONSTANTS[term.text]) if term.op == Op.CONSTANT else None

    def operation(self, term: Term) -> Operation | None:
        if not term.args:
            return None
        if term.op in _ARITHMETIC:
            return partial(_ARITHMETIC[term.op], **self.options)
        if term.op == Op.CALL:
            return partial(sympy_function(term.text), **self.options)
        if term.op == Op.LIMIT and term.text == "-":
            raise InputError("A limit from below cannot stand in this formula.")
        if term.op == Op.APPLY:
            return sp.Function(term.text)
        return partial(_related, term.text) if term.op == Op.RELATION else _OPERATIONS.get(term.op)

    def refusal(self, term: Term) -> Exception:
        return InputError(f"'{term.text}' cannot stand in this formula.")


def _related(sign: str, left: sp.Expr, right: sp.Expr) -> sp.Rel:
    sign = "=" if sign in _EQUALITIES else sign
    if sign not in _RELATIONS:
        raise InputError(f"'{sign}' cannot stand in this formula.")
    return _RELATIONS[sign](left, right, evaluate=False)


@cache
def sympy_function(text: str) -> Callable[..., sp.Expr]:
    """Return the function of that name in the table, as a function of SymPy's expressions."""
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


def term_of(expression: sp.Basic, names: Mapping[sp.Basic, str] | None = None) -> Term:
    """Convert an expression node for node. Equal parts become one object; those in `names` become names."""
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
    if bindings := _bindings(node):
        term = convert(node.args[0])
        for op, *rest in bindings:
            term = Term(op, (term, *map(convert, rest)))
        return term
    op, text = head_of(node)
    is_default = op == Op.CASE and node.cond is sp.true
    return Term(op, tuple(map(convert, node.args[:1] if is_default else node.args)), text)


def head_of(node: sp.Basic) -> tuple[Op, str]:
    """Return the op and the text of the term for a node that is neither an atom nor a binder."""
    if node.func in _HEADS:
        return _HEADS[node.func], ""
    if node.is_Relational:
        return Op.RELATION, node.rel_op.replace("==", "=")
    head = type(node).__name__
    if head in BY_SYMPY_NAME and not isinstance(node, AppliedUndef):
        return Op.CALL, BY_SYMPY_NAME[head].name
    return Op.APPLY, head


def _bindings(node: sp.Basic) -> list[tuple[Any, ...]]:
    """List the node's binders from the inside outwards, each with its variable and its ends."""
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
