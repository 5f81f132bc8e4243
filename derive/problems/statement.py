"""Write a problem file's statement on a blackboard, whether or not a method can solve it."""

from dataclasses import replace

import sympy as sp
from sympy.core.cache import clear_cache

from derive.algebra.expressions import equal, on_both_sides
from derive.algebra.zero import unknown_parts
from derive.methods.stated import StatedProblem
from derive.model import Derivation, Span, Step
from derive.notation.writing import default_latex, text
from derive.problems.closed_ends import at_closed_ends
from derive.problems.conditions import localised, period_of, with_baths
from derive.problems.file import ProblemFile
from derive.problems.formulas import Formulas, read_formulas
from derive.problems.kinds import refined_units
from derive.problems.names import doubtful_calls, lookalikes
from derive.problems.ranges import domains, typical_range
from derive.problems.reader import Reader, under
from derive.problems.soundness import (
    positions_in,
    refuse_differentiated_jump,
    refuse_outside,
    refuse_stray_pulses,
)
from derive.steps import REAL, Blackboard
from derive.support.errors import InputError
from derive.units.dimensions import DimensionClash
from derive.units.grammar import customary, has_open_denominator
from derive.units.implied import in_style_of, plain_unit, with_implied

_LONGEST_PROOF = 150
"""A line of more operations than this is checked at sample points only."""


def state(name: str, file: ProblemFile) -> StatedProblem:
    """Write a problem file on a blackboard. Where its units clash as written, try what engineers mean."""
    try:
        return _state(name, file)
    except InputError:
        meant = {symbol: customary(unit) for symbol, unit in file.units.items()}
        if meant == file.units:
            raise
        return _state(name, replace(file, units=meant))


def _state(name: str, file: ProblemFile) -> StatedProblem:
    d = Blackboard(name, file.title, file.statement, file.assumptions)
    reader = Reader.of(file)
    d.longest_proof = _LONGEST_PROOF
    read = read_formulas(file, reader)
    taken = {*reader.functions, *map(str, (*read.symbols, *read.results))}
    read, texts = with_baths(read, list(file.conditions), taken)
    # A number put in the place of a parameter has no dimension.
    read = _declared(d, replace(file, units={}, typical={}) if file.ends else file, reader, read)
    if file.ends:
        read = at_closed_ends(read, d.quantities, file.ends)
    variables = [span.variable.name for span in read.spans]
    parameters = [symbol.name for symbol in read.symbols if symbol.name not in variables]
    calls = doubtful_calls(file.formulas, parameters, file.declared, [*variables, *reader.functions])
    d.remarks += dict.fromkeys([*calls, *reader.warnings, *lookalikes(parameters)])
    for span in read.spans:
        with under(f"domain.{span.variable}"):
            _require_dimensions(d, *(equal(span.variable, end) for end in read.ends_of(span)))

    d.section("The problem")
    with under("equation"):
        _require_dimensions(d, *read.equations)
        for equation in read.equations:
            refuse_differentiated_jump(equation)
            refuse_stray_pulses(equation)
    geometry = read.geometry
    for symbol, definition in read.results.items():
        with under(f"results.{symbol}"):
            refuse_stray_pulses(definition)
            for unknown in geometry.fields:
                for axis, span in enumerate(geometry.spans_of(unknown)):
                    refuse_outside(sorted(positions_in(definition, unknown, axis), key=str), span)
    sentence = (
        "This is the governing equation." if len(read.equations) == 1 else "This is one governing equation."
    )
    equations = [d.assume(equation, sentence) for equation in read.equations]
    conditions, periods = [], set()
    for written, stated in zip(texts, read.conditions, strict=True):
        with under(f"conditions, '{written}'"):
            if period := period_of(stated, read):
                periods.add(period)
                d.assume(stated, "The state repeats, and any start is forgotten.")
            else:
                conditions.append(_condition(d, stated, read))
    if len(periods) > 1:
        raise InputError("conditions: there are two periods.")
    gathered = d.problem(*equations, *conditions)
    ranges = {each: d.quantities[each.name].domain for each in read.constants}
    problem = replace(
        geometry,
        equations=gathered.equations,
        conditions=gathered.conditions,
        constants=tuple(Span(each, domain.low, domain.high) for each, domain in ranges.items()),
        period=next(iter(periods), None),
    )
    inputs = [symbol for symbol in read.symbols if symbol not in read.constants]
    return StatedProblem(d, problem, equations, conditions, inputs, read.results)


