import pytest

from derive.support.budget import OutOfTime, within


def endless():
    while True:
        try:
            sum(range(1000))
        except Exception:  # as library code does
            continue


def test_finished_work_gives_its_value():
    assert within(60, lambda: 7) == 7


def test_endless_work_is_stopped():
    with pytest.raises(OutOfTime):
        within(0.05, endless)


def test_an_inner_budget_does_not_swallow_the_outer_one():
    with pytest.raises(OutOfTime, match="0.05 s"):
        within(0.05, lambda: within(60, endless))
