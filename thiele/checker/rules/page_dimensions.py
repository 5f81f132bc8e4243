"""Dimensions across the page: blame the one equation without which all the others agree."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from derive.laws.glossary import presumed_unit
from thiele.checker.argument.line import Line
from thiele.checker.argument.scaling import BASE, Row, ScalingSymmetries, combined, rows_of
from thiele.checker.argument.variation import usage_of
from thiele.checker.judged_page import Doubt, JudgedPage
from thiele.checker.stated_units import Stated, powers_of, stated_units
from thiele.checker.testing.edits import edits_of_dimension
from thiele.checker.verdict import listed

_REACH = 20
_FARTHEST_UNIT = 6000
"""In characters of prose."""
_MOST_GROUNDS = 7
_OF_THE_FIELD = re.compile(r"D_(A|B|AB|BA|e|eff|L|K|Ae)|k_(L|c)'?|[cCFNJ]_[ABT]\w?|r_A|upsilon_0")
"""A line with such a name is about real quantities. Elsewhere x and t are as often scaled."""
_OF_INTEGRATION = re.compile(r"C_[1-9]")
"""Each solution has its own."""


class Premise(NamedTuple):
    rows: list[Row]
    kind: str
    """stated, usual or equation."""
    label: str
    line: int = 0


def page_dimensions(page: JudgedPage) -> Iterator[Doubt]:
    units = stated_units(page.items)
    lines = list(page.lines.values())
    for relation in page.unsettled():
        line = page.lines.get(relation)
        if line is None or line.is_value or len(line.claim.names) < 2:
            continue
        if any("laplace" in node.text for node in line.claim.nodes()):  # a table's pair has dummies
            continue
        nearby = [
            each
            for each in lines[max(0, line.position - _REACH) : line.position + _REACH]
            if each is not line
        ]
        nearby = [each for each in nearby if not page.is_flagged(page.by_position[each.position])]
        nearby.sort(key=lambda each: abs(each.position - line.position))
        names = sorted(line.names.union(*(each.names for each in nearby)))
        stated = {
            each: found
            for each in names
            if (found := _nearest(units.get(each, []), relation.item.prose.place))
        }
        if _has_rival(line, nearby):  # each rate law has a constant of its own dimension
            stated = {each: unit for each, unit in stated.items() if each[0] != "k"}
        stated = {each: unit for each, unit in stated.items() if not _OF_INTEGRATION.fullmatch(each)}
        usual = sorted(set(names) - _unusual(line))
        if doubt := _blame(line, _premises(nearby, usual, stated), frozenset(stated)):
            yield Doubt(relation, *doubt)


def _has_rival(line: Line, nearby: list[Line]) -> bool:
    """Another formula for the same quantity."""
    others = (each for each in nearby if each.chain != line.chain and not each.is_value)
    return any(each.claim.left == line.claim.left and each.claim != line.claim for each in others)


def _unusual(line: Line) -> set[str]:
    """A symbol that the line adds to a number is scaled, and an N that changes in time is an amount."""
    scaled = {key for row in rows_of(line.claim, "") if len(row) == 1 for key in row}
    changing = {each for each, variable in usage_of(line.claim).differentiated if variable == "t"}
    return scaled | {each for each in changing if each[0] == "N"}


def _nearest(options: list[Stated], place: int) -> Stated | None:
    near = [each for each in options if abs(each.place - place) < _FARTHEST_UNIT]
    is_one_meaning = all(powers_of(each.unit) == powers_of(near[0].unit) for each in near)
    return near[0] if near and is_one_meaning else None


def _premises(nearby: list[Line], names: list[str], stated: dict[str, Stated]) -> list[Premise]:
    """The most trusted first."""
    found = [
        Premise([_having(each, given.unit)], "stated", f"{each} in {given.unit}")
        for each, given in stated.items()
    ]
    for line in nearby:
        found.append(
            Premise(rows_of(line.claim, str(line.chain), frozenset(stated)), "equation", "", line.number)
        )
    for each in (each for each in names if each not in stated):
        if unit := presumed_unit(each):
            found.append(
                Premise(
                    [_having(each, unit)],
                    "usual",
                    f"{each} in {unit}" if unit != "1" else f"{each} as a number",
                )
            )
    return found


def _having(name: str, unit: str) -> Row:
    return combined({name: 1}, {BASE + base: power for base, power in (powers_of(unit) or {}).items()}, -1)


def _system(premises: list[Premise], without: Collection[int] = ()) -> ScalingSymmetries:
    """Usual meanings that the page's equations contradict are those of scaled symbols, and are left out."""
    scaling = ScalingSymmetries()
    for index, premise in enumerate(premises):
        conflict = None if index in without else scaling.take(premise.rows, index)
        if conflict and premise.kind == "usual":
            guesses = [
                each for each in conflict[1] if isinstance(each, int) and premises[each].kind == "usual"
            ]
            return _system(premises, {*without, index, *guesses})
    # Taken again with the meanings first, so that a conflict is traced to them by the shortest way.
    scaling = ScalingSymmetries()
    for index, premise in sorted(enumerate(premises), key=lambda each: each[1].kind == "equation"):
        if index not in without:
            scaling.take(premise.rows, index)
    return scaling


def _blame(line: Line, premises: list[Premise], kept: frozenset[str]) -> tuple[str, str | None] | None:
    rows = rows_of(line.claim, str(line.chain), kept)
    scaling = _system(premises)
    conflict = scaling.take(rows, "line")
    if conflict is None:
        return None
    left_over, sources = conflict
    against = [
        (index, premises[index]) for index in sorted(each for each in sources if isinstance(each, int))
    ]
    if any(
        premise.kind == "equation" and _system(premises, [index]).allows(rows) for index, premise in against
    ):
        return None
    guesses = [
        index
        for index, premise in against
        if premise.kind == "usual" and _system(premises, [index]).allows(rows)
    ]
    if guesses and not _is_borne_out(premises, guesses):
        return None
    edits = (
        each
        for each in edits_of_dimension(line.claim)
        if scaling.allows(rows_of(each.claim, str(line.chain), kept))
    )
    mends = list(dict.fromkeys(str(each.claim) for each in edits))
    grounds = [premise.label for _, premise in against if premise.label]
    stated = sum(premise.kind == "stated" for _, premise in against)
    is_telling = any(map(_OF_THE_FIELD.fullmatch, line.claim.names)) and bool(grounds)
    if len(against) > _MOST_GROUNDS or not (is_telling or (stated > 1 and mends)):
        return None
    numbers = [premise.line for _, premise in against if premise.kind == "equation"]
    unit = " ".join(f"{base[1:]}^{power:g}".removesuffix("^1") for base, power in sorted(left_over.items()))
    taking = ", ".join([*grounds, *([listed(numbers)] if numbers else [])])
    return f"Its dimensions are off by {unit}, taking {taking}.", mends[0] if len(mends) == 1 else None


def _is_borne_out(premises: list[Premise], guesses: list[int]) -> bool:
    """The usual meaning of a bare letter counts only where another equation has it, and agrees."""
    used = {key for each in premises if each.kind == "equation" for row in each.rows for key in row}
    guessed = (key for index in guesses for key in premises[index].rows[0] if not key.startswith(BASE))
    return all(key in used or "_" in key for key in guessed)
