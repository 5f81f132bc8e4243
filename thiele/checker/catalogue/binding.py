"""The ways in which a claim's names can stand for the quantities around a result."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import islice, product

from derive import catalogue
from derive.expression.rearranging import in_fractions
from derive.expression.tree import (
    INFINITY,
    ZERO,
    Op,
    Term,
    contains,
    name,
    names_in,
    negative,
    number,
    substitute,
)
from derive.expression.tree import product as product_of
from derive.records import Parameter
from thiele.checker.settings import USUAL, ParsedConvention, ReferenceResult
from thiele.checker.testing.claim import Claim, eliminate
from thiele.checker.testing.evaluation import evaluate, value_of
from thiele.checker.testing.trial import Trial, TrialAxis

_MOST_ASSIGNMENTS = 200


@dataclass(frozen=True, eq=False)
class Binding:
    reference: ReferenceResult
    convention: ParsedConvention
    aliases: Mapping[str, Term]
    """Each written name in terms of the setting's quantities."""

    def in_convention(self) -> dict[str, Term]:
        return {written: substitute(term, self.convention.means) for written, term in self.aliases.items()}

    @cached_property
    def meanings(self) -> dict[str, Term]:
        """Each written name in terms of the result, its parameters and whatever else is free."""
        solved = _parametrisation(self.reference, self.convention)
        return {written: substitute(term, solved) for written, term in self.in_convention().items()}

    def subjects(self) -> list[str]:
        """The written names whose value depends on the result's."""
        symbol = self.reference.record.symbol
        return [written for written, term in self.meanings.items() if symbol in names_in(term)]

    @property
    def is_direct(self) -> bool:
        """A written name stands for the result itself, and not for a quantity formed from it."""
        symbol = name(self.reference.record.symbol)
        return any(term in (symbol, negative(symbol)) for term in self.meanings.values())

    def absent_parameters(self) -> list[str]:
        present = names_in(*self.meanings.values()) | set(self.convention.fixes)
        return [each.name for each in self.reference.record.parameters if each.name not in present]

    def with_names(self, more: Mapping[str, Term]) -> "Binding":
        return replace(self, aliases={**self.aliases, **more})

    def at(self, point: Mapping[str, Term]) -> "Binding":
        """Fix the parameters that the claim lacks at their values in `point`."""
        fixes = {each: point[each] for each in self.absent_parameters() if each in point}
        if not fixes:
            return self
        place = ", ".join(f"{each} = {float(evaluate(value, {})):.6g}" for each, value in fixes.items())
        says = f"{self.convention.says} at {place}".strip()
        return replace(
            self, convention=replace(self.convention, says=says, fixes={**self.convention.fixes, **fixes})
        )

    def closed_forms(self) -> dict[str, Term]:
        """The meanings with the result's own formula put in, where it has an explicit one."""
        record = self.reference.record
        explicit = not record.is_costly and not record.forms[0].roots
        value = in_fractions(record.forms[0].expression) if explicit else value_of(record)
        return self._with_value(value)

    def _with_value(self, value: Term) -> dict[str, Term]:
        solved = {self.reference.record.symbol: substitute(value, self.convention.fixes)}
        return {written: substitute(term, solved) for written, term in self.meanings.items()}

    def is_empty(self, claim: Claim) -> bool:
        """Whether the claim holds whatever the result's value is, as a definition does."""
        other_value = product_of(number("0.93"), value_of(self.reference.record))
        return replace(self.trial, meanings=self._with_value(other_value), _values={}).holds(claim)

    @cached_property
    def trial(self) -> Trial:
        record = self.reference.record
        meanings = self._with_value(value_of(record))
        others = (catalogue.record(result) for result in self.reference.setting.stated.computed.values())
        known = {each.name: each for source in (*others, record) for each in source.parameters}
        free = names_in(*meanings.values())
        free |= {end for each in free & set(known) for end in names_in(*_ends(known[each]))}
        order = sorted(free, key=lambda each: (each not in [p.name for p in record.parameters], each))
        axes = [
            TrialAxis(each, *_ends(known[each]), known[each].typical) if each in known else TrialAxis(each)
            for each in order
        ]
        plain = (term for term in self.meanings.values() if not contains(term, Op.RESULT))
        unwritten = {each.name for each in record.parameters} & free - names_in(*plain) - set(meanings)
        subject = next(iter(self.subjects()), None)
        return Trial(
            axes,
            meanings,
            subject,
            bool(record.solver),
            unwritten=sorted(unwritten),
            is_costly=record.is_costly,
        )


