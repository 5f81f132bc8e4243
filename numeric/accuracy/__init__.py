"""How right the float64 functions are, judged by mpmath."""

from derive.generating.primitives import TOLERANCE
from numeric.accuracy.reference import reference_value
from numeric.accuracy.sweep import Sweep, WorstError, condition_number, worst_float_error

__all__ = ["TOLERANCE", "Sweep", "WorstError", "condition_number", "reference_value", "worst_float_error"]
