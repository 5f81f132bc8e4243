"""Tell temperatures from their differences, and angular rates from plain ones, by how a problem uses them.

A temperature is absolute if it has to move along when the zero of the scale is shifted, for the problem to
stay the same. Each one gets a weight, 1 if it moves and 0 if not, and the problem constrains those weights.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.model import name_of
from derive.problems.formulas import Formulas
from derive.units.conversion import ANGULAR_RATE, KELVIN_DIFFERENCE, KELVIN_UNDECIDED
from derive.units.dimensions import DimensionClash, dimension_of, si_dimension

_MOST_TEMPERATURES = 10
_Weights = dict[sp.Symbol, sp.Integer]


def refined_units(read: Formulas, units: Mapping[str, str], stated: Mapping[str, str]) -> dict[str, str]:
    """Give the `refined_unit` of each temperature and angular rate. `stated` has the units as written."""
    relations = [each for each in (*read.equations, *read.conditions) if isinstance(each, sp.Eq)]
    results: dict[sp.Symbol, sp.Expr] = {}
    for symbol, definition in read.results.items():
        results[symbol] = definition.xreplace(results)
    phases = [each.args[0] for each in sp.Tuple(*relations, *results.values()).atoms(sp.sin, sp.cos)]
    found = {
        factor.name: ANGULAR_RATE
        for phase in phases
        for term in sp.Add.make_args(sp.factor_terms(phase))
        for factor in sp.Mul.make_args(term)
        if factor.is_Symbol and factor.name in units and _is_in(factor, "1/s", units) and not term.has(sp.pi)
    }
    return found | _Temperatures(units, stated).refined_units(relations, results)


def _is_in(part: sp.Basic, unit: str, units: Mapping[str, str]) -> bool:
    with suppress(DimensionClash):  # reported later, under its key
        return dimension_of(part, units) == si_dimension(unit)
    return False


def _lacks_unit(part: sp.Basic, units: Mapping[str, str]) -> bool:
    with suppress(DimensionClash):
        return dimension_of(part, units) is None
    return True


class _Temperatures:
    """The quantities of a problem that are in kelvins, each with the symbol for its weight."""

    def __init__(self, units: Mapping[str, str], stated: Mapping[str, str]) -> None:
        self.units = units
        self.weights = {name: sp.Dummy(name) for name in units if _is_in(sp.Symbol(name), "K", units)}
        self.differences = {
            name
            for name in self.weights
            if re.match("delta_|Δ", stated.get(name, "")) or re.match("(d|[dD]elta)_?T", name)
        }

    def refined_units(self, relations: list[sp.Eq], results: dict[sp.Symbol, sp.Expr]) -> dict[str, str]:
        in_kelvin = {key.name: each for key, each in results.items() if _is_in(each, "K", self.units)}
        found = dict.fromkeys([*self.weights, *in_kelvin], KELVIN_UNDECIDED)
        free = [
            weight for name, weight in self.weights.items() if name not in {*in_kelvin, *self.differences}
        ]
        if 0 < len(free) <= _MOST_TEMPERATURES:
            found |= self._decided(free, relations, results, in_kelvin)
        return found | dict.fromkeys(self.differences, KELVIN_DIFFERENCE)

    def _decided(
        self,
        free: list[sp.Symbol],
        relations: list[sp.Eq],
        results: dict[sp.Symbol, sp.Expr],
        in_kelvin: dict[str, sp.Expr],
    ) -> dict[str, str]:
        zeros: list[sp.Expr] = []
        for relation in relations:
            self._shift(relation, zeros)
        still = dict.fromkeys(self.weights.values(), sp.S.Zero)
        every = product((sp.S.Zero, sp.S.One), repeat=len(free))
        choices = _meeting(zeros, (still | dict(zip(free, each, strict=True)) for each in every))
        shifts = {}
        for symbol, definition in results.items():
            sums = definition.atoms(sp.Add, sp.Max, sp.Min)
            terms = [term for each in sums if self._named_in(each) for term in each.args]
            if any(term.free_symbols and _lacks_unit(term, self.units) for term in terms):
                continue  # such a term may be a temperature too
            more: list[sp.Expr] = []
            shift = self._shift(definition, more)
            more.append(shift * (shift - 1) if symbol.name in in_kelvin else shift)
            # A result may depend on the zero of the scale, as T(0)/T_s does. It then tells nothing.
            left = _meeting(more, choices)
            if left and self._moving(left, zeros) >= self._moving(choices, zeros):
                choices, zeros = left, zeros + more
                if symbol.name in in_kelvin and not any(
                    map(self._thermodynamic, definition.atoms(sp.Pow, sp.exp))
                ):
                    shifts[symbol.name] = shift
        absolute = self._moving(choices, zeros)
        found = dict.fromkeys(absolute, "K")
        # One that stays is a difference only if it is a part of a sum of temperatures: R*T stays too.
        sums = sp.Tuple(*relations, *results.values()).atoms(sp.Add, sp.Eq)
        parts = [self._named_in(each) for each in sums if _is_in(each, "K", self.units)]
        for name in set().union(*(each for each in parts if each & absolute)):
            if _common_value(self.weights[name], choices) == 0:
                found[name] = KELVIN_DIFFERENCE
        for name, shift in shifts.items():
            if self._named_in(in_kelvin[name]) & absolute:
                kinds = {1: "K", 0: KELVIN_DIFFERENCE, None: KELVIN_UNDECIDED}
                found[name] = kinds[_common_value(shift, choices)]
        return found

    def _named_in(self, part: sp.Basic) -> set[str]:
        return set(map(name_of, part.atoms(sp.Symbol, AppliedUndef))) & self.weights.keys()

    def _moving(self, choices: list[_Weights], zeros: list[sp.Expr]) -> set[str]:
        tied = sp.Tuple(*zeros).free_symbols & {*self.weights.values()}
        return {weight.name for weight in tied if _common_value(weight, choices) == 1}

    def _thermodynamic(self, part: sp.Basic) -> set[str]:
        """Name the temperatures that this part takes from absolute zero, as T^4 and exp(-E/(R*T)) do."""
        if part.is_Pow and part.exp == 4 and isinstance(part.base, sp.Symbol | AppliedUndef):
            return self._named_in(part.base)
        terms = sp.Add.make_args(sp.expand_mul(part.args[0])) if isinstance(part, sp.exp) else ()
        return {
            name
            for term in terms
            for below in sp.Mul.make_args(sp.denom(term))
            if isinstance(below, AppliedUndef) or (below.is_Symbol and len(self._named_in(term)) == 1)
            for name in self._named_in(below)
        }

    def _shift(self, part: sp.Basic, zeros: list[sp.Expr]) -> sp.Expr:
        """Find how far a part moves for each degree of shift. What must vanish for that joins `zeros`."""
        moving = [each for each in part.args if self._named_in(each)]
        if isinstance(part, sp.Symbol | AppliedUndef):
            return self.weights.get(name_of(part), sp.S.Zero)
        if not moving:
            return sp.S.Zero
        if absolute := self._thermodynamic(part):
            zeros += [self.weights[name] - 1 for name in absolute]
            return sp.S.Zero
        if part.is_Add or (part.is_Mul and len(moving) == 1):
            kept = [each for each in part.args if part.is_Mul and each not in moving]
            return part.func(*kept, *(self._shift(each, zeros) for each in moving))
        if isinstance(part, sp.Derivative | sp.Integral | sp.Subs | sp.Limit):
            return part.func(self._shift(part.args[0], zeros), *part.args[1:]).doit()
        if isinstance(part, sp.Rel | sp.Max | sp.Min | sp.Piecewise):
            options = part.args
            if isinstance(part, sp.Piecewise):
                options, conditions = zip(*part.args, strict=True)
                self._shift(sp.Tuple(*conditions), zeros)
            first, *others = (self._shift(each, zeros) for each in options)
            zeros += [first - each for each in others]
            return sp.S.Zero if isinstance(part, sp.Rel) else first
        zeros += [self._shift(each, zeros) for each in moving]
        return sp.S.Zero


def _meeting(zeros: list[sp.Expr], choices: Iterable[_Weights]) -> list[_Weights]:
    return [each for each in choices if all(sp.expand(zero.xreplace(each)) == 0 for zero in zeros)]


def _common_value(shift: sp.Expr, choices: list[_Weights]) -> int | None:
    """Give the shift, 0 or 1, if it is the same in all the choices that move as much as can be moved."""
    moved = [{weight for weight in each if each[weight]} for each in choices]
    fullest = [each for each, own in zip(choices, moved, strict=True) if not any(own < o for o in moved)]
    values = {sp.expand(shift.xreplace(each)) for each in fullest}
    return int(values.pop()) if values in ({0}, {1}) else None
