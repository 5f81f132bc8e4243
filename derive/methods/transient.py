"""A linear transient: its profiles and results, each through its own transform."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import TRANSIENT, Scope
from derive.algebra.decaying import with_plain_roots
from derive.algebra.expressions import equal, evaluated
from derive.algebra.normal_form import normal_form
from derive.algebra.pieces import settled, split_integrals
from derive.algebra.residues import principal_part
from derive.algebra.termwise import limit
from derive.methods.inversion import TRANSFORM, Inversion
from derive.methods.laplace import Transforms, at_running_time, image_of
from derive.methods.method import Found, Method, attempt, combined, tidied, usable
from derive.methods.scaling import Scaling
from derive.methods.stated import StatedProblem
from derive.model import Step
from derive.steps import REAL
from derive.steps.algebraic import with_steps
from derive.support.errors import NoClosedForm


class Transient(Method):
    accepts = Scope(coordinates=1, time_dependence=TRANSIENT, linear=True)

    def __init__(self, stated: StatedProblem) -> None:
        super().__init__(stated)
        self.scaling = Scaling(self)

    def tried(self, otherwise: str | None) -> dict[sp.Expr, Found] | None:
        """Only the transform may fail: if it has no inverse in closed form, it is inverted numerically."""
        return None if attempt(self.d, self._transform, otherwise) is None else self.profiles()

    def _transform(self) -> Transforms:
        """Solve the transformed problem, in scaled variables if the domain is finite."""
        for unknown in self.problem.fields:
            form = normal_form(self.stated.equation_of(unknown).equation)
            capacity = form.coefficient(unknown.diff(self.time)) / form.coefficient(unknown.diff(self.x, 2))
            if sp.cancel(capacity).has(*unknown.args):
                raise NoClosedForm("its capacity varies, so its transform is in no table")
        if self.stated.space.low.is_finite and self.stated.space.high.is_finite:
            self.scaling.apply()
        self.d.section(TRANSFORM)
        self.transforms = Transforms(self, self.scaling.stated)
        self.p, self.tau = self.transforms.p, self.scaling.time
        return self.transforms

    def profiles(self) -> dict[sp.Expr, Found]:
        self.inversion = Inversion(self, self.scaling, self.p)
        found = {}
        for unknown in self.problem.unknowns:
            own = self.scaling.own(unknown)
            found[unknown] = self.inversion.inverted(self.transforms.steps[own], own)
            self.inversion.profiles.append(found[unknown].step)
        if not any(each.expression is None or each.computed for each in found.values()):
            self.solutions = [
                replace(each.step, equation=equal(unknown, each.step.rhs)) for unknown, each in found.items()
            ]
        elif found[self.problem.unknowns[0]].expression is None:
            self.d.remarks.append("The transform is in no table, so it is inverted numerically.")
        return found

    def result(self, defined: Step, definition: sp.Expr, earlier: dict[Step, Found]) -> Found | None:
        found = self._linear(defined, definition)
        if found and found.expression is not None:
            return found
        if self.solutions:
            return super().result(defined, definition, earlier) or found
        return found or attempt(self.d, lambda: self._by_parts(defined, earlier))

    def shortened(self, expr: sp.Expr) -> sp.Expr:
        return self.scaling.in_groups(expr)

    def _image(self, definition: sp.Expr) -> sp.Expr:
        """The Laplace transform of a result's definition, over the scaled time."""
        scaling, own_p = self.scaling, sp.Dummy("p", positive=True)
        steps = {unknown: self.transforms.steps[scaling.own(unknown)] for unknown in self.problem.unknowns}
        images = {
            unknown: scaling.duration * scaling.unscaled(step.rhs.subs(self.p, own_p * scaling.duration))
            for unknown, step in steps.items()
        }
        starts = {unknown: self.stated.initial(unknown) for unknown in images}
        image = scaling.without_parameters(image_of(definition, self.time, own_p, images, starts))
        image = evaluated(split_integrals(settled(image, self.d.quantities), self.d.quantities))
        image = scaling.in_groups(image.subs(own_p, self.p / scaling.duration)) / scaling.duration
        return tidied(settled(image, self.d.quantities))

    def _linear(self, defined: Step, definition: sp.Expr) -> Found | None:
        section = self.d.current_section

        def image() -> tuple[Step, sp.Expr]:
            running, moment = at_running_time(definition, self.time)
            if moment != self.time and self.solutions:
                raise NoClosedForm("the profile serves better")
            name = self.transforms.image(defined.lhs)(self.p)
            text = f"{{{defined.lhs}}} is linear in the unknown, so its transform follows."
            sources = [defined, *self.transforms.steps.values()]
            if self.d.last_sections:
                self.d.section(TRANSFORM)
            return usable(self.d.compute(lambda _: self._image(running), text, sources, subject=name)), moment

        transformed = attempt(self.d, image)
        self.d.section(section)
        if transformed is None:
            return None
        step, moment = transformed
        if moment == self.time:
            return self.inversion.inverted(step, defined.lhs, defined)
        running = self.symbol((f"{defined.lhs}_t",), f"{defined.lhs} at any time", defined.lhs, REAL)
        found = self.inversion.inverted(step, running, defined)
        if found.expression is None:
            return None
        then = {self.tau: self.scaling.without_parameters(moment) / self.scaling.duration}
        line = self.d.compute(
            lambda side: side.subs(then), "Put in the time.", [found.step], subject=defined.lhs
        )
        return Found(line, found.expression.subs(then), found.computed and found.computed.subs(then))

    def _by_parts(self, defined: Step, earlier: dict[Step, Found]) -> Found:
        """Find a result that is not linear in the unknowns, from its linear parts and its limits."""
        parts: dict[sp.Expr, Found] = {step.lhs: found for step, found in earlier.items()}

        def whole(part: sp.Expr) -> sp.Expr:
            return with_steps(part, reversed(earlier))

        def found_in(part: sp.Expr) -> sp.Expr:
            """Derive each linear part of an expression, and put a symbol in its place."""
            if not whole(part).has(AppliedUndef) or part in parts:
                return part
            if _is_endless(part, self.time):
                return self._endless(part, whole(part), found_in, parts)
            if (
                part.is_Add
                or part.is_Mul
                or part.is_Pow
                or (part.is_Function and not isinstance(part, AppliedUndef))
            ):
                return part.func(*map(found_in, part.args))
            symbol = self.symbol(("I", "J"), "a part of a result", whole(part), REAL)
            found = self._linear(
                self.d.define(symbol, part, "This part is linear in the unknown."), whole(part)
            )
            if found is None:
                raise NoClosedForm("it is not linear in the unknown at one running time")
            parts[symbol] = found
            self.legend.append(found.step)
            return symbol

        return combined(self, defined, self.scaling.in_groups(found_in(defined.rhs)), parts)

    def _endless(
        self,
        part: sp.Expr,
        whole: sp.Expr,
        found_in: Callable[[sp.Expr], sp.Expr],
        parts: dict[sp.Expr, Found],
    ) -> sp.Expr:
        late = LongTimes(self.inversion, self._image)
        if isinstance(whole, sp.Integral):
            return late.integral(whole)
        final = late.final_value(whole.args[0])
        return late.by_leading_terms(found_in(part.args[0]), parts) if final is None else final


