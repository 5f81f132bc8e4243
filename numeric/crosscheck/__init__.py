"""Hold every result against independent computations."""

from numeric.crosscheck.report import Check, Outcome
from numeric.crosscheck.running import crosscheck, outcomes, selected

__all__ = ["Check", "Outcome", "crosscheck", "outcomes", "selected"]
