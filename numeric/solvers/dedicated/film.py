"""Film theory with a second-order reaction, by Taylor-series shooting from both faces.

With u = a and v = q b, the equations are u'' = v'' = rate u v, where rate = Ha^2/q, so v - u is linear with
slope E. Call the place where u = v the plane; if v > u throughout, it is the interface. On either side of
the plane the scarcer reactant y obeys, at a distance t from it,

    y'' = rate y (y + gap + E t),

and grows towards the plane. Each side is therefore shot inwards, which is stable and keeps the relative
accuracy of a tiny y, and Newton's method joins the two. Arrays may hold floats or Arb numbers,
which SciPy's integrators do not take.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from flint import arb, ctx, fmpq
from numpy.typing import NDArray

from derive.support.errors import NotConverged
from derive.support.iteration import newton

FilmOutput = Literal["E", "a", "b"]
Array = NDArray[Any]

_MOST_ITERATIONS = 30
_DELTA = 1e-7  # of the forward differences
_TOLERANCE = 1e-8  # the error left is this times the Jacobian's relative error, which is about _DELTA
_FLOAT_AGREEMENT = 1e-10
_MOST_REFINEMENTS = 20
_CHUNK = 512  # keeps the Taylor coefficients in the processor's cache
_TAIL_MARGIN = 1.5  # for a profile, the truncation must also be far from where its tail is attached


@dataclass(frozen=True)
class Resolution:
    digits: int
    margin: float = 1.0
    """How far each shot starts from the plane, as a multiple of the distance at which y is negligible."""

    @property
    def depth(self) -> float:
        """The number of e-folds of decay after which y is negligible."""
        return self.digits * math.log(10)

    @property
    def steps(self) -> int:
        """The number of Taylor steps, each at most 0.6 of the reaction zone's thickness and 1.4 e-folds."""
        # That is a quarter of the way to the nearest pole.
        return math.ceil(self.margin * max((1.5 * self.depth) ** (2 / 3) / 0.6, self.depth / 1.4))

    @property
    def order(self) -> int:
        return math.ceil(1.7 * self.digits) + 1


@dataclass(frozen=True)
class Shots:
    """The two initial value problems. The first axis holds the interface's side, where y is B, then A's."""

    rate: Array
    enhancement: Array
    gap: Array
    width: Array
    """The distance from the plane to the face of the film."""
    length: Array
    """The distance from the plane to the start of the shot: the face, or where the domain is truncated."""
    value: Array
    slope: Array

    def integrate(self, distance: Array, resolution: Resolution) -> tuple[Array, Array]:
        """Return y and its inward slope at this distance from the start of the shot, by Taylor series."""
        step = distance / resolution.steps
        fall, pull = self.enhancement * step, self.rate * step
        value, slope = self.value, self.slope
        series = np.empty((resolution.order + 2, *step.shape), step.dtype)
        for done in range(resolution.steps):
            excess = self.gap + self.enhancement * self.length - fall * done
            series[0], series[1] = value, slope * step
            for k in range(resolution.order):
                term = np.einsum("i...,i...->...", series[: k + 1], series[k::-1]) + excess * series[k]
                if k:
                    term -= fall * series[k - 1]
                term *= pull / (k + 1)
                slope = slope + term
                series[k + 2] = term * step / (k + 2)
            value = series[::-1].sum(axis=0)
        return value, slope


