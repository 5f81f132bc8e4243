"""Every built-in closed form and root against mpmath, which works from the derivation, not the record."""

import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest

from derive import catalogue
from derive.expression.tree import INFINITY, Op, names_in
from numeric.values import solve, value
from numeric.values.reference import reference_value

CLOSED = [record for record in catalogue.core() if record.forms]


def end_at(end, point):
    """A finite end is a number or another parameter."""
    return point[end.text] if end.op == Op.NAME else Fraction(end.text)


def ordinary_point(record):
    generator = random.Random(record.name)
    point = {}
    for each in sorted(record.parameters, key=lambda each: bool(names_in(each.low, each.high))):
        number = Fraction(f"{generator.uniform(*each.typical):.3g}")
        if each.high != INFINITY and INFINITY not in each.low.args:
            low, high = (end_at(end, point) for end in (each.low, each.high))
            number = low + (high - low) * number
        point[each.name] = number
    return point


def assert_digits_agree(record, point, digits):
    found = value(record.name, point, digits)
    with mpmath.workdps(digits + 20):
        reference = reference_value(record.derived(), point, digits + 10)
        half_unit = mpmath.mpf(10) ** (Decimal(found.value).adjusted() - digits + 1) / 2
        assert abs(mpmath.mpf(found.value) - reference) <= (half_unit if reference else 0)


@pytest.mark.slow
@pytest.mark.parametrize("record", CLOSED, ids=lambda record: record.name)
def test_a_thousand_digits(record):
    assert_digits_agree(record, ordinary_point(record), 1000)


@pytest.mark.slow
@pytest.mark.parametrize(
    "record", [each for each in CLOSED if each.forms[1:]], ids=lambda record: record.name
)
def test_forms_at_closed_ends(record):
    for form in record.forms[1:]:
        point = ordinary_point(record)
        for each in record.parameters:
            if each.name in form.ends:
                end = getattr(each, form.ends[each.name])
                point[each.name] = end_at(end, point)
        if form.expression != INFINITY:
            assert_digits_agree(record, point, 30)


@pytest.mark.slow
@pytest.mark.parametrize("record", CLOSED, ids=lambda record: record.name)
def test_solving_for_each_parameter_gives_it_back(record):
    point = ordinary_point(record)
    target = value(record.name, point, 150).value
    for unknown in point if target != "0" else ():
        others = {name: point[name] for name in point if name != unknown}
        assert point[unknown] in map(Fraction, solve(record.name, target, unknown, others, 12).values)
