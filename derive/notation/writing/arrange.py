"""From an evaluated SymPy expression back to the form in which a textbook has it."""

import math
from collections.abc import Mapping
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.expression.functions import BY_SYMPY_NAME
from derive.expression.symbolic import InverseTransform, NthRoot
from derive.model import name_of
from derive.notation.layout import tree
from derive.notation.layout.tree import Node
from derive.notation.writing.fractions import fraction, over_and_under
from derive.notation.writing.notation import Notation, value_at
from derive.notation.writing.order import LAPLACE_VARIABLE, factor_key, term_key

_EVEN = (sp.cosh, sp.cos, sp.sech, sp.Abs)
_ODD = (sp.sinh, sp.tanh, sp.coth, sp.csch, sp.sin, sp.tan, sp.erf)
_CONSTANTS = {sp.pi: "pi", sp.oo: "inf", sp.zoo: "inf", sp.I: "i", sp.nan: "nan"}


def arrange(
    expression: sp.Basic,
    notation: Mapping[str, str] | None = None,
    values: Mapping[sp.Expr, str] | None = None,
) -> Node:
    """Lay the expression out. Decimals in `values` stand in for their symbols, with nothing worked out."""
    expression = sp.sympify(expression, strict=True)
    known = notation if isinstance(notation, Notation) else Notation()
    return _Arranger(expression, known, values or {}).node(expression)


