"""The two conditions that do not stand at one point: a period, and the start of a stirred bath."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, evaluated, on_both_sides, residual
from derive.problems.formulas import Formulas
from derive.support.errors import InputError


def period_of(stated: sp.Basic, read: Formulas) -> sp.Expr | None:
    """The period T of a condition c(x, t + T) = c(x, t), written either way round, or else None."""
    if not (isinstance(stated, sp.Eq) and read.time):
        return None
    for plain, later in (stated.args, stated.args[::-1]):
        if plain in read.unknowns and later.func == plain.func and later.args[:-1] == plain.args[:-1]:
            period = sp.expand(later.args[-1] - plain.args[-1])
            if period == 0 or period.has(*plain.args):
                raise InputError("write a period as in c(x, t + T) = c(x, t).")
            return -period if period.could_extract_minus_sign() else period
    return None


def with_baths(read: Formulas, texts: list[str], taken: set[str]) -> tuple[Formulas, list[str]]:
    """A time derivative in a condition is that of a bath, which becomes an unknown of its own.

    `texts` are the conditions as written, and are returned in step with the new ones.
    """
    if read.time is None or len(read.coordinates) != 1:
        return read, texts
    x, time = read.geometry.variables
    conditions, unknowns, equations = (
        list(zip(texts, read.conditions, strict=True)),
        [*read.unknowns],
        [*read.equations],
    )
    for text, stated in list(conditions):
        rates = evaluated(residual(stated)).atoms(sp.Derivative) if isinstance(stated, sp.Eq) else ()
        faces = [rate.expr for rate in rates if rate.variables == (time,) and len(rate.expr.args) == 2]
        if len(faces) != 1 or faces[0] in read.unknowns or faces[0].args[0].has(AppliedUndef):
            continue
        (face,) = faces
        names = (f"{face.func}_bath{count or ''}" for count in range(len(taken) + 1))
        bath = sp.Function(next(name for name in names if name not in taken))(time)
        taken.add(str(bath.func))
        unknowns.append(bath)
        equations.append(equal(*(evaluated(side).xreplace({face: bath}) for side in stated.args)))
        conditions[conditions.index((text, stated))] = text, equal(face, bath)
        conditions = _with_start(conditions, face, bath, x)
    found = replace(read, unknowns=unknowns, equations=equations, conditions=[each for _, each in conditions])
    return found, [text for text, _ in conditions]


def _with_start(
    conditions: list[tuple[str, sp.Basic]], face: sp.Expr, bath: sp.Expr, x: sp.Symbol
) -> list[tuple[str, sp.Basic]]:
    """The conditions with an initial value for the bath: its own, or else that of the body beside it."""
    own, first = face.func(face.args[0], 0), bath.func(0)
    if any(each.has(own) for _, each in conditions):
        return [(text, each.xreplace({own: first})) for text, each in conditions]
    body = face.func(x, 0)
    starts = [(text, each) for text, each in conditions if each.has(body)]
    return conditions + [
        (text, on_both_sides(each, lambda side: side.xreplace({body: first}).subs(x, face.args[0])))
        for text, each in starts
    ]
