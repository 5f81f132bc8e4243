"""The checks of one result."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import cycle, islice
from typing import Any

import numpy as np
from sympy import Sum

from derive import catalogue
from derive.algebra.laplace import by_delay
from derive.codegen.primitives import TOLERANCE
from derive.codegen.splines.frames import FRAMES
from derive.evaluate import Undefined
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.evaluation import QuickEvaluation
from derive.evaluate.precise.expressions import evaluator
from derive.model import Hazard, Result
from derive.records import Record
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError, NotConverged, ThieleError
from numeric import floats
from numeric.crosscheck.cases import Case, cases
from numeric.crosscheck.report import Check, Kind
from numeric.crosscheck.sampling import corners
from numeric.floats import accuracy
from numeric.floats.compiling import ResultFunction
from numeric.floats.evaluation import slow_paths_expected
from numeric.floats.fitting import fresh_points
from numeric.floats.transforms import transform_function
from numeric.solvers import dedicated, general
from numeric.solvers.general.expressions import Array
from numeric.values.forward import value_at
from numeric.values.provisos import has_dead_core
from numeric.values.reference import reference_value

Function = Callable[..., Any]
Difference = tuple[float, Mapping[str, float]]

_DIGITS, _CERTIFIED_POINTS = 50, 12
_FLOAT_METHOD = f"float64 against mpmath at {_DIGITS} digits"
_SWEEP_POINTS, _SWEEP_SECONDS = (200, 12), 20
_SMALLEST = 1e-290
_FAINTEST_BITS = -(10**6)
_LAPLACE_DIGITS, _LAPLACE_TOLERANCE = 14, 1e-11
_SERIES_DIGITS, _CONTOUR_TOLERANCE = 20, 1e-12
_TIME_FACTORS = [10.0**power for power in range(-10, 4)]
_SOLVER_DIGITS, _SOLVER_TOLERANCE = 20, 1e-10
_UNBOUNDED = 1e300
"""The error of a value that is missing or not finite. JSON has no infinity."""


@slow_paths_expected()
def check_result(result: Result) -> list[Check]:
    if result.solver in general.SOLVERS:
        has_contour = transform_function(result) is not None
        return against_solvers(
            result, ResultFunction(result) if has_contour else partial(general.floats_by_state, result)
        )
    function = floats.function(result)
    if result.solver in FRAMES:
        solver = partial(dedicated.floats, result.solver)
        return [
            *_against_many_digits(result, result.solver, function),
            _of_spline(result, result.solver, function),
            *against_solvers(result, solver),
        ]
    if result.solver:
        return [*_against_many_digits(result, result.solver, function), *against_solvers(result, function)]
    if result.computed is not None:
        return [*_of_contours(result, function), *against_solvers(result, function)]
    # Past a dead core the function leaves its formula, which is all that mpmath can judge.
    formula = ResultFunction(replace(result, provisos=())) if result.provisos else function
    if sweep := sweep_of(result):
        precise = [against_mpmath(result, formula, sweep), _certified(result, sweep)]
    else:
        note = "mpmath takes too long over this formula."
        precise = [Check(result.name, "float", _FLOAT_METHOD, None, TOLERANCE, note=note)]
    return [*precise, *against_solvers(result, function)]


def sweep_of(result: Result) -> accuracy.Sweep | None:
    """Sample reference values over the domain: fewer where mpmath is slow, as for some Bessel functions."""
    for count in _SWEEP_POINTS:
        with suppress(OutOfTime):
            return within(_SWEEP_SECONDS, partial(accuracy.Sweep, result, count))
    return None


def against_mpmath(result: Result, function: Function, sweep: accuracy.Sweep) -> Check:
    tolerance = function.tolerance if isinstance(function, ResultFunction) else TOLERANCE

    def worst() -> Iterator[Difference]:
        yield sweep.worst(function(**sweep.columns))
        for point in corners(result):
            try:
                true = reference_value(result, point)
            except InputError:
                continue  # a pole
            if true and not _SMALLEST < abs(true) < 1 / _SMALLEST:
                continue
            given = float(function(**point))
            error = min(_precise_difference(given, true), _UNBOUNDED)
            if error > tolerance and np.isfinite(given):
                error /= max(1, accuracy.condition_number(result, point))
            yield error, point

    check = _check(result, "float", _FLOAT_METHOD, tolerance, worst())
    return replace(check, points=check.points - 1 + len(sweep.points))


def against_solvers(result: Result, function: Function) -> list[Check]:
    """Hold a function against numerical solutions of the stated problem, which know nothing of it."""
    found, failures = cases(result)
    if not found:
        return [Check(result.name, "solver", "numerical solution", None, 0.0, note=str(failures[0]))]
    method = found[0].method
    differences = (difference for case in found for difference in _differences(case, function, case.values))
    checks = [
        _noting(_check(result, "solver", method.name, method.tolerance, differences), failures, len(found))
    ]
    if result.transform and result.expression is not None and not has_delay(result):
        differences = (d for case in found for d in _differences(case, function, _inverted(result, case)))
        checks.append(
            _check(result, "laplace", "numerical Laplace inversion", _LAPLACE_TOLERANCE, differences)
        )
    return checks


def _unguarded(result: Result) -> Record:
    """Get the result's record without the provisos that would only refuse a point or warn of it."""
    record = catalogue.record(result)
    return replace(record, provisos=tuple(each for each in record.provisos if each.kind == Hazard.DEAD_CORE))


