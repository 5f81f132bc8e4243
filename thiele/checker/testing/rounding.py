"""Find the exact coefficients that the decimals of a series were rounded from."""

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import dropwhile, islice, takewhile
from typing import Any

from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import Op, Term, name, number
from derive.support.iteration import newton
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.evaluation import SOLVER_DIGITS, Real, Values
from thiele.checker.testing.trial import Point, Trial

_MOST_DECIMALS = 6
_DIGITS, _COSTLY_DIGITS = 300, 80
_VERY_NEAR = 1e-14


def unrounded(trial: Trial, claim: Claim, near: Callable[[Point, float], Point]) -> Claim | None:
    """Refit the claim's decimals to be exact at an end, or None if one no longer rounds as printed."""
    printed = [
        node for node in dict.fromkeys(claim.nodes()) if node.op == Op.NUMBER and _is_decimal(node.text)
    ]
    # A decimal such as 1.5 is likelier exact, and the fit may be singular with it.
    likeliest = [each for each in printed if not each.text.endswith((".5", ".25", "0"))]
    for decimals in (likeliest, printed) if likeliest != printed else (printed,):
        if not 0 < len(decimals) <= _MOST_DECIMALS:
            continue
        if trial.by_solver and all(node.text != "exp" for node in claim.nodes()):
            # A solver's few digits cannot fit a power series.
            return claim.replaced({each: number(_simplest(Decimal(each.text))) for each in decimals})
        with suppress(Undefined, ZeroDivisionError, TypeError), working_digits(_DIGITS):
            return claim.replaced(_fitted(trial, claim, decimals, near))
    return None


def _fitted(
    trial: Trial, claim: Claim, decimals: list[Term], near: Callable[[Point, float], Point]
) -> dict[Term, Term]:
    """Solve for the decimals by Newton's method, at as many points near the end. Raises Undefined."""
    slots = {each: name(f"#{index}") for index, each in enumerate(decimals)}
    opened = claim.replaced(slots)
    start = mp.matrix([each.text for each in decimals])
    places = [float(last_place(Decimal(each.text))) for each in decimals]
    digits = SOLVER_DIGITS if trial.by_solver else _COSTLY_DIGITS if trial.is_costly else _DIGITS

    def error(values: Values, numbers: Any) -> Real:
        given = {slot.text: value for slot, value in zip(slots.values(), numbers, strict=True)}
        true, claimed = trial.true_and_claimed(opened, {**values, **given})
        return claimed / true - 1

    def is_usable(point: Point) -> bool:
        """Tell whether each last digit has an effect there that is small, and can still be resolved."""
        with suppress(Undefined, ZeroDivisionError):
            with working_digits(15 if trial.is_costly else digits):
                values = trial.values(point)
            moved = (start + mp.diag(places)[:, index] for index in range(len(places)))
            effects = (abs(error(values, each) - error(values, start)) for each in moved)
            return all(10 ** (-0.7 * digits) < each < 0.3 for each in effects)
        return False

    def nearest(base: Point, spread: float) -> Values:
        """An exponential is lost at the very end, so go towards it only while the decimals count."""
        point = near(base, _VERY_NEAR * spread)
        if trial.by_solver or not is_usable(point):
            way = (near(base, spread * 2.0 ** (1 - step)) for step in range(7 if trial.by_solver else 15))
            usable = list(takewhile(is_usable, dropwhile(lambda each: not is_usable(each), way)))
            if not usable:
                raise Undefined
            point = usable[-1]
        with working_digits(max(digits, 15)):
            return trial.values(point)

    # The fit is then tested at the first two points, so it must not be made there.
    bases = islice(trial.points(len(decimals) + 2), 2, None)
    samples = [nearest(base, 2 ** (index / len(decimals))) for index, base in enumerate(bases)]

    def errors(*numbers: Real) -> list[Real]:
        return [error(values, numbers) for values in samples]

    def correction(numbers: Any) -> tuple[Any, Real]:
        step = mp.lu_solve(mp.jacobian(errors, numbers), errors(*numbers))
        return step, mp.norm(step)

    def clamped(numbers: Any, step: Any) -> Any:
        """The first steps for a large term would throw a small term's decimals far off."""
        gaps = zip(numbers - step - start, places, strict=True)
        return start + mp.matrix([max(-2 * place, min(2 * place, gap)) for gap, place in gaps])

    fitted, _ = newton(start, correction, 1e-70, 14, clamped)
    if any(abs(gap) > place for gap, place in zip(fitted - start, places, strict=True)):
        raise Undefined
    return {each: number(mp.nstr(value, 70)) for each, value in zip(decimals, fitted, strict=True)}


def _is_decimal(digits: str) -> bool:
    return "." in digits and len(Decimal(digits).as_tuple().digits) > 1


def last_place(value: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(value.as_tuple().exponent))


def _simplest(value: Decimal) -> Fraction:
    options = (Fraction(value).limit_denominator(limit) for limit in range(1, 1000))
    return next(
        (each for each in options if abs(each - Fraction(value)) <= Fraction(last_place(value)) / 2),
        Fraction(value),
    )
