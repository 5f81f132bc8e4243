"""Radau IIA collocation in time for residual(tau, u, du/dtau) = 0.

SciPy's integrators take no algebraic rows, which boundary conditions and a moving plane are.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.linalg.lapack import zgetrf, zgetrs
from scipy.special import roots_jacobi

from derive.support.errors import NotConverged
from derive.support.iteration import newton
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.polynomials import Basis, locate
from numeric.solvers.general.transient.lines import MethodOfLines

_STAGES = 7
_BASIS = Basis(np.concatenate([[0], (roots_jacobi(_STAGES - 1, 1, 0)[0] + 1) / 2, [1]]))
_RATES = _BASIS.derivative[1:, 1:]
_EIGENVALUES, _VECTORS = np.linalg.eig(_RATES)
_INVERSE = np.linalg.inv(_VECTORS)
_UPPER = np.flatnonzero(_EIGENVALUES.imag >= 0)  # the others are their conjugates
_FROM_MODES = _VECTORS[:, _UPPER] * np.where(_EIGENVALUES[_UPPER].imag > 0, 2, 1)
_LONGEST, _SHORTEST, _MOST_STEPS, _ITERATIONS = 3.0, 1e-5, 600, 14
_ROUGHEST = 1e-2
_REAL = int(np.argmin(_EIGENVALUES[_UPPER].imag))
_KRYLOV_DIMENSION = 12
_GROWING = 0.6
"""The power of time above which a mode counts as growing."""
_SEED = 1e-12
"""A share of the state that exceeds what rounding adds to it in a march."""


def _dominant_eigenvalues(operator: Callable[[Array], Array], size: int) -> np.ndarray:
    """Find a linear operator's largest eigenvalues: those that a few steps of Arnoldi's method settle.

    ARPACK would restart until all had converged, which costs more than the time step when they cluster.
    """
    count = _KRYLOV_DIMENSION
    basis, hessenberg = np.zeros((count + 1, size)), np.zeros((count + 1, count))
    vector = operator(operator(np.random.default_rng(0).uniform(0, 1, size)))
    basis[0] = vector / np.linalg.norm(vector)
    for k in range(count):
        vector = operator(basis[k])
        for _ in range(2):
            shares = basis @ vector
            hessenberg[:, k] += shares
            vector = vector - shares @ basis
        hessenberg[k + 1, k] = np.linalg.norm(vector)
        basis[k + 1] = vector / (hessenberg[k + 1, k] or 1)
    if not np.isfinite(hessenberg).all():
        return np.zeros(0, complex)
    values, vectors = np.linalg.eig(hessenberg[:-1])
    is_settled = np.abs(hessenberg[-1, -1] * vectors[-1]) < 1e-2 * np.abs(values)
    return values[is_settled & (np.abs(values) > 1e-2 * np.abs(values).max())]


class RadauIntegrator:
    """Integrates in tau = log(t) from `start`, and holds the error to the tolerance from `accurate_from`.

    Earlier errors are forgotten at least as fast as 1/sqrt(t), so earlier steps may be that much rougher.
    A long implicit step would damp a growing mode that is still below the tolerance, so such a mode limits
    the step. It is also seeded, so that the growth of rounding shows as a gap between resolutions.
    """

    def __init__(
        self, lines: MethodOfLines, start: float, accurate_from: float, tolerance: float, side: int
    ) -> None:
        """`side`, 1 or -1, is the sign of the seed."""
        self.lines, self.accurate_from, self._tolerance, self._side = lines, accurate_from, tolerance, side
        self._largest = np.zeros(lines.size)
        # One rough step shows how large the solution will be, and so what is negligible while it is small.
        with suppress(NotConverged):
            estimate = self._euler(accurate_from, lines.initial(np.exp(accurate_from)), lines.boundary_rows())
            self._largest = lines.sizes(estimate)
        first, tau = self._consistent_start(start)
        self._taus = [tau - 1, tau]
        self._polynomials = [np.tile(first, (_STAGES + 1, 1))]
        self._step, self._is_seeded = 1.0, False
        self.exponents = np.zeros(0, complex)
        """Eigenvalues of the least damped modes in the last step, times t. A mode goes as t to that power."""

    def states(self, tau: Array) -> tuple[Array, Array, Array]:
        """Return tau, u and du/dtau at these times. One before the start is moved up to the start."""
        while self._taus[-1] < tau.max() - 1e-13:
            self._advance(tau.max())
        taus = np.array(self._taus)
        tau = np.maximum(tau, taus[1])
        step, fraction = locate(taus, tau)
        weights, polynomials = _BASIS.at(fraction)[..., None, :], np.array(self._polynomials)[step]
        change = (weights @ _BASIS.derivative @ polynomials)[..., 0, :] / np.diff(taus)[step][..., None]
        return tau, (weights @ polynomials)[..., 0, :], change

    def _advance(self, goal: float) -> None:
        """Take one step. It ends at the goal if that is near, as its end is its most accurate point."""
        tau, last = self._taus[-1], self._polynomials[-1]
        tolerance = min(
            _ROUGHEST, self._tolerance * max(1, np.exp((self.accurate_from - tau - self._step) / 2))
        )
        to_marks = np.log(self.lines.statement.marks) - tau
        self._step = min(self._step, to_marks[to_marks > 1e-12].min(initial=np.inf))
        if 100 * _SHORTEST < goal - tau < 2 * self._step:
            self._step = (goal - tau) / (1 if goal - tau <= self._step else 2)
        while self._step > _SHORTEST and len(self._taus) < _MOST_STEPS:
            step = self._step
            slope = _BASIS.derivative[-1] @ last / (tau - self._taus[-2])
            guess = step * _BASIS.nodes[1:, None] * slope
            increments = self._stages(tau, step, last[-1], guess, tolerance / 300)
            growth = np.abs(self.exponents[self.exponents.real > _GROWING]).max(initial=0)
            growth *= last.any() or np.any(increments)  # nothing grows from an exact zero
            # By the scheme's error constant, this much growth in one step is followed to the tolerance.
            if increments is None or growth * step * np.exp(step / 2) > 2 * (1e13 * self._tolerance) ** (
                1 / 14
            ):
                self._step /= 2
                continue
            polynomial = last[-1] + np.insert(increments, 0, 0, axis=0)
            error = np.abs(_BASIS.to_legendre[-1] @ polynomial / self._scale(polynomial)).max() / tolerance
            self._step = min(_LONGEST, step * np.clip(0.8 * (error + 1e-9) ** (-1 / _STAGES), 0.3, 1.6))
            if error <= 1:
                if growth and not self._is_seeded:
                    polynomial[-1] *= 1 + self._side * _SEED * np.linspace(0.5, 1.5, self.lines.size)
                    self._is_seeded = True
                self._taus.append(tau + step)
                self._polynomials.append(polynomial)
                self._largest = np.maximum(self._largest, self.lines.sizes(polynomial))
                return
        why = " A mode seems to grow: the state may run away, or hang on a rounding." * self._is_seeded
        raise NotConverged(f"The method of lines could not get past t = {np.exp(tau):.3g}.{why}")

    def _stages(self, tau: float, step: float, start: Array, guess: Array, tolerance: float) -> Array | None:
        """Solve for the stage increments by simplified Newton, with the Jacobian of the step's middle."""
        taus, middle = tau + step * _BASIS.nodes[1:], _STAGES // 2
        changes = _RATES @ guess / step
        by_state, by_change = self._jacobians(taus[middle], start + guess[middle], changes[middle])
        matrices = [by_state + _EIGENVALUES[k] / step * by_change for k in _UPPER]
        # A row's size changes by a large factor within a step, and dividing by it keeps that Jacobian good.
        row_sizes = self._row_sizes(taus, start + guess, changes)
        factors = [zgetrf(matrix / row_sizes[middle, :, None])[:2] for matrix in matrices]
        weights = self._scale(start)
        mass = by_change * weights / row_sizes[middle, :, None]
        inverses = _dominant_eigenvalues(
            lambda v: zgetrs(*factors[_REAL], mass @ v)[0].real / weights, len(start)
        )
        self.exponents = _EIGENVALUES[_UPPER[_REAL]].real / step - 1 / inverses

        def correction(increments: Array) -> tuple[Array, float]:
            residual = self.lines.residual(taus, start + increments, _RATES @ increments / step) / row_sizes
            parts = _INVERSE[_UPPER] @ residual
            modes = np.array([zgetrs(*factor, part)[0] for factor, part in zip(factors, parts, strict=True)])
            change = (_FROM_MODES @ modes).real
            return change, np.abs(change / self._scale(start + (increments - change))).max()

        increments, has_converged = newton(guess, correction, tolerance, _ITERATIONS, most_growth=2)
        return increments if has_converged else None

    def _row_sizes(self, taus: Array, u: Array, change: Array) -> Array:
        """Estimate the norm of each of the Jacobian's rows, from a few fixed random directions."""
        probes = 1e-7 * self._scale(u) * np.random.default_rng(0).normal(size=(4, 1, self.lines.size))
        probes = np.insert(probes, 0, 0, axis=0)
        residuals = self.lines.residual(taus, u + probes, change + probes)
        return np.abs(residuals[1:] - residuals[0]).sum(axis=0)

    def _jacobians(self, tau: float, u: Array, change: Array) -> list[Array]:
        """Differentiate the residual by u and by du/dtau, with forward differences.

        Those by u are of second order, or a varying diffusivity would give the slowest mode a false rate.
        """
        deltas = 1e-6 * self._scale(u)
        both = np.insert(np.diag(deltas), 0, 0, axis=0)
        near, far = (self.lines.residual(np.asarray(tau), u + n * both, change + 0 * both) for n in (1, 2))
        by_state = 2 * near - far / 2
        by_change = self.lines.residual(np.asarray(tau), u + 0 * both, change + both)
        return [(residuals[1:] - residuals[0]).T / deltas for residuals in (by_state, by_change)]

    def _scale(self, u: Array) -> Array:
        sizes = np.maximum(self.lines.sizes(u), 1e-6 * self._largest)
        return np.where(sizes > 0, sizes, 1)

    def _consistent_start(self, tau: float) -> tuple[Array, float]:
        """Absorb a jump at t = 0 by backward Euler steps. The first holds moving boundaries still."""
        u = self.lines.initial(np.exp(tau))
        for held in (self.lines.boundary_rows(), {}, {}):
            tau += 1
            # The nodes slide along the start. Euler's error in that would never be forgotten.
            last, now, behind, ahead = (self.lines.initial(np.exp(tau + by)) for by in (-1, 0, -0.01, 0.01))
            u = self._euler(tau, u + (now - last) - (ahead - behind) / 0.02, held)
        return u, tau

    def _euler(self, tau: float, before: Array, held: dict[int, int]) -> Array:
        """Take a backward Euler step. `held` maps rows to the unknowns that they hold fixed instead."""
        moving = list(self.lines.boundary_rows().values())

        def correction(u: Array) -> tuple[Array, float]:
            jacobian = np.add(*self._jacobians(tau, u, u - before))
            residual = self.lines.residual(np.asarray(tau), u, u - before)
            for row, column in held.items():
                jacobian[row], residual[row] = np.arange(len(u)) == column, 0
            sizes = np.abs(jacobian * self._scale(u)).max(axis=1)
            step = np.linalg.solve(jacobian / sizes[:, None], residual / sizes)
            damped = step / max(1, 3 * np.abs(step[moving]).max(initial=0))
            return damped, np.abs(step / self._scale(u - damped)).max()

        with suppress(np.linalg.LinAlgError):
            u, has_converged = newton(before, correction, 1e-5, 60)
            if has_converged:
                return u
        raise NotConverged("The method of lines found no start that meets the conditions.")
