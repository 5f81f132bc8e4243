"""The object that a topic writes on: every kind of step, and the results that the steps yield."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, on_both_sides, put, residual
from derive.algebra.points import sample_points
from derive.algebra.tidy import tidy
from derive.evaluate.precise.context import mp, working_digits
from derive.evaluate.precise.expressions import evaluator
from derive.model import (
    Approximation,
    Calculation,
    ClosedForm,
    Contour,
    Derivation,
    Domain,
    Example,
    Problem,
    Proviso,
    Result,
    Root,
    Slip,
    Solver,
    Step,
)
from derive.model.derivation import StepKind
from derive.steps.calculus import CalculusSteps
from derive.steps.differential import DifferentialSteps
from derive.support.names import full_name


class Blackboard(CalculusSteps, DifferentialSteps):
    def __init__(self, name: str, title: str, statement: str, assumptions: Sequence[str] = ()) -> None:
        super().__init__(name, title, statement, assumptions)
        self.results: dict[str, Result] = {}
        self.remarks: list[str] = []
        self._roots: dict[sp.Symbol, tuple[Root, Step]] = {}
        self._examples: list[Example] = []
        self._slips: list[Slip] = []
        self._plots: dict[str, Mapping[str, str]] = {}
        self.last_sections: list[str] = []
        """The sections that are printed last, though they were derived earlier."""
        self._radicals: list[tuple[Step, sp.Expr]] = []

    @property
    def has_roots(self) -> bool:
        return bool(self._roots)

    def abbreviate(self, symbol: sp.Symbol, root: sp.Expr, radicand: sp.Expr, text: str) -> Step:
        """Name `root`, a multiple of the square root of `radicand`. Later lines are printed with the name."""
        step = self.define(symbol, root, text)
        self._radicals.append((step, radicand))
        return step

    def fix(self, step: Step, symbol: sp.Symbol, residual: sp.Expr, low: sp.Expr, high: sp.Expr) -> None:
        """Declare that `step` fixes `symbol` as the one zero of `residual` between the ends."""
        value, directions = evaluator(residual), set()
        with working_digits(30):
            for point in sample_points(
                (residual.free_symbols | high.free_symbols) - {symbol}, self.quantities, 6
            ):
                if high == sp.oo:
                    places = [mp.mpf(2) ** power for power in range(-20, 5)]
                    places = [-place for place in reversed(places)] + places if low == -sp.oo else places
                else:
                    places = [evaluator(high)(point) * share / 40 for share in (1e-3, *range(1, 41))]
                signs = [value({**point, symbol: place}) > 0 for place in places]
                changes = [after for before, after in pairwise(signs) if before != after]
                if len(changes) > 1:
                    raise self._failure(f"step {step.number} has several roots in {symbol}")
                directions.update(changes)
        if len(directions) != 1:
            raise self._failure(f"step {step.number} does not cross zero one way in {symbol}")
        guess = sp.S.Half if high == sp.oo else high / 2
        self._roots[symbol] = (
            Root(symbol, residual if directions.pop() else -residual, low, high, guess),
            step,
        )

    def recall(self, result: Result, symbol: sp.Expr, text: str) -> Step:
        """Bring in another topic's result, as the value of `symbol`. Untested here, it is asserted."""
        assert result.expression is not None
        kind: StepKind = "approximation" if result.approximation else "derived"
        return self._record(kind, text, equal(symbol, result.expression))

    def root(
        self, step: Step, symbol: sp.Symbol, high: sp.Expr, guess: sp.Expr, by_ratio: bool = False
    ) -> None:
        """Declare that `step` fixes `symbol` between 0 and `high`, where its sides cross once.

        The left side must overtake the right. With `by_ratio`, for sides that span many decades, it is
        their ratio that must fall through 1.
        """
        rising = sp.log(step.rhs / step.lhs) if by_ratio else residual(step.equation)
        value, top = evaluator(rising), evaluator(high)
        with working_digits(30):
            for point in sample_points(rising.free_symbols | high.free_symbols, self.quantities, 4):
                along = [value({**point, symbol: top(point) * share}) for share in (1e-9, 0.25, 0.5, 0.75, 1)]
                if not (along[0] < 0 < along[-1] and along == sorted(along)):
                    raise self._failure(f"step {step.number} does not rise through one root in {symbol}")
        self._roots[symbol] = Root(symbol, rising, sp.S.Zero, high, guess), step

    def result(
        self,
        name: str,
        step: Step,
        parameters: Sequence[sp.Symbol],
        meaning: str,
        problem: Problem,
        definition: sp.Expr | None = None,
        *,
        expression: sp.Expr | None = None,
        measured: Mapping[sp.Symbol, sp.Expr] | None = None,
        solver: str | bool = False,
        symbol: sp.Symbol | None = None,
        transform: tuple[sp.Symbol, sp.Expr] | None = None,
        approximates: Approximation | None = None,
        provisos: Sequence[Proviso] = (),
        fallback: Solver | None = None,
        domains: Mapping[sp.Symbol, Domain] | None = None,
        computed: sp.Expr | None = None,
        legend: Sequence[Step] = (),
    ) -> None:
        """Name what `step` found, and say which problem a solver can confirm it from.

        `definition` is the value in that problem's terms, and `measured` the same for parameters; both
        default to the definitions made so far. `expression` replaces the step's right side in computing,
        and `symbol` its left side. Without a formula, `solver` names the method; True means its own.
        `domains` narrows those of parameters for this result alone.
        """
        name = full_name(self.name, name)
        method: ClosedForm | Contour | Solver
        if solver:
            method = Solver(name if solver is True else solver)
        else:
            formula = step.rhs if expression is None else expression
            method = ClosedForm(*self._in_parameters(formula, parameters, step))
            if computed is not None:
                method = Contour(method.expression, *self._in_parameters(computed, parameters, step))
        measured = measured or {}
        narrowed = {
            s.name: replace(self.quantities[s.name], domain=own) for s, own in (domains or {}).items()
        }
        subject = step.lhs if symbol is None else symbol
        self.results[name] = Result(
            name,
            meaning,
            subject,
            tuple(parameters),
            self.quantities | narrowed if narrowed else self.quantities,
            self._as_printed(step).equation,
            method,
            problem,
            self._in_terms_of(problem, subject if definition is None else definition),
            {given: self._in_terms_of(problem, measured.get(given, given)) for given in parameters},
            tuple(provisos),
            fallback,
            transform,
            approximates,
            self._legend(step, legend),
        )
        self._amend(step, results=[name])

    def example(
        self, title: str, statement: str, givens: Mapping[sp.Symbol, str], *lines: Calculation
    ) -> None:
        self._examples.append(Example(title, statement, givens, lines))

    def slip(self, text: str, right: sp.Eq, wrong: sp.Expr, against: str | None = None) -> None:
        """A common mistake: `wrong` stands where the right side of `right` should."""
        self._slips.append(Slip(text, equal(right.lhs, wrong), right, against and f"{self.name}.{against}"))

    def plot(self, result: str, **ranges: str) -> None:
        """A figure for the notes, with ranges as `thiele plot` takes them."""
        self._plots[f"{self.name}.{result}"] = ranges

    def finish(self) -> Derivation:
        definitions = [step for step in self.steps if step.kind == "definition"]
        return Derivation(
            self.name,
            self.title,
            self.statement,
            self.assumptions,
            self.quantities,
            tuple(_with_last([self._as_printed(step) for step in self.steps], self.last_sections)),
            self.results,
            {
                step.lhs: step.rhs
                for step in definitions
                if not step.rhs.has(sp.Integral, sp.Subs, sp.Derivative)
            },
            tuple(self._examples),
            tuple(self._slips),
            tuple(self.remarks),
            plots=self._plots,
        )

    def needed_by(self, expr: sp.Expr, parameters: Sequence[sp.Symbol]) -> set[sp.Symbol]:
        """The parameters that an expression depends on, through definitions and roots too."""
        formula, roots = self._in_parameters(expr, parameters, None)
        parts = (part for root in roots for part in (root.residual, root.low, root.high))
        return sp.Tuple(formula, *parts).free_symbols & set(parameters)

    def _as_printed(self, step: Step) -> Step:
        for named, radicand in self._radicals:
            if named.number < step.number and self.steps[named.number - 1].equation == named.equation:
                step = replace(step, equation=_abbreviated(step.equation, named.equation, radicand))
        return step

    def _legend(self, step: Step, candidates: Sequence[Step]) -> tuple[sp.Eq, ...]:
        """The equations among the candidates that explain a symbol of `step`, or of each other."""
        shown = [self._as_printed(step).equation]
        for line in sorted(candidates, key=lambda each: -each.number):
            equation = self._as_printed(line).equation
            own = {equation.lhs} if equation.lhs.is_Symbol else equation.lhs.free_symbols
            if line != step and own & sp.Tuple(*shown).atoms(sp.Symbol):
                shown.append(equation)
        return tuple(shown[1:])

    def _in_parameters(
        self, expr: sp.Expr, parameters: Sequence[sp.Symbol], step: Step | None
    ) -> tuple[sp.Expr, tuple[Root, ...]]:
        """Write out each symbol that is no parameter or root, from the latest line that gives it."""
        roots: dict[sp.Symbol, Root] = {}

        def written_out(part: sp.Expr) -> sp.Expr:
            for symbol in sorted(part.free_symbols - {*parameters, *roots}, key=str):
                if symbol in self._roots:
                    root, source = self._roots[symbol]
                    roots[symbol] = root
                    parts = (root.residual, root.low, root.high, root.guess)
                    roots[symbol] = Root(symbol, *map(written_out, parts))
                else:
                    source = self._formula_for(symbol, step)
                    part = part.subs(symbol, written_out(source.rhs))
                if step:
                    self._amend(step, needs=[source.number])
            return part

        return written_out(expr), tuple(roots.values())

    def _formula_for(self, symbol: sp.Symbol, user: Step | None) -> Step:
        for step in reversed(self.steps[: user.number - 1] if user else self.steps):
            explicit = not step.rhs.has(symbol, AppliedUndef)
            if step.lhs == symbol and explicit and step.kind != "approximation":
                return step
        raise self._failure(f"{symbol} is needed, and is not among the parameters")

    def _in_terms_of(self, problem: Problem, expr: sp.Expr) -> sp.Expr:
        """Undo the definitions, latest first, of whatever the problem does not itself speak of."""
        conditions = [sp.Tuple(c.point, 0 if c.equation is None else c.equation) for c in problem.conditions]
        own = sp.Tuple(*problem.equations, *conditions, *(span.variable for span in problem.constants))
        for step in reversed(self.steps):
            if step.kind == "definition" and not own.has(step.lhs):
                expr = put(expr, step.lhs, step.rhs)
        return expr