def _declared(d: Blackboard, file: ProblemFile, reader: Reader, read: Formulas) -> Formulas:
    """Declare every quantity, and return the formulas in the declared symbols."""
    functions = [str(unknown.func) for unknown in read.unknowns]
    known = [
        *map(str, (*read.symbols, *read.results)),
        *functions,
        *map(reader.name, file.definitions),
    ]
    meanings = reader.table("meanings", file.meanings, known)
    units = {}
    for name, unit in reader.table("units", file.units, known).items():
        with under(f"units.{name}"):
            units[name] = plain_unit(unit, name)
        if has_open_denominator(unit):
            d.remarks.append(f"The unit {unit} is read as {units[name]}. A denominator takes brackets.")
    if any(unit != file.units.get(name, unit) for name, unit in units.items() if unit != "1"):
        d.remarks.append("Bare numbers and results are in SI units, whichever units the file names.")
    ends = [equal(span.variable, end) for span in read.spans for end in read.ends_of(span)]
    units = with_implied(units, [*ends, *read.equations, *read.conditions])
    refined = refined_units(read, units, reader.table("units", file.units, known))
    typical = reader.table("typical", file.typical, list(map(str, read.symbols)))
    centres: dict[sp.Symbol, float] = {}
    roles = {span.variable.name: "time" if span is read.time else "position" for span in read.spans}
    roles |= dict.fromkeys(functions, "value in the bath") | dict.fromkeys(
        (*reader.functions, *reader.constants), "solution"
    )
    symbols: dict[sp.Symbol, sp.Symbol] = {}

    def typed(part: sp.Basic) -> sp.Basic:
        return on_both_sides(part, typed) if isinstance(part, sp.Rel) else part.xreplace(symbols)

    def typed_span(span: Span) -> Span:
        return Span(typed(span.variable), typed(span.low), typed(span.high))

    for symbol, domain in domains(reader.table("ranges", file.ranges, known), reader, read).items():
        name = symbol.name
        described = default_latex(name), meanings.get(name, roles.get(name, "parameter")), units.get(name)
        with under(f"typical.{name}"):
            sizes = (
                typical_range(typical[name], name, refined.get(name, units.get(name)), domain, centres)
                if name in typical
                else None
            )
        domain = replace(domain, low=typed(domain.low), high=typed(domain.high))
        if name in functions:
            d.function(name, *described, domain)
        else:
            symbols[symbol] = d.symbol(name, *described, domain, sizes)
    for symbol, definition in read.results.items():
        name = symbol.name
        with under(f"results.{name}"):
            _require_dimensions(d, definition)
            implied = d.unit_of(definition)
            own = units.get(name) or (implied and in_style_of(implied, file.units.values()))
            symbols[symbol] = d.symbol(name, default_latex(name), meanings.get(name, "result"), own, REAL)
            _require_dimensions(d, equal(symbol, definition))
    for name, quantity in d.quantities.items():
        if refined.get(name, quantity.unit) != quantity.unit:
            d.quantities[name] = replace(quantity, refined_unit=refined[name])
    clear_cache()  # SymPy takes c'(R) for the same whatever is known of R, and would hand back the old one
    return Formulas(
        list(map(typed, read.unknowns)),
        list(map(typed, read.constants)),
        list(map(typed_span, read.coordinates)),
        typed_span(read.time) if read.time else None,
        list(map(typed, read.equations)),
        list(map(typed, read.conditions)),
        {typed(symbol): typed(definition) for symbol, definition in read.results.items()},
        {typed(unknown): (typed(low), typed(high)) for unknown, (low, high) in read.regions.items()},
    )


def _condition(d: Blackboard, stated: sp.Basic, read: Formulas) -> Step:
    """Write one condition on the blackboard, as an equation at an end of one variable."""
    spans = {span.variable: span for span in read.spans}
    ends = [(variable, end) for variable, span in spans.items() for end in read.ends_of(span)]
    condition = localised(stated, read.unknowns, ends)
    span = spans[condition.variable]
    refuse_stray_pulses(stated, [variable for variable in spans if variable != condition.variable])
    at = (condition.variable, condition.point)
    if condition.equation is None:
        unknown = next(unknown for unknown in read.unknowns if stated.has(unknown.func))
        return d.bounded(*at, unknown, "The solution stays finite.")
    _require_dimensions(d, condition.equation)
    if span is not read.time:
        places = {span.low: "at the first boundary", span.high: "at the far boundary"}
        return d.condition(
            *at, condition.equation, f"This holds {places.get(condition.point, 'where regions meet')}."
        )
    if condition.point != 0 or unknown_parts(condition.equation) - set(read.unknowns):
        raise InputError("the one condition in time must give the unknown at time 0.")
    return d.condition(*at, condition.equation, "This holds at the start.")


def _require_dimensions(d: Blackboard, *parts: sp.Basic) -> None:
    for part in parts:
        try:
            d.unit_of(part)
        except DimensionClash as clash:
            raise InputError(f"the dimensions clash in {text(part)}: {clash}.") from None


def as_read(derivation: Derivation) -> str:
    """Say in a few lines how a problem file was read."""
    results = list(derivation.results.values())
    problem = results[0].problem
    lines = [text(equation) for equation in problem.equations]
    stated = sp.Tuple(*problem.equations)
    for condition in problem.conditions:
        demand = "bounded" if condition.equation is None else text(condition.equation)
        lines.append(f"{demand} at {condition.variable} = {text(condition.point)}")
        stated += sp.Tuple(condition.point, 0 if condition.equation is None else condition.equation)
    if problem.period is not None:
        lines.append(f"period {text(problem.period)}")
    stated += sp.Tuple(*(end for ends in problem.regions.values() for end in ends))
    lines += [f"{each.symbol} = {text(each.definition)}" for each in results if each.symbol.is_Symbol]
    symbols = stated.free_symbols.union(*(each.parameters for each in results)) - set(problem.variables)
    lines.append(f"parameters: {', '.join(sorted(map(str, symbols))) or 'none'}")
    return "\n".join([f"{derivation.name} is read as", *(f"    {line}" for line in lines)])
