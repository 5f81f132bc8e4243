"""The inverse question: the value of one parameter that gives a result a target value."""

from collections.abc import Mapping
from itertools import pairwise

from flint import arb

from derive.support.errors import InputError, NotConverged, unknown_name
from numeric import catalogue
from numeric.digits import converged
from numeric.digits.answer import Value, evidence_for, notes_on
from numeric.digits.balls import Number, exact, precision, sign
from numeric.digits.certified import in_unit, precisions
from numeric.digits.curves import BEYOND, Curve, Spot
from numeric.digits.inputs import brief, read_inputs
from numeric.digits.roots import Sample, narrowed
from numeric.digits.rounding import DEFAULT_DIGITS, check_digits, rounded
from numeric.units import Conversion, conversion, to_si

_MOST_ANSWERS = 10
Crossing = tuple[Spot, Spot]
"""Two spots on either side of the target, or the same one twice if it hits it exactly."""


def solve(
    name: str,
    target: object,
    unknown: str,
    inputs: Mapping[str, object],
    digits: int | None = None,
    unit: str | None = None,
) -> Value:
    """Every answer that a survey of the unknown's domain finds. `unit` is the answer's."""
    check_digits(digits)
    record = catalogue.record(name)
    parameters = {parameter.name: parameter for parameter in record.parameters}
    if unknown not in parameters:
        raise unknown_name("parameter", unknown, parameters)
    if unknown in inputs:
        raise InputError(f"{unknown} is to be solved for, so give it no value.")
    parameter = parameters[unknown]
    curve = Curve(
        record, parameter, read_inputs(record, inputs, unknown), to_si(target, record.unit, record.symbol)
    )
    to_unit = conversion(unit, parameter.unit, unknown)
    if not record.forms:
        converged.refuse_too_many(record, digits, converged.most_digits(record))
    with precision(converged.BITS):
        spots = curve.survey()
        crossings = _crossings(curve, spots)
        answers = (_certified if record.forms else _converged)(
            curve, crossings[:_MOST_ANSWERS], digits, to_unit
        )
        if answers is None:
            raise InputError(_why_unreachable(curve, spots))
    values, count = answers
    notes = notes_on(record)
    if len(crossings) > _MOST_ANSWERS:
        notes += (f"Many values of {unknown} give this target, and only some of the lowest are given.",)
    elif len(values) > 1:
        notes += (f"{len(values)} values of {unknown} give this target, and all are given.",)
    return Value(
        result=record.name,
        symbol=unknown,
        symbol_latex=parameter.latex,
        values=tuple(values),
        digits=count,
        unit=unit or parameter.unit,
        evidence=evidence_for(record),
        approximates=record.approximates,
        notes=notes,
    )


def _crossings(curve: Curve, spots: list[Spot]) -> list[Crossing]:
    record, unknown = curve.record, curve.unknown.name
    if not spots:
        raise NotConverged(f"{record.name} could not be evaluated for any {unknown} with these inputs.")
    first = arb(spots[0].values[0])
    if len(spots) > 1 and all(first.overlaps(arb(value)) for spot in spots for value in spot.values):
        raise InputError(
            f"With these inputs {record.name} is {brief(first, 6)} whatever {unknown} is, "
            f"so it cannot fix {unknown}."
        )
    hits = [spot for spot in spots if spot.miss == 0]
    if len(hits) > _MOST_ANSWERS:
        raise InputError(
            f"{record.name} has that value for every {unknown} from about {brief(hits[0].x, 3)} "
            f"to {brief(hits[-1].x, 3)}, so it cannot fix {unknown}."
        )
    decided = [spot for spot in spots if sign(spot.miss) is not None]
    changes = [(a, b) for a, b in pairwise(decided) if a.miss * b.miss < 0]
    return sorted([(hit, hit) for hit in hits] + changes, key=lambda crossing: crossing[0].u)


