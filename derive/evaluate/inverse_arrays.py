"""An inverse Laplace transform in float64, as a short weighted sum over a parabola, for all points at once.

With p = shift + y^2/t, the contour is the line y = middle + i u. At short times the middle is moved to the
saddle of exp(p t + E), which keeps the relative error small far down a profile's tail.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from derive.evaluate import complex_arrays
from derive.evaluate.arrays import array_function
from derive.evaluate.running_error import TOLERANCE, Estimate, picked, vouched_for, with_running_error
from derive.expression.symbolic import InverseTransform
from derive.support.iteration import bisection


class Rule(NamedTuple):
    """A midpoint rule on the line y = middle + i u."""

    middle: float
    step: float
    nodes: int


SHORT, LONG, OTHER_LONG = Rule(1.9, 0.26, 24), Rule(2.0, 0.08, 140), Rule(1.5, 0.07, 170)
PROBE = 1000.0
"""The y at which the exponent's slope is taken."""
_SLACK = 0.7
"""The largest share of its estimate that an error is seen to reach."""
ROUNDING = sp.Rational(1, 10**15)
"""The relative error allowed for a part in closed form."""
_TERMS_AT_ONCE = 7680
"""Nodes times points. Arrays under 128 kB stay in the cache, and the allocator reuses them."""


