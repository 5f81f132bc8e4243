"""What runs along the x axis and what is held fixed: as the user says, or else by sensible defaults."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from derive.model import Quantity, Result
from derive.support.errors import InputError, unknown_name
from numeric.figures import data
from numeric.figures.sheet import MOST_CURVES
from numeric.tables.ranges import axis_of
from numeric.units import conversion

_SMOOTH, _COSTLY = 241, 31
_MOST_POINTS, _MOST_COSTLY_POINTS = 10_000, 200


@dataclass(frozen=True)
class Setting:
    """Values of one parameter, as they are shown."""

    numbers: Sequence[float]
    unit: str | None
    factor: float = 1.0
    offset: float = 0.0

    def in_si(self, shown: data.Floats | float) -> data.Floats:
        return np.asarray(shown) * self.factor + self.offset


@dataclass(frozen=True)
class Layout:
    quantities: Mapping[str, Quantity]
    along: str
    logarithmic: bool
    settings: Mapping[str, Setting]
    curves: Sequence[Mapping[str, float]]
    """For each member of the family, the other parameters as shown."""
    abscissas: Sequence[data.Floats]
    """For each member, as shown: the end of a domain may depend on the other parameters."""

    def inputs(self, member: int) -> dict[str, data.Floats]:
        shown: dict[str, data.Floats | float] = {**self.curves[member], self.along: self.abscissas[member]}
        return {name: self.settings[name].in_si(value) for name, value in shown.items()}


def layout_of(results: Sequence[Result], given: Mapping[str, object]) -> Layout:
    quantities = {each.name: result.quantities[each.name] for result in results for each in result.parameters}
    if not quantities:
        raise InputError(f"{results[0].name} has no parameter to plot it against.")
    for name in given:
        if name not in quantities:
            raise unknown_name("parameter", name, quantities)
    settings = {name: _read(quantities[name], value) for name, value in given.items()}
    along = _along(results, quantities, given, settings)
    for result in results:
        if along not in (each.name for each in result.parameters):
            raise InputError(
                f"{result.name} does not depend on {along}. Give a range for a shared parameter."
            )

    costly = any(data.is_costly(result, along) for result in results)
    alone = len(results) == 1 and all(len(settings[name].numbers) == 1 for name in settings if name != along)
    open_names = [name for name in quantities if name not in settings and name != along]
    family = _family(results[0], along, open_names) if alone and not costly else None
    for name in sorted(open_names, key=lambda name: len(_bounding(quantities[name]))):
        settings[name] = Setting(_usual(quantities[name], settings, name == family), quantities[name].unit)

    others = [name for name in quantities if name != along]
    count = math.prod(len(settings[name].numbers) for name in others) * len(results)
    if count > MOST_CURVES:
        raise InputError(f"That makes {count:,} curves, and one plot can keep {MOST_CURVES} apart.")
    curves = [
        dict(zip(others, each, strict=True))
        for each in itertools.product(*(settings[n].numbers for n in others))
    ]

    if along in settings:
        logarithmic, x = _given_axis(along, settings[along].numbers, costly)
        abscissas = [x] * len(curves)
    else:
        settings[along] = Setting((), quantities[along].unit)
        members = [
            {name: float(settings[name].in_si(value)) for name, value in each.items()} for each in curves
        ]
        logarithmic, abscissas = _usual_axes(
            results[0], quantities[along], members, _COSTLY if costly else _SMOOTH
        )
    return Layout(quantities, along, logarithmic, settings, curves, abscissas)


def _read(quantity: Quantity, given: object) -> Setting:
    """The ranges of a table, where the count may be left out: 0:5 or 0.1:100:log."""
    if isinstance(given, str) and ":" in given:
        start, stop, *rest = given.split(":", 2)
        if not rest or rest[0].strip().startswith(("log", "lin")):
            given = ":".join([start, stop, "3", *rest])
    axis = axis_of(quantity.name, given)
    change = conversion(axis.unit, quantity.unit, quantity.name)
    numbers = [float(number) for number in axis.numbers]
    if not all(
        math.isfinite(number) and (number or not exact)
        for number, exact in zip(numbers, axis.numbers, strict=True)
    ):
        raise InputError(f"{quantity.name} is too large or too small to plot.")
    return Setting(numbers, axis.unit or quantity.unit, float(change.factor), float(change.to_si(Fraction())))


def _along(
    results: Sequence[Result],
    quantities: Mapping[str, Quantity],
    given: Mapping[str, object],
    settings: Mapping[str, Setting],
) -> str:
    """The first range given. Failing that the position, the time or a pure number, if left open."""
    for name, value in given.items():
        if (isinstance(value, str) and ":" in value) or len(settings[name].numbers) > MOST_CURVES:
            return name
    shared = [name for name in quantities if all(name in map(str, result.parameters) for result in results)]
    if open_names := [name for name in shared if name not in given]:
        return min(open_names, key=lambda name: _rank(results[0], name))
    longest = max(given, key=lambda name: len(settings[name].numbers), default=None)
    if longest is None:
        raise InputError("These results share no parameter to plot them against.")
    if len(set(settings[longest].numbers)) == 1:
        raise InputError(f"Leave one parameter out, or give it a range such as {longest}=START:STOP.")
    return longest


def _rank(result: Result, name: str) -> int:
    """0 for a position, 1 for the time, 2 for a pure number and 3 for the rest."""
    (parameter,) = (each for each in result.parameters if each.name == name)
    inside, space = result.arguments.get(parameter, parameter).free_symbols, result.problem.space
    pure = result.quantities[name].unit in ("1", None)
    return [
        space is not None and space.variable in inside,
        parameter == result.problem.time,
        pure,
        True,
    ].index(True)


def _family(result: Result, along: str, open_names: Sequence[str]) -> str | None:
    """The time or a pure number is worth three curves. An unbounded number goes before a fraction."""
    worthy = [name for name in open_names if _rank(result, name) in (1, 2)]
    return min(
        worthy, key=lambda name: (_rank(result, name), _bounded(result.quantities[name])), default=None
    )


def _bounding(quantity: Quantity) -> set[str]:
    return {symbol.name for end in (quantity.domain.low, quantity.domain.high) for symbol in end.free_symbols}


def _bounded(quantity: Quantity) -> bool:
    return not (quantity.domain.low.is_infinite or quantity.domain.high.is_infinite)


def _ends(quantity: Quantity, known: Mapping[str, float]) -> tuple[float, float]:
    """An end that rests on a parameter without a value does not count."""
    low, high = (
        float(end.subs({s: known[s.name] for s in end.free_symbols}))
        if all(s.name in known for s in end.free_symbols)
        else endless
        for end, endless in ((quantity.domain.low, -math.inf), (quantity.domain.high, math.inf))
    )
    return low, high


def _usual(quantity: Quantity, settings: Mapping[str, Setting], several: bool) -> list[float]:
    """Round numbers from the quantity's typical range."""
    low, high = _ends(
        quantity, {name: float(each.in_si(min(each.numbers))) for name, each in settings.items()}
    )
    if math.isfinite(high - low):
        return [
            float(f"{low + share * (high - low):.3g}") for share in ((0.2, 0.5, 0.9) if several else (0.5,))
        ]
    first, last = quantity.typical
    middle = math.sqrt(first * last) if first > 0 else (first + last) / 2
    wanted = (middle / 3, middle, middle * 3) if several else (middle,)
    rounded = map(_round, wanted)
    inside = (
        each if low < each < high else low + abs(each) if math.isfinite(low) else high - abs(each)
        for each in rounded
    )
    return sorted(set(inside))


