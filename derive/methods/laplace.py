"""The Laplace transforms of the unknowns of a linear transient, and of results that are linear in them."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, put, value_at, weight_of
from derive.algebra.laplace import forward_transform
from derive.algebra.normal_form import normal_form
from derive.algebra.pieces import centre_of, pieces_of, without_pulses
from derive.algebra.signs import proved_sign
from derive.algebra.tidy import tidy
from derive.algebra.zero import unknown_parts
from derive.expression.symbolic import PULSE
from derive.methods.general import Region, general_solutions
from derive.methods.method import Method, usable
from derive.methods.stated import StatedProblem
from derive.model import Step, StepCheck, name_of
from derive.support.errors import NoClosedForm


class Transforms:
    def __init__(self, method: Method, stated: StatedProblem) -> None:
        self.method, self.d, self.stated, self.x = method, method.d, stated, stated.x
        problem = stated.problem
        self.p = method.symbol(("p", "s", "sigma"), "Laplace variable", sp.S.One / problem.time)
        self.images = {each: self.image(each)(*each.args[:-1], self.p) for each in problem.unknowns}
        defined = [
            self.d.define_transform(self.images[each], each, "Transform over time.") for each in self.images
        ]
        starts = [step for each in self.images if (step := stated.start_of(each))]

        def transformed(step: Step, text: str) -> Step:
            return self.d.transform(step, defined, starts, text)

        equations = [
            transformed(stated.equation_of(each), "An ordinary equation is left.") for each in problem.fields
        ]
        conditions = [transformed(step, "Transform the condition.") for step in stated.boundaries]
        baths = [self._without(self.images[each], conditions) for each in problem.lumped]
        regions = {self.images[each]: problem.region_of(each) for each in problem.fields}
        solved = self._solved(equations, regions, conditions)
        solved += [self._bath(step, solved) for step in baths]
        self.steps = dict(zip((*problem.fields, *problem.lumped), map(usable, solved), strict=True))

    def image(self, original: sp.Expr) -> sp.FunctionClass:
        name = name_of(original)
        like = original * self.stated.problem.time
        return self.method.function((f"{name}_bar",), f"Laplace transform of {{{name}}}", like)

    def _without(self, bath: sp.Expr, conditions: list[Step]) -> Step:
        """Take the bath's equation out of the conditions, and put it into the others."""
        own = [step for step in conditions if step.equation.has(bath)][-1]
        conditions.remove(own)
        solved = self.d.solve_for(bath, [own], "Solve for the bath.")
        solved = replace(solved, at=own.at)
        for index, step in enumerate(conditions):
            if step.equation.has(bath):
                if own.at not in (None, step.at):
                    raise NoClosedForm("a bath joins two places")
                conditions[index] = self.d.substitute(step, [solved], "The bath drops out of the condition.")
        return solved

    def _bath(self, step: Step, solved: list[Step]) -> Step:
        return self.d.substitute(step, solved, "Put in the profile's transform.", tidy, at_point=True)

    def _solved(
        self, equations: list[Step], regions: dict[sp.Expr, Region], conditions: list[Step]
    ) -> list[Step]:
        if not any(step.equation.has(sp.Piecewise, PULSE) for step in equations):
            generals = general_solutions(self.method, equations, regions)
            return self.d.fit_together(generals, conditions, "Put the constants in.", tidy)
        if len(equations) > 1:
            raise NoClosedForm("a start that is given in pieces is solved for one unknown only")
        ((image, region),) = regions.items()
        return [self._by_pieces(equations[0], image, region, conditions)]

    def _by_pieces(self, equation: Step, image: sp.Expr, region: Region, conditions: list[Step]) -> Step:
        """Solve between the jumps and pulses of the start, and join the pieces by value and slope."""
        d, x = self.d, self.x
        form = normal_form(equation.equation)
        pulses = {pulse: centre_of(pulse, x) for pulse in form.residual.atoms(PULSE)}
        marks = sp.Add(*(sp.Piecewise((0, x < place), (sp.Dummy(), True)) for place in pulses.values()))
        places = [start for start, _ in pieces_of(form.residual + marks, x, region[0], d.quantities)]
        sides = [proved_sign(region[1] - place, d.quantities) for place in places]
        if None in sides:
            raise NoClosedForm("it is not known where the start switches")
        ends = [*places[: sides.count(1)], region[1]]
        # A pulse at an end lies just inside it, behind a piece of no width.
        ends = (
            [region[0]] * (region[0] in pulses.values()) + ends + [region[1]] * (region[1] in pulses.values())
        )
        parts, equations, regions = [], [], {}
        for count, (low, high) in enumerate(pairwise(ends), 1):
            name = f"{name_of(image).removesuffix('_bar')}_bar_{count}"
            part = self.method.function((name,), f"the transform in piece {count}", image)(*image.args)

            def inside(side: sp.Expr, part: sp.Expr = part, low: sp.Expr = low) -> sp.Expr:
                return put(
                    pieces_of(without_pulses(side), x, low, d.quantities)[0][1],
                    image,
                    part,
                )

            text = "The equation holds piece by piece." if count == 1 else "This is the next piece."
            equations.append(d.compute(inside, text, [equation]))
            parts.append(part)
            regions[part] = (low, high)
        joined = []
        for step in conditions:
            part = parts[0] if step.at == (x, region[0]) else parts[-1]
            own = equal(*(put(side, image, part) for side in step.equation.args))
            joined.append(replace(step, equation=own))
        curvature = form.coefficient(image.diff(x, 2))
        for place, (left, right) in zip(ends[1:], pairwise(parts), strict=False):
            here = (pulse for pulse, where in pulses.items() if where == place)
            kink = sum(
                -weight_of(each, form.residual) / abs(each.args[0].diff(x)) / curvature for each in here
            )
            kink = sp.S(kink).subs(x, place)
            if (
                unknown_parts(kink)
                or kink.has(sp.nan, sp.zoo, *form.symbols.values())
                or curvature.has(sp.Piecewise)
            ):
                raise NoClosedForm("a coefficient jumps")
            text = "So is the slope." if kink == 0 else "The pulse puts a kink into it."
            joined.append(
                d.conclude(equal(left, right), "The transform is continuous.", [equation], at=(x, place))
            )
            joined.append(
                d.conclude(equal(right.diff(x), left.diff(x) + kink), text, [equation], at=(x, place))
            )
        generals = general_solutions(self.method, equations, regions)
        fitted = d.fit_together(generals, joined, "Put the constants in.", tidy)
        cases = [(step.rhs, x < regions[step.lhs][1]) for step in fitted if len(set(regions[step.lhs])) == 2]
        whole = sp.Piecewise(*cases[:-1], (cases[-1][0], True))

        def takes_each_piece(line: sp.Eq) -> list[StepCheck]:
            wide = [step for step in fitted if len(set(regions[step.lhs])) == 2]
            misses = ((line.rhs - step.rhs).subs(x, _inside(*regions[step.lhs])) for step in wide)
            return d.confirm("agrees with each piece inside it", *misses)

        return d.conclude(equal(image, whole), "Join the pieces.", fitted, takes_each_piece)


