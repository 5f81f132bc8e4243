"""Each arithmetic of the fold is held against mpmath's own walk, on random terms."""

import random
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from flint import acb, arb, fmpq

from derive.evaluate import Undefined, balls
from derive.evaluate.arrays import array_function
from derive.evaluate.enclosures import Dual, FarEnclosure, transform_of
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.evaluation import Evaluation
from derive.evaluate.running_error import with_running_error
from derive.expression.fold import Arithmetic, fold_shared
from derive.expression.rearranging import isolated
from derive.expression.symbolic import to_sympy
from derive.expression.tree import (
    ONE,
    PI,
    Op,
    Term,
    call,
    difference,
    name,
    negative,
    number,
    power,
    product,
    quotient,
    relation,
    total,
)
from derive.support.errors import InputError
from thiele.checker.testing.complex_values import size_of, value_of

X, Y = name("x"), name("y")
SYMBOLS = sp.symbols("x y")
POINTS = [(Fraction(3, 8), Fraction(5, 4)), (Fraction(7, 4), Fraction(9, 16))]
SEEDS = range(40)


def cases(condition, value, otherwise):
    return Term(Op.CASES, (Term(Op.CASE, (value, condition)), Term(Op.CASE, (otherwise,))))


def random_term(seed, kinds=("+", "*", "/", "-", "^", "call", "cases"), calls=("tanh", "erfcx", "log1p")):
    """Every node is positive and of moderate size. Later nodes reuse earlier ones, so parts repeat."""
    chance = random.Random(seed)
    made = [PI, number("0.35"), number(3), Y, X]

    def pick():
        return chance.choice(made[-6:])

    def fresh(kind, last):
        if kind in "+*":
            return (total if kind == "+" else product)(last, *(pick() for _ in range(chance.randint(1, 3))))
        if kind == "/":
            return quotient(pick(), last)
        if kind == "-":
            return difference(number(2), call("exp", negative(last)))
        if kind == "^":
            return power(last, number(chance.choice((-1, 2, Fraction(1, 2), Fraction(-2, 3)))))
        if kind == "call":
            return call(chance.choice(calls), last)
        sides = (
            relation(X, chance.choice(("<", ">=", "!=")), Y),
            relation(X, chance.choice(("<=", ">")), ONE),
        )
        return cases(Term(chance.choice((Op.AND, Op.OR)), sides), last, total(last, pick()))

    for _ in range(6):
        made.append(fresh(chance.choice(kinds), made[-1]))
    return made[-1]


def by_mpmath(term, x, y):
    return Evaluation({"x": mp.convert(x), "y": mp.convert(y)})(term)


def holds(box, value):
    return box.overlaps(acb(*(arb(part) * arb(1, 1e-45) for part in (mp.re(value), mp.im(value)))))


@pytest.fixture(autouse=True)
def many_digits():
    with working_digits(60), balls.precision(130):
        yield


@pytest.mark.parametrize("seed", SEEDS)
def test_a_ball_is_narrow_and_holds_the_value(seed):
    term = random_term(seed)
    for x, y in POINTS:
        ball = arb(balls.evaluate(term, {"x": balls.exact(x), "y": balls.exact(y)}))
        assert holds(acb(ball), by_mpmath(term, x, y)) and ball.rel_accuracy_bits() > 80


@pytest.mark.parametrize("seed", SEEDS)
def test_sympy_and_arrays_give_the_value(seed):
    term = random_term(seed, calls=("tanh", "atan", "log1p"))
    true = [float(by_mpmath(term, *point)) for point in POINTS]
    expression, columns = to_sympy(term), np.array(POINTS, float).T
    by_sympy = [expression.xreplace(dict(zip(SYMBOLS, map(sp.Float, at), strict=True))) for at in columns.T]
    assert [*map(float, by_sympy)] == pytest.approx(true, rel=1e-12)
    np.testing.assert_allclose(array_function(SYMBOLS, [expression])(*columns)[0], true, rtol=1e-12)
    value, error = with_running_error(SYMBOLS, expression)(*columns)
    assert np.all(np.abs(value - true) <= error) and np.all(error < 1e-12 * value)


@pytest.mark.parametrize("seed", SEEDS)
def test_complex_floats_give_the_value(seed):
    term = random_term(seed, ("+", "*", "/", "-", "^", "call"), ("tanh", "sqrt", "log1p"))
    true = complex(by_mpmath(term, 0.4 + 0.1j, 1.25))
    assert value_of(term, {"x": 0.4 + 0.1j, "y": 1.25}) == pytest.approx(true, rel=1e-11)
    cancelling = quotient(product(Y, difference(term, term)), negative(Y))
    assert size_of(cancelling, {"x": 0.4 + 0.1j, "y": 1.25}) >= 2 * abs(true) * (1 - 1e-11)


def enclosed(term):
    return transform_of(term, "x", lambda part: balls.evaluate(part, {"y": fmpq(5, 4)}))


@pytest.mark.parametrize("seed", SEEDS)
def test_enclosures_hold_the_value_its_slope_and_its_tail(seed):
    term, p = random_term(seed, ("+", "*", "^", "call"), ("rise",)), 0.5 + 0.125j
    box = enclosed(term)(acb(p))
    assert holds(box, by_mpmath(term, p, 1.25)) and box.rel_accuracy_bits() > 80
    term = random_term(seed, ("+", "*", "^"))
    slope = enclosed(term)(Dual(acb(p), acb(1))).slope
    assert complex(slope) == pytest.approx(complex(mp.diff(lambda x: by_mpmath(term, x, 1.25), p)), rel=1e-13)
    tail = enclosed(term)(FarEnclosure(fmpq(1), acb(p), arb(10**6)))
    assert tail.box.is_finite()
    assert holds(tail.box * arb(10**7) ** tail.degree, by_mpmath(term, p * 10**7, 1.25))


def test_a_shared_part_is_computed_once_at_each_point():
    sums = []

    class Counting(Arithmetic):
        def operation(self, term):
            return lambda a, b: sums.append(a + b) or a + b

    evaluator, point = fold_shared(total(total(X, Y), total(X, Y)), Counting()), {"x": 1, "y": 2}
    assert (evaluator(point), evaluator({"x": 2, "y": 2})) == (6, 8)
    assert sums == [3, 6, 4, 8] and point == {"x": 1, "y": 2}


@pytest.mark.parametrize(
    ("lacking", "error"),
    [(Term(Op.CONSTANT, text="nan"), Undefined), (Term(Op.APPLY, (X,), "f"), InputError)],
)
def test_a_node_without_a_value_is_refused_only_where_it_is_reached(lacking, error):
    term = cases(relation(X, "<", ONE), X, lacking)
    assert balls.evaluate(term, {"x": fmpq(1, 2)}) == fmpq(1, 2)
    with pytest.raises(error):
        balls.evaluate(term, {"x": fmpq(2)})


@pytest.mark.parametrize(("function", "inverse"), [("exp", mp.ln), ("ln", mp.exp)])
def test_a_name_is_isolated_from_under_an_exponential_or_a_logarithm(function, inverse):
    assert by_mpmath(isolated(Y, call(function, X), "x"), 0, 3) == inverse(3)
