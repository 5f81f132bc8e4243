"""What a user tells the checker, on the command line or in a comment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from derive.catalogue import Subject
from derive.expression.tree import names_in
from derive.notation.reading.formula import declare, read_one
from derive.notation.reading.names import Declarations
from derive.support.errors import InputError
from thiele.checker.settings import ReferenceResult, reference
from thiele.checker.testing.claim import Claim


@dataclass(frozen=True)
class Orders:
    """What the user has said of a formula, on the command line or in a comment."""

    reference: ReferenceResult | None = None
    insistent: bool = False
    """The reference is meant for this very formula, whatever its left side is called."""
    where: tuple[Claim, ...] = ()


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
    return replace(base, where=(*(_where(text, base.reference) for text in where), *base.where))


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
