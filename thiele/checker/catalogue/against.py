"""Judge a claim against one result."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from derive import catalogue
from derive.expression.tree import Op, Term, contains, name, names_in
from derive.laws.glossary import GLOSSARY, presumed_unit
from derive.notation.layout.terms import spell
from derive.notation.reading.names import key_of
from derive.notation.reading.vocabulary import GROUPS
from derive.support.budget import OutOfTime, within
from derive.units.conversion import si_unit
from thiele.checker.catalogue.binding import Binding, all_bindings, bindings, distinct
from thiele.checker.catalogue.data import Data, fixed_parameters
from thiele.checker.settings import USUAL, ReferenceResult, recognisable
from thiele.checker.testing.approximation import approximation, mend_to_expansion, within_throughout
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.edits import Edit, mend
from thiele.checker.testing.proof import evidence_for
from thiele.checker.testing.refutation import refuted, without_value
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Verdict

T = TypeVar("T")
_LONGEST_MEANING, _SEARCH_SECONDS = 16, 6
_ANY_QUANTITY = ("x", "y", "z", "r", "v", "L", "c")
"""Letters that people use too freely for their usual meaning to count."""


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


def against(reference: ReferenceResult, claim: Claim, data: Data, literal: set[str], search: bool) -> Verdict:
    """`data` fix the parameters that the claim lacks. Names in `literal` are the result's, not aliases."""
    record = reference.record
    pinned = {each: name(each) for each in literal & claim.names & reference.quantities}
    written = claim
    claim, pinned = _about_result(reference, claim, pinned)
    verdict = _against(reference, claim, pinned, data, literal, search)
    # A strange ratio such as t/tau is seldom a quantity that has a dimension.
    is_guess = written.left not in claim and written.left.op == Op.DIVIDE and record.unit not in (None, "1")
    if is_guess and verdict.verdict == "wrong" and not verdict.mended:
        reason = f"It is not {record.name}, but {spell(written.left)} may mean something else."
        return Verdict("undecided", reason, against=record.name)
    return verdict


def _against(
    reference: ReferenceResult,
    claim: Claim,
    pinned: dict[str, Term],
    data: Data,
    literal: set[str],
    search: bool,
) -> Verdict:
    record = reference.record
    unknown = sorted(each for each in claim.names - set(pinned) if not reference.meanings_of(each))
    if not unknown and claim.names - {claim.left.text} == {"x"} and len(record.parameters) == 1:
        unknown = ["x"]
    if unknown:
        return _with_unknown_names(reference, claim, pinned, unknown)
    found = distinct(bindings(reference, claim, False, pinned))
    found = [each for each in found if not literal & set(each.convention.means)]
    if not found and any(all_bindings(reference, claim, False, pinned)):
        return Verdict("undecided", f"It says nothing of the value of {record.name}.")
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
    if fixed := fixed_parameters(reference, data):
        found, usual = ([each.at(fixed) for each in some] for some in (found, usual))
        for match in matches(found, claim):
            return confirmed(match, claim)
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
    if data and not names_in(claim.right) and (absent := binding.absent_parameters()):
        reason = f"It is one value of {record.name}, and the data do not fix {' or '.join(absent)}."
        return Verdict("undecided", reason, against=record.name)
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
    """Take the left side for the result, unless it means another thing or the result has another name."""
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
    if len(names_in(left)) == 1 and left.op != Op.NEGATE and (left.op == Op.NAME or strange & names_in(left)):
        (lone,) = names_in(left)  # as in R_c^2 or 1/K
        if lone in strange:
            is_other = _names_another(reference, lone)
        else:
            is_other = not names_in(claim.right) or any(
                lone == each.name for each in reference.record.parameters
            )
        return claim, pinned if is_other else pinned | {lone: symbol}
    if (
        strange & names_in(left)
        and not strange & names_in(claim.right)
        and not contains(left, Op.CALL, Op.ADD, Op.POWER)
    ):
        return claim._replace(left=symbol), pinned | {symbol.text: symbol}
    return claim, pinned


def is_name_of_result(reference: ReferenceResult, term: Term) -> bool:
    """Tell whether a term is an alias of the result, or a strange name with no other usual meaning."""
    if term.op != Op.NAME or term.text.startswith("⟨"):
        return False
    meanings = reference.meanings_of(term.text)
    return name(reference.record.symbol) in meanings if meanings else not _names_another(reference, term.text)


def _names_another(reference: ReferenceResult, written: str) -> bool:
    """Tell whether a strange name usually means another quantity, as d does beside a radius."""
    record, stem = reference.record, written.partition("_")[0]
    if stem in _ANY_QUANTITY or record.unit is None:
        return False
    unit = presumed_unit(written)
    if unit and record.unit != "1" and si_unit(unit, written) != si_unit(record.unit, written):
        return True
    entry = GLOSSARY.get(stem) or next((each for each in GLOSSARY.values() if each.meaning == stem), None)
    if entry is None or entry.unit != record.unit or (entry.unit == "1" and stem not in GROUPS):
        return False
    words = set(re.findall(r"\w{4,}", entry.meaning.lower())) - {"number"}
    return not any(word in f"{record.name} {record.meaning}".lower() for word in words | {f".{stem.lower()}"})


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
    lacking = (partial[0].absent_parameters() if partial else [record.symbol]) or takes
    reason = (
        f"{record.name} takes {', '.join(takes)}, and knows no {' or '.join(unknown)}. "
        f"Say what is meant, as in --where '{unknown[0]} = {lacking[0]}'."
    )
    return Verdict("undecided", reason, against=record.name)
