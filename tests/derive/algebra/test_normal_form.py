import random

import pytest
import sympy as sp

from derive.algebra.normal_form import JetSymbols, normal_form

x, y, t, k = sp.symbols("x y t k")
c, b = sp.Function("c")(x, y, t), sp.Function("b")(x, y, t)


@pytest.mark.parametrize("seed", range(5))
def test_a_linear_equation_gives_back_the_weights_that_it_was_built_from(seed):
    draw = random.Random(seed)
    parts = [c, b, c.diff(t), c.diff(x, 2), c.diff(x, y), b.diff(y, 2), b.diff(x)]
    weights = {part: draw.randint(1, 9) * draw.choice([1, k, x * y]) for part in draw.sample(parts, 4)}
    form = normal_form(sp.Eq(sum(weight * part for part, weight in weights.items()), sp.sin(t)))
    assert [form.coefficient(part) for part in parts] == [weights.get(part, 0) for part in parts]
    assert form.is_linear
    assert form.source == -sp.sin(t)


def test_orders_are_by_unknown_and_variable_and_leave_out_values_at_a_point():
    at_wall = sp.Subs(b.diff(x), x, 0)
    form = normal_form(sp.Eq(c.diff(t), sp.Derivative(c * c.diff(x), x) + at_wall * c.diff(y) + b))
    assert [form.order(c, each) for each in (x, y, t)] == [2, 1, 1]
    assert [form.order(b, each) for each in (x, y, t)] == [0, 0, 0]
    assert form.leading(x) == c.diff(x, 2)
    assert form.leading(x, b) == b
    assert not form.is_linear


def test_the_equations_of_a_system_share_their_symbols():
    symbols = JetSymbols(real=True)
    first, second = symbols.normal_form(c.diff(x) - b), symbols.normal_form(b + c.diff(x))
    assert first.residual + second.residual == 2 * symbols[c.diff(x)]
    assert symbols[b].is_real
    assert first.with_parts(lambda part: part) == c.diff(x) - b
