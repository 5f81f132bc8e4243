"""A plot of any results against one of their parameters."""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from derive.catalogue.data import in_terms_of
from derive.model import Quantity, Result
from derive.notation.writing import default_latex
from derive.records import Record
from derive.steps import NON_NEGATIVE
from derive.support.errors import InputError
from derive.units.amounts import conversion
from numeric.values.groups import own_point
from numeric.values.inputs import check_domain, onto_ends
from thiele.publish.figures.data import Floats
from thiele.publish.figures.ranges import PlotLayout, layout_of
from thiele.publish.figures.sheet import Plot, Sheet

_MOST_POINTS = 18  # in all, as each may take a numerical solution
_TOO_MANY_FOR_A_LINE = 5


def plot_of(records: Sequence[Record], given: Mapping[str, object], unit: str | None = None) -> Plot:
    results = [each.derived() for each in records]
    asked = {each.name: each for each in records}
    if given.keys() - {each.name for own in asked.values() for each in (*own.parameters, *own.spare)}:
        asked = {name: in_terms_of(own, given, shared=len(results) > 1) for name, own in asked.items()}
    results = [_in_data(each, asked[each.name]) for each in results]
    first = results[0]
    for result in results[1:]:
        if result.quantity.unit != first.quantity.unit:
            raise InputError(f"{first.name} and {result.name} have different units, so cannot share an axis.")
    change, *others = (conversion(unit, each.quantity.standard, each.name) for each in results)
    if any(each != change for each in others):
        raise InputError(f"A temperature and a difference cannot share an axis in {unit}. Use K.")
    factor, offset = float(change.factor), float(change.to_si(Fraction()))
    used = {parameter.name for result in results for parameter in result.parameters}
    spare = {parameter.name for each in records for parameter in each.spare} - used
    layout = layout_of(results, {name: value for name, value in given.items() if name not in spare})
    varied = [name for name in layout.curves[0] if len(layout.settings[name].numbers) > 1]

    def drawing(sheet: Sheet) -> None:
        axes = sheet.panels(height=3.9)
        members = [
            (result, member)
            for result in results
            for member in _distinct(layout, [parameter.name for parameter in result.parameters])
        ]
        for style, (result, member) in enumerate(members):
            own = {
                name: value
                for name, value in layout.inputs(member).items()
                if name in map(str, result.parameters)
            }
            parts = [sheet.words(_short(result))] * (len(results) > 1)
            parts += [_setting(sheet, layout, name, member) for name in varied if name in own]
            points = min(6, _MOST_POINTS // len(members))
            x, label = (
                layout.abscissas[member],
                ", ".join(parts)
                or ("solver" if result.solver or result.exhaustible is not None else "formula"),
            )
            own = _own_inputs(asked[result.name], own)
            sheet.curve(
                axes, asked[result.name], own, x, style, label, points, lambda y: (y - offset) / factor
            )
        _scale(axes, layout.logarithmic)
        axes.set_xlabel(
            _label(sheet, layout.quantities[layout.along], layout.settings[layout.along].unit, 70)
        )
        axes.set_ylabel(_ordinate(sheet, results, unit or first.quantity.unit))
        fixed = [_setting(sheet, layout, name, 0) for name in layout.curves[0] if name not in varied]
        lines = [",   ".join(line) for line in np.array_split(fixed, 1 + len(fixed) // _TOO_MANY_FOR_A_LINE)]
        has_requirements = all(each.requires for each in records)
        cause = "The data are physically impossible" if has_requirements else "The solver did not converge"
        lines += [f"{cause} at {sheet.gaps} of the points."] * bool(sheet.gaps)
        axes.set_title("\n".join(filter(None, lines)), pad=12)
        sheet.legend(axes, below=True)

    caption = f"{first.meaning.rstrip('.')}, against {{{layout.along}}}."
    return Plot(_short(first), caption, records[0].topic, drawing, origin=records[0].origin)


def _distinct(layout: PlotLayout, names: Sequence[str]) -> list[int]:
    """Pick the members of the family of curves that differ in these parameters."""
    keys = [tuple(curve.get(name) for name in names) for curve in layout.curves]
    return [member for member, key in enumerate(keys) if keys.index(key) == member]


def _short(result: Result) -> str:
    """Name a result without its file's folder, which would only lengthen a legend."""
    return result.name.replace("\\", "/").rpartition("/")[2]


def _setting(sheet: Sheet, layout: PlotLayout, name: str, member: int) -> str:
    return sheet.setting(name, layout.curves[member][name], layout.settings[name].unit)


def _label(sheet: Sheet, quantity: Quantity, unit: str | None, width: int) -> str:
    return sheet.label(
        "" if quantity.meaning in (quantity.name, "result", "parameter") else quantity.meaning,
        quantity.name,
        unit,
        width,
    )


def _ordinate(sheet: Sheet, results: Sequence[Result], unit: str | None) -> str:
    quantities = {result.quantity.name: result.quantity for result in results}
    if len(quantities) == 1:
        return _label(sheet, results[0].quantity, unit, 36)
    symbols = sheet.words(textwrap.fill(", ".join(f"{{{name}}}" for name in quantities), 60))
    return f"{symbols} ({sheet.unit(unit)})" if sheet.unit(unit) else symbols


def _scale(axes: Axes, logarithmic: bool) -> None:
    """Against a logarithmic axis, values that span decades get one too. Otherwise show zero if it is near."""
    y = np.concatenate([np.asarray(line.get_ydata(), float) for line in axes.lines])
    low, high = np.min(y[np.isfinite(y)], initial=np.inf), np.max(y[np.isfinite(y)], initial=-np.inf)
    if logarithmic:
        axes.set_xscale("log")
        _label_between_decades(axes.xaxis)
    if logarithmic and 0 < 8 * low < high < 1e9 * low:
        axes.set_yscale("log")
        _label_between_decades(axes.yaxis)
    elif -1e-4 * high <= low < high / 2:
        axes.set_ylim(bottom=-0.02 * high)
    elif abs(high - low) < 1e-4 * abs(high):  # or a solver's last digits would fill the page
        axes.set_ylim(high - 0.1 * abs(high), high + 0.1 * abs(high))


def _label_between_decades(axis: Axis) -> None:
    """Put ticks at 1, 2 and 5 on a short logarithmic axis, which would carry one number or none."""
    low, high = axis.get_data_interval()
    if 4 < high / low < 200 and low > 1e-4 and high < 1e5:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())


def _in_data(result: Result, asked: Record) -> Result:
    """Restate a result with the user's data as its parameters, in place of the groups that they form."""
    if asked.forming is None:
        return result
    quantities = {
        each.name: replace(
            result.quantity,
            name=each.name,
            latex=default_latex(each.name),
            meaning=each.meaning,
            unit=each.unit,
            refined_unit=each.refined_unit,
            domain=NON_NEGATIVE,
        )
        for each in asked.parameters
    }
    parameters, quantities = tuple(map(sp.Symbol, quantities)), {**result.quantities, **quantities}
    return replace(result, parameters=parameters, quantities=quantities).found_in(asked.origin)


def _own_inputs(asked: Record, inputs: Mapping[str, Floats]) -> dict[str, Floats]:
    """Form the result's own parameters from the user's data."""
    if asked.forming is None:
        return dict(inputs)
    rows = zip(*np.broadcast_arrays(*map(np.atleast_1d, inputs.values())), strict=True)
    data = [dict(zip(inputs, map(Fraction, row), strict=True)) for row in rows]
    for point in data:
        check_domain(asked, point | onto_ends(asked, point))
    points = [own_point(asked.forming, point) for point in data]
    columns = {
        each.name: np.array([float(point[each.name]) for point in points])
        for each in asked.forming.record.parameters
    }
    return {name: column if np.ptp(column) else column[0] for name, column in columns.items()}
