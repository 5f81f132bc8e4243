"""Solvers that are driven by a stated problem, and never see a closed form."""

from numeric.solvers.general.solving import SOLVERS, independent_solutions, solve
from numeric.solvers.general.values import (
    converged,
    floats,
    floats_by_state,
    has_run_out,
    inverted,
    most_digits,
)

__all__ = [
    "SOLVERS",
    "converged",
    "floats",
    "floats_by_state",
    "has_run_out",
    "independent_solutions",
    "inverted",
    "most_digits",
    "solve",
]
