"""Steps that solve a differential equation and fit it to its conditions, directly or by Laplace."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, evaluated, on_both_sides, put, residual, value_at
from derive.algebra.laplace import forward_transform, inverse_transform, inverts_numerically
from derive.algebra.linear_ode import solve_linear, with_real_logs
from derive.algebra.zero import decide_zero, unknown_parts, vanishes
from derive.model import Step, StepCheck
from derive.steps.algebraic import AlgebraicSteps, Form, with_steps
from derive.steps.board import Disproved, LineTest
from derive.support.errors import NoClosedForm, StepError


class Unfitted(StepError):
    """The conditions contradict each other, or leave a constant free."""


class DifferentialSteps(AlgebraicSteps):
    def solve(
        self, source: Step, unknown: sp.Expr, text: str, unbounded: bool = False, origin: sp.Expr = sp.S.Zero
    ) -> Step:
        """The general solution of a linear equation, in the unknown's first variable."""
        x = unknown.args[0]
        found = solve_linear(residual(source.equation), unknown, x, unbounded, origin)
        if (
            decide_zero(sp.wronskian(found.basis, x, method="berkowitz"), self.quantities).outcome
            != "disproved"
        ):
            raise self._failure("the solutions found are not independent")
        particular, *basis = (with_real_logs(f, self.quantities) for f in (found.particular, *found.basis))
        terms = [self._new_constant(unknown / shape) * shape for shape in basis]
        equation = equal(unknown, sp.Add(particular, *terms))
        return self._record("derived", text, equation, [source], [self.require_satisfies(equation, source)])

    def apply(self, general: Step, conditions: Sequence[Step], text: str) -> Step:
        """Write what a solution, or a first integral, says at the one point where the conditions hold."""
        return self._apply([general], conditions, text)

    def _apply(self, generals: Sequence[Step], conditions: Sequence[Step], text: str) -> Step:
        applied = self._applied(generals, conditions)
        if applied.rhs.has(*self.integration_constants) and not applied.lhs.has(*self.integration_constants):
            applied = equal(applied.rhs, applied.lhs)
        return self._record("derived", text, applied, [*generals, *conditions], is_computed=True)

    def fit(
        self, general: Step, conditions: Sequence[Step | list[Step]], text: str, form: Form = None
    ) -> Step:
        """Find the integration constants, and put them in. Conditions in a list are applied together."""
        return self.fit_together([general], conditions, text, form)[0]

    def fit_together(
        self, generals: Sequence[Step], conditions: Sequence[Step | list[Step]], text: str, form: Form = None
    ) -> list[Step]:
        """Find the integration constants of several unknowns, which share constants or conditions."""
        constants = [c for c in self.integration_constants if any(each.equation.has(c) for each in generals)]
        groups = [condition if isinstance(condition, list) else [condition] for condition in conditions]
        demands: list[Step] = []
        for group in groups:
            demands.append(self._demand(generals, group, constants, demands))
        values = self._constants([residual(step.equation) for step in demands], constants)
        met = [
            self.require_zero(residual(step.equation).xreplace(values), "meets the conditions")
            for step in demands
        ]
        fixed = {}
        for constant, value in values.items():
            stated = next((step for step in demands if step.equation == equal(constant, value)), None)
            sentence = f"Solve for {{{constant}}}."
            fixed[constant] = stated or self._record(
                "derived", sentence, equal(constant, value), demands, met, is_computed=True
            )
        fitted = [
            self._prefer(on_both_sides(general.equation, lambda side: side.subs(values)), form)
            for general in generals
        ]
        solutions, held = [equation for equation, _ in fitted], []
        if all(map(_is_explicit, solutions)):
            try:
                held = [self.require_satisfies(solutions, each) for group in groups for each in group]
            except Disproved:
                raise Unfitted(
                    "no bounded solution meets them all, unless perhaps for special values of the parameters"
                ) from None
        return [
            self._record(
                "derived",
                text,
                equation,
                [general, *(step for constant, step in fixed.items() if general.equation.has(constant))],
                [*checks, *held],
                is_computed=form is None,
            )
            for general, (equation, checks) in zip(generals, fitted, strict=True)
        ]

    def transform(
        self,
        source: Step,
        image: Step | Sequence[Step],
        initial: Step | Sequence[Step],
        text: str,
        form: Form = None,
    ) -> Step:
        """Laplace-transform a linear equation or condition. `image` defines each unknown's transform."""
        images = [image] if isinstance(image, Step) else image
        starts = [initial] if isinstance(initial, Step) else initial
        pairs = [
            (defined, start)
            for defined, start in zip(images, starts, strict=True)
            if source.equation.has(_transform_parts(defined)[0].func)
        ]
        _, time, p = _transform_parts(images[0])

        def transformed(side: sp.Expr) -> sp.Expr:
            side = evaluated(side)
            forcing = side.xreplace(dict.fromkeys(unknown_parts(side), sp.S.Zero))
            linear = sp.expand_mul(side - forcing)
            for defined, start in pairs:
                unknown, rate = _transform_parts(defined)[0], sp.Dummy()
                linear = put(linear.xreplace({unknown.diff(time): rate}), unknown, defined.lhs)
                linear = linear.subs(rate, p * defined.lhs - start_of(start, unknown))
            if linear.has(time):
                raise NoClosedForm("a coefficient depends on time")
            return sp.factor_terms(linear + forward_transform(forcing, time, p), clear=False)

        if isinstance(source.equation, sp.Eq):
            computed = on_both_sides(source.equation, transformed)
        else:
            names = {_transform_parts(defined)[0]: defined.lhs for defined, _ in pairs}
            computed = on_both_sides(source.equation, lambda side: side.subs(names))
        equation, checks = self._prefer(computed, form)
        sources = [source, *(step for pair in pairs for step in pair[: 1 if source.at else 2])]
        return self._record(
            "condition" if source.at else "derived",
            text,
            equation,
            sources,
            checks,
            source.at,
            is_computed=form is None,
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
        agrees = inverts_numerically(source.rhs, equation.rhs, p, time, self.quantities)
        checks.append(self.require_agreement(agrees, "agrees with numerical inversion"))
        checks += [self.require_satisfies(equation, step) for step in solves]
        return self._record("derived", text, equation, [source], checks, is_computed=form is None)

    def define_transform(self, image: sp.Expr, original: sp.Expr, text: str) -> Step:
        """Define a Laplace transform. The time and the Laplace variable are the last arguments."""
        time, p = original.args[-1], image.args[-1]
        return self.define(image, sp.Integral(sp.exp(-p * time) * original, (time, 0, sp.oo)), text)

    def solves(
        self,
        steps: Sequence[Step],
        together: Sequence[sp.Eq] = (),
        read: Callable[[sp.Eq], sp.Eq] = lambda line: line,
    ) -> LineTest:
        """Make the test that a line satisfies these steps, `together` with the lines for other unknowns.

        `read` puts a line into the terms of the steps.
        """

        @cache
        def test(*lines: sp.Eq) -> list[StepCheck]:
            solutions = list(map(read, lines))
            return [self.require_satisfies(solutions, step) for step in steps]

        return lambda line: test(*(line if each.lhs == line.lhs else each for each in together or [line]))

    def require_satisfies(self, solution: sp.Eq | Sequence[sp.Eq], step: Step) -> StepCheck:
        solutions = [solution] if isinstance(solution, sp.Eq) else solution
        if not isinstance(step.equation, sp.Eq):
            assert step.at
            if not all(_stays_finite(s.rhs, *step.at) for s in solutions if step.equation.has(s.lhs)):
                raise self._failure(f"the solution is unbounded at {step.at[0]} = {step.at[1]}")
            return StepCheck("satisfies the conditions", "proved")
        left_over = residual(step.equation)
        for each in solutions:
            left_over = put(left_over, each.lhs, each.rhs)
        if step.at is None:
            return self.require_zero(evaluated(left_over), "satisfies the differential equation")
        return self.require_zero(value_at(evaluated(left_over), dict([step.at])), "satisfies the conditions")

    def _applied(self, generals: Sequence[Step], conditions: Sequence[Step]) -> sp.Eq:
        point = dict(condition.at for condition in conditions if condition.at)
        if _is_explicit(generals[0].equation):
            relation = conditions[0].equation
            return on_both_sides(
                relation, lambda side: value_at(evaluated(with_steps(side, generals)), point)
            )
        stated = {condition.lhs: condition.rhs for condition in conditions}
        return on_both_sides(generals[0].equation, lambda side: value_at(side.xreplace(stated), point))

    def _demand(
        self, generals: Sequence[Step], group: list[Step], constants: Sequence[sp.Symbol], earlier: list[Step]
    ) -> Step:
        """Write what conditions demand of the constants. At a singular end, the solution must be finite."""
        condition = group[0]
        assert condition.at
        concerned = [each for each in generals if condition.equation.has(each.lhs)] or list(generals)
        gone = {step.lhs: sp.S.Zero for step in earlier if step.lhs in constants and step.rhs == 0}
        singular = [
            constant
            for constant in constants
            if not all(_stays_finite(each.rhs.diff(constant), *condition.at) for each in concerned)
        ]
        left = [constant for constant in singular if constant not in gone]
        if len(singular) == 1 and len(generals) == 1 or (left and len(generals) > 1):
            sentence = "The term that grows without bound must go."
            return self._record(
                "derived",
                sentence,
                equal((left or singular)[0], 0),
                [*concerned, condition],
                is_computed=True,
            )
        if left or not isinstance(condition.equation, sp.Eq):
            raise Unfitted(f"boundedness at {condition.at[0]} = {condition.at[1]} does not fix one constant")
        if singular:
            concerned = [replace(each, equation=each.equation.xreplace(gone)) for each in concerned]
        return self._apply(concerned, group, f"Apply the condition{'s' if len(group) > 1 else ''}.")

    def _constants(self, demands: list[sp.Expr], constants: list[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
        matrix, right = sp.linear_eq_to_matrix(demands, constants)
        if not matrix.is_square:
            raise Unfitted(f"{len(constants)} constants need as many conditions, not {len(demands)}")
        determinant = _determinant(matrix)
        if vanishes(determinant, self.quantities):
            raise Unfitted("the conditions contradict each other, or leave a constant free")
        numerators = (
            _determinant(matrix[:, :n].row_join(right).row_join(matrix[:, n + 1 :]))
            for n in range(len(constants))
        )
        return {c: _tidy(top / determinant) for c, top in zip(constants, numerators, strict=True)}


def start_of(initial: Step, unknown: sp.Expr) -> sp.Expr:
    """The value that a linear initial condition gives the unknown."""
    value = sp.Dummy()
    balance = residual(initial.equation).xreplace({unknown: value})
    return -balance.xreplace({value: 0}) / balance.diff(value)


def _determinant(matrix: sp.Matrix) -> sp.Expr:
    """Expand a sparse determinant by minors along its emptiest row, with nothing multiplied out."""
    if not matrix.rows:
        return sp.S.One
    row = min(range(matrix.rows), key=lambda index: sum(entry != 0 for entry in matrix.row(index)))
    return sp.Add(
        *(
            (-1) ** (row + column) * entry * _determinant(matrix.minor_submatrix(row, column))
            for column, entry in enumerate(matrix.row(row))
            if entry != 0
        )
    )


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
