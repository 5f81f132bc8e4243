import pytest
from sympy import Eq, S, Symbol, oo

from derive.model import ClosedForm, Domain, Problem, Quantity, Result

DOMAINS = {
    "u": Domain(S(0), oo, False, True),
    "x": Domain(S(0), Symbol("L"), False, False),
    "rho": Domain(S(0), S(1), False, False),
    "s": Domain(-oo, oo, True, True),
}


@pytest.fixture(scope="session")
def result_of():
    """A result made of an expression alone. Symbols are positive unless DOMAINS says otherwise."""

    def result_of(expression, *roots, name="made.up", meaning="a value"):
        symbols = expression.free_symbols.union(*(root.residual.free_symbols for root in roots))
        parameters = tuple(sorted(symbols - {root.symbol for root in roots}, key=str))
        value = Symbol("y")
        quantities = {
            s.name: Quantity(
                s.name, s.name, meaning, None, DOMAINS.get(s.name, Domain(S(0), oo, True, True)), (0, 1)
            )
            for s in (*parameters, value)
        }
        equation = Eq(value, expression, evaluate=False)
        return Result(
            name,
            meaning,
            value,
            parameters,
            quantities,
            equation,
            ClosedForm(expression, roots),
            Problem(()),
            value,
            {},
        )

    return result_of
