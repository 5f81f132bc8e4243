"""The bookkeeping under every kind of step: quantities, numbering, and checks that raise."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, on_both_sides
from derive.algebra.zero import MOST_OPERATIONS, decide_zero
from derive.model import Condition, Domain, Problem, Quantity, Span, Step, StepCheck
from derive.model.derivation import StepKind
from derive.support.errors import StepError
from derive.units.dimensions import DimensionClash, dimension_of

POSITIVE = Domain(sp.S.Zero, sp.oo, True, True)
NON_NEGATIVE = Domain(sp.S.Zero, sp.oo, False, True)
REAL = Domain(-sp.oo, sp.oo, True, True)
_SHORT_PROOF = 80
"""The most operations in an expression for which `confirm` seeks a proof, which is slower than a sample."""

LineTest: TypeAlias = Callable[[sp.Rel], StepCheck | list[StepCheck]]
"""Tests the line that it is given, and returns the checks that the line passed. It raises if one fails."""


def between(low: sp.Expr | int, high: sp.Expr | int, ends: str = "[]") -> Domain:
    """An interval, with `ends` one of "[]", "[)", "(]" and "()"."""
    return Domain(sp.S(low), sp.S(high), ends[0] == "(", ends[1] == ")" or high == sp.oo)


class Disproved(StepError):
    """A check met a point where it fails, as against one that could not be decided."""


class Board:
    def __init__(self, name: str, title: str, statement: str, assumptions: Sequence[str] = ()) -> None:
        self.name, self.title, self.statement, self.assumptions = name, title, statement, tuple(assumptions)
        self.quantities: dict[str, Quantity] = {}
        self.steps: list[Step] = []
        self.integration_constants: list[sp.Symbol] = []
        self.longest_proof = MOST_OPERATIONS
        self.current_section = ""
        self._declared: dict[str, sp.Symbol | sp.FunctionClass] = {}

    def symbol(
        self,
        name: str,
        latex: str,
        meaning: str,
        unit: str | None = "1",
        domain: Domain = POSITIVE,
        typical: tuple[float, float] | None = None,
    ) -> sp.Symbol:
        if name in self.quantities:
            raise StepError(f"{self.name}: {name} is declared twice.")
        bounded = domain.low.is_finite and domain.high.is_finite
        typical = typical or ((0.05, 0.95) if bounded else (0.5, 3.0))
        self.quantities[name] = Quantity(name, latex, meaning, unit, domain, typical)
        # A closed end at zero is reached as a limit, so the algebra may take the symbol as positive.
        # Where that limit may fail, a record's `delicate_ends` has the problem derived again.
        assumption = {"positive" if domain.low.is_nonnegative else "real": True}
        self._declared[name] = sp.Symbol(name, **assumption)
        return self._declared[name]

    def function(
        self, name: str, latex: str, meaning: str, unit: str | None = "1", domain: Domain = NON_NEGATIVE
    ) -> sp.FunctionClass:
        self.symbol(name, latex, meaning, unit, domain)
        self._declared[name] = sp.Function(name)
        return self._declared[name]

    def declared(self, *names: str) -> list[sp.Symbol | sp.FunctionClass]:
        return [self._declared[name] for name in names]

    def section(self, heading: str) -> None:
        self.current_section = heading

    @contextmanager
    def tentatively(self) -> Iterator[None]:
        """Erase what is written inside the block if it ends in an error."""
        before = list(self.steps), dict(self.quantities), list(self.integration_constants)
        section = self.current_section
        try:
            yield
        except Exception:
            self.steps, quantities, self.integration_constants = before
            self.current_section = section
            # Results already made share this very dictionary.
            for name in self.quantities.keys() - quantities.keys():
                del self.quantities[name]
            raise

    def assume(self, equation: sp.Rel, text: str) -> Step:
        return self._record("assumption", text, equation)

    def define(self, symbol: sp.Expr, expr: sp.Expr, text: str) -> Step:
        return self._record("definition", text, equal(symbol, expr))

    def conclude(
        self,
        equation: sp.Rel,
        text: str,
        sources: Iterable[Step],
        *tests: LineTest,
        at: tuple[sp.Symbol, sp.Expr] | None = None,
        approximately: bool = False,
    ) -> Step:
        """Record a line that a method has written out, once it passes the tests. With none it is asserted."""
        kind: StepKind = "condition" if at else "approximation" if approximately else "derived"
        return self._record(kind, text, equation, sources, _passed(equation, tests), at)

    def compute(
        self,
        operation: Callable[[sp.Expr], sp.Expr],
        text: str,
        sources: Sequence[Step],
        *tests: LineTest,
        subject: sp.Expr | None = None,
        at: tuple[sp.Symbol, sp.Expr] | None = None,
        approximately: bool = False,
    ) -> Step:
        """Apply an operation to both sides of the first source, or to its right side to give `subject`."""
        first = sources[0].equation
        line = on_both_sides(first, operation) if subject is None else equal(subject, operation(first.rhs))
        kind: StepKind = "condition" if at else "approximation" if approximately else "derived"
        return self._record(kind, text, line, sources, _passed(line, tests), at, is_computed=True)

    def free_name(self, *wishes: str) -> str:
        """Pick the first of these names, or a numbered one, that no quantity has in any spelling."""
        taken = {name.replace("_", "") for name in self.quantities}
        numbered = (f"{wishes[0]}_{number}" for number in range(1, len(taken) + 2))
        return next(name for name in (*wishes, *numbered) if name.replace("_", "") not in taken)

    def condition(self, variable: sp.Symbol, point: sp.Expr | int, equation: sp.Eq, text: str) -> Step:
        return self._record("condition", text, equation, at=(variable, sp.S(point)))

    def bounded(self, variable: sp.Symbol, point: sp.Expr | int, unknown: sp.Expr, text: str) -> Step:
        finite = sp.Lt(sp.Abs(unknown), sp.oo, evaluate=False)
        return self._record("condition", text, finite, at=(variable, sp.S(point)))

    def problem(
        self,
        *statements: Step | sp.Eq | Condition,
        space: tuple[sp.Symbol, sp.Expr | int, sp.Expr | int] | None = None,
        time: sp.Symbol | None = None,
        constants: Iterable[tuple[sp.Symbol, sp.Expr | int, sp.Expr | int]] = (),
        regions: dict[sp.Expr, tuple[sp.Expr | int, sp.Expr | int]] | None = None,
    ) -> Problem:
        """Gather equations and conditions into what a numerical solver is given."""
        parts = [_as_stated(statement) for statement in statements]
        equations = tuple(part for part in parts if not isinstance(part, Condition))
        conditions = tuple(part for part in parts if isinstance(part, Condition))
        stated = sp.Tuple(*equations, *(condition.point for condition in conditions))
        calls = stated.atoms(AppliedUndef)
        return Problem(
            equations,
            tuple(sorted((call for call in calls if all(arg.is_Symbol for arg in call.args)), key=str)),
            conditions,
            (Span(*map(sp.S, space)),) if space else (),
            time,
            tuple(Span(*map(sp.S, constant)) for constant in constants),
            {unknown: (sp.S(low), sp.S(high)) for unknown, (low, high) in (regions or {}).items()},
        )

    def limiting(self, problem: Problem, symbol: sp.Symbol, rival: sp.Expr) -> Problem:
        """An algebraic problem with `symbol` so far beyond `rival` that no solver tells it from the limit.

        A limit that is held against this is confirmed by its parent problem, and not by itself.
        """
        vast = {symbol: 10**12 * rival}
        equations = tuple(
            equal(*(side.subs(vast) for side in equation.args)) for equation in problem.equations
        )
        spans = tuple(
            Span(span.variable, span.low.subs(vast), 2 * span.high.subs(vast)) for span in problem.constants
        )
        return replace(problem, equations=equations, constants=spans)

    def unit_of(self, expr: sp.Basic) -> str | None:
        units = {name: quantity.unit for name, quantity in self.quantities.items()}
        dimension = dimension_of(expr, units)
        return None if dimension is None else str(dimension)

    def _new_constant(self, like: sp.Expr) -> sp.Symbol:
        """The next integration constant, with the dimension of `like`."""
        taken = {re.sub(r"\W|_", "", name) for name in self.quantities}
        number = next(n for n in range(1, len(taken) + 2) if f"C{n}" not in taken)
        meaning = "integration constant"
        constant = self.symbol(f"C_{number}", f"C_{{{number}}}", meaning, self.unit_of(like), REAL)
        self.integration_constants.append(constant)
        return constant

    def require_zero(self, expr: sp.Expr, method: str) -> StepCheck:
        """Check that an expression vanishes. It is an error if it does not, or if that cannot be told."""
        for check in self.confirm(method, expr, longest_proof=self.longest_proof):
            return check
        raise self._failure(f"the check '{method}' is undecided")

    def confirm(self, method: str, *zeros: sp.Expr, longest_proof: int = _SHORT_PROOF) -> list[StepCheck]:
        """Check that expressions vanish. If that cannot be told of one, no check has been passed."""
        decisions = [decide_zero(expr, self.quantities, longest_proof) for expr in zeros]
        for point in (each.point for each in decisions if each.point is not None):
            values = ", ".join(f"{symbol} = {float(x):.4g}" for symbol, x in point.items())
            raise Disproved(*self._failure(f"the check '{method}' fails at {values or 'every point'}").args)
        if not all(each.holds for each in decisions):
            return []
        is_proved = all(each.outcome == "proved" for each in decisions)
        return [StepCheck(method, "proved" if is_proved else "numerical")]

    def require_agreement(self, agrees: bool, method: str) -> StepCheck:
        """Turn the outcome of a numerical comparison into a check that was passed, or into an error."""
        if not agrees:
            raise Disproved(*self._failure(f"the check '{method}' fails").args)
        return StepCheck(method, "numerical")

    def _failure(self, reason: str) -> StepError:
        return StepError(f"{self.name}, step {len(self.steps) + 1}: {reason}.")

    def _record(
        self,
        kind: StepKind,
        text: str,
        equation: sp.Rel,
        sources: Iterable[Step] = (),
        checks: Iterable[StepCheck] = (),
        at: tuple[sp.Symbol, sp.Expr] | None = None,
        is_computed: bool = False,
    ) -> Step:
        try:
            balanced = self.unit_of(equation) is not None and all(
                side in (0, sp.oo) or self.unit_of(side) for side in equation.args
            )
        except DimensionClash as clash:
            raise self._failure(f"the dimensions clash: {clash}") from None
        passed = (
            *dict.fromkeys(checks),
            *([StepCheck("dimensions agree", "dimensions")] if balanced else []),
        )
        numbers = tuple(sorted({source.number for source in sources}))
        number, section = len(self.steps) + 1, self.current_section
        step = Step(number, kind, text, equation, numbers, passed, at, section, is_computed=is_computed)
        self.steps.append(step)
        return step

    def _amend(self, step: Step, results: Iterable[str] = (), needs: Iterable[int] = ()) -> None:
        current = self.steps[step.number - 1]
        self.steps[step.number - 1] = replace(
            current,
            results=(*current.results, *results),
            needs=tuple(sorted({*current.needs, *(n for n in needs if n < step.number)})),
        )


def _passed(line: sp.Rel, tests: Iterable[LineTest]) -> Iterator[StepCheck]:
    for test in tests:
        found = test(line)
        yield from [found] if isinstance(found, StepCheck) else found


def _as_stated(statement: Step | sp.Eq | Condition) -> sp.Eq | Condition:
    if not isinstance(statement, Step):
        return statement
    if statement.at is None:
        return statement.equation
    return Condition(*statement.at, statement.equation if isinstance(statement.equation, sp.Eq) else None)
