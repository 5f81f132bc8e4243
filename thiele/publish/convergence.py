"""A solver's error against the true values, mesh by mesh, and its observed order of convergence."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from derive.support.errors import InputError
from derive.support.names import split_name

if TYPE_CHECKING:
    from thiele.publish.figures.sheet import Plot, Sheet

_NAMES_A_STEP = re.compile(r"h|d_?[xyzrt]|(Δ|delta).*|.*(step|spacing|width)", re.IGNORECASE)


@dataclass(frozen=True)
class Level:
    level: float | None
    """The mesh count or the step. None where the values are not grouped."""
    points: int
    largest: float
    rms: float
    """Both are absolute errors, and infinite if a value is not finite."""
    where: Mapping[str, float]
    """The inputs that vary, at the largest error."""
    order: float | None = None
    rms_order: float | None = None
    """The orders against the next coarser level, or None if there is none or an error is too small."""

    @property
    def place(self) -> str:
        return ", ".join(f"{name} = {value:.6g}" for name, value in self.where.items())

    def as_json(self) -> dict[str, Any]:
        return {key: None if value == math.inf else value for key, value in asdict(self).items()}


@dataclass(frozen=True, repr=False)
class Comparison:
    """`largest`, `rms`, `where` and `order` are those of the finest level."""

    result: str
    convergence: tuple[Level, ...]
    """The levels run from coarse to fine."""
    by: str | None
    is_step: bool
    unit: str | None
    floor: float
    """An error this small may be the true values' own, or rounding."""

    @property
    def largest(self) -> float:
        return self.convergence[-1].largest

    @property
    def rms(self) -> float:
        return self.convergence[-1].rms

    @property
    def where(self) -> Mapping[str, float]:
        return self.convergence[-1].where

    @property
    def order(self) -> float | None:
        return self.convergence[-1].order

    def assert_error(self, at_most: float) -> None:
        """Raise AssertionError if the finest level's largest error is above this."""
        __tracebackhide__ = True
        if not self.largest <= at_most:
            raise AssertionError(f"The largest error is {self.largest:.3g}, above {at_most:g}.\n{self}")

    def assert_order(self, expected: float, within: float = 0.2) -> None:
        """Raise AssertionError unless the two finest levels show at least the order `expected - within`."""
        __tracebackhide__ = True
        if shortfall := self.shortfall(expected, within):
            raise AssertionError(f"{shortfall}\n{self}")

    def shortfall(self, expected: float, within: float = 0.2) -> str | None:
        """Say why the expected order is not shown, or return None if it is."""
        self._need_levels("An order")
        coarse, fine = self.convergence[-2:]
        between = f"from {self.by} = {coarse.level:g} to {fine.level:g}"
        if math.inf in (coarse.largest, fine.largest):
            return f"There is no order {between}: some values are not finite."
        if fine.order is None:
            return (
                f"The order {between} cannot be told: an error is too small to measure. Use coarser levels."
            )
        if fine.order >= expected - within:
            return None
        words = f"The observed order {between} is {fine.order:.2f}, and {expected:g} was expected."
        if fine.rms_order is not None and fine.rms_order > fine.order + 0.3:
            return f"{words} The RMS error falls faster, so the fault is local: look near {fine.place}."
        if any(each.order is not None and each.order >= expected - within for each in self.convergence):
            return (
                f"{words} Coarser levels reach it, so another error may have taken over, such as a tolerance."
            )
        if abs(fine.order) < 0.3:
            return f"{words} The error hardly changes: do the equations, parameters and units match?"
        return words

    def plot(self) -> "Plot":
        """Plot the errors against the level, on logarithmic axes. `.save(path)` writes the plot."""
        from thiele.publish.figures.sheet import Plot

        self._need_levels("A plot")
        if not any(0 < each.largest < math.inf for each in self.convergence):
            raise InputError("Every error is zero or not finite, so logarithmic axes have nothing to show.")
        return Plot("convergence", "The error at each level.", split_name(self.result)[0], self._draw)

    def _draw(self, sheet: "Sheet") -> None:
        axes = sheet.panels()
        shown = [each for each in self.convergence if 0 < each.largest < math.inf]
        levels = [each.level or 0.0 for each in shown]
        for style, (key, order) in enumerate((("largest", self.order), ("rms", shown[-1].rms_order))):
            label = ("RMS" if style else "largest") + ("" if order is None else f", order {order:.2f}")
            sheet.line(axes, levels, [getattr(each, key) for each in shown], style, label)
            axes.lines[-1].set_marker("os"[style])
        unit = sheet.unit(self.unit)
        axes.set(xscale="log", yscale="log", xmargin=0.05, ylabel=f"Error ({unit})" if unit else "Error")
        axes.set_xlabel(str(self.by), parse_math=False)
        if len(levels) <= 8:
            axes.set_xticks(levels, [f"{level:.4g}" for level in levels])
            axes.set_xticks([], minor=True)
        axes.grid()
        sheet.legend(axes)

    def _need_levels(self, what: str) -> None:
        if len(self.convergence) < 2:
            raise InputError(f"{what} needs at least two levels: group the values by a mesh count or a step.")

    def __repr__(self) -> str:
        unit = "" if self.unit in (None, "1") else f" {self.unit}"
        if self.by is None:
            (only,) = self.convergence
            at = f", at {only.place}" if only.where else ""
            return (
                f"The largest error is {only.largest:.3g}{unit}{at}; the RMS error is {only.rms:.3g}{unit}."
            )
        rows = [[self.by, "points", "largest", "order", "RMS", "order", "largest at"]]
        for each in self.convergence:
            order, rms_order = ("-" if x is None else f"{x:.2f}" for x in (each.order, each.rms_order))
            errors = [f"{each.largest:.2e}", order, f"{each.rms:.2e}", rms_order]
            rows.append([f"{each.level:g}", str(each.points), *errors, each.place])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        kind = "a step" if self.is_step else "a count"
        lines = [f"Errors against {self.result}{unit and ', in' + unit}, with {self.by} read as {kind}:"]
        lines += ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        if any(each.largest <= self.floor for each in self.convergence):
            lines.append(f"An error under {self.floor:.1e} is too small to measure, and gives no order.")
        return "\n".join(lines)


