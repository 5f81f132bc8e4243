"""A line that follows from a faulty one only carries its slip, and says so."""

from collections.abc import Iterator
from dataclasses import replace

from thiele.checker.finding import Finding
from thiele.checker.judged_page import JudgedPage
from thiele.checker.relations import Relation
from thiele.checker.verdict import listed


def carried_slips(page: JudgedPage) -> Iterator[tuple[Relation, Finding]]:
    origins: dict[int, set[int]] = {}
    for relation, line in page.lines.items():
        finding, inference = page.findings[relation], page.inference(relation)
        inherited = {number for position in inference.positions for number in origins.get(position, ())}
        stands_alone = finding.upheld and (finding.against or "line" not in finding.reason)
        if inherited and inference.upholds and not stands_alone:
            origins[line.position] = inherited
            source = listed(inherited)
            if finding.verdict == "wrong":
                yield relation, replace(finding, reason=f"{finding.reason} It carries this from {source}.")
            elif not finding.doubt:
                reason = f"It follows from the lines before, and so carries what is amiss in {source}."
                yield relation, replace(finding, verdict="undecided", evidence=None, reason=reason)
        elif page.is_flagged(relation):
            origins[line.position] = {line.number}
