"""Kirchhoff's transform: the integral of a varying conductivity obeys a linear equation."""

import sympy as sp

from derive.algebra.classification import STEADY, Scope
from derive.algebra.expressions import equal, evaluated, linear_root, on_both_sides, put, residual, weight_of
from derive.algebra.linear_ode import antiderivative
from derive.algebra.normal_form import is_linear, normal_form
from derive.algebra.points import sample_points
from derive.algebra.signs import proved_sign
from derive.algebra.tidy import tidy
from derive.algebra.zero import vanishes
from derive.methods.method import Found, Method, usable
from derive.model import Hazard, Proviso, Span, Step, StepCheck
from derive.support.errors import NoClosedForm


def with_conductivity(equation: sp.Eq, unknown: sp.Expr, u: sp.Symbol) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """The conductivity a, drift and rate of an equation written as (a u')' + drift(x) a u' = rate(x, u)."""
    (x,), form = unknown.args, normal_form(equation)
    value, slope, curvature = (form.symbols.get(unknown.diff(x, order), sp.Dummy()) for order in range(3))
    flat, leading = form.residual.xreplace({value: u}), form.residual.diff(curvature).xreplace({value: u})
    if leading == 0 or leading.has(slope, curvature) or flat.diff(slope, 3) != 0:
        raise NoClosedForm("it is no balance of a diffusive flux")
    steepening, drift = (
        sp.factor(flat.diff(slope, n).subs(slope, 0) / sp.factorial(n) / leading) for n in (2, 1)
    )
    if steepening.has(x) or drift.has(u):
        raise NoClosedForm("it is no balance of a diffusive flux")
    conductivity = sp.factor(leading).as_independent(u, as_Add=False)[1]
    if sp.simplify(conductivity.diff(u) / conductivity - steepening) != 0:
        conductivity = sp.simplify(sp.exp(antiderivative(steepening, u)))
    conductivity = -conductivity if conductivity.subs(u, 0).is_negative else conductivity
    return conductivity, drift, sp.factor(-conductivity * flat.xreplace({slope: 0, curvature: 0}) / leading)


