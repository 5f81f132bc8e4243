"""The inverse question: the value of one parameter that gives a result a target value."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from math import log2

from flint import arb

from derive import catalogue
from derive.catalogue.data import in_terms_of
from derive.evaluate.balls import Number, exact, precision, sign
from derive.expression.qualifiers import Hazard
from derive.support.errors import InputError, NotConverged, unknown_name
from derive.support.turns import in_turn
from derive.units.conversion import Conversion, conversion
from numeric.values import converged
from numeric.values.answer import Assumption, Computed, Value
from numeric.values.certified import assumptions_of, in_unit, precisions
from numeric.values.closed_ends import record_at, untested_ends
from numeric.values.curves import BEYOND, SURVEY_DIGITS, ResponseCurve, Spot
from numeric.values.forward import check_digits
from numeric.values.groups import notes_of, target_of
from numeric.values.inputs import amount, brief, read_inputs
from numeric.values.provisos import assumptions_at, by_fallback, has_dead_core, warnings_at
from numeric.values.roots import BracketEnd, narrowed
from numeric.values.rounding import DEFAULT_DIGITS, rounded
from numeric.values.unreachable import why_unreachable

_MOST_ANSWERS = 10


class _Crossing:
    """A bracket of two samples on either side of the target, or one sample twice if that hits it exactly."""

    def __init__(self, curve: ResponseCurve, a: Spot, b: Spot) -> None:
        self.curve, self.a, self.b = curve, a, b
        self.brackets = [(arb(a.u), arb(b.u))]

    def pinned(self, bits: int, solver_digits: int = 0) -> Number | None:
        """Enclose the answer: NaN if this precision proves nothing, and None at a pole or a jump."""
        curve, a, b, stretch = self.curve, self.a, self.b, self.curve.stretch
        if a is b:
            return a.x if abs(a.u) < BEYOND else stretch.low if a.u < 0 else stretch.high

        def miss(u: Number) -> Number:
            return curve.miss(curve.values(stretch.at(u), solver_digits))

        for bracket in reversed(self.brackets):  # the narrowest that still holds
            below, above = (BracketEnd(u, miss(u)) for u in bracket)
            if below.height * above.height < 0:
                break
        else:
            return arb.nan()
        below, above = narrowed(miss, below, above, bits)
        self.brackets.append((below.u, above.u))
        if abs(above.u - below.u) < 1e-6 and abs(above.height - below.height) > abs(a.miss - b.miss) / 100:
            return None
        return arb(stretch.at(below.u)).union(arb(stretch.at(above.u)))


@in_turn
def solve(
    result: "catalogue.Subject",
    target: object,
    unknown: str,
    inputs: Mapping[str, object],
    digits: int | None = None,
    unit: str | None = None,
) -> Value:
    """Find each value of `unknown` that a survey of its domain shows to give the target, in `unit`.

    Without a target, the inputs must fix the result's value.
    """
    record = catalogue.record(result)
    asked = record if unknown in inputs else in_terms_of(record, inputs, unknown, with_target=target is None)
    check_digits(record, digits)
    parameters = {parameter.name: parameter for parameter in asked.parameters}
    if any(each.name == unknown for each in record.spare):
        raise InputError(f"{record.name} does not depend on {unknown}, so it cannot fix it.")
    if unknown not in parameters:
        raise unknown_name("parameter", unknown, parameters)
    if unknown in inputs:
        raise InputError(f"{unknown} is to be solved for, so give it no value.")
    parameter = parameters[unknown]
    known = read_inputs(asked, inputs, unknown)
    goal = target_of(asked, known) if target is None else amount(target, record.standard, record.symbol)
    if record.delicate_ends:  # a refusal then comes once, and not at every sample
        record_at(record, {name: exact(number) for name, number in known.items()}, unknown)
    curve = ResponseCurve(record, parameter, known, goal, asked.forming)
    to_unit = conversion(unit, parameter.standard, unknown)
    with precision(converged.BITS):
        curve, spots, crossings = _surveyed(curve)
        refine = _certified if curve.record.forms else _converged
        found = refine(curve, crossings[:_MOST_ANSWERS], digits, to_unit)
        if not found.values:
            raise InputError(why_unreachable(curve, spots))
    answers = [to_unit.to_si(Fraction(answer)) for answer in found.values]
    points = list(map(curve.with_answer, answers))
    notes = tuple(dict.fromkeys(warning for point in points for warning in warnings_at(record, point)))
    assumptions = [*found.assumptions, *assumptions_at(curve.record, points[0], notes)]
    assumptions += untested_ends(record, points[0])
    if len(crossings) <= _MOST_ANSWERS:
        assumptions.append(Assumption(f"no other {unknown} gives this target", "sampled"))
    if len(answers) == 1 and found.digits > 8:
        notes += tuple(notes_of(asked, {**curve.known, unknown: answers[0]}, exact(curve.target)))
    else:
        notes += asked.remarks[len(record.remarks) :]
        said = (
            note for answer in answers for note in notes_of(asked, {**curve.known, unknown: answer}, None)
        )
        notes += tuple(dict.fromkeys(note for note in said if note.startswith("Warning")))
    if len(crossings) > _MOST_ANSWERS:
        notes += (f"Many values of {unknown} give this target, and only some of the lowest are given.",)
    elif len(answers) > 1:
        notes += (f"{len(answers)} values of {unknown} give this target, and all are given.",)
    found = found._replace(assumptions=tuple(assumptions), notes=notes)
    answer = Value.of(record, found, unknown, parameter.latex, unit or parameter.unit)
    return replace(answer, exhaustive=False)


def _surveyed(curve: ResponseCurve) -> tuple[ResponseCurve, list[Spot], list[_Crossing]]:
    """A formula that a dead core can spoil is surveyed by the solver, and serves if no answer is near one."""
    may_run_out = curve.record.proviso(Hazard.DEAD_CORE) is not None
    surveyed = replace(curve, record=by_fallback(curve.record)) if may_run_out else curve
    spots = surveyed.survey()
    pairs = _around_answers(surveyed, spots)
    if may_run_out:
        points = [curve.point_at(spot.x) for pair in pairs for spot in pair]
        if not points or any(has_dead_core(curve.record, point) for point in points):
            curve = surveyed
    return curve, spots, [_Crossing(curve, *pair) for pair in pairs]


def _around_answers(curve: ResponseCurve, spots: list[Spot]) -> list[tuple[Spot, Spot]]:
    record, unknown = curve.record, curve.unknown.name
    if not spots:
        why = f" {curve.failures[0]}" if curve.failures else ""
        raise NotConverged(f"{record.name} has no value for any {unknown} tried.{why}")
    first = arb(spots[0].values[0])
    if len(spots) > 1 and all(first.overlaps(arb(value)) for spot in spots for value in spot.values):
        raise InputError(
            f"With these inputs {record.name} is {brief(first, 6)} for every {unknown} tried, "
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
    return sorted([(hit, hit) for hit in hits] + changes, key=lambda pair: pair[0].u)


def _certified(
    curve: ResponseCurve, crossings: list[_Crossing], digits: int | None, unit: Conversion
) -> Computed:
    asked = int(digits or DEFAULT_DIGITS)
    for bits, ample in precisions(asked, curve.record.is_costly):
        with precision(bits):
            balls = [ball for each in crossings if (ball := each.pinned(bits - 12)) is not None]
            # A change of sign proves an answer only where the result is finite in between.
            if not all(arb(curve.miss(curve.values(ball))).is_finite() for ball in balls):
                continue
            for count in (asked, asked + 1) if ample else (asked,):
                texts = [text for ball in balls if (text := rounded(in_unit(ball, unit), count))]
                if len(texts) == len(balls):
                    return Computed(tuple(texts), count, "certified", assumptions_of(curve.record.forms[0]))
    raise NotConverged(f"No digit of {curve.unknown.name} can be proved for this target.")


def _converged(
    curve: ResponseCurve, crossings: list[_Crossing], digits: int | None, unit: Conversion
) -> Computed:
    """Narrow each crossing with cheap solutions first, which show how many digits the inverse loses."""
    most, asked = converged.most_digits(curve.record), int(digits or DEFAULT_DIGITS)
    solver_digits = min(most, SURVEY_DIGITS[0])
    balls: list[Number] = []
    while True:
        pinned = (each.pinned(int(asked * log2(10)) + 16, solver_digits) for each in crossings)
        finer = [in_unit(ball, unit) for ball in pinned if ball is not None]
        if not finer:
            return Computed((), asked, "converged")
        balls = max(finer, balls or finer, key=_supported)
        if _supported(balls) >= asked or solver_digits == most:
            return converged.written(curve.record, balls, digits)
        solver_digits = min(most, solver_digits + asked - _supported(balls) + 2)


def _supported(balls: list[Number]) -> int:
    return min(map(converged.supported_digits, balls))
