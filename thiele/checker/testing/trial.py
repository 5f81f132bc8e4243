"""Compare the two sides of a claim at sample points, with as many digits as it takes to be sure."""

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, islice
from typing import NamedTuple

from derive.evaluate import Undefined
from derive.evaluate.precise.comparing import Ladder, close, compare
from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import INFINITY, ZERO, Op, Term, names_in
from derive.support.iteration import newton
from thiele.checker.testing.claim import Claim, eliminate
from thiele.checker.testing.evaluation import SOLVER_DIGITS, Real, Values, evaluate
from thiele.checker.testing.scales import scales_in

Point = Mapping[str, float]
"""For each axis, the distance from its lower end, or the fraction of the way where both ends are finite."""
_EXACTLY = Ladder((50, 150, 600), 1e-40, 1e-40)
_BY_QUADRATURE = Ladder((20, 30), 1e-12, 1e-7)
SCREENING_DIGITS = 30


@dataclass(frozen=True)
class TrialAxis:
    name: str
    low: Term = ZERO
    high: Term = INFINITY
    typical: tuple[float, float] = (0.2, 2.5)

    @property
    def bounded(self) -> bool:
        return self.high != INFINITY

    def towards(self, end: int, closeness: float) -> float:
        """A coordinate that nears the lower end (0) or the upper (1) as `closeness` falls from 1."""
        if self.bounded:
            return 1 - closeness / 2 if end else closeness / 2
        return math.sqrt(math.prod(self.typical)) * (1 / closeness if end else closeness)

    def draw(self, chance: random.Random, decades: float) -> float:
        if self.bounded:
            return round(chance.uniform(*((0.01, 0.99) if decades else self.typical)), 3)
        low, high = (math.log10(end) for end in self.typical)
        return float(f"{10 ** chance.uniform(low - decades, high + decades):.3g}")


class TrialSample(NamedTuple):
    point: Point
    left: Real
    right: Real
    equal: bool


class TrialOutcome(NamedTuple):
    agreements: int
    differences: list[TrialSample]

    @property
    def holds(self) -> bool:
        return self.agreements > 0 and not self.differences


