"""Find the exact coefficients that the decimals of a series were rounded from."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import Op, name, number
from derive.support.iteration import newton
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.evaluation import Real
from thiele.checker.testing.trial import Point, Trial

_MOST_DECIMALS = 4
_DIGITS = 300
_VERY_NEAR = 1e-14


def unrounded(trial: Trial, claim: Claim, near: Callable[[float], Point]) -> Claim | None:
    """Refit the claim's decimals to be exact at an end, or None if one no longer rounds as printed."""
    decimals = list(
        dict.fromkeys(node for node in claim.nodes() if node.op == Op.NUMBER and _is_rounded(node.text))
    )
    if not 0 < len(decimals) <= _MOST_DECIMALS:
        return None
    if trial.by_solver:  # its few digits cannot fit a coefficient
        return claim.replaced({each: number(_simplest(Decimal(each.text))) for each in decimals})
    slots = {each: name(f"#{index}") for index, each in enumerate(decimals)}
    opened = claim.replaced(slots)

    def errors(*numbers: Real) -> list[Real]:
        given = {slot.text: value for slot, value in zip(slots.values(), numbers, strict=True)}
        points = (near(_VERY_NEAR * (index + 1)) for index in range(len(slots)))
        pairs = (trial.true_and_claimed(opened, {**trial.values(point), **given}) for point in points)
        return [claimed / true - 1 for true, claimed in pairs]

    def correction(numbers: Any) -> tuple[Any, Real]:
        step = mp.lu_solve(mp.jacobian(errors, numbers), errors(*numbers))
        return step, mp.norm(step)

    with working_digits(_DIGITS):
        try:
            fitted, _ = newton(mp.matrix([each.text for each in decimals]), correction, 1e-70, 5)
        except (Undefined, ZeroDivisionError, TypeError):
            return None
        pairs = list(zip(decimals, fitted, strict=True))
        if any(
            abs(value - mp.mpf(each.text)) > float(last_place(Decimal(each.text))) for each, value in pairs
        ):
            return None
        return claim.replaced({each: number(mp.nstr(value, 60)) for each, value in pairs})


def _is_rounded(digits: str) -> bool:
    return (
        "." in digits
        and len(Decimal(digits).normalize().as_tuple().digits) > 1
        and not digits.endswith((".5", ".25"))
    )


def last_place(value: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(value.as_tuple().exponent))


def _simplest(value: Decimal) -> Fraction:
    options = (Fraction(value).limit_denominator(limit) for limit in range(1, 1000))
    return next(
        (each for each in options if abs(each - Fraction(value)) <= Fraction(last_place(value)) / 2),
        Fraction(value),
    )
