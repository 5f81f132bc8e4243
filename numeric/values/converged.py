"""Converged digits, for results that only a solver gives."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from flint import arb

from derive.evaluate.balls import Number, precision
from derive.records import Record
from derive.support.errors import InputError, NotConverged, Unresolved
from derive.units.conversion import Conversion
from numeric.values.answer import Assumption, Computed
from numeric.values.certified import in_unit
from numeric.values.rounding import DEFAULT_DIGITS, rounded

BITS = 512
_FEWEST_DIGITS = 3
_GENERAL = ("steady", "laplace")
_NO_OTHER_STATE = Assumption("there is no other steady state", "searched along one branch only")


def most_digits(record: Record) -> int:
    assert record.solver is not None
    if record.solver in _GENERAL:
        from numeric.solvers import general

        return general.most_digits(record.derived())
    from numeric.solvers import dedicated

    return dedicated.most_digits(record.solver)


def refuse_too_many(record: Record, digits: int | None, most: int, where: str = "") -> None:
    if digits is not None and digits > most:
        raise InputError(
            f"{record.name} is found numerically, and {most} digits are the most that can be stood behind"
            f"{where}, not {digits}."
        )


def states(record: Record, point: Mapping[str, Fraction], digits: int) -> list[Number]:
    """Solve for each steady state's value, as a ball as wide as its last digit, at a precision of BITS."""
    assert record.solver is not None
    if record.solver in _GENERAL:
        from numeric.solvers import general

        found = general.converged(record.derived(), point, digits)
    else:
        from numeric.solvers import dedicated

        found = [dedicated.converged(record.solver, point, digits)]
    if not found:
        raise NotConverged(f"{record.name} has no steady state that the solver can find here.")
    return [_ball(each, digits) for each in found]


def converged(
    record: Record, point: Mapping[str, Fraction], digits: int | None, unit: Conversion
) -> Computed:
    """Solve the result's problem numerically, for the digits asked for or as many as can be had."""
    most = most_digits(record)
    refuse_too_many(record, digits, most)
    guard = 0 if unit == Conversion() else 2
    count = min(most, int(digits or DEFAULT_DIGITS) + guard)
    while True:
        try:
            with precision(BITS):
                balls = [in_unit(ball, unit) for ball in states(record, point, count)]
                return written(record, balls, digits)
        except Unresolved as error:
            # A general solver reaches fewer digits at hard points, so the default gives way.
            count = min(count - 1, error.digits)
            if digits is not None or count < _FEWEST_DIGITS:
                raise


def written(record: Record, balls: list[Number], digits: int | None) -> Computed:
    """Round a solver's values to the digits asked for, or else to as many as their error estimates allow."""
    most = min(map(supported_digits, balls))
    if most < 1:
        raise NotConverged(f"{record.name} is found numerically, and no digit can be stood behind here.")
    refuse_too_many(record, digits, most, " here")
    count = int(digits or min(most, DEFAULT_DIGITS))
    values = tuple(str(rounded(arb(ball).mid(), count)) for ball in balls)
    is_searched = not record.has_one_state and record.solver in _GENERAL and not record.derived().problem.time
    return Computed(values, count, "converged", (_NO_OTHER_STATE,) if is_searched else ())


def supported_digits(number: Number) -> int:
    """Count the most digits for which the ball is no wider than a unit in the last of them."""
    ball = arb(number)
    if ball.rad() < abs(ball.mid()) * arb(10) ** -100 or ball == 0:
        return 100
    if ball.contains(0) or not ball.is_finite():
        return 0
    # The nudges keep a power of ten on its own side of the floor.
    leading = (abs(ball.mid()).log_base(10) + 1e-100).mid().floor()
    last = ((2 * ball.rad()).log_base(10) - 1e-3).mid().ceil()
    return int((leading - last).unique_fmpz()) + 1


def _ball(number: Decimal, digits: int) -> Number:
    return arb(f"{number:e} +/- 5e{number.adjusted() - digits}") if number else arb(0)
