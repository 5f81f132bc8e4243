"""Derive a stated problem as far as it goes in closed form, and leave the rest to the solvers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy.core.function import AppliedUndef

import derive.problems.guards as guards
from derive.methods.choosing import methods_for, solved
from derive.methods.method import BUDGET_SECONDS, Found, Method, attempt, combined
from derive.methods.stated import StatedProblem
from derive.model import Derivation, Domain, Hazard, Proviso, Solver, Step
from derive.problems.file import ProblemFile
from derive.problems.posedness import require_well_posed
from derive.problems.ranges import fixed_domain
from derive.problems.reader import under
from derive.problems.signs import Signs
from derive.problems.statement import state
from derive.steps.algebraic import with_steps
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError


def derive_problem(name: str, file: ProblemFile) -> Derivation:
    try:
        stated = within(BUDGET_SECONDS, lambda: _solvable(state(name, file)))
    except (OutOfTime, RecursionError):
        raise InputError(f"the formulas are too involved to be read within {BUDGET_SECONDS} s.") from None
    Deriver(stated).derive()
    return replace(stated.board.finish(), is_stated=True)


def _solvable(stated: StatedProblem) -> StatedProblem:
    """The problem itself, if a method or a solver accepts its class and it is well posed."""
    with under("equation"):
        methods_for(stated.kind)
    require_well_posed(stated.kind, stated.board.quantities)
    return stated


class Deriver:
    def __init__(self, stated: StatedProblem) -> None:
        self.stated, self.d, self.problem = stated, stated.board, stated.problem
        self.method, self.profiles = solved(stated)
        self.signs = Signs(stated, self.method, self.profiles)
        self.results: dict[Step, Found] = {}
        """By the line that defines each."""

    def derive(self) -> None:
        for index, unknown in enumerate(self.problem.unknowns):
            own = (
                self.stated.equation_of(unknown)
                if unknown in self.problem.fields
                else self.stated.equations[-1]
            )
            self._name(
                str(unknown.func) if index else "profile",
                unknown,
                unknown,
                self.profiles.get(unknown, Found(own)),
            )
        for symbol, written in self.stated.results.items():
            self.d.section("Results")
            self._find_result(symbol, written)
        if self.signs.may_leave_dead_core:
            self.d.remarks += dict.fromkeys(
                guards.zero_order_remarks(self.problem, list(self.stated.results.values()))
            )

    def _find_result(self, symbol: sp.Symbol, written: sp.Expr) -> None:
        defined = self.d.define(symbol, written, f"Define the result {{{symbol}}}.")
        definition = with_steps(written, reversed(self.results))
        earlier: dict[Step, Found] = {}
        for step, found in reversed(self.results.items()):
            if any(each.rhs.has(step.lhs) for each in (defined, *earlier)):
                earlier = {step: found} | earlier
        found = self._formula(defined, definition, earlier) or Found(defined)
        self.results[defined] = found
        self._name(symbol.name, symbol, definition, found)

    def _formula(self, defined: Step, definition: sp.Expr, earlier: dict[Step, Found]) -> Found | None:
        if varying := self._varying_the_problem(definition):
            # Only an explicit profile shows how it depends on a parameter, and a proviso holds for one value.
            varied = set().union(*varying.values())
            has_provisos = self.signs.exhaustible is not None or any(
                sp.Tuple(each.expression, *((each.span.low, each.span.high) if each.span else ())).has(
                    *varied
                )
                for each in self.method.provisos
            )
            is_local = all(isinstance(each, sp.Derivative) for each in varying)
            if self.d.has_roots or (has_provisos and not is_local):
                return None
            return Method.result(self.method, defined, definition, earlier)
        is_arithmetic = not defined.rhs.has(AppliedUndef)
        found = None
        if is_arithmetic and all(each.expression is not None for each in earlier.values()):
            found = attempt(self.d, partial(self._from_earlier, defined, earlier))
        return found or self.method.result(defined, definition, earlier)

    def _varying_the_problem(self, definition: sp.Expr) -> dict[sp.Expr, set[sp.Symbol]]:
        """Its derivatives, integrals and limits of an unknown that run over parameters of the problem."""
        found = {}
        for part in definition.atoms(sp.Derivative, sp.Integral, sp.Subs, sp.Limit):
            variables = [part.args[1]] if isinstance(part, sp.Limit) else part.variables
            if part.has(AppliedUndef) and (varied := self._of_problem().intersection(variables)):
                found[part] = varied
        return found

    def _of_problem(self) -> set[sp.Symbol]:
        lines = [each.equation for each in self.stated.lines]
        ends = [end for each in self.problem.fields for end in self.problem.region_of(each)]
        return sp.Tuple(*lines, *ends).free_symbols - set(self.problem.variables)

    def _from_earlier(self, defined: Step, earlier: dict[Step, Found]) -> Found | None:
        parts = {step.lhs: found for step, found in earlier.items()}
        if not defined.rhs.has(sp.Integral, sp.Derivative, sp.Subs, sp.Limit):
            return combined(self.method, defined, defined.rhs, parts) if parts else Found.in_line(defined)
        if self.problem.time is not None and parts:
            return None  # its transform serves better
        return self.method.evaluated(
            defined, [found.step for found in parts.values()], "Put in what is known."
        )

    def _name(self, name: str, symbol: sp.Expr, definition: sp.Expr, found: Found) -> None:
        problem, closed = self.problem, found.expression is not None
        provisos = list(dict.fromkeys(self._provisos(definition, closed)))
        solver = "steady" if problem.time is None else "laplace"
        domains = {}
        if symbol in problem.fields and problem.regions:
            domains[self.stated.x] = fixed_domain(*problem.region_of(symbol))
        found = self._without_cancelled(found)
        needed = self._needed(found, definition, provisos)
        while bounds := self._bounds_of(needed, domains) - needed:
            needed |= bounds
        meaning = self.d.quantities[name if symbol.is_Symbol else str(symbol.func)].meaning
        self.d.result(
            name,
            found.step,
            [parameter for parameter in self.stated.parameters if parameter in needed],
            f"The result {name}" if meaning == "result" else meaning[:1].upper() + meaning[1:],
            problem,
            definition,
            symbol=symbol,
            expression=found.expression,
            solver=not closed and solver,
            transform=found.transform,
            provisos=provisos,
            fallback=Solver(solver) if closed else None,
            domains=domains,
            computed=found.computed,
            legend=[*self.method.named, *self.method.legend],
        )

    def _without_cancelled(self, found: Found) -> Found:
        """Write a formula's groups out if a parameter cancels between them, since it is then no input."""
        formulas, parameters = sp.Tuple(found.expression or 0, found.computed or 0), self.stated.parameters
        named = self.d.needed_by(sp.Tuple(*formulas.free_symbols), parameters)
        if named <= self.d.needed_by(formulas, parameters):
            return found
        expression, computed = map(self.method.written_out, formulas)
        return replace(found, expression=expression, computed=found.computed and computed)

    def _needed(self, found: Found, definition: sp.Expr, provisos: list[Proviso]) -> set[sp.Symbol]:
        """A formula needs its own symbols, and a solver those of the whole problem."""
        problem, signs = self.problem, self.signs
        may_need_solver = signs.exhaustible is not None or signs.runs_out or self.method.provisos
        if found.expression is None or may_need_solver:
            needed = self._of_problem()
            if found.expression is not None:
                needed = needed.difference(*self._varying_the_problem(definition).values())
            needed |= definition.free_symbols
        else:
            formulas = sp.Tuple(found.expression, found.computed or 0)
            needed = self.d.needed_by(sp.Tuple(*formulas.free_symbols), self.stated.parameters)
        if problem.regions or problem.lumped:
            needed |= sp.Tuple(
                *(each.expression for each in provisos if each.kind == Hazard.OUTSIDE)
            ).free_symbols
        return needed

    def _provisos(self, definition: sp.Expr, closed: bool) -> Iterator[Proviso]:
        """The steady solvers look for poles and places outside by themselves, if there is one region."""
        if closed or self.problem.time is not None or self.problem.regions:
            fronts = {
                each: self.profiles[each].expression for each in self.problem.lumped if each in self.profiles
            }
            known = {
                each: self.method.written_out(front) for each, front in fronts.items() if front is not None
            }
            yield from guards.outside(definition, self.problem, self.d.quantities, known if closed else {})
            yield from guards.poles(definition, self.problem)
        yield from self.method.provisos if closed else ()
        yield from self.signs.provisos
        if self.signs.runs_out:
            yield Proviso(Hazard.RUNS_OUT)
        if closed and self.signs.exhaustible is not None:
            yield Proviso(Hazard.DEAD_CORE, self.signs.exhaustible, self.problem.space)

    def _bounds_of(self, symbols: set[sp.Symbol], own: dict[sp.Symbol, Domain]) -> set[sp.Symbol]:
        domains = [
            own.get(each) or self.d.quantities[each.name].domain
            for each in symbols
            if each in self.stated.parameters
        ]
        return sp.Tuple(*(end for domain in domains for end in (domain.low, domain.high))).free_symbols
