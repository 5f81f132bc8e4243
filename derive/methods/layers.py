"""A transient as layers of a slab, a cylinder or a sphere, whose boundaries make nothing grow.

Such a problem is self-adjoint with some weight. Its transform then has singularities on the real axis only,
and none right of the fastest growth that the reaction or the forcing brings. That is what lets a contour
integral be certified, and what puts one eigenvalue between each two multiples of pi.
"""

from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from derive.algebra.laplace import by_delay, forward_transform
from derive.algebra.normal_form import normal_form, order_in
from derive.algebra.pieces import pieces_of, without_pulses
from derive.algebra.signs import proved_sign
from derive.methods.stated import StatedProblem
from derive.model import Step
from derive.support.errors import NoClosedForm

_UNKNOWN = "it is not known that none of its modes grows or oscillates"


@dataclass(frozen=True)
class Layer:
    """A region in which du/dt = diffusivity (u'' + shape u'/x - drift u') - decay u + a source."""

    unknown: sp.Expr
    low: sp.Expr
    high: sp.Expr
    diffusivity: sp.Expr
    shape: int
    drift: sp.Expr
    decay: sp.Expr

    @property
    def damping(self) -> sp.Expr:
        """The rate at which every mode decays, on top of its own."""
        return sp.expand(self.decay + self.diffusivity * self.drift**2 / 4)


@dataclass(frozen=True)
class RobinEnd:
    """An end at which value u + slope du/dn is given, with n outwards. Neither weight is negative."""

    value: sp.Expr
    slope: sp.Expr
    step: Step


