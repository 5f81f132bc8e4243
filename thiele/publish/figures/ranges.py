"""What runs along the x axis and what is held fixed: as the user says, or else by default."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from derive.model import Quantity, Result
from derive.support.errors import InputError, unknown_name
from derive.units.amounts import conversion
from thiele.publish.figures import data, defaults
from thiele.publish.figures.sheet import MOST_CURVES
from thiele.publish.ranges import axis_of

_SMOOTH, _COSTLY = 241, 31
_MOST_POINTS, _MOST_COSTLY_POINTS = 10_000, 200


@dataclass(frozen=True)
class ParameterValues:
    """Values of one parameter, as they are shown."""

    numbers: Sequence[float]
    unit: str | None
    factor: float = 1.0
    offset: float = 0.0

    def in_si(self, shown: data.Floats | float) -> data.Floats:
        return np.asarray(shown) * self.factor + self.offset


@dataclass(frozen=True)
class PlotLayout:
    quantities: Mapping[str, Quantity]
    along: str
    logarithmic: bool
    settings: Mapping[str, ParameterValues]
    curves: Sequence[Mapping[str, float]]
    """For each member of the family, the other parameters as shown."""
    abscissas: Sequence[data.Floats]
    """For each member, as shown: the end of a domain may depend on the other parameters."""

    def inputs(self, member: int) -> dict[str, data.Floats]:
        shown: dict[str, data.Floats | float] = {**self.curves[member], self.along: self.abscissas[member]}
        return {name: self.settings[name].in_si(value) for name, value in shown.items()}


def layout_of(results: Sequence[Result], given: Mapping[str, object]) -> PlotLayout:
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
    family = (
        defaults.family(results[0], open_names) if alone and (not costly or results[0].transform) else None
    )
    for name in sorted(open_names, key=lambda name: len(_bounding(quantities[name]))):
        owner = next(result for result in results if name in map(str, result.parameters))
        known = {other: float(each.in_si(min(each.numbers))) for other, each in settings.items()}
        settings[name] = ParameterValues(
            defaults.values(owner, name, known, name == family), quantities[name].unit
        )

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
        settings[along] = ParameterValues((), quantities[along].unit)
        members = [
            {name: float(settings[name].in_si(value)) for name, value in each.items()} for each in curves
        ]
        logarithmic, abscissas = defaults.axes(results, along, members, _COSTLY if costly else _SMOOTH)
    return PlotLayout(quantities, along, logarithmic, settings, curves, abscissas)


def _read(quantity: Quantity, given: object) -> ParameterValues:
    """The ranges of a table, where the count may be left out: 0:5 or 0.1:100:log."""
    if isinstance(given, str) and ":" in given:
        start, stop, *rest = given.split(":", 2)
        if not rest or rest[0].strip().startswith(("log", "lin")):
            given = ":".join([start, stop, "3", *rest])
    axis = axis_of(quantity.name, given)
    change = conversion(axis.unit, quantity.standard, quantity.name)
    numbers = [float(number) for number in axis.numbers]
    if not all(
        math.isfinite(number) and (number or not exact)
        for number, exact in zip(numbers, axis.numbers, strict=True)
    ):
        raise InputError(f"{quantity.name} is too large or too small to plot.")
    return ParameterValues(
        numbers, axis.unit or quantity.unit, float(change.factor), float(change.to_si(Fraction()))
    )


def _along(
    results: Sequence[Result],
    quantities: Mapping[str, Quantity],
    given: Mapping[str, object],
    settings: Mapping[str, ParameterValues],
) -> str:
    """The first range given. Failing that the position, the time or a pure number, if left open."""
    for name, value in given.items():
        if (isinstance(value, str) and ":" in value) or len(settings[name].numbers) > MOST_CURVES:
            return name
    shared = [name for name in quantities if all(name in map(str, result.parameters) for result in results)]
    if open_names := [name for name in shared if name not in given]:
        return defaults.abscissa(results[0], open_names)
    longest = max(given, key=lambda name: len(settings[name].numbers), default=None)
    if longest is None:
        raise InputError("These results share no parameter to plot them against.")
    if len(set(settings[longest].numbers)) == 1:
        raise InputError(f"Leave one parameter out, or give it a range such as {longest}=START:STOP.")
    return longest


def _bounding(quantity: Quantity) -> set[str]:
    return {symbol.name for end in (quantity.domain.low, quantity.domain.high) for symbol in end.free_symbols}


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
