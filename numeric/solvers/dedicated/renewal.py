"""Surface renewal with a second-order reaction: the coupled transient equations, by the method of lines.

With the reaction's own time tau = Ha^2 t, s = log(tau) and eta = x/(2 sqrt(t)), Ha drops out:

    a_s = a''/4 + eta a'/2 - tau a b,        b_s = r b''/4 + eta b'/2 - tau (r/q) a b.

The start is smooth, and one integration serves every Ha. It carries along H, the uptake so far over that
without reaction, which is Higbie's enhancement factor. Danckwerts' is an average of H.
"""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import LSODA
from scipy.interpolate import make_interp_spline
from scipy.optimize import brentq
from scipy.special import erf, erfc, erfcx

from derive.support.errors import NotConverged

Floats = NDArray[np.float64]
History = Callable[[Floats], Floats]

_AGREEMENT, _ROUGH_AGREEMENT = 3e-9, 3e-5
# Pairs of nodes and the integrator's tolerance. Both tighten, so agreement tests both.
_RESOLUTIONS = ((56, 2e-11), (72, 1e-11), (92, 6e-12), (116, 4e-12), (144, 3e-12), (176, 2e-12))
_ROUGH_RESOLUTIONS = ((32, 1e-7), (40, 3e-8), *_RESOLUTIONS)
_MOST_STEPS = 10_000
_MOST_JACOBIANS = 1_000
_FIRST_TIME = 1e-12


@dataclass(frozen=True)
class AgeDistribution:
    """A quadrature rule: the enhancement factor is a weighted sum of H at ages in units of D_A/k_L^2."""

    times: Floats
    weights: Floats


def _exponential_ages() -> AgeDistribution:
    # The mean of the flux over exp(-t), by parts; the trapezoid rule in log t converges geometrically.
    times = np.exp(np.arange(-18, 3.45, 0.1))
    return AgeDistribution(times, 0.1 * 2 / math.sqrt(math.pi) * times**1.5 * np.exp(-times))


HIGBIE = AgeDistribution(np.array([4 / math.pi]), np.ones(1))
DANCKWERTS = _exponential_ages()


def enhancement(ages: AgeDistribution, Ha: Floats, q: float, r: float, rough: bool) -> Floats:
    """Return the enhancement for each Ha at one q and r, from the first two resolutions that agree.

    They must agree all the way up to the largest Ha, since each value rests on the history before it.
    """
    smaller_Ha = Ha.max() * np.geomspace(1e-5, 1, 60)
    log_scale = 2 * np.log(np.maximum(np.concatenate([Ha, smaller_Ha]), 1e-150))
    last = max(log_scale.max() + math.log(ages.times[-1]), 0.0)
    previous = np.full(log_scale.shape, np.nan)
    for nodes, tolerance in _ROUGH_RESOLUTIONS if rough else _RESOLUTIONS:
        history = _uptake_history(_grid(nodes, q, r, float(Ha.max())), q, r, last, tolerance)
        if history is None:
            continue
        current = np.zeros(log_scale.shape)
        for time, weight in zip(ages.times, ages.weights, strict=True):
            current += weight * history(log_scale + math.log(time))
        if np.all(np.abs(current - previous) <= (_ROUGH_AGREEMENT if rough else _AGREEMENT) * current):
            return np.maximum(current[: Ha.size], 1.0)
        previous = current
    raise NotConverged(
        f"No two resolutions agree at Ha = {Ha.max():g}, q = {q:g}, r = {r:g}. "
        "The solver is made for Ha up to 100, q from 0.01 and r from 0.1 to 10."
    )


