"""A figure that is drawn on demand, and the house style that every figure shares."""

import io
import re
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.mathtext import MathTextParser
from numpy.typing import ArrayLike
from sympy import Basic

from derive import catalogue
from derive.notation.layout.as_latex import Typesetter
from derive.notation.layout.as_text import as_text
from derive.notation.writing import default_latex, notation_of, unit_latex
from derive.notation.writing.arrange import arrange
from derive.records import Origin
from derive.support.errors import InputError
from derive.support.files import write_file
from derive.support.turns import in_turn
from thiele.publish.figures import data

WIDTH = 6.0
"""In inches: a page's text, so that the lettering is printed at its true size."""
FAINT = "0.35"
CIRCLES = " Circles are independent numerical solutions."
FORMATS = ("pdf", "png", "svg")

# Neighbours differ in lightness as well as in hue, and each has its own dashes.
_COLOURS = ("#12305c", "#d9730d", "#1b7f5c", "#c2568f", "#000000", "#4a9fd8", "#8c3b12", "#8a8a8a")
_DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (5, 1.8),
    (6, 1.5, 1, 1.5),
    (1.2, 1.4),
    (9, 2.5),
    (3, 1.5),
    (5, 1.3, 1, 1.3, 1, 1.3),
    (2, 3),
)
MOST_CURVES = len(_COLOURS)
_POINT: dict[str, Any] = {"ls": "none", "marker": "o", "ms": 4, "mfc": "white", "mew": 0.9}
_STYLE: Any = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 10.5,
    "axes.titlesize": 10.5,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.xmargin": 0,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.use_mathtext": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.min_exponent": 5,
    "grid.color": "0.88",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "legend.handlelength": 2.8,
    "legend.columnspacing": 1.2,
    "legend.handletextpad": 0.5,
    "lines.linewidth": 1.5,
    "text.usetex": False,
}


