"""What the float64 functions need at run time. Only a problem file's functions import SymPy."""

from numeric.floats.arguments import FloatParameter, Floats
from numeric.floats.evaluation import by_solver, by_spline, evaluate
from numeric.floats.lookup import function

__all__ = ["FloatParameter", "Floats", "by_solver", "by_spline", "evaluate", "function"]
