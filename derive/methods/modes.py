"""Separation of variables where the coefficients vary, as in Graetz's problem.

The modes are then those of a Sturm-Liouville equation. Where no parameter is left in it, the first ones are
found by collocation and printed as numbers. Values come from the solvers.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
import sympy as sp
from numpy.polynomial import Chebyshev
from scipy.linalg import eig
from sympy.core.function import AppliedUndef

from derive.algebra.classification import TRANSIENT, Scope
from derive.algebra.expressions import equal, evaluated, put, residual
from derive.algebra.linear_ode import antiderivative
from derive.algebra.normal_form import normal_form
from derive.algebra.termwise import by_shape
from derive.algebra.tidy import tidy
from derive.evaluate.arrays import array_function
from derive.expression.symbolic import sympy_function
from derive.methods.method import Found, Method, attempt
from derive.methods.scaling import Scaling
from derive.methods.stated import StatedProblem, homogeneous_part
from derive.model import Step
from derive.steps import REAL
from derive.steps.differential import Unfitted
from derive.support.errors import NoClosedForm

_PRINTED_MODES, _DIGITS = 3, 6
_DEGREES = (40, 56)


class _Mode(NamedTuple):
    rate: float
    shape: Chebyshev


class Modes(Method):
    accepts = Scope(coordinates=1, time_dependence=TRANSIENT, linear=True)

    def __init__(self, stated: StatedProblem) -> None:
        super().__init__(stated)
        self.scaling = Scaling(self)
        self.numbered: list[list[tuple[_Mode, sp.Expr]]] = []
        """The first modes with their coefficients, at each of two resolutions."""

    def profiles(self) -> dict[sp.Expr, Found]:
        d, space = self.d, self.stated.space
        if len(self.problem.unknowns) > 1 or not (space.low.is_finite and space.high.is_finite):
            raise NoClosedForm("no transform was found in closed form")
        self.scaling.apply()
        stated = self.scaling.stated
        (c,), (x, t) = stated.problem.unknowns, stated.problem.unknowns[0].args
        self.ends = stated.problem.region_of(c)
        lines = [stated.equation_of(c), *stated.boundaries]
        if any(
            normal_form(step.equation).residual.has(t) for step in lines if isinstance(step.equation, sp.Eq)
        ):
            raise NoClosedForm("a coefficient or a source depends on time")
        d.section("Separation of variables")
        self.lasting, sources = self._steady_part(c, lines)
        n = self.symbol(("n", "j", "i"), "number of a mode", sp.S.One)
        beta = self.symbol((f"beta_{n}", f"lambda_{n}"), "eigenvalue", 1 / sp.sqrt(t))
        mode = self.function((f"X_{n}", f"Y_{n}"), "eigenfunction", sp.S.One)(x)
        weight = self.symbol((f"A_{n}", f"B_{n}"), "coefficient of a mode", c, REAL)
        whole = self.lasting + sp.Sum(weight * mode * sp.exp(-(beta**2) * t), (n, 1, sp.oo))
        self.ansatz = d.conclude(equal(c, whole), "What dies away is a sum of modes.", sources)

        def of_mode(step: Step, text: str) -> Step:
            if not isinstance(step.equation, sp.Eq):
                return d.compute(lambda side: side.xreplace({c: mode}), text, [step, self.ansatz], at=step.at)
            own = homogeneous_part(step, c, mode * sp.exp(-(beta**2) * t))
            return d.conclude(
                equal(sp.factor_terms(-own.subs(t, 0) if step.at is None else own.subs(t, 0)), 0),
                text,
                [self.ansatz, step],
                lambda line: d.require_equivalent(equal(own, 0), line, "time drops out of a mode's equation"),
                at=step.at,
            )

        equation = of_mode(lines[0], "Each obeys an ordinary equation.")
        conditions = [of_mode(step, "Its conditions are homogeneous.") for step in lines[1:]]
        form = normal_form(equation.equation)
        second, first, zeroth = (form.coefficient(mode.diff(x, order)) for order in (2, 1, 0))
        capacity = sp.factor(zeroth.diff(beta) / (2 * beta) / second)
        self.drift, self.capacity, self.decay = (
            sp.cancel(first / second),
            capacity,
            sp.cancel(-zeroth.subs(beta, 0) / second),
        )
        own = sp.exp(antiderivative(sp.cancel(self.drift - second.diff(x) / second), x)) * second
        density = tidy(sp.powsimp(own * capacity))
        density = -density if density.subs(x, sum(self.ends) / 2).is_negative else density
        attempt(d, lambda: self._by_kummer(equation, conditions, mode, beta))
        excess, limits = stated.initial(c) - self.lasting, (x, *self.ends)
        ratio = sp.Integral(density * excess * mode, limits) / sp.Integral(density * mode**2, limits)
        start = stated.start_of(c)
        assert start
        text = "The modes are orthogonal, so the start gives each coefficient."
        self.projection = d.conclude(equal(weight, ratio), text, [self.ansatz, equation, start])
        self.numbered = (
            attempt(
                d, lambda: [self._first_modes(conditions, mode, density, excess, each) for each in _DEGREES]
            )
            or []
        )
        d.remarks.append(
            "The modes have no closed form that serves, so values come from the method of lines."
        )
        return {self.problem.unknowns[0]: Found(self.ansatz)}

    def result(self, defined: Step, definition: sp.Expr, earlier: dict[Step, Found]) -> Found | None:
        if self.numbered:
            attempt(self.d, lambda: self._first_terms(defined, definition))
        return None

    def _steady_part(self, c: sp.Expr, lines: list[Step]) -> tuple[sp.Expr, list[Step]]:
        if all(
            evaluated(put(residual(step.equation), c, sp.S.Zero)) == 0
            for step in lines
            if isinstance(step.equation, sp.Eq)
        ):
            return sp.S.Zero, lines[:1]
        steady = self.function((f"{c.func}_inf",), "what is left after a long time", c)(c.args[0])
        equation, *conditions = (
            self.d.compute(
                lambda side: evaluated(put(side, c, steady)),
                "After a long time nothing changes." if step.at is None else "The condition still holds.",
                [step],
                at=step.at,
            )
            for step in lines
        )
        general = self.d.solve(equation, steady, "This is the general solution.")
        try:
            fitted = self.d.fit(general, conditions, "Put the constants in.", tidy)
        except Unfitted:
            raise NoClosedForm("its conditions fix no single steady state") from None
        return fitted.rhs, [fitted, lines[0]]

    def _by_kummer(self, equation: Step, conditions: list[Step], mode: sp.Expr, beta: sp.Symbol) -> None:
        """Write the modes as Kummer functions, for a parabolic velocity with a condition at its crest."""
        (x,), shape = mode.args, sp.cancel(self.drift * mode.args[0])
        near, far = sorted(conditions, key=lambda step: step.at != (x, 0))
        if (
            sp.expand(self.capacity - 1 + x**2) != 0
            or self.decay != 0
            or not shape.is_Integer
            or near.at != (x, 0)
        ):
            raise NoClosedForm("its modes are not Kummer's functions")
        odd = int(not near.equation.has(sp.Derivative, sp.oo))
        order = (shape + 1) / 2 + odd
        form = (
            x**odd
            * sp.exp(-beta * x**2 / 2)
            * sympy_function("kummer")(order / 2 - beta / 4, order, beta * x**2)
        )
        function = self.d.conclude(
            equal(mode, form),
            "Kummer's function solves it.",
            [equation, near],
            self.d.solves([equation, near]),
        )
        self.d.compute(
            lambda side: sp.factor(evaluated(put(side, mode, form)).subs([far.at]) * sp.exp(beta / 2)),
            "The far boundary admits only the positive roots of this equation.",
            [far, function],
        )

    def _first_modes(
        self, conditions: list[Step], mode: sp.Expr, density: sp.Expr, excess: sp.Expr, degree: int
    ) -> list[tuple[_Mode, sp.Expr]]:
        (x,), ends = mode.args, [float(end) for end in self.ends]
        bases = [Chebyshev.basis(order, ends) for order in range(degree + 1)]
        nodes, _ = _gauss(degree - 1, ends)
        drift, capacity, decay = array_function([x], [self.drift, self.capacity, self.decay])(nodes)
        stiff = np.array(
            [-each.deriv(2)(nodes) - drift * each.deriv()(nodes) + decay * each(nodes) for each in bases]
        ).T
        heavy = np.array([capacity * each(nodes) for each in bases]).T
        for step in conditions:
            assert step.at
            value, slope, point = sp.S.Zero, sp.S.One, float(step.at[1])
            if isinstance(step.equation, sp.Eq):
                form = normal_form(step.equation)
                value, slope = (form.coefficient(part).subs(*step.at) for part in (mode, mode.diff(x)))
            stiff = np.vstack(
                [stiff, [float(value) * each(point) + float(slope) * each.deriv()(point) for each in bases]]
            )
            heavy = np.vstack([heavy, np.zeros(degree + 1)])
        rates, vectors = eig(stiff, heavy)
        lowest = sorted(
            np.flatnonzero(np.isfinite(rates) & (rates.imag == 0)), key=lambda index: abs(rates[index])
        )
        modes = [
            _Mode(rates[index].real, Chebyshev(vectors[:, index].real, ends))
            for index in lowest[:_PRINTED_MODES]
        ]
        return [
            (
                each,
                _integral(density * excess, x, ends, each.shape) / _integral(density, x, ends, each.shape**2),
            )
            for each in modes
        ]

    def _first_terms(self, defined: Step, definition: sp.Expr) -> None:
        scaling, (c,) = self.scaling, self.problem.unknowns
        x, t, shape = scaling.x, scaling.time, sp.Function("shape")
        plain = scaling.in_groups(evaluated(put(definition, c, scaling.unscaled(self.lasting))))
        of_mode = scaling.without_parameters(
            evaluated(put(definition, c, shape(self.x)) - put(definition, c, sp.S.Zero))
        )
        form = normal_form(of_mode)
        is_local = any(self.x in part.free_symbols for part in form.symbols)
        # A ratio, such as a Sherwood number, is 0/0 without the unknown.
        if is_local or form.residual.has(self.time, sp.nan, sp.zoo) or not form.is_linear:
            raise NoClosedForm("it is not linear in the unknown")
        if (
            any(call.args[1] != self.time for call in definition.atoms(AppliedUndef))
            or any(self.time in each.variables for each in definition.atoms(sp.Integral, sp.Derivative))
            or definition.has(sp.Limit)
        ):
            raise NoClosedForm("it is not taken at the running time")

        def reading(part: sp.Expr, own: Chebyshev) -> sp.Expr:
            if isinstance(part, sp.Integral):
                ((variable, *ends),) = part.limits
                weight = scaling.in_groups((part.function / shape(variable)).subs(variable, self.x))
                return scaling.length * _integral(weight, x, [float(scaling.place(end)) for end in ends], own)
            order, point = (
                (part.expr.derivative_count, part.point[0])
                if isinstance(part, sp.Subs)
                else (0, part.args[0])
            )
            return float(own.deriv(order)(float(scaling.place(point)))) / scaling.length**order

        sums = []
        for modes in self.numbered:
            values = [
                (
                    each.rate,
                    weight * form.with_parts(partial(reading, own=each.shape)),
                )
                for each, weight in modes
            ]
            sums.append(
                sp.Add(
                    *(_rounded(sp.expand(size)) * sp.exp(-_rounded(sp.S(rate)) * t) for rate, size in values)
                )
            )
        coarse, fine = (plain + sp.factor_terms(each, fraction=False) for each in sums)
        self.d.conclude(
            equal(defined.lhs, coarse),
            "These are its first terms.",
            [defined, self.ansatz, self.projection],
            lambda line: self.d.require_agreement(line.rhs == fine, "two resolutions agree"),
            approximately=True,
        )


def _gauss(count: int, ends: list[float]) -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    half = (ends[1] - ends[0]) / 2
    return ends[0] + half * (nodes + 1), half * weights


def _integral(weight: sp.Expr, x: sp.Symbol, ends: list[float], shape: Chebyshev) -> sp.Expr:
    """The integral of a weight times a mode. Parameters may stand in the weight as factors of its terms."""
    nodes, weights = _gauss(len(shape.coef) + 8, ends)
    total = sp.S.Zero
    for own, factor in by_shape(sp.expand_mul(weight), x).items():
        total += factor * float(np.sum(array_function([x], [own])(nodes)[0] * shape(nodes) * weights))
    return total


def _rounded(expr: sp.Expr) -> sp.Expr:
    return expr.xreplace(
        {number: sp.Float(f"{float(number):.{_DIGITS}g}", _DIGITS) for number in expr.atoms(sp.Float)}
    )
