"""A problem file's formulas as SymPy expressions in plain symbols, with its definitions written out."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.algebra.classification import OUTSIDE
from derive.algebra.expressions import evaluated, on_both_sides, residual
from derive.algebra.normal_form import order_in
from derive.model import Problem, Span
from derive.problems.file import ProblemFile
from derive.problems.reader import Reader, under
from derive.problems.regions import Ends, checked_span, read_domain
from derive.support.errors import InputError

MOST_UNKNOWNS = 4


@dataclass(frozen=True)
class Formulas:
    unknowns: list[sp.Expr]
    """The unknown functions, with the coordinates as their first arguments and the time as their last."""
    constants: list[sp.Symbol]
    """The unknown numbers of an algebraic problem."""
    coordinates: list[Span]
    time: Span | None
    equations: list[sp.Eq]
    conditions: list[sp.Basic]
    results: dict[sp.Symbol, sp.Expr]
    """The definition of each result, which may use the ones before."""
    regions: dict[sp.Expr, Ends]
    """The ends of each field's region. This is empty if all the fields share the space."""

    @property
    def spans(self) -> list[Span]:
        """The ranges of the coordinates, and then that of the time if there is one."""
        return [*self.coordinates, *filter(None, [self.time])]

    def ends_of(self, span: Span) -> list[sp.Expr]:
        """The values of a variable at which a condition may stand: its ends, and where regions meet."""
        inner = [end for ends in self.regions.values() for end in ends] if span is not self.time else []
        return list(dict.fromkeys([span.low, *inner, span.high]))

    @property
    def ends(self) -> list[sp.Expr]:
        """The ends of every coordinate and region."""
        return [end for span in self.coordinates for end in self.ends_of(span)]

    @property
    def symbols(self) -> list[sp.Symbol]:
        """The variables and the unknown numbers, then the parameters as they first appear."""
        ends = [*self.ends, *(span.high for span in self.spans)]
        parts = [*self.equations, *ends, *self.conditions, *self.results.values()]
        found = [symbol for part in parts for symbol in sorted(part.free_symbols, key=str)]
        first = [*(span.variable for span in self.spans), *self.constants]
        return [symbol for symbol in dict.fromkeys([*first, *found]) if symbol not in self.results]

    @property
    def geometry(self) -> Problem:
        """The unknowns and where they live, as a problem that has no equations or conditions yet."""
        time = self.time.variable if self.time else None
        return Problem((), tuple(self.unknowns), (), tuple(self.coordinates), time, regions=self.regions)


def read_formulas(file: ProblemFile, reader: Reader) -> Formulas:
    positions, time = _variables(file, reader)
    variables = [*positions, *filter(None, [time])]
    written = next(iter(reader.functions.values()), [])
    order = [written.index(variable.name) for variable in variables]
    definitions: dict[sp.Symbol, sp.Expr] = {}

    def written_out(part: sp.Basic) -> sp.Basic:
        if isinstance(part, sp.Rel):
            return on_both_sides(part, written_out)
        part = part.xreplace(definitions)
        return part.replace(
            lambda f: isinstance(f, AppliedUndef) and len(f.args) == len(order) and order != sorted(order),
            lambda f: f.func(*(f.args[index] for index in order)),
        )

    for name, formula in file.definitions.items():
        with under(f"definitions.{name}"):
            definitions[sp.Symbol(reader.name(name))] = reader.expression(formula).xreplace(definitions)
    unknowns = [
        sp.Function(name)(*(each for each in variables if each.name in own))
        for name, own in reader.functions.items()
    ]

    def span_of(key: str, variable: sp.Symbol, ends: Sequence[str]) -> Span:
        with under(f"domain.{key}"):
            span = Span(variable, *(written_out(reader.expression(end)) for end in ends))
            return checked_span(span, unknowns, time)

    spans, regions = read_domain(file, reader, unknowns, time, span_of) if unknowns else ([], {})
    constants = list(map(sp.Symbol, reader.constants))
    read = Formulas(
        unknowns, constants, spans[: len(positions)], spans[-1] if time else None, [], [], {}, regions
    )
    with under("equation"):
        read.equations.extend(written_out(reader.equation(formula)) for formula in file.equations)
    for formula in file.conditions:
        with under(f"conditions, '{formula}'"):
            read.conditions.append(written_out(reader.condition(formula)))
    for name, formula in file.results.items():
        with under(f"results.{name}"):
            symbol, definition = sp.Symbol(reader.name(name)), written_out(reader.expression(formula))
            taken = [*read.symbols, *read.results, *definitions, *definition.free_symbols, *reader.functions]
            if symbol.name in ("profile", *map(str, taken)):
                raise InputError("this name is taken.")
            read.results[symbol] = definition
    for symbol in sorted(definitions.keys() & set(read.symbols), key=str):
        raise InputError(f"definitions.{symbol}: it is used before it is defined.")
    return read


def _variables(file: ProblemFile, reader: Reader) -> tuple[list[sp.Symbol], sp.Symbol | None]:
    """The space variables in the order written, and the time if there is one."""
    if not reader.functions:
        return [], None
    with under("unknown"):
        if len(reader.functions) > MOST_UNKNOWNS:
            raise InputError(f"there may be {MOST_UNKNOWNS} at most.")
        names, *others = reader.functions.values()
        lumped = [other for other in others if other != names]
        if any(len(other) > 1 or other[0] not in names for other in lumped):
            raise InputError("all unknowns must have the same variables, or else depend on time alone.")
        if len(set(names)) < len(names):
            raise InputError("a variable is listed twice.")
    with under("equation"):
        balances = sp.Tuple(*(evaluated(residual(reader.equation(each))) for each in file.equations))
    orders = {variable: order_in(balances, variable) for variable in map(sp.Symbol, names)}
    time = _time_among(orders)
    if any(other != [str(time)] for other in lumped):
        raise InputError(f"unknown: one that depends on a space variable alone {OUTSIDE}.")
    return [variable for variable in orders if variable != time], time


def _time_among(orders: dict[sp.Symbol, int]) -> sp.Symbol | None:
    """The variable that plays the part of time, given the order of the equations in each.

    A lone variable is one of space, and so is any with a second derivative. Of the others, time is t, or else
    the last of the lowest order. Failing that it is t, so that a wave equation is not taken for a plane.
    """
    t = sp.Symbol("t")
    if len(orders) == 1:
        return None
    candidates = [variable for variable in reversed(orders) if orders[variable] < 2]
    if t in candidates or (t in orders and not candidates):
        return t
    return min(candidates, key=orders.__getitem__, default=None)
