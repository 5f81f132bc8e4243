"""The whole line: each bit of the start spreads as a Gaussian, and the spreads add up."""

from itertools import pairwise

import sympy as sp

from derive.algebra.classification import TRANSIENT, Scope
from derive.algebra.expressions import equal, evaluated, weight_of
from derive.algebra.normal_form import normal_form
from derive.algebra.pieces import centre_of, pieces_of, without_pulses
from derive.algebra.points import sample_points
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.expressions import evaluator
from derive.expression.symbolic import PULSE
from derive.methods.method import Found, Method, usable
from derive.model import StepCheck
from derive.steps import REAL
from derive.support.errors import NoClosedForm


class Kernel(Method):
    accepts = Scope(coordinates=1, time_dependence=TRANSIENT, linear=True)

    def profiles(self) -> dict[sp.Expr, Found]:
        d, x, t, (c, *others) = self.d, self.x, self.time, self.problem.unknowns
        if others or self.problem.region_of(c) != (-sp.oo, sp.oo):
            raise NoClosedForm("its domain is not the whole line")
        balance, start = self.stated.equation_of(c), self.stated.start_of(c)
        form = normal_form(balance.equation)
        rate = form.coefficient(c.diff(t))
        parts = (c.diff(x, 2), c.diff(x), c)
        minus_d, speed, decay = (sp.factor(form.coefficient(part) / rate) for part in parts)
        if sp.Tuple(minus_d, speed, decay).has(x, t) or form.source != 0:
            raise NoClosedForm("its coefficients vary, or it has a source")
        assert start
        d.section("Superposition")
        width, centre = 2 * sp.sqrt(-minus_d * t), x - speed * t

        def spread(place: sp.Expr) -> sp.Expr:
            return sp.exp(-decay * t) * sp.exp(-((centre - place) ** 2) / width**2) / (sp.sqrt(sp.pi) * width)

        green = self.function(("G", "K"), "response to a unit pulse", 1 / x)(x, t)

        def holds_a_unit(line: sp.Eq) -> list[StepCheck]:
            scaled = sp.Dummy(real=True)
            amount = sp.Integral(
                width * line.rhs.subs(x, speed * t + width * scaled), (scaled, -sp.oo, sp.oo)
            )
            return [
                d.require_zero(evaluated(amount) - sp.exp(-decay * t), "holds a unit amount at the start")
            ]

        solves = d.solves([balance], read=lambda line: equal(c, line.rhs))
        kernel = d.conclude(
            equal(green, spread(sp.S.Zero)),
            "A unit pulse at the origin spreads so.",
            [balance],
            solves,
            holds_a_unit,
        )
        place, initial = self.symbol(("xi", "zeta"), "place in the start", x, REAL), self.stated.initial(c)
        whole = sp.Integral(green.subs(x, x - place) * initial.subs(x, place), (place, -sp.oo, sp.oo))
        summed = d.conclude(
            equal(c, whole), "The equation is linear, so the spreads of the start add up.", [kernel, start]
        )
        total = sp.S.Zero
        for pulse in initial.atoms(PULSE):
            pace, where = pulse.args[0].diff(x), centre_of(pulse, x)
            total += weight_of(pulse, initial).subs(x, where) * spread(where) / abs(pace)
        starts, pieces = zip(*pieces_of(without_pulses(initial), x, -sp.oo, d.quantities), strict=True)
        for piece, (low, high) in zip(pieces, pairwise([*starts, sp.oo]), strict=True):
            total += sp.exp(-decay * t) * _smoothed(piece, x, low, high, centre, width)
        solution = equal(c, sp.factor_terms(total))
        for step in self.stated.boundaries:
            assert step.at
            level = pieces[-1 if step.at[1] > 0 else 0]
            far = equal(c, sp.limit(level, x, step.at[1]) * sp.exp(-decay * t))
            d.require_satisfies(far, step)  # the start must suit the conditions
        line = d.conclude(
            solution,
            "Carry out the integral.",
            [summed],
            solves,
            lambda line: self._starts_so(line.rhs, initial),
        )
        self.solutions = [usable(line)]
        return {c: Found.in_line(self.solutions[0])}

    def _starts_so(self, solution: sp.Expr, initial: sp.Expr) -> StepCheck:
        early, given = evaluator(solution), evaluator(initial)
        with working_digits(30):
            for point in sample_points(solution.free_symbols | initial.free_symbols, self.d.quantities, 5):
                if not mp.almosteq(early({**point, self.time: mp.mpf("1e-20")}), given(point), 1e-12, 1e-12):
                    raise NoClosedForm("its formula does not meet the start")
        return StepCheck("meets the start", "numerical")


def _smoothed(
    piece: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, centre: sp.Expr, width: sp.Expr
) -> sp.Expr:
    """A level or a Gaussian between two places, averaged over a Gaussian about `centre`."""
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(piece)):
        height, shape = term.as_independent(x, as_Add=False)
        exponent = sp.expand(sp.expand_log(sp.log(shape), force=True))
        if (
            not exponent.is_polynomial(x)
            or exponent.diff(x, 3) != 0
            or not exponent.coeff(x, 2).is_nonpositive
        ):
            raise NoClosedForm("its start is not made of levels, Gaussians and pulses")
        a, b, constant = -exponent.coeff(x, 2), exponent.coeff(x, 1), exponent.subs(x, 0)
        widened = 1 + a * width**2
        middle, narrow = (centre + b * width**2 / 2) / widened, width / sp.sqrt(widened)
        peak = sp.exp(sp.factor(constant + (b * centre + b**2 * width**2 / 4 - a * centre**2) / widened))
        if high == sp.oo:
            share = 1 if low == -sp.oo else sp.erfc((low - middle) / narrow, evaluate=False) / 2
        elif low == -sp.oo:
            share = sp.erfc((middle - high) / narrow, evaluate=False) / 2
        else:
            share = (sp.erf((middle - low) / narrow) - sp.erf((middle - high) / narrow)) / 2
        total += height * peak * share / sp.sqrt(widened)
    return total
