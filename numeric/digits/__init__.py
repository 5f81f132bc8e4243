"""Values to many digits: certified with Arb balls, or converged where only a solver gives them."""

from numeric.digits.answer import Value
from numeric.digits.dead_core import exhausted
from numeric.digits.forward import value
from numeric.digits.inverse import solve

__all__ = ["Value", "exhausted", "solve", "value"]
