"""What a method starts from: a problem, and the blackboard on which it stands."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from derive.algebra.classification import ProblemClass
from derive.algebra.expressions import evaluated, put, residual
from derive.model import Problem, Span, Step
from derive.steps import Blackboard
from derive.steps.differential import start_of


def homogeneous_part(step: Step, unknown: sp.Expr, trial: sp.Expr) -> sp.Expr:
    """The residual of a linear equation or condition for a trial solution, without its source."""
    balance = residual(step.equation)
    return evaluated(put(balance, unknown, trial)) - evaluated(put(balance, unknown, sp.S.Zero))


@dataclass(frozen=True)
class StatedProblem:
    board: Blackboard
    problem: Problem
    equations: list[Step]
    conditions: list[Step]
    parameters: list[sp.Symbol]
    results: dict[sp.Symbol, sp.Expr]

    @cached_property
    def kind(self) -> ProblemClass:
        return ProblemClass(self.problem)

    @property
    def space(self) -> Span:
        """The one coordinate, for the methods that accept no more."""
        (space,) = self.problem.coordinates
        return space

    @property
    def x(self) -> sp.Symbol:
        return self.space.variable

    @property
    def lines(self) -> list[Step]:
        """The equations, and then the conditions."""
        return [*self.equations, *self.conditions]

    @property
    def balances(self) -> list[Step]:
        """The equations that hold throughout a region."""
        return [step for step in self.equations if self.x in step.equation.free_symbols]

    @property
    def boundaries(self) -> list[Step]:
        """The conditions in space, and the equations of a bath or a moving boundary."""
        in_space = [step for step in self.conditions if step.at and step.at[0] == self.x]
        return in_space + [step for step in self.equations if step not in self.balances]

    def equation_of(self, unknown: sp.Expr) -> Step:
        """The balance that holds the unknown's highest derivative in space, and the fewest others."""
        forms = zip(self.balances, self.kind.balances, strict=True)
        ranks = {
            step: (form.order(unknown, self.x), -sum(part.is_Derivative for part in form.symbols))
            for step, form in forms
            if any(part.is_Derivative for part in form.parts_of(unknown))
        }
        return max(self.balances, key=lambda step: ranks.get(step, (-1, 0)))

    def start_of(self, unknown: sp.Expr) -> Step | None:
        starts = (step for step in self.conditions if step.at and step.at[0] == self.problem.time)
        return next((step for step in starts if step.equation.has(unknown)), None)

    def initial(self, unknown: sp.Expr) -> sp.Expr:
        start = self.start_of(unknown)
        assert start
        return start_of(start, unknown).subs(self.problem.time, 0)