def _ends(parameter: Parameter) -> tuple[Term, Term]:
    low = in_fractions(parameter.low)
    return ZERO if low == negative(INFINITY) else low, in_fractions(parameter.high)


@cache
def _parametrisation(reference: ReferenceResult, convention: ParsedConvention) -> dict[str, Term]:
    """The setting's further quantities, such that all its relations hold whatever the rest are."""
    record, setting = reference.record, reference.setting
    fixed = {record.symbol, *(parameter.name for parameter in record.parameters)}
    solved = dict(convention.fixes)
    results = setting.stated.computed
    computed = [Claim(name(each), value_of(catalogue.record(result))) for each, result in results.items()]
    computed = [relation for relation in computed if relation.left.text not in fixed]
    # A relation between two results would make one of them hold by definition.
    others = {relation.left.text for relation in computed}
    relations = [
        each for each in setting.relations if not (each.left == name(record.symbol) and each.names & others)
    ]
    relations.sort(key=lambda relation: relation.left.text in fixed)
    for relation in relations:
        eliminate(solved, relation, fixed | others)
    for relation in computed:
        eliminate(solved, relation, fixed | names_in(substitute(relation.right, solved)))
    return solved


def assignments(
    reference: ReferenceResult, names: list[str], taken: Mapping[str, Term]
) -> Iterator[dict[str, Term]]:
    """Each way to give the names their usual meanings, no two the same."""
    options = [reference.meanings_of(written) for written in names]
    for choice in islice(product(*options), _MOST_ASSIGNMENTS):
        meanings = [*choice, *taken.values()]
        if len(set(meanings)) == len(meanings):
            yield dict(zip(names, choice, strict=True))


def all_bindings(
    reference: ReferenceResult, claim: Claim, special: bool, pinned: Mapping[str, Term] | None = None
) -> Iterator[Binding]:
    """The usual convention comes first."""
    pinned = pinned or {}
    free = claim.names
    written = dict.fromkeys(node.text for node in claim.nodes() if node.op == Op.NAME and node.text in free)
    if not all(each in pinned or reference.meanings_of(each) for each in written):
        return
    found = list(assignments(reference, [each for each in written if each not in pinned], pinned))
    for convention in reference.setting.conventions:
        for aliases in found if special or not convention.special else ():
            aliases = {each: (aliases | dict(pinned))[each] for each in written}
            mentioned = names_in(*aliases.values())
            applies = not mentioned & {*convention.without, *convention.fixes}
            if applies and (
                convention is USUAL or convention.fixes or special or mentioned & set(convention.means)
            ):
                yield Binding(reference, convention, aliases)


def bindings(
    reference: ReferenceResult, claim: Claim, special: bool, pinned: Mapping[str, Term] | None = None
) -> Iterator[Binding]:
    """Those under which the claim involves the result."""
    return (each for each in all_bindings(reference, claim, special, pinned) if each.subjects())


def distinct(candidates: Iterable[Binding]) -> list[Binding]:
    """Without those that differ from an earlier one in name only."""
    found: dict[object, Binding] = {}
    for binding in candidates:
        meanings, fixes = binding.meanings, binding.convention.fixes
        found.setdefault((binding.reference, *meanings.items(), *fixes.items()), binding)
    return list(found.values())
