"""Zero order between faces at 1 and 4: the slab takes up 3 s until s = 2, and then 3 sqrt(2 s)."""

from decimal import Decimal
from fractions import Fraction

import pytest

from derive import catalogue
from derive.support.errors import InputError
from numeric.values import solve, value
from numeric.values.provisos import has_dead_core
from thiele.publish.tables import table

SLAB = """
unknown = "c(x)"
equation = "c''(x) = s"
domain = { x = ["0", "3"] }
conditions = ["c(0) = 1", "c(3) = 4"]

[results]
uptake = "c'(3) - c'(0)"
"""


@pytest.fixture(scope="module")
def uptake(tmp_path_factory):
    (path := tmp_path_factory.mktemp("problem") / "slab.toml").write_text(SLAB)
    return f"{path}:uptake"


@pytest.mark.parametrize(
    ("s", "dry"), [("1", False), ("2", False), ("2." + "0" * 20 + "1", True), ("1e9", True)]
)
def test_a_touch_of_zero_is_no_dead_core_but_the_least_dip_is(uptake, s, dry):
    assert has_dead_core(catalogue.record(uptake), {"s": Fraction(s)}) == dry


def test_the_formula_serves_until_the_core_runs_dry(uptake):
    wet, dry = value(uptake, {"s": 2}), value(uptake, {"s": 8})
    assert (Decimal(wet.value), wet.evidence) == (6, "certified")
    assert (Decimal(dry.value), dry.evidence) == (12, "converged")
    assert "There is a dead core" in dry.notes[-1]
    assert "10 digits, converged" in table(uptake, {"s": [2, 8]}).text()
    with pytest.raises(InputError, match="10 digits are the most"):
        value(uptake, {"s": 8}, 20)


@pytest.mark.slow
def test_solving_on_either_side(uptake):
    wet, dry = solve(uptake, "1.5", "s", {}), solve(uptake, 12, "s", {}, 6)
    assert (Decimal(wet.value), wet.evidence) == (Decimal("0.5"), "certified")
    assert (Decimal(dry.value), dry.evidence) == (8, "converged")
