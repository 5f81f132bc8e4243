"""The units of a problem file: those that it states, and those that follow from them."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress

import sympy as sp

from derive.support.errors import InputError
from derive.units.conversion import si_unit
from derive.units.dimensions import DimensionClash, dimension_of, si_dimension
from derive.units.grammar import factors, written


def plain_unit(text: str, name: str) -> str:
    """Spell the SI unit of the same dimension, by the literal reading. Pint is needed only outside SI."""
    if text in ("", "-", "dimensionless"):
        return "1"
    text = re.sub(r"^1[ *]+(?=\w)|^\*|\*$", "", text)  # problem files have always been allowed these
    with suppress(InputError):
        si_dimension(text)
        respelled = written(factors(text), solidus="/" in text)
        if _without_spacing(text) == _without_spacing(respelled):
            return text
    base = si_unit(written(factors(text)), name)
    if "rad" in base:  # formulas written for rpm or degrees hold factors that SI values would apply twice
        raise InputError(f"'{text}' holds an angle. Write rad or rad/s, or 1/s for turns per second.")
    return in_style_of(str(si_dimension(base)), [text])


def _without_spacing(unit: str) -> str:
    return re.sub(r"[ *()]", "", unit)


def in_style_of(unit: str, stated: Iterable[str]) -> str:
    """Respell a unit with the W, J or Pa that the stated units use: W/m^2 rather than kg/s^3."""
    forms = [unit]
    for named in sorted(set(re.findall(r"\b[kMm]?(W|J|Pa)\b", " ".join(stated)))):
        rest = str(si_dimension(unit) / si_dimension(named))
        if "kg" in unit and "kg" not in rest:
            forms.append(named + rest[1:] if rest.startswith("1") else f"{named} {rest}")
    return min(forms[1:] or forms, key=len)


def with_implied(stated: Mapping[str, str], relations: Iterable[sp.Basic]) -> dict[str, str]:
    """Add the unit of each symbol that is the one unknown factor of a term beside a known term."""
    units = dict(stated)
    sums = sorted(sp.Tuple(*relations).atoms(sp.Add, sp.Eq), key=sp.default_sort_key)
    while stated and (implied := next(filter(None, (_implied(each.args, units) for each in sums)), None)):
        units[implied[0]] = in_style_of(implied[1], stated.values())
    return units


def _implied(terms: tuple[sp.Expr, ...], units: Mapping[str, str]) -> tuple[str, str] | None:
    """Find one symbol whose unit follows from these terms' having the same dimension, and that unit."""
    try:
        known = [dimension for term in terms if (dimension := dimension_of(term, units)) is not None]
        for term in terms if known else ():
            for factor in sp.Mul.make_args(term):
                if factor.is_Symbol and factor.name not in units:
                    rest = dimension_of(term / factor, units)
                    if rest is not None:
                        return factor.name, str(known[0] / rest)
    except DimensionClash:
        pass  # reported later, under its key
    return None
