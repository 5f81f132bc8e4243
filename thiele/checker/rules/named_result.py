"""A formula against the result that the user has named."""

from derive.expression.tree import ONE, ZERO, Op, name, names_in
from thiele.checker.catalogue.against import is_name_of_result
from thiele.checker.catalogue.binding import bindings
from thiele.checker.catalogue.data import amount_of, at_point
from thiele.checker.catalogue.named import against_named
from thiele.checker.context.functions import is_opaque
from thiele.checker.context.memory import formulas_of, is_condition
from thiele.checker.link import Link
from thiele.checker.testing.arithmetic import is_printed_number
from thiele.checker.testing.claim import Claim
from thiele.checker.verdict import Verdict


def is_about_named_result(link: Link) -> bool:
    reference = link.orders.reference
    if reference is None or link.orders.insistent:
        return reference is not None
    claim = link.for_catalogue(link.whole)
    if link.orders.data and is_printed_number(link.whole.right):
        return name(reference.record.symbol) in reference.meanings_of(claim.left.text)
    return not is_condition(link.whole) and any(bindings(reference, claim, False))


def named_result(link: Link) -> Verdict:
    reference, claim, data = link.orders.reference, link.whole, link.orders.data
    assert reference
    if is_printed_number(claim.left):
        claim = Claim(claim.right, claim.left, claim.relation)
    parameters = reference.record.parameters
    is_at_place = claim.left.op == Op.APPLY and len(claim.left.args) == len(parameters) == 1
    if is_at_place and (place := amount_of(claim.left.args[0])):
        data = {**data, parameters[0].name: place}
    ready = link.for_catalogue(claim)
    if is_printed_number(claim.right) and is_name_of_result(reference, ready.left):
        numbers = link.memory.numbers().items()
        on_page = {key: amount for key, fact in numbers if (amount := amount_of(fact.claim.right))}
        verdict = at_point(reference, claim, data, on_page)
        if verdict.verdict != "undecided" or data or claim.right not in (ZERO, ONE):
            return verdict
    formulas = formulas_of(link.memory.definitions_of(names_in(ready.right) - reference.quantities))
    usable = {
        each: term
        for each, term in formulas.items()
        if not reference.meanings_of(each) or all(map(reference.meanings_of, names_in(term)))
    }
    ready = link.evaluable(ready.substituted(usable))
    if is_printed_number(claim.right) and is_opaque(ready):
        return Verdict("undecided", f"It gives a value to something other than {reference.record.symbol}.")
    if is_opaque(ready):
        return Verdict("definition", "It is written in unknown functions, so it has no value to compare.")
    return against_named(reference, ready, data, link.literal_names, link.search)
