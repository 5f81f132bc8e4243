"""Fit the splines to their solvers: `python -m numeric.floats.fitting [SOLVER ...]`. It takes minutes."""

import sys
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import make_interp_spline

from derive.codegen.probe import Probe
from derive.codegen.splines import frames
from derive.codegen.splines.stored import path_of
from derive.support.files import write_file
from numeric.floats.arguments import Floats
from numeric.solvers import dedicated

_INSET = 0.1
"""The ends of an axis may be limits that no solver reaches, so their nodes lie this far towards the next."""


@dataclass(frozen=True)
class SplineAxis:
    degree: int
    spacing: dict[float, float]
    """The distance between knots at some places, the two ends included."""

    @property
    def edges(self) -> Floats:
        places = np.linspace(min(self.spacing), max(self.spacing), 2001)
        density = np.exp(-np.interp(places, [*self.spacing], np.log([*self.spacing.values()])))
        passed = np.append(0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(places)))
        return np.interp(np.linspace(0, passed[-1], round(passed[-1]) + 1), passed, places).round(4)

    @property
    def knots(self) -> Floats:
        return np.pad(self.edges, self.degree, "edge")

    @property
    def nodes(self) -> Floats:
        """Greville's: the means of successive knots."""
        nodes = np.convolve(self.knots[1:-1], np.ones(self.degree) / self.degree, "valid")
        nodes[[0, -1]] += _INSET * (nodes[[1, -2]] - nodes[[0, -1]])
        return nodes


@dataclass(frozen=True)
class Plan:
    axes: tuple[SplineAxis, ...]
    parameters_at: Callable[..., dict[str, Floats]]
    """The inverse of the frame's coordinates."""
    decimals: int
    checked_across: int


def _film_at(log_factor: Floats, depletion: Floats) -> dict[str, Floats]:
    gain = np.expm1(log_factor)
    return {"Ha": np.sqrt(gain * (2 + gain) * np.exp(depletion)), "E_inf": 1 - gain / np.expm1(-depletion)}


def _renewal_at(progress: Floats, scarcity: Floats, log_r: Floats) -> dict[str, Floats]:
    r = np.exp(log_r)
    q = frames.AMPLE_Q * np.sqrt(r) / np.expm1(scarcity)
    pace = 1 + np.sqrt(r) / q
    return {"Ha": np.sqrt(np.expm1(progress * np.log1p(pace * frames.MOST_HA**2)) / pace), "q": q, "r": r}


_FILM = Plan(
    (
        SplineAxis(9, {0: 0.11, 1: 0.12, 2: 0.14, 4: 0.35, 10: 0.7, 20: 1.7, 28: 3}),
        SplineAxis(9, {0: 0.22, 2: 0.28, 5: 0.3, 10: 0.45, 20: 1.0, 28: 2.5}),
    ),
    _film_at,
    decimals=13,
    checked_across=40,
)
_RENEWAL = Plan(
    (
        SplineAxis(7, {0: 0.04, 0.25: 0.031, 0.5: 0.04, 1: 0.055}),
        SplineAxis(7, {0: 0.22, 0.8: 0.16, 1.3: 0.165, 4: 0.3, 7: 0.7, 10.362: 1.7}),
        SplineAxis(7, {-2.3026: 0.8, 2.3026: 0.8}),
    ),
    _renewal_at,
    decimals=9,
    checked_across=4,
)
PLANS = {"second_order.film": _FILM, "second_order.higbie": _RENEWAL, "second_order.danckwerts": _RENEWAL}


def corrections(solver: str, places: Sequence[Floats]) -> Any:
    """What the spline should be on the grid of these coordinates."""
    frame = frames.FRAMES[solver]
    point = PLANS[solver].parameters_at(*np.meshgrid(*places, indexing="ij"))
    probe = Probe({symbol: point[symbol.name] for symbol in frame.gain.free_symbols})
    return (dedicated.floats(solver, **point) - 1) / probe(frame.gain) - 1


def fresh_points(solver: str, seed: int = 0, across: int | None = None) -> dict[str, Floats]:
    """Points that the fit never saw: on knots and between them, and at the ends of what is covered.

    The first axis is cheap, and is taken whole at each of `across` places on the others.
    """
    plan, generator = PLANS[solver], np.random.default_rng(seed)
    choices = []
    for axis in plan.axes:
        edges = axis.edges
        between = edges[:-1] + generator.uniform(0, 1, len(edges) - 1) * np.diff(edges)
        choices.append(np.concatenate([[edges[0] + 1e-6], edges[1:], between]))
    count = across or plan.checked_across
    others = [np.resize(generator.permutation(each), count) for each in choices[1:]]
    grid = np.broadcast_arrays(choices[0][:, None], *others)
    points = {name: column.ravel() for name, column in plan.parameters_at(*grid).items()}
    for symbol, (low, high) in frames.FRAMES[solver].covers.items():
        points[symbol.name] = np.clip(points[symbol.name], float(low or 0), float(high or np.inf))
    return points


def table_text(solver: str) -> str:
    plan = PLANS[solver]
    coefficients = corrections(solver, [axis.nodes for axis in plan.axes])
    lines = []
    for number, axis in enumerate(plan.axes):
        along = make_interp_spline(axis.nodes, coefficients, axis.degree, axis.knots, axis=number)
        coefficients = np.moveaxis(along.c, 0, number)
        lines.append(f"{axis.degree} {len(axis.nodes)} {' '.join(map(repr, axis.knots.tolist()))}")
    lines += ["0 1 0 1"] * (3 - len(plan.axes))
    lines.append(" ".join(map(repr, (coefficients.round(plan.decimals) + 0.0).ravel().tolist())))
    body = "\n".join(textwrap.fill(line, 110, break_on_hyphens=False) for line in lines)
    return f"# Written by `python -m numeric.floats.fitting {solver}`. Do not edit.\n{body}\n"


def main(solvers: Sequence[str]) -> None:
    for solver in solvers or PLANS:
        write_file(path_of(solver), table_text(solver), overwrite=True)
        print(f"Rewrote {path_of(solver)}", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
