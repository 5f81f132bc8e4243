"""What gives a value at a closed end of a parameter's range, where a problem may change its nature."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.evaluate.balls import Number
from derive.records import Record
from derive.records.record import ClosedEnds, at_end
from derive.support.errors import InputError
from numeric.values.answer import Assumption
from numeric.values.inputs import check_names, ends_reached


def record_at(record: Record, point: Mapping[str, Number], unknown: str | None = None) -> Record:
    """Choose the record that holds at a point: this one, unless the point is on one of its delicate ends."""
    given = tuple(each for each in record.parameters + record.spare if each.name in point)
    reached = ends_reached(replace(record, parameters=given), point) if record.delicate_ends else {}
    zeros = [(name, "zero") for name, number in point.items() if number == 0]
    ends = tuple(each for each in record.delicate_ends if each in (*reached.items(), *zeros))
    found = restated(record, ends) if ends else record
    if found is not record:
        check_names(record.name, (each for each in found.parameters if each.name != unknown), given, point)
    return found


def restated(record: Record, ends: ClosedEnds) -> Record:
    """Derive the problem again at these ends, and refuse it if it has no single solution there.

    If it has one, a formula tends to it. But that limit cannot be exchanged with one that the result takes.
    """
    where = " and ".join(at_end(name, side) for name, side in ends)
    refusal = f"{record.name} has no value with {where}, as the problem changes there"
    try:
        records = {each.name: each for each in record.origin.at_ends(ends).records()}
    except InputError as error:
        raise InputError(f"{refusal}: {str(error).removeprefix(f'{record.topic}: ')}") from None
    profile = next(iter(records.values()))
    if not record.is_endless and (profile.forms or not record.forms):
        return record
    if record.name not in records:
        raise InputError(f"{refusal}: it is not known to equal its limit from inside.")
    return records[record.name]


def untested_ends(record: Record, point: Mapping[str, object]) -> Iterator[Assumption]:
    """Say which delicate ends are taken to be avoided, because their parameters were not given."""
    for name, side in (each for each in record.delicate_ends if each[0] not in point):
        yield Assumption(f"{name} is not {'0' if side == 'zero' else 'at an end of its range'}", "not tested")
