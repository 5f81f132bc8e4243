"""A result as a function of one parameter, sampled over that parameter's whole domain."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from math import log
from typing import NamedTuple

from flint import arb

from derive.evaluate import Undefined
from derive.evaluate.balls import Number, evaluate, exact, precision, sign
from derive.expression.tree import call, name
from derive.records import Parameter, Record
from derive.records.record import Forming
from derive.support.errors import InputError, NoSteadyState, NotConverged, ThieleError
from numeric.values import converged
from numeric.values.certified import form_for
from numeric.values.closed_ends import record_at
from numeric.values.groups import formed_out_of_range, own_numbers, own_point
from numeric.values.inputs import as_fraction, broken_requirements, is_inside
from numeric.values.roots import Stretch, enclose_form, golden_section

BEYOND = 12_000
"""The place that stands for a closed end: nearer to it than any number that can be typed."""

_DECADE = log(10)
_DECADES = (*(n / 8 for n in range(48)), *(n / 2 for n in range(12, 50)), 25, 30, 40, 60, 100, 200, 300)
_PLACES = sorted({way * decades * _DECADE for way in (1, -1) for decades in _DECADES})
_DECADES_OUTWARD = (0.5, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24)
_SURVEY_BITS = (128, 512, 4096)
SURVEY_DIGITS = (6, 14)
_HALVINGS = 8


class Spot(NamedTuple):
    u: float
    x: Number
    values: list[Number]
    """One for each steady state."""
    miss: Number


@dataclass(frozen=True)
class ResponseCurve:
    record: Record
    unknown: Parameter
    known: Mapping[str, Fraction]
    target: Fraction
    forming: Forming | None = None
    """Where the known values and the unknown are data, from which the record's parameters are formed."""
    failures: list[ThieleError] = field(default_factory=list)
    """Why there was no value at some of the points tried."""
    stateless: set[float] = field(default_factory=set)
    """The places at which there is no steady state."""

    @property
    def stretch(self) -> Stretch:
        """The unknown's domain, cut down by those that it bounds: L is at least z, as 0 <= z <= L."""
        point = self._known_numbers()
        others = [each for each in self.record.parameters if each != self.unknown and not self.forming]
        lows = [name(each.name) for each in others if each.high == name(self.unknown.name)]
        highs = [name(each.name) for each in others if each.low == name(self.unknown.name)]
        low = evaluate(call("max", self.unknown.low, *lows), point)
        return Stretch(low, evaluate(call("min", self.unknown.high, *highs), point))

    def values(self, x: Number, solver_digits: int = 0) -> list[Number]:
        """Compute the result in each steady state, with the unknown at x. The list may be empty."""
        point = {**self._known_numbers(), self.unknown.name: x}
        try:
            if self.forming and any(formed_out_of_range(self.forming, point)):
                return []
            point = own_numbers(self.forming, point) if self.forming else point
            if not all(is_inside(parameter, point) for parameter in self.record.parameters):
                return []
            if broken_requirements(self.record, point):
                return []
            record = record_at(self.record, point)
            if record.forms:
                return [enclose_form(form_for(record, point), point)]
            if self.record.forms:
                raise NotConverged(f"The formula of {record.name} does not hold at this end of a range.")
            return converged.states(record, self.point_at(x), solver_digits)
        except Undefined:
            return []
        except (NotConverged, InputError) as error:
            self.failures.append(error)
            return []

    def point_at(self, x: Number) -> dict[str, Fraction]:
        return self.with_answer(as_fraction(x))

    def with_answer(self, x: Fraction) -> dict[str, Fraction]:
        point = {**self.known, self.unknown.name: x}
        return own_point(self.forming, point) if self.forming else point

    def miss(self, values: list[Number]) -> Number:
        """How far the nearest value is from the target, with a sign that turns whenever any crosses it.

        Steady states appear and vanish in pairs, which leaves that sign alone.
        """
        misses = sorted(
            (value - exact(self.target) for value in values), key=lambda miss: abs(arb(miss).mid())
        )
        return misses[0] * (-1) ** sum(miss < 0 for miss in misses[1:]) if misses else arb.nan()

    def survey(self) -> list[Spot]:
        """Sample the whole domain in order, with its closed ends and every extremum between."""
        inside = self._near_typical_values() if self.record.is_costly else self._spots(_PLACES)
        spots = [*self._spots([-BEYOND]), *inside, *self._spots([BEYOND])]
        turns = [self._turn(*three) for three in zip(spots, spots[1:], spots[2:], strict=False)]
        return sorted({spot.u: spot for spot in spots + turns}.values(), key=lambda spot: spot.u)

    def _known_numbers(self) -> dict[str, Number]:
        return {name: exact(number) for name, number in self.known.items()}

    def _spots(self, places: Iterable[float]) -> list[Spot]:
        return [spot for u in places if (spot := self._spot(u))]

    def _near_typical_values(self) -> list[Spot]:
        """A solver is slow, so go beyond them only until it fails or the result levels off."""
        stretch = self.stretch
        if arb(stretch.high - stretch.low).is_finite():
            stretch = Stretch(arb(0), arb(1))
        low, high = sorted(float(stretch.place_of(arb(x))) for x in self.unknown.typical)
        step = _DECADE / 4
        spots = self._spots(low + index * step for index in range(int((high - low) / step) + 2))
        below, above = self._outward(low, -1, spots[:1]), self._outward(high + step, 1, spots[-1:])
        spots = [*reversed(below), *spots, *above]
        return sorted([*spots, *self._up_to_edges(spots)], key=lambda spot: spot.u)

    def _up_to_edges(self, spots: list[Spot]) -> list[Spot]:
        """The states change fastest just before they cease to exist, so close in on each such edge."""
        from derive.support.iteration import bisection  # kept out of start-up

        found: list[Spot | None] = []

        def has_state(u: float) -> bool:
            found.append(self._spot(u))
            return found[-1] is not None

        tried = sorted([*(spot.u for spot in spots), *self.stateless])
        for inside, outside in (pair[::way] for pair in pairwise(tried) for way in (1, -1)):
            if outside in self.stateless and inside not in self.stateless:
                bisection(has_state, inside, outside, _HALVINGS)
        return [spot for spot in found if spot]

    def _outward(self, start: float, way: int, nearest: list[Spot]) -> list[Spot]:
        """Sample away from the start until the result has moved and levels off, past any plateau."""
        spots, has_moved = list(nearest), False
        for decades in _DECADES_OUTWARD:
            spot = self._spot(start + way * decades * _DECADE)
            level = not spot or not spots or _are_level(spot.miss, spots[-1].miss)
            spots += [spot] if spot else []
            if level and has_moved:
                break
            has_moved = not level
        return spots[len(nearest) :]

    def _spot(self, u: float) -> Spot | None:
        """Take one sample, precise enough if possible to tell on which side of the target it lies."""
        exactness, known_failures = 64 if self.record.forms else 1, len(self.failures)
        for bits, digits in self._efforts():
            with precision(bits):
                stretch = self.stretch
                x = stretch.at(arb(u)) if abs(u) < BEYOND else stretch.low if u < 0 else stretch.high
                values = self.values(x, digits) if arb(x).is_finite() else []
                miss = self.miss(values)
                if not values or all(
                    n == 0 or arb(n).rel_accuracy_bits() > exactness for n in (*values, miss)
                ):
                    break
        if any(isinstance(failure, NoSteadyState) for failure in self.failures[known_failures:]):
            self.stateless.add(u)
        return Spot(u, x, values, miss) if arb(miss).is_finite() else None

    def _efforts(self) -> list[tuple[int, int]]:
        if self.record.forms:
            return [(bits, 0) for bits in _SURVEY_BITS[: 1 if self.record.is_costly else None]]
        most = converged.most_digits(self.record)
        return [(converged.BITS, digits) for digits in sorted({min(most, each) for each in SURVEY_DIGITS})]

    def _turn(self, left: Spot, best: Spot, right: Spot) -> Spot:
        """The extreme between two neighbours, if the middle one stands out."""
        way = sign(best.miss - left.miss)
        if not way or way != sign(best.miss - right.miss) or max(-left.u, right.u) == BEYOND:
            return best
        tried: dict[float, Spot | None] = {best.u: best}

        def height(u: float) -> Number:
            spot = tried[u] = tried.get(u) or self._spot(u)
            return way * spot.miss if spot else arb.nan()

        return (
            tried[golden_section(height, left.u, best.u, right.u, 8 if self.record.is_costly else 60)] or best
        )


def _are_level(one: Number, other: Number) -> bool:
    return bool(arb(one).overlaps(arb(other)) or abs(arb(one - other)) < 1e-12 * abs(arb(one)))