def _grid(nodes: int, q: float, r: float, Ha: float) -> tuple[Floats, Floats]:
    """Return Chebyshev points, clustered at the reaction plane by a sinh map, and the matrix d/d(eta)."""
    root_r = math.sqrt(r)
    plane = math.exp(
        brentq(
            lambda x: np.log(erf(np.exp(x)) / erfcx(np.exp(x) / root_r) * q / root_r) + np.exp(2 * x), -700, 4
        )
    )
    gradient = 2 / math.sqrt(math.pi) * math.exp(-(plane**2)) / erf(plane)
    Ha = max(Ha, 1.0)
    zone = (q / (4 * gradient)) ** (1 / 3) / Ha ** (2 / 3)
    width = min(2 * zone, plane + 4 / Ha, 1.0, 2 * root_r)
    far = math.hypot(plane, 5.5 * max(1, root_r))

    angles = np.pi * np.arange(nodes + 1) / nodes
    low, high = math.asinh(-plane / width), math.asinh((far - plane) / width)
    mapped = low + (high - low) * np.sin(angles / 2) ** 2
    signs = (-1.0) ** np.arange(nodes + 1)
    signs[[0, -1]] *= 2
    apart = np.sin((angles[:, None] + angles) / 2) * np.sin((angles[:, None] - angles) / 2)
    derivative = np.outer(signs, 1 / signs) / (apart + np.eye(nodes + 1))
    derivative -= np.diag(derivative.sum(axis=1))
    return plane + width * np.sinh(mapped), derivative / (width * (high - low) * np.cosh(mapped))[:, None]


def _uptake_history(
    grid: tuple[Floats, Floats], q: float, r: float, last: float, tolerance: float
) -> History | None:
    """Integrate up to s = `last`, and return H as a function of s, or None if the integrator fails."""
    eta, first = grid
    second, drift = first @ first, eta[:, None] * first / 2
    inner, count = slice(1, -1), len(eta) - 2
    for_a, for_b = second / 4 + drift, r * second / 4 + drift
    # The state is a, 1 - b and H. The ends are eliminated: a is 1 and 0, and 1 - b is flat and 0.
    a, used = slice(0, count), slice(count, -1)
    linear, constant = np.zeros((2 * count + 1, 2 * count + 1)), np.zeros(2 * count + 1)
    linear[a, a], constant[a] = for_a[inner, inner], for_a[inner, 0]
    linear[used, used] = for_b[inner, inner] - np.outer(for_b[inner, 0], first[0, inner]) / first[0, 0]
    flux = -math.sqrt(math.pi) / 4 * first[0]
    linear[-1, a], linear[-1, -1], constant[-1] = flux[inner], -0.5, flux[0]
    on_a, on_b = np.arange(count), count + np.arange(count)

    def right_side(s: float, state: Floats) -> Floats:
        rate = math.exp(s) * state[a] * (1 - state[used])
        total = linear @ state + constant
        total[a] -= rate
        total[used] += r / q * rate
        return total

    def jacobian(s: float, state: Floats) -> Floats:
        matrix = linear.copy()
        for rows, share in ((on_a, -math.exp(s)), (on_b, math.exp(s) * r / q)):
            matrix[rows, on_a] += share * (1 - state[used])
            matrix[rows, on_b] -= share * state[a]
        return matrix

    start = math.log(_FIRST_TIME * min(1, q / r))
    spacing = 4 / count
    times = np.arange(start, last + 5 * spacing, spacing)
    # From a quiet start LSODA may never notice the stiffness. This perturbation shows it, and soon decays.
    perturbation = 50 * tolerance * (-1) ** np.arange(count)
    initial = np.concatenate([erfc(eta[inner]) + perturbation, np.zeros(count), [1.0]])
    integrator = LSODA(right_side, start, initial, times[-1], jac=jacobian, rtol=tolerance, atol=tolerance)
    uptakes = [1.0]
    with warnings.catch_warnings(action="ignore"):  # a failure is seen in the status
        for _ in range(_MOST_STEPS):
            if integrator.status != "running" or integrator.njev > _MOST_JACOBIANS:
                break
            integrator.step()
            passed = times[len(uptakes) : np.searchsorted(times, integrator.t, "right")]
            if passed.size:
                uptakes.extend(integrator.dense_output()(passed)[-1])
    if integrator.status != "finished" or not np.all(np.isfinite(uptakes)):
        return None
    spline = make_interp_spline(times, uptakes, k=7)
    return lambda s: np.where(s > start, spline(np.maximum(s, start)), 1.0)
