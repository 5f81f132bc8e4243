"""Judge a claim against one result."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from derive import catalogue
from derive.expression.tree import ONE, ZERO, Op, Term, contains, name, names_in, substitute
from derive.notation.layout.terms import spell
from derive.notation.reading.names import key_of
from derive.support.budget import OutOfTime, within
from thiele.checker.catalogue.binding import Binding, assignments, bindings, distinct
from thiele.checker.settings import USUAL, ReferenceResult, recognisable
from thiele.checker.testing.approximation import approximation, mend_to_expansion, within_throughout
from thiele.checker.testing.arithmetic import arithmetic, is_printed_number
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit, mend
from thiele.checker.testing.evaluation import value_of
from thiele.checker.testing.proof import evidence_for
from thiele.checker.testing.refutation import refuted, without_value
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict

T = TypeVar("T")
_LONGEST_MEANING, _SEARCH_SECONDS = 16, 6


def confirmed(binding: Binding, claim: Claim) -> Verdict:
    record = binding.reference.record
    reason = f"It agrees with {described(binding)}."
    if record.approximates:
        reason += f" That is an approximation of {record.approximates}: it drops {record.drops}."
    return Verdict("correct", reason, evidence_for(claim, binding.closed_forms()), record.name)


def described(binding: Binding) -> str:
    """The result, with the convention and any alias that is more than another spelling."""
    renamed = [
        f"{written} = {spell(term)}"
        for written, term in binding.aliases.items()
        if key_of(written)[:1].lower() != spell(term)[:1].lower() and written != binding.trial.subject
    ]
    title, subject = binding.reference.title, binding.trial.subject
    if subject and not binding.is_direct:
        symbol, meaning = binding.reference.record.symbol, spell(binding.meanings[subject])
        if len(meaning) <= _LONGEST_MEANING:
            title = f"{subject} = {meaning}, where {symbol} is {title}"
        else:
            title = f"the {subject} that follows from {title}"
    notes = [_convention(binding), "reading " + ", ".join(renamed) if renamed else ""]
    return ", ".join(filter(None, (title, *notes)))


def _convention(binding: Binding) -> str:
    """With the result that takes its quantities that way, if there is one."""
    record, convention = binding.reference.record, binding.convention
    taken = {convention.means.get(each.name, name(each.name)) for each in record.parameters}
    for other in catalogue.core() if convention.means else ():
        is_kin = other is not record and (other.topic, other.symbol) == (record.topic, record.symbol)
        if is_kin and {name(each.name) for each in other.parameters} == taken and not other.approximates:
            return f"{convention.says} as in {other.name}"
    return convention.says


def approximated(
    binding: Binding, claim: Claim, test: Callable[[Trial, Claim], str | None] = approximation
) -> Verdict | None:
    quality = test(binding.trial, claim)
    if quality is None:
        return None
    reason = f"It approximates {described(binding)}. {quality}"
    return Verdict("approximate", reason, "numerical", binding.reference.record.name)


def mend_for(binding: Binding, claim: Claim) -> Edit | None:
    """The edit that gives the result, which may bring in a parameter that the claim lacks."""
    borrowed = any(contains(term, Op.RESULT) for term in binding.meanings.values())
    parameters = (
        [each.name for each in binding.reference.record.parameters]
        if borrowed
        else binding.absent_parameters()
    )
    present = claim.names | names_in(*binding.aliases.values())
    absent = {each: name(each) for each in parameters if each not in present}
    wider = binding.with_names(absent)
    return mend(wider.trial, claim, absent, lambda edited: not wider.is_empty(edited))


def mend_for_limit(binding: Binding, claim: Claim) -> Edit | None:
    return mend_to_expansion(binding.trial, claim, lambda edited: bool(names_in(edited.right)))


def contradicted(
    binding: Binding, claim: Claim, edit: Edit | None, twin: Binding | None = None
) -> Verdict | None:
    differences = binding.trial.compare(claim).differences
    record = binding.reference.record
    opening = f"It is not {described(binding)}."
    if twin:
        opening = f"This is the formula of {described(twin)}, not of {described(binding)}."
    if not differences:
        return without_value(opening, binding.trial, claim, edit, record.name)
    verdict = refuted(opening, binding.trial, claim, differences, edit, record.name)
    return verdict if edit else replace(verdict, reason=f"{verdict.reason} The result is {record.formula}.")


def matches(candidates: Iterable[Binding], claim: Claim) -> Iterable[Binding]:
    return (each for each in candidates if each.trial.holds(claim) and not each.is_empty(claim))


def against(
    reference: ReferenceResult, claim: Claim, given: Mapping[str, Term], literal: set[str], search: bool
) -> Verdict:
    """`given` holds numbers for parameters. The names in `literal` are the result's own, not aliases."""
    record = reference.record
    pinned = {each: name(each) for each in literal & claim.names & reference.quantities}
    claim, pinned = _about_result(reference, claim, pinned)
    if at_point := _at_point(reference, claim, given):
        return at_point
    unknown = sorted(each for each in claim.names - set(pinned) if not reference.meanings_of(each))
    if not unknown and claim.names - {claim.left.text} == {"x"} and len(record.parameters) == 1:
        unknown = ["x"]
    if unknown:
        return _with_unknown_names(reference, claim, pinned, unknown)
    found = distinct(bindings(reference, claim, False, pinned))
    found = [each for each in found if not literal & set(each.convention.means)]
    if not found:
        return Verdict(
            "undecided",
            f"Two of its symbols mean the same in {record.name}. Say which is which with --where.",
        )
    for match in matches(found, claim):
        return confirmed(match, claim)
    if any(each.trial.holds(claim) for each in found):
        return Verdict("definition", f"It defines a symbol, and says nothing of the value of {record.name}.")
    usual = [each for each in found if each.convention is USUAL] or found
    mends = ((each, edit) for each in found[:4] if search and (edit := mend_for(each, claim)))
    # Over a series, the search for a mend could take all the time that the verdict needs.
    briefly = _briefly if (record.is_costly or claim.is_slow) and claim.relation == "=" else _fully
    binding, edit = briefly(lambda: next(mends, None)) or (usual[0], None)
    # What is one edit from the whole result is a slip, even if the slip fades at one end.
    test = within_throughout if edit else approximation
    # This test is never cut short: an approximation would then be called wrong.
    for close in filter(None, (approximated(each, claim, test) for each in usual)):
        return replace(close, mended=str(edit.claim)) if edit and claim.relation == "=" else close
    if not search:
        return Verdict("undecided", "")
    others = (
        each
        for other in recognisable()
        if other.record is not record and not other.setting.stated.needs_cue
        for each in bindings(other, claim, False, {})
    )
    twin = briefly(lambda: next(iter(matches(others, claim)), None))
    if not edit and (claim.relation == "≈" or not (twin or contains(claim.right, Op.CALL))):
        edit = briefly(lambda: mend_for_limit(binding, claim))
    verdict = None if contains(claim.right, Op.CASES) else contradicted(binding, claim, edit, twin)
    return verdict or Verdict("undecided", f"It has no real value that could be held against {record.name}.")


