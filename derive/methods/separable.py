"""A nonlinear equation of first order without its variable, whose variables therefore separate."""

import sympy as sp

from derive.algebra.classification import STEADY, Scope
from derive.algebra.expressions import equal, residual
from derive.algebra.linear_ode import antiderivative
from derive.algebra.normal_form import normal_form
from derive.algebra.signs import proved_sign
from derive.algebra.tidy import tidy
from derive.methods.kirchhoff import value_in
from derive.methods.method import Found, Method, usable
from derive.model import StepCheck
from derive.support.errors import NoClosedForm


class Separable(Method):
    accepts = Scope(coordinates=1, time_dependence=STEADY, linear=False)

    def profiles(self) -> dict[sp.Expr, Found]:
        d, x, (y, *others) = self.d, self.x, self.problem.unknowns
        form = normal_form(self.stated.equations[0].equation)
        if (
            others
            or form.symbols.keys() != {y, y.diff(x)}
            or form.residual.has(x)
            or len(self.stated.conditions) != 1
        ):
            raise NoClosedForm("its variables do not separate")
        (balance,), (inlet,), u = self.stated.equations, self.stated.conditions, sp.Dummy(positive=True)
        start = value_in(inlet, y)
        slopes = sp.solve(form.residual.subs(form.symbols[y], u), form.symbols[y.diff(x)])
        if start is None or len(slopes) != 1 or inlet.at != (x, self.stated.space.low):
            raise NoClosedForm("its variables do not separate")
        distance = antiderivative(sp.apart(1 / slopes[0], u), u)
        # A profile that falls, and takes for ever to reach zero, neither blows up nor runs out.
        if proved_sign(slopes[0], d.quantities) != -1 or sp.limit(distance, u, 0, "+").is_finite is not False:
            raise NoClosedForm("it may blow up or run out")
        implicit = equal(distance - distance.subs(u, start), x - self.stated.space.low)
        forms = sp.solve(residual(implicit), u)
        if len(forms) != 1:
            raise NoClosedForm("its integral cannot be solved for the unknown")
        d.section("The profile")
        text = "Separate the variables, and integrate from the start."

        def differentiates_back(line: sp.Eq) -> list[StepCheck]:
            level = residual(line).subs(y, u)
            change = level.diff(x) + level.diff(u) * slopes[0]
            return d.confirm(
                "differentiates back, and meets the start",
                change,
                level.subs(u, start).subs(x, self.stated.space.low),
            )

        integral = d.conclude(implicit.subs(u, y), text, [balance, inlet], differentiates_back)
        profile = equal(y, tidy(forms[0]))
        self.solutions = [
            usable(d.conclude(profile, "Solve for the profile.", [integral], d.solves([balance, inlet])))
        ]
        return {y: Found.in_line(self.solutions[0])}
