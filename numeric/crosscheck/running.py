"""Choose the results to check, and check them on every core."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from derive import catalogue
from derive.records import Record
from derive.support.turns import in_turn, usable_cores
from derive.support.workers import in_processes
from numeric.crosscheck.report import Check, Outcome


@in_turn
def crosscheck(names: "catalogue.Subject | Iterable[catalogue.Subject]" = ()) -> list[Check]:
    """Hold results, topics or problems against independent computations; by default, the core topics.

    >>> all(check.passed for check in crosscheck("film.flux"))
    True
    """
    records = selected(names)
    found = {outcome.result: outcome for outcome in outcomes(records)}
    return [check for record in records for check in found[record.name].checks]


def selected(subjects: "catalogue.Subject | Iterable[catalogue.Subject]") -> list[Record]:
    """List the results that these subjects stand for, or the core topics' if there are none."""
    chosen = catalogue.several(subjects) or catalogue.topic_names()
    return catalogue.distinct(record for each in chosen for record in catalogue.records(each))


def outcomes(records: Sequence[Record], approximations: bool = False) -> Iterator[Outcome]:
    """Yield each result's outcome once it is ready. A topic goes to one process, which derives it once."""
    jobs = [
        [partial(outcome_of, record, approximations) for record in records if record.origin == origin]
        for origin in dict.fromkeys(record.origin for record in records)
    ]
    cores = usable_cores()
    if min(cores, len(jobs)) > 1:
        # Later topics are the harder ones, and should not be left to run alone at the end.
        return in_processes(jobs[::-1], min(cores, len(jobs)))
    return (outcome_of(record, approximations) for record in records)


def outcome_of(record: Record, approximations: bool) -> Outcome:
    from numeric.crosscheck.checks import check_result
    from numeric.studies.approximations import worst_error

    result = record.derived()
    error = worst_error(record) if approximations and result.approximation else None
    summary = f"Stands for {error.exact}. {error.summary}" if error else ""
    return Outcome(record.name, tuple(check_result(result)), summary)
