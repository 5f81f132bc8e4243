"""Read the conditions of a problem file, and turn each into an equation at one value of one variable."""

import re
from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import OUTSIDE
from derive.algebra.expressions import on_both_sides
from derive.model import Condition
from derive.problems.reader import Reader
from derive.support.errors import InputError

_FINITE = r"(?:bounded|finite)"
_BOUNDED_SPELLINGS = (
    (
        rf"(?:\S+ (?:is |stays |remains )?)?{_FINITE} (?:at|as) (?:\S+ ?(?:=|->|→) ?)?(.+)",
        "{unknown}({0}{rest})",
    ),
    (rf"{_FINITE}(?: |(?=\())(.+)", "{0}"),
    (rf"(.+?) ?(?:is |stays |remains |= ?|: ?)?(?:\\text\{{ ?)?{_FINITE}\}}?", "{0}"),
)


def read_condition(text: str, reader: Reader) -> sp.Basic:
    """An equation, or for boundedness the unknown at the point where it stays finite."""
    unknown, variables = next(iter(reader.functions.items()))
    for spelling, meaning in _BOUNDED_SPELLINGS:
        if found := re.fullmatch(spelling, text, re.IGNORECASE):
            named = text.split()[0] if text.split()[0] in reader.functions else unknown
            rest = "".join(f", {variable}" for variable in variables[1:])
            return reader.expression(meaning.format(found[1], unknown=named, rest=rest))
    stated = reader.formula(text)
    if isinstance(stated, sp.StrictLessThan) and stated.rhs == sp.oo:
        return stated.lhs.args[0] if isinstance(stated.lhs, sp.Abs) else stated.lhs
    if not isinstance(stated, sp.Eq):
        raise InputError("write an equation such as c(0) = c0, or 'c(0) finite'.")
    return stated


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
