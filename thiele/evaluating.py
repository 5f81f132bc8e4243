"""Values, inverses and tables, with the parameters as keywords."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from derive.support.errors import InputError
from numeric import digits as many_digits
from numeric import tables

if TYPE_CHECKING:
    from numeric.digits import Value
    from numeric.tables import Table

Inputs = Mapping[str, object] | None


def value(
    result: str,
    inputs: Inputs = None,
    /,
    *,
    digits: int | None = None,
    unit: str | None = None,
    **named: object,
) -> "Value":
    """A result's value, with every digit correct.

    A parameter is a number in SI, text such as "1.8e-5 cm^2/s", or a Pint quantity. Those whose names
    cannot be keywords go in `inputs`.

    >>> str(value("sphere.effectiveness", phi=6, digits=5))
    '0.41667'
    """
    return many_digits.value(result, _joined(inputs, named), digits, unit)


def solve(
    result: str,
    target: object,
    unknown: str,
    inputs: Inputs = None,
    /,
    *,
    digits: int | None = None,
    unit: str | None = None,
    **named: object,
) -> "Value":
    """The value of the parameter `unknown` at which a result equals `target`.

    >>> str(solve("sphere.effectiveness", 0.8, "phi", digits=5))
    '2.0421'
    """
    return many_digits.solve(result, target, unknown, _joined(inputs, named), digits, unit)


def table(
    results: str | Sequence[str],
    inputs: Inputs = None,
    /,
    *,
    digits: int | None = None,
    unit: str | None = None,
    **named: object,
) -> "Table":
    """Results side by side over a grid. A parameter is one value, a sequence, or a range as typed."""
    return tables.table(results, _joined(inputs, named), digits, unit)


def function(result: str) -> Callable[..., Any]:
    """The float64 function of any result, a problem file's included. It broadcasts like NumPy's."""
    from numeric import floats

    return floats.function(result)


def _joined(inputs: Inputs, named: Mapping[str, object]) -> dict[str, object]:
    for name in named.keys() & (inputs or {}).keys():
        raise InputError(f"{name} is given twice.")
    return {**(inputs or {}), **named}
