"""Work through an example line by line, with the same values that `thiele value` gives."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from derive import catalogue
from derive.algebra.expressions import equal, on_both_sides
from derive.model import Calculation, Derivation, Example
from derive.units.amounts import conversion, to_si
from numeric.values import solve, value

_CARRIED_DIGITS = 30
_SUBSTITUTED_DIGITS = 7
_ANSWER_DIGITS = 4


@dataclass(frozen=True)
class WorkedLine:
    text: str
    formula: sp.Eq
    """Its left side is the symbol, unless the symbol is found as a root."""
    values: dict[sp.Symbol, str]
    """In SI, for every other symbol of the formula."""
    symbol: sp.Symbol
    exact: Fraction
    """In SI, to the digits carried from line to line."""
    si_answer: str
    answer: str
    unit: str


def work(example: Example, derivation: Derivation) -> list[WorkedLine]:
    def si_unit(symbol: sp.Symbol) -> str:
        return derivation.quantities[symbol.name].unit or "1"

    known = {symbol: to_si(text, si_unit(symbol), symbol.name) for symbol, text in example.givens.items()}
    lines = []
    for line in example.calculations:
        formula, found = _calculate(line, known, derivation)
        given = sorted(formula.free_symbols - {line.symbol}, key=str)
        values = {symbol: _decimal(known[symbol], _SUBSTITUTED_DIGITS, trim=True) for symbol in given}
        unit = line.unit or si_unit(line.symbol)
        converted = conversion(unit, si_unit(line.symbol), line.symbol.name).from_si(found)
        si_answer, answer = (_decimal(number, _ANSWER_DIGITS) for number in (found, converted))
        lines.append(WorkedLine(line.text, formula, values, line.symbol, found, si_answer, answer, unit))
        known[line.symbol] = found
    return lines


def _calculate(
    line: Calculation, known: dict[sp.Symbol, Fraction], derivation: Derivation
) -> tuple[sp.Eq, Fraction]:
    def number(expr: sp.Expr) -> Fraction:
        exact = expr.subs({symbol: sp.Rational(size) for symbol, size in known.items()})
        return Fraction(str(exact if exact.is_Rational else exact.evalf(_CARRIED_DIGITS)))

    if line.result is None:
        return equal(line.symbol, line.formula), number(line.formula)
    result = catalogue.cited(line.result, derivation).derived()
    arguments = {symbol: line.arguments.get(symbol.name, symbol) for symbol in result.parameters}
    inputs = {symbol.name: number(given) for symbol, given in arguments.items() if given != line.symbol}
    subject = line.symbol if line.target is None else line.target
    formula = on_both_sides(
        result.equation, lambda side: side.xreplace({result.symbol: subject, **arguments})
    )
    if line.target is None:
        return formula, Fraction(value(result, inputs, _CARRIED_DIGITS).value)
    (unknown,) = (symbol.name for symbol, given in arguments.items() if given == line.symbol)
    return formula, Fraction(solve(result, number(line.target), unknown, inputs, _CARRIED_DIGITS).value)


def _decimal(number: Fraction, digits: int, trim: bool = False) -> str:
    rounded = Decimal(f"{Decimal(number.numerator) / number.denominator:.{digits - 1}e}")
    if trim:
        rounded = rounded.normalize()
    return f"{rounded:f}" if -3 < rounded.adjusted() < digits or not number else f"{rounded:e}"
