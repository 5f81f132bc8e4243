"""A sustained oscillation: a steady mean, and a complex amplitude for the one frequency of the forcing."""

from dataclasses import replace

import sympy as sp

from derive.algebra.classification import OUTSIDE, PERIODIC, Scope
from derive.algebra.expressions import equal, evaluated, is_radical, put
from derive.algebra.normal_form import normal_form
from derive.algebra.tidy import tidy
from derive.methods.general import general_solutions
from derive.methods.method import Found, Method, usable
from derive.methods.stated import StatedProblem
from derive.model import Step
from derive.support.errors import InputError, NoClosedForm


def _frequency_of(stated: StatedProblem) -> sp.Expr:
    """The angular frequency of the forcing. Raises InputError unless it is a constant plus one harmonic."""
    t, period = stated.problem.time, stated.problem.period
    lines = [step.equation for step in stated.lines if isinstance(step.equation, sp.Eq)]
    paces = {
        sp.Abs(call.args[0].diff(t)) for each in lines for call in each.atoms(sp.sin, sp.cos) if call.has(t)
    }
    omega = next(iter(paces), 2 * sp.pi / period)
    for form in map(normal_form, lines):
        forcing, varies = form.source, any(form.coefficient(part).has(t) for part in form.symbols)
        if varies or omega.has(t) or sp.simplify(forcing.diff(t, 3) + omega**2 * forcing.diff(t)) != 0:
            raise InputError(
                f"conditions: a sustained oscillation that is not forced at one frequency {OUTSIDE}."
            )
    if not sp.cancel(omega * period / (2 * sp.pi)).is_Integer:
        raise InputError(f"conditions: the forcing does not repeat after {period}.")
    return omega


class Periodic(Method):
    accepts = Scope(coordinates=1, time_dependence=PERIODIC, linear=True, lumped=False)

    def __init__(self, stated: StatedProblem) -> None:
        super().__init__(stated)
        self.omega = _frequency_of(stated)

    def profiles(self) -> dict[sp.Expr, Found]:
        d, t, omega = self.d, self.time, self.omega
        d.section("The mean and the amplitude")
        forced = [step for step in self.stated.lines if isinstance(step.equation, sp.Eq)]
        means = [sp.S.Zero] * len(self.problem.fields)
        sides = (normal_form(side) for step in forced for side in step.equation.args)
        if any(self._shares(side.source)[0] != 0 for side in sides):
            means = [step.rhs for step in self._solved("mean", None)]
        # The algebra takes p as positive, and its result is analytic in p.
        p = self.symbol(("p", "s"), "i times the angular frequency", sp.S.One / t)
        amplitudes = self._solved("hat", p)
        found = []
        for unknown, mean, amplitude in zip(self.problem.fields, means, amplitudes, strict=True):
            found.append(equal(unknown, mean + self._real_part(amplitude.rhs, p, omega)))
        steps = [step for step in self.stated.lines if not step.at or step.at[1].is_finite]
        test = d.solves(steps, found, lambda line: equal(line.lhs, self.written_out(line.rhs)))
        text = f"Multiply by exp({{{p}}} {{{t}}}), put in the imaginary {{{p}}}, and take the real part."
        self.solutions = [usable(d.conclude(each, text, amplitudes, test)) for each in found]
        return {step.lhs: Found.in_line(step) for step in self.solutions}

    def _shares(self, forcing: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """The mean and the complex amplitude of a harmonic forcing."""
        t, omega = self.time, self.omega
        cosine = -forcing.diff(t, 2).subs(t, 0) / omega**2
        return sp.expand(forcing.subs(t, 0) - cosine), cosine - sp.I * forcing.diff(t).subs(t, 0) / omega

    def _solved(self, label: str, p: sp.Symbol | None) -> list[Step]:
        meaning = "mean of {}" if p is None else "complex amplitude of {}"
        parts = {
            each: self.function((f"{each.func}_{label}",), meaning.format(each.func), each)(self.x)
            for each in self.problem.fields
        }

        def side(expr: sp.Expr) -> sp.Expr:
            forcing = normal_form(expr).source
            linear = evaluated(expr) - forcing
            for unknown, part in parts.items():
                linear = put(linear, unknown, part * sp.exp((p or sp.S.Zero) * self.time))
            return evaluated(linear).subs(self.time, 0) + self._shares(forcing)[p is not None]

        def separated(step: Step, text: str) -> Step:
            if isinstance(step.equation, sp.Eq):
                return self.d.compute(side, text, [step], at=step.at)
            return replace(step, equation=step.equation.xreplace(parts))

        text = "Take the mean over a period."
        if p is not None:
            text = f"The rest goes as the real part of an amplitude times exp({{{p}}} {{{self.time}}})."
        equations = [separated(self.stated.equation_of(each), text) for each in parts]
        conditions = [separated(step, "Do the same with the condition.") for step in self.stated.conditions]
        generals = general_solutions(
            self, equations, {parts[each]: self.problem.region_of(each) for each in parts}
        )
        return self.d.fit_together(generals, conditions, "Put the constants in.", tidy)

    def _real_part(self, amplitude: sp.Expr, p: sp.Symbol, omega: sp.Expr) -> sp.Expr:
        if amplitude.has(sp.besseli, sp.besselk):
            raise NoClosedForm("its real form needs Kelvin's functions")

        def on_axis(power: sp.Expr) -> sp.Expr:
            real, imaginary = power.base.subs(p, 0), power.base.diff(p) * omega
            size = sp.sqrt(real**2 + imaginary**2)
            return (sp.sqrt((size + real) / 2) + sp.I * sp.sqrt((size - real) / 2)) ** power.exp.p

        value = amplitude.replace(lambda part: is_radical(part, p), on_axis)
        value = value.subs(p, sp.I * omega) * sp.exp(sp.I * omega * self.time)
        waves = [factor for factor in sp.Mul.make_args(value) if isinstance(factor, sp.exp)]
        fading, phase = sp.expand(sp.Add(*(wave.args[0] for wave in waves))).as_real_imag()
        rest = sp.Mul(*(factor for factor in sp.Mul.make_args(value) if factor not in waves))
        real, imaginary = (sp.factor_terms(sp.together(part)) for part in _parts(rest))
        return sp.exp(fading) * (real * sp.cos(phase) - imaginary * sp.sin(phase))


def _parts(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    top, bottom = sp.fraction(sp.together(expr))
    (a, b), (c, e) = (sp.expand_mul(each).as_real_imag() for each in (top, bottom))
    return (a * c + b * e) / (c**2 + e**2), (b * c - a * e) / (c**2 + e**2)
