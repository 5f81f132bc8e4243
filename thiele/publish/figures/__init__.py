"""Figures: the named ones of the notes, and a plot of any result."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from derive import catalogue
from derive.support.errors import InputError, NotConverged, unknown_name
from derive.support.turns import in_turn
from thiele.publish.figures import diffusion, gas_liquid
from thiele.publish.figures.results import plot_of
from thiele.publish.figures.sheet import CIRCLES, Plot, Sheet

__all__ = ["NAMED", "Plot", "figures_for", "plot", "plot_with"]

NAMED = {
    each.name: replace(each, origin=catalogue.origin(each.topic))
    for each in (
        diffusion.EFFECTIVENESS,
        diffusion.PENETRATION,
        gas_liquid.THEORIES,
        gas_liquid.REGIMES,
        gas_liquid.FILM_PROFILES,
        gas_liquid.VAN_KREVELEN,
        diffusion.PLANE_PROFILES,
        diffusion.PLANE_HISTORY,
        diffusion.PLANE_SURFACE,
    )
}
_MOST_FOR_A_FILE = 3


def figures_for(topic: "catalogue.Subject") -> list[Plot]:
    """Choose the figures for a topic's notes: those that it asks for, or else its first few results."""
    derivation = catalogue.derivation(topic)
    records = {each.name: each for each in catalogue.records(derivation)}
    if derivation.is_stated:
        chosen = [each for each in records.values() if each.parameters][:_MOST_FOR_A_FILE]
        plots = [plot_of([each], {}) for each in chosen]
        return [replace(each, drawing=partial(_or_the_reason, each.drawing)) for each in plots]
    plain = [plot_of([records[name]], given) for name, given in derivation.plots.items()]
    plain = [replace(each, caption=each.caption + CIRCLES) for each in plain]
    return plain + [each for each in NAMED.values() if each.topic == derivation.name]


def _or_the_reason(drawing: Callable[[Sheet], None], sheet: Sheet) -> None:
    """Values that nobody chose may not suit a user's problem, which is no reason to give up on the notes."""
    try:
        drawing(sheet)
    except (InputError, NotConverged):
        sheet.figure.clear()
        sheet.figure.set_figheight(0.6)
        words = "This could not be drawn for ordinary values. Give ranges of your own to thiele plot."
        sheet.figure.text(0.5, 0.5, words, ha="center", va="center")


def plot(*names: "catalogue.Subject", unit: str | None = None, points: bool = True, **ranges: object) -> Plot:
    """Make a ready-made figure by its name, or plot results against a parameter.

    A range is START:STOP or START:STOP:log, as text, or an array. A short list gives a family of curves.
    `points` lays independent numerical solutions over the curves. Jupyter shows the plot, `.save(path)`
    writes it, and `.draw()` gives the Matplotlib figure.

    >>> plot("sphere.profile", phi="1,5")
    <Plot sphere.profile>
    """
    return plot_with(names, ranges, unit, points)


@in_turn
def plot_with(
    names: "Sequence[catalogue.Subject]", ranges: Mapping[str, object], unit: str | None, points: bool
) -> Plot:
    """Do as `plot` does, for parameters of any name."""
    if not names:
        raise InputError(f"Name a result to plot, or one of these figures: {', '.join(NAMED)}.")
    for name in (each for each in names if isinstance(each, str)):
        if name in NAMED:
            if len(names) > 1 or ranges or unit:
                raise InputError(f"The figure {name} is ready-made, and takes no other name, range or unit.")
            return replace(NAMED[name], points=points)
        if re.fullmatch(r"[\w -]*", name) and name not in catalogue.all_names():
            raise unknown_name("result or figure", name, [*NAMED, *(each.name for each in catalogue.core())])
    return replace(plot_of(catalogue.distinct(map(catalogue.record, names)), ranges, unit), points=points)