def _certified(result: Result, sweep: accuracy.Sweep) -> Check:
    record = _unguarded(result)
    differences, refusals = [], []
    for point in islice((p for p in sweep.points if not has_dead_core(record, _exact(p))), _CERTIFIED_POINTS):
        true = reference_value(result, point, _DIGITS + 5)
        if true and mp.mag(true) < _FAINTEST_BITS:
            continue
        try:
            given = value_at(record, _exact(point), _DIGITS, None).values[0]
            differences.append((_precise_difference(given, true), point))
        except NotConverged as error:
            refusals.append(error)
    method = f"Arb against mpmath at {_DIGITS} digits"
    check = _check(result, "digits", method, 10.0 ** (1 - _DIGITS), differences)
    return _noting(check, refusals, len(differences))


def _of_contours(result: Result, function: Function) -> list[Check]:
    """Hold float64 against Arb from the shortest times to the longest, and Arb against the printed series."""
    record = _unguarded(result)
    points = [_point(case, place) for case in cases(result)[0] for place in range(0, case.values.shape[1], 2)]
    time = str(result.problem.time)

    def of_floats() -> Iterator[Difference]:
        for point, factor in zip(cycle(points), _TIME_FACTORS):
            moved = point | ({time: point[time] * factor} if time in point else {})
            true = value_at(record, _exact(moved), 20, None).values[0]
            if abs(Decimal(true)) > _SMALLEST:
                error = _precise_difference(float(function(**moved)), true)
                yield error / max(1, abs(float(Decimal(true).copy_abs().ln()))), moved

    def of_digits() -> Iterator[Difference]:
        series = evaluator(result.expression, QuickEvaluation)
        for point in points[::2]:
            with suppress(Undefined), working_digits(2 * _SERIES_DIGITS):  # too early for a series
                true = series({symbol: mp.mpf(point[symbol.name]) for symbol in result.parameters})
                given = value_at(record, _exact(point), _SERIES_DIGITS + 2, None).values[0]
                if abs(true) > 1e-15:
                    yield _precise_difference(given, true), point

    printed = "the series" if result.expression and result.expression.has(Sum) else "Talbot's inversion"
    return [
        _check(
            result, "float", "float64 against Arb, over 13 decades of time", _CONTOUR_TOLERANCE, of_floats()
        ),
        _check(result, "digits", f"Arb against {printed} in mpmath", 10.0**-_SERIES_DIGITS, of_digits()),
    ]


