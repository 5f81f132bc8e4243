"""The conditions of a problem file, as equations at an end, as a period, or as the balance of a bath."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import OUTSIDE
from derive.algebra.expressions import equal, evaluated, on_both_sides, residual
from derive.model import Condition
from derive.problems.formulas import Formulas
from derive.support.errors import InputError


def localised(
    stated: sp.Basic, unknowns: Sequence[sp.Expr], ends: Sequence[tuple[sp.Symbol, sp.Expr]]
) -> Condition:
    """Write -D c'(L) = h c(L) as -D c' = h c at x = L."""
    places: set[tuple[sp.Symbol, sp.Expr]] = set()

    def as_it_stands(part: sp.Expr) -> sp.Expr:
        if isinstance(part, sp.Subs):
            # SymPy's cache may hand back an equal Subs in another variable, so go by its place in the call.
            own = {
                written: variable
                for call in part.expr.atoms(AppliedUndef)
                for written, variable in zip(call.args[::-1], unknowns[0].args[::-1], strict=False)
                if written in part.variables
            }
            places.update((own.get(v, v), at) for v, at in zip(part.variables, part.point, strict=True))
            return as_it_stands(part.expr.xreplace(own))
        if isinstance(part, sp.Derivative):
            return sp.Derivative(as_it_stands(part.expr), *part.variable_count)
        if isinstance(part, AppliedUndef):
            (unknown,) = (unknown for unknown in unknowns if unknown.func == part.func)
            places.update((name, at) for name, at in zip(unknown.args, part.args, strict=True) if name != at)
            return unknown
        if isinstance(part, sp.Integral) and part.has(AppliedUndef):
            raise InputError(f"a condition on an integral {OUTSIDE}.")
        return part.func(*map(as_it_stands, part.args)) if part.has(AppliedUndef) else part

    equation = on_both_sides(stated, as_it_stands) if isinstance(stated, sp.Eq) else None
    if equation is None:
        as_it_stands(stated)
    if len(places) != 1:
        raise InputError("a condition must give the unknown, or its slope, at exactly one point.")
    ((variable, point),) = places
    if (variable, point) not in ends:
        raise InputError(f"{variable} = {point} is not an end of the domain.")
    return Condition(variable, point, equation)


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
