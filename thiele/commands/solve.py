"""`thiele solve`."""

from typing import Annotated

import typer

from thiele.commands.common import AsJson
from thiele.commands.value import Digits, Inputs, Unit, inputs_for, print_value


def command(
    goal: Annotated[
        str, typer.Argument(metavar="RESULT=TARGET", help="A result and the value it should have.")
    ],
    unknown: Annotated[str, typer.Option("--for", metavar="NAME", help="The parameter to find.")],
    inputs: Inputs = None,
    digits: Digits = None,
    unit: Unit = None,
    as_json: AsJson = False,
) -> None:
    """Find the parameter that gives a result a target value.

    The target may be left out if the data fix it.

    If several values of the parameter do, all are given. If none does, the attainable range is.

    \b
    thiele solve sphere.effectiveness=0.8 --for phi
    thiele solve penetration.coefficient="0.01 cm/s" --for t D=1.8e-9 --unit ms
    """
    from derive import catalogue
    from numeric.values import solve

    result, equals, target = (part.strip() for part in goal.rpartition("="))
    result = result if equals else target
    record = catalogue.record(result)
    print_value(
        solve(record, target if equals else None, unknown, inputs_for(record, inputs), digits, unit), as_json
    )
