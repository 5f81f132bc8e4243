"""Which methods are tried on a stated problem, and in which order."""

import sympy as sp

from derive.algebra.classification import TRANSIENT, ProblemClass, accepting
from derive.methods.first_integral import FirstIntegral
from derive.methods.kernel import Kernel
from derive.methods.kirchhoff import Kirchhoff
from derive.methods.method import Found, Method
from derive.methods.modes import Modes
from derive.methods.periodic import Periodic
from derive.methods.separable import Separable
from derive.methods.similarity import Similarity
from derive.methods.stated import StatedProblem
from derive.methods.steady import Steady
from derive.methods.transient import Transient

METHODS = (Steady, Separable, Kirchhoff, FirstIntegral, Periodic, Kernel, Transient, Similarity, Modes)


def methods_for(kind: ProblemClass) -> list[type[Method]]:
    """The symbolic methods to try. Raises InputError if there is none, and no numerical solver either."""
    return [each for each in accepting(kind, (*METHODS, Method)) if each is not Method]


def solved(stated: StatedProblem) -> tuple[Method, dict[sp.Expr, Found]]:
    """The first method that gets anywhere, and the profiles as far as it got."""
    kind = stated.kind
    if kind.has_immobile_species:
        stated.board.remarks.append(
            "One species does not diffuse, so the values come from the method of lines."
        )
    candidates = methods_for(kind)
    for candidate in candidates:
        method = candidate(stated)
        profiles = method.tried(_remark_on_failure(kind) if candidate is candidates[-1] else None)
        if profiles is not None:
            return method, profiles
    return Method(stated), {}


def _remark_on_failure(kind: ProblemClass) -> str:
    if not kind.is_linear:
        return "The problem is nonlinear, so it is solved numerically"
    if kind.time_dependence == TRANSIENT:
        return "The profile is found by the method of lines"
    return "The profile is found numerically"
