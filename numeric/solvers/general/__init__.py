"""Solvers that are driven by a stated problem, and never see a closed form."""

from numeric.solvers.general.solution import Solution
from numeric.solvers.general.solving import solve
from numeric.solvers.general.values import converged, floats, floats_by_state, most_digits

__all__ = ["Solution", "converged", "floats", "floats_by_state", "most_digits", "solve"]
