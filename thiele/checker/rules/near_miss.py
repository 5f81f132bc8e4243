"""A line that is one edit from following. A new assumption seldom is; a slip is."""

from collections.abc import Iterator

from thiele.checker.argument.inference import Miss
from thiele.checker.argument.slips import Suspect
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.suspicion import Suspicion, turns_a_side
from thiele.checker.testing.edits import COMMON_KINDS
from thiele.checker.verdict import listed


def near_misses(page: JudgedPage) -> Iterator[Doubt]:
    confirmed, used = _borne_out(page)
    for relation, line in page.lines.items():
        finding = page.findings[relation]
        if finding.verdict == "wrong" or (finding.upheld and not finding.against):
            continue
        for miss in page.inference(relation).misses:
            suspects = list(miss.suspects)
            if any(page.is_flagged(page.by_position[each.position]) for each in suspects):
                break  # it agrees with that line as mended
            # The page's sign convention goes before the catalogue's.
            is_turned = suspects[0].position == line.position and turns_a_side(relation, suspects[0])
            if finding.upheld and not is_turned:
                suspects = [each for each in suspects if each.position != line.position]
            elif finding.upheld:
                suspects = suspects[:1]
            # Nor is a line at fault that another of the set follows from.
            cleared = confirmed.union(
                *(page.inference(page.by_position[each]).positions for each in miss.positions)
            )
            suspects = [
                each for each in suspects if each.position == line.position or each.position not in cleared
            ]
            if suspects and Suspicion(page, relation, miss, suspects[0]).is_telling():
                blamed = _blamed(suspects, used)
                yield from [_doubt(page, miss, each, len(blamed) > 1) for each in blamed]
                break


def _borne_out(page: JudgedPage) -> tuple[set[int], set[int]]:
    """The lines that were upheld, and those that took part in upholding another."""
    confirmed: set[int] = set()
    used: set[int] = set()
    for relation, line in page.lines.items():
        if page.findings[relation].upheld or page.inference(relation).upholds:
            confirmed.add(line.position)
            used.update(page.inference(relation).positions)
    return confirmed, used


def _blamed(suspects: list[Suspect], used: set[int]) -> list[Suspect]:
    """Either of two lines may be at fault. An earlier one is cleared by a third that agrees with it."""
    latest, *earlier = suspects
    unsupported = [each for each in earlier if each.position not in used and each.kind in COMMON_KINDS]
    return [latest, *unsupported[:1]]


def _doubt(page: JudgedPage, miss: Miss, suspect: Suspect, is_shared: bool) -> Doubt:
    relation = page.by_position[suspect.position]
    numbers = {page.by_position[each].line for each in miss.positions if each != suspect.position}
    if not numbers:
        return Doubt(
            relation,
            f"The two sides differ. If they are meant to be equal, {suspect.slip}.",
            str(suspect.mended),
        )
    others = listed(numbers).capitalize()
    if len(numbers) == 1:
        opening = f"{others} does not agree with this. If it holds"
    else:
        opening = f"{others} do not agree with this. If they hold"
    closing = " The slip may as well be there." if is_shared else ""
    return Doubt(relation, f"{opening}, {suspect.slip}.{closing}", str(suspect.mended))