def _briefly(search: Callable[[], T | None]) -> T | None:
    with suppress(OutOfTime):
        return within(_SEARCH_SECONDS, search)
    return None


def _fully(search: Callable[[], T | None]) -> T | None:
    return search()


def _about_result(
    reference: ReferenceResult, claim: Claim, pinned: dict[str, Term]
) -> tuple[Claim, dict[str, Term]]:
    """Whatever stands alone on the left is the result, unless the claim names the result otherwise."""
    symbol = name(reference.record.symbol)
    if (
        claim.left.op != Op.NAME
        and claim.right.op == Op.NAME
        and symbol in reference.meanings_of(claim.right.text)
    ):
        claim = Claim(claim.right, claim.left, claim.relation)
    left = claim.left
    if left.op == Op.NAME and reference.spellings.get(key_of(left.text)) == symbol.text:
        return claim, pinned | {left.text: symbol}
    strange = {each for each in claim.names - set(pinned) if not reference.meanings_of(each)}
    if not strange & names_in(left):
        placeholders = {each: name(f"?{each}") for each in strange}
        if any(bindings(reference, claim, False, pinned | placeholders)):
            return claim, pinned
    if left.op == Op.NAME:
        return claim, pinned | {left.text: symbol}
    if (
        strange & names_in(left)
        and not strange & names_in(claim.right)
        and not contains(left, Op.CALL, Op.ADD)
    ):
        return claim._replace(left=symbol), pinned | {symbol.text: symbol}
    return claim, pinned


def _at_point(reference: ReferenceResult, claim: Claim, given: Mapping[str, Term]) -> Verdict | None:
    """A number, where the parameters have numbers too."""
    if claim.left.op != Op.NAME or not is_printed_number(claim.right):
        return None
    record = reference.record
    parameters = [parameter.name for parameter in record.parameters]
    for aliases in assignments(reference, sorted(each for each in given if reference.meanings_of(each)), {}):
        values = {term.text: given[written] for written, term in aliases.items() if term.op == Op.NAME}
        if set(parameters) <= set(values):
            value = substitute(value_of(record), values)
            verdict = arithmetic(claim._replace(left=value))
            return replace(verdict, against=record.name)
    if claim.right in (ZERO, ONE):
        return None
    reason = f"It is one value of {record.name}. Say at which point, as in --where '{parameters[0]} = 2'."
    return Verdict("undecided", reason, against=record.name)


def _with_unknown_names(
    reference: ReferenceResult, claim: Claim, pinned: dict[str, Term], unknown: list[str]
) -> Verdict:
    """One unknown name can only be the one dimensionless group that is missing. More would be a guess."""
    record = reference.record
    free = {each: name(each if each not in reference.quantities else f"{each}'") for each in unknown}
    partial = distinct(bindings(reference, claim, False, pinned | free))
    numbers = {parameter.name for parameter in record.parameters if parameter.unit in ("1", None)}
    guesses = [
        binding.with_names({unknown[0]: name(absent[0])})
        for binding in partial
        if len(absent := binding.absent_parameters()) == len(unknown) == 1 and absent[0] in numbers
    ]
    for match in matches(partial + guesses, claim):
        return confirmed(match, claim)
    for binding in guesses[:1]:
        edit = mend_for(binding, claim)
        close = approximated(binding, claim, within_throughout if edit else approximation)
        if verdict := close or (contradicted(binding, claim, edit) if edit else None):
            return verdict
    takes = [parameter.name for parameter in record.parameters]
    lacking = (partial[0].absent_parameters() if partial else []) or takes
    reason = (
        f"{record.name} takes {', '.join(takes)}, and knows no {' or '.join(unknown)}. "
        f"Say what is meant, as in --where '{unknown[0]} = {lacking[0]}'."
    )
    return Verdict("undecided", reason, against=record.name)
