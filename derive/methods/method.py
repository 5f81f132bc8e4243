"""The base class of the symbolic methods, and what a method hands back."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeVar

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.polys.polyerrors import BasePolynomialError

from derive.algebra.classification import STEADY, TRANSIENT, Scope
from derive.algebra.expressions import equal, evaluated
from derive.algebra.pieces import case_by_case, settled, split_integrals
from derive.algebra.tidy import as_resistances, tidy
from derive.expression.functions import BY_SYMPY_NAME
from derive.methods.stated import StatedProblem
from derive.model import Domain, Proviso, Step, StepCheck
from derive.notation.writing import default_latex
from derive.steps import POSITIVE, REAL, Blackboard
from derive.steps.algebraic import with_steps
from derive.steps.differential import Unfitted
from derive.support.budget import OutOfTime, within
from derive.support.errors import InputError, NoClosedForm, StepError

T = TypeVar("T")
BUDGET_SECONDS = 8
_GAVE_UP = (
    StepError,
    InputError,
    ArithmeticError,
    ValueError,
    TypeError,
    NotImplementedError,
    RecursionError,
    sp.PoleError,
    BasePolynomialError,
)
"""A failed check, and the ways in which SymPy says that it cannot."""
_IN_CLOSED_FORMS = {name for name, each in BY_SYMPY_NAME.items() if each.error is not None or each.indexed}


@dataclass(frozen=True)
class Found:
    """How far a method got with a profile or a result."""

    step: Step
    """The line that states it."""
    expression: sp.Expr | None = None
    """Its formula, in any symbols that the board defines. None if a solver must give the value."""
    computed: sp.Expr | None = None
    transform: tuple[sp.Symbol, sp.Expr] | None = None
    """The Laplace variable and the transform, over the problem's own time and in its own symbols."""
    leading: sp.Expr | None = field(default=None, compare=False)
    """The term that dominates after a long time."""

    @classmethod
    def in_line(cls, step: Step) -> "Found":
        return cls(step, step.rhs)


class Method:
    """A way to derive a problem's solution. This base derives nothing, and leaves all to the solvers."""

    accepts = Scope(coordinates=1, time_dependence=STEADY | TRANSIENT, immobile=True)

    def __init__(self, stated: StatedProblem) -> None:
        self.stated, self.d, self.problem = stated, stated.board, stated.problem
        self.x, self.time = stated.x, stated.problem.time
        self.named: list[Step] = []
        """The definitions of its own symbols, each in terms of the problem's and earlier ones."""
        self.legend: list[Step] = []
        """Further lines that explain a symbol, such as the equation of a root."""
        self.solutions: list[Step] = []
        """What may be put into a result's definition, in the problem's own variables."""
        self.provisos: list[Proviso] = []
        self.exhaustible: sp.Expr | None = None

    def profiles(self) -> dict[sp.Expr, Found]:
        """The solution for each unknown. Raises NoClosedForm where the method turns out not to apply."""
        raise NotImplementedError

    def tried(self, otherwise: str | None) -> dict[sp.Expr, Found] | None:
        """The profiles, or None if the method fails. Then `otherwise`, if given, opens a remark on why."""
        return attempt(self.d, self.profiles, otherwise)

    def result(self, defined: Step, definition: sp.Expr, earlier: dict[Step, Found]) -> Found | None:
        """The formula of the result that the line `defined` introduces, or None if none is found.

        `earlier` has the results that this line names, and `definition` is it with those written out.
        """
        if not self.solutions:
            return None
        using = [*reversed(earlier), *self.solutions]
        return attempt(
            self.d,
            lambda: self.evaluated(defined, using, "Put in the profile."),
            f"{defined.lhs} is found numerically",
        )

    def shortened(self, expr: sp.Expr) -> sp.Expr:
        """The expression in the method's own symbols, such as dimensionless groups, where it has any."""
        return expr

    def written_out(self, expr: sp.Expr) -> sp.Expr:
        """The expression with the method's own symbols replaced by their definitions."""
        return with_steps(expr, reversed(self.named))

    def evaluated(self, defined: Step, using: list[Step], text: str) -> Found:
        def shortest(expr: sp.Expr) -> sp.Expr:
            forms = dict.fromkeys([self.shortened(expr), expr])
            best = min((tidied(settled(form, self.d.quantities)) for form in forms), key=sp.count_ops)
            return best if best.has(sp.Piecewise) or self.time else as_resistances(best)

        # Written out first: a result may integrate over a parameter that a group hides.
        plain = [replace(step, equation=equal(step.lhs, self.written_out(step.rhs))) for step in using]
        raw = with_steps(defined.rhs, plain)
        found = evaluated(split_integrals(settled(raw, self.d.quantities), self.d.quantities))
        form = shortest(usable(replace(defined, equation=equal(defined.lhs, found))).rhs)

        def is_what_was_found(line: sp.Eq) -> list[StepCheck]:
            same = self.d.require_zero(found - self.written_out(line.rhs), "the preferred form is equal")
            return [*self.d.check_integrals(raw, found), same]

        sources = [defined, *using, *(step for step in self.named if form.has(step.lhs))]
        return Found.in_line(self.d.conclude(equal(defined.lhs, form), text, sources, is_what_was_found))

    def symbol(
        self, names: tuple[str, ...], meaning: str, like: sp.Expr, domain: Domain = POSITIVE
    ) -> sp.Symbol:
        name = self.d.free_name(*names)
        return self.d.symbol(name, default_latex(name), meaning, self._unit(like), domain)

    def function(self, names: tuple[str, ...], meaning: str, like: sp.Expr) -> sp.FunctionClass:
        name = self.d.free_name(*names)
        return self.d.function(name, default_latex(name), meaning, self._unit(like), REAL)

    def name(self, names: tuple[str, ...], meaning: str, value: sp.Expr, text: str) -> sp.Symbol:
        symbol = self.symbol(names, meaning, value, POSITIVE if value.is_positive else REAL)
        self.named.append(self.d.define(symbol, value, text))
        return symbol

    def _unit(self, like: sp.Expr) -> str | None:
        has_units = any(quantity.unit for quantity in self.d.quantities.values())
        return self.d.unit_of(like) if has_units else None


