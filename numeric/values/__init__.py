"""Values to many digits: certified with Arb balls, or converged where only a solver gives them."""

from numeric.values.answer import Value
from numeric.values.forward import value
from numeric.values.inverse import solve

__all__ = ["Value", "solve", "value"]