class Layers:
    def __init__(self, stated: StatedProblem) -> None:
        self._stated, self._quantities, problem = stated, stated.board.quantities, stated.problem
        self.layers = [self._layer(unknown) for unknown in problem.fields]
        self.layers.sort(key=self._depth)
        if any(inner.high != outer.low for inner, outer in pairwise(self.layers)):
            raise NoClosedForm(_UNKNOWN)
        self.has_bath = bool(problem.lumped)
        for inner, outer in pairwise(self.layers):
            self._require_passive_joint(inner, outer)
        first, last = self.layers[0], self.layers[-1]
        self.ends = (self._end(first, first.low, -1), self._end(last, last.high, 1))
        self.is_finite = first.low.is_finite and last.high.is_finite
        self.abscissa = sp.Max(0, *(-layer.decay for layer in self.layers), *self._forced_rates())

    @property
    def is_separable(self) -> bool:
        return self.is_finite and len(self.layers) == 1 and not self.has_bath

    @property
    def has_real_waves(self) -> bool:
        """Whether every mode is a wave in every layer, and none a boundary layer."""
        if len({layer.damping for layer in self.layers}) > 1:
            return False
        if all(layer.drift == 0 for layer in self.layers):
            return True
        lean = self.layers[0].drift / 2
        return self.is_separable and all(
            end and self._sign(end.value + side * lean * end.slope) in (0, 1)
            for end, side in zip(self.ends, (-1, 1), strict=True)
        )

    def _sign(self, expr: sp.Expr) -> int | None:
        return proved_sign(sp.factor(expr), self._quantities)

    def _depth(self, layer: Layer) -> int:
        ends = {self._stated.problem.region_of(each)[1]: each for each in self._stated.problem.fields}
        depth, low = 0, layer.low
        while low in ends and depth < len(ends):
            depth, low = depth + 1, self._stated.problem.region_of(ends[low])[0]
        return depth

    def _layer(self, unknown: sp.Expr) -> Layer:
        x, t = unknown.args
        form = normal_form(self._stated.equation_of(unknown).equation)
        own = (unknown.diff(t), unknown.diff(x, 2), unknown.diff(x), unknown)
        rate, second, first, zeroth = map(form.coefficient, own)
        diffusivity, slope, decay = (
            sp.factor(part) for part in (-second / rate, first / second, zeroth / rate)
        )
        shape, drift = (sp.factor(slope * x), sp.S.Zero) if slope.has(x) else (sp.S.Zero, -slope)
        low, high = self._stated.problem.region_of(unknown)
        given = [self._stated.initial(unknown), form.source]
        if (
            form.symbols.keys() - own
            or sp.Tuple(diffusivity, drift, decay).has(x, t)
            or shape not in (0, 1, 2)
            or (shape and self._sign(low) not in (0, 1))
            or self._sign(diffusivity) != 1
            or not all(self._is_level(each, end) for each in given for end in (low, high) if end.is_infinite)
        ):
            raise NoClosedForm(_UNKNOWN)
        return Layer(unknown, low, high, diffusivity, int(shape), drift, decay)

    def _is_level(self, given: sp.Expr, end: sp.Expr) -> bool:
        x = self._stated.x
        pieces = pieces_of(without_pulses(given), x, -sp.oo, self._quantities)
        return not pieces[-1 if end > 0 else 0][1].has(x)

    def _weights(self, step: Step, *parts: sp.Expr) -> list[sp.Expr]:
        """The coefficient of each part in a condition, which must hold no other and be constant in time."""
        form = normal_form(step.equation)
        weights = [form.coefficient(part) for part in parts]
        if form.symbols.keys() - parts or sp.Tuple(*weights).has(self._stated.problem.time):
            raise NoClosedForm(_UNKNOWN)
        return [weight.subs(*step.at) if step.at else weight for weight in weights]

    def _at(self, point: sp.Expr) -> list[Step]:
        return [step for step in self._stated.boundaries if step.at and step.at[1] == point]

    def _end(self, layer: Layer, point: sp.Expr, side: int) -> RobinEnd | None:
        """The condition at one end of a layer, in Robin form. There is none at a centre, or at infinity."""
        steps = self._at(point)
        if point.is_infinite or (point == 0 and layer.shape):
            return None
        u, x, baths = layer.unknown, self._stated.x, self._stated.problem.lumped
        steps.sort(key=lambda step: order_in(step.equation, u.args[1]) > 0)
        if not steps or not isinstance(steps[0].equation, sp.Eq):
            raise NoClosedForm(_UNKNOWN)
        value, slope, *links = self._weights(steps[0], u, u.diff(x), *baths)
        turn = self._sign(value) or self._sign(side * slope) or 0
        if not turn or {self._sign(turn * value), self._sign(turn * side * slope)} - {0, 1}:
            raise NoClosedForm(_UNKNOWN)
        linked = [(bath, link) for bath, link in zip(baths, links, strict=True) if link != 0]
        if len(steps) > 1 + len(linked) or len(linked) > 1:
            raise NoClosedForm(_UNKNOWN)
        for bath, link in linked:
            self._require_passive_bath(bath, u, point, side, self._sign(-turn * link) == 1)
        return RobinEnd(turn * value, turn * side * slope, steps[0])

    def _require_passive_bath(
        self, bath: sp.Expr, u: sp.Expr, point: sp.Expr, side: int, feeds: bool
    ) -> None:
        """Raise NoClosedForm unless what enters the body leaves the bath."""
        rate, x = bath.diff(bath.args[0]), self._stated.x
        (step,) = (step for step in self._stated.boundaries if step.equation.has(rate))
        slope = u.diff(x) if step.at == (x, point) else sp.Subs(u.diff(x), x, point)
        capacity, flux = self._weights(step, rate, slope)
        if not feeds or self._sign(side * flux / capacity) != 1:
            raise NoClosedForm(_UNKNOWN)

    def _require_passive_joint(self, inner: Layer, outer: Layer) -> None:
        """Raise NoClosedForm unless a value and a slope that are not negative stay so across the joint."""
        x, steps = self._stated.x, self._at(inner.high)
        parts = [each for layer in (inner, outer) for each in (layer.unknown, layer.unknown.diff(x))]
        if len(steps) != 2:
            raise NoClosedForm(_UNKNOWN)
        rows = sp.Matrix([self._weights(step, *parts) for step in steps])
        if sp.factor(rows[:, 2:].det()) == 0:
            raise NoClosedForm(_UNKNOWN)
        transfer = -rows[:, 2:].inv() * rows[:, :2]
        if {*map(self._sign, transfer)} - {0, 1} or self._sign(transfer.det()) != 1:
            raise NoClosedForm(_UNKNOWN)

    def _forced_rates(self) -> list[sp.Expr]:
        """Where the transforms of the given functions of time are singular."""
        t, p, rates = self._stated.problem.time, sp.Dummy(positive=True), []
        for step in (*self._stated.balances, *self._stated.boundaries):
            if not isinstance(step.equation, sp.Eq):
                continue
            forcing = forward_transform(normal_form(step.equation).source, t, p)
            for term in (each for part in by_delay(forcing, p).values() for each in sp.Add.make_args(part)):
                for base, power in (factor.as_base_exp() for factor in sp.Mul.make_args(sp.factor(term))):
                    if not (base**power).has(p) or (power.is_Integer and power > 0 and base.is_polynomial(p)):
                        continue
                    if not (base.is_polynomial(p) and sp.degree(base, p) == 1 and power.is_Rational):
                        raise NoClosedForm("its forcing oscillates, or is no sum of exponentials and powers")
                    rates.append(sp.factor(-base.subs(p, 0) / base.diff(p)))
        return rates
