"""Values, inverses and tables, with the parameters as keywords."""

from collections.abc import Callable, Mapping, Sequence
from keyword import iskeyword
from typing import TYPE_CHECKING, Any

from derive.support.errors import InputError
from derive.support.turns import in_turn
from numeric import values as many_digits
from thiele.publish import tables

if TYPE_CHECKING:
    from derive.catalogue import Subject
    from numeric.values import Value
    from thiele.publish.convergence import Comparison
    from thiele.publish.tables import Table

Inputs = Mapping[str, object] | None


def value(
    result: "Subject",
    inputs: Inputs = None,
    /,
    *,
    digits: int | None = None,
    unit: str | None = None,
    **named: object,
) -> "Value":
    """Compute a result, given by name or as an object, with every digit correct.

    A parameter is a number in SI, text such as "1.8e-5 cm^2/s", or a Pint quantity. One named lambda
    is `lambda_`, or goes in `inputs`.

    >>> str(value("sphere.effectiveness", phi=6, digits=5))
    '0.41667'
    """
    return many_digits.value(result, _joined(inputs, named), digits, unit)


def solve(
    result: "Subject",
    target: object,
    unknown: str,
    inputs: Inputs = None,
    /,
    *,
    digits: int | None = None,
    unit: str | None = None,
    **named: object,
) -> "Value":
    """Find the value of the parameter `unknown` at which a result equals `target`.

    >>> str(solve("sphere.effectiveness", 0.8, "phi", digits=5))
    '2.0421'
    """
    return many_digits.solve(result, target, unknown, _joined(inputs, named), digits, unit)


@in_turn
def table(
    results: "Subject | Sequence[Subject]",
    inputs: Inputs = None,
    /,
    *,
    digits: int | None = None,
    unit: str | None = None,
    **named: object,
) -> "Table":
    """Compute results side by side over a grid. A parameter is one value, a sequence, or a range as typed.

    >>> table("slab.effectiveness", phi=[1, 2], digits=4)["slab.effectiveness"]
    [0.7616, 0.482]
    """
    return tables.table(results, _joined(inputs, named), digits, unit)


@in_turn
def function(result: "Subject") -> Callable[..., Any]:
    """Get the float64 function of a result. It takes the parameters by name, and broadcasts like NumPy.

    >>> function("slab.effectiveness")(phi=[0, 1]).round(4).tolist()
    [1.0, 0.7616]
    """
    from numeric.floats.requirements import physical_function

    return physical_function(result)


@in_turn
def compare(
    result: "Subject",
    values: Any,
    inputs: Inputs = None,
    /,
    *,
    by: Any = None,
    unit: str | None = None,
    **named: object,
) -> "Comparison":
    """Hold a solver's `values` against the true ones, for their errors and the order between meshes.

    Inputs are arrays or numbers in SI, and `unit` is that of the values. `by` gives each value's mesh count
    or step, or names the keyword that does. Values and inputs may also be lists with an item for each mesh.

    >>> compare("film.profile", [0, 0.6], x=[0, 0.5], delta=1)
    The largest error is 0.1, at x = 0.5; the RMS error is 0.0707.
    """
    from thiele.publish import array_errors

    return array_errors.compare(result, values, _joined(inputs, named), by, unit)


def _joined(inputs: Inputs, named: Mapping[str, object]) -> dict[str, object]:
    named = {name[:-1] if iskeyword(name[:-1]) and name[-1] == "_" else name: x for name, x in named.items()}
    for name in named.keys() & (inputs or {}).keys():
        raise InputError(f"{name} is given twice.")
    return {**(inputs or {}), **named}
