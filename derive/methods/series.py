"""Eigenfunction series. Their terms are the residues of the transform, one at each mode.

Where the variables separate, the lines say so, and the coefficient is held against orthogonality.
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import sympy as sp

from derive.algebra.expressions import equal, evaluated, put, value_at
from derive.algebra.pieces import case_by_case, cases_of, pieces_of
from derive.algebra.points import sample_points
from derive.algebra.residues import (
    characteristic,
    lasting_part,
    on_waves,
    real_multiple,
    reduced,
    residue_at_wave,
)
from derive.algebra.zero import vanishes
from derive.evaluate import balls
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.evaluation import QuickEvaluation
from derive.evaluate.precise.expressions import evaluator
from derive.expression.symbolic import PULSE, NthRoot, term_of
from derive.methods.layers import Layers, RobinEnd
from derive.methods.method import Method
from derive.methods.stated import StatedProblem, homogeneous_part
from derive.model import Step, StepCheck
from derive.steps import REAL
from derive.support.errors import NoClosedForm


@dataclass(frozen=True)
class Expansion:
    """An eigenfunction series: the part that does not die away, and the general term."""

    lasting: sp.Expr
    term: sp.Expr
    """The general term, without its exponential factor in time."""


class Series:
    def __init__(
        self, method: Method, stated: StatedProblem, layers: Layers, transform: sp.Expr, p: sp.Symbol
    ) -> None:
        self.method, self.d, self.stated, self.layers, self.p = method, method.d, stated, layers, p
        self.x, self.time, self.damping = stated.x, stated.problem.time, layers.layers[0].damping
        divisor = characteristic(cases_of(transform)[0], p)
        if divisor is None or not layers.has_real_waves:
            raise NoClosedForm("its modes are not all waves")
        self.n = method.symbol(("n", "j", "i"), "number of a mode", sp.S.One)
        names = (f"{letter}_{self.n}" for letter in ("beta", "lambda", "mu"))
        self.beta = method.symbol(tuple(names), "eigenvalue", 1 / sp.sqrt(self.time))
        self.waves = real_multiple(on_waves(divisor, p, self.damping, self.beta))
        self.explicit = self._explicit_roots()
        self.decay = sp.exp(-(self.beta**2 + self.damping) * self.time)
        self.lines: list[Step] = []
        """The steps that fix the eigenvalues."""
        self.first: sp.Expr | None = None
        """The first eigenvalue, where it has a formula or a proved bracket."""

    def expansion(self, transform: sp.Expr) -> Expansion:
        def lasting(part: sp.Expr) -> sp.Expr:
            return lasting_part(part, self.p, self.time, self.damping, self.d.quantities)

        def term(part: sp.Expr) -> sp.Expr:
            return self._simplified(residue_at_wave(part, self.p, self.damping, self.beta, self.waves))

        return Expansion(self._merged(case_by_case(transform, lasting)), case_by_case(transform, term))

    def printed(self, found: Expansion) -> sp.Expr:
        if found.term == 0:
            return found.lasting
        front, term = found.term.as_independent(self.beta, self.n, sp.Piecewise, as_Add=False)
        return found.lasting + front * sp.Sum(term * self.decay, (self.n, 1, sp.oo))

    def closed(self, printed: sp.Expr) -> sp.Expr:
        """Write each eigenvalue as its formula or as an n-th root, so that the sum can be evaluated."""
        root = NthRoot(self.waves, self.beta, self.n) if self.explicit is None else self.explicit
        return printed.xreplace({self.beta: root})

    def first_term(self, found: Expansion) -> sp.Expr:
        first = NthRoot(self.waves, self.beta, 1) if self.first is None else self.first
        return (found.term * self.decay).xreplace({self.beta: first, self.n: sp.S.One})

    def confirmed(self, printed: sp.Expr, computed: sp.Expr) -> StepCheck:
        """Check the series against the contour integral, at times early enough for many modes to count."""
        series, integral = self.closed(printed), term_of(computed)
        symbols = series.free_symbols | computed.free_symbols | {self.time}
        value = evaluator(series, QuickEvaluation)
        for point, share in zip(sample_points(symbols, self.d.quantities, 2), (12, 2), strict=True):
            widths = [((each.high - each.low) / sp.sqrt(each.diffusivity)) for each in self.layers.layers]
            for symbol in sorted(sp.Add(*widths).free_symbols - point.keys(), key=str):
                raise NoClosedForm(f"its series does not hold {symbol}")
            point[self.time] = sp.Rational(str(sp.N(sp.Add(*widths).xreplace(point) ** 2 / share, 3)))
            with balls.precision(80):
                numbers = {symbol.name: balls.fmpq(number.p, number.q) for symbol, number in point.items()}
                true = balls.arb(balls.evaluate(integral, numbers))
                with working_digits(20):
                    miss = abs(value(point) - mp.mpf(true.mid().str(20, radius=False)))
                    if not miss <= 1e-11 * (abs(float(true)) + 1e-3):
                        raise NoClosedForm("its series disagrees with its transform")
        return StepCheck("the series agrees with the inverted transform", "numerical")

    def state_modes(self, sources: list[Step], text: str) -> None:
        """Write the eigenvalue equation, and what is known of its roots."""

        def holds_at_pole(line: sp.Eq) -> StepCheck:
            return self._agree(line.lhs + 1, line.rhs + 1, "holds at a pole of the transform", digits=30)

        def gives_roots(line: sp.Eq) -> list[StepCheck]:
            root = line.rhs.subs(self.n, sp.Dummy(integer=True, positive=True))
            is_root = self.d.require_zero(
                self.waves.subs(self.beta, root).simplify(), "satisfies its equation"
            )
            half_turns = line.rhs * abs(self.waves.args[0] / self.beta) / sp.pi
            misses = half_turns.diff(self.n) - 1, sp.ceiling(half_turns.subs(self.n, 1)) - 1
            return [is_root, *self.d.confirm("skips no positive root", *misses)]

        self.lines = [
            self.d.conclude(self._eigenvalue_equation(), text + self._brackets(), sources, holds_at_pole)
        ]
        if self.explicit is not None:
            self.lines = [
                self.d.conclude(
                    equal(self.beta, self.explicit), "These are its roots.", self.lines, gives_roots
                )
            ]
            self.first = self.explicit.subs(self.n, 1)
        elif self._is_bracketed():
            name = self.beta.name.replace(f"_{self.n}", "_1")
            self.first = self.method.symbol((name,), "first eigenvalue", self.beta)
            residual = (self.waves / self.beta).subs(self.beta, self.first)
            self.d.fix(self.lines[0], self.first, residual, sp.S.Zero, self._spacing())
        self.method.legend += self.lines

    def separate(self, unknown: sp.Expr, found: Expansion) -> tuple[Expansion, list[Step]]:
        """Write the steps of a separation of variables, with each term as coefficient times eigenfunction."""
        d, x, n, (layer,) = self.d, self.x, self.n, self.layers.layers
        method, stated = self.method, self.stated
        sources, lasting = [stated.equation_of(unknown)], sp.S.Zero
        if found.lasting != 0:
            lasting = method.function((f"{unknown.func}_inf",), "what is left after a long time", unknown)(
                *unknown.args
            )
            sources += stated.boundaries
            test = d.solves(sources, read=lambda line: equal(unknown, line.rhs))
            text = "This part meets the equation and the boundary conditions by itself."
            sources = [d.conclude(equal(lasting, found.lasting), text, sources, test)]
        mode = method.function((f"X_{n}", f"Y_{n}"), "eigenfunction", sp.S.One)(x)
        weight = method.symbol((f"A_{n}", f"B_{n}"), "coefficient of a mode", unknown, REAL)
        whole = lasting + sp.Sum(weight * mode * self.decay, (n, 1, sp.oo))
        text = "The rest is a sum of modes, each a function of position times one of time."
        ansatz = d.conclude(equal(unknown, whole), text, sources)
        operator = mode.diff(x, 2) + (layer.shape / x - layer.drift) * mode.diff(x)
        rate = sp.expand((self.beta**2 + self.damping - layer.decay) / layer.diffusivity)
        separated = equal(homogeneous_part(stated.equation_of(unknown), unknown, mode * self.decay), 0)
        equation = d.conclude(
            equal(operator + rate * mode, 0),
            "Each obeys an ordinary equation.",
            [ansatz, stated.equation_of(unknown)],
            lambda line: d.require_equivalent(separated, line, "time drops out of a mode's equation"),
        )
        shape = self._eigenfunction()
        near, far = self.layers.ends
        text = "This solution suits the first boundary." if near else "This solution is finite at the centre."
        demand = (
            equal(near.value * mode, near.slope * mode.diff(x))
            if near
            else sp.Lt(abs(mode), sp.oo, evaluate=False)
        )
        test = d.solves([equation, replace(equation, equation=demand, at=(x, layer.low))])
        function = d.conclude(equal(mode, shape), text, [equation, *([near.step] if near else [])], test)
        assert far
        misfit = (far.value * shape + far.slope * shape.diff(x)).subs(x, layer.high)
        self._agree(misfit + 1, sp.S.One, "the eigenfunction meets the far condition")
        self.state_modes(
            [function, far.step], "The far boundary admits only the positive roots of this equation."
        )

        density = x**layer.shape * sp.exp(-layer.drift * x)
        excess = stated.initial(unknown) - found.lasting.subs(self.time, 0)
        limits = (x, layer.low, layer.high)
        projected = sp.Integral(density * excess * mode, limits) / sp.Integral(density * mode**2, limits)
        start = stated.start_of(unknown)
        assert start
        text = "The modes are orthogonal, so the start gives each coefficient."
        value = self._coefficient(found.term, shape)

        def by_pieces(body: sp.Expr, _: sp.Tuple) -> sp.Expr:
            starts, pieces = zip(*pieces_of(body, x, layer.low, d.quantities), strict=True)
            spans = zip(pieces, pairwise([*starts, layer.high]), strict=True)
            return sp.Add(*(sp.Integral(put(piece, mode, shape), (x, *ends)) for piece, ends in spans))

        @cache
        def by_quadrature(integrals: sp.Expr, residue: sp.Expr) -> list[StepCheck]:
            if excess.has(PULSE):
                return []
            return [self._agree(integrals.replace(sp.Integral, by_pieces), residue, "agrees with quadrature")]

        projection = d.conclude(
            equal(weight, projected), text, [ansatz, start], lambda line: by_quadrature(line.rhs, value)
        )
        coefficient = d.conclude(
            equal(weight, value),
            "Carry out the integrals.",
            [projection, function, *self.lines],
            lambda line: (
                by_quadrature(projected, line.rhs)
                or self._agree(
                    line.rhs * shape, cases_of(found.term)[0], "agrees with the transform's residue"
                )
            ),
        )
        return Expansion(found.lasting, value * shape), [ansatz, function, coefficient]

    def _merged(self, expr: sp.Expr) -> sp.Expr:
        first, *others = cases_of(expr)
        return first if all(vanishes(first - other, self.d.quantities) for other in others) else expr

    def _explicit_roots(self) -> sp.Expr | None:
        if not isinstance(self.waves, sp.sin | sp.cos):
            return None
        pace = abs(self.waves.args[0] / self.beta)
        return (self.n if isinstance(self.waves, sp.sin) else (2 * self.n - 1) / sp.S(2)) * sp.pi / pace

    def _simplified(self, term: sp.Expr) -> sp.Expr:
        if self.explicit is None:
            return reduced(term, self.waves)
        whole = sp.Dummy(integer=True, positive=True)
        root = self.explicit.subs(self.n, whole)

        def at_root(call: sp.Expr) -> sp.Expr:
            there = call.func(sp.expand(call.args[0].subs(self.beta, root)))
            return call if there.has(sp.sin, sp.cos) else there.subs(whole, self.n)

        term = sp.factor(term.replace(lambda part: isinstance(part, sp.sin | sp.cos), at_root))
        signs = [each for each in sp.Mul.make_args(term) if each.is_Pow and each.base == -1]
        turns = sp.Add(*(each.exp for each in signs))
        alternating = sp.S.NegativeOne ** (turns.coeff(self.n) % 2 * self.n) * (-1) ** turns.subs(self.n, 0)
        return sp.Mul(*(each for each in sp.Mul.make_args(term) if each not in signs)) * alternating

    def _spacing(self) -> sp.Expr:
        (layer,) = self.layers.layers
        return sp.pi * sp.sqrt(layer.diffusivity) / (layer.high - layer.low)

    def _is_bracketed(self) -> bool:
        """Whether Sturm's comparison with sealed and with fixed ends puts one root in each `_spacing`."""
        is_open = any(end and end.value != 0 for end in self.layers.ends)
        return self.layers.is_separable and is_open and self.layers.layers[0].drift == 0

    def _brackets(self) -> str:
        if self.explicit is None and self._is_bracketed() and self._spacing() == sp.pi:
            return f" There is one between each two multiples of π, and {{{self.n}}} counts them from 1."
        return ""

    def _eigenvalue_equation(self) -> sp.Eq:
        """The eigenvalue equation, written as b tan b = Bi where it has that form."""
        sines = self.waves.atoms(sp.sin)
        calls = self.waves.atoms(sp.Function)
        if len(sines) == 1 and calls == {*sines, sp.cos(*next(iter(sines)).args)}:
            (sine,) = sines
            odd, even = (sp.factor(sp.expand(self.waves).coeff(call)) for call in (sine, sp.cos(*sine.args)))
            top, bottom = sp.fraction(sp.factor(-even / odd))
            if top.has(self.beta):
                return equal(sp.tan(*sine.args), top / bottom)
            steady, varying = bottom.as_independent(self.beta, as_Add=False)
            return equal(varying * sp.tan(*sine.args), top / steady)
        return equal(sp.collect(sp.expand(self.waves), sorted(calls, key=str)), 0)

    def _eigenfunction(self) -> sp.Expr:
        (layer,), near = self.layers.layers, self.layers.ends[0]
        x, pace = self.x, self.beta / sp.sqrt(layer.diffusivity)
        if layer.shape == 1:
            first, second = (kind(0, pace * x) for kind in (sp.besselj, sp.bessely))
        else:
            envelope = sp.exp(layer.drift * x / 2) / x ** (layer.shape // 2)
            first, second = (envelope * kind(pace * (x - layer.low)) for kind in (sp.sin, sp.cos))
        if near is None:
            return first / pace if layer.shape == 2 else first

        def misfit(end: RobinEnd, shape: sp.Expr) -> sp.Expr:
            return sp.factor((end.value * shape - end.slope * shape.diff(x)).subs(x, layer.low))

        if misfit(near, first) == 0 or misfit(near, second) == 0:
            return first if misfit(near, first) == 0 else second
        if layer.shape == 1:
            return misfit(near, second) * first - misfit(near, first) * second
        return second - sp.factor(misfit(near, second) / misfit(near, first)) * first

    def _coefficient(self, term: sp.Expr, shape: sp.Expr) -> sp.Expr:
        """A mode's coefficient: its residue divided by its eigenfunction, at the first boundary."""
        (layer,), near = self.layers.layers, self.layers.ends[0]
        term = cases_of(term)[0]
        order = int(near is not None and near.slope == 0)
        top, bottom = (
            value_at(evaluated(each.diff(self.x, order)), {self.x: layer.low}) for each in (term, shape)
        )
        return self._simplified(top / bottom)

    def _agree(self, left: sp.Expr, right: sp.Expr, method: str, digits: int = 15) -> StepCheck:
        """Check numerically that two expressions agree for the second mode, or another if they vanish."""
        for number in (2, 1, 3):
            sides = [self.closed(side).xreplace({self.n: sp.S(number)}) for side in (left, right)]
            (point,) = sample_points(sp.Tuple(*sides).free_symbols, self.d.quantities, 1)
            with working_digits(digits):
                first, second = (evaluator(side, QuickEvaluation)(point) for side in sides)
                check = self.d.require_agreement(mp.almosteq(first, second, 1e-9, 1e-11), method)
            if abs(second) > 1e-9:
                break
        return check