def _with_last(steps: Sequence[Step], sections: Collection[str]) -> list[Step]:
    """Move these sections to the end, with the steps that rest on them, and renumber all the steps."""
    moved: set[int] = set()
    for step in steps:
        if step.section in sections or moved & set(step.sources):
            moved.add(step.number)
    ordered = sorted(steps, key=lambda step: step.number in moved)
    numbers = {step.number: place for place, step in enumerate(ordered, 1)}
    return [
        replace(
            step,
            number=numbers[step.number],
            sources=tuple(sorted(numbers[each] for each in step.sources)),
            needs=tuple(sorted(numbers[each] for each in step.needs if numbers[each] < numbers[step.number])),
        )
        for step in ordered
    ]


def _abbreviated(equation: sp.Rel, definition: sp.Eq, radicand: sp.Expr) -> sp.Rel:
    """Write an equation with the name that `definition` gives to a multiple of sqrt(`radicand`)."""
    name, root = definition.args
    radical = name * sp.sqrt(sp.factor(radicand / root**2))
    scales = [factor for factor in sp.Mul.make_args(root) if factor.is_Symbol and not radicand.has(factor)]

    def shorten(side: sp.Expr) -> sp.Expr:
        named = side.replace(
            lambda part: part.is_Pow and part.base == radicand and part.exp.is_Rational and part.exp.q == 2,
            lambda power: radical**power.exp.p,
        )
        if named == side:
            return side
        # The name brings factors of its own, which often cancel or make a scale needless.
        forms = [named, sp.factor_terms(sp.expand_mul(named)), sp.factor_terms(named)]
        forms += [tidy(side.xreplace({scale: name * scale / root})) for scale in scales]
        return min(forms, key=sp.count_ops)

    return on_both_sides(equation, shorten) if isinstance(equation, sp.Eq) else equation
