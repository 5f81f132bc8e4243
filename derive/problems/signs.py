"""A linear solution knows nothing of zero. Find where a concentration could go below it, and say so."""

import sympy as sp

from derive.algebra.signs import proved_sign
from derive.methods.method import Found, Method
from derive.methods.stated import StatedProblem
from derive.model import Domain, Hazard, Proviso, Span
from derive.problems.guards import may_go_negative, supply_at_zero
from derive.steps import NON_NEGATIVE


class Signs:
    def __init__(self, stated: StatedProblem, method: Method, profiles: dict[sp.Expr, Found]) -> None:
        self.exhaustible = method.exhaustible
        self.runs_out = False
        self.may_leave_dead_core = False
        self.provisos: list[Proviso] = []
        self._stated, self._problem = stated, stated.problem
        closed = {
            each: found
            for each, found in profiles.items()
            if found.expression is not None and not found.computed
        }
        self._formulas = {each: method.written_out(found.expression) for each, found in closed.items()}
        for unknown in (each for each in stated.problem.fields if self._domain(each).low.is_nonnegative):
            is_linear = stated.kind.is_linear and not stated.kind.has_immobile_species
            has_sink = self._may_have_lasting_sink(unknown, with_others=not is_linear)
            self.may_leave_dead_core |= has_sink and self._problem.time is None
            if is_linear:
                self._examine(unknown, has_sink)
            elif self._problem.time and unknown not in closed:
                # The solution itself will show whether it goes below zero.
                self.runs_out |= has_sink
                self.provisos += [] if has_sink else [Proviso(Hazard.DRAINED)]

    def _domain(self, unknown: sp.Expr) -> Domain:
        return self._stated.board.quantities[str(unknown.func)].domain

    def _may_have_lasting_sink(self, unknown: sp.Expr, with_others: bool) -> bool:
        """Whether an unknown may go on being consumed when there is none left."""
        supply = supply_at_zero(
            self._problem, unknown, self._stated.equation_of(unknown).equation, with_others
        )
        quantities = self._stated.board.quantities
        return not (
            supply.has(sp.nan, sp.zoo) or supply.is_nonnegative or proved_sign(supply, quantities) == 1
        )

    def _examine(self, unknown: sp.Expr, has_sink: bool) -> None:
        problem, d = self._problem, self._stated.board
        equation = self._stated.equation_of(unknown).equation
        if not has_sink:
            if self._domain(unknown) == NON_NEGATIVE and may_go_negative(
                problem, unknown, equation, d.quantities
            ):
                self._guard_sign(unknown)
        elif problem.time is not None:
            self.runs_out = True
            d.remarks.append(
                f"If the term without {unknown.func} is a sink, it never stops, and the solution holds "
                f"only while {unknown.func} > 0."
            )
        elif unknown in self._formulas:
            low, high = problem.region_of(unknown)
            x, profile = self._stated.x, self._formulas[unknown]
            if problem.regions:
                profile = sp.Piecewise((profile, (low <= x) & (x <= high)), (0, True))
            self.exhaustible = (
                profile if self.exhaustible is None else sp.Min(self.exhaustible, profile, evaluate=False)
            )
            d.remarks.append(
                f"The formulas hold while {unknown.func} stays above zero. Where a sink uses it up there is "
                "a dead core, and values are found numerically."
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
            f"If growth, an outflow or another unknown takes {unknown.func} below zero, "
            "as past a critical size, the solution describes no concentration."
        )