def _of_spline(result: Result, solver: str, function: Function) -> Check:
    def differences() -> Iterator[Difference]:
        points = fresh_points(solver)
        errors = np.abs(function(**points) / dedicated.floats(solver, **points) - 1)
        for row, error in enumerate(np.nan_to_num(errors, nan=np.inf)):
            yield error, {name: float(column[row]) for name, column in points.items()}

    method = "the spline against its solver, on and between knots"
    return _check(result, "float", method, FRAMES[solver].tolerance, differences())


def _noting(check: Check, failures: Sequence[ThieleError], used: int) -> Check:
    """A sample that gave no number is no disagreement, but it is not passed over in silence."""
    if not failures:
        return check
    note = f"{len(failures)} of {len(failures) + used} samples gave no number. {failures[0]}"
    return replace(check, note=f"{check.note} {note}".strip())


def _against_many_digits(result: Result, solver: str, function: Function) -> list[Check]:
    """Hold a dedicated solver's float64 values against its own many digits, where it has them."""

    def differences() -> Iterator[Difference]:
        for case in cases(result)[0]:
            point = _point(case, 0)
            true = dedicated.converged(solver, _exact(point), _SOLVER_DIGITS)
            yield _precise_difference(float(function(**point)), str(true)), point

    if dedicated.most_digits(solver) < _SOLVER_DIGITS:
        return []
    method = f"float64 against {_SOLVER_DIGITS} converged digits"
    return [_check(result, "float", method, _SOLVER_TOLERANCE, differences())]


def _check(
    result: Result, kind: Kind, method: str, tolerance: float, differences: Iterable[Difference]
) -> Check:
    """The differences are worked out here, so that a refusal on the way leaves the check unmade."""
    try:
        found = list(differences)
    except ThieleError as error:
        return Check(result.name, kind, method, None, tolerance, note=str(error))
    if not found:
        return Check(result.name, kind, method, None, tolerance, note="No sampled point could be used.")
    worst, where = max(found, key=lambda difference: difference[0])
    return Check(result.name, kind, method, min(float(worst), _UNBOUNDED), tolerance, len(found), where)


def _differences(case: Case, function: Function, true: Array) -> Iterator[Difference]:
    """Yield the error at each place, relative to the solution's largest value, as a tail is near zero."""
    given = np.asarray(function(**case.inputs), float)
    given = given.reshape(-1, true.shape[1]) if case.inputs else np.tile(given.reshape(-1, 1), true.shape[1])
    if given.shape != true.shape:
        errors = np.full(true.shape[1], np.inf)
    else:
        with np.errstate(all="ignore"):
            relative = np.abs(given - true) / np.abs(true).max(axis=1, keepdims=True)
        errors = np.nan_to_num(np.where(given == true, 0, relative), nan=np.inf).max(axis=0)
    return ((float(error), _point(case, place)) for place, error in enumerate(errors))


def _inverted(result: Result, case: Case) -> Array:
    places = range(case.values.shape[1])
    points = (
        {symbol: Fraction(values[place]) for symbol, values in case.symbols.items()} for place in places
    )
    return np.array([[float(general.inverted(result, point, _LAPLACE_DIGITS)) for point in points]])


def _precise_difference(given: Any, true: Any) -> float:
    with working_digits(2 * _DIGITS):
        given, true = mp.mpf(given), mp.mpf(true)
        if given == true:
            return 0.0
        return float(abs(given / true - 1)) if true and mp.isfinite(given) else np.inf


def _point(case: Case, place: int) -> dict[str, float]:
    return {name: float(values[place]) for name, values in case.inputs.items()}


def _exact(point: Mapping[str, float]) -> dict[str, Fraction]:
    return {name: Fraction(value) for name, value in point.items()}


def has_delay(result: Result) -> bool:
    """Whether the transform holds a forcing that starts late, which no contour bent to the left inverts."""
    return result.transform is not None and by_delay(result.transform[1], result.transform[0]).keys() != {0}
