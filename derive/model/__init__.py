"""What a derivation is made of. Plain data: the steps build it, and everything else reads it."""

from derive.model.derivation import Calculation, Derivation, Example, Slip, Step, StepCheck
from derive.model.problem import Condition, Problem, Span
from derive.model.quantity import Domain, Quantity, name_of
from derive.model.result import Approximation, Guard, Result, Root

__all__ = [
    "Approximation",
    "Calculation",
    "StepCheck",
    "Condition",
    "Derivation",
    "Domain",
    "Example",
    "Guard",
    "Problem",
    "Quantity",
    "Result",
    "Root",
    "Slip",
    "Span",
    "Step",
    "name_of",
]
