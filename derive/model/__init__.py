"""What a derivation is made of. Plain data: the steps build it, and everything else reads it."""

from derive.expression.qualifiers import Asymptote, Hazard, Proviso, Root, Span
from derive.model.derivation import Calculation, Derivation, Example, Slip, Step, StepCheck
from derive.model.problem import Condition, Problem
from derive.model.quantity import Domain, Quantity, name_of
from derive.model.result import Approximation, ClosedForm, Contour, Result, Solver

__all__ = [
    "Approximation",
    "Asymptote",
    "Calculation",
    "StepCheck",
    "ClosedForm",
    "Condition",
    "Contour",
    "Derivation",
    "Domain",
    "Example",
    "Hazard",
    "Problem",
    "Proviso",
    "Quantity",
    "Result",
    "Root",
    "Slip",
    "Solver",
    "Span",
    "Step",
    "name_of",
]
