"""Verdicts on formulas and on whole documents."""

from numeric.judging.checking import check
from numeric.judging.finding import Finding, Findings

__all__ = ["Finding", "Findings", "check"]
