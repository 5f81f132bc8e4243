"""The results that an undecided formula might be meant for, by its names alone."""

from functools import cache

from derive import catalogue
from derive.expression.tree import Op, name, names_in
from thiele.checker.settings import ReferenceResult, reference_in_setting
from thiele.checker.testing.claim import Claim

_MOST = 3


@cache
def _references() -> list[ReferenceResult]:
    return [reference_in_setting(record) for record in catalogue.library()]


@cache
def _meanings(reference: ReferenceResult, written: str) -> set[str]:
    return names_in(*reference.meanings_of(written))


def nearest_results(claim: Claim) -> list[str]:
    """Its left side may name them, and they know nearly all its other names. The fullest match is first."""
    others = claim.names - {claim.left.text}
    if claim.left.op != Op.NAME or not others:
        return []
    ranked: list[tuple[int, int, str]] = []
    for each in _references():
        if name(each.record.symbol) not in each.meanings_of(claim.left.text):
            continue
        strange = sum(not _meanings(each, written) for written in others)
        meant = set().union(*(_meanings(each, written) for written in others))
        absent = sum(parameter.name not in meant for parameter in each.record.parameters)
        if 3 * strange <= len(others):
            ranked.append((strange + absent + bool(each.record.approximates), len(ranked), each.record.name))
    return [found for *_, found in sorted(ranked)[:_MOST]]
