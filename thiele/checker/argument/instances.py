"""A line about any species i, taken for the species that a later line is about."""

import re
from collections.abc import Iterator

from derive.expression.tree import Op, contains, name
from thiele.checker.testing.claim import Claim

_INDICES = "ij"
_SPECIES = re.compile("[A-Z]")


def instances(general: Claim, wanted: frozenset[str]) -> Iterator[Claim]:
    """Those that have at least two of the wanted names. An i that is left over may mean "inner"."""
    is_summed = any(contains(side, Op.SUM) for side in general.sides)
    if is_summed or any(node.text == "sum_of" for node in general.nodes()):
        return
    species = sorted({letter for each in wanted for letter in _SPECIES.findall(each.partition("_")[2])})
    for index in _INDICES:
        indexed = [each for each in general.names if _renamed(each, index, "A") != each]
        for letter in species if len(indexed) > 1 else ():
            names = {each: _renamed(each, index, letter) for each in indexed}
            if len(wanted.intersection(names.values())) > 1 and not wanted.intersection(indexed):
                yield general.replaced({name(old): name(new) for old, new in names.items()})


def _renamed(written: str, index: str, letter: str) -> str:
    base, _, subscript = written.partition("_")
    if not re.match(rf"[pfm]?{index}(?!n$|nf|nt|nit)", subscript):
        return written
    return f"{base}_{subscript.replace(index, letter, 1)}"
