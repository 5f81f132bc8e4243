"""A steady linear problem: the general solution in each region, fitted to the conditions."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from derive.algebra.classification import STEADY, Scope
from derive.algebra.expressions import equal, value_at
from derive.algebra.normal_form import standard_form
from derive.algebra.tidy import tidy
from derive.methods.general import general_solutions
from derive.methods.method import Found, Method, usable
from derive.methods.scaling import Scaling
from derive.methods.stated import StatedProblem
from derive.model import Step
from derive.steps.differential import Unfitted
from derive.support.errors import NoClosedForm, StepError


class Steady(Method):
    accepts = Scope(coordinates=1, time_dependence=STEADY, linear=True)

    def __init__(self, stated: StatedProblem) -> None:
        super().__init__(stated)
        self.scaling = Scaling(self)
        self._through_rate: dict[sp.Symbol, sp.Expr] = {}

    def profiles(self) -> dict[sp.Expr, Found]:
        if self._has_own_length():
            self.scaling.apply()
        stated = self.scaling.stated
        self.d.section("The profile")
        regions = {unknown: stated.problem.region_of(unknown) for unknown in stated.problem.unknowns}
        equations = [stated.equation_of(unknown) for unknown in regions]
        if len(set(equations)) < len(equations):
            raise NoClosedForm("its equations are coupled through their derivatives")
        if len(equations) == 1 and stated.space.high == sp.oo:
            equations = [self._with_decay_rate(equations[0])]
        generals = general_solutions(self, equations, regions)
        fitted = self._fitted(generals, stated.conditions)
        for unknown, step in zip(self.problem.unknowns, fitted, strict=True):
            self.solutions.append(replace(usable(step), equation=equal(unknown, step.rhs)))
        return {
            unknown: Found.in_line(step) for unknown, step in zip(self.problem.unknowns, fitted, strict=True)
        }

    def _fitted(self, generals: list[Step], conditions: list[Step]) -> list[Step]:
        """Fit the constants. A value at a singular end says two things, and then may fix both of them.

        The other condition is then no demand on the constants, but the solution must meet it too.
        """
        d, text = self.d, "Put the constants in."
        try:
            with d.tentatively():
                return d.fit_together(generals, conditions, text, tidy)
        except Unfitted:
            if len(generals) > 1 or len(conditions) != 2:
                raise
            for own, other in (conditions, conditions[::-1]):
                with suppress(StepError, NoClosedForm), d.tentatively():
                    return [self._fitted_at_one_end(generals[0], own, other)]
            raise

    def _fitted_at_one_end(self, general: Step, own: Step, other: Step) -> Step:
        d = self.d
        assert own.at
        finite = {
            constant: value_at(general.rhs.diff(constant), dict([own.at])).is_finite
            for constant in d.integration_constants
            if general.rhs.has(constant)
        }
        bounded = general.equation.xreplace({each: sp.S.Zero for each in finite if not finite[each]})
        test = d.solves(self.scaling.stated.equations)
        regular = d.conclude(bounded, "The term that grows without bound must go.", [general, own], test)
        fitted = d.fit(regular, [own], "Put the constant in.", tidy)
        return d.conclude(
            fitted.equation, "The other condition then holds by itself.", [fitted, other], d.solves([other])
        )

    def shortened(self, expr: sp.Expr) -> sp.Expr:
        return self.scaling.in_groups(expr).subs(self._through_rate)

    def _has_own_length(self) -> bool:
        """Whether reaction or drift sets a length to hold that of the region against."""
        unknown, *others = self.problem.unknowns
        equation = self.stated.equations[0].equation
        form = standard_form(equation, unknown)
        if others or form is None or equation.has(sp.Piecewise) or self.stated.space.high == sp.oo:
            return False
        return form[1] != 0 or bool(form[0].free_symbols - {self.x})

    def _with_decay_rate(self, equation: Step) -> Step:
        """Name the rate that the solution's exponentials share, where it is compound."""
        x, (y,) = self.x, self.problem.unknowns
        drift, decay, source = standard_form(equation.equation, y) or (sp.S.Zero,) * 3
        if not decay.is_positive or decay.has(x) or sp.sqrt(decay).is_Atom or not (drift * x).is_number:
            return equation
        meaning = "reciprocal of the decay length"
        m = self.name(("m", "mu", "kappa"), meaning, sp.sqrt(decay), f"Name the {meaning}.")
        # Writing the rate constant through m lets the source cancel against it.
        rates = [factor for factor in sp.Mul.make_args(decay) if factor.is_Symbol]
        self._through_rate = {rate: m**2 * rate / decay for rate in rates[:1]}
        form = equal(y.diff(x, 2) + drift * y.diff(x) - m**2 * y, -source.subs(self._through_rate))
        return self.d.substitute(equation, self.named, "The equation takes its standard form.", form)