@dataclass
class Trial:
    """The sample space of a claim: the free quantities, and what each written name means in terms of them."""

    axes: Sequence[TrialAxis]
    meanings: Mapping[str, Term] = field(default_factory=dict)
    subject: str | None = None
    """The written name whose true value is known, if the claim is about a result."""
    by_solver: bool = False
    premises: Sequence[Claim] = ()
    """A point counts only if these hold there."""
    unwritten: Sequence[str] = ()
    """The result's parameters that the claim does not mention."""
    is_costly: bool = False
    """Each true value takes a while, so fewer are asked for."""
    _values: dict[object, Values | None] = field(default_factory=dict)

    @classmethod
    def free(
        cls, names: set[str], meanings: Mapping[str, Term] | None = None, premises: Sequence[Claim] = ()
    ) -> "Trial":
        """Make a trial in which every name that has no meaning is a free positive number."""
        meanings = {name: term for name, term in (meanings or {}).items() if name in names}
        free = names - set(meanings) | names_in(*meanings.values())
        return cls([TrialAxis(name) for name in sorted(free)], meanings, premises=premises)

    @classmethod
    def given(cls, premises: Sequence[Claim], names: set[str]) -> "Trial":
        """Make a trial in which the premises hold. One that cannot be solved for a name is left out."""
        solved: dict[str, Term] = {}
        kept = [premise for premise in premises if eliminate(solved, premise)]
        return cls.free(names.union(*(premise.names for premise in kept)), solved, kept)

    def points(self, count: int, decades: float = 0) -> Iterator[Point]:
        """Draw sample points. Axes of one name get the same numbers, so a result's values can be cached."""
        chances = [random.Random(f"{axis.name} {decades}") for axis in self.axes]
        for _ in range(count if self.axes else 1):
            yield {
                axis.name: axis.draw(chance, decades) for axis, chance in zip(self.axes, chances, strict=True)
            }

    def values(self, point: Point) -> Values:
        key = (*point.values(), mp.prec)
        if key not in self._values:
            try:
                self._values[key] = self._place(point)
            except Undefined:
                self._values[key] = None
        found = self._values[key]
        if found is None:
            raise Undefined
        return found

    def axis_values(self, point: Point) -> dict[str, Real]:
        placed: dict[str, Real] = {}
        for axis in sorted(self.axes, key=lambda axis: bool(names_in(axis.low, axis.high))):
            low = evaluate(axis.low, placed)
            scale = evaluate(axis.high, placed) - low if axis.bounded else 1
            placed[axis.name] = low + scale * mp.mpf(point[axis.name])
        return placed

    def _place(self, point: Point) -> Values:
        placed = self.axis_values(point)
        placed |= {name: evaluate(term, placed) for name, term in self.meanings.items()}
        for premise in self.premises:
            left, right = (evaluate(side, placed) for side in premise.balanced().sides)
            if not close(left, right, 1e-9):
                raise Undefined
        return placed

    def sample(self, claim: Claim, point: Point) -> TrialSample:
        ladder = _BY_QUADRATURE if claim.is_slow else _EXACTLY
        if self.by_solver:
            ladder = ladder._replace(tolerance=10.0 ** (2 - SOLVER_DIGITS))

        def sides() -> tuple[Real, Real]:
            return evaluate(claim.left, self.values(point)), evaluate(claim.right, self.values(point))

        return TrialSample(point, *compare(sides, ladder, against_zero=ZERO in claim))

    def samples(self, claim: Claim, count: int, decades: float = 0) -> Iterator[TrialSample]:
        def defined() -> Iterator[TrialSample]:
            for point in self.points(5 * count, decades):
                with suppress(Undefined):
                    yield self.sample(claim, point)

        return islice(defined(), count)

    def compare(self, claim: Claim) -> TrialOutcome:
        """Compare the sides at ordinary values and, if they agree there, also far from them."""
        slow = self.by_solver or self.is_costly or claim.is_slow
        samples = list(self.samples(claim.balanced(), 3 if slow else 6))
        if samples and all(sample.equal for sample in samples):
            samples += self.samples(claim.balanced(), *((2, 0.7) if slow else (12, 2)))
            samples += () if slow else self._at_own_scales(claim.balanced())
        if any(sample.equal for sample in samples):
            samples = [sample for sample in samples if sample.equal or not self._cancels(claim, sample.point)]
        differences = [sample for sample in samples if not sample.equal]
        enough = len(samples) >= (3 if self.axes else 1)
        return TrialOutcome((len(samples) - len(differences)) * enough, differences)

    def _at_own_scales(self, claim: Claim) -> Iterator[TrialSample]:
        """Sample each free quantity in turn where the claim's own numbers put a kink or a steep rise."""
        base = next(self.points(1))
        for scale in scales_in(claim):
            for axis in (each for each in self.axes if not each.bounded):
                with suppress(Undefined):
                    yield self.sample(claim, {**base, axis.name: scale})

    def _cancels(self, claim: Claim, point: Point) -> bool:
        """Whether a part such as 1 - erf(x) loses every digit there, which makes two precisions agree."""
        with working_digits(_EXACTLY.digits[1]):
            for node in (each for each in claim.nodes() if each.op in (Op.ADD, Op.CALL) and names_in(each)):
                with suppress(Undefined):
                    parts = [
                        evaluate(part, self.values(point))
                        for part in (node.args if node.op == Op.ADD else [node])
                    ]
                    if not sum(parts) or any(not a + b for a, b in combinations(parts, 2)):
                        return True
        return False

    def first_values(self, claim: Claim) -> Values | None:
        """Return the values at the first point where the claim is defined. Use the screening precision."""
        for point in self.points(3 if claim.is_slow else 12):
            with suppress(Undefined):
                values = self.values(point)
                evaluate(claim.left, values), evaluate(claim.right, values)
                return values
        return None

    def screens(self, claim: Claim, values: Values, known: Mapping[int, Real] | None = None) -> bool:
        try:
            left, right = (evaluate(side, values, known) for side in claim.balanced().sides)
        except Undefined:
            return False
        return close(left, right, 1e-6) or (not (left and right) and abs(left - right) < 1e-13)

    def holds(self, claim: Claim) -> bool:
        """Tell whether the claim holds, after screening it at one point with few digits."""
        with working_digits(12 if claim.is_slow else SCREENING_DIGITS):
            values = self.first_values(claim)
            promising = values is not None and self.screens(claim, values)
        return promising and self.compare(claim).holds

    def has_root(self, claim: Claim) -> bool:
        """Whether the sides cross somewhere, as those of an equation to be solved do."""
        signs = set()
        digits, count = (15, 12) if claim.is_slow else (SCREENING_DIGITS, 30)
        with working_digits(digits):
            for point in (*self.points(count), *self.points(count, 1.5)):
                with suppress(Undefined):
                    left, right = (evaluate(side, self.values(point)) for side in claim.sides)
                    signs |= set() if close(left, right, 10 ** (-0.4 * digits)) else {left > right}
                if len(signs) > 1:
                    return True
        return False

    def true_and_claimed(self, claim: Claim, values: Values) -> tuple[Real, Real]:
        """Return the subject's true value, and the value that the claim gives it.

        They are the two sides, unless the subject is on both or one side is zero. Then the claim is solved
        for the subject by the secant method.
        """
        left, right = (evaluate(side, values) for side in claim.sides)
        subject = self.subject
        if subject is None or (subject not in names_in(claim.right) and claim.right != ZERO):
            return left, right
        if subject not in names_in(claim.left) and claim.left != ZERO:
            return right, left

        @cache
        def residual(value: Real) -> Real:
            trial = {**values, subject: value}
            return evaluate(claim.left, trial) - evaluate(claim.right, trial)

        true = values[subject]
        start, last, at_last = true * (1 - 1e-9), true, left - right
        if start == true:
            return true, true

        def secant_step(value: Real) -> tuple[Real, Real]:
            nonlocal last, at_last
            here = residual(value)
            if here and here == at_last:
                raise Undefined
            step = here and _damped(residual, value, here * (value - last) / (here - at_last))
            last, at_last = value, here
            return step, step and abs(step) / max(abs(value), abs(value - step))

        claimed, has_converged = newton(start, secant_step, 1e-14, 24)
        if not has_converged:
            raise Undefined
        return true, claimed


def _damped(residual: Callable[[Real], Real], start: Real, step: Real) -> Real:
    """Shorten a step until the residual has a value at start - step."""
    for _ in range(10):
        with suppress(Undefined):
            residual(start - step)
            return step
        step /= 3
    raise Undefined
