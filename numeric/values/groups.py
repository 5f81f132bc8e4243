"""Form a result's own parameters from a user's data, and say what was formed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction

from flint import arb

from derive.catalogue.data import read_relation
from derive.evaluate import Undefined
from derive.evaluate.balls import Number, evaluate, exact, precision
from derive.expression.tree import names_in
from derive.laws.formulas import FORMULAS
from derive.laws.glossary import BANDS
from derive.records.record import ANSWER, LAW, Formed, Forming, Record, described
from derive.support.errors import InputError
from numeric.values.inputs import as_fraction, brief, check_domain, is_inside
from numeric.values.rounding import rounded

_BITS, _TARGET_BITS, _SHOWN = 256, 5000, 6
_AGREEMENT = 0.005
"""Data that fix one quantity twice may differ by this share, as rounded numbers do."""


def own_numbers(forming: Forming, data: Mapping[str, Number]) -> dict[str, Number]:
    """Enclose a result's own parameters from the data, at the working precision."""
    own = {each.name for each in (*forming.record.parameters, *forming.record.spare)}
    return {
        each.quantity.name: evaluate(each.term, data) for each in forming.groups if each.quantity.name in own
    }


def own_point(forming: Forming, data: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """Form a result's own parameters as fractions, with far more digits than any solver needs."""
    numbers = {name: exact(number) for name, number in data.items()}
    with precision(_BITS):
        try:
            for first, second in forming.repeated:
                _require_agreement(first, second, numbers)
            found = own_numbers(forming, numbers)
        except Undefined:
            found = {"": arb.nan()}
        if not all(arb(each).is_finite() for each in found.values()):
            ways = "; ".join(each.how for each in forming.groups if each.how)
            raise InputError(f"These data give no finite real value in {ways}.")
        point = {name: as_fraction(each) for name, each in found.items()}
        for fault in formed_out_of_range(forming, numbers):
            raise InputError(fault)
    check_domain(forming.record, point)
    return point


def formed_out_of_range(forming: Forming, data: Mapping[str, Number]) -> Iterator[str]:
    """Describe each quantity that follows from the data and lies outside its physical range."""
    for formed in (*forming.groups, *forming.further):
        if formed.how and names_in(formed.term) <= data.keys():
            with suppress(Undefined):
                value = evaluate(formed.term, data)
                if arb(value).is_finite() and not is_inside(formed.quantity, {formed.quantity.name: value}):
                    yield (
                        f"{formed.quantity.name} = {brief(value, _SHOWN)} is out of range, by {formed.how}. "
                        f"Expected: {described(formed.quantity)}."
                    )


def target_of(record: Record, data: Mapping[str, Fraction]) -> Fraction:
    if record.forming is None or record.forming.target is None:
        raise InputError(f"Give the target with the result, as in {record.name}=0.8, or data that fix it.")
    with suppress(Undefined), precision(_TARGET_BITS):
        found = evaluate(record.forming.target, {name: exact(number) for name, number in data.items()})
        if arb(found).is_finite():
            return as_fraction(found)
    raise InputError(f"These data give {record.symbol} no finite real value.")


def _require_agreement(first: Formed, second: Formed, numbers: Mapping[str, Number]) -> None:
    one, other = (arb(evaluate(each.term, numbers)) for each in (first, second))
    if abs(one - other) > _AGREEMENT * abs(one):
        ways = [
            f"{brief(value, _SHOWN)} from {', '.join(sorted(names_in(each.term)))}"
            + f" by {each.how}" * bool(each.how)
            for value, each in ((one, first), (other, second))
        ]
        raise InputError(f"The data disagree: {first.quantity.name} is {ways[0]}, but {ways[1]}.")


def notes_of(record: Record, data: Mapping[str, Fraction], answer: Number | None) -> Iterator[str]:
    """The groups with their conventions, the regime, and what follows from the answer, which is in SI."""
    forming, values = record.forming, {name: exact(number) for name, number in data.items()}
    numbers = values | ({} if answer is None else {ANSWER: answer})
    for formed in (*forming.groups, *forming.further) if forming else ():
        if not names_in(formed.term) <= numbers.keys():
            continue
        with precision(_BITS):
            try:
                value = values[formed.quantity.name] = evaluate(formed.term, numbers)
            except Undefined:
                continue
            shown = next(filter(None, (rounded(value, count) for count in range(_SHOWN, 1, -1))), None)
        quantity, typed = formed.quantity, formed.term.text
        is_respelled = typed == quantity.name or (typed[:1] == quantity.name[0] and quantity.unit != "1")
        if shown and (formed.how or not is_respelled):
            unit = "" if quantity.unit in (None, "1") else f" {quantity.unit}"
            source = f"by {formed.how}" if formed.how else f"given as {formed.term.text}"
            yield f"{quantity.name} = {shown}{unit} ({quantity.meaning.rstrip('.')}), {source}."
    if forming:
        with precision(_BITS):
            faults = list(formed_out_of_range(forming, numbers))
        yield from (f"Warning: with this answer, {fault}" for fault in faults)
        yield from _regimes(values)
    yield from _beyond_asymptote(record, values)
    for law in (each for each in FORMULAS if (record.topic, record.short_name) == (LAW, each.name)):
        for group, (low, high) in law.holds.items():
            if group in values and not low <= arb(values[group]) <= high:
                yield f"Warning: it is meant for {group} from {low:g} to {high:g}."


def _beyond_asymptote(record: Record, values: Mapping[str, Number]) -> Iterator[str]:
    """Warn of each range of an asymptote that these values break. One that they do not fix is passed over."""
    for bound in record.asymptote.ranges if record.asymptote else ():
        group, edge = read_relation(bound)
        if names_in(group) <= values.keys():
            with suppress(Undefined), precision(_BITS):
                value, limit = (arb(evaluate(side, values)) for side in (group, edge))
                if value < limit if ">=" in bound else value > limit:
                    yield f"Warning: {record.name} is used outside its range, {bound}, and may be far off."


def _regimes(values: Mapping[str, Number]) -> Iterator[str]:
    for group, (low, high, *words) in BANDS.items():
        if group == "Ha" and values.keys() & {"q", "E_inf"}:
            yield "B may run short. `thiele regime` names the regime from the same data."
        elif group in values:
            value = arb(values[group])
            place = int(value >= low) + int(value > high)
            span = (f"below {low:g}", f"from {low:g} to {high:g}", f"above {high:g}")[place]
            yield f"Regime: {words[place]}, as {group} is {span}."
