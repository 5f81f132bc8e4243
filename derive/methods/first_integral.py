"""An equation without its variable has a first integral. That gives the flux into a deep medium outright."""

import sympy as sp

from derive.algebra.classification import STEADY, Scope
from derive.algebra.expressions import equal, evaluated, residual
from derive.algebra.linear_ode import antiderivative
from derive.algebra.signs import proved_sign
from derive.algebra.zero import unknown_parts
from derive.methods.kirchhoff import value_in, with_conductivity
from derive.methods.method import Found, Method, attempt, usable
from derive.model import Hazard, Proviso, Span, Step, StepCheck
from derive.support.errors import NoClosedForm


class FirstIntegral(Method):
    accepts = Scope(coordinates=1, time_dependence=STEADY, linear=False)

    slope: Step | None = None
    """The line that gives the slope at the surface, where that has a formula."""

    def profiles(self) -> dict[sp.Expr, Found]:
        d, x, (y, *others) = self.d, self.x, self.problem.unknowns
        if others:
            raise NoClosedForm("it has several unknowns")
        (balance,), u, space = self.stated.equations, sp.Dummy("u", positive=True), self.stated.space
        conductivity, drift, rate = with_conductivity(balance.equation, y, u)
        values = {
            step.at[1]: value
            for step in self.stated.conditions
            if step.at and (value := value_in(step, y)) is not None
        }
        sealed = [step for step in self.stated.conditions if step.equation == equal(y.diff(x), 0)]
        faces = [point for point in values if point.is_finite]
        if drift != 0 or rate.has(x, sp.Piecewise) or len(faces) != 1 or not (sealed or sp.oo in values):
            raise NoClosedForm("no first integral was found that its conditions fix")
        self.face, self.surface = faces[0], values[faces[0]]
        energy = 2 * antiderivative(sp.expand(conductivity * rate), u)
        d.section("A first integral")
        if sealed and space.high != sp.oo:
            inner = self.symbol((f"{y.func}_0", f"{y.func}_in"), "value at the sealed face", y)
            assert sealed[0].at
            sources = [
                d.define(inner, y.subs(x, sealed[0].at[1]), "Name the value where the profile is flat."),
                sealed[0],
            ]
        elif sp.oo in values and self._comes_to_rest(rate.subs(u, values[sp.oo]), values[sp.oo]):
            inner, sources = values[sp.oo], [step for step in self.stated.conditions if step.at == (x, sp.oo)]
        else:
            raise NoClosedForm("it is not known to come to rest far away")
        flux, drop = conductivity.subs(u, y) * y.diff(x), sp.factor_terms(energy - energy.subs(u, inner))
        curvature = sp.solve(evaluated(balance.lhs - balance.rhs), y.diff(x, 2), simplify=False)[0]

        def differentiates_back(line: sp.Eq) -> list[StepCheck]:
            change = residual(line).diff(x).subs(y.diff(x, 2), curvature).subs(y.diff(x), sp.Dummy())
            flat = residual(line).subs(y.diff(x), 0).subs(y, inner)
            return [
                d.require_zero(change.subs(y, u), "differentiates back"),
                *d.confirm("holds where the profile is flat", flat),
            ]

        text = "Multiply by the flux, and integrate once from where the profile is flat."
        integral = d.conclude(equal(flux**2, drop.subs(u, y)), text, [balance, *sources], differentiates_back)
        self.outwards = -1 if self.face == space.low else 1
        if sealed and space.high != sp.oo:
            self._pellet(integral, conductivity, rate, energy, u, inner)
            d.remarks.append("The last integral is left as it stands, so values are found numerically.")
            return {}
        side = proved_sign(self.surface - inner, d.quantities) or sp.sign(self.surface - inner)

        def root(square: sp.Expr) -> sp.Expr:
            return (self.outwards * side * sp.sqrt(square.subs(y, u)) / conductivity).subs(u, self.surface)

        at_face = sp.Subs(y.diff(x), x, self.face)
        self.slope = usable(d.compute(root, "Take the root at the surface.", [integral], subject=at_face))
        level = sp.Symbol("level_of_unknown", real=True)
        for needed in (conductivity, rate * (u - inner)):
            if proved_sign(needed, d.quantities) != 1:
                self.provisos.append(
                    Proviso(Hazard.ASSUMED, needed.subs(u, level), Span(level, inner, self.surface))
                )
        d.remarks.append("The flux at the surface has a formula. The profile is found numerically.")
        return {}

    def _comes_to_rest(self, rate: sp.Expr, far: sp.Expr) -> bool:
        """Whether the rate vanishes at the far value, or stops there because a concentration is used up."""
        domain = self.d.quantities[str(self.problem.unknowns[0].func)].domain
        return bool((far == 0 and domain.low == 0) or sp.simplify(rate) == 0)

    def result(self, defined: Step, definition: sp.Expr, earlier: dict[Step, Found]) -> Found | None:
        if (slope := self.slope) is None:
            return None
        (y,) = self.problem.unknowns
        known = {slope.lhs: slope.rhs, y.subs(self.x, self.face): self.surface}
        if not unknown_parts(evaluated(definition)) <= known.keys():
            return None
        value = evaluated(definition).xreplace(known)

        def put_in() -> Step:
            return self.d.conclude(
                equal(defined.lhs, sp.powsimp(value)),
                "Put in the slope at the surface.",
                [defined, slope],
                lambda line: self.d.confirm("the preferred form is equal", line.rhs - value),
            )

        return attempt(self.d, lambda: Found.in_line(usable(put_in())))

    def _pellet(
        self,
        integral: Step,
        conductivity: sp.Expr,
        rate: sp.Expr,
        energy: sp.Expr,
        u: sp.Symbol,
        inner: sp.Symbol,
    ) -> None:
        d, (y,), space = self.d, self.problem.unknowns, self.stated.space
        level = self.symbol(("u", "w"), "value on the way inwards", y)
        slowness = (conductivity / sp.sqrt(sp.factor_terms(energy - energy.subs(u, inner)))).subs(u, level)
        depth = equal(sp.Integral(slowness, (level, inner, self.surface)), space.high - space.low)
        if proved_sign(rate, d.quantities) != 1 or proved_sign(conductivity, d.quantities) != 1:
            return

        def integrates_inverse_slope(line: sp.Eq) -> list[StepCheck]:
            square = (integral.rhs.subs(y, u) / conductivity**2).subs(u, level)
            misses = line.lhs.function**2 * square - 1, line.rhs - (space.high - space.low)
            return d.confirm("its integrand is one over the slope", *misses)

        d.conclude(
            depth,
            f"Separate the variables. Across the whole depth this fixes {{{inner}}}.",
            [integral],
            integrates_inverse_slope,
        )
        deep = sp.sqrt(sp.factor_terms(energy - energy.subs(u, 0))).subs(u, self.surface)
        if not deep.is_finite:
            return
        modulus = sp.powsimp(sp.factor((space.high - space.low) * rate.subs(u, self.surface) / deep))
        slope = equal(
            sp.Subs(y.diff(self.x), self.x, self.face),
            self.outwards * deep / conductivity.subs(u, self.surface),
        )
        text = f"A fast reaction leaves {{{inner}}} near zero."
        fast = d.conclude(slope, text, [integral], approximately=True)
        symbol = self.symbol(("Phi", "M_T"), "generalized modulus", modulus)
        effectiveness = (self.outwards * fast.rhs * conductivity / rate / depth.rhs).subs(u, self.surface)
        d.conclude(
            equal(symbol, modulus),
            "The effectiveness factor is then one over this, the generalized modulus.",
            [fast],
            lambda line: d.confirm("is one over the effectiveness factor", line.rhs * effectiveness - 1),
        )
