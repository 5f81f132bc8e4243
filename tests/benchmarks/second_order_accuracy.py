"""Worst errors of the second-order solvers over their stated ranges. Run it as a script; it takes minutes."""

from fractions import Fraction
from itertools import product
from unittest.mock import patch

import numpy as np

from numeric.solvers.dedicated import converged, floats, renewal


def points(low, high, count):
    """The corners, and points spread evenly in the logarithms."""
    inside = np.random.default_rng(0).uniform(low, high, (count, len(low)))
    return 10 ** np.vstack([list(product(*zip(low, high, strict=True))), inside])


def film(solver, count, digits):
    Ha, q = points((-3, -2), (4, 5), count).T
    inputs = {"Ha": Ha, "E_inf": 1 + q}
    if solver != "second_order.film":
        inputs["zeta"] = np.random.default_rng(1).uniform(size=len(q)) ** 3
    rows = ({name: Fraction(column[i]) for name, column in inputs.items()} for i in range(len(q)))
    exact = np.array([float(converged(solver, row, digits)) for row in rows])
    error = np.abs(floats(solver, **inputs) - exact) / np.maximum(exact, 1e-300)
    print(f"{solver}: {error.max():.1e} against {digits} digits at {len(q)} points", flush=True)


def surface_renewal(solver):
    Ha, pairs, errors = np.geomspace(1e-3, 100, 51), points((-2, -1), (5, 1), 12), []
    for q, r in pairs:
        usual = floats(solver, Ha=Ha, q=q, r=r)
        with patch.object(renewal, "_RESOLUTIONS", ((100, 1e-12), (120, 1e-12))):
            errors.append(np.abs(usual / floats(solver, Ha=Ha, q=q, r=r) - 1).max())
    print(f"{solver}: {max(errors):.1e} against 120 nodes at {len(Ha)} x {len(pairs)} points", flush=True)


if __name__ == "__main__":
    Ha, q = points((-3, -2), (4, 5), 100_000).T
    print(
        f"second_order.film: converged at all {len(floats('second_order.film', Ha=Ha, E_inf=1 + q))} points"
    )
    film("second_order.film", 100, 25)
    film("second_order.film_a", 40, 17)
    film("second_order.film_b", 40, 17)
    surface_renewal("second_order.higbie")
    surface_renewal("second_order.danckwerts")
