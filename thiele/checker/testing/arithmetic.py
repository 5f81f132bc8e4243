"""Claims between numbers, which hold if they hold to the digits printed."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from derive.evaluate import Undefined
from derive.evaluate.precise.comparing import close
from derive.evaluate.precise.context import mp, working_digits
from derive.expression.tree import (
    ONE,
    ZERO,
    Op,
    Term,
    contains,
    names_in,
    number,
    product,
    rebuild,
    substitute,
    total,
)
from derive.notation.reading.formula import declare, read_one
from derive.support.errors import InputError
from derive.units.conversion import si_unit
from thiele.checker.testing.approximation import CLOSE
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.complex_values import FAILURES, value_of
from thiele.checker.testing.edits import changed, mend
from thiele.checker.testing.evaluation import Real, evaluate
from thiele.checker.testing.proof import evidence_for
from thiele.checker.testing.rounding import last_place
from thiele.checker.testing.trial import Trial
from thiele.checker.verdict import Counterexample, Verdict

_TEN = number(10)
_DIGITS = 30
_RATIONAL = (Op.NUMBER, Op.ADD, Op.NEGATE, Op.MULTIPLY, Op.DIVIDE, Op.POWER)
_MOST_ROUNDING = 0.03
"""The largest relative error of an answer that rounded inputs can excuse."""


def _printed(term: Term) -> Term | None:
    """Return the digits of a printed number, without its sign, power of ten, percent sign and unit."""
    if term.op == Op.NEGATE or (term.op == Op.DIVIDE and term.args[1] == number(100)):
        return _printed(term.args[0])
    if term.op == Op.MULTIPLY and all(
        each.op == Op.UNIT or each.args[:1] == (_TEN,) for each in term.args[1:]
    ):
        return _printed(term.args[0])
    return term if term.op == Op.NUMBER else None


def is_printed_number(term: Term) -> bool:
    return _printed(term) is not None and not names_in(term)


def arithmetic(claim: Claim) -> Verdict:
    if not is_printed_number(claim.right) and is_printed_number(claim.left):
        claim = Claim(claim.right, claim.left, claim.relation)
    if Term(Op.CONSTANT, text="i") in claim.nodes():
        return _complex_numbers(claim)
    try:
        with working_digits(_DIGITS):
            return (
                _with_units(claim) if any(node.op == Op.UNIT for node in claim.nodes()) else _numbers(claim)
            )
    except (Undefined, InputError):
        return Verdict("undecided", "One side has no real value that could be found.")


def _complex_numbers(claim: Claim) -> Verdict:
    """Judge a claim with i in it, but never as wrong: the author chooses the branch of a root."""
    decimals = [node for node in claim.nodes() if node.op == Op.NUMBER and "." in node.text]
    slack = float(sum(last_place(Decimal(each.text)) for each in decimals)) / 2 + 1e-13
    with suppress(*FAILURES):
        if abs(value_of(claim.left, {}) - value_of(claim.right, {})) <= slack:
            return Verdict("correct", "The two sides are equal to the digits printed.", "arithmetic")
    return Verdict("undecided", "Its sides are complex, and could not be shown equal.")


def in_si(term: Term) -> Term:
    """Replace each unit by its size in SI units."""
    from derive.units.amounts import conversion

    def size(node: Term) -> Term:
        if node.op != Op.UNIT:
            return node
        found = conversion(node.text, si_unit(node.text, node.text), node.text)
        if found.offset:
            raise InputError("A temperature scale is no factor.")
        return total(number(found.factor)) if found.factor != 1 else ONE

    return rebuild(term, size)


def without_units(term: Term) -> Term:
    return rebuild(
        term,
        lambda node: (
            product(*(each for each in node.args if each.op != Op.UNIT)) if node.op == Op.MULTIPLY else node
        ),
    )


def _dimension(term: Term) -> Real:
    """A number that differs for each dimension: the factor by which the value changes with the base units."""

    def spelled(node: Term) -> Term:
        if node == ZERO:  # it would hide its unit
            return ONE
        if node.op != Op.UNIT:
            return node
        base = si_unit(node.text, node.text).replace(" ", "*")
        return product(in_si(node), read_one(base, declare(["kg", "mol"], None, True)).sides[0])

    term = rebuild(term, spelled)
    primes = dict(zip(("A", "K", "kg", "m", "mol", "s"), map(number, (13, 2, 3, 5, 7, 11)), strict=True))
    in_ones = evaluate(substitute(term, dict.fromkeys(primes, ONE)), {})
    if not in_ones:
        raise Undefined
    return evaluate(substitute(term, primes), {}) / in_ones


def _with_units(claim: Claim) -> Verdict:
    bare = Claim(without_units(claim.left), without_units(claim.right), claim.relation)
    complete = contains(claim.left, Op.UNIT)
    if not complete and (verdict := _numbers(bare)).upheld:
        return verdict
    unit_size = evaluate(in_si(claim.right), {}) / evaluate(bare.right, {}) if evaluate(bare.right, {}) else 1
    converted = Term(Op.DIVIDE, (in_si(claim.left), number(mp.nstr(unit_size, _DIGITS))))
    verdict = _numbers(bare._replace(left=converted), search=False)
    if complete and not close(_dimension(claim.left), _dimension(claim.right), 1e-9):
        if (verdict := _numbers(bare)).upheld and not is_printed_number(claim.left):
            return verdict
        return Verdict("undecided", "The units of the two sides differ. Give every number its unit.")
    if verdict.upheld or complete:
        return verdict
    decades = mp.log10(abs(evaluate(bare.left, {}) / (evaluate(bare.right, {}) or 1)) or 2)
    if unit_size != 1 and any(
        abs(decades - shift - mp.nint(decades - shift)) < 0.005 for shift in (0, 1.778, -1.778, 3.556, -3.556)
    ):
        return Verdict(
            "undecided", "The sides differ by what may be a change of units. Give every number its unit."
        )
    return _numbers(bare)


def _roundings(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    """Yield a number of several digits with half a unit added in its last place, as it may be rounded."""
    if term.op == Op.NUMBER and len(Decimal(term.text).normalize().as_tuple().digits) + (
        "." in term.text and term.text.endswith("0")
    ) > 1 + ("." not in term.text):
        yield total(term, number(str(last_place(Decimal(term.text)) / 2))), ""


def _slack(term: Term, value: Real) -> Real:
    """Return how far the rounding of the term's numbers could move its value."""
    moved = mp.zero
    for edit in changed(Claim(ZERO, term), _roundings):
        with suppress(Undefined):
            moved += 0 if edit.slip else abs(evaluate(edit.claim.right, {}) - value)
    return min(moved, _MOST_ROUNDING * abs(value))


