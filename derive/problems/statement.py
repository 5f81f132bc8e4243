"""Write a problem file's statement on a blackboard, refusing what cannot be solved."""

from dataclasses import replace

import sympy as sp
from sympy.core.cache import clear_cache
from sympy.core.function import AppliedUndef

from derive.algebra.expressions import equal, on_both_sides
from derive.algebra.zero import unknown_parts
from derive.methods.classes import conditions_needed, is_linear
from derive.methods.stated import StatedProblem
from derive.model import Span, Step
from derive.notation.writing import default_latex, text
from derive.problems.conditions import localised, require_enough
from derive.problems.file import ProblemFile
from derive.problems.formulas import Formulas, read_formulas
from derive.problems.names import doubtful_calls, lookalikes
from derive.problems.ranges import domains, typical_range
from derive.problems.reader import Reader, under
from derive.problems.soundness import (
    positions_in,
    refuse_differentiated_jump,
    refuse_outside,
    refuse_stray_pulses,
)
from derive.problems.special_conditions import period_of, with_baths
from derive.steps import REAL, Blackboard
from derive.support.errors import InputError
from derive.units.dimensions import DimensionClash
from derive.units.implied import in_style_of, plain_unit, with_implied

_LONGEST_PROOF = 150
"""In operations. A longer line is checked at sample points only."""


def state(name: str, file: ProblemFile) -> StatedProblem:
    d = Blackboard(name, file.title, file.statement, file.assumptions)
    reader = Reader.of(file)
    d.longest_proof = _LONGEST_PROOF
    read = read_formulas(file, reader)
    taken = {*reader.functions, *map(str, (*read.symbols, *read.results))}
    read, texts = with_baths(read, list(file.conditions), taken)
    read = _declared(d, file, reader, read)
    variables = [span.variable.name for span in read.spans]
    parameters = [symbol.name for symbol in read.symbols if symbol.name not in variables]
    calls = doubtful_calls(file.formulas, parameters, file.declared, [*variables, *reader.functions])
    d.remarks += dict.fromkeys([*calls, *reader.warnings, *lookalikes(parameters)])
    for span in read.spans:
        with under(f"domain.{span.variable}"):
            ends = read.ends if span is read.spans[0] else (span.low, span.high)
            _require_dimensions(d, *(equal(span.variable, end) for end in ends))

    d.section("The problem")
    with under("equation"):
        _require_dimensions(d, *read.equations)
        for equation in read.equations:
            refuse_differentiated_jump(equation)
            refuse_stray_pulses(equation, None)
    space, *time = read.spans
    for symbol, definition in read.results.items():
        with under(f"results.{symbol}"):
            refuse_stray_pulses(definition, None)
            for unknown in (each for each in read.unknowns if space.variable in each.args):
                region = Span(space.variable, *read.regions.get(unknown, (space.low, space.high)))
                refuse_outside(sorted(positions_in(definition, unknown), key=str), region)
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
    problem = d.problem(*equations, *conditions, time=time[0].variable if time else None)
    problem = replace(
        problem,
        unknowns=tuple(read.unknowns),
        coordinates=(space,),
        regions=read.regions,
        period=next(iter(periods), None),
    )
    moves = sp.Tuple(*read.ends).has(AppliedUndef)
    linear = not moves and is_linear(step.equation for step in (*equations, *conditions))
    with under("equation"):
        needed = conditions_needed(problem, linear)
    with under("conditions"):
        require_enough(problem, needed)
    return StatedProblem(d, problem, equations, conditions, read.symbols, read.results, linear)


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
    if any(unit != file.units.get(name, unit) for name, unit in units.items() if unit != "1"):
        d.remarks.append("Bare numbers and results are in SI units, whichever units the file names.")
    ends = [equal(span.variable, end) for span in read.spans for end in (span.low, span.high)]
    ends += [equal(read.spans[0].variable, end) for end in read.ends]
    units = with_implied(units, [*ends, *read.equations, *read.conditions])
    typical = reader.table("typical", file.typical, list(map(str, read.symbols)))
    centres: dict[sp.Symbol, float] = {}
    roles = dict(zip(map(str, read.unknowns[0].args), ("position", "time"), strict=False))
    roles |= dict.fromkeys(functions, "value in the bath") | dict.fromkeys(reader.functions, "solution")
    symbols: dict[sp.Symbol, sp.Symbol] = {}

    def typed(part: sp.Basic) -> sp.Basic:
        return on_both_sides(part, typed) if isinstance(part, sp.Rel) else part.xreplace(symbols)

    for symbol, domain in domains(reader.table("ranges", file.ranges, known), reader, read).items():
        name = symbol.name
        described = default_latex(name), meanings.get(name, roles.get(name, "parameter")), units.get(name)
        with under(f"typical.{name}"):
            sizes = (
                typical_range(typical[name], name, units.get(name), domain, centres)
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
    clear_cache()  # SymPy takes c'(R) for the same whatever is known of R, and would hand back the old one
    return Formulas(
        list(map(typed, read.unknowns)),
        [Span(typed(span.variable), typed(span.low), typed(span.high)) for span in read.spans],
        list(map(typed, read.equations)),
        list(map(typed, read.conditions)),
        {typed(symbol): typed(definition) for symbol, definition in read.results.items()},
        {typed(unknown): (typed(low), typed(high)) for unknown, (low, high) in read.regions.items()},
    )


def _condition(d: Blackboard, stated: sp.Basic, read: Formulas) -> Step:
    x, time = read.spans[0].variable, read.spans[-1].variable
    ends = [(x, end) for end in read.ends] + [
        (time, end) for end in (read.spans[-1].low, read.spans[-1].high)
    ]
    condition = localised(stated, read.unknowns, ends)
    refuse_stray_pulses(stated, time if condition.variable == x != time else x if x != time else None)
    at = (condition.variable, condition.point)
    if condition.equation is None:
        unknown = next(unknown for unknown in read.unknowns if stated.has(unknown.func))
        return d.bounded(*at, unknown, "The solution stays finite.")
    _require_dimensions(d, condition.equation)
    if condition.variable == read.spans[0].variable:
        places = {read.spans[0].low: "at the first boundary", read.spans[0].high: "at the far boundary"}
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
