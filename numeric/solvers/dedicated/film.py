"""The second-order film's enhancement factor and profiles, in floats or to many digits."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Literal

import numpy as np
from flint import arb, ctx, fmpq

from derive.support.errors import NotConverged
from numeric.solvers.dedicated.shooting import (
    Array,
    Resolution,
    Sides,
    correction,
    first_guess,
    mismatch,
    newton,
    sides,
)

Wanted = Literal["E", "a", "b"]

_FLOAT_AGREEMENT = 1e-10
_MOST_REFINEMENTS = 20
_CHUNK = 512  # keeps the Taylor coefficients in the processor's cache
_TAIL_MARGIN = 1.5  # a profile's false face must also be far from where its tail is attached


def floats(wanted: Wanted, Ha: Array, q: Array, zeta: Array) -> Array:
    """For flat arrays of one length."""
    values = np.empty(Ha.size)
    for start in range(0, Ha.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        with np.errstate(all="ignore"):
            values[part] = _floats(wanted, Ha[part], q[part], zeta[part])
    return values


def _floats(wanted: Wanted, Ha: Array, q: Array, zeta: Array) -> Array:
    pairs, index = np.unique(Ha + 1j * q, return_inverse=True)
    values, shift = [], np.zeros(1)
    for digits in (11, 13) if wanted == "E" else (15, 17):
        # The unknowns move with the false faces, but their distance from the guess hardly does.
        resolution = _resolution(wanted, digits)
        guess = first_guess(pairs.real, pairs.imag, resolution)
        unknowns, _ = newton(pairs.real, pairs.imag, guess + shift, resolution)
        shift = unknowns - guess
        values.append(_value(wanted, sides(Ha, q, unknowns[:, index], resolution), q, zeta, resolution))
    first, second = values
    agreed = np.abs(first - second) <= _FLOAT_AGREEMENT * second + np.finfo(float).tiny
    if not agreed.all():
        raise _not_converged(Ha[~agreed][0], q[~agreed][0])
    # Rounding must not carry a value past what is physically possible.
    return np.clip(second, 1, 1 + q) if wanted == "E" else np.minimum(second, 1)


def converged(wanted: Wanted, Ha: Fraction, q: Fraction, zeta: Fraction, digits: int) -> arb:
    """The finer of two resolutions, which agree to two digits more than were asked for."""
    # A tail's exponent, up to Ha or Ha/sqrt(q), multiplies every error.
    spare = 0 if wanted == "E" else math.ceil(math.log10(1 + Ha) + math.log10(1 + Ha / math.sqrt(q)) / 2)
    with ctx.workdps(digits + spare + 60):
        resolutions = (_resolution(wanted, max(digits, 10) + spare + more) for more in (4, 7, 14, 24))
        for first, second in pairwise(_refined(wanted, Ha, q, zeta, each) for each in resolutions):
            if abs(first - second) <= second / 10 ** (digits + 2):
                return second
    raise _not_converged(float(Ha), float(q))


def _refined(wanted: Wanted, Ha: Fraction, q: Fraction, zeta: Fraction, resolution: Resolution) -> arb:
    """Solve in floats, then correct with exact residuals: the float Jacobian gains six digits a time."""
    near_Ha, near_q = np.array([float(Ha)]), np.array([float(q)])
    with np.errstate(all="ignore"):
        start, inverses = newton(near_Ha, near_q, first_guess(near_Ha, near_q, resolution), resolution)
    if np.isfinite(start).all():
        exact_Ha, exact_q, exact_zeta = (np.array([arb(fmpq(*x.as_integer_ratio()))]) for x in (Ha, q, zeta))
        unknowns = _midpoints(start)
        for _ in range(_MOST_REFINEMENTS):
            step = _midpoints(correction(inverses, mismatch(exact_Ha, exact_q, unknowns, resolution)))
            unknowns = _midpoints(unknowns - step)
            if np.all(np.abs(step) < 10.0 ** (4 - resolution.digits)):
                shots = sides(exact_Ha, exact_q, unknowns, resolution)
                return _value(wanted, shots, exact_q, exact_zeta, resolution)[0].mid()
    raise _not_converged(float(Ha), float(q))


def _midpoints(numbers: Array) -> Array:
    return np.frompyfunc(lambda number: arb(number).mid(), 1, 1)(numbers)


def _resolution(wanted: Wanted, digits: int) -> Resolution:
    return Resolution(digits, 1.0 if wanted == "E" else _TAIL_MARGIN)


def _value(wanted: Wanted, shots: Sides, q: Array, zeta: Array, resolution: Resolution) -> Array:
    if wanted == "E":
        return shots.enhancement
    # Measure from the nearer face, where the plane's place is known to full relative accuracy.
    beyond = np.where(shots.room[0] < 0.5, zeta - shots.room[0], shots.room[1] - (1 - zeta))
    on_a = ~(beyond < 0)
    side = (on_a.astype(int), np.arange(zeta.size))
    apart, from_face = np.abs(beyond), np.where(on_a, 1 - zeta, zeta)
    anchor, length, room = shots.reach(resolution.depth)[side], shots.length[side], shots.room[side]
    in_tail = (apart > anchor) & (anchor < room)
    distance = np.where(in_tail, length - anchor, np.where(length < room, length - apart, from_face))
    scarce = shots.march(np.stack([distance, distance]), resolution)[0][side]
    gap = shots.gap[side]
    for i in np.flatnonzero(in_tail):
        places = (apart[i], from_face[i]), (anchor[i], room[i] - anchor[i])
        scarce[i] = _tail_ratio(shots.rate[i], shots.enhancement[i], gap[i], on_a[i], places) * scarce[i]
    plentiful = scarce + gap + shots.enhancement * apart
    return np.where(on_a, scarce, plentiful) if wanted == "a" else np.where(on_a, plentiful, scarce) / q


def _tail_ratio(
    rate: arb, enhancement: arb, gap: arb, vanishes: bool, places: tuple[tuple[arb, arb], ...]
) -> arb:
    """y at one place over y at another, each given by its distances from the plane and from the face.

    Out here y^2 is nothing, which leaves Airy's equation. At its face A vanishes and B is level.
    """
    with ctx.workprec(ctx.prec + 400):
        slope = (arb(rate) * enhancement).mid().root(3)
        shapes = []
        for apart, from_face in places:
            x = (slope * (arb(gap) / enhancement + apart).mid()).mid()
            ai, _, bi, _ = x.airy()
            face = (x + slope * from_face).mid().airy()
            face_ai, face_bi = face[0::2] if vanishes else face[1::2]
            shapes.append((ai * face_bi - bi * face_ai) / face_bi)
        return (shapes[0] / shapes[1]).mid()


def _not_converged(Ha: float, q: float) -> NotConverged:
    return NotConverged(f"The film equations did not converge at Ha = {Ha:g}, E_inf - 1 = {q:g}.")
