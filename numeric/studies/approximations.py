"""How far each approximation is from the exact result that it stands for. Everything here is measured."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline
from sympy import Mul, Symbol

from derive import catalogue
from derive.evaluate.arrays import array_function
from derive.model import Quantity
from derive.notation.writing import text
from derive.records import Record
from derive.support.errors import InputError
from derive.support.turns import in_turn
from numeric.floats import function
from numeric.solvers import dedicated

Floats = NDArray[np.float64]
Error = Callable[[Mapping[str, Floats]], Floats]
Interval = tuple[float, float]

TOLERANCES = (0.01, 0.1)
_SPAN = (1e-6, 1e6)
_FINE = (4001, 801)  # the interpolated grid: along the first variable, and along any other


@dataclass(frozen=True, repr=False)
class ApproximationError:
    """The measured error of an approximation against the exact result."""

    exact: str
    error: float
    """The worst of approximate/exact - 1, with its sign. Infinite if it has no bound."""
    where: Mapping[str, float]
    """By parameter, or by the group of parameters that the error depends on, such as k_r/k_c."""
    variable: str
    """The parameter or group that `within` is about."""
    within: Mapping[float, tuple[Interval, ...]]
    """For 0.01 and 0.1: where the error is no greater, whatever the other parameters are."""
    sentence: str
    """All this in words, with {phi} for a quantity's symbol, as in a derivation's sentences."""

    @property
    def summary(self) -> str:
        return _plain(self.sentence)

    def __repr__(self) -> str:
        return f"<ApproximationError against {self.exact}: at worst {self.error:+.3g}>"

    def __str__(self) -> str:
        return self.summary


@dataclass(frozen=True)
class _Variable:
    """A direction of search. Its coordinate is the logarithm of the distance from the domain's low end."""

    label: str
    low: float
    high: float
    span: Interval
    place: Callable[[Floats], dict[str, Floats]]
    """The parameters that give it these values."""
    cut_short: bool = False
    """Whether a solver's range ends the search before the error has reached its limit."""

    def at(self, coordinate: Floats) -> Floats:
        distance = np.exp(coordinate)
        if math.isinf(self.high):
            return self.low + distance
        return self.low + (self.high - self.low) * distance / (1 + distance)

    def coordinates(self, count: int) -> Floats:
        return np.log(np.geomspace(self.span[0], self.span[1], count))


def relative_error(approximation: "catalogue.Subject") -> Error:
    """Build the function approximate/exact - 1, of arrays of the parameters of both results."""
    result = catalogue.result(approximation)
    if result.approximation is None:
        raise InputError(f"{result.name} is exact: it is not an approximation.")
    own = [parameter.name for parameter in result.parameters]
    true = catalogue.cited(result.approximation.exact, result).derived()
    approximate = function(result)
    exact = partial(dedicated.sketch, true.solver) if true.solver else function(true)
    shared = [parameter.name for parameter in true.parameters]
    converted = {
        parameter: array_function(result.parameters, [formula])
        for parameter, formula in result.approximation.arguments.items()
    }

    def error(point: Mapping[str, Floats]) -> Floats:
        values = [point[each] for each in own]
        arguments = {
            each: converted[each](*values)[0] if each in converted else point[each] for each in shared
        }
        return np.asarray(approximate(**dict(zip(own, values, strict=True))) / exact(**arguments) - 1)

    return error


@in_turn
def worst_error(name: "catalogue.Subject") -> ApproximationError:
    """Measure how far an approximation is from the exact result: at worst, and where it stays close.

    >>> worst_error("slab.large_modulus").exact
    'slab.effectiveness'
    """
    return _measured(catalogue.record(name))