def attempt(d: Blackboard, work: Callable[[], T], otherwise: str | None = None) -> T | None:
    """Do symbolic work that may fail. Then its steps are erased, and `otherwise` opens a remark on why."""
    try:
        with d.tentatively():
            return within(BUDGET_SECONDS, work)
    except Unfitted as error:
        raise InputError(f"conditions: {error}.") from None
    except NoClosedForm as error:
        reason = str(error)
    except OutOfTime:
        reason = f"no formula was found within {BUDGET_SECONDS} s"
    except _GAVE_UP:
        reason = "no formula could be found and confirmed"
    if otherwise:
        d.remarks.append(f"{otherwise}: {reason}.")
    return None


def combined(method: Method, defined: Step, form: sp.Expr, parts: dict[sp.Expr, Found]) -> Found:
    """A result that is `form`, plain arithmetic on parts that have been found."""
    used = {symbol: found for symbol, found in parts.items() if form.has(symbol)}
    if any(found.expression is None for found in used.values()):
        raise NoClosedForm("a part of it has no formula")
    formulas = {symbol: found.expression for symbol, found in used.items()}
    expression = form.xreplace(formulas)

    def is_the_definition(line: sp.Eq) -> list[StepCheck]:
        names = {
            step.rhs: step.lhs for step in method.d.steps if step.kind == "definition" and step.lhs in used
        }
        stated = defined.rhs.xreplace(names)
        if stated.has(AppliedUndef, sp.Limit, sp.Integral) or stated.has(*(parts.keys() - used.keys())):
            return []  # nothing here tests a limit or an integral over all time
        miss = line.rhs - stated
        miss = miss if line.rhs.has(*used) else miss.xreplace(formulas)
        return method.d.confirm("equals the definition", method.written_out(miss))

    if not any(found.computed for found in used.values()):
        sources = [defined, *(found.step for found in used.values())]
        line = method.d.conclude(
            equal(defined.lhs, tidied(expression)), "Put in what is known.", sources, is_the_definition
        )
        return Found.in_line(usable(line))
    computed = form.xreplace({symbol: found.computed or found.expression for symbol, found in used.items()})
    method.legend += [found.step for found in used.values()]
    line = defined
    if form != defined.rhs:
        line = method.d.conclude(equal(defined.lhs, form), "Put in its parts.", [defined], is_the_definition)
    return Found(line, expression, computed)


def tidied(expr: sp.Expr) -> sp.Expr:
    return case_by_case(expr, tidy)


def usable(step: Step) -> Step:
    """The step itself, if its right side is a formula that can be evaluated. Raises NoClosedForm if not."""
    if step.rhs.has(AppliedUndef, sp.Integral, sp.Limit, sp.nan, sp.zoo, sp.oo, -sp.oo, sp.I, sp.AccumBounds):
        raise NoClosedForm("SymPy cannot evaluate it")
    called = {type(call).__name__ for call in step.rhs.atoms(sp.Function) if not call.is_number}
    if not called <= _IN_CLOSED_FORMS | {"Piecewise"}:
        raise NoClosedForm("its formula holds a function for which there is no stable code")
    return step