class MeshErrors(NamedTuple):
    errors: Sequence[float]
    """The errors are absolute, and infinite for a value that is not finite."""
    inputs: Mapping[str, Sequence[float]]
    """These are the inputs that vary from point to point."""
    levels: Sequence[float] | None
    floor: float


def measured(result: str, sample: MeshErrors, by: str | None, unit: str | None) -> Comparison:
    """Group the errors by level, and find the order between neighbouring levels."""
    if sample.levels is None:
        whole = _level(None, range(len(sample.errors)), sample)
        return Comparison(result, (whole,), None, False, unit, sample.floor)
    groups: dict[float, list[int]] = {}
    for row, level in enumerate(sample.levels):
        if not 0 < level < math.inf:
            raise InputError(f"{by} = {level:g} is no mesh count or step: it must be positive.")
        # A step that was computed differs from row to row in its last bits.
        groups.setdefault(float(f"{level:.10g}"), []).append(row)
    is_step = _is_step(str(by), groups)
    ordered = sorted(groups, reverse=is_step)
    levels = [_level(int(level) if level.is_integer() else level, groups[level], sample) for level in ordered]
    for n in range(1, len(levels)):
        coarse, fine, ratio = levels[n - 1], levels[n], abs(math.log(ordered[n] / ordered[n - 1]))
        if all(sample.floor < each.largest < math.inf for each in (coarse, fine)):
            order, rms_order = math.log(coarse.largest / fine.largest), math.log(coarse.rms / fine.rms)
            levels[n] = replace(fine, order=order / ratio, rms_order=rms_order / ratio)
    return Comparison(result, tuple(levels), by, is_step, unit, sample.floor)


def _is_step(name: str, groups: Mapping[float, Sequence[int]]) -> bool:
    """Tell a step from a mesh count without the errors, or a diverging scheme would be turned round."""
    if not all(level.is_integer() for level in groups):
        return True
    of_least, of_most = len(groups[min(groups)]), len(groups[max(groups)])
    if of_least != of_most:
        return of_least > of_most
    return bool(_NAMES_A_STEP.fullmatch(re.split(r"\s*[(\[]", name)[0]))


def _level(level: float | None, rows: Sequence[int], sample: MeshErrors) -> Level:
    worst = max(rows, key=sample.errors.__getitem__)
    rms = math.hypot(*(sample.errors[row] for row in rows)) / math.sqrt(len(rows))
    where = {name: values[worst] for name, values in sample.inputs.items()}
    return Level(level, len(rows), sample.errors[worst], rms, where)
