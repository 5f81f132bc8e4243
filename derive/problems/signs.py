"""A linear solution knows nothing of zero. Find where a concentration could go below it, and say so."""

import sympy as sp

from derive.algebra.normal_form import normal_form, standard_form
from derive.methods.method import Found, Method
from derive.methods.stated import StatedProblem
from derive.model import Domain, Hazard, Problem, Proviso, Span
from derive.problems.guards import may_go_negative
from derive.steps import NON_NEGATIVE


class Signs:
    def __init__(self, stated: StatedProblem, method: Method, profiles: dict[sp.Expr, Found]) -> None:
        self.exhaustible = method.exhaustible
        self.runs_out = False
        self.provisos: list[Proviso] = []
        self._stated, self._problem = stated, stated.problem
        closed = {
            each: found
            for each, found in profiles.items()
            if found.expression is not None and not found.computed
        }
        self._formulas = {each: method.written_out(found.expression) for each, found in closed.items()}
        for unknown in stated.problem.fields:
            if stated.kind.is_linear and not stated.kind.has_immobile_species:
                self._examine(unknown)
            elif self._problem.time and unknown not in closed and self._domain(unknown).low.is_nonnegative:
                self.runs_out = True  # the solution itself will show whether it does

    def _domain(self, unknown: sp.Expr) -> Domain:
        return self._stated.board.quantities[str(unknown.func)].domain

    def _examine(self, unknown: sp.Expr) -> None:
        problem, d, domain = self._problem, self._stated.board, self._domain(unknown)
        equation = self._stated.equation_of(unknown).equation
        if not (domain.low.is_nonnegative and _has_lasting_sink(problem, unknown, equation)):
            if domain == NON_NEGATIVE and may_go_negative(problem, unknown, equation, d.quantities):
                self._guard_sign(unknown)
        elif problem.time is not None:
            self.runs_out = True
            d.remarks.append(f"The sink never stops, so the solution holds only while {unknown.func} > 0.")
        elif unknown in self._formulas:
            low, high = problem.region_of(unknown)
            x, profile = self._stated.x, self._formulas[unknown]
            if problem.regions:
                profile = sp.Piecewise((profile, (low <= x) & (x <= high)), (0, True))
            self.exhaustible = (
                profile if self.exhaustible is None else sp.Min(self.exhaustible, profile, evaluate=False)
            )
            d.remarks.append(
                f"The formulas hold while {unknown.func} stays above zero. Past that there is a dead core, "
                "and values are found numerically."
            )

    def _guard_sign(self, unknown: sp.Expr) -> None:
        if unknown in self._formulas:
            profile = sp.factor_terms(self._formulas[unknown])
            signed = sp.Mul(*(factor for factor in sp.Mul.make_args(profile) if not factor.is_positive))
            self.provisos.append(
                Proviso(Hazard.NEGATIVE, signed, Span(self._stated.x, *self._problem.region_of(unknown)))
            )
        elif self._problem.time is not None:
            self.provisos.append(Proviso(Hazard.DRAINED))
        else:
            return
        self._stated.board.remarks.append(
            f"Growth or an imposed outflow can take {unknown.func} below zero, "
            "as past a critical size, and the solution then describes no concentration."
        )


def _has_lasting_sink(problem: Problem, unknown: sp.Expr, equation: sp.Eq) -> bool:
    """Whether an unknown of a linear problem may go on being consumed when there is none left."""
    if standard := standard_form(equation, unknown):
        return not standard[2].is_nonnegative
    form = normal_form(equation)
    slope = -form.source / form.coefficient(unknown.diff(unknown.args[0]))
    return not sp.factor(slope if problem.flows_upwards(unknown) else -slope).is_nonnegative
