"""Steps that take limits, integrate and change variables."""

from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, evaluated, on_both_sides, put, residual
from derive.algebra.points import sample_points
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.expressions import evaluator
from derive.model import Step, StepCheck
from derive.steps.algebraic import AlgebraicSteps, Form, with_steps


class CalculusSteps(AlgebraicSteps):
    def shrink(self, balance: Step, thickness: sp.Symbol, text: str, form: Form = None) -> Step:
        """Divide a shell balance by the shell's thickness and let that go to zero."""
        net = residual(balance.equation)
        empty = self.require_zero(net.subs(thickness, 0), "an empty shell balances")
        slope = net.diff(thickness).subs(thickness, 0).doit()
        equation, preferred = self._prefer(equal(slope, 0), form)
        return self._record(
            "derived", text, equation, [balance], [empty, *preferred], is_computed=form is None
        )

    def integrate(self, source: Step, variable: sp.Symbol, text: str, left: sp.Expr | None = None) -> Step:
        """Integrate both sides. `left` is a preferred antiderivative of the left side."""
        sides = on_both_sides(source.equation, lambda side: _antiderivative(side, variable))
        lhs = sides.lhs if left is None else left
        equation = equal(lhs, sides.rhs + self._new_constant(lhs))
        undone = residual(equation).diff(variable) - residual(source.equation)
        check = self.require_zero(evaluated(undone), "differentiates back")
        return self._record("derived", text, equation, [source], [check], is_computed=left is None)

    def rescale(self, source: Step, using: Sequence[Step], text: str, form: sp.Eq) -> Step:
        """Change to the variables, unknowns and groups that `using` defines.

        The chain rule gives the new equation, and `form` must be that one up to a factor.
        """
        change = _Change(using)
        restored = on_both_sides(form, change.restore)
        computed = on_both_sides(source.equation, change.through_new_unknowns)
        check = self.require_equivalent(computed, restored, "the chain rule gives this equation")
        at = source.at and change.point(*source.at)
        return self._record("condition" if at else "derived", text, form, [source, *using], [check], at)

    def expand(
        self, source: Step, small: sp.Expr, order: int, text: str, within: sp.Expr | None = None
    ) -> Step:
        """Keep the powers of `small` (a symbol or its reciprocal) below `order`.

        `within` picks the part of the right side to expand.
        """
        (symbol,) = small.free_symbols
        part = source.rhs if within is None else within
        epsilon = sp.Dummy(positive=True)
        in_epsilon = part.subs(symbol, epsilon if small == symbol else 1 / epsilon)
        kept = _truncated(in_epsilon, epsilon, order)
        check = self._require_order(in_epsilon - kept, epsilon, order)
        changed = equal(source.lhs, source.rhs.subs(part, kept.subs(epsilon, small)))
        return self._record("approximation", text, changed, [source], [check], is_computed=True)

    def _require_order(self, remainder: sp.Expr, epsilon: sp.Symbol, order: int) -> StepCheck:
        value = evaluator(remainder / epsilon**order)
        (point,) = sample_points(remainder.free_symbols - {epsilon}, self.quantities, 1)
        with working_digits(40 + 10 * abs(order)):
            far, near = (abs(value({**point, epsilon: mp.mpf(size)})) for size in ("1e-3", "1e-6"))
        return self.require_agreement(near <= 2 * far + 1e-20, "the remainder is of the order dropped")


def _antiderivative(expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    if isinstance(expr, sp.Derivative) and expr.variables == (variable,):
        return expr.expr
    return sp.integrate(expr, variable)


def _truncated(expr: sp.Expr, epsilon: sp.Symbol, order: int) -> sp.Expr:
    # At a large argument these equal their leading form up to terms that no power series sees.
    def at_infinity(part: sp.Basic) -> bool:
        saturates = isinstance(part, sp.tanh | sp.coth | sp.besseli)
        return saturates and part.args[-1].subs(epsilon, 0) == sp.zoo

    leading = expr.replace(at_infinity, lambda part: sp.S.One)
    leading = leading.replace(
        sp.besseli, lambda n, x: sp.besseli(n, x).series(epsilon, 0, order + 2).removeO()
    )
    return sp.series(leading, epsilon, 0, order).removeO()


class _Change:
    """A change of variables, given as definitions of the new in terms of the old."""

    def __init__(self, definitions: Sequence[Step]) -> None:
        self.unknowns = [step for step in definitions if isinstance(step.lhs, AppliedUndef)]
        self.symbols = [step for step in definitions if step.lhs.is_Symbol]

    def _in_old_symbols(self, expr: sp.Expr) -> sp.Expr:
        return with_steps(expr, reversed(self.symbols))

    def through_new_unknowns(self, expr: sp.Expr) -> sp.Expr:
        """Write the old unknowns as the new ones, and differentiate by the chain rule."""
        for step in self.unknowns:
            (old,) = step.rhs.atoms(AppliedUndef)
            (inverse,) = sp.solve(residual(step.equation), old)
            expr = put(expr, old, self._in_old_symbols(inverse))
        return _named_derivatives(self._in_old_symbols(evaluated(expr)))

    def restore(self, expr: sp.Expr) -> sp.Expr:
        return self._in_old_symbols(_named_derivatives(evaluated(expr)))

    def point(self, variable: sp.Symbol, value: sp.Expr) -> tuple[sp.Symbol, sp.Expr]:
        """Where a condition holds, in the new variable that depends on the old one."""
        arguments = {argument for step in self.unknowns for argument in step.lhs.args}
        for step in self.symbols:
            if step.lhs in arguments and step.rhs.has(variable):
                moved = step.rhs.subs(variable, value)
                return step.lhs, next((name.lhs for name in self.symbols if name.rhs == moved), moved)
        return variable, value


def _named_derivatives(expr: sp.Expr) -> sp.Expr:
    """Name each derivative by the argument positions that it is taken in, whatever stands there."""
    if isinstance(expr, sp.Subs):
        return _named_derivatives(expr.expr)
    if isinstance(expr, sp.Derivative | AppliedUndef):
        call = expr.expr if isinstance(expr, sp.Derivative) else expr
        positions = sorted(call.args.index(variable) for variable in getattr(expr, "variables", ()))
        return sp.Function(f"{call.func}{positions}")(0)
    return expr.func(*map(_named_derivatives, expr.args)) if expr.args else expr