def _inside(low: sp.Expr, high: sp.Expr) -> sp.Expr:
    """Any point of a region, as a formula in a new positive symbol."""
    share = sp.Dummy(positive=True)
    if low.is_infinite:
        return sp.log(share) if high.is_infinite else high - share
    return low + share if high.is_infinite else (low + share * high) / (1 + share)


def image_of(
    definition: sp.Expr,
    time: sp.Symbol,
    p: sp.Symbol,
    images: Mapping[sp.Expr, sp.Expr],
    starts: Mapping[sp.Expr, sp.Expr],
) -> sp.Expr:
    """The transform of a definition that is linear in the unknowns, given theirs and their starts."""
    unknowns = {unknown.func: unknown for unknown in images}

    def at(table: Mapping[sp.Expr, sp.Expr], call: sp.Expr) -> sp.Expr:
        unknown = unknowns[call.func]
        return value_at(table[unknown], dict(zip(unknown.args[:-1], call.args[:-1], strict=True)))

    def of(part: sp.Expr, t: sp.Symbol) -> sp.Expr:
        if not part.has(AppliedUndef):
            return forward_transform(part, t, p)
        if isinstance(part, AppliedUndef) and part.args[-1] == t and not sp.Tuple(*part.args[:-1]).has(t):
            return at(images, part)
        if isinstance(part, sp.Add):
            return sp.Add(*(of(term, t) for term in part.args))
        if isinstance(part, sp.Mul):
            constant, varying = part.as_independent(t, AppliedUndef, as_Add=False)
            if constant != 1:
                return constant * of(varying, t)
        if isinstance(part, sp.Subs) and t not in part.variables and not part.point.has(t):
            return sp.Subs(of(part.expr, t), part.variables, part.point)
        if isinstance(part, sp.Derivative) and t not in part.variables:
            return sp.Derivative(of(part.expr, t), *part.variable_count)
        if isinstance(part, sp.Derivative) and part.variables == (t,) and isinstance(part.expr, AppliedUndef):
            return p * of(part.expr, t) - at(starts, part.expr)
        if isinstance(part, sp.Integral) and len(part.limits[-1]) == 3:
            *inner, (variable, low, high) = part.limits
            body = sp.Integral(part.function, *inner) if inner else part.function
            if (low, high) == (0, t) and (variable == t or t not in body.free_symbols):
                return of(body, variable) / p
            if not part.limits[-1].has(t) and all(
                call.args[-1] != variable for call in body.atoms(AppliedUndef)
            ):
                return sp.Integral(of(body, t), part.limits[-1])
        raise NoClosedForm("it is not linear in the unknown at one running time")

    return of(definition, time)


def at_running_time(definition: sp.Expr, time: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """Write c(0, t_1) as c(0, t), and return it with t_1. An integral up to t_1 is treated alike."""
    moments: set[sp.Expr] = set()

    def moved(part: sp.Expr) -> sp.Expr:
        if isinstance(part, sp.Integral) and any(
            c.args[-1] == part.limits[-1][0] for c in part.atoms(AppliedUndef)
        ):
            *inner, (variable, low, high) = part.limits
            moments.add(high)
            return sp.Integral(part.function, *inner, (variable, low, time))
        if isinstance(part, AppliedUndef):
            moments.add(part.args[-1])
            return part.func(*part.args[:-1], time)
        return part.func(*map(moved, part.args)) if part.has(AppliedUndef) else part

    if time in definition.free_symbols:
        return definition, time
    running = moved(definition)
    if len(moments) != 1 or not all(each.is_positive and each.is_finite for each in moments):
        raise NoClosedForm("it is not linear in the unknown at one running time")
    return running, moments.pop()
