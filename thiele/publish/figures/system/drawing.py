"""Draw a scene: its regions and boundaries, the conditions beside them, and the profiles across."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle, Ellipse, Rectangle

from derive.model import name_of
from thiele.publish.figures.sheet import FAINT, MOST_CURVES, WIDTH, Sheet
from thiele.publish.figures.system.profiles import DrawnProfiles, profiles
from thiele.publish.figures.system.scene import FLAT, SPHERE, Boundary, Scene

# All is placed in inches, with the origin at the foot of the low boundary.
_HIGH, _BAND, _LINE = 1.55, 0.11, 0.2
_WIDEST_SIDE, _N_ARROWEST_SIDE, _BODY = 1.55, 0.55, 1.05
_STROKES = {"centre": (0, (7, 2, 1, 2)), "front": (0, (4, 2))}
_SETTINGS_A_LINE = 5
_SHELL_PLACE = 0.22
"""The shell's place is a share of the first region. The curves' labels are nearer its middle."""
_SHADES = ("#e3ebf5", "#f8ecdc", "#e2f0e8")
_ARROW: dict[str, Any] = {
    "arrowstyle": "-|>",
    "color": "black",
    "lw": 0.7,
    "shrinkA": 0,
    "shrinkB": 0,
    "mutation_scale": 8,
}
_RADIUS, _CORE, _TILT = 0.42, 0.17, 0.4


def draw(scene: Scene, solved: bool, sheet: Sheet) -> None:
    found = profiles(scene) if solved else None
    first, *inner, last = scene.boundaries
    sheet.figure.set_layout_engine("none")
    axes = sheet.figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()

    sides = [_side(sheet, axes, each) for each in (first, last)]
    left, right = (width for _, width in sides)
    body = _BODY * (scene.shape != FLAT)
    span = min(WIDTH - left - right - body, 3.6)
    shares = np.array(found.places if found else range(len(scene.boundaries)), float)
    places = span * (shares - shares[0]) / np.ptp(shares)
    for (labels, _), x in zip(sides, (-_BAND - 0.07, span + _BAND + 0.07), strict=True):
        spacing = min(0.45, _HIGH / max(len(labels), 1))
        for row, label in enumerate(labels):
            y = _HIGH / 2 + spacing * ((len(labels) - 1) / 2 - row)
            label.set(x=x, y=y, ha="right" if x < 0 else "left")
    if body:
        _body(axes, scene, (-left - body / 2, _HIGH / 2), sheet.formula(scene.coordinate))

    _regions(axes, scene, places)
    if scene.shell:
        start = _SHELL_PLACE * places[1]
        axes.add_patch(Rectangle((start, 0), _BAND, _HIGH, fc="black", alpha=0.13, lw=0))
        axes.text(start + _BAND / 2, -0.07, sheet.formula(scene.shell), ha="center", va="top")
    for boundary, x in zip(scene.boundaries, places, strict=True):
        _boundary(sheet, axes, scene, boundary, x, -1 if boundary is first else 1)
    top = _HIGH + 0.08
    for boundary, x in zip(inner, places[1:-1], strict=True):
        words = ",   ".join(_condition(sheet, each, flat=True) for each in boundary.conditions)
        axes.plot([x, x], [_HIGH, top + 0.04], color=FAINT, lw=0.6)
        label = axes.text(x, top + 0.06, words, ha="center", va="bottom")
        width = _fitted(label, span + left + right - 0.1)
        label.set_x(np.clip(x, width / 2 - left, span + right - width / 2))
        top += _LINE + 0.06

    bottom = -0.34
    lines = _footnotes(sheet, scene, found, solved)
    if found:
        lines += _curves(sheet, axes, scene, found, span)
        if axes.get_legend_handles_labels()[0]:
            place = (span / 2, bottom + 0.06)
            axes.legend(
                loc="upper center",
                ncols=3,
                bbox_to_anchor=place,
                bbox_transform=axes.transData,
                borderaxespad=0,
            )
            bottom -= _LINE + 0.03
    middle = (span + right - left - body) / 2
    for words in lines:
        centred = axes.text(span / 2, bottom, words, ha="center", va="top", size=9.5)
        _fitted(centred, WIDTH - 0.1 - abs(right - left - body))
        bottom -= _LINE
    sheet.figure.set_figheight(top - bottom + 0.03)
    axes.set(xlim=(middle - WIDTH / 2, middle + WIDTH / 2), ylim=(bottom - 0.03, top))


def _side(sheet: Sheet, axes: Axes, boundary: Boundary) -> tuple[list[Any], float]:
    """Write the conditions at one end, and return their labels and the width that they take."""
    labels = [axes.text(0, 0, _condition(sheet, each), va="center") for each in boundary.conditions]
    widest = max((_fitted(label, _WIDEST_SIDE) for label in labels), default=0)
    return labels, max(widest + _BAND + 0.12, _N_ARROWEST_SIDE)


def _condition(sheet: Sheet, relation: sp.Rel, flat: bool = False) -> str:
    if relation.rhs == sp.oo and isinstance(relation.lhs, sp.Abs):
        return f"{sheet.formula(relation.lhs.args[0])} finite"
    if not isinstance(relation.rhs, sp.Piecewise):
        return sheet.formula(relation, flat)
    cases = (  # Matplotlib cannot set them in rows
        sheet.formula(sp.Eq(relation.lhs, value, evaluate=False), True)
        + (" elsewhere" if where == sp.true else f" for {sheet.formula(where, True)}")
        for value, where in relation.rhs.args
    )
    return ",  ".join(cases)


def _fitted(label: Any, room: float) -> float:
    """Shrink a label if it is wider than the room, and return its width."""
    width = label.get_window_extent().width / label.figure.dpi
    if width > room:
        label.set_fontsize(label.get_fontsize() * room / width)
    return float(min(width, room))


def _regions(axes: Axes, scene: Scene, places: Sequence[float]) -> None:
    for count, (start, end) in enumerate(pairwise(places)):
        axes.add_patch(Rectangle((start, 0), end - start, _HIGH, fc=_SHADES[count % len(_SHADES)], lw=0))
    axes.annotate("", (places[-1] + 0.3, 0), (places[0], 0), arrowprops=_ARROW)


def _boundary(sheet: Sheet, axes: Axes, scene: Scene, boundary: Boundary, x: float, outwards: int) -> None:
    axes.text(x, -0.07, sheet.formula(boundary.place, flat=True), ha="center", va="top")
    if boundary is scene.boundaries[-1]:
        axes.text(x + 0.33, 0, sheet.formula(scene.coordinate), va="center")
    if boundary.kind == "far":  # torn off, as a drawing shows that a body goes on
        y = np.linspace(0, _HIGH, 80)
        edge = x + outwards * 0.035 * (1 - np.cos(6 * np.pi * y / _HIGH))
        shade = _SHADES[(len(scene.boundaries) - 2) % len(_SHADES) if outwards > 0 else 0]
        axes.fill_betweenx(y, x - outwards * 0.01, edge, color=shade, lw=0)
        axes.plot(edge, y, color="0.6", lw=0.6)
        return
    axes.plot([x, x], [0, _HIGH], color="black", lw=1, ls=_STROKES.get(boundary.kind, "-"))
    if boundary.kind in ("wall", "film"):
        hatch = "/////" if boundary.kind == "wall" else "...."
        axes.add_patch(Rectangle((x, 0), outwards * _BAND, _HIGH, fill=False, hatch=hatch, ec="0.45", lw=0))
    if boundary.kind == "front" and scene.problem.time:
        axes.annotate("", (x + 0.25, _HIGH - 0.1), (x, _HIGH - 0.1), arrowprops=_ARROW)


def _curves(sheet: Sheet, axes: Axes, scene: Scene, found: DrawnProfiles, span: float) -> list[str]:
    """Draw the profiles, and return any footnote on their scale."""
    fields, time = scene.problem.fields, scene.problem.time
    sizes = {
        each: max(np.abs(curve.y).max() for curve in found.curves if curve.unknown == each) or 1
        for each in fields
    }
    units = {scene.result.quantities[name_of(each)].unit for each in fields}
    apart = len(units) > 1 or max(sizes.values()) > 8 * min(sizes.values())
    heights = [curve.y / (sizes[curve.unknown] if apart else max(sizes.values())) for curve in found.curves]
    lowest, highest = min(0, *(each.min() for each in heights)), max(0, *(each.max() for each in heights))
    scale = 0.86 * _HIGH / (highest - lowest or 1)
    if lowest < -0.01:
        axes.plot([0, span], [-lowest * scale] * 2, color=FAINT, lw=0.5)
    drawn = [
        np.array([span * (curve.x - found.places[0]) / np.ptp(found.places), (y - lowest) * scale])
        for curve, y in zip(found.curves, heights, strict=True)
    ]
    taken = list(drawn)
    for style, (curve, points) in enumerate(zip(found.curves, drawn, strict=True)):
        if len(found.curves) > len(fields) and time and curve.time is not None:
            sheet.line(axes, points[0], points[1], style, _setting(sheet, scene, time, curve.time))
            if curve is not found.curves[-1]:
                continue
        else:
            sheet.line(axes, points[0], points[1], style % MOST_CURVES)
        taken.append(_label(axes, sheet.formula(curve.unknown), points, taken, span))
    return ["Each curve has its own vertical scale."] if apart else []


def _label(axes: Axes, words: str, own: Any, taken: Sequence[Any], span: float) -> Any:
    """Put a label beside its curve, as far from all else as can be, and return points that cover it."""
    label = axes.text(0, 0, words, ha="center", va="center", size=9.5)
    half = np.array([label.get_window_extent().width / label.figure.dpi / 2 + 0.03, 0.085])
    others = np.hstack([each for each in taken if each is not own] or [np.full((2, 1), 99.0)])

    def clearance(centre: Any, points: Any) -> float:
        return float(np.hypot(*np.maximum(np.abs(points.T - centre) - half, 0).T).min())

    def merit(centre: Any) -> float:
        inside = (centre > half).all() and (centre < np.array([span, _HIGH]) - half).all()
        free = inside and clearance(centre, own) > 0
        return free + min(clearance(centre, others), 0.15) - 0.01 * abs(centre[0] - own[0].mean())

    corners = [half * (across, up) * 1.1 for across in (-1, 1) for up in (-1, 1)]
    best = max((point + corner for point in own.T[::3] for corner in corners), key=merit)
    label.set_position(best)
    return np.array([best[0] + np.linspace(-half[0], half[0], 12), np.full(12, best[1])])


def _footnotes(sheet: Sheet, scene: Scene, found: DrawnProfiles | None, solved: bool) -> list[str]:
    time, lines = scene.problem.time, []
    if scene.starts and time:
        starts = ",  ".join(_condition(sheet, each, flat=True) for each in scene.starts)
        lines.append(f"At {sheet.formula(sp.Eq(time, 0, evaluate=False))}:  {starts}")
    if found is None:
        return lines + ["The solver found no profile to draw."] * solved
    values = dict(found.values)
    if time and len(found.curves) == len(scene.problem.fields):
        values[time] = found.curves[0].time or 0
    settings = [_setting(sheet, scene, symbol, value) for symbol, value in values.items()]
    if settings:
        rows = np.array_split(settings, -(-len(settings) // _SETTINGS_A_LINE))
        lines += [",   ".join(row) for row in rows]
    return lines


def _setting(sheet: Sheet, scene: Scene, symbol: sp.Symbol, value: float) -> str:
    return sheet.setting(symbol.name, value, scene.result.quantities[symbol.name].unit)


def _body(axes: Axes, scene: Scene, centre: tuple[float, float], coordinate: str) -> None:
    """Sketch the cylinder or sphere. The problem's region is shaded, and a core outside it is grey."""
    x, y = centre
    outline: dict[str, Any] = {"ec": "none" if scene.boundaries[-1].kind == "far" else "black", "lw": 0.8}
    core: dict[str, Any] = {"fc": "0.75", "ec": "black", "lw": 0.8}
    hollow = scene.boundaries[0].kind != "centre"
    width, depth = 2 * _RADIUS, 2 * _RADIUS * _TILT
    if scene.shape == SPHERE:
        axes.add_patch(Circle(centre, _RADIUS, fc=_SHADES[0], **outline))
        if hollow:
            axes.add_patch(Circle(centre, _CORE, **core))
        else:
            axes.add_patch(Arc(centre, width, depth, theta1=180, theta2=360, lw=0.5))
            axes.add_patch(Arc(centre, width, depth, theta1=0, theta2=180, lw=0.5, ls=":"))
    else:
        foot, y = y - 0.4, y + 0.4
        axes.add_patch(Ellipse((x, foot), width, depth, fc=_SHADES[0], **outline))
        axes.add_patch(Rectangle((x - _RADIUS, foot), width, y - foot, fc=_SHADES[0], lw=0))
        axes.vlines([x - _RADIUS, x + _RADIUS], foot, y, color=outline["ec"], lw=0.8)
        axes.add_patch(Ellipse((x, y), width, depth, fc=_SHADES[0], **outline))
        if hollow:
            axes.add_patch(Ellipse((x, y), 2 * _CORE, 2 * _CORE * _TILT, **core))
    axes.plot(x, y, "k.", ms=2.5)
    axes.annotate("", (x + _RADIUS, y), (x, y), arrowprops=_ARROW)
    axes.text(x + 0.55 * _RADIUS, y + 0.02, coordinate, ha="center", va="bottom", size=9.5)
