"""The order in which textbooks write terms and factors. It goes by the customary letters of the field."""

import re

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.expression.symbolic import NthRoot
from derive.model import name_of
from derive.notation.layout.symbols import GREEK, GROUPS

LAPLACE_VARIABLE = "p"
COORDINATES = frozenset({"t", "x", "y", "z", "r", LAPLACE_VARIABLE, "zeta", "rho", "xi", "theta"})

_CONSTANT_OF_INTEGRATION = re.compile(r"[ABCK]_?[1-9]")
_INCREMENT = re.compile(r"(d|Delta_?)[trxz]")
_LETTER_ORDER = (
    _CONSTANT_OF_INTEGRATION,
    re.compile("|".join(["nu", "eta", "Omega", *GROUPS])),
    None,  # coefficients, and any name that is not listed
    re.compile(r"[ab](_.+)?"),
    re.compile(r"[cC](_.+|[0-9].*|[A-Zbis])|dC"),
    re.compile("|".join(sorted(GREEK.keys() - COORDINATES - {"delta"}))),
    re.compile(r"L|R|delta"),
)
_FACTOR_ORDER = {
    "number": sp.Number,
    "constant": sp.NumberSymbol,
    "letter": (),
    "bracket": sp.Add,
    "coordinate": (),
    "unknown": AppliedUndef,
    "increment": (),
    "radical": (),
    "exp": sp.exp,
    "function": sp.Function,
    "derivative": (sp.Derivative, sp.Subs),
    "operator": sp.Basic,
}
_KINDS = list(_FACTOR_ORDER)


def factor_key(factor: sp.Expr) -> tuple:
    """2 pi k (1 - x) z c dz sqrt(t) exp(x) cosh(x) dc/dz."""
    base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
    base = base.variable if isinstance(base, NthRoot) else base
    if not exponent.is_Integer and not (base.is_Atom and abs(exponent) != sp.S.Half):
        return (_KINDS.index("radical"), 0, str(base))
    rank = _KINDS.index(_kind(base))
    if isinstance(base, sp.Symbol | AppliedUndef):
        return (rank, _letter_rank(name_of(base)), name_of(base).lower())
    return (rank, _size(base), str(base))


def _kind(base: sp.Expr) -> str:
    if not base.is_Symbol:
        return next(kind for kind, classes in _FACTOR_ORDER.items() if isinstance(base, classes))
    if base.name in COORDINATES - {LAPLACE_VARIABLE}:
        return "coordinate"
    return "increment" if _INCREMENT.fullmatch(base.name) else "letter"


def _letter_rank(name: str) -> int:
    matching = (rank for rank, names in enumerate(_LETTER_ORDER) if names and names.fullmatch(name))
    return next(matching, _LETTER_ORDER.index(None))


def term_key(term: sp.Expr) -> tuple:
    """Highest derivative first, then by constant of integration, then from simple to involved."""
    factors = sp.Mul.make_args(term)
    constants = [f.name for f in factors if f.is_Symbol and _CONSTANT_OF_INTEGRATION.fullmatch(f.name)]
    powers = [factor.as_base_exp() for factor in factors]
    degree = sum(abs(power) for base, power in powers if not base.is_number and power.is_Rational)
    body = term.as_coeff_Mul()[1]
    return (
        isinstance(term, sp.Order),
        -_derivative_order(term),
        min(constants, default="~"),
        not term.is_number,
        any(factor.is_Symbol and _INCREMENT.fullmatch(factor.name) for factor in factors),
        isinstance(body, sp.exp) and body.exp.could_extract_minus_sign(),
        any(not isinstance(call, AppliedUndef) for call in term.atoms(sp.Function, sp.Integral)),
        degree,
        _size(body),
        str(body).lower(),
    )


def _derivative_order(expression: sp.Basic) -> int:
    own = expression.derivative_count if isinstance(expression, sp.Derivative) else 0
    return int(own) + max(map(_derivative_order, expression.args), default=0)


def _size(expression: sp.Basic) -> int:
    return sum(1 for _ in sp.preorder_traversal(expression))