class Sheet:
    """A Matplotlib figure, with the symbols of one topic to letter it in."""

    def __init__(self, notation: Mapping[str, str], points: bool) -> None:
        self.figure = Figure(figsize=(WIDTH, 3.6), layout="constrained")
        self.gaps = 0
        self._notation, self._points, self._has_points = notation, points, False

    def panels(self, rows: int = 1, columns: int = 1, height: float = 3.6, **options: Any) -> Any:
        self.figure.set_figheight(height)
        return self.figure.subplots(rows, columns, **options)

    def words(self, sentence: str) -> str:
        """With each {name} set as its symbol. All else stays text."""
        return re.sub(
            r"\{([^{}\s]+)\}|\$", lambda found: self._symbol(found[1]) if found[1] else r"\$", sentence
        )

    def label(self, meaning: str, name: str, unit: str | None = None, width: int = 44) -> str:
        meaning = textwrap.shorten(re.sub("[{}]", "", meaning), 2 * width - 8, placeholder=" ...")
        start = textwrap.fill(meaning[:1].upper() + meaning[1:], width) + ", " * bool(meaning)
        return self.words(f"{start}{{{name}}}") + (
            f" ({self.unit(unit)})" if unit not in (None, "", "1") else ""
        )

    def formula(self, expression: Basic, flat: bool = False) -> str:
        node = arrange(expression, self._notation)
        source = Typesetter(self._notation, "flat" if flat else "display").box(node).source
        source = re.sub(r"\\([lg]e)\b", r"\\\1q", source.replace(r"\frac", r"\dfrac"))
        return _mathematics(source, as_text(node))

    def unit(self, unit: str | None) -> str:
        return "" if not unit or unit == "1" else _mathematics(unit_latex(unit), unit)

    def setting(self, name: str, number: float, unit: str | None = None) -> str:
        mantissa, _, power = f"{number:.6g}".partition("e")
        written = (rf"{mantissa} \times " * (mantissa != "1") + f"10^{{{int(power)}}}") if power else mantissa
        return f"{self._symbol(name)} = ${written}$ {self.unit(unit)}".strip()

    def line(self, axes: Axes, x: ArrayLike, y: ArrayLike, style: int, label: str | None = None) -> None:
        axes.plot(x, y, color=_COLOURS[style], ls=(0, _DASHES[style]), label=label)

    def curve(
        self,
        axes: Axes,
        subject: "catalogue.Subject",
        inputs: data.Inputs,
        x: ArrayLike,
        style: int,
        label: str | None = None,
        points: ArrayLike = 6,
        shown: Callable[[data.Floats], data.Floats] = np.asarray,
    ) -> None:
        """Draw a result against x, with independent values at so many points, or at these indices."""
        result, x = catalogue.result(subject), np.asarray(x)
        states = shown(data.values(result, inputs))
        self.line(axes, *_joined(x, states), style, label)
        self.gaps += int(np.isnan(states).all(axis=0).sum())
        if isinstance(points, int):
            # Staggered, so that the points of curves that run together do not hide each other.
            points = _spread(states[0], (np.arange(points) + 0.25 + 0.19 * (style % 4)) / max(points, 1))
        chosen = np.unique(np.asarray(points, int))
        if self._points and chosen.size:
            there = {key: np.broadcast_to(value, x.shape)[chosen] for key, value in inputs.items()}
            found = shown(data.independent(result, there))
            if not np.isnan(found).all():
                axes.plot(
                    np.tile(x[chosen], len(found)), found.ravel(), mec=_COLOURS[style], zorder=3, **_POINT
                )
                self._has_points = True

    def legend(self, axes: Axes, below: bool = False, **options: Any) -> None:
        """Inside the axes, or under the whole figure in as few rows as fit."""
        handles, labels = axes.get_legend_handles_labels()
        if self._has_points:
            handles, labels = (
                [*handles, Line2D([], [], mec=FAINT, **_POINT)],
                [*labels, "independent solution"],
            )
        if handles and below:
            for rows in range(1, len(handles) + 1):
                columns = -(-len(handles) // rows)
                legend = self.figure.legend(handles, labels, loc="outside lower center", ncols=columns)
                if columns == 1 or legend.get_window_extent().width < self.figure.bbox.width:
                    break
                legend.remove()
        elif handles:
            axes.legend(handles, labels, **options)

    def _symbol(self, name: str) -> str:
        return _mathematics(self._notation.get(name) or default_latex(name), name)


def _mathematics(source: str, fallback: str) -> str:
    """Matplotlib knows only part of LaTeX."""
    try:
        MathTextParser("path").parse(f"${source}$")
    except ValueError:
        return fallback.replace("$", r"\$")
    return f"${source}$"


def _spread(y: data.Floats, shares: data.Floats) -> data.Floats:
    """The indices at these shares of the way along a curve, so that a steep part gets its due."""
    rises = np.nan_to_num(np.abs(np.diff(y)))
    lengths = np.cumsum(np.hypot(1 / len(rises), 0.6 * rises / (rises.sum() or 1)))
    return np.interp(shares * lengths[-1], np.r_[0, lengths], np.arange(len(y))).round()


def _joined(x: data.Floats, states: data.Floats) -> tuple[data.Floats, data.Floats]:
    """One broken line through every steady state. Where two states appear together, they meet in a fold."""
    states = np.sort(np.broadcast_to(states, (len(states), len(x))), axis=0)
    counts = (~np.isnan(states)).sum(axis=0)
    changes = np.flatnonzero(np.diff(counts)) + 1
    pieces = [(x[run], row[run]) for run in np.split(np.arange(len(x)), changes) for row in states]
    for after in changes:
        few, many = sorted((after - 1, after), key=lambda index: counts[index])
        left = list(states[: counts[many], many])
        for value in states[: counts[few], few]:
            nearest = left.pop(int(np.abs(np.array(left) - value).argmin()))
            pieces.append((x[[few, many]], np.array([value, nearest])))
        if counts[few] and len(left) == 2:
            pieces.append((x[[many, many]], np.array(left)))
    xs, ys = (np.concatenate([np.append(piece[i], np.nan) for piece in pieces])[:-1] for i in (0, 1))
    return xs, ys


@dataclass(frozen=True)
class Plot:
    """A figure, which is drawn only when it is shown or saved."""

    name: str
    caption: str
    """With {phi} for a quantity's symbol, as in a derivation's sentences."""
    topic: str
    """The name of the topic or problem that it belongs to."""
    drawing: Callable[[Sheet], None]
    points: bool = True
    """Whether independent numerical values are laid over the curves."""
    origin: Origin | None = None
    """The topic whose symbols it uses, if it uses any."""

    @in_turn
    def draw(self, notation: Mapping[str, str] | None = None) -> Figure:
        own = notation_of(self.origin.derivation() if self.origin else {})
        with matplotlib.rc_context(_STYLE):
            sheet = Sheet(own.renamed(notation or {}), self.points)
            self.drawing(sheet)
            sheet.figure.draw_without_rendering()  # ticks are made lazily, and must be made in this style
        return sheet.figure

    def save(self, path: str | Path, overwrite: bool = False) -> None:
        """Write the figure as PDF, PNG or SVG, by the ending of the name."""
        path = Path(path)
        write_file(path, self.render(format_of(path)), overwrite)

    def _repr_png_(self) -> bytes:
        return self.render("png", 110)

    def __repr__(self) -> str:
        return f"<Plot {self.name}>"

    @in_turn
    def render(self, kind: str, dpi: int = 200, notation: Mapping[str, str] | None = None) -> bytes:
        """The same bytes each time, so that a file kept in version control changes only with the figure."""
        buffer = io.BytesIO()
        undated: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
        with matplotlib.rc_context(_STYLE | {"svg.hashsalt": self.name, "pdf.fonttype": 42}):
            self.draw(notation).savefig(buffer, format=kind, dpi=dpi, metadata=undated.get(kind))
        return buffer.getvalue()


def format_of(path: Path) -> str:
    kind = path.suffix.lower()[1:]
    if kind not in FORMATS:
        raise InputError(f"Cannot tell the format of {path}. End it in .pdf, .png or .svg.")
    return kind
