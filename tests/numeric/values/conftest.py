import pytest
from sympy import Eq, Integer, Symbol, oo

from derive.model import ClosedForm, Domain, Problem, Quantity, Result


@pytest.fixture
def made():
    """Make a result from an expression. Parameters are positive unless given ends."""

    def made(expression, roots=(), unit="1", **closed_ends):
        y = Symbol("y")
        free = expression.free_symbols.union(*(root.residual.free_symbols for root in roots))
        parameters = tuple(sorted(free - {root.symbol for root in roots}, key=str))
        quantities = {}
        for symbol in (y, *parameters, *(root.symbol for root in roots)):
            low, high = (Integer(0) + end for end in closed_ends.get(symbol.name, (0, oo)))
            domain = Domain(low, high, symbol.name not in closed_ends or low == -oo, high == oo)
            quantities[symbol.name] = Quantity(symbol.name, symbol.name, "a number", unit, domain, (0.1, 10))
        equation = Eq(y, expression, evaluate=False)
        return Result(
            "made.y",
            "y",
            y,
            parameters,
            quantities,
            equation,
            ClosedForm(expression, roots),
            Problem(()),
            y,
            {},
        )

    return made
