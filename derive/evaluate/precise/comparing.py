"""The one zero test by numbers: rounding noise shrinks as the precision rises, and a true gap stays."""

from collections.abc import Callable
from typing import Any, NamedTuple

from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp, working_digits

Number = Any


class Ladder(NamedTuple):
    digits: tuple[int, ...]
    tolerance: float
    """Sides that agree to this are equal."""
    shrinking: float
    """Against zero, a gap that shrinks by this much from one rung to the next is noise."""


class Compared(NamedTuple):
    left: Number
    right: Number
    equal: bool


def compare(sides: Callable[[], tuple[Number, Number]], ladder: Ladder, against_zero: bool) -> Compared:
    """`against_zero` says that one side is zero as written, and has not just lost all its digits."""
    before = None
    for digits in ladder.digits:
        with working_digits(digits):
            left, right = sides()
            gap = abs(left - right) if left != right else 0
            has_zero = not (left and right)
            is_noise = before is not None and has_zero and gap < before[2] * ladder.shrinking
            if is_noise or close(left, right, ladder.tolerance):
                return Compared(left, right, True)
            is_lost = has_zero and not against_zero and gap < 1e-40
            if before and not is_lost and close(left, before[0], 1e-9) and close(right, before[1], 1e-9):
                return Compared(left, right, False)
            before = left, right, gap
    raise Undefined


def close(a: Number, b: Number, tolerance: float) -> bool:
    return a == b or (mp.isfinite(a - b) and abs(a - b) <= tolerance * max(abs(a), abs(b)))
