"""The functions that stable forms are written in, each with its definition and its NumPy routine."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special
from sympy import Add, Expr, Function, besseli, besselk, erfc, exp, log

from derive.codegen import primitives
from derive.expression.functions import BY_SYMPY_NAME


class expm1(Function):
    pass


class log1p(Function):
    pass


class erfcx(Function):
    pass


class erfc_of_minus(Function):
    """erfc(-x), which SymPy would turn into 2 - erfc(x) and so lose for large x."""


class bracketed(Function):
    """Its argument, kept apart so that it is computed first."""


class i0e(Function):
    pass


class i1e(Function):
    pass


class k0e(Function):
    pass


class k1e(Function):
    pass


class times_exp(Function):
    pass


class polynomial(Function):
    """Its arguments are the variable and then the coefficients, with the constant term first."""


class spline(Function):
    """Its arguments are three coordinates, and then the name of its table."""


_DEFINITIONS: dict[type, Callable[..., Expr]] = {
    expm1: lambda x: exp(x) - 1,
    log1p: lambda x: log(1 + x),
    erfcx: lambda x: exp(x**2) * erfc(x),
    erfc_of_minus: lambda x: erfc(-x, evaluate=False),
    bracketed: lambda x: x,
    i0e: lambda x: exp(-abs(x)) * besseli(0, x),
    i1e: lambda x: exp(-abs(x)) * besseli(1, x),
    k0e: lambda x: exp(x) * besselk(0, x),
    k1e: lambda x: exp(x) * besselk(1, x),
    times_exp: lambda factor, x: factor * exp(x),
    polynomial: lambda x, *coefficients: Add(*(c * x**n for n, c in enumerate(coefficients))),
}


def by_definition(expression: Expr) -> Expr:
    """The expression in SymPy's own functions."""
    return expression.replace(
        lambda node: node.func in _DEFINITIONS, lambda node: _DEFINITIONS[node.func](*node.args)
    )


class SpecialRoutine(NamedTuple):
    call: Callable[..., Any]
    error: float
    """How far off it may be, in roundings of a plain multiplication."""


SCALED = ("i0e", "i1e", "k0e", "k1e")
ROUTINES = {
    **{
        name: SpecialRoutine(partial(function.numpy, np, special), function.error)
        for name, function in BY_SYMPY_NAME.items()
        if function.numpy and function.error is not None
    },
    **{name: SpecialRoutine(getattr(special, name), 5) for name in SCALED},
    "besseli": SpecialRoutine(lambda n, x: np.exp(np.abs(x)) * (special.i1e(x) if n else special.i0e(x)), 6),
    "besselk": SpecialRoutine(lambda n, x: np.exp(-x) * (special.k1e(x) if n else special.k0e(x)), 6),
    "erfc_of_minus": SpecialRoutine(lambda x: special.erfc(-x), 5),
    "bracketed": SpecialRoutine(lambda x: x, 0),
    "times_exp": SpecialRoutine(primitives.times_exp, 4),
    "polynomial": SpecialRoutine(lambda x, *coefficients: primitives.polynomial(x, coefficients), 2),
}
"""By the name of the SymPy function. A result that needs any other has no float64 form."""

SCALED_BESSEL = {(besseli, 0): i0e, (besseli, 1): i1e, (besselk, 0): k0e, (besselk, 1): k1e}


def has_routine(call: Expr) -> bool:
    if isinstance(call, besseli | besselk):
        return (call.func, call.args[0]) in SCALED_BESSEL
    return call.func.__name__ in ROUTINES