def parts_of(body: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Split a transform exp(E) R into the exponent E and the rest R."""
    waves = [factor for factor in sp.Mul.make_args(body) if isinstance(factor, sp.exp)]
    rest = (factor for factor in sp.Mul.make_args(body) if factor not in waves)
    return sp.Add(*(wave.args[0] for wave in waves)), sp.Mul(*rest)


class InverseFunction:
    """One inverse transform as a function of arrays. Call it inside np.errstate(all="ignore")."""

    def __init__(self, arguments: Sequence[sp.Symbol], node: InverseTransform) -> None:
        p, root = node.variable, sp.Dummy()
        exponent, rest = (
            part.replace(lambda x: x.is_Pow and x.base == p and x.exp != -1, lambda x: root ** (2 * x.exp))
            for part in parts_of(node.body)
        )
        self._is_shifted = node.abscissa != 0
        self._frame = array_function(arguments, [node.time, node.abscissa])
        self._exponent = array_function([p, root, *arguments], [exponent])

        def is_even(z: sp.Expr) -> bool:
            """Tell whether z changes by equal steps from node to node."""
            return not (self._is_shifted or z.has(p) or z.diff(root).has(root))

        stepped = rest.replace(
            lambda x: type(x).__name__ in ("exp", "rise") and x.has(root) and is_even(x.args[0]),
            lambda x: sp.Function(f"{type(x).__name__}_in_steps")(*x.args),
        )
        self._has_even_exponent = is_even(exponent)
        self._both = array_function([p, root, *arguments], [exponent, stepped], complex_arrays.ROUTINES)
        self._rest = with_running_error([p, root, *arguments], rest, complex_arrays.ROUTINES)

    def __call__(self, *arrays: Any, rule: Rule = SHORT) -> tuple[Any, Any]:
        """Return the value and an estimate of its error."""
        shape = np.broadcast_shapes(*map(np.shape, arrays))
        columns = [np.broadcast_to(array, shape).ravel() if np.ndim(array) else array for array in arrays]
        t, shift = self._frame(*columns)
        middle = self._middle(rule, t, shift, columns)
        found = np.empty((3, int(np.prod(shape))))
        width = _TERMS_AT_ONCE // rule.nodes
        for start in range(0, found.shape[1], width):
            rows = slice(start, start + width)
            found[:, rows] = self._sums(rule, *picked([middle, t, shift, *columns], rows))
        value, sizes, error = found
        # What cancels inside the transform does so most at the first node, which also weighs most.
        rest, rounding = self._rest(*self._place(middle + 0.5j * rule.step, t, shift), *columns)
        error += sizes * (2e-16 + 0.3 * np.where(rounding == 0, 0, rounding / np.abs(rest)))
        # A transform that cancels wholly leaves no terms to take the size from.
        if not sizes.all():
            height = middle**2 + shift * t + self._exponent_at(middle, t, shift, columns).real
            error += np.where(sizes == 0, rounding * np.exp(height), 0)
        weight = 2 * rule.step / (np.pi * t)
        return (weight * value).reshape(shape), (weight * error).reshape(shape)

    def _exponent_at(self, y: Any, t: Any, shift: Any, columns: Sequence[Any]) -> Any:
        return self._exponent(*self._place(y + 0j, t, shift), *columns)[0]

    def _middle(self, rule: Rule, t: Any, shift: Any, columns: Sequence[Any]) -> Any:
        """Return the real part of the contour: the saddle point, if that lies right of the rule's middle.

        Away from it the terms spin, and a whole turn from node to node would pass for a smooth sum.
        """
        near, far = (self._exponent_at(y, t, shift, columns) for y in (PROBE, 2 * PROBE))
        high = np.real(near - far) / (2 * PROBE)
        if not np.any(high > rule.middle):
            return rule.middle  # one for all points lets them share what does not depend on the position
        low, high = np.full_like(high, rule.middle), np.maximum(rule.middle, high)
        if self._has_even_exponent:
            return high

        def falls(y: Any) -> Any:
            return ~(2 * y + np.imag(self._exponent_at(y + 1e-3j, t, shift, columns)) / 1e-3 > 0)

        # Drift and decay draw the saddle in from where diffusion alone would put it.
        halvings = int(np.log2(1 + 8 * np.max(high, where=high < 1e9, initial=0)))
        return bisection(falls, low, high, halvings, np.where)[0]

    def _place(self, y: Any, t: Any, shift: Any) -> tuple[Any, Any]:
        """Return p and its square root at the point y of the contour."""
        root = y * (1 / np.sqrt(t))
        p = root * root
        return (p + shift, np.sqrt(p + shift)) if self._is_shifted else (p, root)

    def _sums(self, rule: Rule, middle: Any, t: Any, shift: Any, *columns: Any) -> Any:
        """Return the quadrature sum, the sum of its terms' moduli, and its estimated error."""
        u = rule.step * (np.arange(rule.nodes)[:, None] + 0.5)
        y = middle + 1j * u
        exponent, rest = self._both(*self._place(y, t, shift), *columns)
        if self._has_even_exponent:
            wave = complex_arrays.exp_in_steps(middle * (middle + 2j * u) + exponent) * np.exp(-u * u)
        else:
            wave = np.exp(y * y + shift * t + exponent)
        terms = wave * y * rest
        each = np.abs(terms)
        even, odd, sizes = terms[0::2].sum(axis=0), terms[1::2].sum(axis=0), each.sum(axis=0)
        # Twice the step would be off by about `halves`, and halving the step squares the relative error.
        halves = (odd - even).imag
        return (even + odd).real, sizes, np.where(sizes > 0, halves * (halves / sizes), 0) + each[-1]


class magnitude(sp.Function):
    """The absolute value of a real number. SymPy would split its own Abs into real and imaginary parts."""

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        return abs(x) if x.is_Number else None


def propagated_error(expression: sp.Expr, errors: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """Return the absolute error of an expression, to first order, given the errors of some of its parts.

    The errors of a sum's terms add up whatever their signs, which is how cancellation shows.
    """
    if not expression.has(*errors):
        return sp.S.Zero
    if expression in errors:
        return errors[expression]
    if isinstance(expression, sp.Piecewise):
        cases = ((propagated_error(branch, errors), holds) for branch, holds in expression.args)
        return sp.Piecewise(*cases, evaluate=False)
    shares = []
    for index, part in enumerate(expression.args):
        error = propagated_error(part, errors)
        before, after = expression.args[:index], expression.args[index + 1 :]
        if expression.is_Add:
            shares.append(error if part.has(*errors) else ROUNDING * magnitude(part))
        elif expression.is_Mul:
            shares.append(error * magnitude(sp.Mul(*before, *after)))
        elif error != 0:
            shares.append(magnitude(expression.func(*before, part + error, *after) - expression))
    return sp.Add(*shares)


def expression_estimate(arguments: Sequence[sp.Symbol], expression: sp.Expr) -> Estimate:
    """Return a function of flat arrays that gives an expression with inverses, and its error as a whole."""
    nodes = {node: sp.Dummy() for node in sorted(expression.atoms(InverseTransform), key=sp.default_sort_key)}
    inverses = [InverseFunction(arguments, node) for node in nodes]
    if expression in nodes:
        return inverses[0]
    errors, plain = {total: sp.Dummy() for total in nodes.values()}, expression.xreplace(nodes)
    outer = array_function([*arguments, *errors], [plain])
    outer_error = array_function(
        [*arguments, *errors, *errors.values()], [propagated_error(plain, errors)], {"magnitude": np.abs}
    )

    def estimate(*columns: Any, rule: Rule = SHORT) -> tuple[Any, Any]:
        shape = np.broadcast_shapes((1,), *map(np.shape, columns))
        values, doubts = np.ones((len(nodes), *shape)), np.zeros((len(nodes), *shape))
        for index, inverse in enumerate(inverses):
            # A NaN in its place shows where an inverse is needed: a branch may serve few points, or none.
            trial = (np.nan if other == index else 1.0 for other in range(len(nodes)))
            rows = np.flatnonzero(np.broadcast_to(np.isnan(outer(*columns, *trial)[0]), shape))
            if rows.size:
                values[index, rows], doubts[index, rows] = inverse(*picked(columns, rows), rule=rule)
        return outer(*columns, *values)[0], outer_error(*columns, *values, *doubts)[0]

    return estimate


def expression_function(arguments: Sequence[sp.Symbol], expression: sp.Expr) -> Callable[..., Any]:
    """Return an expression with inverses as a function of flat arrays. It gives NaN where it is unsure."""
    estimate = expression_estimate(arguments, expression)

    @np.errstate(all="ignore")
    def evaluate(*columns: Any, enough: float = 0.0) -> Any:
        """An absolute error under `enough` is accepted too."""
        value, rows = vouched_for(estimate, lambda *moved: estimate(*moved)[0], columns)
        if enough and rows.size:
            rows = rows[~np.broadcast_to(estimate(*picked(columns, rows))[1] < enough, rows.shape)]
        # Two rules can agree by chance, so the estimate must hold too.
        for rule in (LONG, OTHER_LONG):
            if rows.size:
                again, error, _ = np.broadcast_arrays(*estimate(*picked(columns, rows), rule=rule), rows)
                agrees = np.maximum(4 * np.abs(again - value[rows]), error * _SLACK) <= TOLERANCE * np.abs(
                    again
                )
                value[rows], rows = again, rows[~agrees]
        value[rows] = np.nan
        return value

    return evaluate