class Kirchhoff(Method):
    accepts = Scope(coordinates=1, time_dependence=STEADY, linear=False)

    def profiles(self) -> dict[sp.Expr, Found]:
        d, x, (y, *others) = self.d, self.x, self.problem.unknowns
        domain = d.quantities[str(y.func)].domain
        u = sp.Dummy("u", **{"positive" if domain.low.is_nonnegative else "real": True})
        if others:
            raise NoClosedForm("it has several unknowns")
        (balance,) = self.stated.equations
        conductivity, drift, rate = with_conductivity(balance.equation, y, u)
        if rate.has(u) or not conductivity.has(u):
            raise NoClosedForm("its rate depends on the unknown")
        given = [value for step in self.stated.conditions if (value := value_in(step, y)) is not None]
        if not given:
            raise NoClosedForm("no condition gives its value")
        potential = self._real_at(antiderivative(conductivity, u), u, given[0])
        d.section("Kirchhoff's transform")
        theta = self.function(("theta", "psi", "Phi"), "Kirchhoff's potential", potential.subs(u, y))(x)
        defined = d.define(
            theta, potential.subs(u, y), "Take the integral of the conductivity as the unknown."
        )
        linear = d.substitute(
            balance,
            [defined],
            "It obeys a linear equation.",
            equal(theta.diff(x, 2) + drift * theta.diff(x), rate),
        )
        conditions = [
            self._condition(step, defined, conductivity.subs(u, y)) for step in self.stated.conditions
        ]
        general = d.solve(linear, theta, "This is the general solution.", self.stated.space.high == sp.oo)
        fitted = usable(d.fit(general, conditions, "Put the constants in.", tidy))

        level = sp.Dummy(real=True)
        roots = sp.solve(potential - level, u, check=False, simplify=False)
        roots = [
            root
            for root in roots
            if vanishes(root.subs(level, potential).subs(u, given[0]) - given[0], d.quantities)
        ]
        if len(roots) != 1:
            raise NoClosedForm("no inverse of its potential was found")
        solution = equal(y, _in_powers(roots[0].subs(level, fitted.rhs)))
        test = d.solves([balance, *self.stated.conditions])
        self.solutions = [usable(d.conclude(solution, f"Return to {{{y.func}}}.", [defined, fitted], test))]
        self._guard(conductivity, potential, u, given, fitted.rhs, rate == 0 and len(given) == 2)
        return {y: Found.in_line(self.solutions[0])}

    def shortened(self, expr: sp.Expr) -> sp.Expr:
        """Write a difference of logarithms as the logarithm of a ratio."""
        logarithms = sorted(expr.atoms(sp.log), key=str)
        if len(logarithms) != 2:
            return expr
        first, second = logarithms
        ratio = sp.Dummy()  # factor would multiply out the logarithm's argument
        joined = sp.factor(expr.xreplace({second: first + ratio}))
        return expr if joined.has(first) else joined.xreplace({ratio: sp.log(second.args[0] / first.args[0])})

    def _real_at(self, potential: sp.Expr, u: sp.Symbol, value: sp.Expr) -> sp.Expr:
        def real(argument: sp.Expr) -> sp.Expr:
            there = argument.subs(u, value)
            (point,) = sample_points(there.free_symbols, self.d.quantities, 1)
            return sp.log(-argument if sp.N(there.xreplace(point)).is_negative else argument)

        return potential.replace(sp.log, real)

    def _condition(self, step: Step, defined: Step, conductivity: sp.Expr) -> Step:
        (y,), theta, x = self.problem.unknowns, defined.lhs, self.x
        if (value := value_in(step, y)) is not None:
            form = equal(theta, defined.rhs.subs(y, value))
        elif isinstance(step.equation, sp.Eq):
            form = on_both_sides(
                step.equation, lambda side: sp.cancel(side.subs(y.diff(x), theta.diff(x) / conductivity))
            )
            form = equal(theta.diff(x), 0) if step.equation == equal(y.diff(x), 0) else form
        else:
            form = step.equation.xreplace({y: theta})
        if form.has(y) or not is_linear([form]):
            raise NoClosedForm("a condition stays nonlinear")

        def follows(line: sp.Rel) -> list[StepCheck]:
            if not isinstance(line, sp.Eq):
                return []
            part, mark = y.diff(x) if value is None else y, sp.Dummy()
            known = {part: linear_root(residual(step.equation).xreplace({part: mark}), mark)}
            left_over = evaluated(put(residual(line), theta, defined.rhs)).xreplace(known)
            return self.d.confirm("follows from the condition", left_over)

        return self.d.conclude(form, "Carry the condition over.", [step, defined], follows, at=step.at)

    def _guard(
        self,
        conductivity: sp.Expr,
        potential: sp.Expr,
        u: sp.Symbol,
        given: list[sp.Expr],
        profile: sp.Expr,
        is_monotone: bool,
    ) -> None:
        """Record the proviso that the potential rises with the unknown, over all the values that it takes."""
        level = sp.Symbol("level_of_unknown", real=True)
        if is_monotone:
            if proved_sign(conductivity, self.d.quantities) != 1:
                self.provisos.append(
                    Proviso(Hazard.ASSUMED, conductivity.subs(u, level), Span(level, *given))
                )
        elif (
            u.is_positive
            and conductivity.is_positive
            and potential.subs(u, 0).is_finite
            and sp.limit(potential, u, sp.oo).is_infinite
        ):
            self.exhaustible = profile - potential.subs(u, 0)
        else:
            raise NoClosedForm("its conductivity may vanish")


def value_in(condition: Step, unknown: sp.Expr) -> sp.Expr | None:
    """The value that a Dirichlet condition gives the unknown, or None for any other condition."""
    if not isinstance(condition.equation, sp.Eq) or condition.equation.has(sp.Derivative):
        return None
    value = sp.Dummy()
    balance = residual(condition.equation).xreplace({unknown: value})
    return None if balance.diff(value).has(value) else linear_root(balance, value)


def _in_powers(expr: sp.Expr) -> sp.Expr:
    """Write exp(a ln b) as b^a."""

    def powers(exponent: sp.Expr) -> sp.Expr:
        logarithms = sorted(exponent.atoms(sp.log), key=str)
        weights = [sp.factor(weight_of(each, exponent)) for each in logarithms]
        if sp.Tuple(*weights).has(sp.log):
            return sp.exp(exponent)
        rest = sp.expand(exponent.xreplace(dict.fromkeys(logarithms, sp.S.Zero)))
        return sp.exp(rest) * sp.Mul(
            *(each.args[0] ** weight for each, weight in zip(logarithms, weights, strict=True))
        )

    return expr.replace(sp.exp, powers)
