"""A transient problem on its grid: residual(tau, u, du/dtau) = 0, where tau is the logarithm of time.

The state u holds each field at its nodes, and then the unknowns of time alone. A moving boundary is held as
the logarithm of its distance from the start of the space; nothing says how it should move. Every function
takes any number of leading axes.
"""

from dataclasses import dataclass

import numpy as np
from sympy import Expr

from numeric.solvers.general.expressions import Array, along, compiled
from numeric.solvers.general.transient.grid import SpectralElement, layout_of
from numeric.solvers.general.transient.restating import Ends
from numeric.solvers.general.transient.statement import TransientEquations

_PROBE = 1e-30


@dataclass(frozen=True)
class Mesh:
    breaks: Array
    widths: Array
    x: Array
    velocity: Array
    """Of each node, by tau."""


class MethodOfLines:
    def __init__(
        self, statement: TransientEquations, element: SpectralElement, reach: float, until: float
    ) -> None:
        self.statement, self.element = statement, element
        self.layouts = {ends: layout_of(statement, ends, until, reach) for ends in statement.regions.values()}
        self._reach = reach
        self.slices: dict[Expr, slice] = {}
        self.size = 0
        for unknown in (*statement.fields, *statement.lumped):
            ends = statement.regions.get(unknown)
            count = self.layouts[ends].count * len(element.nodes) if ends else 1
            self.slices[unknown] = slice(self.size, self.size + count)
            self.size += count
        self._origin = min(
            (float(end) for ends in self.layouts for end in ends if end.is_number and end.is_finite),
            default=0,
        )
        jets = statement.jets
        lumped = [symbol for u in statement.lumped for symbol in (jets[u].value, jets[u].rate)]
        self._members = {
            ends: [u for u in statement.fields if statement.regions[u] == ends] for ends in self.layouts
        }
        self._equations = {
            ends: compiled(
                (
                    statement.x,
                    statement.t,
                    *lumped,
                    *(symbol for u in members for symbol in jets[u]),
                ),
                tuple(statement.equations[u] for u in members),
            )
            for ends, members in self._members.items()
        }
        at_ends = [
            s
            for ms in self._members.values()
            for u in ms
            for side in (0, 1)
            for s in statement.end_jets[u, side]
        ]
        self._conditions = compiled((statement.t, *lumped, *at_ends), tuple(statement.conditions))

    def residual(self, tau: Array, u: Array, change: Array) -> Array:
        t = np.broadcast_to(np.exp(tau), u.shape[:-1])
        lumped = [part for unknown in self.statement.lumped for part in self.lumped(unknown, t, u, change)]
        rows, at_ends = [], []
        for ends, members in self._members.items():
            mesh = self.mesh(ends, t, u, change)
            jets = [self.jet(unknown, mesh, t, u, change) for unknown in members]
            everywhere = [part[..., None, None] for part in (t, *lumped)]
            inner = [part[..., 1:-1] for jet in jets for part in jet]
            rows.append(self._equations[ends](mesh.x[..., 1:-1], *everywhere, *inner).reshape(*t.shape, -1))
            for index, (unknown, jet) in enumerate(zip(members, jets, strict=True)):
                rows.append(jet[0][..., 1:, 0] - jet[0][..., :-1, -1])
                if unknown in self.statement.immobile:
                    # Its own equation holds at the ends of the region, and on average where elements meet.
                    edges = [part[..., [0, -1]] for part in (mesh.x, *(p for each in jets for p in each))]
                    misfit = self._equations[ends](edges[0], *everywhere, *edges[1:])[..., index]
                    rows += [misfit[..., 1:, 0] + misfit[..., :-1, 1], misfit[..., [0, -1], [0, 1]]]
                else:
                    rows.append(jet[1][..., 1:, 0] - jet[1][..., :-1, -1])
                at_ends += [part[..., end, end] for end in (0, -1) for part in jet]
        return np.concatenate([*rows, self._conditions(t, *lumped, *at_ends)], axis=-1)

    def lumped(self, unknown: Expr, t: Array, u: Array, change: Array) -> tuple[Array, Array]:
        """An unknown of time alone, and its derivative by time."""
        value, rate = u[..., self.slices[unknown].start], change[..., self.slices[unknown].start] / t
        if unknown in self.statement.boundaries:
            return self._origin + np.exp(value), np.exp(value) * rate
        return value, rate

    def mesh(self, ends: Ends, t: Array, u: Array, change: Array) -> Mesh:
        # The imaginary parts carry the derivatives by tau.
        moving = {}
        for unknown in self.statement.boundaries:
            value, rate = self.lumped(unknown, t, u, change)
            moving[self.statement.jets[unknown].value] = value + 1j * _PROBE * t * rate
        low, high = (np.broadcast_to(moving[end] if end in moving else float(end), t.shape) for end in ends)
        widths = self.layouts[ends].widths(t * (1 + 1j * _PROBE), high - low)
        low = high - widths.sum(axis=-1) if self.layouts[ends].endless < 0 else low
        breaks = low[..., None] + np.cumsum(np.insert(widths, 0, 0, axis=-1), axis=-1)
        x = breaks[..., :-1, None] + widths[..., None] * self.element.nodes
        return Mesh(breaks.real, widths.real, x.real, x.imag / _PROBE)

    def jet(self, unknown: Expr, mesh: Mesh, t: Array, u: Array, change: Array) -> tuple[Array, ...]:
        """A field, its two derivatives in space and its derivative in time, by element and node."""
        value, rate = (array[..., self.slices[unknown]].reshape(mesh.x.shape) for array in (u, change))
        rise, widths = value - value[..., :1], mesh.widths[..., None]
        slope, curvature = rise @ self.element.first.T / widths, rise @ self.element.second.T / widths**2
        return value, slope, curvature, (rate - mesh.velocity * slope) / t[..., None, None]

    def initial(self, t: float) -> Array:
        """The stated start. A boundary that begins at the wall is put a little way in, to be corrected."""
        statement, u = self.statement, np.zeros(self.size)
        for unknown in statement.lumped:
            value = float(statement.initial.get(unknown, self._origin))
            if unknown in statement.boundaries:
                depths = (size * t**power for each in self.layouts.values() for size, power in each.depths)
                value = np.log(value - self._origin or min(depths) / self._reach)
            u[self.slices[unknown]] = value
        for unknown in (field for field in statement.fields if field in statement.initial):
            x = self.mesh(statement.regions[unknown], np.asarray(t), u, 0 * u).x
            start, inside = along(statement.initial[unknown], statement.x), x.mean(axis=-1, keepdims=True)
            # A start such as sin(r)/r has only a limit at the centre.
            values, near = start(x), start(x + 1e-9 * (inside - x))
            u[self.slices[unknown]] = np.where(np.isnan(values), near, values).ravel()
        return u

    def sizes(self, u: Array) -> Array:
        """For each entry of the state, the largest magnitude of its unknown."""
        sizes = np.ones(self.size)
        for unknown, part in self.slices.items():
            if unknown not in self.statement.boundaries:
                sizes[part] = np.abs(u[..., part]).max()
        return sizes

    def boundary_rows(self) -> dict[int, int]:
        """For each moving boundary: the row of the condition that moves it, and its place in the state."""
        statement = self.statement
        slopes = [
            statement.end_jets[field, side].slope
            for field, ends in statement.regions.items()
            for side, end in enumerate(ends)
            if not end.is_number
        ]
        rows = [
            row
            for row, condition in enumerate(statement.conditions, self.size - len(statement.conditions))
            if condition.has(*slopes)
        ]
        return dict(zip(rows, (self.slices[u].start for u in statement.boundaries), strict=False))
