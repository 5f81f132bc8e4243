"""Measure each generated function beside plain lambdify, and rewrite the table that ends docs/accuracy.md."""

import math
from pathlib import Path

import numpy as np
from sympy import lambdify

from derive import catalogue
from numeric.floats import function
from numeric.floats.accuracy import Sweep

PAGE = Path(__file__).parents[2] / "docs" / "accuracy.md"
HEADING = "| Result | Generated | Plain `lambdify` |\n| --- | --- | --- |\n"
POINTS = 1000


def row(name):
    result = catalogue.result(name)
    sweep = Sweep(result, POINTS)
    plain = "needs a root"
    if not result.roots:
        with np.errstate(all="ignore"):
            values = lambdify(result.parameters, result.expression, ["scipy", "numpy"])(
                *sweep.columns.values()
            )
        error = sweep.worst(values).error
        failed = np.mean(~np.isfinite(values))
        plain = f"{error:.1e}" if math.isfinite(error) else f"NaN or infinite at {failed:.1%} of the points"
    return f"| {name} | {sweep.worst(function(name)(**sweep.columns)).error:.1e} | {plain} |\n"


if __name__ == "__main__":
    table = "".join(row(record.name) for record in catalogue.core() if record.forms)
    PAGE.write_text(
        PAGE.read_text(encoding="utf-8").partition(HEADING)[0] + HEADING + table, encoding="utf-8"
    )
