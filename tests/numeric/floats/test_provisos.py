from dataclasses import replace

import numpy as np
import sympy as sp

import thiele
from derive.model import ClosedForm, Hazard, Proviso, Span
from numeric.floats.compiling import ResultFunction


def test_where_an_assumption_fails_the_solver_gives_the_value(caplog):
    """The formula is spoilt on purpose where its guard fails, so only the solver can be right there."""
    result = thiele.problem(
        unknown="c(x)",
        equation="c''(x) = k*c(x)",
        domain={"x": ["0", "1"]},
        conditions=["c(0) = 1", "c'(1) = 0"],
        results={"back": "c(1)"},
    )["back"]
    (k,), level = result.parameters, sp.Symbol("level")
    guard = Proviso(Hazard.ASSUMED, 3 - k * level, Span(level, sp.S.Zero, sp.S.One))
    function = ResultFunction(replace(result, method=ClosedForm(-k), provisos=(guard,)))
    np.testing.assert_allclose(
        function(k=[[1, 4], [4, 2]]), [[-1, 1 / np.cosh(2)], [1 / np.cosh(2), -2]], 1e-9
    )
    assert "2 of 4 points need a solver" in caplog.text