def _round(number: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten."""
    if number <= 0:
        return -_round(-number) if number else 0.0
    power = math.floor(math.log10(number))
    return min(
        (float(f"{lead}e{power}") for lead in (1, 2, 5, 10)), key=lambda each: abs(math.log(each / number))
    )


def _given_axis(name: str, numbers: Sequence[float], costly: bool) -> tuple[bool, data.Floats]:
    """The given points, or more between the same ends where that makes the curve smooth."""
    x = np.unique(numbers)
    if len(x) > (_MOST_COSTLY_POINTS if costly else _MOST_POINTS):
        raise InputError(
            f"{name} may have at most {_MOST_COSTLY_POINTS if costly else _MOST_POINTS:,} points here."
        )
    logarithmic = len(x) > 2 and x[0] > 0 and _unevenness(np.log(x)) < _unevenness(x)
    count = len(x) if costly and len(x) > 3 else max(len(x), _COSTLY if costly else _SMOOTH)
    return bool(logarithmic), (np.geomspace if logarithmic else np.linspace)(x[0], x[-1], count)


def _unevenness(x: data.Floats) -> float:
    return float(np.diff(x).max() / np.diff(x).mean())


def _usual_axes(
    result: Result, quantity: Quantity, members: Sequence[Mapping[str, float]], count: int
) -> tuple[bool, list[data.Floats]]:
    """A whole finite domain, a depth as far as anything happens, or else whole decades."""
    spans = [_ends(quantity, member) for member in members]
    low, high = spans[0]
    first, last = quantity.typical
    if _rank(result, quantity.name) == 0 and math.isinf(high):
        depths = (
            data.settled_depth(result, {**each, quantity.name: span[0]})
            for each, span in zip(members, spans, strict=True)
        )
        deepest = max(depth or span[0] + last for depth, span in zip(depths, spans, strict=True))
        spans = [(low, low + 1.2 * (deepest - low)) for low, _ in spans]
    elif math.isinf(high - low):
        if low >= 0 and first > 0:
            wider = 10 if quantity.unit == "1" and last < 100 * first else 1
            top = 10.0 ** math.ceil(math.log10(max(last, 10 * low) * wider**0.5))
            bottom = 10.0 ** math.floor(math.log10(first))
            return True, [np.geomspace(max(bottom, 1.02 * low), top, count) for low, _ in spans]
        spans = [
            (low, max(low, 0) + last) if math.isfinite(low) else (min(high, 0) - last, min(high, last))
            for low, high in spans
        ]
    inset = (1e-3 * quantity.domain.low_open, 1 - 1e-3 * quantity.domain.high_open)
    return False, [np.interp(np.linspace(*inset, count), (0, 1), span) for span in spans]
