"""Sensible choices for the parameters of a plot that the user leaves open."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from derive import catalogue
from derive.model import Quantity, Result
from numeric.studies.approximations import worst_error
from thiele.publish.figures import data

_POSITION, _TIME, _PURE_NUMBER, _OTHER = range(4)
_SPEEDS_OF_REACTION = ("phi", "Phi", "Ha", "Da", "k")


def abscissa(result: Result, names: Sequence[str]) -> str:
    """Choose the horizontal axis: the position, the time, a pure number, or whatever varies most."""

    def preference(name: str) -> tuple[int, bool, float]:
        kind = _kind(result, name)
        return kind, name not in _SPEEDS_OF_REACTION, (kind == _OTHER) / _ratio(result, name)

    return min(names, key=preference)


def family(result: Result, names: Sequence[str]) -> str | None:
    """Choose the parameter that gets three curves: the time, or else a pure number, preferably unbounded."""
    worthy = [name for name in names if _kind(result, name) in (_TIME, _PURE_NUMBER)]
    return min(
        worthy,
        key=lambda name: (
            _kind(result, name),
            name not in _SPEEDS_OF_REACTION,
            _bounded(result.quantities[name]),
        ),
        default=None,
    )


def values(result: Result, name: str, known: Mapping[str, float], several: bool) -> list[float]:
    """Round numbers from the quantity's typical range, and inside its domain."""
    found = _ordinary(result, name, known, several)
    # With the same value at both boundaries, nothing would happen.
    levels = _levels(result)
    if name in levels and found in ([known[other]] for other in levels & known.keys()):
        return _ordinary(result, name, known, True)[:1]
    return found


def _levels(result: Result) -> set[str]:
    """The parameters that conditions set an unknown to."""
    stated = (each.equation for each in result.problem.conditions if each.equation is not None)
    return {each.rhs.name for each in stated if each.rhs.is_Symbol}


def _ordinary(result: Result, name: str, known: Mapping[str, float], several: bool) -> list[float]:
    low, high = _ends(result.quantities[name], known)
    if math.isfinite(high - low):
        shares = (0.2, 0.5, 0.9) if several else (0.5,)
        return [float(f"{low + share * (high - low):.3g}") for share in shares]
    first, last = _typical(result, name)
    middle = math.sqrt(first * last) if first > 0 else (first + last) / 2
    rounded = map(round_number, (middle / 3, middle, middle * 3) if several else (middle,))
    end, inward = (low, 1) if math.isfinite(low) else (high, -1)
    return sorted({each if low < each < high else end + inward * abs(each) for each in rounded})


def axes(
    results: Sequence[Result], name: str, members: Sequence[Mapping[str, float]], count: int
) -> tuple[bool, list[data.Floats]]:
    """Whether the scale is logarithmic, and each curve's points.

    They cover a finite domain, a depth as far as anything happens, or else whole decades.
    """
    result = results[0]
    quantity = result.quantities[name]
    spans = [_ends(quantity, member) for member in members]
    (low, high), (first, last) = spans[0], _typical(result, name)
    if math.isfinite(high - low):
        shares = (0.02 * quantity.domain.low_open, 1 - 0.02 * quantity.domain.high_open)
        return False, [np.interp(np.linspace(*shares, count), (0, 1), span) for span in spans]
    if _kind(result, name) == _POSITION and math.isfinite(low):
        starts = [start for start, _ in spans]
        depths = [data.settled_depth(result, {**members[i], name: start}) for i, start in enumerate(starts)]
        fronts = [depth for depth in depths if depth]
        if _ends_at_a_front(result) and len(fronts) == len(starts):
            return False, [
                np.linspace(a, a + 0.999 * (b - a), count) for a, b in zip(starts, fronts, strict=True)
            ]
        deepest = max(depth or max(starts) + last for depth in depths)
        return False, [np.linspace(start, deepest + 0.2 * (deepest - start), count) for start in starts]
    if low >= 0 and first > 0:
        bottom, top = math.floor(math.log10(first)), math.ceil(math.log10(max(last, 10 * low)))
        start, stop = _where_useful(results, name, 10.0**bottom, 10.0 ** max(top, bottom + 2))
        return True, [np.geomspace(max(start, 1.02 * low), stop, count) for low, _ in spans]
    start, stop = (low, max(low, 0) + last) if math.isfinite(low) else (min(high, 0) - last, min(high, last))
    return False, [np.linspace(start, stop, count + 2)[1:-1]] * len(spans)


def _ends_at_a_front(result: Result) -> bool:
    problem = result.problem
    return any(span.high in problem.lumped for span in problem.coordinates)


def _where_useful(results: Sequence[Result], name: str, start: float, stop: float) -> tuple[float, float]:
    """Narrow an axis to where a limiting formula is near the truth, lest it flatten the other curves."""
    limits = [
        each
        for each in results
        if each.approximation and not catalogue.cited(each.approximation.exact, each).solver
    ]
    if len(limits) == 1 and (error := worst_error(limits[0])).variable == name and error.within[0.1]:
        return max(start, error.within[0.1][0][0] / 3), min(stop, error.within[0.1][-1][1] * 1.5)
    return start, stop


def _kind(result: Result, name: str) -> int:
    (parameter,) = (each for each in result.parameters if each.name == name)
    if result.arguments.get(parameter, parameter).has(*result.problem.positions):
        return _POSITION
    if parameter == result.problem.time:
        return _TIME
    return (
        _PURE_NUMBER if result.quantities[name].unit in ("1", None) and _ratio(result, name) > 2 else _OTHER
    )


def _ratio(result: Result, name: str) -> float:
    first, last = result.quantities[name].typical
    return last / first if first > 0 else math.inf


def _typical(result: Result, name: str) -> tuple[float, float]:
    """A parameter's typical range. Times are shortened for a finite body, which would long have settled."""
    first, last = result.quantities[name].typical
    is_bounded = any(not span.high.is_infinite for span in result.problem.coordinates)
    early = is_bounded and _kind(result, name) == _TIME
    return (first / 20, last / 20) if early else (first, last)


def _bounded(quantity: Quantity) -> bool:
    return not (quantity.domain.low.is_infinite or quantity.domain.high.is_infinite)


def _ends(quantity: Quantity, known: Mapping[str, float]) -> tuple[float, float]:
    """The ends of a quantity's domain. One that rests on a parameter without a value counts as infinite."""
    low, high = (
        float(end.subs({s: known[s.name] for s in end.free_symbols}))
        if all(s.name in known for s in end.free_symbols)
        else endless
        for end, endless in ((quantity.domain.low, -math.inf), (quantity.domain.high, math.inf))
    )
    return low, high


def round_number(number: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    if number <= 0:
        return -round_number(-number) if number else 0.0
    power = math.floor(math.log10(number))
    return min(
        (float(f"{lead}e{power}") for lead in (1, 2, 5, 10)), key=lambda each: abs(math.log(each / number))
    )
