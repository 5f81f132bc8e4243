"""Scale a linear problem on a finite domain, and name the groups that are left."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import evaluated, on_both_sides, put, residual
from derive.algebra.normal_form import normal_form, order_in
from derive.expression.symbolic import PULSE
from derive.methods.method import Method
from derive.model import Span, Step, StepCheck
from derive.steps import between


class Scaling:
    """A change to scaled position and time, made by `apply`. The unknowns keep their names and units."""

    def __init__(self, method: Method) -> None:
        self.method, self.d, self.stated = method, method.d, method.stated
        self.origin, self.length, self.duration = sp.S.Zero, sp.S.One, sp.S.One
        self.x, self.time = method.x, method.time
        self._through: dict[sp.Symbol, sp.Expr] = {}
        """For each group, a parameter in terms of it."""

    def in_groups(self, expr: sp.Expr) -> sp.Expr:
        """Write an explicit formula in the scaled variables and the dimensionless groups."""
        old = {self.method.x: self.origin + self.length * self.x}
        if self.method.time:
            old[self.method.time] = self.duration * self.time
        return _with_plain_switches(
            self.without_parameters(expr.subs(old, simultaneous=True)), self.x, self.time
        )

    def without_parameters(self, expr: sp.Expr) -> sp.Expr:
        """Write a group in the place of each parameter that it stands for."""
        return expr.subs(self._through)

    def unscaled(self, expr: sp.Expr) -> sp.Expr:
        """Write an expression in the problem's own variables, and keep the groups."""
        new = {self.x: (self.method.x - self.origin) / self.length}
        if self.method.time:
            new[self.time] = self.method.time / self.duration
        return expr.subs(new, simultaneous=True)

    def own(self, unknown: sp.Expr) -> sp.Expr:
        """The unknown as a function of the scaled variables."""
        return unknown.xreplace({self.method.x: self.x, self.method.time: self.time})

    def apply(self) -> None:
        stated, problem = self.stated, self.stated.problem
        first = min(problem.fields, key=lambda each: problem.region_of(each)[0] != stated.space.low)
        low, high = problem.region_of(first)
        ratios = self._ratios(stated.equation_of(first), first)
        self.origin = sp.S.Zero if any(ratio.has(self.x) for ratio in ratios.values()) else low
        self.length = high - self.origin
        if self.time:
            in_place = ratios[first.diff(self.time)].subs(self.x, self.origin + self.length * self.x)
            self.duration = -_constant_of(in_place, self.x) * self.length**2
        if not (self.duration.is_positive and (self.length.is_positive or self.origin != 0)):
            self.origin, self.length, self.duration = sp.S.Zero, sp.S.One, sp.S.One
        if (self.origin, self.length, self.duration) == (0, 1, 1):
            return
        self.d.section("Scaling")
        self._name_variables()
        for step in stated.lines:
            self._name_groups(step)
        equations, conditions = (
            [*map(self._rescaled, steps)] for steps in (stated.equations, stated.conditions)
        )
        scaled = replace(
            self.d.problem(*equations, *conditions, time=self.time),
            unknowns=tuple(map(self.own, problem.unknowns)),
            coordinates=(Span(self.x, self.place(stated.space.low), self.place(stated.space.high)),),
            regions={self.own(each): tuple(map(self.place, ends)) for each, ends in problem.regions.items()},
        )
        self.stated = replace(stated, problem=scaled, equations=equations, conditions=conditions)

    def place(self, point: sp.Expr) -> sp.Expr:
        return sp.expand(sp.cancel((point - self.origin) / self.length))

    def _name_variables(self) -> None:
        method, space = self.method, self.stated.space
        if (self.origin, self.length) != (0, 1):
            value = (self.x - self.origin) / self.length
            domain = between(self.place(space.low), self.place(space.high))
            self.x = method.symbol(("xi", "zeta", "chi"), "scaled position", value, domain)
            method.named.append(
                self.d.define(self.x, value, "Measure position against the size of the region.")
            )
        if self.duration != 1:
            assert self.time
            if self.time.name in ("t", "tau", "theta"):
                words = (
                    ("Fo", "tau"),
                    "Fourier number",
                    "The Fourier number measures time against that of diffusion.",
                )
            else:
                words = ("zeta", "Z"), "scaled distance along the flow", "Scale the distance along the flow."
            self.time = method.name(words[0], words[1], self.time / self.duration, words[2])

    def _ratios(self, step: Step, unknown: sp.Expr) -> dict[sp.Expr, sp.Expr]:
        """The coefficient of each part, over that of the unknown's highest derivative in space."""
        form = normal_form(step.equation)
        leading = form.coefficient(form.leading(self.method.x, unknown))
        return {part: sp.factor(form.coefficient(part) / leading) for part in form.symbols}

    def _name_groups(self, step: Step) -> None:
        if not isinstance(step.equation, sp.Eq) or (step.at and step.at[0] != self.method.x):
            return
        form = normal_form(self._in_new_variables(step))
        weights = {part: _constant_of(form.coefficient(part), self.x) for part in form.symbols}
        leading = form.leading(self.x)
        order = order_in(leading, self.x)
        for part, weight in weights.items():
            size = sp.factor(weight / weights[leading])
            size = -size if size.could_extract_minus_sign() else size
            is_own = part.atoms(AppliedUndef).pop().func == leading.atoms(AppliedUndef).pop().func
            if self.time and order_in(part, self.time):
                if order == 1:
                    self._name(("alpha", "V"), "capacity of the bath over that of the body", size)
                else:
                    self._name(("kappa",), "diffusivity over that of the first region", 1 / size)
            elif is_own and order == 2 and order_in(part, self.x) == 1:
                self._name(("Pe",), "Péclet number", size)
            elif is_own and order == 2 and not order_in(part, self.x) and self.time:
                self._name(("Da",), "Damköhler number", size)
            elif is_own and order == 2 and not order_in(part, self.x):
                drifts = (weights[each] / weights[leading] for each in weights if order_in(each, self.x) == 1)
                self._name_decay(size, any(drift.free_symbols for drift in drifts))
            elif is_own and order == 1 and not order_in(part, self.x):
                self._name(("Bi",), "Biot number", size)

    def _name_decay(self, size: sp.Expr, has_drift: bool) -> None:
        if has_drift:
            self._name(("Da",), "Damköhler number, based on diffusion", size)
        else:
            self._name(("phi", "M"), "modulus", sp.sqrt(size))

    def _name(self, names: tuple[str, ...], meaning: str, value: sp.Expr) -> None:
        """Define a dimensionless group, if there is a parameter that it can replace."""
        kept = sp.Tuple(self.origin, self.length, self.duration, *self._through.values()).free_symbols
        powers = dict(factor.as_base_exp() for factor in sp.Mul.make_args(value))
        free = [
            base
            for base in sorted(
                powers.keys() & set(self.stated.parameters) - kept,
                key=lambda b: (bool(powers[b] < 0), b.name),
            )
            if not (value / base ** powers[base]).has(base) and powers[base].is_Rational
        ]
        if value.is_Atom or not value.is_positive or not free:
            return
        parameter, power = free[0], powers[free[0]]
        group = self.method.name(names, meaning, self.method.written_out(value), f"Name the {meaning}.")
        self._through[parameter] = (group * parameter**power / value) ** (1 / power)

    def _in_new_variables(self, step: Step) -> sp.Eq:
        x, time = self.method.x, self.method.time

        def scaled(part: sp.Expr) -> sp.Expr:
            if isinstance(part, sp.Subs):
                factor, derivative = scaled(part.expr.xreplace({part.variables[0]: x})).as_independent(
                    AppliedUndef
                )
                return factor * sp.Subs(derivative, self.x, self.place(part.point[0]))
            if isinstance(part, sp.Derivative):
                pace = sp.Mul(*(self.length if each == x else self.duration for each in part.variables))
                return (
                    scaled(part.expr).diff(*(self.x if each == x else self.time for each in part.variables))
                    / pace
                )
            new = {x: self.x, time: self.time}
            return part.func(*(new[each] if each in new else self.place(each) for each in part.args))

        def side(expr: sp.Expr) -> sp.Expr:
            form = normal_form(expr)
            return replace(form, residual=self.in_groups(form.residual)).with_parts(scaled)

        return on_both_sides(step.equation, side)

    def _rescaled(self, step: Step) -> Step:
        named = self.method.named
        at = step.at and (
            (self.x, self.place(step.at[1])) if step.at[0] == self.method.x else (self.time, step.at[1])
        )
        if not isinstance(step.equation, sp.Eq):
            own = {each: self.own(each) for each in step.equation.atoms(AppliedUndef)}
            return self.d.compute(
                lambda side: side.xreplace(own), "The solution stays finite.", [step], at=at
            )
        moved = self._in_new_variables(step)
        normal = normal_form(moved)
        leading = max(
            normal.symbols,
            key=lambda part: (order_in(part, self.time) * (step.at is None), order_in(part, self.x)),
        )
        divisor = _constant_of(normal.coefficient(leading), self.x)
        divisor = -divisor if divisor.could_extract_minus_sign() else divisor
        if not divisor.is_positive or step not in self.stated.balances and step.at is None:
            divisor = abs(_constant_of(normal.coefficient(normal.leading(self.x)), self.x))
        form = on_both_sides(
            moved, lambda side: sp.Add(*(sp.factor_terms(term / divisor) for term in _terms(side)))
        )

        def by_chain_rule(line: sp.Eq) -> StepCheck:
            return self.d.require_zero(
                self._misfit(step, line, divisor), "the chain rule gives this equation"
            )

        sources = [step, *(each for each in named if form.has(each.lhs))]
        text = "In these variables the equation is simpler." if at is None else "Scale the condition."
        return self.d.conclude(form, text, sources, by_chain_rule, at=at)

    def _misfit(self, step: Step, form: sp.Eq, divisor: sp.Expr) -> sp.Expr:
        """The difference between an equation and its scaled form, on the same made-up unknowns."""
        old, new = residual(step.equation), divisor * residual(form)
        for count, unknown in enumerate(self.stated.problem.unknowns, 2):
            made_up = sp.Mul(*(sp.exp(each / count) + each**3 for each in self.own(unknown).args))
            old, new = put(old, unknown, self.unscaled(made_up)), put(new, self.own(unknown), made_up)
        return evaluated(old) - self.method.written_out(evaluated(new))


def _terms(side: sp.Expr) -> tuple[sp.Expr, ...]:
    """The terms of one side of an equation. D (c'' + c'/r) is multiplied out, and h (a - c) is not."""
    return sp.Add.make_args(sp.expand_mul(side) if side.has(sp.Derivative) else side)


def _constant_of(coefficient: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """The factor that is free of x, signed so that the rest is positive inside the unit interval."""
    constant, shape = sp.factor(coefficient).as_independent(x, as_Add=False)
    return -constant if shape.subs(x, sp.S.Half).is_negative else constant


def _with_plain_switches(expr: sp.Expr, *variables: sp.Symbol | None) -> sp.Expr:
    """Write L xi < a as xi < a/L, and do the same for a pulse."""
    for variable in filter(None, variables):
        for part in expr.atoms(sp.Rel, PULSE):
            gap = part.args[0] if isinstance(part, PULSE) else part.lhs - part.rhs
            pace = gap.diff(variable)
            if pace.is_positive and not pace.has(variable):
                place = sp.cancel(-gap.subs(variable, 0) / pace)
                plain = (
                    PULSE(variable - place) / pace if isinstance(part, PULSE) else part.func(variable, place)
                )
                expr = expr.xreplace({part: plain})
    return expr
