"""Radau IIA collocation in time for residual(tau, u, du/dtau) = 0.

SciPy's integrators take no algebraic rows, which boundary conditions and a moving plane are.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import zgetrf, zgetrs
from scipy.special import roots_jacobi

from derive.support.errors import NotConverged
from numeric.solvers.general.expressions import Array
from numeric.solvers.general.polynomials import Basis, locate
from numeric.solvers.general.transient.lines import MethodOfLines

_STAGES = 7
_BASIS = Basis(np.concatenate([[0], (roots_jacobi(_STAGES - 1, 1, 0)[0] + 1) / 2, [1]]))
_RATES = _BASIS.derivative[1:, 1:]
_EIGENVALUES, _VECTORS = np.linalg.eig(_RATES)
_INVERSE = np.linalg.inv(_VECTORS)
_UPPER = np.flatnonzero(_EIGENVALUES.imag >= 0)  # the others are their conjugates
_LONGEST, _SHORTEST, _MOST_STEPS, _ITERATIONS = 3.0, 1e-5, 600, 14
_ROUGHEST = 1e-2


@dataclass
class _Linear:
    by_state: Array
    by_change: Array


class March:
    """The solution from `start` on. Its error is held to the tolerance from `accurate_from`.

    Earlier errors are forgotten at least as fast as 1/sqrt(t), so earlier steps may be that much rougher.
    """

    def __init__(self, lines: MethodOfLines, start: float, accurate_from: float, tolerance: float) -> None:
        self.lines, self.accurate_from, self._tolerance = lines, accurate_from, tolerance
        self._largest = np.zeros(lines.size)
        # One rough step shows how large the solution will be, and so what is negligible while it is small.
        with suppress(NotConverged):
            glimpse = self._euler(accurate_from, lines.initial(np.exp(accurate_from)), lines.boundary_rows())
            self._largest = lines.sizes(glimpse)
        first, tau = self._consistent_start(start)
        self._taus = [tau - 1, tau]
        self._polynomials = [np.tile(first, (_STAGES + 1, 1))]
        self._step = 1.0

    def states(self, tau: Array) -> tuple[Array, Array, Array]:
        """Each time, raised to the start if it is earlier; the state then; and its derivative by tau."""
        while self._taus[-1] < tau.max() - 1e-13:
            self._advance(tau.max())
        taus = np.array(self._taus)
        tau = np.maximum(tau, taus[1])
        step, fraction = locate(taus, tau)
        weights, polynomials = _BASIS.at(fraction)[..., None, :], np.array(self._polynomials)[step]
        change = (weights @ _BASIS.derivative @ polynomials)[..., 0, :] / np.diff(taus)[step][..., None]
        return tau, (weights @ polynomials)[..., 0, :], change

    def _advance(self, goal: float) -> None:
        """A step ends at the goal, where it is far more accurate than inside."""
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
            rises = self._solve(tau, step, last[-1], step * _BASIS.nodes[1:, None] * slope, tolerance / 300)
            if rises is None:
                self._step /= 2
                continue
            polynomial = last[-1] + np.insert(rises, 0, 0, axis=0)
            error = np.abs(_BASIS.to_legendre[-1] @ polynomial / self._scale(polynomial)).max() / tolerance
            self._step = min(_LONGEST, step * np.clip(0.8 * (error + 1e-9) ** (-1 / _STAGES), 0.3, 1.6))
            if error <= 1:
                self._taus.append(tau + step)
                self._polynomials.append(polynomial)
                self._largest = np.maximum(self._largest, self.lines.sizes(polynomial))
                return
        raise NotConverged(f"The method of lines could not get past t = {np.exp(tau):.3g}.")

    def _solve(self, tau: float, step: float, start: Array, rises: Array, tolerance: float) -> Array | None:
        """The stages, by Newton's method with the one Jacobian of the step's middle."""
        taus, middle = tau + step * _BASIS.nodes[1:], _STAGES // 2
        changes = _RATES @ rises / step
        linear = self._linearised(taus[middle], start + rises[middle], changes[middle])
        matrices = [linear.by_state + _EIGENVALUES[k] / step * linear.by_change for k in _UPPER]
        # A row's size changes by a large factor within a step, and dividing by it keeps that Jacobian good.
        row_sizes = self._row_sizes(taus, start + rises, changes)
        factors = [zgetrf(matrix / row_sizes[middle, :, None])[:2] for matrix in matrices]
        previous = np.inf
        for _ in range(_ITERATIONS):
            misfit = _INVERSE[_UPPER] @ (
                self.lines.residual(taus, start + rises, _RATES @ rises / step) / row_sizes
            )
            modes = np.array([zgetrs(*factor, part)[0] for factor, part in zip(factors, misfit, strict=True)])
            correction = ((_VECTORS[:, _UPPER] * np.where(_EIGENVALUES[_UPPER].imag > 0, 2, 1)) @ modes).real
            rises = rises - correction
            size = np.abs(correction / self._scale(start + rises)).max()
            if size < tolerance:
                return rises
            if not size < 2 * previous:
                break
            previous = size
        return None

    def _row_sizes(self, taus: Array, u: Array, change: Array) -> Array:
        """How strongly each row answers to the state, probed along a few fixed rough directions."""
        probes = 1e-7 * self._scale(u) * np.random.default_rng(0).normal(size=(4, 1, self.lines.size))
        probes = np.insert(probes, 0, 0, axis=0)
        answers = self.lines.residual(taus, u + probes, change + probes)
        return np.abs(answers[1:] - answers[0]).sum(axis=0)

    def _linearised(self, tau: float, u: Array, change: Array) -> _Linear:
        nudges = 1e-7 * self._scale(u)
        both = np.insert(np.diag(nudges), 0, 0, axis=0)
        by_state = self.lines.residual(np.asarray(tau), u + both, change + 0 * both)
        by_change = self.lines.residual(np.asarray(tau), u + 0 * both, change + both)
        return _Linear(*((answers[1:] - answers[0]).T / nudges for answers in (by_state, by_change)))

    def _scale(self, u: Array) -> Array:
        sizes = np.maximum(self.lines.sizes(u), 1e-6 * self._largest)
        return np.where(sizes > 0, sizes, 1)

    def _consistent_start(self, tau: float) -> tuple[Array, float]:
        """Backward Euler steps, which absorb a jump at t = 0. The first holds moving boundaries still."""
        u = self.lines.initial(np.exp(tau))
        for held in (self.lines.boundary_rows(), {}, {}):
            tau += 1
            # The nodes slide along the start. Euler's error in that would never be forgotten.
            last, now, behind, ahead = (self.lines.initial(np.exp(tau + by)) for by in (-1, 0, -0.01, 0.01))
            u = self._euler(tau, u + (now - last) - (ahead - behind) / 0.02, held)
        return u, tau

    def _euler(self, tau: float, before: Array, held: dict[int, int]) -> Array:
        u, moving = before, list(self.lines.boundary_rows().values())
        for _ in range(60):
            linear = self._linearised(tau, u, u - before)
            matrix, misfit = (
                linear.by_state + linear.by_change,
                self.lines.residual(np.asarray(tau), u, u - before),
            )
            for row, column in held.items():
                matrix[row], misfit[row] = np.arange(len(u)) == column, 0
            sizes = np.abs(matrix * self._scale(u)).max(axis=1)
            try:
                correction = np.linalg.solve(matrix / sizes[:, None], misfit / sizes)
            except np.linalg.LinAlgError:
                break
            u = u - correction / max(1, 3 * np.abs(correction[moving]).max(initial=0))
            if np.abs(correction / self._scale(u)).max() < 1e-5:
                return u
        raise NotConverged("The method of lines found no start that meets the conditions.")
