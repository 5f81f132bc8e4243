"""Hold the inputs against what a result takes for granted."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import arb

from derive.evaluate import Undefined
from derive.evaluate.balls import Number, evaluate, exact, precision
from derive.expression.qualifiers import Hazard, Proviso
from derive.expression.tree import Term, names_in, negative
from derive.records import Record
from derive.support.errors import InputError, NotConverged
from numeric.values.answer import Assumption
from numeric.values.roots import Stretch, enclose_form, golden_section

Point = Mapping[str, Fraction]

DEAD_CORE = (
    "There is a dead core, so the value is found numerically. "
    'To let the unknown go below zero instead, set it to "real" under [ranges].'
)
_NEGATIVE = (
    "Warning: with these inputs the solution goes below zero somewhere, so it is no concentration. "
    'If the unknown may be negative, set it to "real" under [ranges].'
)
_UNTESTED = "Warning: it could not be tested whether the solution has gone below zero."
_STAYS_POSITIVE = "the solution does not go below zero"
_CLAIMS = {
    Hazard.OUTSIDE: "every place that it asks for lies inside the region",
    Hazard.POLE: "no coefficient has a pole in the region",
    Hazard.ASSUMED: "a coefficient or rate keeps the sign that the derivation took it to have",
    Hazard.DEAD_CORE: "there is no dead core",
    Hazard.RUNS_OUT: _STAYS_POSITIVE,
    Hazard.NEGATIVE: _STAYS_POSITIVE,
    Hazard.DRAINED: _STAYS_POSITIVE,
}
_BITS, _ROOT_BITS = 1024, 192
_PLACES = [step / 4 for step in range(-160, 161)]


class AcrossPole(NotConverged):
    """A coefficient has a pole in the region, and a formula holds on one side of it at most."""


class Unassumed(NotConverged):
    """These inputs break something that the derivation of the formula took for granted."""


def warnings_at(record: Record, point: Point) -> Iterator[str]:
    """Test every proviso but that of a dead core, and raise where the value would have no meaning."""
    for proviso in (each for each in record.provisos if _can_be_tested(each, record, point)):
        if proviso.kind == Hazard.OUTSIDE and _is_outside(proviso, record, point):
            raise InputError(f"With these inputs {record.name} asks for a place outside the domain.")
        if proviso.kind == Hazard.POLE and _changes_sign(proviso, point):
            variable = proviso.span.variable.text if proviso.span else "position"
            raise AcrossPole(f"With these inputs a given function of {variable} has a pole in the region.")
        if proviso.kind == Hazard.ASSUMED and goes_below_zero(proviso, point):
            raise Unassumed(f"The formula of {record.name} does not hold for these inputs.")
        if proviso.kind == Hazard.NEGATIVE and goes_below_zero(proviso, point):
            yield _NEGATIVE
    if record.proviso(Hazard.RUNS_OUT) or record.proviso(Hazard.DRAINED):
        yield from _on_running_out(record, point)


def assumptions_at(record: Record, point: Point, warnings: tuple[str, ...]) -> Iterator[Assumption]:
    """Say what the tests of the provisos leave open. Only a place outside the region is tested exactly."""
    for proviso in record.provisos:
        claim = _CLAIMS[proviso.kind]
        if claim == _STAYS_POSITIVE and {_NEGATIVE, _UNTESTED} & set(warnings):
            continue
        if not _can_be_tested(proviso, record, point):
            yield Assumption(claim, "not tested")
        elif proviso.kind != Hazard.OUTSIDE:
            yield Assumption(claim, "sampled")


def has_dead_core(record: Record, point: Point) -> bool:
    proviso = record.proviso(Hazard.DEAD_CORE)
    return proviso is not None and goes_below_zero(proviso, point)


def by_fallback(record: Record) -> Record:
    """Put the record's fallback solver in place of its formula, with the provisos that bind a solver too."""
    solver = record.solver or record.fallback
    if solver is None:
        raise NotConverged(f"The formula of {record.name} does not hold here, and it has no solver.")
    provisos = tuple(each for each in record.provisos if each.kind == Hazard.RUNS_OUT)
    return replace(record, forms=(), solver=solver, provisos=provisos)


def goes_below_zero(proviso: Proviso[Term], point: Point) -> bool:
    """Whether the expression is proved negative at an end, on a grid crowded to the ends, or in a trough."""
    expression, span = proviso.expression, proviso.span
    assert expression is not None
    numbers = {name: exact(number) for name, number in point.items()}
    if span is None:
        with precision(_BITS):
            return bool(evaluate(expression, numbers) < 0)

    def profile(x: Number) -> Number:
        with suppress(Undefined):
            return evaluate(expression, {**numbers, span.variable.text: x})
        return arb.nan()

    with precision(_BITS):
        stretch = Stretch(evaluate(span.low, numbers), evaluate(span.high, numbers))

        def depth(u: float) -> Number:
            return -profile(stretch.at(arb(u)))

        if profile(stretch.low) < 0 or profile(stretch.high) < 0:
            return True
        depths = list(map(depth, _PLACES))
        troughs = (
            golden_section(depth, _PLACES[index - 1], _PLACES[index], _PLACES[index + 1], 70)
            for index in range(1, len(_PLACES) - 1)
            if depths[index - 1] < depths[index] and not depths[index] < depths[index + 1]
        )
        return any(each > 0 for each in depths) or any(depth(u) > 0 for u in troughs)


def _is_outside(proviso: Proviso[Term], record: Record, point: Point) -> bool:
    """Whether the distance to an end of the region is proved negative. A front may stand at a root."""
    assert proviso.expression is not None
    if names_in(proviso.expression) <= point.keys():
        return goes_below_zero(proviso, point)
    distance = replace(record.forms[0], expression=proviso.expression)
    with precision(_ROOT_BITS), suppress(Undefined):
        return bool(enclose_form(distance, {name: exact(number) for name, number in point.items()}) < 0)
    return False


def _can_be_tested(proviso: Proviso[Term], record: Record, point: Point) -> bool:
    """Whether the inputs hold every parameter that the proviso names."""
    expression, span = proviso.expression, proviso.span
    if expression is None:
        return True
    needed = (
        names_in(expression, span.low, span.high) - {span.variable.text} if span else names_in(expression)
    )
    if proviso.kind == Hazard.OUTSIDE and record.forms:
        needed -= {root.symbol.text for root in record.forms[0].roots}
    return needed <= point.keys()


def _changes_sign(proviso: Proviso[Term], point: Point) -> bool:
    assert proviso.expression is not None
    opposite = replace(proviso, expression=negative(proviso.expression))
    return goes_below_zero(proviso, point) and goes_below_zero(opposite, point)


def _on_running_out(record: Record, point: Point) -> Iterator[str]:
    from numeric.solvers import general

    has_run_out = general.has_run_out(record.derived(), point)
    if has_run_out and record.proviso(Hazard.RUNS_OUT):
        raise NotConverged(
            "By this time a concentration is used up somewhere. A sink goes on there, and a transient with a "
            'dead core cannot be solved. To let it go below zero, set it to "real" under [ranges].'
        )
    if has_run_out is not False:
        yield _NEGATIVE if has_run_out else _UNTESTED
