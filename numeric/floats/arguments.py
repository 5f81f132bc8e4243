"""Turn what a caller passes into float64 arrays, and hold them against their domains."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from derive.support.errors import InputError

Floats = NDArray[np.float64]
"""The value of a function, which is a scalar float64 where every argument is a scalar."""

End = float | Callable[..., Any]
"""An end of a domain is a number, or a function of the other arguments by name."""


class FloatParameter(NamedTuple):
    """A parameter of a float64 function, with the domain that its values must lie in."""

    name: str
    domain: str
    """The interval as text, such as "[0, L)". Its brackets say which ends belong to it."""
    low: End
    high: End

    def holds(self, values: Any, others: Mapping[str, Any]) -> Any:
        low, high = (end(**others) if callable(end) else end for end in (self.low, self.high))
        above = values >= low if self.domain[0] == "[" else values > low
        return above & (values <= high if self.domain[-1] == "]" else values < high)

    @property
    def is_fixed(self) -> bool:
        return not (callable(self.low) or callable(self.high))


Arguments = Mapping[FloatParameter, ArrayLike]


def arrays_of(given: Mapping[str, ArrayLike]) -> tuple[dict[str, Floats], tuple[int, ...]]:
    """Return the float64 arrays by name, and the shape that they broadcast to."""
    arrays = {name: _array(name, values) for name, values in given.items()}
    try:
        return arrays, np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"The arguments do not broadcast together: {shapes}.") from None


def checked_arrays(arguments: Arguments) -> tuple[dict[str, Floats], tuple[int, ...]]:
    """Return what `arrays_of` does, or raise if a value lies outside its domain."""
    arrays, shape = arrays_of({parameter.name: given for parameter, given in arguments.items()})
    check_domains(arguments, arrays)
    return arrays, shape


def point_at(arrays: Mapping[str, Floats], shape: tuple[int, ...], row: int) -> dict[str, Fraction]:
    """Return the exact arguments at one flat index of the broadcast arrays."""
    return {name: Fraction(np.broadcast_to(array, shape).flat[row]) for name, array in arrays.items()}


def arrays_at(arrays: Mapping[str, Floats], chosen: Any) -> dict[str, Floats]:
    """Select the points of a mask. An argument that does not vary stays one number."""
    return {
        name: array.ravel() if array.size == 1 else np.broadcast_to(array, chosen.shape)[chosen]
        for name, array in arrays.items()
    }


def _array(name: str, given: Any) -> Floats:
    # NumPy would drop a unit, a mask or an imaginary part and carry on.
    if hasattr(type(given), "units") or hasattr(getattr(given, "dtype", None), "units"):
        raise InputError(f"{name} carries a unit. Give bare SI numbers here, or use thiele.value.")
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        raise InputError(f"{name} has masked entries. Fill or remove them first.")
    try:
        array = np.asarray(given)
        if array.dtype.kind in "fiubO" and given is not None:
            return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a real number, or an array of real numbers.")


def check_domains(parameters: Iterable[FloatParameter], arrays: Mapping[str, Floats]) -> None:
    # Fixed ends first: with L = -1 the fault is in L, not in 0 <= z <= L.
    for parameter in sorted(parameters, key=lambda parameter: not parameter.is_fixed):
        values = arrays[parameter.name]
        if not values.size or _is_plainly_inside(parameter, values, arrays):
            continue
        with np.errstate(all="ignore"):
            inside = parameter.holds(values, arrays)
        if not inside.all():
            stray = np.broadcast_to(values, inside.shape)[~inside][0]
            raise InputError(f"{parameter.name} = {stray} is outside its domain, {parameter.domain}.")


def _is_plainly_inside(parameter: FloatParameter, values: Floats, arrays: Mapping[str, Floats]) -> bool:
    """Test a fixed domain in few passes over the array, as each costs half as much as a short formula."""
    if callable(parameter.low) or callable(parameter.high):
        return False
    if parameter.low < 0:
        return bool(parameter.holds(values.min(), arrays) and parameter.holds(values.max(), arrays))
    # Read as unsigned integers, NaN and negative numbers are larger than infinity.
    largest = values.view(np.uint64).max().view(np.float64)
    if np.signbit(largest) or not parameter.holds(largest, arrays):
        return False
    return parameter.domain.startswith("[0,") or bool(parameter.holds(values.min(), arrays))
