"""Print an expression in a target language, adding no rounding and no overflow of its own.

SymPy's code printers expand coth into exponentials and multiply by reciprocals, and each lays out its
text differently. This one serves all four languages, and its Python is already as ruff would format it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from sympy import And, Expr, Max, Min, Mul, Not, Or, Pow, S, Symbol, oo, pi

from derive.codegen.special import SCALED, bracketed, erfc_of_minus, has_routine
from derive.evaluate.inverse_arrays import magnitude
from derive.expression.functions import BY_SYMPY_NAME
from derive.support.errors import InputError

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_CONSTANTS = {pi: "pi", oo: "inf", S.NaN: "nan"}
_LARGEST_WRITTEN = 10**6
"""Beyond this a fraction is written as a decimal."""


@dataclass(frozen=True)
class Dialect:
    language: str
    calls: Mapping[str, str] = field(default_factory=dict)
    """How to call a function, as a format of its arguments, in place of what the table says."""
    symbols: Mapping[str, str] = field(default_factory=dict)
    """The spelling of operators and constants, where it is not Python's."""
    whole: str = "{}"
    decimal: str = "{}"
    assignment: str = "{} = {}"

    def __call__(self, node: Expr) -> str:
        return self._print(node)[0]

    def assignments(self, steps: Iterable[tuple[Symbol, Expr]], indent: str) -> list[str]:
        return [indent + self.assignment.format(symbol, self(value)) for symbol, value in steps]

    def _spelled(self, symbol: str) -> str:
        return self.symbols.get(symbol, symbol)

    def _within(self, node: Expr, binding: int) -> str:
        text, own = self._print(node)
        return text if own >= binding else f"({text})"

    def _print(self, node: Expr) -> tuple[str, int]:
        if isinstance(node, Symbol):
            return node.name, _ATOM
        if node in _CONSTANTS:
            return self._spelled(_CONSTANTS[node]), _ATOM
        if node == -oo:
            return "-" + self(oo), _SUM
        if node.is_Add:
            return self._sum(node), _SUM
        if isinstance(node, Expr) and node.as_coeff_Mul()[0].is_negative:
            return self._negated(node), _SUM
        if node.is_Integer and node < 2**31:
            return self.whole.format(node), _ATOM
        lacks_routine = node.is_Function and node.is_number and not has_routine(node)
        if lacks_routine or (node.is_Atom and not _is_short_fraction(node)):
            return self.decimal.format(repr(float(node.evalf(30))).replace("e+", "e")), _ATOM
        if node.is_Mul or node.is_Rational or _is_reciprocal(node):
            return self._product(node), _PRODUCT
        if node.is_Pow:
            return self._power(*node.args)
        if node.is_Relational:
            return f"{self(node.lhs)} {self._spelled(node.rel_op)} {self(node.rhs)}", _SUM
        if isinstance(node, And | Or):
            joint = self._spelled("&" if isinstance(node, And) else "|")
            return f" {joint} ".join(self._within(part, _ATOM) for part in node.args), _SUM
        return self._function(node)

    def _function(self, node: Expr) -> tuple[str, int]:
        if isinstance(node, bracketed):
            return self._print(node.args[0])
        if isinstance(node, Not):
            return self._spelled("~") + self._within(node.args[0], _ATOM), _SUM
        if isinstance(node, erfc_of_minus):
            return self._call("erfc", self(-node.args[0])), _ATOM
        if isinstance(node, magnitude):
            return self._call("Abs", self(node.args[0])), _ATOM
        texts = [self(part) for part in node.args]
        while isinstance(node, Max | Min) and len(texts) > 2:
            texts[:2] = [self._call(node.func.__name__, *texts[:2])]
        return self._call(node.func.__name__, *texts), _ATOM

    def _call(self, name: str, *arguments: str) -> str:
        function = None if name in self.calls else BY_SYMPY_NAME.get(name)
        if function and self.language not in function.exports:
            raise InputError(
                f"{function.name} cannot be exported to {self.language}, which has no such function."
            )
        pattern = function.exports[self.language] if function else self.calls.get(name, name + "({all})")
        return pattern.format(*arguments, all=", ".join(arguments))

    def _sum(self, total: Expr) -> str:
        first, *rest = sorted(total.as_ordered_terms(), key=lambda term: bool(term.as_coeff_Mul()[0] < 0))
        text = self._within(first, _PRODUCT) if isinstance(first, bracketed) else self(first)
        for term in rest:
            minus = term.as_coeff_Mul()[0] < 0
            text += f" {'-' if minus else '+'} {self._within(_opposite(term) if minus else term, _PRODUCT)}"
        return text

    def _negated(self, node: Expr) -> str:
        size = _opposite(node)
        if size.is_Mul or _is_reciprocal(size) or _is_short_fraction(size):
            return self._product(size, sign="-")
        return "-" + self._within(size, _ATOM)

    def _product(self, node: Expr, sign: str = "") -> str:
        over, under = [], []
        for part in sorted(Mul.make_args(node), key=lambda part: not part.is_number):
            if _is_short_fraction(part):
                over += [S(part.p)] if part.p != 1 else []
                under.append(S(part.q))
            elif _is_reciprocal(part):
                under.append(Pow(part.base, -part.exp))
            else:
                over.append(part)
        times = f" {self._spelled('*')} "
        first, *rest = over or [S.One]
        text = sign + times.join([self._within(first, _ATOM if sign else _POWER), *self._factors(rest)])
        if not under:
            return text
        below = times.join(self._factors(under))
        return f"{text} {self._spelled('/')} {below if len(under) == 1 else f'({below})'}"

    def _factors(self, factors: list[Expr]) -> list[str]:
        return [self._within(part, _POWER) for part in factors]

    def _power(self, base: Expr, exponent: Expr) -> tuple[str, int]:
        if exponent.is_Rational and exponent.q == 2:
            text, exponent = self._call("sqrt", self(base)), S(exponent.p)
            if exponent == 1:
                return text, _ATOM
        elif "pow" in self.calls:
            text = self(base)
        else:
            text = self._within(base, _ATOM)
        if "pow" in self.calls:
            return self._call("pow", text, self(exponent)), _ATOM
        power = str(exponent) if exponent.is_Integer and exponent < 2**31 else self._within(exponent, _ATOM)
        operator = self._spelled("**")
        return (f"{text} {operator} {power}" if "(" in text + power else text + operator + power), _POWER


def _is_short_fraction(node: Expr) -> bool:
    return bool(node.is_Rational and node.q > 1 and max(abs(node.p), node.q) <= _LARGEST_WRITTEN)


def _is_reciprocal(node: Expr) -> bool:
    return bool(node.is_Pow and node.exp.is_Number and node.exp < 0)


def _opposite(node: Expr) -> Expr:
    """Negate an expression without SymPy multiplying a sum out."""
    coefficient, factors = node.as_coeff_mul(rational=False)
    return Mul(*([] if coefficient == -1 and factors else [-coefficient]), *factors, evaluate=False)


PYTHON = Dialect(
    "python",
    calls={name: f"special.{name}({{}})" for name in SCALED}
    | {"ive": "(special.ive({all}) * np.exp(-1j * np.imag({1})))", "kve": "special.kve({all})"}
    | {"spline": "{3}({0}, {1}, {2})"},
    symbols={"pi": "np.pi", "inf": "np.inf", "nan": "np.nan"},
)
