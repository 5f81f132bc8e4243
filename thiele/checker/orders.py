"""What a user tells the checker, on the command line or in a comment."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from derive.catalogue import Subject
from derive.expression.tree import Op, names_in
from derive.notation.reading.formula import declare, read_one
from derive.notation.reading.names import Declarations
from derive.support.errors import InputError
from derive.units.amounts import split_unit
from derive.units.conversion import si_unit
from thiele.checker.catalogue.data import amount_of
from thiele.checker.settings import ReferenceResult, reference
from thiele.checker.testing.claim import Claim


@dataclass(frozen=True)
class Orders:
    """What the user has said of a formula, on the command line or in a comment."""

    reference: ReferenceResult | None = None
    insistent: bool = False
    """The reference is meant for this very formula, whatever its left side is called."""
    where: tuple[Claim, ...] = ()
    data: Mapping[str, str] = field(default_factory=dict)
    """Each number that `where` gives, with its unit, as it was typed."""


@dataclass(frozen=True)
class Remarks:
    orders: Orders
    ignore: bool = False
    expect_wrong: bool = False
    problem: str | None = None


def declarations_for(found: ReferenceResult | None, whole_names: bool = False) -> Declarations:
    """A result's own names are read whole, so that dC is no differential and ci no product."""
    return declare([each for each in found.quantities if len(each) > 1] if found else (), None, whole_names)


def orders_of(
    against: "Subject | None", where: Iterable[str], insistent: bool, base: Orders | None = None
) -> Orders:
    base = base or Orders()
    if against is not None:
        base = replace(base, reference=reference(against), insistent=insistent)
    claims, data = [], {}
    for text in where:
        key, _, typed = (part.strip() for part in text.partition("="))
        is_amount = _is_amount(typed)
        try:
            told = _where(text, base.reference)
        except InputError:
            if not (is_amount and base.reference):
                raise
            data[key] = typed
            continue
        claims.append(told)
        key = told.left.text if told.left.op == Op.NAME else key
        if amount := typed if is_amount else amount_of(told.right):
            data[key] = amount
    return replace(base, where=(*claims, *base.where), data={**base.data, **data})


def _is_amount(text: str) -> bool:
    """Tell whether the text is a number and perhaps a unit. Read as a formula, "2 m" would be a product."""
    with suppress(InputError):
        unit = split_unit(text, text)[1]
        return not unit or bool(si_unit(unit, text))
    return False


def _where(text: str, found: ReferenceResult | None) -> Claim:
    try:
        reading = read_one(text, declarations_for(found))
    except InputError as error:
        raise InputError(f"where '{text}': {error}") from None
    if reading.relations not in (("=",), (":=",)) or not names_in(reading.sides[0]):
        raise InputError(f"where '{text}' must say what a symbol means, as in 'M = Ha^2'.")
    return Claim.between(reading.sides)


def remarks_of(comments: Iterable[str], orders: Orders) -> Remarks:
    remarks = Remarks(orders)
    for remark in (part.strip() for comment in comments for part in comment.split(";")):
        word, _, rest = remark.partition(" ")
        try:
            if word == "ignore":
                remarks = replace(remarks, ignore=True)
            elif remark.split() == ["expect", "wrong"]:
                remarks = replace(remarks, expect_wrong=True)
            elif word == "against":
                remarks = replace(remarks, orders=orders_of(rest.strip(), (), True, remarks.orders))
            elif word == "where":
                remarks = replace(remarks, orders=orders_of(None, [rest], True, remarks.orders))
            else:
                raise InputError(
                    "A comment may say ignore, expect wrong, against RESULT, where A = B, off or on."
                )
        except InputError as error:
            remarks = replace(remarks, problem=f"The comment 'thiele: {remark}' is not understood. {error}")
    return remarks
