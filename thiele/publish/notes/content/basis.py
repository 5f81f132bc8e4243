"""What the steps rest on: a mark for each line that is only asserted, and a count of every kind."""

from collections.abc import Sequence

from derive.model import Step
from thiele.publish.notes import document as doc
from thiele.publish.notes.content.chapter import Chapter

_KINDS = {
    "computed": "computed from earlier lines by computer algebra",
    "proved": "written out and proved",
    "numerical": "written out and checked numerically",
    "asserted": "asserted without a check",
}
_ORDINALS = {1: "first", 2: "second", 3: "third"}


def caveat(steps: Sequence[Step]) -> str:
    """Say which of the steps in one display or sentence are asserted, if any is."""
    places = [place for place, step in enumerate(steps, 1) if step.basis == "asserted"]
    if not places:
        return ""
    subject = "This step" if len(steps) == 1 else "These steps"
    if len(places) < len(steps):
        subject = "Of these steps, the " + " and ".join(_ORDINALS.get(each, f"{each}th") for each in places)
    return f"{subject} {'is' if len(places) == 1 else 'are'} asserted, not checked."


def tally(chapter: Chapter, steps: Sequence[Step]) -> list[doc.Inline]:
    """Count the derived steps of each kind, and cite the asserted ones if each has a number of its own."""
    numbers = {basis: [step.number for step in steps if step.basis == basis] for basis in _KINDS}
    total, asserted = sum(map(len, numbers.values())), numbers["asserted"]
    if not total:
        return []
    counts = [
        f"{len(own)} {'was' if len(own) == 1 else 'were'} {_KINDS[basis]}"
        for basis, own in numbers.items()
        if own
    ]
    prose = [f"Of {total} derived step{'s' * (total > 1)}, ", *doc.listed(counts)]
    shown = list(chapter.references.values())
    if asserted and all(
        each in chapter.references and shown.count(chapter.references[each]) == 1 for each in asserted
    ):
        prose += [", namely ", *chapter.cited(asserted)]
    return [*prose, ". "]
