"""States along s as polynomials on a mesh, and the adaptation of that mesh."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from numeric.solvers.general.expressions import Array
from numeric.solvers.general.polynomials import Basis, gauss, locate

_NARROWEST = 1e-14


@cache
def basis(degree: int) -> Basis:
    """Its nodes are an element's start and its Gauss points, so no equation is taken at a singular end."""
    return Basis(np.concatenate([[0], gauss(degree)[0]]))


def nodes_of(breaks: Array, degree: int) -> Array:
    return breaks[:-1, None] + np.diff(breaks)[:, None] * basis(degree).nodes


@dataclass(frozen=True)
class PiecewiseCurve:
    breaks: Array
    values: Array
    """By element, node and state."""

    @property
    def degree(self) -> int:
        return self.values.shape[1] - 1

    @cached_property
    def sizes(self) -> Array:
        """The largest magnitude of each state in each element."""
        return np.abs(self.values).max(axis=1)

    def __call__(self, s: Array) -> Array:
        element, fraction = locate(self.breaks, s)
        return np.einsum("...j,...jn->...n", basis(self.degree).at(fraction), self.values[element])

    def on(self, breaks: Array, degree: int) -> "PiecewiseCurve":
        # Offsets are taken from the breaks, as s itself has too few digits inside a very thin element.
        offsets = np.diff(breaks)[:, None] * basis(degree).nodes
        element, _ = locate(self.breaks, breaks[:-1, None] + offsets)
        fraction = (breaks[:-1, None] - self.breaks[element] + offsets) / np.diff(self.breaks)[element]
        weights = basis(self.degree).at(fraction)
        return PiecewiseCurve(breaks, np.einsum("kij,kijn->kin", weights, self.values[element]))

    def errors(self, scales: Array) -> Array:
        """For each element, the size of the last two Legendre coefficients relative to the scales."""
        tail = np.abs(basis(self.degree).to_legendre[-2:] @ self.values).max(axis=1)
        return (tail / scales).max(axis=1)

    def split(self, errors: Array, tolerance: float) -> Array:
        """Breaks with the worst elements halved. Lesser errors are often only their echo."""
        widths = np.diff(self.breaks)
        errors = np.where(widths > _NARROWEST * self.breaks[1:], errors, 0)
        chosen = errors > max(tolerance, 1e-4 * errors.max())
        return np.union1d(self.breaks, (self.breaks[:-1] + widths / 2)[chosen])

    def merged(self, scales: Array, tolerance: float) -> Array:
        """Breaks without those whose two elements are as well served by one polynomial."""
        spare = np.zeros(len(self.breaks), bool)
        for first in (1, 2):
            inner = np.arange(first, len(self.breaks) - 1, 2)
            joined = self.on(np.delete(self.breaks, inner), self.degree).on(self.breaks, self.degree)
            loss = (np.abs(joined.values - self.values).max(axis=1) / scales).max(axis=1)
            fits = np.maximum(loss[inner - 1], loss[inner]) < tolerance / 100
            spare[inner] = fits & ~spare[inner - 1] & ~spare[inner + 1]
        return self.breaks[~spare]
