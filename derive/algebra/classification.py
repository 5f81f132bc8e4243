"""The class of a stated problem, and the classes that a symbolic method or a numerical solver accepts."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property
from typing import Protocol, TypeVar

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.normal_form import NormalForm, is_linear, normal_form
from derive.model import Problem
from derive.support.errors import InputError

OUTSIDE = "is outside the classes that can be solved"


class TimeDependence(Flag):
    STEADY = auto()
    TRANSIENT = auto()
    PERIODIC = auto()


STEADY, TRANSIENT, PERIODIC = TimeDependence
_NAMES = {STEADY: "a steady problem", TRANSIENT: "a transient", PERIODIC: "a sustained oscillation"}


@dataclass(frozen=True)
class ProblemClass:
    """The properties of a problem that decide how it is solved. Each is worked out when first asked for."""

    problem: Problem

    @property
    def time_dependence(self) -> TimeDependence:
        if self.problem.time is None:
            return STEADY
        return TRANSIENT if self.problem.period is None else PERIODIC

    @cached_property
    def balances(self) -> list[NormalForm]:
        """The normal forms of the equations that hold throughout a region."""
        return [normal_form(equation) for equation in self.problem.balances]

    def order(self, unknown: sp.Expr, variable: sp.Symbol) -> int:
        """The order of the highest derivative of an unknown by a variable, in any of the balances."""
        return max((form.order(unknown, variable) for form in self.balances), default=0)

    @cached_property
    def is_linear(self) -> bool:
        """Whether solutions superpose. With a moving boundary or an unknown number, they are taken not to."""
        problem = self.problem
        ends = [(span.low, span.high) for each in problem.fields for span in problem.spans_of(each)]
        if problem.constants or sp.Tuple(*ends).has(AppliedUndef):
            return False
        return is_linear([*problem.equations, *(each.equation for each in problem.conditions)])

    @cached_property
    def has_immobile_species(self) -> bool:
        """Whether a field of a problem in time has no second derivative in space."""
        problem = self.problem
        return problem.time is not None and any(
            all(self.order(unknown, x) < 2 for x in problem.positions) for unknown in problem.fields
        )


@dataclass(frozen=True)
class Scope:
    """The problems that a method or a solver accepts. It may still fail on one of them."""

    coordinates: int
    time_dependence: TimeDependence
    linear: bool | None = None
    """True for linear problems only, False for nonlinear ones only, and None for both."""
    lumped: bool = True
    """Whether there may be unknowns of time alone, such as a bath or a front."""
    immobile: bool = False
    """Whether there may be a species that does not diffuse."""


class _Scoped(Protocol):
    @property
    def accepts(self) -> Scope: ...


T = TypeVar("T", bound=_Scoped)


def accepting(kind: ProblemClass, candidates: Iterable[T]) -> list[T]:
    """The candidates that accept a problem, in order. If none does, InputError names what is in the way."""
    problem, name = kind.problem, _NAMES[kind.time_dependence]
    left = [each for each in candidates if each.accepts.coordinates == len(problem.coordinates)]
    left = [each for each in left if kind.time_dependence in each.accepts.time_dependence]
    if not left:
        hint = "" if problem.variables else " Write an unknown that varies with its variables, as in c(t)."
        raise _refusal(f"{name} with {_space_variables(problem)}", hint)
    left = [each for each in left if each.accepts.linear is None or each.accepts.linear == kind.is_linear]
    if not left:
        raise _refusal(f"{name} that is {'linear' if kind.is_linear else 'nonlinear'}")
    left = [each for each in left if each.accepts.lumped or not problem.lumped]
    if not left:
        raise _refusal(f"{name} with a bath or a front")
    left = [each for each in left if each.accepts.immobile or not kind.has_immobile_species]
    if not left:
        raise _refusal(f"{name} with a species that does not diffuse")
    return left


def _refusal(what: str, hint: str = "") -> InputError:
    return InputError(f"this is {what}: no method solves that yet.{hint}")


def _space_variables(problem: Problem) -> str:
    count = len(problem.coordinates)
    number = ("no", "one", "two", "three")[count] if count <= 3 else count
    return f"{number} space variable{'s' * (count > 1)}"