def _is_rounded_by_parts(claim: Claim) -> bool:
    """Each term or factor is worked out and rounded by itself, as in 0.21*0.1 + 0.33*0.1 = 0.02 + 0.03."""
    left, right = claim.sides
    if (
        left.op != right.op
        or left.op not in (Op.ADD, Op.MULTIPLY, Op.DIVIDE)
        or len(left.args) != len(right.args)
    ):
        return False
    parts = map(Claim, left.args, right.args)
    return all(_numbers(each, search=False).verdict == "correct" for each in parts)


def _numbers(claim: Claim, search: bool = True) -> Verdict:
    trial = Trial([])
    sample = trial.sample(claim, {})
    if sample.equal:
        rational = all(node.op in _RATIONAL for node in claim.nodes())
        return Verdict(
            "correct", "The two sides are equal.", "arithmetic" if rational else evidence_for(claim)
        )
    true, claimed = sample.left, sample.right
    gap = abs(true - claimed)
    error = gap / abs(true) if true and mp.isfinite(true) else mp.inf
    digits = _printed(claim.right)
    shown = mp.nstr(true, max(5, len(digits.text) + 1 if digits else 0))
    exact = f"The left side is {shown}"
    slack = _slack(claim.left, true)
    if digits and claimed:
        place = mp.mpf(str(last_place(Decimal(digits.text)))) * abs(claimed) / mp.mpf(digits.text)
        whole = digits.text.isdigit()
        if whole and error < _MOST_ROUNDING:
            place *= 10 ** (len(digits.text) - len(digits.text.rstrip("0")))
        if gap <= place * (0.5 + 1e-9) and (error <= CLOSE or not whole):
            return Verdict("correct", f"{exact}, which rounds to the digits printed.", "arithmetic")
        if gap < max(place * (1 - 1e-9), place / 2 + slack) and error <= CLOSE:
            reason = f"{exact}: the last digit is off, as if cut short or found from unrounded numbers."
            return Verdict("approximate", reason, "arithmetic")
    elif gap <= slack + _slack(claim.right, claimed) or (error <= CLOSE and _is_rounded_by_parts(claim)):
        return Verdict("correct", f"{exact}, as the right is to the digits printed.", "arithmetic")
    if (claim.relation == "≈" and error <= CLOSE) or (not claimed and gap < 0.01):
        return Verdict(
            "approximate",
            f"{exact}." + (f" The right is off by {float(100 * error):.2g}%." if claimed else ""),
            "arithmetic",
        )
    if claim.relation == "≈" and claim.right.text.isdigit() and claimed in (mp.floor(true), mp.ceil(true)):
        return Verdict("undecided", f"{exact}. The right may be that as a count, rounded up or down.")
    if claim.right.op == Op.MULTIPLY and all(
        close(evaluate(each, {}), true, 0.01) for each in claim.right.args
    ):
        return Verdict("undecided", f"{exact}. The right may give that twice, as in 1/2 (0.5).")
    reason = f"{exact}, but the right is {mp.nstr(claimed, 8)}."
    calculus = contains(claim.left, Op.INTEGRAL, Op.SUM, Op.LIMIT, Op.AT)
    edit = (
        mend(trial, claim, acceptable=lambda edited: edited.left == claim.left)
        if search and calculus
        else None
    )
    if edit:
        reason += f" The likely slip: {edit.slip}."
    mended = str(edit.claim) if edit else None
    return Verdict("wrong", reason, "counterexample", None, mended, Counterexample.of({}, claimed, true))