class _Arranger:
    def __init__(self, whole: sp.Basic, notation: Notation, values: Mapping[sp.Expr, str]) -> None:
        self.samples = notation.samples
        self.values = values
        bound = {symbol for found in whole.atoms(sp.Derivative) for symbol in found.variables}
        self.variables = notation.variables | {symbol.name for symbol in bound if symbol.is_Symbol}
        # Beside N(z + dz), N(z) is a value at a point too.
        self.spelled_out = {
            unknown.func
            for unknown in whole.atoms(AppliedUndef)
            if any(argument.is_Add and self._varies(argument) for argument in unknown.args)
        }
        # And B(eta) = b(x, t) says nothing without its arguments.
        if isinstance(whole, sp.Eq) and all(isinstance(side, AppliedUndef) for side in whole.args):
            self.spelled_out |= {side.func for side in whole.args if whole.lhs.args != whole.rhs.args}

    def node(self, expression: sp.Basic) -> Node:
        if isinstance(expression, sp.Rel):
            relation = "=" if expression.rel_op == "==" else expression.rel_op
            return tree.Chain(self.node(expression.lhs), ((relation, self.node(expression.rhs)),))
        if isinstance(expression, sp.And | sp.Or):
            first, *rest = self._nodes(expression.args)
            return tree.Chain(first, tuple((type(expression).__name__.lower(), part) for part in rest))
        if not isinstance(expression, sp.Expr):
            return tree.Call(type(expression).__name__, self._nodes(expression.args))
        if expression.is_Add and len({abs(term.as_coeff_Mul()[0]) for term in expression.args}) > 1:
            return self._sum(expression)
        return tree.signed(*self._term(expression, alone=True))

    def _nodes(self, expressions: tuple[sp.Basic, ...]) -> tuple[Node, ...]:
        return tuple(map(self.node, expressions))

    def _sum(self, expression: sp.Expr) -> Node:
        terms = [self._term(term) for term in sorted(_flat(expression, sp.Add), key=term_key)]
        lead = next((index for index, (negative, _) in enumerate(terms) if not negative), 0)
        if isinstance(expression.getO(), sp.Order):
            lead = 0
        return tree.Sum(tuple(("-" if minus else "+", term) for minus, term in terms[lead:] + terms[:lead]))

    def _term(self, expression: sp.Expr, alone: bool = False) -> tuple[bool, Node]:
        """Whether it is negative, and its magnitude."""
        coefficient, factors = self._split(expression, alone)
        top, bottom = over_and_under(abs(coefficient), factors)
        return bool(coefficient < 0), fraction(self._factors(top), self._factors(bottom))

    def _split(self, expression: sp.Expr, alone: bool = False) -> tuple[sp.Expr, list[sp.Expr]]:
        """Its number and its other factors, each the way round in which it is printed."""
        coefficient, factors = sp.S.One, []
        for factor in _flat(expression, sp.Mul):
            if factor.is_Number and factor.is_extended_negative:
                coefficient, factor = -coefficient, -factor
            if factor.is_Rational and abs(coefficient) == 1:
                coefficient *= factor
            elif factor != 1:
                factors.append(factor)
        # A sum by itself keeps its way round: turning it would only put a minus sign before a bracket.
        turn = not (alone and expression.is_Add)
        for index, factor in enumerate(factors):
            number, factors[index] = self._normalised(factor, turn)
            coefficient *= number
        return coefficient, factors

    def _normalised(self, factor: sp.Expr, turn: bool) -> tuple[sp.Expr, sp.Expr]:
        """Take back the number or the sign that SymPy multiplied into a bracket."""
        base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
        if not exponent.is_Integer:
            return sp.S.One, factor
        number = sp.S.One
        if base.is_Add and not base.is_number and not base.getO():
            number = _content(base) if abs(exponent) <= 2 else number
            number *= -1 if turn and self._is_backwards(base) else 1
            base = sp.Add(*(term / number for term in base.args)) if number != 1 else base
        elif isinstance(base, _EVEN + _ODD) and self._is_negative(base.args[0]):
            number = sp.S.NegativeOne if isinstance(base, _ODD) else number
            base = base.func(-base.args[0], evaluate=False)
        else:
            return number, factor
        return number**exponent, base if exponent == 1 else sp.Pow(base, exponent, evaluate=False)

    def _is_negative(self, argument: sp.Expr) -> bool:
        return self._is_backwards(argument) if argument.is_Add else bool(self._split(argument)[0] < 0)

    def _is_backwards(self, total: sp.Expr) -> bool:
        minus = [term for term in total.args if self._is_negative(term)]
        if len(minus) in (0, len(total.args)):
            return bool(minus)
        one_less_a_function = sp.S.One in total.args and total.has(sp.Function)
        if one_less_a_function or total.has(AppliedUndef, sp.Derivative, sp.Integral) or _is_tower(total):
            return False
        if self.samples and value_at(total, self.samples[0]) is not None:
            return not any((value_at(total, sample) or 0) > 0 for sample in self.samples)
        return (
            len(total.args) == 2
            and not total.has(sp.Function)
            and self._varies(total)
            and not self._varies(minus[0])
        )

    def _varies(self, expression: sp.Expr) -> bool:
        return any(symbol.name in self.variables for symbol in expression.free_symbols)

    def _factors(self, factors: list[sp.Expr]) -> list[Node]:
        return [self._factor(factor) for factor in sorted(factors, key=factor_key)]

    def _factor(self, factor: sp.Expr) -> Node:
        if factor in self.values:
            return tree.numeral(self.values[factor], measured=True)
        if factor in _CONSTANTS:
            return tree.Constant(_CONSTANTS[factor])
        match factor:
            case sp.Symbol():
                return tree.Name(factor.name)
            case sp.Integer():
                return tree.Numeral(str(factor))
            case sp.Float():
                return tree.numeral(sp.sstr(factor, full_prec=False, min=-4, max=6).replace(".0e", "e"))
            case sp.Add():
                return self._sum(factor)
            case sp.exp():
                return tree.Call("exp", self._nodes(factor.args))
            case sp.Pow() if factor.exp == sp.S.Half:
                return tree.Radical(self.node(factor.base))
            case sp.Pow():
                base = self._sum(factor.base) if factor.base.is_Add else self.node(factor.base)
                return tree.Power(base, self.node(factor.exp))
            case AppliedUndef():
                name = tree.Name(name_of(factor))
                everywhere = all(a.is_Symbol and a.name in self.variables for a in factor.args)
                if everywhere and factor.func not in self.spelled_out:
                    return name
                return tree.ValueAt(name, self._nodes(factor.args))
        return self._compound(factor)

    def _compound(self, factor: sp.Expr) -> Node:
        match factor:
            case sp.Derivative():
                free = {symbol for symbol in factor.expr.free_symbols if self._varies(symbol)}
                places = [free, *(unknown.args for unknown in factor.atoms(AppliedUndef))]
                partial = any(sum(str(part) != LAPLACE_VARIABLE for part in place) > 1 for place in places)
                variables = tuple((self.node(symbol), int(count)) for symbol, count in factor.variable_count)
                return tree.Derivative(self.node(factor.expr), variables, partial)
            case sp.Subs():
                body = self._within(factor.expr, factor.variables)
                for variable, point in zip(factor.variables, factor.point, strict=True):
                    body = tree.Evaluated(body, tree.Name(variable.name), self.node(point))
                return body
            case sp.Integral() | sp.Sum():
                body, kind = self._within(factor.function, factor.variables), type(factor).__name__.lower()
                for variable, *ends in factor.limits:
                    body = tree.Operator(kind, body, tree.Name(variable.name), self._nodes(tuple(ends)))
                return body
            case sp.Limit():
                function, variable, point, _ = factor.args
                body = self._within(function, [variable])
                return tree.Operator("limit", body, tree.Name(variable.name), (self.node(point),))
            case sp.Piecewise():
                return tree.Cases(
                    tuple(
                        (self.node(value), None if on == sp.true else self.node(on))
                        for value, on in factor.args
                    )
                )
            case NthRoot():
                return tree.Name(factor.variable.name)
            case InverseTransform():
                return tree.Call("inverse_laplace", self._nodes(factor.args[:3]))
            case sp.Order():
                return tree.Call("O", (self.node(factor.expr),))
            case sp.UnevaluatedExpr():
                return self.node(factor.args[0])
        if factor is sp.E:
            return tree.Call("exp", (tree.ONE,))
        if factor.is_Rational or factor.is_Mul:
            return self.node(factor)
        name = type(factor).__name__
        return tree.Call(
            BY_SYMPY_NAME[name].name if name in BY_SYMPY_NAME else name, self._nodes(factor.args)
        )

    def _within(self, body: sp.Expr, bound: list[sp.Symbol]) -> Node:
        """No value stands in for a bound variable."""
        outer = self.values
        self.values = {symbol: value for symbol, value in outer.items() if symbol not in bound}
        try:
            return self.node(body)
        finally:
            self.values = outer


def _flat(expression: sp.Expr, kind: type[sp.Expr]) -> list[sp.Expr]:
    if not isinstance(expression, kind):
        return [expression]
    return [part for argument in expression.args for part in _flat(argument, kind)]


def _is_tower(expression: sp.Expr) -> bool:
    """Whether its value may be too large to work out."""

    def grows(part: sp.Basic) -> bool:
        return bool(part.is_Function or (part.is_Pow and not part.exp.is_Rational))

    return any(inner.find(grows) for outer in expression.find(grows) for inner in outer.args)


def _content(total: sp.Expr) -> sp.Rational:
    """The number that every term shows: 3 in 3x - 3, 1/2 in x/2 + y/2, but none in 1 - x/2."""
    numbers = [term.as_coeff_Mul(rational=True)[0] for term in total.args]
    return sp.Rational(
        reduce(math.gcd, (n.p for n in numbers)) or 1, reduce(math.gcd, (n.q for n in numbers))
    )
