"""Steps that substitute, rewrite and solve."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, evaluated, on_both_sides, put, residual, value_at
from derive.algebra.points import sample_points
from derive.algebra.zero import decide_zero, unknown_parts
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.expressions import evaluator
from derive.model import Step, StepCheck
from derive.steps.board import Board

Form: TypeAlias = sp.Expr | sp.Eq | Callable[[sp.Expr], sp.Expr] | None
"""A preferred right side, a function that makes one, or a whole preferred equation.

It is accepted only once shown equivalent to what was computed.
"""

_MOST_POINTS = 30


def with_steps(expr: sp.Expr, using: Iterable[Step]) -> sp.Expr:
    """Replace each step's left side by its right side, in order."""
    for step in using:
        expr = put(expr, step.lhs, step.rhs)
    return expr


class AlgebraicSteps(Board):
    def substitute(
        self, source: Step, using: Sequence[Step], text: str, form: Form = None, at_point: bool = False
    ) -> Step:
        """Put earlier lines into `source` and carry out the calculus that this allows.

        The preferred form may use symbols that those lines define. `at_point` evaluates a condition.
        """
        raw = on_both_sides(source.equation, lambda side: with_steps(side, using))
        computed = on_both_sides(raw, evaluated)
        at = source.at
        if at_point and at:
            point, at = dict([at]), None
            computed = on_both_sides(computed, lambda side: value_at(side, point))
        checks = self.check_integrals(residual(raw), residual(computed))
        equation, preferred = self._prefer(computed, form, using)
        return self._record(
            "condition" if at else "derived",
            text,
            equation,
            [source, *using],
            checks + preferred,
            at,
            is_computed=form is None,
        )

    def rewrite(self, source: Step, form: Form, text: str) -> Step:
        return self.substitute(source, [], text, form)

    def solve_for(
        self,
        unknown: sp.Expr,
        sources: Sequence[Step],
        text: str,
        form: Form = None,
        using: Sequence[Step] = (),
    ) -> Step:
        """Solve for one unknown. Each source after the first eliminates the quantity on its left."""
        first, *others = sources
        slot = sp.Dummy(**unknown.assumptions0) if unknown.is_Symbol else sp.Dummy(real=True)
        balance = evaluated(with_steps(residual(first.equation), others))
        balance = balance.subs(unknown, slot) if unknown.is_Mul else balance.xreplace({unknown: slot})
        solutions = sp.solve(balance, slot, simplify=False, check=False)
        if len(solutions) > 1:
            solutions = [found for found in solutions if self._may_be(unknown, found)]
        if len(solutions) != 1:
            raise self._failure(f"there are {len(solutions)} solutions for {unknown}, not one")
        solved = self.require_zero(balance.xreplace({slot: solutions[0]}), "satisfies its equation")
        equation, preferred = self._prefer(equal(unknown, sp.factor(solutions[0])), form, using)
        return self._record(
            "derived", text, equation, [*sources, *using], [solved, *preferred], is_computed=form is None
        )

    def approximate(self, source: Step, old: sp.Expr, new: sp.Expr | int, text: str) -> Step:
        """Replace `old` by something close to it. The line is asserted: only the text says why."""
        if not source.equation.has(old):
            raise self._failure(f"{old} is not in step {source.number}")
        changed = on_both_sides(source.equation, lambda side: side.subs(old, new))
        return self._record("approximation", text, changed, [source])

    def _may_be(self, unknown: sp.Expr, value: sp.Expr) -> bool:
        (point,) = sample_points(value.free_symbols, self.quantities, 1)
        number = evaluator(value)(point)
        high = self.quantities[unknown.name].domain.high if unknown.is_Symbol else sp.oo
        if number.imag != 0 or (high.is_number and number.real > float(high)):
            return False
        return bool(number.real > 0 or not unknown.is_positive)

    def _prefer(
        self, computed: sp.Rel, form: Form, using: Sequence[Step] = ()
    ) -> tuple[sp.Rel, list[StepCheck]]:
        if form is None:
            return computed, []
        if not isinstance(form, sp.Basic):
            form = form(computed.rhs)

        def spelled_out(expr: sp.Expr) -> sp.Expr:
            return evaluated(with_steps(expr, using))

        if isinstance(form, sp.Eq):
            first, second = (on_both_sides(equation, spelled_out) for equation in (computed, form))
            return form, [self.require_equivalent(first, second, "the preferred form is the same equation")]
        difference = spelled_out(computed.rhs) - spelled_out(form)
        return equal(computed.lhs, form), [self.require_zero(difference, "the preferred form is equal")]

    def require_equivalent(self, first: sp.Eq, second: sp.Eq, method: str) -> StepCheck:
        """Two equations are the same if their residuals differ by a factor free of the unknowns."""
        one, other = residual(first), residual(second)
        if decide_zero(one, self.quantities).holds or decide_zero(other, self.quantities).holds:
            raise self._failure(f"the check '{method}' meets an empty equation")
        if unknowns := unknown_parts(sp.Tuple(one, other)):
            copies = {part: sp.Dummy(real=True) for part in unknowns}
            return self.require_zero(one * other.xreplace(copies) - one.xreplace(copies) * other, method)
        if 0 in (*first.args, *second.args):
            return self.require_zero(one - other, method)
        return self.require_zero(first.lhs * second.rhs - first.rhs * second.lhs, method)

    def check_integrals(self, raw: sp.Expr, computed: sp.Expr) -> list[StepCheck]:
        """Hold SymPy's definite integrals against quadrature."""
        if raw.has(sp.Limit) or all(integral.has(AppliedUndef) for integral in raw.atoms(sp.Integral)):
            return []
        differentiated = raw.replace(lambda part: isinstance(part, sp.Derivative | sp.Subs), evaluated)
        frozen = {part: sp.Dummy(positive=True) for part in unknown_parts(differentiated)}
        by_quadrature, by_formula = (evaluator(expr.xreplace(frozen)) for expr in (differentiated, computed))
        symbols = raw.free_symbols | computed.free_symbols | set(frozen.values())
        # An endless integral has no value where it diverges.
        points = sample_points(symbols, self.quantities, _MOST_POINTS)
        point = next((each for each in points if not computed.xreplace(each).has(sp.nan)), None)
        if point is None:
            raise self._failure("an integral diverges at every point tried")
        with working_digits(30):
            agrees = mp.almosteq(by_quadrature(point), by_formula(point), rel_eps=1e-12, abs_eps=1e-12)
        return [self.require_agreement(agrees, "the integral agrees with quadrature")]