@cache
def _measured(record: Record) -> ApproximationError:
    """Sample the error on a grid, interpolate, and sample again through the peak."""
    error, result = relative_error(record), record.derived()
    assert result.approximation is not None
    exact = catalogue.cited(result.approximation.exact, result).derived()
    quantities = {each.name: result.quantities[each.name] for each in result.parameters} | {
        each.name: exact.quantities[each.name]
        for each in exact.parameters
        if each.name not in result.approximation.arguments
    }
    variables = _variables(error, quantities, exact.solver)

    def sample(coordinates: Sequence[Floats]) -> Floats:
        grid = np.meshgrid(*coordinates, indexing="ij")
        places = (each.place(each.at(axis)) for each, axis in zip(variables, grid, strict=True))
        return error({parameter: values for place in places for parameter, values in place.items()})

    counts = (71, 22) if exact.solver else (481, 49)
    nodes = [each.coordinates(counts[i > 0]) for i, each in enumerate(variables)]
    fine = [each.coordinates(_FINE[i > 0]) for i, each in enumerate(variables)]
    samples = sample(nodes)
    for _ in range(3):
        errors = samples
        for axis in reversed(range(len(nodes))):
            errors = make_interp_spline(nodes[axis], errors, k=5, axis=axis)(fine[axis])
        peak = _peak(np.abs(errors))
        wanted = fine[-1][peak[-1]]
        if np.abs(nodes[-1] - wanted).min() < 0.01:
            break
        index = int(np.searchsorted(nodes[-1], wanted))
        row = sample([*nodes[:-1], np.array([wanted])])[..., 0]
        samples, nodes[-1] = np.insert(samples, index, row, axis=-1), np.insert(nodes[-1], index, wanted)
    return _report(exact.name, variables, fine, errors, peak)


def _variables(error: Error, quantities: Mapping[str, Quantity], solver: str | None) -> list[_Variable]:
    """One for each parameter, except that parameters with dimensions are joined into their one group."""
    dimensional = {name: quantity for name, quantity in quantities.items() if quantity.unit != "1"}
    variables = [_group(error, dimensional, quantities)] if dimensional else []
    for name, quantity in quantities.items():
        if name not in dimensional:
            span = dedicated.promised_range(solver, name) if solver else _SPAN
            low, high = float(quantity.domain.low), float(quantity.domain.high)
            place = _alone(name)
            variables.append(_Variable(f"{{{name}}}", low, high, span, place, solver is not None))
    return variables


def _alone(name: str) -> Callable[[Floats], dict[str, Floats]]:
    return lambda values: {name: values}


def _group(error: Error, members: Mapping[str, Quantity], quantities: Mapping[str, Quantity]) -> _Variable:
    """The error is a pure number, so it depends on a product of powers, which its slopes reveal."""
    centre = {name: np.asarray(math.sqrt(math.prod(each.typical))) for name, each in quantities.items()}
    slopes = {
        name: float(
            error(centre | {name: centre[name] * 1.0001}) - error(centre | {name: centre[name] / 1.0001})
        )
        for name in members
    }
    lead = next(name for name, slope in slopes.items() if abs(slope) > 0.1 * max(map(abs, slopes.values())))
    powers = {name: Fraction(slope / slopes[lead]).limit_denominator(4) for name, slope in slopes.items()}
    if any(abs(slopes[name] / slopes[lead] - power) > 1e-3 for name, power in powers.items()):
        raise InputError(f"The error depends on more than one group of {', '.join(members)}.")
    rest = math.prod(float(centre[name]) ** power for name, power in powers.items() if name != lead)
    written = text(Mul(*(Symbol(name) ** power for name, power in powers.items())))
    label = re.sub(r"\w+", lambda word: f"{{{word[0]}}}" if word[0] in members else word[0], written)

    def place(values: Floats) -> dict[str, Floats]:
        return {name: centre[name] for name in members} | {lead: values / rest}

    return _Variable(label.replace("*", " "), 0.0, math.inf, _SPAN, place)


def _peak(sizes: Floats) -> tuple[int, ...]:
    """Where the size is greatest. On a plateau that runs to an end, that end."""
    peak = [int(index) for index in np.unravel_index(sizes.argmax(), sizes.shape)]
    for axis, count in enumerate(sizes.shape):
        for end in (0, count - 1):
            if sizes[(*peak[:axis], end, *peak[axis + 1 :])] >= (1 - 1e-6) * sizes.max():
                peak[axis] = end
    return tuple(peak)


