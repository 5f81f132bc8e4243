"""Similarity: a stretching that leaves the problem unchanged turns it into an ordinary one.

Each term of each equation must stretch by the same power, which is a linear system in the exponents.
"""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import TRANSIENT, Scope
from derive.algebra.expressions import equal, evaluated, on_both_sides, put, residual, value_at
from derive.algebra.normal_form import is_linear, normal_form, order_in
from derive.algebra.tidy import tidy
from derive.methods.method import Found, Method, attempt, usable
from derive.model import Step, StepCheck
from derive.steps import POSITIVE, REAL
from derive.steps.algebraic import with_steps
from derive.support.errors import NoClosedForm

_NONE = "no stretching was found that leaves it unchanged"


class Similarity(Method):
    accepts = Scope(coordinates=1, time_dependence=TRANSIENT)

    _surface: tuple[sp.Dummy, sp.Expr, sp.Expr] | None = None
    """A value at the boundary that stands in the equation: its mark, its form and its place."""
    _closure: Step | None = None
    """The condition that defines the constant for it."""

    def profiles(self) -> dict[sp.Expr, Found]:
        d, x, t, problem = self.d, self.x, self.time, self.problem
        ends = {end for each in problem.fields for end in problem.region_of(each)}
        if (
            ends - {0, sp.oo, -sp.oo, *problem.lumped}
            or set(problem.lumped) - ends
            or len(problem.lumped) > 1
        ):
            raise NoClosedForm(_NONE)
        self.levels = {
            each: self.stated.initial(each) if self.stated.start_of(each) else sp.S.Zero
            for each in problem.unknowns
        }
        if any(self.levels[each] != 0 for each in problem.lumped) or any(
            each.has(x) for each in self.levels.values()
        ):
            raise NoClosedForm(_NONE)
        self.pace, self.powers = self._exponents()
        d.section("The similarity variable")
        self.depth = self._natural_depth() * t**self.pace
        text = (
            f"Stretching {{{x}}} by any factor, and {{{t}}} by its power {1 / self.pace}, changes nothing."
            " So only this ratio counts."
        )
        self.eta = self.symbol(
            ("eta", "xi", "zeta"), "similarity variable", x / self.depth, REAL if -sp.oo in ends else POSITIVE
        )
        self.named.append(d.define(self.eta, x / self.depth, text))
        self.forms: dict[sp.Expr, Step] = {}
        self.shapes: dict[sp.Expr, sp.Expr] = {}
        self.constant: sp.Symbol | None = None
        for front in problem.lumped:
            self.constant = self.symbol(
                ("lambda", "gamma", "mu"), "place of the front, in the similarity variable", self.eta
            )
            self.forms[front] = d.conclude(
                equal(front, self.constant * self.depth),
                "The front must stay at one value of it.",
                self.named,
            )
        for unknown in problem.fields:
            power = self.powers[unknown]
            shape = self.shapes[unknown] = self.function(
                ("f", "g", "h"), f"shape of {{{unknown.func}}}", unknown / self.depth**power
            )(self.eta)
            form = shape if power == 0 else self.levels[unknown] + self.depth**power * shape
            self.forms[unknown] = d.conclude(equal(unknown, form), "The profile keeps its shape.", self.named)
        self.equations = [
            self._reduced(self.stated.equation_of(each), "An ordinary equation is left.")
            for each in problem.fields
        ]
        self.conditions = [
            self._reduced(step, "So it is with the condition.") for step in self.stated.boundaries
        ]
        return attempt(d, self._solved, "The ordinary equation is solved numerically") or {}

    def shortened(self, expr: sp.Expr) -> sp.Expr:
        return expr.subs(self.x, self.eta * self.depth)

    def _exponents(self) -> tuple[sp.Expr, dict[sp.Expr, sp.Expr]]:
        """The power of time by which depths grow, and the power of the depth by which each unknown does."""
        for may_grow in (False, True):
            of_time = sp.Dummy()
            powers = {each: sp.Dummy() if may_grow else sp.S.Zero for each in self.problem.fields}
            powers |= dict.fromkeys(self.problem.lumped, sp.S.One)
            demands: list[sp.Expr] = []
            for step in (
                each
                for each in (*self.stated.balances, *self.stated.boundaries)
                if isinstance(each.equation, sp.Eq)
            ):
                stated = residual(step.equation)
                for unknown in self.problem.fields if may_grow else ():
                    stated = put(stated, unknown, unknown + self.levels[unknown])
                form = normal_form(stated)
                degrees = {self.x: 1, self.time: of_time}
                for part, symbol in form.symbols.items():
                    (own,) = (
                        each
                        for each in powers
                        if part.atoms(AppliedUndef) and _called(part).func == each.func
                    )
                    degrees[symbol] = (
                        powers[own] - _space_order(part, self.time) - of_time * order_in(part, self.time)
                    )
                _degree(sp.expand_mul(form.residual), degrees, demands)
            unknowns = [of_time, *(each for each in powers.values() if each.is_Symbol)]
            for solution in sp.linsolve([each for each in demands if each != 0] or [sp.S.One], unknowns):
                values = dict(zip(unknowns, solution, strict=True))
                if all(each.is_Rational for each in solution) and values[of_time] > 0:
                    return 1 / values[of_time], {
                        each: power.xreplace(values) for each, power in powers.items()
                    }
        raise NoClosedForm(_NONE)

    def _natural_depth(self) -> sp.Expr:
        """The constant that makes the solution's exponent a bare power of the similarity variable."""
        unknown = self.problem.fields[0]
        form = normal_form(self.stated.equation_of(unknown).equation)
        rate, curvature = map(form.coefficient, (unknown.diff(self.time), unknown.diff(self.x, 2)))
        diffusivity, varying = sp.factor(-curvature / rate).as_independent(
            self.x, self.time, *form.symbols.values(), as_Add=False
        )
        order = 2 - varying.as_independent(self.x, as_Add=False)[1].as_coeff_exponent(self.x)[1]
        return (abs(diffusivity) * order / self.pace) ** (1 / order)

    def _reduced(self, step: Step, text: str) -> Step:
        def place(point: sp.Expr) -> sp.Expr:
            return self.constant if point in self.problem.lumped else point

        if not isinstance(step.equation, sp.Eq):
            assert step.at
            return replace(
                step, equation=step.equation.xreplace(self.shapes), at=(self.eta, place(step.at[1]))
            )
        points = {step.at[1]} if step.at else set()

        def part_of(part: sp.Expr) -> sp.Expr:
            call = _called(part)
            (unknown,) = (each for each in self.forms if each.func == call.func)
            form = self.forms[unknown].rhs
            for _ in range(_space_order(part, self.time)):
                form = form.diff(self.eta) / self.depth
            if order_in(part, self.time):
                form = form.diff(self.time) - self.pace * self.eta / self.time * form.diff(self.eta)
            point = part.point[0] if isinstance(part, sp.Subs) else call.args[0]
            if unknown in self.problem.lumped or point == self.x:
                return form
            if step in self.stated.balances:
                return self._surface_value(form, place(point))
            points.add(point)
            return form

        def side(expr: sp.Expr) -> sp.Expr:
            return normal_form(expr).with_parts(part_of).subs(self.x, self.eta * self.depth)

        moved = on_both_sides(step.equation, side)
        normal = normal_form(moved)
        leading = sp.factor(normal.coefficient(normal.leading(self.eta)))
        divisor = leading.as_independent(self.eta, *normal.symbols.values(), as_Add=False)[0]
        form = on_both_sides(
            moved,
            lambda each: sp.Add(
                *(sp.factor(sp.powsimp(term / divisor)) for term in sp.Add.make_args(sp.expand_mul(each)))
            ),
        )
        if len(points) > 1:
            raise NoClosedForm(_NONE)
        self.d.require_zero(residual(form).diff(self.time), "time drops out")
        form = on_both_sides(form, lambda each: each.subs(self.time, 1))
        if step in self.stated.balances:
            form = equal(self._with_drift(residual(form)), 0)
        at = (self.eta, place(points.pop())) if points else None
        return self.d.conclude(
            form,
            text,
            [step, *(self.forms[each] for each in self.forms if step.equation.has(each.func))],
            lambda line: self.d.confirm(
                "the chain rule gives this equation", self._misfit(step, divisor * residual(line), at)
            ),
            at=at,
        )

    def _misfit(self, step: Step, reduced: sp.Expr, at: tuple[sp.Symbol, sp.Expr] | None) -> sp.Expr:
        """The difference between the residual of an equation and its reduced form, on made-up shapes."""

        def made_up(expr: sp.Expr) -> sp.Expr:
            for count, shape in enumerate(self.shapes.values(), 2):
                expr = put(expr, shape, sp.exp(self.eta / count) + self.eta**4)
            return evaluated(expr)

        stated, reduced = residual(step.equation), made_up(reduced)
        for unknown in (*self.problem.fields, *self.problem.lumped):
            stated = put(stated, unknown, self.written_out(made_up(self.forms[unknown].rhs)))
        if self._closure:
            reduced = reduced.subs(self.constant, made_up(self._closure.rhs).subs([self._closure.at]))
        miss = self.shortened(evaluated(stated)) - reduced
        return miss.subs(*at) if at and at[1].is_finite else miss

    def _surface_value(self, form: sp.Expr, point: sp.Expr) -> sp.Expr:
        """Put an unknown number in the place of a boundary value that stands in the equation."""
        shape = max(form.atoms(sp.Derivative, AppliedUndef), key=lambda part: order_in(part, self.eta))
        self._surface = sp.Dummy(real=True), shape, point
        return form.xreplace({shape: self._surface[0]})

    def _with_drift(self, balance: sp.Expr) -> sp.Expr:
        if self._surface is None:
            return balance
        mark, shape, point = self._surface
        weight = sp.factor(balance.diff(mark) / self.shapes[self.problem.fields[0]].diff(self.eta))
        if self.constant or weight.has(self.eta, mark) or len(balance.atoms(sp.Dummy)) > 1:
            raise NoClosedForm("it has more than one unknown constant")
        self.constant = self.symbol(
            ("phi", "lambda", "gamma"), "speed of the flow, in the similarity variable", self.eta, REAL
        )
        self._closure = self.d.condition(
            self.eta,
            point,
            equal(self.constant, -weight * shape / 2),
            "Name the speed that the surface gives the flow.",
        )
        return sp.expand_mul(balance.xreplace({mark: -2 * self.constant / weight}))

    def _solved(self) -> dict[sp.Expr, Found]:
        d, problem = self.d, self.problem
        if not is_linear(step.equation for step in self.equations):
            raise NoClosedForm("it is nonlinear")
        generals = [
            d.solve(
                step, self.shapes[each], "Two integrations solve it.", problem.region_of(each)[1] == sp.oo
            )
            for step, each in zip(self.equations, problem.fields, strict=True)
        ]
        closures = [self._closure] if self._closure else []
        if problem.lumped:
            rate = problem.lumped[0].diff(self.time)
            closures = [
                new
                for new, old in zip(self.conditions, self.stated.boundaries, strict=True)
                if old.equation.has(rate)
            ]
        fitted = d.fit_together(
            generals,
            [step for step in self.conditions if step not in closures],
            "Put the constants in.",
            tidy,
        )
        for unknown, step in zip(problem.fields, fitted, strict=True):
            start = self.levels[unknown] if self.powers[unknown] == 0 else 0
            ends = (end for end in problem.region_of(unknown) if end.is_infinite)
            if any(sp.simplify(value_at(step.rhs, {self.eta: end}) - start) != 0 for end in ends):
                raise NoClosedForm("its start is not its value far away")
        if self.constant:
            (closure,) = closures
            assert closure.at
            place = dict([closure.at])
            sides = on_both_sides(
                closure.equation,
                lambda side: value_at(evaluated(with_steps(side, fitted)), place),
            )
            if 0 in sides.args:
                first, *rest = sp.Add.make_args(residual(sides))
                sides = equal(first, -sp.Add(*rest))

            def has_the_same_ratio(line: sp.Eq) -> list[StepCheck]:
                ratio, stated = line.lhs / line.rhs, sides.lhs / sides.rhs
                return d.confirm("its sides keep their ratio", (ratio - stated) * (ratio - 1 / stated))

            equation = _with_constant_on_the_left(sides, self.constant)
            line = d.conclude(
                equation,
                f"The condition that is left fixes {{{self.constant}}}.",
                [closure, *fitted],
                has_the_same_ratio,
            )
            d.fix(line, self.constant, residual(equation), sp.S.Zero if problem.lumped else -sp.oo, sp.oo)
            self.legend.append(line)
        solutions = [equal(each, with_steps(self.forms[each].rhs, fitted)) for each in problem.fields]
        balances = [] if self._closure else self.stated.balances
        test = d.solves(balances, solutions, lambda line: equal(line.lhs, self.written_out(line.rhs)))
        self.solutions = [
            usable(
                d.compute(
                    lambda side: with_steps(side, fitted),
                    "This is the profile.",
                    [self.forms[each], *fitted],
                    test,
                )
            )
            for each in problem.fields
        ]
        self.solutions += [self.forms[each] for each in problem.lumped]
        return {step.lhs: Found.in_line(step) for step in self.solutions}