def _pinned(curve: Curve, crossing: Crossing, bits: int, solver_digits: int = 0) -> Number | None:
    """A ball around the answer, NaN if this precision proves nothing, or None at a pole or a jump."""
    stretch = curve.stretch
    a, b = crossing
    if a is b:
        return a.x if abs(a.u) < BEYOND else stretch.low if a.u < 0 else stretch.high

    def miss(u: Number) -> Number:
        return curve.miss(curve.values(stretch.at(u), solver_digits))

    ends = [Sample(arb(spot.u), miss(arb(spot.u))) for spot in crossing]
    if not ends[0].height * ends[1].height < 0:
        return arb.nan()
    below, above = narrowed(miss, ends[0], ends[1], bits)
    ball = arb(stretch.at(below.u)).union(arb(stretch.at(above.u)))
    if ball.rel_accuracy_bits() > 20 and abs(above.height - below.height) > abs(a.miss - b.miss) / 100:
        return None
    return ball


def _certified(
    curve: Curve, crossings: list[Crossing], digits: int | None, unit: Conversion
) -> tuple[list[str], int] | None:
    asked = int(digits or DEFAULT_DIGITS)
    for bits, ample in precisions(asked):
        with precision(bits):
            balls = [ball for each in crossings if (ball := _pinned(curve, each, bits - 12)) is not None]
            if not balls:
                return None
            # A change of sign proves an answer only where the result is finite in between.
            if not all(arb(curve.miss(curve.values(ball))).is_finite() for ball in balls):
                continue
            for count in (asked, asked + 1) if ample else (asked,):
                texts = [text for ball in balls if (text := rounded(in_unit(ball, unit), count))]
                if len(texts) == len(balls):
                    return texts, count
    raise NotConverged(f"No digit of {curve.unknown.name} can be proved for this target.")


def _converged(
    curve: Curve, crossings: list[Crossing], digits: int | None, unit: Conversion
) -> tuple[list[str], int] | None:
    most, asked = converged.most_digits(curve.record), int(digits or DEFAULT_DIGITS)
    for solver_digits in sorted({min(most, asked + 4), most}):
        pinned = (_pinned(curve, each, int(3.33 * solver_digits) + 5, solver_digits) for each in crossings)
        balls = [in_unit(ball, unit) for ball in pinned if ball is not None]
        if not balls:
            return None
        if min(map(converged.supported_digits, balls)) >= asked:
            break
    return converged.written(curve.record, balls, digits)


def _why_unreachable(curve: Curve, spots: list[Spot]) -> str:
    record, unknown = curve.record, curve.unknown.name
    unit = "" if record.unit in (None, "1") else f" {record.unit}"
    wanted = f"{record.symbol} = {brief(exact(curve.target), 20)}{unit}"
    low, high = (_extreme(curve, spots, way) for way in (-1, 1))
    searched = f"{unknown} from {brief(spots[0].x, 3)} to {brief(spots[-1].x, 3)}"
    if (
        not record.forms
        or not low[0] <= exact(curve.target) <= high[0]
        or exact(curve.target) in (low[0], high[0])
    ):
        scope = "" if record.forms else f" for {searched}"
        return (
            f"No {unknown} gives {wanted}. The attainable range{scope} is from {low[1]} to {high[1]}{unit}."
        )
    return f"No {searched} gives {wanted}, though {record.symbol} runs from {low[1]} to {high[1]}{unit}."


def _extreme(curve: Curve, spots: list[Spot], way: int) -> tuple[Number, str]:
    """The lowest or highest value, and words for it that say where it is reached or approached."""
    heights = [max(way * arb(value).mid() for value in spot.values) for spot in spots]
    top = max(heights)
    near = [index for index, height in enumerate(heights) if abs(height - top) <= abs(top) * 1e-15]
    outermost = [index for index in (0, len(spots) - 1) if index in near]
    index = next((each for each in outermost if abs(spots[each].u) == BEYOND), (outermost or near)[0])
    spot, value, unknown = spots[index], way * top, curve.unknown.name
    if abs(spot.u) == BEYOND or index not in outermost or not curve.record.forms or len(spots) < 2:
        return value, f"{brief(value, 6)} (at {unknown} = {brief(spot.x, 6)})"
    # Far out at an open end, a value that has not settled is on its way to zero or infinity.
    inner = way * heights[1 if index == 0 else -2]
    if abs(value - inner) > abs(value) * 1e-6:
        value = arb(0) if abs(value) < abs(inner) else way * arb.pos_inf()
    end = curve.stretch.low if index == 0 else curve.stretch.high
    return value, f"{brief(value, 6)} (as {unknown} -> {brief(end, 6)})"
