"""Solvers written for one built-in problem each. A result's `solver` names one of them."""

from collections.abc import Mapping
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from derive.support.errors import InputError, NotConverged, unknown_name
from derive.support.turns import in_turn

if TYPE_CHECKING:
    from numeric.solvers.dedicated.film import FilmOutput

_FILM: dict[str, "FilmOutput"] = {
    "second_order.film": "E",
    "second_order.film_a": "a",
    "second_order.film_b": "b",
}
_RENEWAL = ("second_order.higbie", "second_order.danckwerts")
_DOMAINS = {
    "Ha": ("[0, inf)", lambda Ha: (Ha >= 0) & (Ha < np.inf)),
    "E_inf": ("(1, inf)", lambda E_inf: (E_inf > 1) & (E_inf < np.inf)),
    "q": ("(0, inf)", lambda q: (q > 0) & (q < np.inf)),
    "r": ("(0, inf)", lambda r: (r > 0) & (r < np.inf)),
    "zeta": ("[0, 1]", lambda zeta: (zeta >= 0) & (zeta <= 1)),
}
_LARGEST = 10**60


def most_digits(solver: str) -> int:
    _check_name(solver)
    return 50 if solver in _FILM else 8


def promised_range(solver: str, parameter: str) -> tuple[float, float]:
    """Return the range in which accuracy is tested, as distances from the low end of the domain."""
    Ha = (1e-3, 1e4 if solver in _FILM else 100)
    return {"Ha": Ha, "E_inf": (1e-2, 1e5), "q": (1e-2, 1e5), "r": (0.1, 10)}[parameter]


def floats(solver: str, **arrays: ArrayLike) -> NDArray[np.float64]:
    """Solve for arrays, which are broadcast: to 1e-10 for the film, and to 8 digits for surface renewal."""
    return _floats(solver, arrays, rough=False)


def sketch(solver: str, **arrays: ArrayLike) -> NDArray[np.float64]:
    """Solve as `floats` does, but only to 5 digits where that is quicker, for plots and surveys."""
    return _floats(solver, arrays, rough=True)


@in_turn
def _floats(solver: str, arrays: Mapping[str, ArrayLike], rough: bool) -> NDArray[np.float64]:
    broadcast = np.broadcast_arrays(*(np.asarray(array, float) for array in arrays.values()))
    flat = {name: array.ravel() for name, array in zip(arrays, broadcast, strict=True)}
    _check(solver, flat)
    if solver in _FILM:
        from numeric.solvers.dedicated import film

        values = film.floats(_FILM[solver], flat["Ha"], flat["E_inf"] - 1, flat.get("zeta", flat["Ha"]))
    else:
        from numeric.solvers.dedicated import renewal

        ages = renewal.HIGBIE if solver == "second_order.higbie" else renewal.DANCKWERTS
        values = np.empty(flat["Ha"].size)
        pairs, index = np.unique(flat["q"] + 1j * flat["r"], return_inverse=True)
        for number, pair in enumerate(pairs):
            chosen = index == number
            values[chosen] = renewal.enhancement(ages, flat["Ha"][chosen], pair.real, pair.imag, rough)
    return values.reshape(broadcast[0].shape)


@in_turn
def converged(solver: str, inputs: Mapping[str, Fraction], digits: int) -> Decimal:
    """Return the value rounded to `digits` significant digits, on which two resolutions agree."""
    _check(solver, {name: np.array([value]) for name, value in inputs.items()})
    if digits > most_digits(solver):
        raise InputError(f"{solver} can be given to at most {most_digits(solver)} digits.")
    if solver in _FILM:
        from numeric.solvers.dedicated import film

        ball = film.converged(
            _FILM[solver], inputs["Ha"], inputs["E_inf"] - 1, inputs.get("zeta", Fraction()), digits
        )
        mantissa, _, exponent = ball.mid_rad_10exp(digits + 5)
        if exponent < MIN_EMIN:
            raise NotConverged(f"{solver} is too small to write here: about 1e{exponent}.")
        text = f"{mantissa}e{exponent}" if mantissa else "0"
    else:
        text = f"{floats(solver, **{name: float(value) for name, value in inputs.items()}):.15e}"
    return Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX).create_decimal(text)


def _check_name(solver: str) -> None:
    if solver not in (*_FILM, *_RENEWAL):
        raise unknown_name("solver", solver, (*_FILM, *_RENEWAL))


def _check(solver: str, inputs: Mapping[str, NDArray]) -> None:
    _check_name(solver)
    names = ["Ha", "q", "r"] if solver in _RENEWAL else ["Ha", "E_inf"] + ["zeta"] * (_FILM[solver] != "E")
    if set(inputs) != set(names):
        raise InputError(f"{solver} takes {', '.join(names)}.")
    for name, values in inputs.items():
        domain, holds = _DOMAINS[name]
        if not np.all(holds(values)):
            raise InputError(f"{name} must lie in {domain}.")
        size = values - 1 if name == "E_inf" else values
        if np.any(size > _LARGEST) or (name not in ("Ha", "zeta") and np.any(size < 1 / _LARGEST)):
            raise NotConverged(f"{name} is too extreme for the solver of {solver}.")
