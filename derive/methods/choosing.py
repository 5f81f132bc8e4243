"""Which methods are tried on a stated problem, and in which order."""

import sympy as sp

from derive.methods.classes import flattened
from derive.methods.first_integral import FirstIntegral
from derive.methods.kernel import Kernel
from derive.methods.kirchhoff import Kirchhoff
from derive.methods.method import Found, Method, attempt
from derive.methods.modes import Modes
from derive.methods.periodic import Periodic, frequency_of
from derive.methods.separable import Separable
from derive.methods.similarity import Similarity
from derive.methods.stated import StatedProblem
from derive.methods.steady import Steady
from derive.methods.transient import Transient

_NUMERICALLY = "The profile is found numerically"


def solved(stated: StatedProblem) -> tuple[Method, dict[sp.Expr, Found]]:
    """The first method that gets anywhere, and the profiles as far as it got."""
    problem, d = stated.problem, stated.board
    if problem.period is not None:
        frequency_of(stated)  # it refuses a forcing that is not harmonic
        return _first_of(stated, [Periodic], _NUMERICALLY)
    if problem.time is None and stated.linear:
        return _first_of(stated, [Steady], _NUMERICALLY)
    if problem.time is None:
        return _first_of(
            stated,
            [Separable, Kirchhoff, FirstIntegral],
            "The problem is nonlinear, so it is solved numerically",
        )
    if has_immobile_species(stated):
        d.remarks.append("One species does not diffuse, so the values come from the method of lines.")
        return Method(stated), {}
    if not stated.linear:
        return _first_of(stated, [Similarity], "The problem is nonlinear, so it is solved numerically")
    kernel = Kernel(stated)
    if profiles := attempt(d, kernel.profiles):
        return kernel, profiles
    transient = Transient(stated)
    transforms = None if _has_varying_capacity(stated) else attempt(d, transient.transform)
    if transforms is not None:
        return transient, transient.profiles()
    return _first_of(stated, [Similarity, Modes], "The profile is found by the method of lines")


def _first_of(
    stated: StatedProblem, kinds: list[type[Method]], otherwise: str
) -> tuple[Method, dict[sp.Expr, Found]]:
    for kind in kinds:
        method = kind(stated)
        if (
            profiles := attempt(stated.board, method.profiles, otherwise if kind is kinds[-1] else None)
        ) is not None:
            return method, profiles
    return Method(stated), {}


def _has_varying_capacity(stated: StatedProblem) -> bool:
    """Then the transformed equation is none that has a table of pairs."""
    for unknown in stated.problem.fields:
        flat, slots = flattened(stated.equation_of(unknown).equation)
        rate, curvature = (
            flat.diff(slots[each]) for each in (unknown.diff(unknown.args[1]), unknown.diff(stated.x, 2))
        )
        if sp.cancel(rate / curvature).has(*unknown.args):
            return True
    return False


def has_immobile_species(stated: StatedProblem) -> bool:
    parts = [part for step in stated.balances for part in flattened(step.equation)[1]]
    curvatures = (each.diff(stated.x, 2) for each in stated.problem.fields)
    return stated.problem.time is not None and any(each not in parts for each in curvatures)
