"""The single edits that people's slips consist of, and the search for the one that mends a claim."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import combinations, islice
from typing import NamedTuple

from derive.evaluate import Undefined
from derive.evaluate.precise.context import working_digits
from derive.expression.tree import (
    BINDERS,
    ONE,
    TWO,
    ZERO,
    Op,
    Term,
    call,
    difference,
    name,
    names_in,
    negative,
    number,
    power,
    product,
    quotient,
    rebuild,
    total,
)
from derive.notation.layout.terms import spell
from derive.support.budget import OutOfTime, within
from thiele.checker.testing.claim import Claim
from thiele.checker.testing.evaluation import evaluate
from thiele.checker.testing.trial import SCREENING_DIGITS, Trial

Path = tuple[int, ...]
SEARCH_SECONDS = 1.5
COMMON_KINDS = ("sign", "function", "number", "exponent")
"""The kinds of edit that few formulas allow, so that one which works is no accident."""
_PI = Term(Op.CONSTANT, text="pi")
_FACTORS = (TWO, number(3), number(4), _PI, call("sqrt", _PI))
_NUMBERS = [number(value) for value in (*range(11), 12, 15, 16, 24, 30, 45)]
_FAMILIES = (
    ("sinh", "cosh", "tanh", "coth"),
    ("sin", "cos", "tan", "cot"),
    ("sin", "sinh"),
    ("cos", "cosh"),
    ("tan", "tanh"),
    ("cot", "coth"),
    ("erf", "erfc"),
    ("exp", "ln"),
    ("ln", "log10"),
    ("besseli", "besselk", "besselj"),
)
Change = Callable[[Term, Term | None], Iterable[tuple[Term, str]]]


class Edit(NamedTuple):
    claim: Claim
    slip: str
    """What was wrong, as the rest of the sentence "The likely slip: ..."."""
    kind: str = ""


def sites(
    term: Term, path: Path = (), parent: Term | None = None
) -> Iterator[tuple[Path, Term, Term | None]]:
    yield path, term, parent
    for index, argument in enumerate(term.args):
        if term.op != Op.ROOT and (index != 1 or term.op not in BINDERS):
            yield from sites(argument, (*path, index), term)


def _replaced(term: Term, path: Path, new: Term) -> Term:
    if not path:
        return new
    index = path[0]
    return Term(
        term.op,
        (*term.args[:index], _replaced(term.args[index], path[1:], new), *term.args[index + 1 :]),
        term.text,
    )


def changed(claim: Claim, change: Change) -> Iterator[Edit]:
    """The claim with the change made at each place in turn, and at all places that read alike."""
    nodes, seen = claim.nodes(), set()
    for side in (1, 0):
        for path, term, parent in sites(claim.sides[side]):
            repeated = term not in seen and nodes.count(term) > 1
            seen.add(term)
            for new, slip in change(term, parent):
                edited = _replaced(claim.sides[side], path, new)
                yield Edit(claim._replace(right=edited) if side else claim._replace(left=edited), slip)
                if repeated:
                    yield Edit(claim.replaced({term: new}), slip + ", each time")


@lru_cache(maxsize=4096)
def _short(term: Term) -> str:
    text = spell(term)
    return text if len(text) < 40 else text[:36] + "..."


def _is_whole(term: Term, parent: Term | None) -> bool:
    """A whole product, whose sign or factor could not as well be that of something larger."""
    return term != ZERO and (parent is None or parent.op not in (Op.MULTIPLY, Op.DIVIDE, Op.NEGATE))


def _signs(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    if _is_whole(term, parent):
        bare = term.args[0] if term.op == Op.NEGATE else term
        yield bare if term.op == Op.NEGATE else negative(term), f"the sign of {_short(bare)} is reversed"


def swapped_functions(term: Term, _parent: Term | None) -> Iterator[tuple[Term, str]]:
    for family in _FAMILIES if term.op == Op.CALL else ():
        for other in family if term.text in family else ():
            if other != term.text:
                yield term._replace(text=other), f"{term.text} stands for {other}"


def _logarithms(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    if term.op == Op.DIVIDE and names_in(term) and not (parent and parent.op == Op.CALL):
        yield call("ln", term), f"{_short(term)} has lost its logarithm"


def _numbers(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    if term.op == Op.NUMBER and parent:
        is_exponent = parent.op == Op.POWER and parent.args[1] is term
        for other in _NUMBERS[2:7] if is_exponent else _NUMBERS[not parent.text.startswith("bessel") :]:
            if other != term:
                yield other, f"{'the exponent ' * is_exponent}{term.text} stands for {other.text}"


def _small_numbers(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    """A measured number in the place of a small whole one is another case, and no slip of the pen."""
    is_measured = "." in term.text and term.text not in ("0.5", "1.5")
    return (change for change in _numbers(term, parent) if change[0] in _NUMBERS[1:7] and not is_measured)


def _exponents(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    if term.op == Op.POWER or (term.op == Op.CALL and term.text == "sqrt"):
        yield term.args[0], f"{_short(term)} stands for {_short(term.args[0])}"
    elif (
        names_in(term)
        and term.op != Op.NEGATE
        and not (parent and parent.op == Op.POWER and parent.args[0] is term)
    ):
        yield power(term, TWO), f"{_short(term)} should be squared"
        yield call("sqrt", term), f"{_short(term)} should stand under a root"
        if term.op == Op.NAME:
            yield power(term, number(3)), f"{term.text} should be cubed"


def _squares(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    """The changes of an exponent that a typist makes: a 2 lost from a symbol or a bracket, or added."""
    for new, slip in _exponents(term, parent):
        base = new.args[0] if new == power(term, TWO) else new if term == power(new, TWO) else None
        if (
            base
            and parent
            and parent.op != Op.POWER
            and (
                base.op in (Op.NAME, Op.CALL, Op.APPLY)
                or (base.op == Op.ADD and parent.op in (Op.MULTIPLY, Op.DIVIDE))
            )
        ):
            yield new, slip


def _reciprocals(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
    if term.op == Op.DIVIDE:
        top, bottom = term.args
        yield bottom if top == ONE else quotient(bottom, top), f"{_short(term)} is upside down"
    elif term.op != Op.NEGATE and term not in (ZERO, ONE):
        yield quotient(ONE, term), f"{_short(term)} stands for its reciprocal"


def _factors(factors: Iterable[Term]) -> Change:
    def change(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
        if _is_whole(term, parent):
            sign, bare = (negative, term.args[0]) if term.op == Op.NEGATE else (total, term)
            for factor in factors:
                yield sign(product(factor, bare)), f"{_short(bare)} lacks a factor {spell(factor)}"
                yield sign(quotient(bare, factor)), f"{_short(bare)} lacks a divisor {spell(factor)}"

    return change


def _strays(term: Term, _parent: Term | None) -> Iterator[tuple[Term, str]]:
    for index, part in enumerate(term.args if term.op in (Op.MULTIPLY, Op.ADD) else ()):
        rest = term.args[:index] + term.args[index + 1 :]
        kind, join = ("factor", product) if term.op == Op.MULTIPLY else ("term", total)
        yield join(*rest), f"the {kind} {_short(part)} does not belong"
    if term.op == Op.DIVIDE:
        yield term.args[0], f"the divisor {_short(term.args[1])} does not belong"


def _symbols(symbols: list[Term]) -> Change:
    def change(term: Term, parent: Term | None) -> Iterator[tuple[Term, str]]:
        if parent and term.op in (Op.NAME, Op.NUMBER):
            yield from ((other, f"{term.text} stands for {other.text}") for other in symbols if other != term)

    return change


def _operations(term: Term, _parent: Term | None) -> Iterator[tuple[Term, str]]:
    if len(term.args) == 2 and term.op in (Op.ADD, Op.MULTIPLY, Op.DIVIDE):
        first, second = term.args
        if term.op == Op.ADD:
            other = quotient(first, second.args[0]) if second.op == Op.NEGATE else product(first, second)
        else:
            other = total(first, second) if term.op == Op.MULTIPLY else difference(first, second)
        yield other, f"{_short(term)} stands for {_short(other)}"


def edits(claim: Claim, other_names: Iterable[str] = ()) -> Iterator[Edit]:
    """The likeliest kinds first."""
    symbols = [name(text) for text in dict.fromkeys((*sorted(claim.names), *other_names))]
    changes = (_signs, swapped_functions, _strays, _numbers, _factors(_FACTORS), _exponents, _reciprocals)
    for change in (*changes, _symbols([*symbols, ONE]), _factors(symbols), _operations):
        yield from changed(claim, change)
    yield from _exchanges(claim)


def edits_of_detail(claim: Claim, common_only: bool) -> Iterator[Edit]:
    """Those that leave the same symbols in it. The likeliest kinds first."""
    symbols = [name(text) for text in sorted(claim.names)]
    kinds = {
        "sign": _signs,
        "function": swapped_functions,
        "logarithm": _logarithms,
        "number": _small_numbers,
        "exponent": _squares,
        "root": _exponents,
        "number factor": _factors(_FACTORS[:4]),
        "reciprocal": _reciprocals,
        "stray": _strays,
        "factor": _factors(symbols),
        "symbol": _symbols(symbols[:8]),
    }
    return _of_kinds(claim, {kind: kinds[kind] for kind in (COMMON_KINDS if common_only else kinds)})


def edits_of_power(claim: Claim, symbol: Term) -> Iterator[Edit]:
    def change(term: Term, parent: Term | None) -> Iterable[tuple[Term, str]]:
        return _exponents(term, parent) if symbol in (term, *term.args[:1]) else ()

    return _of_kinds(claim, {"exponent": change})


def edits_of_copying(claim: Claim) -> Iterator[Edit]:
    """Of the right side, and not of its sign as a whole."""
    kinds = {"sign": _signs, "number": _small_numbers, "exponent": _squares}
    return (
        each
        for each in _of_kinds(claim, kinds)
        if each.claim.left == claim.left and each.claim.right != negative(claim.right)
    )


def edits_of_dimension(claim: Claim) -> Iterator[Edit]:
    return _of_kinds(claim, {"exponent": _exponents, "reciprocal": _reciprocals, "stray": _strays})


def _of_kinds(claim: Claim, kinds: Mapping[str, Change]) -> Iterator[Edit]:
    """A term that is left out is a simpler model, and no slip."""
    for kind, change in kinds.items():
        found = (edit for edit in changed(claim, change) if not edit.slip.startswith("the term"))
        yield from (edit._replace(kind=kind) for edit in found)


def _exchanges(claim: Claim) -> Iterator[Edit]:
    symbols = [name(text) for text in sorted(claim.names)]
    calls = list(dict.fromkeys(node for node in claim.nodes() if node.op == Op.CALL))
    for one, other in (*combinations(symbols, 2), *combinations(calls, 2)):
        yield Edit(
            claim.replaced({one: other, other: one}),
            f"{_short(one)} and {_short(other)} have changed places",
        )
    for first, second in (pair for family in _FAMILIES for pair in combinations(family, 2)):
        if any(node.text in (first, second) for node in calls):
            yield Edit(
                _confused(claim, {first: second, second: first}),
                f"{first} and {second} are confused throughout",
            )


def _confused(claim: Claim, swap: dict[str, str]) -> Claim:
    def renamed(term: Term) -> Term:
        return term._replace(text=swap.get(term.text, term.text)) if term.op == Op.CALL else term

    return Claim(rebuild(claim.left, renamed), rebuild(claim.right, renamed), claim.relation)


def search(claim: Claim, works: Callable[[Edit], bool], other_names: Iterable[str] = ()) -> Edit | None:
    """Of the edits that work, the one that leaves the left side alone and gives the shortest formula."""
    found: list[Edit] = []

    def look() -> None:
        on_the_left = []
        for edit in edits(claim, other_names):
            if edit.claim.left != claim.left:
                on_the_left.append(edit)
            elif (not found or _size(edit) < _size(found[-1])) and works(edit):
                found.append(edit)
        if not found:
            found.extend(islice(filter(works, sorted(on_the_left, key=_size)), 1))

    with suppress(OutOfTime):
        within(SEARCH_SECONDS, look)
    return Edit(tidied(found[-1].claim, claim), found[-1].slip) if found else None


def tidied(edited: Claim, written: Claim) -> Claim:
    sides = (side if side in written else rebuild(side, _tidied) for side in edited.sides)
    return Claim.between(sides, edited.relation)


def _tidied(term: Term) -> Term:
    """a*(1/b) as a/b, and a/(1/b) as a*b."""
    below = [part for part in term.args[1:] if part.op == Op.DIVIDE and part.args[0] == ONE]
    if below and term.op == Op.MULTIPLY:
        return quotient(product(*(part for part in term.args if part is not below[0])), below[0].args[1])
    return product(term.args[0], below[0].args[1]) if below and term.op == Op.DIVIDE else term


def _size(edit: Edit) -> float:
    return sum(0.1 if node.op == Op.NEGATE else 1 for node in edit.claim.nodes())


def mend(
    trial: Trial,
    claim: Claim,
    other_names: Iterable[str] = (),
    acceptable: Callable[[Claim], bool] = lambda claim: True,
) -> Edit | None:
    """The first acceptable edit after which the claim holds."""
    with working_digits(SCREENING_DIGITS):
        values = trial.first_values(claim) or trial.first_values(Claim(ZERO, ZERO))
        if values is None:
            return None
        known = {}
        for node in claim.nodes():
            with suppress(Undefined):
                known[id(node)] = evaluate(node, values)

        def works(edit: Edit) -> bool:
            return (
                trial.screens(edit.claim, values, known)
                and acceptable(edit.claim)
                and trial.compare(edit.claim).holds
            )

        return search(claim, works, other_names)