def _report(
    exact: str, variables: Sequence[_Variable], fine: Sequence[Floats], errors: Floats, peak: tuple[int, ...]
) -> ApproximationError:
    worst, where, places = float(errors[peak]), {}, []
    for axis, (variable, index) in enumerate(zip(variables, peak, strict=True)):
        line = np.moveaxis(errors, axis, -1)[peak[:axis] + peak[axis + 1 :]]
        value, at_end = float(variable.at(fine[axis][index])), index in (0, len(line) - 1)
        if np.ptp(line) < 0.01 * abs(worst):
            continue
        if at_end and not variable.cut_short:
            value = variable.high if index else variable.low
            if abs(line[index]) > 2 * abs(line[len(line) * 11 // 12 if index else len(line) // 12]):
                worst = math.copysign(math.inf, worst)
            places.append(f"as {variable.label} " + ("grows" if math.isinf(value) else f"tends to {value:g}"))
        else:
            number = f"{float(f'{value:.2g}'):g}"
            places.append(f"at {variable.label} = {number}" + " (the end of the range searched)" * at_end)
        where[_plain(variable.label)] = value

    envelope = np.abs(errors).reshape(len(errors), -1).max(axis=1)
    within = {tolerance: _intervals(variables[0], fine[0], envelope, tolerance) for tolerance in TOLERANCES}
    ranges = [
        f"within {tolerance:.0%} for " + " or ".join(_in_words(variables[0], each) for each in intervals)
        for tolerance, intervals in within.items()
        if intervals and tolerance < abs(worst)
    ]
    others = [
        f"{each.label} from {each.at(axis[0]):g} to {each.at(axis[-1]):g}"
        for each, axis in zip(variables[1:], fine[1:], strict=True)
        if each.cut_short
    ]
    if ranges and others:
        ranges[-1] += f", measured for {' and '.join(others)}"
    place = " and ".join(places).replace("and at ", "and ").replace("and as ", "and ")
    sentence = (
        f"error has no bound {place}" if math.isinf(worst) else f"worst error is {_percent(worst)}, {place}"
    )
    sentence = f"It is {', and '.join(ranges)}; its {sentence}." if ranges else f"Its {sentence}."
    return ApproximationError(exact, worst, where, _plain(variables[0].label), within, sentence)


def _intervals(
    variable: _Variable, coordinates: Floats, sizes: Floats, tolerance: float
) -> tuple[Interval, ...]:
    inside = sizes <= tolerance
    ends = [variable.low] * bool(inside[0])
    for i in np.flatnonzero(inside[1:] != inside[:-1]):
        share = (tolerance - sizes[i]) / (sizes[i + 1] - sizes[i])
        ends.append(float(variable.at(coordinates[i] + share * (coordinates[i + 1] - coordinates[i]))))
    if inside[-1]:
        ends.append(float(variable.at(coordinates[-1])) if variable.cut_short else variable.high)
    return tuple(zip(ends[::2], ends[1::2], strict=True))


def _in_words(variable: _Variable, interval: Interval) -> str:
    """Rounded inwards, so that the words stay true. A solver's samples are sparser, and give a digit less."""
    digits = 2 if variable.cut_short else 3
    low, high = (
        f"{float(Context(digits, rounding).create_decimal(f'{end:.4g}')):g}"
        for end, rounding in zip(interval, (ROUND_CEILING, ROUND_FLOOR), strict=True)
    )
    if interval[0] == variable.low:
        return f"{variable.label} up to {high}"
    return f"{variable.label} from {low} " + ("up" if interval[1] == variable.high else f"to {high}")


def _percent(error: float) -> str:
    return f"{100 * error:+#.3g}".rstrip(".") + "%"


def _plain(sentence: str) -> str:
    return re.sub(r"[{}]", "", sentence)