def _is_endless(part: sp.Expr, time: sp.Symbol) -> bool:
    if isinstance(part, sp.Limit):
        return part.args[1:3] == (time, sp.oo)
    return isinstance(part, sp.Integral) and tuple(part.limits[-1][1:]) == (0, sp.oo)


class LongTimes:
    """Limits at long times, and integrals over all time, from the transform near p = 0."""

    def __init__(self, inversion: Inversion, image: Callable[[sp.Expr], sp.Expr]) -> None:
        layers = inversion.layers
        if not (layers and layers.is_finite and layers.abscissa == 0):
            raise NoClosedForm("it is not known to settle")
        self.inversion, self.image = inversion, image
        self.d, self.p, self.time = inversion.d, inversion.p, inversion.method.time

    def final_value(self, body: sp.Expr) -> sp.Expr | None:
        """The limit by the final value theorem, or None if `body` is not linear in the unknown."""
        image = attempt(self.d, lambda: self.image(body))
        if image is None:
            return None
        near = self._near_zero(image, 0)
        if min(near, default=0) < -1:
            raise NoClosedForm("it grows without bound")
        return near.get(-1, sp.S.Zero)

    def by_leading_terms(self, body: sp.Expr, parts: dict[sp.Expr, Found]) -> sp.Expr:
        leading = {symbol: found.leading for symbol, found in parts.items() if body.has(symbol)}
        # Leading terms can cancel in a sum, and then the next ones decide.
        if None in leading.values() or any(each.has(*leading) for each in body.atoms(sp.Add)):
            raise NoClosedForm("its limit is not known")
        late = sp.powsimp(self.inversion.scaling.in_groups(body).xreplace(leading))
        return limit(late, self.inversion.tau, sp.oo)

    def integral(self, whole: sp.Integral) -> sp.Expr:
        *inner, (t, _, _) = whole.limits
        body = (sp.Integral(whole.function, *inner) if inner else whole.function).subs(t, self.time)
        total = sp.S.Zero
        weights = sp.Mul(*(factor for factor in sp.Mul.make_args(body) if not factor.has(AppliedUndef)))
        if not weights.is_polynomial(self.time):
            raise NoClosedForm("its weight is no polynomial")
        terms = sp.Poly(weights, self.time).terms()
        near = self._near_zero(self.image(body / weights), 1 + terms[0][0][0])
        if min(near, default=0) < 0:
            raise NoClosedForm("the integral diverges")
        for (power,), weight in terms:
            moment = (-1) ** power * sp.factorial(power) * near.get(power, 0)
            total += weight * moment * self.inversion.scaling.duration ** (power + 1)
        return total

    def _near_zero(self, image: sp.Expr, more: int) -> dict[int, sp.Expr]:
        if image.has(sp.Piecewise):
            raise NoClosedForm("its transform is given by cases")
        return principal_part(with_plain_roots(image, self.p), self.p, sp.S.Zero, self.d.quantities, more)
