"""Steps that solve a differential equation and fit it to its conditions, directly or by Laplace."""

from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, evaluated, on_both_sides, put, residual, value_at
from derive.algebra.laplace import inverse_transform, inverts_numerically
from derive.algebra.linear_ode import NoClosedForm, solve_linear, with_real_logs
from derive.algebra.zero import decide_zero
from derive.model import Check, Step
from derive.steps.algebraic import AlgebraicSteps, Form, with_steps
from derive.steps.board import Disproved
from derive.support.errors import StepError


class Unfitted(StepError):
    """The conditions contradict each other, or leave a constant free."""


class DifferentialSteps(AlgebraicSteps):
    def solve(self, source: Step, unknown: sp.Expr, text: str, unbounded: bool = False) -> Step:
        """The general solution of a linear equation, in the unknown's first variable."""
        x = unknown.args[0]
        found = solve_linear(residual(source.equation), unknown, x, unbounded)
        if (
            decide_zero(sp.wronskian(found.basis, x, method="berkowitz"), self.quantities).outcome
            != "disproved"
        ):
            raise self._failure("the solutions found are not independent")
        particular, *basis = (with_real_logs(f, self.quantities) for f in (found.particular, *found.basis))
        terms = [self._new_constant(unknown / shape) * shape for shape in basis]
        equation = equal(unknown, sp.Add(particular, *terms))
        return self._record("derived", text, equation, [source], [self._require_satisfies(equation, source)])

    def apply(self, general: Step, conditions: Sequence[Step], text: str, form: Form = None) -> Step:
        """What a solution, or a first integral, says at the one point where the conditions hold."""
        applied = self._applied(general, conditions)
        if applied.rhs.has(*self.integration_constants) and not applied.lhs.has(*self.integration_constants):
            applied = equal(applied.rhs, applied.lhs)
        equation, preferred = self._prefer(applied, form)
        return self._record("derived", text, equation, [general, *conditions], preferred)

    def fit(
        self, general: Step, conditions: Sequence[Step | list[Step]], text: str, form: Form = None
    ) -> Step:
        """Find the integration constants, and put them in. Conditions in a list are applied together."""
        constants = [constant for constant in self.integration_constants if general.equation.has(constant)]
        groups = [condition if isinstance(condition, list) else [condition] for condition in conditions]
        demands = [self._demand(general, group, constants) for group in groups]
        values = self._constants([residual(step.equation) for step in demands], constants)
        met = [
            self._require_zero(residual(step.equation).subs(values), "meets the conditions")
            for step in demands
        ]
        fixed = []
        for constant, value in values.items():
            stated = next((step for step in demands if step.equation == equal(constant, value)), None)
            sentence = f"Solve for {{{constant}}}."
            fixed.append(
                stated
                or self._record("derived", sentence, equal(constant, value), demands, dict.fromkeys(met))
            )
        fitted = on_both_sides(general.equation, lambda side: side.subs(values))
        equation, checks = self._prefer(fitted, form)
        if _is_explicit(equation):
            try:
                checks += [self._require_satisfies(equation, each) for group in groups for each in group]
            except Disproved:
                raise Unfitted("no bounded solution meets all of the conditions") from None
        return self._record("derived", text, equation, [general, *fixed], dict.fromkeys(checks))

    def transform(self, source: Step, image: Step, initial: Step, text: str, form: Form = None) -> Step:
        """Laplace-transform a linear equation or condition. `image` defines the unknown's transform."""
        unknown, time, p = _transform_parts(image)
        (start,) = sp.solve(residual(initial.equation), unknown)

        def transformed(side: sp.Expr) -> sp.Expr:
            side = evaluated(side)
            forcing = evaluated(put(side, unknown, sp.S.Zero))
            rate = sp.Dummy()
            linear = (
                sp.expand_mul(side - forcing).xreplace({unknown.diff(time): rate}).subs(unknown, image.lhs)
            )
            forced = sp.laplace_transform(forcing, time, p, noconds=True)
            if linear.has(time) or forced.has(sp.LaplaceTransform):
                raise NoClosedForm("a coefficient or a source depends on time in a way that has no transform")
            return sp.factor_terms(linear.subs(rate, p * image.lhs - start) + forced, clear=False)

        if isinstance(source.equation, sp.Eq):
            computed = on_both_sides(source.equation, transformed)
        else:
            computed = on_both_sides(source.equation, lambda side: side.subs(unknown, image.lhs))
        equation, checks = self._prefer(computed, form)
        sources = [source, image] if source.at else [source, image, initial]
        return self._record(
            "condition" if source.at else "derived", text, equation, sources, checks, source.at
        )

    def invert(
        self,
        source: Step,
        original: sp.Expr,
        time: sp.Symbol,
        text: str,
        form: Form = None,
        solves: Sequence[Step] = (),
    ) -> Step:
        """Return from the transform in `source` to `original`, which must satisfy the steps it `solves`."""
        p = source.lhs.args[-1]
        equation, checks = self._prefer(equal(original, inverse_transform(source.rhs, p, time)), form)
        if not inverts_numerically(source.rhs, equation.rhs, p, time, self.quantities):
            raise self._failure("the inverse disagrees with numerical inversion")
        checks.append(Check("agrees with numerical inversion", "numerical"))
        checks += [self._require_satisfies(equation, step) for step in solves]
        return self._record("derived", text, equation, [source], dict.fromkeys(checks))

    def define_transform(self, image: sp.Expr, original: sp.Expr, text: str) -> Step:
        """Both have their time, or Laplace variable, as the last argument."""
        time, p = original.args[-1], image.args[-1]
        return self.define(image, sp.Integral(sp.exp(-p * time) * original, (time, 0, sp.oo)), text)

    def _require_satisfies(self, solution: sp.Eq, step: Step) -> Check:
        if not isinstance(step.equation, sp.Eq):
            assert step.at
            if not _stays_finite(solution.rhs, *step.at):
                raise self._failure(f"the solution is unbounded at {step.at[0]} = {step.at[1]}")
            return Check("satisfies the conditions", "proved")
        left_over = evaluated(put(residual(step.equation), solution.lhs, solution.rhs))
        if step.at is None:
            return self._require_zero(left_over, "satisfies the differential equation")
        return self._require_zero(value_at(left_over, dict([step.at])), "satisfies the conditions")

    def _applied(self, general: Step, conditions: Sequence[Step]) -> sp.Eq:
        point = dict(condition.at for condition in conditions if condition.at)
        if _is_explicit(general.equation):
            relation, known = conditions[0].equation, [general]
            return on_both_sides(relation, lambda side: value_at(evaluated(with_steps(side, known)), point))
        stated = {condition.lhs: condition.rhs for condition in conditions}
        return on_both_sides(general.equation, lambda side: value_at(side.xreplace(stated), point))

    def _demand(self, general: Step, group: list[Step], constants: Sequence[sp.Symbol]) -> Step:
        """What conditions demand of the constants. At a singular end, that the solution stay finite."""
        condition = group[0]
        assert condition.at
        singular = [c for c in constants if not _stays_finite(general.rhs.diff(c), *condition.at)]
        if len(singular) == 1:
            sentence = "The term that grows without bound must go."
            return self._record("derived", sentence, equal(singular[0], 0), [general, condition])
        if singular or not isinstance(condition.equation, sp.Eq):
            raise Unfitted(f"boundedness at {condition.at[0]} = {condition.at[1]} does not fix one constant")
        return self.apply(general, group, f"Apply the condition{'s' if len(group) > 1 else ''}.")

    def _constants(self, demands: list[sp.Expr], constants: list[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
        matrix, right = sp.linear_eq_to_matrix(demands, constants)
        if not matrix.is_square:
            raise Unfitted(f"{len(constants)} constants need as many conditions, not {len(demands)}")
        determinant = matrix.det(method="berkowitz")
        if decide_zero(determinant, self.quantities).holds:
            raise Unfitted("the conditions contradict each other, or leave a constant free")
        numerators = matrix.adjugate(method="berkowitz") * right
        return {c: _tidy(top / determinant) for c, top in zip(constants, numerators, strict=True)}


def _is_explicit(solution: sp.Eq) -> bool:
    return isinstance(solution.lhs, AppliedUndef) and not solution.rhs.has(AppliedUndef)


def _tidy(expr: sp.Expr) -> sp.Expr:
    top, bottom = sp.fraction(sp.together(expr))
    forms = (sp.factor_terms(top / bottom), sp.expand_mul(top) / bottom, sp.expand_mul(-top) / -bottom)
    return min(forms, key=sp.count_ops)


def _stays_finite(expr: sp.Expr, variable: sp.Symbol, point: sp.Expr) -> bool:
    value = value_at(expr, {variable: point})
    unevaluated = any(
        part.has(sp.oo, -sp.oo) for part in value.atoms(sp.Function, sp.Pow) if part.func != sp.sign
    )
    # SymPy takes the limit of x^n as if n had the sign that suits it.
    powers = sp.powsimp(expr).atoms(sp.Pow)
    conditional = any(
        power.base.has(variable)
        and power.base.subs(variable, point) in (0, sp.oo)
        and None in (power.exp.is_positive, power.exp.is_negative)
        for power in powers
    )
    if unevaluated or conditional or value.has(sp.Limit):
        raise NoClosedForm(f"whether its formula stays finite at {variable} = {point} cannot be told")
    return not value.has(sp.oo, -sp.oo, sp.zoo, sp.nan)


def _transform_parts(image: Step) -> tuple[sp.Expr, sp.Symbol, sp.Symbol]:
    (original,) = image.rhs.atoms(AppliedUndef)
    return original, original.args[-1], image.lhs.args[-1]
