"""How each result was checked. It reports what was run, and when, and nothing else."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from derive.notation.layout import tree
from numeric.crosscheck import Check
from thiele.publish.notes import document as doc

_COLUMNS = {"Comparison": 0.35, "Results": 0.27, "Difference": 0.2, "Allowed": 0.18}
EXPLANATION = (
    "Each result was compared with independent computations. A table gives the largest relative "
    "difference found, which for float64 is divided by the condition number where that exceeds 1."
)


@dataclass(frozen=True)
class CheckLog:
    checks: Sequence[Check]
    kept_since: str = ""
    """The day on which they were run, if that was for earlier notes."""


def summary(part: doc.Part, record: CheckLog | None) -> doc.Paragraph:
    opening: doc.Prose = [doc.Strong("Checks."), " ", *part.proofs]
    if record is None:
        return doc.Paragraph([*opening, "The numerical cross-check was not run for these notes."])
    failed = {check.result for check in record.checks if check.disagrees}
    unmade = sum(check.error is None for check in record.checks)
    unconfirmed = part.results.keys() - {check.result for check in record.checks if check.passed}
    outcome: list[doc.Inline] = ["Every result agrees with independent computations"]
    if failed:
        outcome = ["The cross-check ", doc.Strong("failed"), " for ", *_cited(part, failed)]
    elif unconfirmed:
        outcome = ["No independent computation could confirm ", *_cited(part, unconfirmed)]
    elif unmade:
        outcome = [f"No comparison failed, but {unmade} of {len(record.checks)} could not be made"]
    outcome.append("; see the appendix.")
    if record.kept_since:
        outcome.append(
            f" The checks were not run afresh: they date from {record.kept_since}, and nothing has changed."
        )
    return doc.Paragraph([*opening, *outcome])


def details(part: doc.Part, record: CheckLog) -> list[doc.Block]:
    groups = defaultdict(list)
    for check in record.checks:
        if check.result in part.results:
            groups[check.passed, check.disagrees, check.method, check.tolerance, check.note].append(check)
    return [doc.Tabular(_COLUMNS, [_row(part, group) for group in groups.values()])]


def _cited(part: doc.Part, names: set[str]) -> list[doc.Inline]:
    return doc.listed(list(dict.fromkeys(each for name, each in part.results.items() if name in names)))


def _row(part: doc.Part, group: Sequence[Check]) -> list[doc.Prose]:
    first = group[0]
    names = {check.result for check in group}
    results = ["all"] if len(names) == len(part.results) > 2 else _cited(part, names)
    method: list[doc.Inline] = [first.method, f" ({first.note.rstrip('.')})" if first.note else ""]
    allowed = [doc.TypesetFormula(tree.rounded(first.tolerance, 2), {})]
    if first.error is None:
        return [method, results, [doc.Strong("not made")], allowed]
    worst = doc.TypesetFormula(tree.rounded(max(check.error or 0 for check in group), 2), {})
    return [method, results, [worst] if first.passed else [worst, " ", doc.Strong("failed")], allowed]