def _called(part: sp.Expr) -> sp.Expr:
    while not isinstance(part, AppliedUndef):
        part = part.expr
    return part


def _space_order(part: sp.Expr, time: sp.Symbol) -> int:
    return sum(variable != time for each in part.atoms(sp.Derivative) for variable in each.variables)


def _degree(expr: sp.Expr, degrees: dict[sp.Expr, sp.Expr], demands: list[sp.Expr]) -> sp.Expr:
    """The power by which an expression stretches. What must vanish for it to have one joins `demands`."""
    if expr in degrees or not expr.has(*degrees):
        return sp.S(degrees.get(expr, 0))
    parts = [_degree(part, degrees, demands) for part in expr.args if isinstance(part, sp.Expr)]
    if expr.is_Mul:
        return sp.Add(*parts)
    if expr.is_Pow and expr.exp.is_Rational:
        return parts[0] * expr.exp
    if expr.is_Add:
        demands += [part - parts[0] for part in parts[1:]]
        return parts[0]
    if len(parts) < len(expr.args):
        raise NoClosedForm(_NONE)
    demands += parts
    return sp.S.Zero


def _with_constant_on_the_left(equation: sp.Eq, constant: sp.Symbol) -> sp.Eq:
    ratio = sp.factor_terms(equation.lhs) / sp.factor_terms(equation.rhs)
    if any(side.is_Add for side in equation.args):
        return equation
    ratio = ratio if constant in sp.numer(ratio).as_ordered_factors() else 1 / ratio
    given, varying = ratio.as_independent(constant, as_Add=False)
    number = sp.Mul(
        *(
            each
            for each in sp.Mul.make_args(given)
            if each.is_number and each.is_positive and not each.is_Rational
        )
    )
    return equal(number * varying, sp.factor(number / given))
