"""Newton's method and bisection, for floats, arrays, mpmath's numbers and Arb's alike.

SciPy's and mpmath's solvers each take one arithmetic, and fix the linear solver, the norm and the damping.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeVar

X = TypeVar("X")
Step = TypeVar("Step")


def newton(
    x: X,
    correction: Callable[[X], tuple[Step, Any]],
    tolerance: Any,
    iterations: int,
    update: Callable[[X, Step], X] = operator.sub,
    most_growth: float | None = None,
) -> tuple[X, bool]:
    """Apply corrections until one's norm is below the tolerance. Return the last x, and whether one was.

    `correction` solves Jacobian * step = residual at x, and returns the step and its norm. `update` subtracts
    the step, or as much of it as is admissible. A norm of `most_growth` times the last counts as divergence.
    """
    previous = math.inf
    for _ in range(iterations):
        step, norm = correction(x)
        x = update(x, step)
        if norm < tolerance:
            return x, True
        if most_growth and not norm < most_growth * previous:
            break
        previous = norm
    return x, False


def bisection(
    holds: Callable[[X], Any],
    inside: X,
    outside: X,
    halvings: int,
    where: Callable[..., Any] = lambda condition, then, otherwise: then if condition else otherwise,
    midpoint: Callable[[Any, Any], X] = lambda a, b: (a + b) / 2,
    is_narrow: Callable[[X, X], bool] | None = None,
) -> tuple[X, X]:
    """Narrow the bracket between a point at which a condition holds and one at which it does not.

    With NumPy's `where`, the ends are arrays of brackets. `is_narrow` may end the halving early.
    """
    for _ in range(halvings):
        middle = midpoint(inside, outside)
        is_inside = holds(middle)
        inside, outside = where(is_inside, middle, inside), where(is_inside, outside, middle)
        if is_narrow and is_narrow(inside, outside):
            break
    return inside, outside