def floats(output: FilmOutput, Ha: Array, q: Array, zeta: Array) -> Array:
    """Return E, a or b for flat arrays of one length. Two resolutions must agree on each value."""
    values = np.empty(Ha.size)
    for start in range(0, Ha.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        with np.errstate(all="ignore"):
            values[part] = _floats(output, Ha[part], q[part], zeta[part])
    return values


def _floats(output: FilmOutput, Ha: Array, q: Array, zeta: Array) -> Array:
    pairs, index = np.unique(Ha + 1j * q, return_inverse=True)
    values, shift = [], np.zeros(1)
    for digits in (11, 13) if output == "E" else (15, 17):
        # The unknowns move with the truncation, but their distance from the guess hardly does.
        resolution = _resolution(output, digits)
        guess = _first_guess(pairs.real, pairs.imag, resolution)
        unknowns, _ = _solve(pairs.real, pairs.imag, guess + shift, resolution)
        shift = unknowns - guess
        shots = _shots(Ha, q, unknowns[:, index], resolution)
        values.append(_value(output, shots, q, zeta, resolution))
    first, second = values
    agreed = np.abs(first - second) <= _FLOAT_AGREEMENT * second + np.finfo(float).tiny
    if not agreed.all():
        raise _not_converged(Ha[~agreed][0], q[~agreed][0])
    # Rounding must not carry a value past what is physically possible.
    return np.clip(second, 1, 1 + q) if output == "E" else np.minimum(second, 1)


def converged(output: FilmOutput, Ha: Fraction, q: Fraction, zeta: Fraction, digits: int) -> arb:
    """Return the value at the finer of two resolutions that agree to two digits more than `digits`."""
    # A tail's exponent, up to Ha or Ha/sqrt(q), multiplies every error.
    spare = 0 if output == "E" else math.ceil(math.log10(1 + Ha) + math.log10(1 + Ha / math.sqrt(q)) / 2)
    with ctx.workdps(digits + spare + 60):
        resolutions = (_resolution(output, max(digits, 10) + spare + more) for more in (4, 7, 14, 24))
        for first, second in pairwise(_refined(output, Ha, q, zeta, each) for each in resolutions):
            if abs(first - second) <= second / 10 ** (digits + 2):
                return second
    raise _not_converged(float(Ha), float(q))


def _refined(output: FilmOutput, Ha: Fraction, q: Fraction, zeta: Fraction, resolution: Resolution) -> arb:
    """Solve in floats, then iterate with Arb's residuals and the float Jacobian: six digits each time."""
    rounded = np.array([float(Ha)]), np.array([float(q)])
    exact_Ha, exact_q, exact_zeta = (np.array([arb(fmpq(*x.as_integer_ratio()))]) for x in (Ha, q, zeta))
    with np.errstate(all="ignore"):
        start, inverses = _solve(*rounded, _first_guess(*rounded, resolution), resolution)

    def correction(unknowns: Array) -> tuple[Array, arb]:
        step = _midpoints((inverses * _residual(exact_Ha, exact_q, unknowns, resolution)).sum(axis=1))
        return step, reduce(arb.max, np.abs(step).flat)

    if np.isfinite(start).all():
        tolerance = 10.0 ** (4 - resolution.digits)
        unknowns, has_converged = newton(
            _midpoints(start), correction, tolerance, _MOST_REFINEMENTS, lambda x, step: _midpoints(x - step)
        )
        if has_converged:
            shots = _shots(exact_Ha, exact_q, unknowns, resolution)
            return _value(output, shots, exact_q, exact_zeta, resolution)[0].mid()
    raise _not_converged(float(Ha), float(q))


def _shots(Ha: Array, q: Array, unknowns: Array, resolution: Resolution) -> Shots:
    """Set up both shots from the unknowns: log(v(0)/E), and log(A's initial slope/its estimate)."""
    rate = Ha * Ha / q
    ratio = np.exp(unknowns[0])
    enhancement = (1 + q) / (1 + ratio)
    interface = ratio * enhancement
    zero = 0 * q * ratio
    inside = interface < 1
    gap = np.stack([zero, np.where(inside, zero, interface - 1)])
    width = np.where(inside, np.stack([1 - interface, q + zero]) / enhancement, np.stack([zero, zero + 1]))
    length = _decay_length(rate, enhancement, gap, width, resolution.depth, resolution.margin)
    slope = np.exp(unknowns[1]) * enhancement / np.cosh(_e_folds(rate, enhancement, gap[1], length[1]))
    return Shots(rate, enhancement, gap, width, length, np.stack([interface, zero]), np.stack([zero, slope]))


def _decay_length(
    rate: Array, enhancement: Array, gap: Array, width: Array, depth: float, margin: float
) -> Array:
    """Return `margin` times a distance over which y decays by `depth` e-folds, but at most the width."""
    inverse = np.maximum(np.sqrt(rate * gap) / depth, (rate * enhancement / (1.5 * depth) ** 2) ** (1 / 3))
    return width / np.maximum(1, width * inverse / margin)


def _e_folds(rate: Array, enhancement: Array, gap: Array, length: Array) -> Array:
    """Integrate sqrt(rate (gap + E t)) over the length, which is the WKB estimate of y's decay."""
    near, far = np.sqrt(gap), np.sqrt(gap + enhancement * length)
    return np.sqrt(rate) * length * (far + near * near / (far + near)) * 2 / 3


def _residual(Ha: Array, q: Array, unknowns: Array, resolution: Resolution) -> Array:
    """Return the shots' mismatch in value and slope at the plane, as logarithms, which are nearly linear."""
    shots = _shots(Ha, q, unknowns, resolution)
    value, slope = shots.integrate(shots.length, resolution)
    wanted = np.where(shots.value[0] < 1, value[0], 1)
    return np.log(np.stack([value[1] / wanted, (slope[0] + slope[1]) / shots.enhancement]))


def _first_guess(Ha: Array, q: Array, resolution: Resolution) -> Array:
    """Estimate the unknowns from E^2 = 1 + Ha^2 b(0), with b(0) lowered by its decay through A."""
    rate = Ha * Ha / q
    linear = 2 * (1 + q) + rate
    root = np.sqrt(4 + rate * (4 * (1 + q) + rate))
    interface = 2 * q * (2 + q) / (linear + root)
    enhancement = np.sqrt(1 + rate * interface)
    width = np.maximum(1 - interface, 1e-300) / enhancement
    length = _decay_length(rate, enhancement, 0 * q, width, resolution.depth, resolution.margin)
    # Too high a shot would blow up.
    interface /= np.cosh(_e_folds(rate, enhancement, 0 * q, length))
    return np.stack([np.log(interface / enhancement), 0 * q - 0.5])


def _solve(Ha: Array, q: Array, start: Array, resolution: Resolution) -> tuple[Array, Array]:
    """Return the unknowns, which are NaN where Newton's method failed, and the inverse Jacobians."""
    inverses = np.empty((2, 2, q.size))
    deltas = _DELTA * np.array([[0, 1, 0], [0, 0, 1]])[:, :, None]
    active = np.arange(q.size)

    def correction(unknowns: Array) -> tuple[Array, float]:
        nonlocal active
        residuals = _residual(Ha[active], q[active], unknowns[:, None, active] + deltas, resolution)
        (a, b), (c, d) = (residuals[:, 1:] - residuals[:, :1]) / _DELTA
        inverses[:, :, active] = np.array([[d, -b], [-c, a]]) / (a * d - b * c)
        step = (inverses[:, :, active] * residuals[:, 0]).sum(axis=1)
        norms, damped = np.abs(step).max(axis=0), np.zeros_like(unknowns)
        # Far from the root, stop short of it: the full step overshoots into a pole.
        damped[:, active] = step * np.where(norms > 1, 0.7, 1)
        active = active[norms >= _TOLERANCE]
        return damped, np.fmax.reduce(norms, initial=0)

    unknowns, _ = newton(start, correction, _TOLERANCE, _MOST_ITERATIONS)
    unknowns[:, active] = np.nan
    return unknowns, inverses


def _midpoints(numbers: Array) -> Array:
    return np.frompyfunc(lambda number: arb(number).mid(), 1, 1)(numbers)


def _resolution(output: FilmOutput, digits: int) -> Resolution:
    return Resolution(digits, 1.0 if output == "E" else _TAIL_MARGIN)


def _value(output: FilmOutput, shots: Shots, q: Array, zeta: Array, resolution: Resolution) -> Array:
    if output == "E":
        return shots.enhancement
    # Measure from the nearer face, where the plane's place is known to full relative accuracy.
    beyond = np.where(shots.width[0] < 0.5, zeta - shots.width[0], shots.width[1] - (1 - zeta))
    on_a = ~(beyond < 0)
    side = (on_a.astype(int), np.arange(zeta.size))
    from_plane, from_face = np.abs(beyond), np.where(on_a, 1 - zeta, zeta)
    reach = _decay_length(shots.rate, shots.enhancement, shots.gap, shots.width, resolution.depth, 1.0)
    anchor, length, width = reach[side], shots.length[side], shots.width[side]
    in_tail = (from_plane > anchor) & (anchor < width)
    distance = np.where(in_tail, length - anchor, np.where(length < width, length - from_plane, from_face))
    scarce = shots.integrate(np.stack([distance, distance]), resolution)[0][side]
    gap = shots.gap[side]
    for i in np.flatnonzero(in_tail):
        places = (from_plane[i], from_face[i]), (anchor[i], width[i] - anchor[i])
        scarce[i] = _tail_ratio(shots.rate[i], shots.enhancement[i], gap[i], on_a[i], places) * scarce[i]
    plentiful = scarce + gap + shots.enhancement * from_plane
    return np.where(on_a, scarce, plentiful) if output == "a" else np.where(on_a, plentiful, scarce) / q


def _tail_ratio(
    rate: arb, enhancement: arb, gap: arb, vanishes: bool, places: tuple[tuple[arb, arb], ...]
) -> arb:
    """Return the ratio of y at two places, each given by its distances from the plane and from the face.

    In the tail y^2 is negligible, which leaves Airy's equation. At its face A vanishes and B has no slope.
    """
    with ctx.workprec(ctx.prec + 400):
        slope = (arb(rate) * enhancement).mid().root(3)
        shapes = []
        for from_plane, from_face in places:
            x = (slope * (arb(gap) / enhancement + from_plane).mid()).mid()
            ai, _, bi, _ = x.airy()
            face = (x + slope * from_face).mid().airy()
            face_ai, face_bi = face[0::2] if vanishes else face[1::2]
            shapes.append((ai * face_bi - bi * face_ai) / face_bi)
        return (shapes[0] / shapes[1]).mid()


def _not_converged(Ha: float, q: float) -> NotConverged:
    return NotConverged(f"The film equations did not converge at Ha = {Ha:g}, E_inf - 1 = {q:g}.")
